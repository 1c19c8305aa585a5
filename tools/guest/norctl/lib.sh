# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Shared by the tests of norctl. They run in $TMPDIR.

. tools/guest/lib.sh
. tools/selftests/ktap.sh

cd "$TMPDIR" || exit

# image SEED LENGTH: makes the file "image".
image() {
	norctl pattern "$1" $(($2)) >image
}

# splice FILE OFFSET: puts standard input into the file.
splice() {
	dd of="$1" bs=4096 seek=$(($2)) oflag=seek_bytes conv=notrunc status=none
}

# says TEXT COMMAND...: the command must succeed, and print that.
says() {
	text=$1
	shift
	said=$("$@" 2>&1) || same "$said" success || return
	case $said in *"$text"*) ;; *) same "$said" "$text" ;; esac
}

# changes_nothing COMMAND...: it must succeed without an erase, which every change starts with.
changes_nothing() {
	before=$(model erases)
	"$@"
	same "$(model erases)" "$before"
}

# refuses TEXT ARGUMENT...
refuses() {
	text=$1
	shift
	changes_nothing fails_with "$text" norctl "$@"
}

# updates DEVICE OFFSET LENGTH: new data must change those bytes and no others.
updates() {
	norctl read "$1" >expected
	image "$(model cycles)" "$3"
	splice expected "$2" <image
	norctl update "$1" image "$2"
	norctl read "$1" | cmp - expected
}

# erases DEVICE OFFSET LENGTH: the same for an erase.
erases() {
	norctl read "$1" >expected
	norctl pattern 0 $(($3)) | splice expected "$2"
	norctl erase "$@"
	norctl read "$1" | cmp - expected
}

# Gives the first chip data everywhere, so that a stray erase shows.
attach_filled_model() {
	attach_model && norctl pattern 99 "$1" >$MODEL/cells && echo $BRISK >$MODEL/timing
}
