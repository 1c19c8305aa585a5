# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The main job, on the partitions of a devicetree node.

. tools/guest/lib.sh
. tools/selftests/ktap.sh
. tools/guest/main-job.sh

open_partition_outlives_unbind() {
	exec 3</dev/mtd1
	echo $DEVICE >$BUS/unbind
	fails_with "No such device" head -c 1 <&3
	fails_with "in use" rmmod jedec_nor
	exec 3<&-
}

attach_model && insmod "$DRIVER" || exit
run_main_job
run open_partition_outlives_unbind
conclude
