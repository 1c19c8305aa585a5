# SPDX-License-Identifier: GPL-2.0-only
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

FILESEXTRAPATHS:prepend := "${JEDEC_NOR_TOP}:"
SRC_URI = "file://LICENSE;subdir=${BP} file://Makefile;subdir=${BP}"
