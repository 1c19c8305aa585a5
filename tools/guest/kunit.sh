# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Runs the KUnit suites. $KUNIT_ARGS has module parameters, comma-separated.

. tools/guest/lib.sh
. tools/selftests/ktap.sh

insmod "$DRIVER" && insmod "$PHYSMAP" && insmod "$MODULES/kunit/nor_model.ko" || exit
# shellcheck disable=SC2046 # several parameters
insmod "$MODULES/kunit/jedec_nor_test.ko" $(echo "${KUNIT_ARGS:-}" | tr , ' ') || exit
rmmod jedec_nor_test
dmesg | grep -qE 'ok [0-9]+ (- )?jedec_nor_' || { echo "no suite ran" && exit 1; }
conclude
