# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Where the test kernels' source comes from.

# unpack ARCHIVE TREE: an interrupted run must not leave half a tree.
unpack() {
	say "Unpacking ${1##*/} into $2"
	rm -rf "$2.new"
	mkdir -p "$2.new"
	tar -C "$2.new" --strip-components=1 -xf "$1" || die "could not unpack $1"
	mv "$2.new" "$2"
}

# Of the packages named on standard input: 6.12, which the manual's figures are
# for, or else the newest.
best_source_package() {
	grep -xE 'linux-source-[0-9.]+' | sort -V |
		awk '{ last = $0 } /-6\.12$/ { best = $0 } END { print best ? best : last }' | grep .
}

offered_source_package() {
	apt-cache pkgnames linux-source- | best_source_package
}

# Prints the path of $KERNEL_SRC, or else of the host's linux-source package, unpacked.
kernel_source() (
	[ -z "${KERNEL_SRC:-}" ] || exec echo "$KERNEL_SRC"

	mkdir -p "$CACHE/src"
	if ! package=$(find "$CACHE/src" -maxdepth 1 -printf '%f\n' | best_source_package); then
		need apt
		package=$(offered_source_package) ||
			{ as_root apt-get -qq update >&2 && package=$(offered_source_package); } ||
			die "apt offers no linux-source package: set KERNEL_SRC="
		need "$package"
		unpack "$(dpkg-query -L "$package" | grep -m 1 "/$package\.tar\.")" "$CACHE/src/$package"
	fi
	echo "$CACHE/src/$package"
)

# The same for the oldest 6.1 that apt offers. Later ones have a newer MTD core.
# The package is not installed, as it might replace a newer one.
oldest_6_1_source() (
	[ -z "${KERNEL_SRC_6_1:-}" ] || exec realpath -e "$KERNEL_SRC_6_1"

	tree=$CACHE/src/oldest-6.1
	if [ ! -d "$tree" ]; then
		version=$(apt-cache madison linux-source-6.1 | awk '{ print $3 }' | sort -V | head -n 1)
		[ -n "$version" ] || die "apt offers no linux-source-6.1: set KERNEL_SRC_6_1="
		mkdir -p "$tree.deb" && cd "$tree.deb" &&
			apt-get -qq download "linux-source-6.1=$version" >&2 &&
			dpkg-deb -x ./*.deb . || exit
		unpack usr/src/linux-source-6.1.tar.xz "$tree"
		rm -rf "$tree.deb"
	fi
	echo "$tree"
)

# linux_from MAJOR.MINOR: is the source that version or a later one?
linux_from() {
	awk -v wanted="$1" '
		$1 == "VERSION" { major = $3 }
		$1 == "PATCHLEVEL" { minor = $3 }
		END { split(wanted, w, "."); exit major * 1000 + minor < w[1] * 1000 + w[2] }
	' "$(kernel_source)/Makefile"
}
