// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where the real blocks are. The kernel shows regions for a whole device only,
 * so a partition's blocks are cut out of those of its chip.
 */

#include <errno.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "norctl.h"

#define MAX_REGIONS	256
#define SYSFS_FILE_MAX	4096

/* For RAM that names no erase size. */
#define DEFAULT_BLOCK_SIZE	4096

struct regions {
	struct region_info_user list[MAX_REGIONS];
	int count;
};

static bool regions_by_ioctl(int fd, struct regions *regions)
{
	if (ioctl(fd, MEMGETREGIONCOUNT, &regions->count) || regions->count > MAX_REGIONS)
		return false;

	for (int i = 0; i < regions->count; i++) {
		regions->list[i].regionindex = i;
		if (ioctl(fd, MEMGETREGIONINFO, &regions->list[i]))
			return false;
	}

	return regions->count > 0;
}

static bool regions_from_sysfs(const struct mtd *mtd, struct regions *regions)
{
	char text[SYSFS_FILE_MAX + 1], *line = text;

	read_attribute(mtd->chip, "jedec-nor/erase_regions", text, sizeof(text));
	for (regions->count = 0; regions->count < MAX_REGIONS; regions->count++) {
		struct region_info_user *region = &regions->list[regions->count];
		int len;

		if (sscanf(line, "%x %x %u%n", &region->offset, &region->erasesize,
			   &region->numblocks, &len) != 3)
			break;
		line += len;
	}

	return regions->count > 0;
}

/* With CONFIG_MTD_PARTITIONED_MASTER the whole chip has a device too. */
static bool regions_of_whole_device(const struct mtd *mtd, struct regions *regions)
{
	char path[sizeof("/dev/mtd-2147483648")];
	bool found;
	int fd;

	if (mtd->whole < 0)
		return false;

	snprintf(path, sizeof(path), "/dev/mtd%d", mtd->whole);
	fd = open(path, O_RDONLY);
	if (fd < 0)
		return false;
	found = regions_by_ioctl(fd, regions);
	close(fd);

	return found;
}

/*
 * Lists the blocks that lie in the device, which starts at @base of the regions.
 * Returns how many there are, or 0 if they do not cover it. @blocks may be NULL.
 */
static unsigned int cut_blocks(const struct regions *regions, uint32_t base, uint32_t size,
			       struct range *blocks)
{
	uint64_t start = 0, limit = (uint64_t)base + size;
	unsigned int count = 0;

	for (int i = 0; i < regions->count; i++) {
		const struct region_info_user *region = &regions->list[i];

		if (region->offset != start || !region->erasesize)
			return 0;

		for (uint32_t n = 0; n < region->numblocks; n++) {
			uint64_t end = start + region->erasesize;

			if (end > base && blocks) {
				blocks[count].start = start > base ? start - base : 0;
				blocks[count].end = end < limit ? end - base : size;
			}
			if (end > base)
				count++;
			if (end >= limit)
				return count;
			start = end;
		}
	}

	return 0;
}

/* Fills @regions, and returns where in them the device starts. */
static uint32_t find_regions(struct device *dev, uint32_t erase_size, struct regions *regions)
{
	const struct mtd *mtd = &dev->mtd;

	if (regions_by_ioctl(dev->fd, regions))
		return 0;
	if (mtd->is_partition && regions_from_sysfs(mtd, regions))
		return mtd->offset;
	if (regions_of_whole_device(mtd, regions))
		return mtd->offset;

	/* The erase size is that of the largest block, so it is always safe to use. */
	regions->count = 1;
	regions->list[0] = (struct region_info_user){
		.erasesize = erase_size ? erase_size : DEFAULT_BLOCK_SIZE,
		.numblocks = UINT32_MAX,
	};
	dev->blocks_assumed = (mtd->is_partition && mtd->whole < 0) || !*mtd->chip;

	return mtd->offset;
}

int load_blocks(struct device *dev)
{
	struct mtd_info_user info;
	struct regions regions;
	uint32_t base;

	if (ioctl(dev->fd, MEMGETINFO, &info))
		return fail(errno, "%s: cannot read the geometry", dev->node);
	if (mtd_type_is_nand_user(&info))
		return fail(0, "%s is NAND flash, whose bad blocks norctl does not handle",
			    dev->node);
	if (!dev->size)
		return fail(0, "%s is empty: does the partition lie outside the chip?", dev->node);

	dev->is_ram = info.flags & MTD_NO_ERASE;
	dev->write_size = info.writesize;

	base = find_regions(dev, info.erasesize, &regions);
	dev->nr_blocks = cut_blocks(&regions, base, dev->size, NULL);
	if (!dev->nr_blocks)
		return fail(0, "%s: the driver's erase regions do not cover it", dev->node);

	dev->blocks = calloc(dev->nr_blocks, sizeof(*dev->blocks));
	if (!dev->blocks)
		return fail(errno, "cannot list the blocks");
	cut_blocks(&regions, base, dev->size, dev->blocks);

	return 0;
}
