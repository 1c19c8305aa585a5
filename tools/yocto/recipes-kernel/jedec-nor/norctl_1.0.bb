# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Inspects, updates and protects NOR flash by its real erase blocks"

require jedec-nor.inc

SRC_URI += "file://tools/norctl;subdir=${BP}"

do_compile() {
    oe_runmake norctl
}

do_install() {
    oe_runmake install-norctl DESTDIR=${D} PREFIX=${prefix}
}
