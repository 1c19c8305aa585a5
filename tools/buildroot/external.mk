# SPDX-License-Identifier: GPL-2.0-only
include $(BR2_EXTERNAL_JEDEC_NOR_PATH)/package/jedec-nor/jedec-nor.mk
