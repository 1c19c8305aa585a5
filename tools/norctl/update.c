// SPDX-License-Identifier: GPL-2.0-only
/* norctl update: plan, check, and only then rewrite the blocks that differ. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "norctl.h"

struct update {
	const struct device *dev;
	struct image image;	/* widened to whole blocks */
	struct range given;	/* the part of that which came from the file */
	struct span span;
	bool *rewrite;		/* for each block of the span */
	unsigned int nr_rewrites;
	uint32_t rewrite_bytes;
};

static uint8_t *wanted_at(const struct update *update, uint32_t offset)
{
	return update->image.data + (offset - update->image.range.start);
}

/* How many bytes of @block are not the file's. */
static uint32_t kept_bytes(const struct update *update, struct range block)
{
	uint32_t kept = 0;

	if (block.start < update->given.start)
		kept += update->given.start - block.start;
	if (block.end > update->given.end)
		kept += block.end - update->given.end;

	return kept;
}

/* Surrounds the image with what its first and last blocks hold now. */
static int widen_image(struct update *update)
{
	struct range given = update->given, whole = update->span.range;
	uint8_t *data = realloc(update->image.data, length_of(whole));
	int ret;

	if (!data)
		return fail(errno, "cannot hold the image");

	update->image = (struct image){ data, whole };
	memmove(wanted_at(update, given.start), data, length_of(given));
	ret = read_flash(update->dev, (struct range){ whole.start, given.start }, data);
	if (ret)
		return ret;

	return read_flash(update->dev, (struct range){ given.end, whole.end },
			  wanted_at(update, given.end));
}

/* A locked block is no obstacle if it already matches. */
static int plan_block(struct update *update, unsigned int i, bool force)
{
	struct range block = update->span.blocks[i];

	if (!force) {
		uint32_t count, first;
		int ret;

		ret = count_differences(update->dev, block, wanted_at(update, block.start), &count,
					&first);
		if (ret || !count)
			return ret;
	}

	update->rewrite[i] = true;
	update->nr_rewrites++;
	update->rewrite_bytes += length_of(block);

	return check_unlocked(update->dev, block);
}

static int make_plan(struct update *update, bool force)
{
	struct span span = update->span;
	int ret;

	update->rewrite = calloc(span.count, sizeof(*update->rewrite));
	if (!update->rewrite)
		return fail(errno, "cannot list the blocks");

	ret = widen_image(update);
	for (unsigned int i = 0; !ret && i < span.count; i++) {
		show_progress("comparing", span.blocks[i].start - span.range.start,
			      length_of(span.range));
		ret = plan_block(update, i, force);
	}
	hide_progress();

	return ret;
}

static void show_plan(const struct update *update)
{
	for (unsigned int i = 0; i < update->span.count; i++) {
		struct range block = update->span.blocks[i];
		uint32_t kept = kept_bytes(update, block);

		printf("0x%06x %8s  ", block.start, pretty(length_of(block)).text);
		if (!update->rewrite[i])
			puts("skip: it matches");
		else if (kept)
			printf("erase and write, keeping %s\n", pretty(kept).text);
		else
			puts("erase and write");
	}
	printf("%s: would rewrite %u block%s and skip %u; nothing was changed\n", update->dev->node,
	       update->nr_rewrites, plural(update->nr_rewrites),
	       update->span.count - update->nr_rewrites);
}

static int rewrite_block(const struct update *update, struct range block)
{
	const struct device *dev = update->dev;
	const uint8_t *wanted = wanted_at(update, block.start);
	uint32_t len = length_of(block);
	int ret;

	ret = erase_block(dev, block);
	if (ret)
		return ret;

	/* Padding stays unprogrammed, which is quicker and leaves it to a filesystem. */
	while (len && wanted[len - 1] == ERASED)
		len--;
	while (len % dev->write_size)
		len++;
	if (len) {
		ret = write_flash(dev, (struct range){ block.start, block.start + len }, wanted);
		if (ret)
			return ret;
	}

	return check_flash(dev, block, wanted);
}

/* After a failure, the bytes that were to be kept may exist only in our memory. */
static void save_block(const struct update *update, struct range block)
{
	const char *dir = getenv("TMPDIR");
	ssize_t len = length_of(block);
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/norctl-XXXXXX", dir && *dir ? dir : "/tmp");
	fd = mkstemp(path);
	if (fd < 0 || write(fd, wanted_at(update, block.start), len) != len || close(fd)) {
		fail(errno, "the rest of that block may be lost: cannot save it as %s", path);
		return;
	}

	note("the whole of that block is saved; put it back with: norctl update %s %s 0x%x",
	     update->dev->node, path, block.start);
}

static int rewrite_blocks(const struct update *update)
{
	const char *node = update->dev->node;
	unsigned int done = 0;
	uint32_t bytes = 0;

	for (unsigned int i = 0; i < update->span.count; i++) {
		struct range block = update->span.blocks[i];

		if (!update->rewrite[i])
			continue;
		if (interrupted())
			return fail(0, "%s: interrupted before 0x%x; %u of %u blocks rewritten",
				    node, block.start, done, update->nr_rewrites);

		show_progress("writing", bytes, update->rewrite_bytes);
		if (rewrite_block(update, block)) {
			note("%s: %u of %u blocks rewritten; the block at 0x%x may hold anything",
			     node, done, update->nr_rewrites, block.start);
			if (kept_bytes(update, block))
				save_block(update, block);
			return EXIT_FAILURE;
		}
		done++;
		bytes += length_of(block);
	}

	return 0;
}

/* With a faulty address line, each block reads right until another is written. */
static int verify_all(const struct update *update)
{
	struct span span = update->span;
	int ret = 0;

	for (unsigned int i = 0; !ret && i < span.count; i++) {
		struct range block = span.blocks[i];

		show_progress("verifying", block.start - span.range.start, length_of(span.range));
		ret = check_flash(update->dev, block, wanted_at(update, block.start));
	}
	hide_progress();

	return ret;
}

static int carry_out(const struct update *update)
{
	int ret;

	hold_signals();
	ret = rewrite_blocks(update);
	if (!ret && update->nr_rewrites)
		ret = verify_all(update);
	if (ret)
		return ret;

	printf("%s: %u block%s rewritten, %u skipped, all verified\n", update->dev->node,
	       update->nr_rewrites, plural(update->nr_rewrites),
	       update->span.count - update->nr_rewrites);

	return 0;
}

static int run_update(struct update *update, unsigned int options)
{
	int ret;

	update->given = update->image.range;
	update->span = blocks_under(update->dev, update->given);
	if (!(options & OPT_ALLOW_MOUNTED)) {
		ret = check_not_mounted(update->dev, update->span.range);
		if (ret)
			return ret;
	}

	wait_for_other_updates(update->dev, update->span.range);
	ret = make_plan(update, options & OPT_FORCE);
	if (ret)
		return ret;
	if (!(options & OPT_DRY_RUN))
		return carry_out(update);

	show_plan(update);

	return 0;
}

int cmd_update(struct device *dev, char **args, unsigned int options)
{
	struct update update = { .dev = dev };
	int ret;

	ret = load_blocks(dev);
	if (ret)
		return ret;

	ret = load_image(&update.image, dev, args[0], args[1]);
	if (!ret)
		ret = run_update(&update, options);
	free(update.rewrite);
	free(update.image.data);

	return ret;
}
