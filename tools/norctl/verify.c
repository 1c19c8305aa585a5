// SPDX-License-Identifier: GPL-2.0-only
/* norctl verify: compare with an image, and name the blocks that differ. */

#include <stdio.h>
#include <stdlib.h>

#include "norctl.h"

static int compare_blocks(const struct device *dev, const struct image *image)
{
	struct span span = blocks_under(dev, image->range);
	unsigned int differing = 0;

	for (unsigned int i = 0; i < span.count; i++) {
		struct range piece = span.blocks[i];
		uint32_t done, count, first;
		int ret;

		if (piece.start < image->range.start)
			piece.start = image->range.start;
		if (piece.end > image->range.end)
			piece.end = image->range.end;
		done = piece.start - image->range.start;

		show_progress("verifying", done, length_of(image->range));
		ret = count_differences(dev, piece, image->data + done, &count, &first);
		if (ret)
			return ret;
		if (!count)
			continue;

		note("%s: the block at 0x%x differs in %u byte%s, first at 0x%x", dev->node,
		     span.blocks[i].start, count, plural(count), first);
		differing++;
	}
	if (differing)
		return fail(0, "%s does not match in %u of %u block%s", dev->node, differing,
			    span.count, plural(span.count));

	hide_progress();
	printf("%s: matches, %s from 0x%x\n", dev->node, pretty(length_of(image->range)).text,
	       image->range.start);

	return 0;
}

int cmd_verify(struct device *dev, char **args, unsigned int options)
{
	struct image image;
	int ret;

	ret = load_blocks(dev);
	if (ret)
		return ret;

	ret = load_image(&image, dev, args[0], args[1]);
	if (!ret)
		ret = compare_blocks(dev, &image);
	free(image.data);

	return ret;
}
