# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_MTD_JEDEC_NOR) += jedec_nor.o

# The bus sets the pace, not the CPU, and the boards are short of flash.
ccflags-y += -Os

# From the bus upwards: a file calls only those before it.
jedec_nor-y := log.o bus.o autoselect.o
jedec_nor-y += status.o reset.o pins.o
jedec_nor-y += families.o parts.o ids.o cfi.o describe.o identify.o
jedec_nor-y += blocks.o queue.o chip.o rom.o recover.o erasing.o suspend.o share.o
jedec_nor-y += protect.o lock.o read.o program.o write.o erase-command.o erase.o
jedec_nor-$(CONFIG_DEBUG_FS) += debugfs.o
jedec_nor-y += gate.o power.o mtd.o probe.o device.o
jedec_nor-y += map.o sysfs.o properties.o platform.o params.o module.o

jedec_nor-y += $(addprefix parts/, alliance.o amd.o amic.o atmel.o eon.o esmt.o \
	       fujitsu.o hyundai.o macronix.o mosel.o nec.o pmc.o sst.o st.o \
	       toshiba.o winbond.o)
