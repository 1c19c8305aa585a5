# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The measurements of make bench. $BENCH_ARGS has parameters for those in
# kunit/bench/, comma-separated. Otherwise $WHOSE driver, "ours" or "kernel",
# serves nandwrite and JFFS2, and the figures are filed under $SETTING.

. tools/guest/lib.sh

# The first tick moves jiffies by two, which the kernel's driver takes for a time-out.
sleep 0.1

attach_model || exit
if [ -n "${BENCH_ARGS:-}" ]; then
	insmod "$DRIVER" || exit
	# shellcheck disable=SC2046 # several parameters
	insmod "$MODULES/kunit/bench/jedec_nor_bench.ko" $(echo "$BENCH_ARGS" | tr , ' ')
	exit
fi

case $WHOSE in
ours) insmod "$DRIVER" ;;
kernel) insmod "$KERNEL/drivers/mtd/maps/physmap.ko" ;;
esac || exit
prefix="bench: $WHOSE $SETTING"

norctl pattern 1 16384 >"$TMPDIR/image"
start=$(date +%s%N)
nandwrite -q /dev/mtd0 "$TMPDIR/image" || exit
echo "$prefix nandwrite $((16384 * 1000000000 / ($(date +%s%N) - start)))"
holds 1 0 16384 || exit

insmod "$MODULES/kunit/bench/jedec_nor_watch.ko" || exit
flash_erase -q -j /dev/mtd0 0 0 && mount -t jffs2 mtd0 "$MNT" && cd "$MNT" || exit
norctl pattern 2 4096 >wanted

erases=$(model erases)
read-latency wanted "$prefix" || exit
echo "$prefix jffs2_erases $(($(model erases) - erases))"
