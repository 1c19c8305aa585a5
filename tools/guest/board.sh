# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Prints what a user sees of a board with $BYTES of flash, with either driver.

. tools/guest/lib.sh

see() {
	echo "sees $*"
}

sum() {
	md5sum <"$1" | cut -c -32
}

# The first tick moves jiffies by two, which the kernel's driver takes for a time-out.
sleep 0.1

attach_model && norctl pattern 1 "$BYTES" >$MODEL/cells || exit
insmod "$PHYSMAP" && insmod "$DRIVER" || exit
echo "bound to $(basename "$(readlink /sys/class/mtd/mtd0/device/driver)")"

for mtd in /sys/class/mtd/mtd?; do
	device=/dev/${mtd##*/}
	see "$(cd "$mtd" && grep -s . name offset size erasesize writesize flags | xargs)"
	see "$(sum "$device")"
	[ $(($(cat "$mtd/flags") & 0x400)) != 0 ] || continue

	last=$(($(cat "$mtd/size") - $(cat "$mtd/erasesize")))
	flash_erase -q "$device" $last 1 && put 2 $((last + 1)) 100 "$device" || exit
	see "$(sum "$device")"
done
