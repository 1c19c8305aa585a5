# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The main job on ARM, on QEMU's own flash model, which any version of Linux can use.

[ "${JEDEC_NOR_VM:-}" = 1 ] || exit
. tools/selftests/ktap.sh
. tools/guest/main-job.sh

insmod /jedec_nor.ko || exit
run_main_job
run rmmod jedec_nor
finish
