# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034 # the variables are for those who source it
# Shared by the scripts that run inside the User-Mode Linux machines.

[ "${JEDEC_NOR_VM:-}" = 1 ] || {
	echo "this loads modules, so it runs only inside the test machines" >&2
	exit 1
}

PATH=$TOP/build/bin:$PATH
DRIVER=$MODULES/drivers/mtd/jedec-nor/jedec_nor.ko
PHYSMAP=$KERNEL/drivers/mtd/maps/physmap.ko
MTD_TESTS=$KERNEL/drivers/mtd/tests
MODEL=/sys/kernel/debug/nor-model
DEVICE=20000000.flash
BUS=/sys/bus/platform/drivers/jedec-nor
STATS=/sys/kernel/debug/jedec_nor/$DEVICE
MNT=$TMPDIR/mnt
export MTD_TESTS

# Values for $MODEL/timing.
TYPICAL=0
BRISK=3

mkdir -p "$MNT"

attach_model() {
	# shellcheck disable=SC2154 # a kernel that does not know dtb= passes it on
	insmod "$MODULES/kunit/nor_model.ko" && insmod "$MODULES/kunit/nor_board.ko" ${dtb:+"dtb=$dtb"}
}

# model FIELD: what the model has seen.
model() {
	sed -n "s/^$1 //p" $MODEL/state
}

logged() {
	dmesg | grep -qF -- "$1" || {
		echo "not logged: $1"
		return 1
	}
}

# put SEED OFFSET LENGTH [DEVICE], and holds with the same. Seed 0 is blank.
put() {
	norctl pattern "$1" "$3" | norctl write "${4:-/dev/mtd0}" "$2" "$3"
}

holds() {
	norctl pattern "$1" "$3" >"$TMPDIR/wanted"
	norctl read "${4:-/dev/mtd0}" "$2" "$3" | cmp - "$TMPDIR/wanted"
}

# start_erase OFFSET LENGTH [DEVICE]: returns while the chip is at it.
start_erase() {
	norctl erase --raw "${3:-/dev/mtd0}" "$1" "$2" &
	while [ "$(model erasing)" = 0 ]; do
		kill -0 $!
		sleep 0.01
	done
}

# Makes the host's directory $OUT writable as $TMPDIR/out.
mount_out() {
	[ -d "$TMPDIR/out" ] ||
		{ mkdir "$TMPDIR/out" && mount -t hostfs none "$TMPDIR/out" -o "$OUT"; }
}

no_forbidden_cycle() {
	model first_forbidden
	same "$(model forbidden)" 0
}

unloads() {
	! dmesg | grep -q 'Removing MTD device .* with use count' ||
		skip "this MTD core cannot remove a device that is open, so the module stays"
	[ ! -d /sys/module/jedec_nor ] || rmmod jedec_nor
	same "$(grep -c ^mtd /proc/mtd)" 0
}

leaks_nothing() {
	# A leak is reported once it is five seconds old and has been seen twice.
	for _ in 1 2; do
		sleep 6
		echo scan >/sys/kernel/debug/kmemleak
	done
	same "$(cat /sys/kernel/debug/kmemleak)" ""
}

save_coverage() {
	mount_out
	for data in "/sys/kernel/debug/gcov${DRIVER%/*}"/*.gcda; do
		cat "$data" >"$TMPDIR/out/${data##*/}"
	done
}

# How every test script ends.
conclude() {
	run unloads
	[ ! -d $MODEL ] || run no_forbidden_cycle
	[ ! -e /sys/kernel/debug/kmemleak ] || run leaks_nothing
	[ -z "${COVERAGE:-}" ] || save_coverage
	finish
}
