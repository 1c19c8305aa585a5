// SPDX-License-Identifier: GPL-2.0-only
/* An image is read to its end before the flash is touched: a pipe has no size to ask for. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "norctl.h"

#define READ_STEP	(256 * 1024)

/* Reads until @file ends or the device does. */
static int read_what_fits(struct image *image, FILE *file, uint32_t limit)
{
	while (image->range.end < limit && !feof(file)) {
		uint32_t held = length_of(image->range), step = limit - image->range.end;
		uint8_t *grown;

		if (step > READ_STEP)
			step = READ_STEP;
		grown = realloc(image->data, held + step);
		if (!grown)
			return -1;

		image->data = grown;
		image->range.end += fread(grown + held, 1, step, file);
		if (ferror(file))
			return -1;
	}

	return 0;
}

static int read_image(struct image *image, const struct device *dev, FILE *file, const char *name)
{
	if (isatty(fileno(file)))
		return fail(0, "%s is a terminal, not an image", name);
	if (read_what_fits(image, file, dev->size))
		return fail(errno, "cannot read %s", name);
	if (getc(file) != EOF)
		return fail(0, "%s does not fit: %s has %s from 0x%x to its end", name, dev->node,
			    pretty(dev->size - image->range.start).text, image->range.start);
	if (ferror(file))
		return fail(errno, "cannot read %s", name);
	if (!length_of(image->range))
		return fail(0, "%s is empty", name);

	return 0;
}

/* The caller frees @image->data, also after a failure. */
int load_image(struct image *image, const struct device *dev, const char *path,
	       const char *offset)
{
	FILE *file;
	int ret;

	image->data = NULL;
	ret = parse_range(dev, offset, "0", &image->range);
	if (ret)
		return ret;
	if (!strcmp(path, "-"))
		return read_image(image, dev, stdin, "standard input");

	file = fopen(path, "r");
	if (!file)
		return fail(errno, "cannot open %s", path);
	ret = read_image(image, dev, file, path);
	fclose(file);

	return ret;
}
