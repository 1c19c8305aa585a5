# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The KUnit suites again, on a board or a chip that is less kind.

# harsh_jobs KERNEL
harsh_jobs() {
	for suite in sweep buffer fault gate joined lifecycle lock pins probe readings suspend; do
		echo "kunit $1 $suite few=1,other_readings=1,undefined=1"
		echo "kunit $1 $suite few=1,other_readings=1,undefined=2,post_ns=500"
		# A sweep aims its own stalls.
		[ $suite = sweep ] || echo "kunit $1 $suite few=1,stalls=16,gpio_us=100"
	done
	for suite in timing fault gate joined lock resume suspend; do
		echo "kunit $1 $suite few=1 highres=off"
	done
}
