################################################################################
#
# jedec-nor
#
################################################################################

# SPDX-License-Identifier: GPL-2.0-only

# The source is the tree that this file is in, less what was built there.
JEDEC_NOR_SITE = $(BR2_EXTERNAL_JEDEC_NOR_PATH)/../..
JEDEC_NOR_SITE_METHOD = local
JEDEC_NOR_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build --exclude '*.o'
JEDEC_NOR_LICENSE = GPL-2.0
JEDEC_NOR_LICENSE_FILES = LICENSE

define JEDEC_NOR_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD)
endef

define JEDEC_NOR_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) $(TARGET_CONFIGURE_OPTS) -C $(@D) norctl
endef

define JEDEC_NOR_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 0755 $(@D)/tools/norctl/norctl $(TARGET_DIR)/usr/sbin/norctl
endef

$(eval $(kernel-module))
$(eval $(generic-package))
