// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chip that ignores commands, as behind a write-protect switch, is still a good
 * ROM. An empty bus ignores them too, so only the array can tell the two apart.
 */

#include "chip.h"

/* Words to look at, from the start of each block. */
#define JNOR_SAMPLE_WORDS	16

/* Notes which blocks begin with data. Programs and erases keep that up to date. */
void jnor_survey_array(struct jnor_chip *chip)
{
	struct jnor_bus *bus = &chip->bus;
	struct jnor_block *block;

	jnor_for_each_block(&chip->blocks, block, 0, bus->size)
		if (jnor_read_word(bus, block->addr) != bus->ones)
			block->data_end = block->addr + bus->width;
}

/* In a status that stands still, DQ7 and DQ2 can yet depend on the address. */
static bool jnor_differs(struct jnor_bus *bus, u32 addr, unsigned long word)
{
	return (jnor_read_word(bus, addr) ^ word) & ~(jnor_dq(bus, 7) | jnor_dq(bus, 2));
}

static bool jnor_reads_only(struct jnor_bus *bus, struct jnor_block *block, unsigned long word)
{
	unsigned int i;

	for (i = 0; i < JNOR_SAMPLE_WORDS; i++)
		if (jnor_differs(bus, block->addr + i * bus->width, word))
			return false;

	return !block->data_end || !jnor_differs(bus, block->data_end - bus->width, word);
}

/* For an idle chip that does not give its IDs. */
bool jnor_is_rom(struct jnor_chip *chip)
{
	struct jnor_bus *bus = &chip->bus;
	unsigned long word = jnor_read_word(bus, 0);
	struct jnor_block *block;
	bool blank = true;

	/* It is stuck in autoselect, or only some of the chips side by side are gone. */
	if ((jnor_shows_ids(bus) && !chip->ids_in_array) || jnor_responds(bus))
		return false;

	/* With DQ6 stopped, a failed erase shows only in its block, but hides them all. */
	jnor_for_each_block(&chip->blocks, block, 0, bus->size)
		if (jnor_status(chip, block->addr).verdict == JNOR_STATUS_ERROR)
			return false;

	/* An empty bus reads the same everywhere. */
	jnor_for_each_block(&chip->blocks, block, 0, bus->size) {
		if (!jnor_reads_only(bus, block, word))
			return true;
		if (block->data_end)
			blank = false;
	}

	return blank && word == bus->ones;
}

/* Before each read of a ROM: it may be stuck in erase suspend, where some blocks give status. */
int jnor_check_rom(struct jnor_chip *chip, u32 start, u32 end)
{
	struct jnor_block *block;

	jnor_for_each_block(&chip->blocks, block, start, end) {
		struct jnor_status status = jnor_status(chip, block->addr);

		if (!status.steady) {
			jnor_report(&chip->bus, "read", block->addr, status.word,
				    "the block gives status, and the chip ignores commands");
			jnor_set_state(chip, JNOR_FAILED);
			return -EIO;
		}
	}

	return 0;
}
