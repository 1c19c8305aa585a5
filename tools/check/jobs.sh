# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What runs: a job a line, roughly the slowest first.

# Prints "PART BYTES" for every part and width.
every_part() {
	for part in $NINE_PARTS; do
		[ "$part" = M29F105B ] || echo "$part 1"
		case $part in M29F105B | M29W200B?) echo "$part 2" ;; esac
	done
}

# The jobs of one kernel that go through the platform driver.
board_jobs() {
	for job in partitions front_ends lifecycle panic observe nodes peer; do
		echo "$job $1"
	done
	echo "concat $1 jedec_nor"
	echo "locking $1 M29F105B 2 commands"
	echo "locking $1 M29W004BB 1 vid"
	echo "locking $1 MBM29F004BC 1 vid"
	echo "locking $1 Am29LV004B 1 nothing"
}

example_jobs() {
	for example in dts-examples/*.dts*; do
		example=${example#*/}
		[ "$example" = board.dtsi ] || echo "example $1 ${example%.*}"
	done
}

kunit_jobs() {
	sed -n "s/^RIG_SUITE(\([a-z_]*\),.*/kunit $1 \1/p" kunit/*_test.c | sort -r
}

# Some suites run jedec_probe, which upsets UBSAN with a shift of its own.
check_jobs() {
	echo "powercut um M29W004BB 1 100"
	echo "powercut um Am29LV004T 101 200"
	echo lint_c
	echo "allocations um-debug"
	echo "norctl um whole"
	echo "norctl um partitions"
	echo "norctl um joined"
	echo "norctl um others"
	kunit_jobs um-debug | sed -E 's/um-debug (sweep|stall|parts|never_worse)/um \1/'
	board_jobs um-debug
	echo "selftest um-debug M29F105B 2"
	every_part | sed 's/^/selftest um /'
	example_jobs um
	repair_jobs um
	echo lint_rest
	echo manual
	echo mutants_apply
	echo demo
}

check_all_jobs() {
	echo "kunit um sweep thorough=1"
	kunit_jobs counted | sed -E '/ (platform|stall)$/d; s/^kunit/big_endian/
		s/(sweep|suspend|fault|gate|posted|resume|timing|buffer)$/& few=1/'
	echo "big_endian parallel stress"
	echo "kunit um-debug sweep few=1"
	echo "kunit um-6.1 *"
	echo "selftest um-debug M29W004BT 1"
	harsh_jobs um
	echo zynq
	echo zynq_partitions
	echo kunit_py
	echo "kernel_nodes um"
	echo "concat um jedec_probe"
	echo "partitions um highres=off"
	echo built_in
	check_jobs
	every_part | sed 's/^/selftest um-6.1 /'
	board_jobs um-6.1
	echo replay
	echo size
	echo builds
	echo install
	echo packaging
	echo norctl_install
}

coverage_jobs() {
	kunit_jobs um
	board_jobs um
	example_jobs um
}
