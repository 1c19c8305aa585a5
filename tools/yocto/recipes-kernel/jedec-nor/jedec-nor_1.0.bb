# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "MTD driver for parallel NOR flash with the JEDEC (AMD) command set"

require jedec-nor.inc

SRC_URI += "file://Kbuild;subdir=${BP} file://drivers;subdir=${BP} file://include;subdir=${BP}"

inherit module

EXTRA_OEMAKE += "KDIR=${STAGING_KERNEL_DIR}"

RRECOMMENDS:${PN} += "norctl"
