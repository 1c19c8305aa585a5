// SPDX-License-Identifier: GPL-2.0-only
/* norctl erase. */

#include <errno.h>
#include <mtd/mtd-user.h>
#include <string.h>
#include <sys/ioctl.h>

#include "norctl.h"

static int request_erase(const struct device *dev, struct range range)
{
	struct erase_info_user request = { range.start, length_of(range) };

	return ioctl(dev->fd, MEMERASE, &request);
}

/* The driver judges the range, and may use a chip erase. */
static int erase_raw(const struct device *dev, struct range range)
{
	if (request_erase(dev, range))
		return fail(errno, "%s: the erase failed", dev->node);

	return 0;
}

/* physmap's chip drivers refuse part of a block. Others, such as SPI NOR, may erase it all. */
static bool may_be_hidden_blocks(const struct device *dev, struct range range)
{
	return dev->blocks_assumed && !is_whole_blocks(dev, range) && !dev->is_ram &&
	       !strcmp(dev->mtd.driver, "physmap-flash");
}

static int erase_hidden_blocks(const struct device *dev, struct range range)
{
	hold_signals();
	if (!request_erase(dev, range))
		return check_flash(dev, range, NULL);
	if (errno == EINVAL)
		return check_whole_blocks(dev, range);

	return fail(errno, "%s: the erase failed", dev->node);
}

/* A request for each block: the ioctl does not tell which of several failed. */
static int erase_blocks(const struct device *dev, struct span span)
{
	hold_signals();
	for (unsigned int i = 0; i < span.count; i++) {
		struct range block = span.blocks[i];

		if (interrupted())
			return fail(0, "%s: interrupted before 0x%x; %u of %u blocks erased",
				    dev->node, block.start, i, span.count);

		show_progress("erasing", block.start - span.range.start, length_of(span.range));
		if (erase_block(dev, block))
			return fail(0, "%s: stopped at 0x%x; %u of %u blocks erased",
				    dev->node, block.start, i, span.count);
	}

	return 0;
}

int cmd_erase(struct device *dev, char **args, unsigned int options)
{
	struct range range;
	struct span span;
	int ret;

	ret = parse_range(dev, args[0], args[1], &range);
	if (ret)
		return ret;
	if (options & OPT_RAW)
		return erase_raw(dev, range);

	ret = load_blocks(dev);
	if (ret)
		return ret;

	/* Not an error, but to flash_erase a length of 0 means everything. */
	if (!length_of(range)) {
		note("the length is 0, so nothing was erased; leave the range out to erase all");
		return 0;
	}

	if (!(options & OPT_ALLOW_MOUNTED)) {
		ret = check_not_mounted(dev, range);
		if (ret)
			return ret;
	}
	if (may_be_hidden_blocks(dev, range))
		return erase_hidden_blocks(dev, range);

	span = blocks_under(dev, range);
	ret = check_whole_blocks(dev, range);
	for (unsigned int i = 0; !ret && i < span.count; i++)
		ret = check_unlocked(dev, span.blocks[i]);
	if (ret)
		return ret;

	return erase_blocks(dev, span);
}
