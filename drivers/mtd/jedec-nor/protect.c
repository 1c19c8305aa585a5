// SPDX-License-Identifier: GPL-2.0-only
/* Reading which blocks are protected. */

#include <linux/bitops.h>

#include "ops.h"

static bool jnor_try_read_protection(struct jnor_chip *chip, struct jnor_block *block,
				     enum jnor_id id)
{
	unsigned long word, again;

	if (!jnor_read_autoselect(chip, block->addr, id, &word))
		return false;

	/* A part that has no such status may give anything, so news is read twice. */
	word = jnor_id_status(&chip->bus, word);
	if (word && !block->protected) {
		if (!jnor_read_autoselect(chip, block->addr, id, &again))
			return false;
		word &= jnor_id_status(&chip->bus, again);
	}
	WRITE_ONCE(block->protected, hweight_long(word));

	return true;
}

/* The chip must not be erasing. */
int jnor_read_protection(struct jnor_chip *chip, struct jnor_block *block, enum jnor_id id)
{
	int ret;

	jnor_set_vpp(&chip->bus, true);
	if (chip->state == JNOR_READY && jnor_try_read_protection(chip, block, id))
		return 0;

	ret = jnor_recover(chip);
	if (ret)
		return ret;
	if (jnor_try_read_protection(chip, block, id))
		return 0;

	jnor_set_state(chip, JNOR_FAILED);

	return -EIO;
}

/* Not every part allows autoselect during an erase, so then what was read before stands. */
int jnor_refresh_protection(struct jnor_chip *chip, u32 start, u32 end)
{
	struct jnor_block *block;
	int ret;

	if (!jnor_has(chip, JNOR_HAS_PROTECT_STATUS) || chip->erase)
		return 0;

	jnor_for_each_block(&chip->blocks, block, start, end) {
		ret = jnor_read_protection(chip, block, JNOR_ID_PROTECTION);
		if (ret)
			return ret;
	}

	return 0;
}

bool jnor_any_protected(struct jnor_chip *chip, u32 start, u32 end)
{
	struct jnor_block *block;

	jnor_for_each_block(&chip->blocks, block, start, end)
		if (READ_ONCE(block->protected))
			return true;

	return false;
}

/* The first block of a range that may not be changed, as last read; or NULL. */
struct jnor_block *jnor_first_locked(struct jnor_chip *chip, u32 start, u32 end)
{
	struct jnor_block *block;

	jnor_for_each_block(&chip->blocks, block, start, end)
		if (jnor_block_locked(block))
			return block;

	return NULL;
}

/* Never waits for an erase. With -EROFS, *@addr becomes the first locked block. */
int jnor_check_unlocked(struct jnor_chip *chip, u32 *addr, u32 end)
{
	struct jnor_block *locked;
	struct jnor_request req;
	int ret;

	jnor_get_chip(chip, &req, JNOR_REQ_QUERY, *addr, end);
	ret = jnor_refresh_protection(chip, *addr, end);
	locked = jnor_first_locked(chip, *addr, end);
	jnor_put_chip(chip, &req);
	if (ret || !locked)
		return ret;

	*addr = locked->addr;

	return -EROFS;
}
