# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What make shell starts.

. tools/guest/lib.sh

attach_model && insmod "$DRIVER" || exit
cat <<EOT

A model of the $PART is /dev/mtd0. The host's files are here, read-only.
Try:    norctl info
        mount -t jffs2 mtd0 $MNT
Faults: $MODEL/
Leave:  exit

EOT
PS1='vm# ' sh -i
exit 0
