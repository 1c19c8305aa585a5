# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The stock tools on a board that has the part $FITTED.

. tools/guest/lib.sh
. tools/selftests/ktap.sh

# fill SEED LENGTH: as a programmer would, before the chip is fitted.
fill() {
	norctl pattern "$1" "$2" >$MODEL/cells
}

# The partition has the size of the M29W200BB, whose IDs the chip has.
erasing_a_partition_spares_the_rest() {
	fill 1 0x400000
	insmod "$DRIVER"
	logged "M29W320EB, x8, 4096 KiB"
	flash_erase -q /dev/mtd0 0 0
	holds 0 0 0x40000
	norctl pattern 1 0x400000 | tail -c +$((0x40000 + 1)) | cmp - /dev/mtd1
}

flash_erase_unlocks_and_erases() {
	fill 1 0x20000
	insmod "$DRIVER"
	flash_erase -q -u /dev/mtd0 0 2
	holds 0 0 0x20000
}

flashcp_over_a_protected_block_changes_nothing() {
	fill 2 0x20000
	norctl pattern 3 0x20000 >"$TMPDIR/loader"
	echo $((0x6000)) >$MODEL/protect
	fails_with "Read-only file system" flashcp "$TMPDIR/loader" /dev/mtd0
	holds 2 0 0x20000
}

# block_write SEED NUMBER: 64 KiB through the block device.
block_write() {
	norctl pattern "$1" 0x10000 |
		dd of=/dev/mtdblock0 bs=64k seek="$2" iflag=fullblock conv=fsync status=none
}

worn_block_fails_promptly_and_alone() {
	insmod "$DRIVER"
	for module in mtd_blkdevs mtdblock; do
		insmod "$KERNEL/drivers/mtd/$module.ko"
	done
	echo 0x10000 >$MODEL/erase_fails

	began=$(date +%s)
	fails_with "Input/output error" block_write 4 1
	# The chip itself gives up after 6 s.
	[ $(($(date +%s) - began)) -le 20 ]
	logged "DQ5 is set"

	block_write 5 2
	holds 5 0x20000 0x10000
	rmmod mtdblock
}

loader_can_be_read() {
	fill 6 0x80000
	insmod "$DRIVER"
	logged "MX29LV400CB, x8, 512 KiB, bottom boot"
	same "$(cat /sys/class/mtd/mtd0/name)" Full512Kb
	holds 6 0 0x80000
}

attach_model || exit
case $FITTED in
M29W320EB) run erasing_a_partition_spares_the_rest ;;
MX29LV160B)
	run flash_erase_unlocks_and_erases
	run flashcp_over_a_protected_block_changes_nothing
	;;
MX29F004T) run worn_block_fails_promptly_and_alone ;;
MX29LV400CB) run loader_can_be_read ;;
esac
conclude
