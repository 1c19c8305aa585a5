// SPDX-License-Identifier: GPL-2.0-only
/* User-Mode Linux has dtb= only from 5.17 on. Before that, the board loads the file. */

#include <linux/kernel_read_file.h>
#include <linux/limits.h>
#include <linux/moduleparam.h>
#include <linux/of.h>
#include <linux/of_fdt.h>
#include <linux/of_platform.h>

#include "devicetree.h"

static char *nb_dtb;
module_param_named(dtb, nb_dtb, charp, 0);
MODULE_PARM_DESC(dtb, "The devicetree file, for a kernel that booted without one");

/* The nodes point into it for ever. */
static void *nb_blob;

int nb_load_devicetree(void)
{
	struct device_node *root;
	ssize_t len;

	if (of_root)
		return 0;

	len = kernel_read_file_from_path(nb_dtb, 0, &nb_blob, INT_MAX, NULL, READING_UNKNOWN);
	if (len < 0)
		return len;
	if (!of_fdt_unflatten_tree(nb_blob, NULL, &root))
		return -EINVAL;

	of_node_clear_flag(root, OF_DETACHED);
	of_root = root;

	return of_platform_default_populate(NULL, NULL, NULL);
}
