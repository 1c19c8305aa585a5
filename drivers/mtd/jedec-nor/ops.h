/* SPDX-License-Identifier: GPL-2.0-only */
/* The operations. Each sees one chip, in that chip's own addresses. */
#ifndef __JNOR_OPS_H
#define __JNOR_OPS_H

#include "chip.h"

/**
 * struct jnor_cursor - what is left of a write
 * @addr: the first byte that is not yet written
 * @end: the address after the last
 * @buf: the data for @addr
 */
struct jnor_cursor {
	u32 addr;
	u32 end;
	const u8 *buf;
};

/**
 * struct jnor_batch - the blocks for one erase command
 * @first: the first
 * @end: the block after the last
 * @whole_chip: the command is the chip erase
 * @erased_end: afterwards, the end of those that the chip erased without complaint
 * @bad_block_unknown: afterwards, one of several failed and the chip did not say which
 */
struct jnor_batch {
	struct jnor_block *first;
	struct jnor_block *end;
	bool whole_chip;
	struct jnor_block *erased_end;
	bool bad_block_unknown;
};

static inline void jnor_advance(struct jnor_cursor *at, u32 len)
{
	at->addr += len;
	at->buf += len;
}

/* For the device layer. They get and put the chip themselves. */
int jnor_read(struct jnor_chip *chip, u32 addr, u32 end, u8 *buf, size_t *retlen);
int jnor_write(struct jnor_chip *chip, struct jnor_cursor *at);
int jnor_panic_write(struct jnor_chip *chip, struct jnor_cursor *at);
int jnor_erase(struct jnor_chip *chip, u32 *addr, u32 end, bool killable);
int jnor_check_unlocked(struct jnor_chip *chip, u32 *addr, u32 end);
struct jnor_block *jnor_first_locked(struct jnor_chip *chip, u32 start, u32 end);
int jnor_set_lock(struct jnor_chip *chip, u32 start, u32 end, bool lock);

/* Steps that the operations share. Their caller has the chip. */

/* protect.c */
int jnor_read_protection(struct jnor_chip *chip, struct jnor_block *block, enum jnor_id id);
int jnor_refresh_protection(struct jnor_chip *chip, u32 start, u32 end);
bool jnor_any_protected(struct jnor_chip *chip, u32 start, u32 end);

/* program.c */
int jnor_program_word(struct jnor_chip *chip, u32 addr, unsigned long old,
		      unsigned long word, bool two_cycle);
u32 jnor_buffer_words(struct jnor_chip *chip, const struct jnor_cursor *at, u32 stop);
int jnor_program_buffer(struct jnor_chip *chip, struct jnor_cursor *at, u32 words);

/* erase-command.c */
int jnor_erase_batch(struct jnor_chip *chip, struct jnor_request *req, struct jnor_batch *batch);

#endif /* __JNOR_OPS_H */
