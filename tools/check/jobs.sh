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

# Under four minutes on two cores, and only one kernel.
check_jobs() {
	echo lint_c
	kunit_jobs um | sed -E 's/ (sweep|stall|suspend|fault|gate|resume)$/& few=1/'
	echo "powercut um M29W004BB 1 10"
	board_jobs um
	echo "norctl um partitions"
	echo "norctl um joined"
	echo "norctl um others"
	echo "selftest um M29W004BB 1"
	echo "selftest um M29F105B 2"
	echo lint_rest
	echo manual
	echo mutants_apply
	echo demo
}

# Emulation is slow, so most suites run on a few variants. Three need User-Mode Linux.
big_endian_jobs() {
	kunit_jobs counted | sed -E '/ (platform|stall|budget)$/d; s/^kunit/big_endian/
		/ (model|data|probe|wiring|lock|pins|lifecycle|stress)$/!s/$/ few=1/'
	echo "big_endian parallel stress"
}

# jedec_probe upsets UBSAN with a shift of its own, so its suites stay out.
sanitizer_jobs() {
	echo "allocations um-debug"
	kunit_jobs um-debug | sed -E '/ (stall|parts|never_worse.*)$/d; s/ sweep$/& few=1/'
	board_jobs um-debug | grep -v front_ends
	echo "selftest um-debug M29W004BT 1"
	echo "selftest um-debug M29F105B 2"
}

oldest_6_1_jobs() {
	echo "kunit um-6.1 *"
	board_jobs um-6.1
	every_part | sed 's/^/selftest um-6.1 /'
}

# With the kernels to build, this must stay under an hour on two cores.
check_all_jobs() {
	{
		echo "kunit um sweep thorough=1"
		echo kunit_py
		big_endian_jobs
		echo "powercut um M29W004BB 11 100"
		echo "powercut um Am29LV004T 101 200"
		echo "kunit um stall"
		oldest_6_1_jobs
		sanitizer_jobs
		echo zynq
		echo zynq_partitions
		echo built_in
		echo "norctl um whole"
		echo "kernel_nodes um"
		check_jobs
		harsh_jobs um
		echo "partitions um highres=off"
		echo "concat um jedec_probe"
		every_part | sed 's/^/selftest um /'
		example_jobs um
		repair_jobs um
		bench_jobs
	echo replay
		echo size
		echo builds
		echo install
		echo packaging
		echo norctl_install
	} | awk '!seen[$0]++'
}

coverage_jobs() {
	kunit_jobs um
	board_jobs um
	example_jobs um
}
