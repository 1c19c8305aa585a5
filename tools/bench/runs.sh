# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The runs of make bench. Each prints the console of its machines, and keeps its
# files in $WORK. TIMERS is "hires" or "lowres", and WHOSE "ours" or "kernel".

bench_runs() {
	for timers in hires lowres; do
		echo "jffs2 $timers ours"
		echo "jffs2 $timers kernel"
		echo "work $timers"
	done
	for part in $NINE_PARTS; do
		echo "part $part"
	done
	echo growth
	echo cpu
}

# For check-all. A job has both drivers' figures, to compare them.
bench_jobs() {
	for timers in hires lowres; do
		echo "bench jffs2 $timers ours kernel"
		echo "bench work $timers"
	done
	echo "bench part M29W004BB"
	echo "bench part Am29LV004B"
	echo "bench growth"
	echo "bench cpu"
}

# bench_boot TIMERS MODEL_PROPERTIES ARG...
bench_boot() {
	highres=on
	[ "$1" = hires ] || highres=off
	part_dts M29W004BB 1 'compatible = "jedec,parallel-nor", "jedec-flash";' "$2" |
		compile_dts "$WORK/board.dtb" -q || return
	shift 2
	UM_TIMEOUT=1800 um_boot um "$WORK/board.dtb" bench highres=$highres \
		time-travel-start=1000000000 "$@"
}

# bench_part PART
bench_part() {
	bench_boot hires "" BENCH_ARGS="run=part,part=$1"
}

# bench_work TIMERS
bench_work() {
	bench_boot "$1" "" BENCH_ARGS="run=work,setting=$1"
}

bench_growth() {
	bench_boot hires "" BENCH_ARGS=run=growth
}

# bench_jffs2 TIMERS WHOSE...: the kernel's driver sees the IDs of an MX29F004B.
bench_jffs2() {
	timers=$1
	shift
	for whose; do
		ids=
		[ "$whose" = ours ] || ids='ids = <0xc2 0x46>;'
		bench_boot "$timers" "$ids" WHOSE="$whose" SETTING="$timers" || return
	done
}

# count_instructions WHOSE MODULE...: with "sleep=off", QEMU can hang once the board idles.
count_instructions() {
	whose=$1
	shift
	qemu_boot "$CACHE/zynq/build/arch/arm/boot/zImage" \
		"console=ttyPS0 -- $* jedec_nor_cpu.ko,driver=$whose" \
		-M xilinx-zynq-a9 -m 1024 -icount shift=0 -dtb "$WORK/zynq.dtb" \
		-serial null -serial stdio -initrd "$WORK/initrd"
}

# Both drivers find QEMU's flash by CFI, through the same node.
bench_cpu() {
	root=$WORK/root
	mkdir -p "$root"
	modules zynq "$WORK/modules" &&
		kmake zynq -s M="$WORK/modules/kunit/bench" W=1 KCFLAGS=-Werror modules &&
		tiny_init "$root/init" || return
	find "$WORK/modules" "$CACHE/zynq/build/drivers/mtd" -name '*.ko' -exec cp {} "$root" \;
	archive "$root" >"$WORK/initrd"

	node=/flash@e2000000
	zynq_dtb "$WORK/zynq.dtb" && fdtput -r "$WORK/zynq.dtb" $node &&
		fdtput -pt s "$WORK/zynq.dtb" $node compatible jedec,parallel-nor cfi-flash &&
		fdtput -t x "$WORK/zynq.dtb" $node reg e2000000 4000000 &&
		fdtput "$WORK/zynq.dtb" $node bank-width 1 || return

	count_instructions ours jedec_nor.ko &&
		count_instructions kernel cfi_util.ko gen_probe.ko cfi_probe.ko \
			cfi_cmdset_0002.ko physmap.ko
}

# bench_awk PROGRAM LOG...
bench_awk() {
	program=tools/bench/$1.awk
	shift
	cat "$@" | tr -d '\r' | awk -f tools/bench/figures.awk -f "$program" tools/bench/figures -
}

# job_bench RUN...: a test for each target that the run has a figure for.
job_bench() {
	run=$1
	shift
	"bench_$run" "$@" >"$WORK/console"
	status=$?
	grep -v '^sample: ' "$WORK/console"
	bench_awk judge "$WORK/console"
	return $status
}
