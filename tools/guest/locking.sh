# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# flash_lock, flash_unlock and mtdinfo -M. mtd1 is the two parameter blocks and
# mtd3 the main blocks. $LOCKS is what the board has: commands, vid or nothing.

. tools/guest/lib.sh
. tools/selftests/ktap.sh

locks() {
	mtdinfo -M "$1" | grep -oE '[0-9a-f]{8} +RO' | cut -c 1-8 | xargs
}

protection_shows() {
	same "$(locks /dev/mtd0)/$(locks /dev/mtd1)/$(locks /dev/mtd3)" "/00000000 00002000/00000000"
	grep -q '^0x00006000 0x00002000 locked' $STATS/blocks
	flash_lock -i /dev/mtd1 0x2000 1 | grep -q 'status: locked'
}

locked_block_is_kept() {
	fails_with EROFS put 1 0x2000 16 /dev/mtd1
	fails_with EROFS norctl erase --raw /dev/mtd1 0x2000 0x2000
}

unlock_opens_just_that_block() {
	flash_unlock /dev/mtd1 0x2000 1
	same "$(locks /dev/mtd0)/$(locks /dev/mtd1)/$(locks /dev/mtd3)" /00000000/00000000
	put 1 0x2000 16 /dev/mtd1
	flash_erase -q /dev/mtd1 0x2000 1
	holds 0 0x2000 16 /dev/mtd1
	fails_with EROFS put 1 0 16 /dev/mtd1
}

lock_closes_it_again() {
	flash_lock /dev/mtd1 0x2000 1
	protection_shows
	locked_block_is_kept
}

nothing_changes_without_the_means() {
	fails_with "not supported" flash_unlock /dev/mtd1 0x2000 1
	fails_with "not supported" flash_lock /dev/mtd0
	flash_lock /dev/mtd1
	flash_unlock /dev/mtd0
	protection_shows
}

attach_model || exit
for offset in 0x4000 0x6000 0x10000; do
	echo $offset >$MODEL/protect
done
insmod "$DRIVER" || exit

run protection_shows
run locked_block_is_kept
if [ "$LOCKS" = nothing ]; then
	run nothing_changes_without_the_means
else
	run unlock_opens_just_that_block
	run lock_closes_it_again
fi
conclude
