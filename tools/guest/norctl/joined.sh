# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# norctl on two joined M29F105B, which lock by command. The second chip starts
# at 0x10000 of the partition "across".

. tools/guest/norctl/lib.sh

blocks_of_both_chips_show() {
	same "$(norctl regions across | xargs)" \
		"0 65536 1 65536 16384 1 81920 8192 2 98304 32768 1 131072 65536 1"
}

update_crosses_the_joint() {
	updates across 0xfffd 7
}

locks() {
	norctl info "$1" | awk '$NF == "locked" { print $1 }' | xargs
}

small_blocks_lock_and_unlock() {
	norctl lock across 0 0x16000
	norctl lock first
	norctl unlock across 64k 16k
	same "$(locks across)" "0x000000 0x014000"
	same "$(locks first)" "0x000000 0x004000 0x006000 0x008000"
	norctl unlock first
	same "$(norctl locked first) $(norctl locked across)" "0 1"
}

attach_filled_model 128k && insmod "$DRIVER" || exit

run blocks_of_both_chips_show
run update_crosses_the_joint
run small_blocks_lock_and_unlock
conclude
