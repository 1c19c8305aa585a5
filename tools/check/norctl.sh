# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Jobs for norctl.

# partition NAME OFFSET SIZE [MORE]: a devicetree node.
partition() {
	echo "partition@${2#0x} { label = \"$1\"; reg = <$2 $3>; ${4:-} };"
}

partition_table() {
	echo "compatible = \"fixed-partitions\"; #address-cells = <1>; #size-cells = <1>; $*"
}

# A top-boot chip with every kind of partition.
awkward_partitions() {
	echo "partitions { $(partition_table \
		"$(partition factory 0x0 0x10000 'read-only;')" \
		"$(partition twin 0x10000 0x10000)" \
		"$(partition twin 0x20000 0x10000)" \
		"$(partition crooked 0x30000 0x8000)" \
		"$(partition mtd0 0x38000 0x8000)" \
		"$(partition firmware 0x60000 0x20000 "$(partition_table \
			"$(partition 'boot/top block' 0x10000 0x10000)")")" \
		"$(partition beyond 0x90000 0x10000)") };"
}

# job_norctl KERNEL whole|partitions|joined|others
job_norctl() {
	case $2 in
	whole)
		part_dts M29W004BB 1 'vid-gpios = <&gpio 2 0>;' | guest "$1" norctl/whole |
			tee "$WORK/console"
		. tools/selftests/ktap.sh
		run grep -q 'erasing: 50% of 128 KiB' "$WORK/console"
		;;
	partitions)
		part_dts M29W004BT 1 "$(awkward_partitions)" | guest "$1" norctl/partitions
		;;
	joined)
		part_dts M29F105B 2 'reg = <0x20000000 0x20000>, <0x21000000 0x20000>;' \
			'nor-model = "M29F105B", "M29F105B"; windows = <0x20000000 0x21000000>;' |
			guest "$1" norctl/joined 'mtdparts=20000000.flash:64k(first),-(across)'
		;;
	others)
		part_dts M29W004BB 1 'compatible = "jedec-flash";' 'ids = <0xc2 0x46>;' |
			guest "$1" norctl/others 'mtdparts=20000000.flash:64k(low),-(high)'
		;;
	esac
}
