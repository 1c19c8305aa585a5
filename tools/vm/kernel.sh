# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Builds the test kernels, once, and our modules against them.

KERNEL_PACKAGES="gcc libc6-dev make flex bison bc perl xz-utils"
ARM_PACKAGES="gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-system-arm cpio"

# Sets the version, config fragments, make flags and targets of kernel $1.
kernel_recipe() {
	version=6.12 flags=ARCH=um targets="linux modules" packages=
	arm="ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-"
	case $1 in
	um) configs="base model um" ;;
	um-debug) configs="base small model um debug" ;;
	um-6.1) configs="base small model um" version=6.1 ;;
	zynq)
		configs="base small arm zynq" flags=$arm packages=$ARM_PACKAGES
		targets="zImage modules xilinx/zynq-zc702.dtb"
		;;
	big-endian)
		configs="base small model arm big-endian" flags=$arm packages=$ARM_PACKAGES
		targets="zImage modules"
		;;
	bare)
		configs=bare flags=ARCH=x86 targets=modules_prepare
		packages=libelf-dev
		;;
	thumb)
		configs="base small arm zynq thumb" flags=$arm packages=$ARM_PACKAGES
		targets=modules_prepare
		;;
	clang)
		configs="base small arm zynq model" flags="ARCH=arm LLVM=1"
		targets=modules_prepare packages="clang lld llvm"
		;;
	*) die "no kernel is called $1" ;;
	esac
}

# Prints the path of the source tree of Linux $1.
kernel_source() {
	case $1 in
	6.1) tree=${KERNEL_SRC_6_1:-} ;;
	*) tree=${KERNEL_SRC:-} ;;
	esac
	if [ -z "$tree" ]; then
		tree=$CACHE/src/linux-source-$1
		if [ ! -d "$tree" ]; then
			need "linux-source-$1"
			say "Unpacking Linux $1 into $CACHE/src"
			rm -rf "$tree.new"
			mkdir -p "$tree.new"
			tar -C "$tree.new" --strip-components=1 \
				-xf "/usr/src/linux-source-$1.tar.xz" ||
				die "no source for Linux $1: see Documentation/testing.rst"
			mv "$tree.new" "$tree"
		fi
	fi
	[ -f "$tree/Kconfig" ] || die "$tree is not a kernel source tree"
	(cd "$tree" && pwd)
}

link_tree() {
	cp -al "$1" "$2" 2>/dev/null || { rm -rf "$2" && cp -a "$1" "$2"; }
}

# kmake NAME ARG...: run make for that kernel.
kmake() (
	kernel_recipe "$1"
	dir=$CACHE/$1
	shift
	# shellcheck disable=SC2086 # several flags
	make -C "$dir" O=build $flags -j"$JOBS" --no-print-directory "$@"
)

show_progress() {
	files=0
	while read -r line; do
		echo "$line"
		case $line in CC*) files=$((files + 1)) ;; *) continue ;; esac
		[ $((files % 100)) != 0 ] || say "  $files files compiled"
	done
}

# kernel NAME: make sure that $CACHE/NAME/build holds that kernel. Each has its
# own hard-linked tree, so that a copy of it can be patched and rebuilt quickly.
kernel() (
	kernel_recipe "$1"
	# shellcheck disable=SC2086 # several packages
	need $KERNEL_PACKAGES $packages
	mkdir -p "$CACHE"
	exec 9>"$CACHE/$1.lock"
	flock 9

	src=$(kernel_source "$version") || exit
	dir=$CACHE/$1
	wanted=$(for c in $configs; do grep ^CONFIG "tools/vm/config/$c.config"; done)
	[ "$(cat "$dir/source" 2>/dev/null)" = "$src" ] || {
		rm -rf "$dir"
		link_tree "$src" "$dir" && echo "$src" >"$dir/source"
	}
	[ "$(cat "$dir/built" 2>/dev/null)" != "$wanted" ] || exit 0

	say "Building the $1 kernel in $dir. This takes minutes, once."
	rm -f "$dir/built"
	echo "$wanted" >"$dir/wanted"
	{
		# shellcheck disable=SC2086 # several targets
		kmake "$1" KCONFIG_ALLCONFIG="$dir/wanted" allnoconfig &&
			kmake "$1" $targets && cp "$dir/wanted" "$dir/built"
	} 2>&1 | show_progress >"$dir/log"
	[ -f "$dir/built" ] || {
		tail -n 20 "$dir/log" >&2
		die "the $1 kernel did not build: see $dir/log"
	}
	lost=$(grep -vxFf "$dir/build/.config" "$dir/wanted") || exit 0
	say "note: the $1 kernel lacks" "$lost"
)

# modules NAME DIR [ARG...]: build the driver, and what ARG asks for, in DIR.
# Any warning is an error.
modules() (
	name=$1 out=$2
	shift 2
	mkdir -p "$out"
	find "$out" -xtype l -delete
	cp -rsf "$TOP/Kbuild" "$TOP/drivers" "$TOP/include" "$TOP/kunit" "$out"
	# What a plain "make" left in the checkout belongs to another kernel.
	find "$out" -type l ! -name Kbuild ! -name Makefile \
		\( ! -name '*.[ch]' -o -name '*.mod.c' \) -delete
	kmake "$name" -s M="$out" W=1 KCFLAGS=-Werror "$@" modules
)
