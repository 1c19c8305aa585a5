// SPDX-License-Identifier: GPL-2.0-only
/* The block map of a chip. */

#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "blocks.h"

/* Limits for one described chip. */
#define JNOR_MAX_BLOCKS		4096
#define JNOR_MAX_SIZE		SZ_64M

static const char *jnor_regions_flaw(const struct jedec_nor_board *board)
{
	u32 size = 0, blocks = 0;
	unsigned int i;

	if (board->nr_regions > JEDEC_NOR_MAX_REGIONS)
		return "more than 8 regions";

	for (i = 0; i < board->nr_regions; i++) {
		const struct jedec_nor_region *region = &board->regions[i];

		if (!region->count || !region->size)
			return "an empty region";
		if (!is_power_of_2(region->size) || region->size < SZ_256)
			return "a block size that is not a power of two from 256 up";
		if (region->count > JNOR_MAX_BLOCKS - blocks ||
		    region->count > (JNOR_MAX_SIZE - size) / region->size)
			return "more than 4096 blocks or 64 MiB";

		blocks += region->count;
		size += region->count * region->size;
	}

	return NULL;
}

int jnor_check_regions(const struct jnor_log *log, const struct jedec_nor_board *board)
{
	const char *flaw = jnor_regions_flaw(board);

	if (!flaw)
		return 0;

	jnor_err(log, "erase-regions has %s\n", flaw);
	return -EINVAL;
}

int jnor_blocks_init(struct jnor_blocks *blocks, const struct jnor_desc *desc,
		     unsigned int side_by_side)
{
	struct jnor_block *block;
	unsigned int i, n;

	for (i = 0; i < desc->nr_regions; i++)
		blocks->count += desc->regions[i].count;

	blocks->first = kvcalloc(blocks->count + 1, sizeof(*block), GFP_KERNEL);
	if (!blocks->first)
		return -ENOMEM;

	block = blocks->first;
	for (i = 0; i < desc->nr_regions; i++) {
		for (n = desc->regions[i].count; n; n--, block++) {
			block->size = desc->regions[i].size * side_by_side;
			block[1].addr = block->addr + block->size;
		}
	}

	return 0;
}

void jnor_blocks_free(struct jnor_blocks *blocks)
{
	kvfree(blocks->first);
}

/* The block that holds @addr; for the end of the chip, the closing entry. */
struct jnor_block *jnor_block_at(const struct jnor_blocks *blocks, u32 addr)
{
	unsigned int low = 0, high = blocks->count;

	/* Every one-byte write comes here, so not bsearch() with its indirect calls. */
	while (low < high) {
		unsigned int middle = (low + high + 1) / 2;

		if (blocks->first[middle].addr <= addr)
			low = middle;
		else
			high = middle - 1;
	}

	return &blocks->first[low];
}
