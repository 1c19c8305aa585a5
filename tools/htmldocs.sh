#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make htmldocs: the manual, built with the kernel's own conf.py. A warning is an error.

. tools/lib.sh
. tools/vm/kernel.sh

need python3-sphinx python3-yaml graphviz perl
srctree=$(kernel_source) || exit
out=${1:-$BUILD/docs}

rm -rf "$out"
mkdir -p "$out"
cp -r Documentation "$out/source"

# The pages link to files, which works in a checkout. Sphinx needs its own roles
# for that, and then also checks that each link leads somewhere.
# shellcheck disable=SC2016 # the backquotes are reStructuredText
sed -E -z -i -e 's/`([^`<]+)<([^`>:]+)\.rst>`__?/:doc:`\1<\2>`/g' \
	-e 's/`([^`<]+)<([^`>:]+)>`__?/:download:`\1<\2>`/g' "$out"/source/*.rst

export srctree PYTHONDONTWRITEBYTECODE=1
sphinx-build -q -W --keep-going -b html \
	-c "$srctree/Documentation" -d "$out/doctrees" \
	-D project=jedec-nor -D html_title=jedec-nor -D version= -D release= \
	-D kerneldoc_srctree="$TOP" -D kerneldoc_bin="$srctree/scripts/kernel-doc" \
	"$out/source" "$out/html" || die "the manual did not build without warnings"
echo "The manual is $out/html/index.html"
