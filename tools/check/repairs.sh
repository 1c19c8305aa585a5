# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Boards that were repaired with another part, through the stock tools.

repair_jobs() {
	for part in M29W320EB MX29LV160B MX29F004T MX29LV400CB; do
		echo "repair $1 $part"
	done
}

# job_repair KERNEL PART
job_repair() {
	width=1 size=0x80000 partitions=
	case $2 in
	M29W320EB)
		size=0x400000
		partitions='boot@0 { reg = <0 0x40000>; }; rest@40000 { reg = <0x40000 0x3c0000>; };'
		;;
	MX29LV160B) size=0x200000 width=2 ;;
	MX29LV400CB)
		# As orion5x-lacie-d2-network.dts has it.
		partitions='partition@0 { label = "Full512Kb"; reg = <0 0x80000>; read-only; };'
		;;
	esac

	part_dts "$2" $width "
		reg = <0x20000000 $size>;
		#address-cells = <1>;
		#size-cells = <1>;
		$partitions
	" | guest "$1" repair FITTED="$2"
}
