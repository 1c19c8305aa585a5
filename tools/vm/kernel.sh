# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Builds the test kernels, once, and our modules against them.

. tools/vm/source.sh

KERNEL_PACKAGES="gcc libc6-dev make flex bison bc perl xz-utils bzip2"
ARM_PACKAGES="gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-system-arm cpio"

# Sets the source, config fragments, make flags and targets of kernel $1.
kernel_recipe() {
	source=kernel_source flags=ARCH=um targets="linux modules" packages=
	arm="ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-"
	case $1 in
	um) configs="base model um" ;;
	um-debug) configs="base small model um debug" ;;
	um-6.1) configs="base small model um" source=oldest_6_1_source ;;
	zynq)
		configs="base small arm zynq" flags=$arm packages=$ARM_PACKAGES
		targets="zImage modules dtbs"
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

	src=$($source) || exit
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

# tree_with_driver NAME DIR: a copy of that kernel, built, with the driver added.
tree_with_driver() {
	link_tree "$CACHE/$1" "$2" && rm -rf "$2/build" &&
		cp -a "$CACHE/$1/build" "$2" && tools/add-to-kernel.sh "$2"
}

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
