# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# physmap with two windows and a probe_type, so that mtd_concat joins two devices
# that are never registered. It ends with a shutdown while the second erases.

. tools/guest/lib.sh
. tools/selftests/ktap.sh
. tools/guest/main-job.sh

windows_are_joined() {
	same "$(sed 1d /proc/mtd | cut -d ' ' -f 2,4 | xargs)" "00004000 boot 000f0000 files"
}

# The first tick moves jiffies by two, which the kernel's driver takes for a time-out.
sleep 0.1

insmod "$DRIVER" && attach_model && insmod "$PHYSMAP" || exit
run windows_are_joined
run_main_job
run rmmod physmap
finish || exit

# The host looks for the model's last word, after init has powered off.
insmod "$PHYSMAP" && start_erase 0xe0000 0x10000 /dev/mtd1
