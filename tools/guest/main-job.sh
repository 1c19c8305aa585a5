# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What users do, on partitions: flash_erase and nandwrite on mtd0, JFFS2 on mtd1.
# This file only defines tests, so that every kind of machine can run them.

image_is_written_to_a_partition() {
	seq 5000 | head -c 16384 >"$TMPDIR/image"
	flash_erase -q /dev/mtd0 0 0
	nandwrite -q /dev/mtd0 "$TMPDIR/image"
	cmp "$TMPDIR/image" /dev/mtd0
}

jffs2_keeps_a_file_on_a_partition() {
	mkdir -p "$TMPDIR/files"
	flash_erase -q -j /dev/mtd1 0 0
	mount -t jffs2 mtd1 "$TMPDIR/files"
	seq 5000 >"$TMPDIR/files/numbers"
	umount "$TMPDIR/files"
	mount -t jffs2 mtd1 "$TMPDIR/files"
	seq 5000 | cmp - "$TMPDIR/files/numbers"
	umount "$TMPDIR/files"
	cmp "$TMPDIR/image" /dev/mtd0
}

run_main_job() {
	run image_is_written_to_a_partition
	run jffs2_keeps_a_file_on_a_partition
}
