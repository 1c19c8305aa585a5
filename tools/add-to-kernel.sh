#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Copies the driver and its KUnit suites into a kernel source tree, to be built in.
# Run it again to update.
set -e

if [ $# != 1 ] || [ ! -f "$1/drivers/mtd/Kconfig" ]; then
	echo "usage: $0 KERNEL_SOURCE_TREE" >&2
	exit 2
fi
tree=$(cd "$1" && pwd)
driver=$tree/drivers/mtd/jedec-nor
cd "$(dirname "$0")/.."

# A file that an earlier version had would be built along with the tests.
rm -rf "$driver/tests"

find drivers include Documentation/ABI Documentation/devicetree -type f \
	\( -name '*.[ch]' -o -name Kconfig -o -name Makefile -o -path 'Documentation/*' \) \
	! -name '*.mod.c' | while read -r file; do
	install -D -m 644 "$file" "$tree/$file"
done
find kunit -type f \( -name '*.[ch]' -o -name Makefile -o -name .kunitconfig \) \
	! -name '*.mod.c' | while read -r file; do
	install -D -m 644 "$file" "$driver/tests/${file#kunit/}"
done
# shellcheck disable=SC2016 # for make, not the shell
printf '\nobj-$(CONFIG_MTD_JEDEC_NOR_KUNIT_TEST) += tests/\n' >>"$driver/Makefile"

# sed -i writes a new file, so a tree of hard links does not share the change.
cd "$tree/drivers/mtd"
grep -q jedec-nor Kconfig ||
	sed -i '\|^source "drivers/mtd/chips/Kconfig"|a source "drivers/mtd/jedec-nor/Kconfig"' Kconfig
# shellcheck disable=SC2016 # for make, not the shell
grep -q jedec-nor Makefile || sed -i '$a obj-$(CONFIG_MTD_JEDEC_NOR) += jedec-nor/' Makefile
grep -q jedec-nor Kconfig || {
	echo "$0: found no place in drivers/mtd/Kconfig" >&2
	exit 1
}

echo "Added. Now set CONFIG_MTD_JEDEC_NOR=y."
