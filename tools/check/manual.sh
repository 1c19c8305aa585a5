# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The manual and the man page build without warnings.

sphinx_builds_with_kernel_doc() {
	tools/htmldocs.sh "$WORK/docs"
	grep -q 'id="c.jedec_nor_probe"' "$WORK/docs/html/api.html"
}

man_page_has_all_of_the_help() {
	silent groff -man -ww -z tools/norctl/norctl.8
	groff -man -Tascii -P-cbu tools/norctl/norctl.8 >"$WORK/man"
	"$BUILD/bin/norctl" --help | awk '/^  / { print $1 }' | while read -r word; do
		grep -qE -e "^ {7}([a-z]+, )?$word\\b" "$WORK/man" || same "" "$word"
	done
}

# shellcheck disable=SC2016 # the backquotes are reStructuredText
quoted_messages_are_the_drivers() {
	grep -B 1 '^	' Documentation/troubleshooting.rst | grep '^``' | grep -o '``[^`]*``' |
		sed 's/``//g; s/ *\.\.\. */\n/g' | grep . >"$WORK/quoted"
	while read -r words; do
		grep -qF -e "$words" drivers/mtd/jedec-nor/*.c || same "" "$words"
	done <"$WORK/quoted"
}

job_manual() {
	. tools/selftests/ktap.sh
	run sphinx_builds_with_kernel_doc
	run man_page_has_all_of_the_help
	run quoted_messages_are_the_drivers
	finish
}
