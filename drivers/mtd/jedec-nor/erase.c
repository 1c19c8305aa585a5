// SPDX-License-Identifier: GPL-2.0-only
/* Erasing a range: a batch of blocks at a time, each read back. */

#include <linux/bitops.h>
#include <linux/sched/signal.h>

#include "ops.h"

/* A chip erase keeps everybody else out, so it is for small or quick chips. */
#define JNOR_SMALL_CHIP		SZ_512K
#define JNOR_QUICK_CHIP_MS	5000

/* Blocks in one command, at most. */
#define JNOR_MAX_BATCH		16

/* Bus words read back in one turn on the chip: 9 us on a 70 ns bus. */
#define JNOR_VERIFY_WORDS	128

static bool jnor_suits_chip_erase(struct jnor_chip *chip, u32 start, u32 end)
{
	u32 max_ms = chip->desc.family.chip_erase_ms;

	if (!jnor_has(chip, JNOR_HAS_CHIP_ERASE) || end - start < chip->bus.size)
		return false;

	return chip->bus.size <= JNOR_SMALL_CHIP * hweight_long(chip->bus.lanes) ||
	       (max_ms && max_ms <= JNOR_QUICK_CHIP_MS);
}

/*
 * One command for several blocks saves little time and holds up other erases. It is
 * for the boot blocks behind one erase unit of the MTD device, if reads can suspend it.
 */
static bool jnor_suits_multi_erase(struct jnor_chip *chip, u32 start, u32 end)
{
	u32 len = (end - start) / hweight_long(chip->bus.lanes);
	unsigned int i;

	if (!jnor_has(chip, JNOR_HAS_MULTI_ERASE) || !jnor_has(chip, JNOR_HAS_SUSPEND))
		return false;

	for (i = 0; i < chip->desc.nr_regions; i++)
		if (len <= chip->desc.regions[i].size)
			return true;

	return false;
}

static int jnor_verify_words(struct jnor_bus *bus, u32 addr, u32 end)
{
	struct jnor_status status = { .verdict = JNOR_STATUS_IDLE };

	for (; addr < end; addr += bus->width) {
		status.word = jnor_read_word(bus, addr);
		if (status.word != bus->ones)
			return jnor_report_status(bus, "erase", addr, &status);
	}

	return 0;
}

static int jnor_verify_block(struct jnor_chip *chip, struct jnor_request *req,
			     struct jnor_block *block)
{
	u32 addr, stop, end = jnor_block_end(block);
	int ret;

	for (addr = block->addr; addr < end; addr = stop) {
		stop = min(end, addr + JNOR_VERIFY_WORDS * chip->bus.width);

		ret = jnor_yield_chip(chip, req);
		if (ret)
			return ret;
		ret = jnor_verify_words(&chip->bus, addr, stop);
		if (ret)
			return ret;
	}

	/* An empty bus reads as blank, too. */
	if (jnor_confirm(chip))
		return 0;

	ret = jnor_recover(chip);

	return ret ? ret : -EIO;
}

/* Moves *@next past the blocks that are now sound. After an error it is the one to blame. */
static int jnor_erase_and_verify(struct jnor_chip *chip, struct jnor_request *req,
				 struct jnor_batch *batch, struct jnor_block **next)
{
	struct jnor_block *block = jnor_first_locked(chip, req->start, req->end);
	ktime_t start = ktime_get();
	int ret, flaw;
	u32 ms;

	/* A lock request may have come between two batches. */
	if (block)
		return -EROFS;

	for (block = batch->first; block < batch->end; block++)
		block->data_end = 0;
	ret = jnor_erase_batch(chip, req, batch);
	ms = ktime_ms_delta(ktime_get(), start);

	for (block = batch->first; block < batch->erased_end; *next = ++block) {
		flaw = jnor_verify_block(chip, req, block);
		if (flaw)
			return flaw;

		block->erases++;
		block->erase_ms = ms;
	}

	return ret;
}

/*
 * Erases whole blocks, and moves *@addr past those that are sound. Other requests
 * get in between the batches, and there a @killable caller stops with -EINTR.
 */
int jnor_erase(struct jnor_chip *chip, u32 *addr, u32 end, bool killable)
{
	struct jnor_block *block = jnor_block_at(&chip->blocks, *addr);
	struct jnor_block *last = jnor_block_at(&chip->blocks, end);
	/* In a command for several, the chip would skip a protected block in silence. */
	bool plain = !jnor_any_protected(chip, *addr, end);
	bool whole_chip = plain && jnor_suits_chip_erase(chip, *addr, end);
	bool together = whole_chip || (plain && last - block <= JNOR_MAX_BATCH &&
				       jnor_suits_multi_erase(chip, *addr, end));
	int ret = 0;

	while (!ret && block < last) {
		struct jnor_batch batch = {
			.first = block,
			.end = together ? last : block + 1,
			.whole_chip = together && whole_chip,
			.erased_end = block,
		};
		struct jnor_request req;

		if (killable && fatal_signal_pending(current))
			return -EINTR;

		ret = jnor_get_chip(chip, &req, JNOR_REQ_ERASE, block->addr, batch.end->addr);
		if (!ret)
			ret = jnor_erase_and_verify(chip, &req, &batch, &block);
		jnor_put_chip(chip, &req);
		*addr = block->addr;

		/* A block that failed may read as blank, so only single erases find it. */
		if (batch.bad_block_unknown) {
			together = false;
			ret = 0;
		}
	}

	return ret;
}
