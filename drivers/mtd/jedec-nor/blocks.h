/* SPDX-License-Identifier: GPL-2.0-only */
/* The erase blocks of one chip, and what the operations have learnt of each. */
#ifndef __JNOR_BLOCKS_H
#define __JNOR_BLOCKS_H

#include "log.h"
#include "parts.h"

/**
 * struct jnor_block - an erase block
 * @addr: its first address
 * @size: its bytes
 * @erases: good erases since the probe
 * @erase_ms: how long the last of them took, with any blocks erased along
 * @data_end: the end of a word that is known not to be blank, or 0
 * @protected: how many of the chips side by side protect it, as last read
 * @unlocked: protected, but the user allows 12 V to override that
 *
 * All but the first two change under the chip mutex.
 */
struct jnor_block {
	u32 addr;
	u32 size;
	u32 erases;
	u32 erase_ms;
	u32 data_end;
	u8 protected;
	bool unlocked;
};

/**
 * struct jnor_blocks - a block map
 * @first: all blocks in order, then one that begins where the chip ends
 * @count: blocks, without that last one
 */
struct jnor_blocks {
	struct jnor_block *first;
	unsigned int count;
};

/* Every block with a byte in [start, end). */
#define jnor_for_each_block(blocks, block, start, end) \
	for (block = jnor_block_at(blocks, start); block->addr < (end); block++)

int jnor_check_regions(const struct jnor_log *log, const struct jedec_nor_board *board);
int jnor_blocks_init(struct jnor_blocks *blocks, const struct jnor_desc *desc,
		     unsigned int side_by_side);
void jnor_blocks_free(struct jnor_blocks *blocks);
struct jnor_block *jnor_block_at(const struct jnor_blocks *blocks, u32 addr);

static inline bool jnor_block_locked(const struct jnor_block *block)
{
	return READ_ONCE(block->protected) && !READ_ONCE(block->unlocked);
}

static inline u32 jnor_block_end(const struct jnor_block *block)
{
	return block->addr + block->size;
}

#endif /* __JNOR_BLOCKS_H */
