#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make bench. Prints the tables of Documentation/performance.rst, and draws its plot.
# ONLY= is a regular expression that picks runs from tools/bench/runs.sh.

. tools/lib.sh
. tools/vm/kernel.sh
. tools/vm/um.sh
. tools/vm/qemu.sh
. tools/bench/runs.sh

out=$BUILD/bench

if [ $# != 0 ]; then
	WORK=$out/$(echo "$*" | tr ' ' -)
	run=$1
	shift
	mkdir -p "$WORK"
	"bench_$run" "$@" >"$WORK.log" 2>&1 || die "a run failed: see $WORK.log"
	booted=$(grep -c '^Linux version' "$WORK.log")
	ended=$(grep -c '^init: script ended with status 0' "$WORK.log")
	[ "$booted" = "$ended" ] || die "a machine did not end well: see $WORK.log"
	exit
fi

runs=$(bench_runs | grep -E -- "${ONLY:-.}") || die "no run matches ONLY=$ONLY. The runs are:
$(bench_runs)"

[ "$runs" = cpu ] || um_prepare um
! echo "$runs" | grep -q cpu || kernel zynq || exit
rm -rf "$out"
say "Measuring. All the runs together take some minutes."
echo "$runs" | xargs -L 1 -P "$JOBS" "$0" || exit

echo "$runs" | tr ' ' - | while read -r run; do
	cat "$out/$run.log"
done >"$out/all"
bench_awk tables "$out/all"
if grep -q '^sample: bench: ours hires' "$out/all"; then
	bench_awk plot "$out/all" >"$out/read-latency.svg"
	say "The plot is $out/read-latency.svg"
fi
