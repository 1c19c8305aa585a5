# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Paths and helpers for the scripts that run on the host. They start in the
# top directory, as make leaves them.

TOP=$PWD
BUILD=$TOP/build
CACHE=${JEDEC_NOR_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/jedec-nor}
JOBS=$(nproc)
PATH=$PATH:/usr/sbin:/sbin
export BUILD CACHE JOBS

# These are for the user's own build and must not reach the test kernels.
unset ARCH CROSS_COMPILE KDIR LLVM MAKEFLAGS MAKELEVEL MFLAGS

say() {
	echo "$*" >&2
}

die() {
	say "error: $*"
	exit 1
}

[ -f "$TOP/tools/lib.sh" ] || die "run this from the top of the source tree"

# Each tree has kernels of its own, so that changing trees rebuilds nothing.
if [ -n "${KERNEL_SRC:-}" ]; then
	[ -f "$KERNEL_SRC/Kconfig" ] || die "KERNEL_SRC=$KERNEL_SRC is not a kernel source tree"
	KERNEL_SRC=$(cd "$KERNEL_SRC" && pwd)
	CACHE=$CACHE/${KERNEL_SRC##*/}-$(echo "$KERNEL_SRC" | cksum | cut -d ' ' -f 1)
fi

# need PACKAGE...: install those of these Debian or Ubuntu packages that are missing.
need() {
	if ! command -v apt-get >/dev/null; then
		[ -n "${KERNEL_SRC:-}" ] ||
			die "this system has no apt. Install its equivalents of: $*
Then run again with KERNEL_SRC=<a clean source tree of Linux 5.15 or later>."
		return 0
	fi

	missing=
	for package; do
		dpkg-query -W -f '${Status}' "$package" 2>/dev/null |
			grep -q 'ok installed' || missing="$missing $package"
	done
	[ -n "$missing" ] || return 0

	say "Installing packages:$missing"
	# shellcheck disable=SC2086 # one word for each package
	{
		as_root apt-get -qq update &&
			as_root env DEBIAN_FRONTEND=noninteractive \
				apt-get -qq install --no-install-recommends $missing
	} >&2 || die "could not install:$missing"
}

as_root() {
	[ "$(id -u)" = 0 ] || set -- sudo "$@"
	"$@"
}
