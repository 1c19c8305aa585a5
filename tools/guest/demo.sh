# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What make demo shows. Every command is printed, then run. $ACT says whose
# driver it is: "ours" or "kernel".

. tools/guest/lib.sh

heading() {
	printf '== %s\n' "$1"
}

show() {
	printf '# %s\n' "$1"
	eval "$1" || exit
}

# node NAME: the mtdN of a partition.
node() {
	sed -n "s/:.*\"$1\"\$//p" /proc/mtd
}

update_a_small_block() {
	heading "Change the second 8 KiB block of \"env\", and nothing else"
	echo bootdelay=3 >settings
	show "norctl update --dry-run env settings 8k"
	show "norctl update env settings 8k"
	show "norctl read env 8k 12"
}

use_the_stock_tools() {
	data=$(node data)
	heading "The stock tools, and JFFS2"
	head -c 2048 "$TOP/LICENSE" >image
	show "flash_erase -q /dev/$(node loader) 0 0 && nandwrite -q /dev/$(node loader) image"
	show "norctl verify loader image"
	if [ "$(cat "/sys/class/mtd/$data/size")" -lt $((5 * 65536)) ]; then
		echo "No JFFS2 here: it needs five 64 KiB blocks, which the $PART does not have."
		return
	fi
	show "flash_erase -q --jffs2 /dev/$data 0 0 && mount -t jffs2 mtd:data mnt"
	show "cp settings mnt && umount mnt"
	show "mount -t jffs2 mtd:data mnt && cat mnt/settings && umount mnt"
}

# Makes dd's report readable.
in_ms() {
	awk '$3 == "copied," { printf "%d bytes in %.3f ms\n", $1, $4 * 1000; ok = 1 } END { exit !ok }'
}

read_during_an_erase() {
	heading "Read 16 bytes while another block erases: $1"
	show "flash_erase -q /dev/$(node data) 0 1 &"
	sleep 0.1
	[ "$(model erasing)" = 1 ] || exit
	show "dd if=/dev/$(node boot) of=/dev/null bs=16 count=1 2>&1 | in_ms"
	wait $! || exit
}

attach_model && cd "$TMPDIR" || exit
if [ "$ACT" = ours ]; then
	heading "Linux $(uname -r), with a model of the $PART in four partitions"
	cp "$DRIVER" .
	show "insmod jedec_nor.ko"
	show "norctl info"
	echo
	update_a_small_block
	echo
	use_the_stock_tools
	echo
	read_during_an_erase jedec_nor
	[ "$(model forbidden)" = 0 ] || exit
else
	insmod "$KERNEL/drivers/mtd/maps/physmap.ko" || exit
	# The first tick moves jiffies by two, which that driver takes for a time-out.
	sleep 0.1
	read_during_an_erase "the kernel's driver, on the same model"
fi
printf '\nEnd of act\n'
