/* SPDX-License-Identifier: GPL-2.0-only */
/* The ways in: the platform driver with its properties and sysfs files, and the chip driver. */
#ifndef __JNOR_FRONTENDS_H
#define __JNOR_FRONTENDS_H

#include <linux/mtd/jedec-nor.h>
#include <linux/mtd/map.h>
#include <linux/platform_device.h>

/* properties.c */
int jnor_read_properties(struct device *dev, struct map_info *map,
			 struct jedec_nor_board *board);

/* sysfs.c */
extern const struct attribute_group *jnor_groups[];

/* platform.c */
extern struct platform_driver jnor_platform_driver;

/* map.c */
extern struct mtd_chip_driver jnor_chip_driver;

#endif /* __JNOR_FRONTENDS_H */
