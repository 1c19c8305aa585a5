#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Tests a NOR flash through /dev/mtdX, on a board or in a test machine.

usage() {
	cat >&2 <<-EOT
		usage: $0 [--erase-everything] [--quick] /dev/mtdX
		  --erase-everything  also run the tests that destroy all data on the device
		  --quick             leave out those that write more than a few KiB
	EOT
	exit 2
}

here=$(cd "$(dirname "$0")" && pwd)
PATH=$here:$PATH:/usr/sbin:/sbin
erase=false quick=false dev=
for arg; do
	case $arg in
	--erase-everything) erase=true ;;
	--quick) quick=true ;;
	-*) usage ;;
	*)
		[ -z "$dev" ] || usage
		dev=$arg
		;;
	esac
done
[ -n "$dev" ] || usage

refuse() {
	echo "$0: $*" >&2
	exit 2
}

mtd=${dev#/dev/}
sys=/sys/class/mtd/$mtd
[ -c "$dev" ] || refuse "$dev is not a device"
[ "$(cat "$sys/type" 2>/dev/null)" = nor ] || refuse "$dev is not a NOR /dev/mtdX"
command -v norctl >/dev/null || refuse "no norctl: install it, or run make in $here"
if $erase && grep -Eq "^(/dev/)?($mtd|mtdblock${mtd#mtd}|mtd:$(cat "$sys/name")) " /proc/mounts; then
	refuse "$dev is mounted"
fi

size=$(cat "$sys/size")
unit=$(cat "$sys/erasesize")
tmp=$(mktemp -d) || exit
trap 'umount "$tmp/mnt" 2>/dev/null; rm -rf "$tmp"' EXIT
mkdir "$tmp/mnt"
norctl regions "$dev" >"$tmp/regions" || exit
read -r small small_size _ <<EOT
$(sort -n -k 2 "$tmp/regions")
EOT

# shellcheck source=tools/selftests/ktap.sh
. "$here/ktap.sh"

needs() {
	for tool; do
		command -v "$tool" >/dev/null || skip "no $tool"
	done
}

destroys() {
	$erase || skip "needs --erase-everything"
	[ "$(norctl locked "$dev" 0 "$size" 2>/dev/null)" != 1 ] || skip "has locked blocks"
}

writes_much() {
	destroys
	! $quick || skip "left out by --quick"
}

# put SEED OFFSET LENGTH and holds SEED OFFSET LENGTH. Seed 0 is blank.
put() {
	norctl pattern "$1" "$3" | norctl write "$dev" "$2" "$3"
}

holds() {
	norctl pattern "$1" "$3" >"$tmp/wanted"
	norctl read "$dev" "$2" "$3" | cmp - "$tmp/wanted"
}

blank_small() {
	norctl erase "$dev" "$small" "$small_size"
}

regions_cover_the_device() {
	next=0
	while read -r offset block count; do
		same "$offset" "$next"
		next=$((offset + block * count))
	done <"$tmp/regions"
	same "$next" "$size"
}

mtdinfo_shows_the_block_map() {
	needs mtdinfo
	mtdinfo -M "$dev" >"$tmp/info"
	grep -q '^Type: *nor' "$tmp/info"
	grep -q ' 0: 00000000' "$tmp/info"
}

odd_reads_agree_with_even_ones() {
	norctl read "$dev" 0 16 >"$tmp/head"
	for offset in 1 2 3; do
		tail -c +$((offset + 1)) "$tmp/head" | head -c 5 >"$tmp/wanted"
		norctl read "$dev" "$offset" 5 | cmp - "$tmp/wanted"
	done
}

# flash_erase can exit 0 after a failure, so the contents are checked.
flash_erase_blanks_the_device() {
	destroys
	needs flash_erase
	blank_small
	put 1 "$small" 64
	flash_erase -q "$dev" 0 0
	holds 0 0 "$size"
}

nandwrite_reads_back() {
	destroys
	needs nandwrite
	norctl erase "$dev" 0 "$unit"
	norctl pattern 2 1001 >"$tmp/image"
	nandwrite -q "$dev" "$tmp/image"
	holds 2 0 1001
	holds 0 1001 1000
}

odd_writes_touch_only_their_bytes() {
	destroys
	blank_small
	for skip in 0 1 2 3; do
		at=$((small + 16 * skip + skip))
		put 3 "$at" $((skip + 1))
		put 4 $((at + skip + 1)) 3
		holds 3 "$at" $((skip + 1))
		holds 0 $((at + skip + 4)) 4
	done
}

zero_to_one_is_refused() {
	destroys
	blank_small
	put 5 "$small" 16
	fails_with EIO put 0 "$small" 16
	holds 5 "$small" 16
}

part_of_a_block_is_refused() {
	destroys
	blank_small
	put 6 "$small" 16
	fails_with EINVAL norctl erase --raw "$dev" "$small" $((small_size / 2))
	holds 6 "$small" 16
}

smallest_block_erases_alone() {
	destroys
	[ "$size" -gt "$small_size" ] || skip "has one block"
	next=$((small + small_size))
	norctl erase --raw "$dev" "$small" $((2 * small_size))
	put 7 $((next - 8)) 8
	put 8 "$next" 8
	blank_small
	holds 0 "$small" "$small_size"
	holds 8 "$next" 8
}

reads_are_right_during_an_erase() {
	destroys
	[ "$size" -gt "$small_size" ] || skip "has one block"
	next=$((small + small_size))
	norctl erase "$dev" "$next" "$small_size"
	put 9 "$next" 256
	blank_small &
	for _ in 1 2 3 4 5; do
		holds 9 "$next" 256
	done
	wait $!
}

flash_erase_can_unlock_first() {
	destroys
	needs flash_erase
	norctl locked "$dev" 0 1 >/dev/null 2>&1 || skip "the part has no protection status"
	norctl erase "$dev" 0 "$unit"
	put 10 0 16
	flash_erase -q -u "$dev" 0 1
	holds 0 0 16
}

fresh_jffs2() {
	needs flash_erase
	[ $((size / unit)) -ge 5 ] || skip "JFFS2 needs five blocks of $unit bytes"
	umount "$tmp/mnt" 2>/dev/null || true
	flash_erase -q -j "$dev" 0 0
	mount -t jffs2 "$mtd" "$tmp/mnt"
}

remount() {
	umount "$tmp/mnt"
	mount -t jffs2 "$mtd" "$tmp/mnt"
}

jffs2_keeps_files() {
	destroys
	fresh_jffs2
	mkdir "$tmp/mnt/dir"
	norctl pattern 11 5000 >"$tmp/mnt/dir/file"
	remount
	norctl pattern 11 5000 | cmp - "$tmp/mnt/dir/file"
	umount "$tmp/mnt"
}

# Writes the device's size one and a half times, among files that stay.
jffs2_survives_garbage_collection() {
	writes_much
	fresh_jffs2
	for round in $(seq 24); do
		norctl pattern "$round" $((size / 16)) >"$tmp/mnt/churn"
		norctl pattern "$round" 1000 >>"$tmp/mnt/kept"
	done
	remount
	norctl pattern 24 $((size / 16)) | cmp - "$tmp/mnt/churn"
	for round in $(seq 24); do
		norctl pattern "$round" 1000
	done | cmp - "$tmp/mnt/kept"
	umount "$tmp/mnt"
}

# The kernel's test modules do their work as they load, and fail to on an error.
kernel_test() {
	name=$1
	shift
	if [ -n "${MTD_TESTS:-}" ]; then
		[ -d /sys/module/mtd_test ] || [ ! -f "$MTD_TESTS/mtd_test.ko" ] ||
			insmod "$MTD_TESTS/mtd_test.ko"
		insmod "$MTD_TESTS/$name.ko" "dev=${mtd#mtd}" "$@"
	else
		modprobe -qn "$name" 2>/dev/null || skip "no $name module"
		modprobe "$name" "dev=${mtd#mtd}" "$@"
	fi
	rmmod "$name"
}

mtd_readtest() {
	kernel_test mtd_readtest
}

mtd_stresstest() {
	writes_much
	[ $((size / unit)) -ge 2 ] || skip "has one block"
	kernel_test mtd_stresstest count=16
}

echo "# $dev: $(cat "$sys/device/jedec-nor/partname" "$sys/../device/jedec-nor/partname" \
	2>/dev/null) $size bytes, Linux $(uname -rm)"
run regions_cover_the_device
run mtdinfo_shows_the_block_map
run flash_erase_blanks_the_device
run nandwrite_reads_back
run odd_reads_agree_with_even_ones
run odd_writes_touch_only_their_bytes
run zero_to_one_is_refused
run part_of_a_block_is_refused
run smallest_block_erases_alone
run reads_are_right_during_an_erase
run flash_erase_can_unlock_first
run jffs2_keeps_files
run jffs2_survives_garbage_collection
run mtd_readtest
run mtd_stresstest
finish
