# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The kernel's own driver on our model, as a check of the model; and each driver
# reading what the other wrote. The node suits both.

. tools/guest/lib.sh
. tools/selftests/ktap.sh

kernel_driver_erases_and_writes() {
	insmod "$PHYSMAP"
	logged "Found: Macronix MX29F004B"
	put 1 0x4000 1000
	holds 1 0x4000 1000
	flash_erase -q /dev/mtd0 0 0
	holds 0 0 0x80000
}

kernel_driver_mounts_jffs2() {
	mount -t jffs2 mtd0 "$MNT"
	norctl pattern 2 20000 >"$MNT/theirs"
	umount "$MNT"
	mount -t jffs2 mtd0 "$MNT"
	norctl pattern 2 20000 | cmp - "$MNT/theirs"
	umount "$MNT"
	rmmod physmap
}

we_read_its_files() {
	insmod "$DRIVER"
	mount -t jffs2 mtd0 "$MNT"
	norctl pattern 2 20000 | cmp - "$MNT/theirs"
	norctl pattern 3 20000 >"$MNT/ours"
	umount "$MNT"
	rmmod jedec_nor
}

it_reads_our_files() {
	insmod "$PHYSMAP"
	mount -t jffs2 mtd0 "$MNT"
	norctl pattern 3 20000 | cmp - "$MNT/ours"
	umount "$MNT"
	rmmod physmap
}

# The first tick moves jiffies by two, which the kernel's driver takes for a time-out.
sleep 0.1

attach_model || exit
run kernel_driver_erases_and_writes
run kernel_driver_mounts_jffs2
run we_read_its_files
run it_reads_our_files
conclude
