# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_MTD_JEDEC_NOR) += jedec_nor.o

# The bus sets the pace, not the CPU, and the boards are short of flash.
ccflags-y += -Os

# From the bus upwards: a file calls only those before it.
jedec_nor-y := parts.o blocks.o bus.o pins.o status.o recover.o suspend.o \
	       access.o protect.o read.o program.o erase.o identify.o
jedec_nor-$(CONFIG_DEBUG_FS) += debugfs.o
jedec_nor-y += mtd.o map.o sysfs.o properties.o platform.o params.o module.o

jedec_nor-y += $(addprefix parts/, amd.o atmel.o eon.o fujitsu.o hyundai.o \
	       macronix.o nec.o pmc.o sst.o st.o toshiba.o winbond.o)
