// SPDX-License-Identifier: GPL-2.0-only
/* JEDEC parallel NOR flash: loading and unloading. */

#include <linux/module.h>

#include "device.h"
#include "frontends.h"
#include "params.h"

#define CREATE_TRACE_POINTS
#include <trace/events/jedec_nor.h>

static int __init jnor_chip_driver_init(void)
{
	jnor_debugfs_init();
	register_mtd_chip_driver(&jnor_chip_driver);

	return 0;
}

static void jnor_chip_driver_exit(void)
{
	unregister_mtd_chip_driver(&jnor_chip_driver);
	jnor_debugfs_exit();
}

static int __init jnor_platform_driver_init(void)
{
	int ret;

	ret = platform_driver_register(&jnor_platform_driver);
	if (ret)
		return ret;

	ret = jnor_params_add_device(jnor_platform_driver.driver.name);
	/* Built in there is no second try, so keep serving the devicetree. */
	if (ret && __is_defined(MODULE))
		platform_driver_unregister(&jnor_platform_driver);

	return ret;
}

#ifdef MODULE
static int __init jnor_init(void)
{
	int ret;

	jnor_chip_driver_init();
	ret = jnor_platform_driver_init();
	if (ret)
		jnor_chip_driver_exit();

	return ret;
}
module_init(jnor_init);
#else
/*
 * Map drivers ask for the chip driver in their own device_initcall(). The
 * platform driver cannot be as early: it needs the MTD core and the parsers.
 */
subsys_initcall(jnor_chip_driver_init);
device_initcall(jnor_platform_driver_init);
#endif

static void __exit jnor_exit(void)
{
	jnor_params_remove_device();
	platform_driver_unregister(&jnor_platform_driver);
	jnor_chip_driver_exit();
}
module_exit(jnor_exit);

MODULE_DESCRIPTION("JEDEC parallel NOR flash");
MODULE_LICENSE("GPL");
