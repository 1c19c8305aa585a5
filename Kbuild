# SPDX-License-Identifier: GPL-2.0-only
# The out-of-tree build. JEDEC_NOR_TESTS=y adds the chip model and its users.

subdir-ccflags-y := -I$(src)/include

export CONFIG_MTD_JEDEC_NOR := m

obj-m += drivers/mtd/jedec-nor/

ifeq ($(JEDEC_NOR_TESTS),y)
export CONFIG_MTD_JEDEC_NOR_KUNIT_TEST := m
obj-m += kunit/
endif
