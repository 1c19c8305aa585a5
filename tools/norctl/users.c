// SPDX-License-Identifier: GPL-2.0-only
/* Who else has the flash: filesystems, UBI and other updates. The kernel stops nobody. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>

#include "norctl.h"

/* Also through a partition that contains the device, or lies in it. */
static bool shares_blocks(const struct device *dev, struct range range, int index)
{
	struct range on_chip = { dev->mtd.offset + range.start, dev->mtd.offset + range.end };
	struct mtd other;

	if (index == dev->mtd.index)
		return true;

	return describe_mtd(index, &other) && same_chip(&dev->mtd, &other) &&
	       overlap(on_chip, (struct range){ other.offset, other.offset + other.size });
}

/* However it was named, a filesystem on mtdN has the device number of mtdblockN. */
static int find_mounted(const struct device *dev, struct range range)
{
	FILE *mounts = fopen("/proc/self/mountinfo", "r");
	int major, index, found = -1;

	if (!mounts)
		return -1;

	while (found < 0 && fscanf(mounts, "%*d %*d %d:%d%*[^\n]", &major, &index) == 2)
		if (major == MTD_BLOCK_MAJOR && shares_blocks(dev, range, index))
			found = index;
	fclose(mounts);

	return found;
}

static int find_attached(const struct device *dev, struct range range)
{
	int found = -1;
	glob_t ubi;

	if (glob("/sys/class/ubi/ubi*", 0, NULL, &ubi))
		return -1;

	for (size_t i = 0; found < 0 && i < ubi.gl_pathc; i++) {
		char index[16];

		if (read_attribute(ubi.gl_pathv[i], "mtd_num", index, sizeof(index)) &&
		    shares_blocks(dev, range, atoi(index)))
			found = atoi(index);
	}
	globfree(&ubi);

	return found;
}

int check_not_mounted(const struct device *dev, struct range range)
{
	int index = find_mounted(dev, range);

	if (index >= 0)
		return fail(0, "mtd%d is mounted: unmount it, or give --allow-mounted", index);

	index = find_attached(dev, range);
	if (index >= 0)
		return fail(0, "mtd%d is attached to UBI: detach it, or give --allow-mounted",
			    index);

	return 0;
}

/*
 * Two updates of one block would each put back the other's old bytes. The lock
 * is advisory and lasts until the device is closed; a kernel may lack it.
 */
void wait_for_other_updates(const struct device *dev, struct range range)
{
	struct flock lock = {
		.l_type = F_WRLCK,
		.l_whence = SEEK_SET,
		.l_start = range.start,
		.l_len = length_of(range),
	};

	if (!fcntl(dev->fd, F_SETLK, &lock) || (errno != EAGAIN && errno != EACCES))
		return;

	note("%s: waiting for another update of these blocks", dev->node);
	fcntl(dev->fd, F_SETLKW, &lock);
}
