# SPDX-License-Identifier: GPL-2.0-only

obj-m += nor_model.o
nor_model-y := $(addprefix model/, parts.o query.o array.o protection.o engine.o buffer.o \
				   output.o commands.o wires.o ready.o bus.o pins.o)

obj-m += jedec_nor_test.o
jedec_nor_test-y := rig.o rig_requests.o model_test.o probe_test.o \
		    data_test.o suspend_test.o joined_test.o \
		    pins_test.o fault_test.o sweep_test.o lock_test.o \
		    lifecycle_test.o wiring_test.o stress_test.o parts_test.o

# These need User-Mode Linux: its ioremap() hooks and its virtual time.
ifdef CONFIG_UML
obj-m += nor_board.o
nor_board-y := model/board.o
obj-m += jedec_nor_bench.o
jedec_nor_bench-y := bench.o
endif
