# SPDX-License-Identifier: GPL-2.0-only

ifdef CONFIG_UML
obj-m += jedec_nor_bench.o
jedec_nor_bench-y := bench.o parts.o work.o growth.o

obj-m += jedec_nor_watch.o
jedec_nor_watch-y := watch.o
endif

ifdef CONFIG_ARCH_ZYNQ
obj-m += jedec_nor_cpu.o
jedec_nor_cpu-y := cpu.o
endif
