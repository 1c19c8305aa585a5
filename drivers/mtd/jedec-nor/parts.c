// SPDX-License-Identifier: GPL-2.0-only
/* Looking parts up, and the data that makers share. */

#include <linux/string.h>

#include "parts.h"

static const struct jnor_maker *const jnor_makers[] = {
	&jnor_alliance,
	&jnor_amd,
	&jnor_amic,
	&jnor_atmel,
	&jnor_eon,
	&jnor_esmt,
	&jnor_fujitsu,
	&jnor_hyundai,
	&jnor_macronix,
	&jnor_mosel,
	&jnor_nec,
	&jnor_pmc,
	&jnor_sst,
	&jnor_st,
	&jnor_st_psd,
	&jnor_toshiba,
	&jnor_winbond,
};

const struct jnor_family jnor_basic = {
	.caps = JNOR_HAS_PINS,
	JNOR_GENEROUS,
};

const struct jnor_family jnor_chip_erase_only = {
	.caps = JNOR_HAS_PINS,
	JNOR_GENEROUS,
	.erase_cmd = JNOR_ERASE_WHOLE_CHIP,
};

const struct jnor_family jnor_standard = {
	.caps = JNOR_HAS_STANDARD,
	JNOR_GENEROUS,
};

const struct jnor_family jnor_suspends = {
	.caps = JNOR_HAS_STANDARD | JNOR_HAS_SUSPEND | JNOR_HAS_SUSPEND_PROGRAM,
	JNOR_GENEROUS,
};

const struct jnor_family jnor_suspends_to_read = {
	.caps = JNOR_HAS_STANDARD | JNOR_HAS_SUSPEND,
	JNOR_GENEROUS,
};

const struct jedec_nor_region jnor_boot_16_8_8_32[] = {
	{ 1, SZ_16K }, { 2, SZ_8K }, { 1, SZ_32K }, { 0, SZ_64K }, { }
};

const struct jedec_nor_region jnor_boot_16_8_8_96[] = {
	{ 1, SZ_16K }, { 2, SZ_8K }, { 1, 96 * SZ_1K }, { 0, SZ_128K }, { }
};

const struct jedec_nor_region jnor_boot_two_banks[] = {
	{ 1, SZ_16K }, { 1, SZ_32K }, { 4, SZ_8K }, { 1, SZ_32K }, { 1, SZ_16K },
	{ 0, SZ_64K }, { }
};

const struct jedec_nor_region jnor_boot_8x8[] = { { 8, SZ_8K }, { 0, SZ_64K }, { } };
const struct jedec_nor_region jnor_even_4[] = { { 0, SZ_4K }, { } };
const struct jedec_nor_region jnor_even_16[] = { { 0, SZ_16K }, { } };
const struct jedec_nor_region jnor_even_64[] = { { 0, SZ_64K }, { } };
const struct jedec_nor_region jnor_one_block[] = { { } };

/* Numbers the parts of all makers in one run. NULL is past the last. */
const struct jnor_part *jnor_part_at(unsigned int index, const struct jnor_maker **maker)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(jnor_makers); i++) {
		*maker = jnor_makers[i];
		if (index < (*maker)->nr_parts)
			return &(*maker)->parts[index];
		index -= (*maker)->nr_parts;
	}

	return NULL;
}

const struct jnor_part *jnor_part_by_name(const char *name)
{
	const struct jnor_maker *maker;
	const struct jnor_part *part;
	unsigned int i;

	jnor_for_each_part(part, maker, i)
		if (!strcasecmp(part->name, name))
			return part;

	return NULL;
}

/* @bus is how the chip answered. JNOR_X8_X16 stands for byte mode. */
bool jnor_part_has_id(const struct jnor_part *part, u16 id, unsigned int bus)
{
	switch (bus) {
	case JNOR_X16:
		return (part->bus & JNOR_X16) && part->id == id;
	case JNOR_X8_X16:
		return part->bus == bus && (part->id & 0xff) == id;
	default:
		return part->bus == bus && part->id == id;
	}
}

/* Spells out the block map in address order. Returns the number of regions. */
unsigned int jnor_part_regions(const struct jnor_part *part,
			       struct jedec_nor_region *regions)
{
	u32 rest = BIT(part->size_shift);
	unsigned int i, nr;

	if (part->blocks == jnor_one_block) {
		regions[0] = (struct jedec_nor_region) { .count = 1, .size = rest };
		return 1;
	}

	for (nr = 0; part->blocks[nr].size; nr++)
		rest -= part->blocks[nr].count * part->blocks[nr].size;

	for (i = 0; i < nr; i++) {
		regions[i] = part->blocks[part->top ? nr - 1 - i : i];
		if (!regions[i].count)
			regions[i].count = rest / regions[i].size;
	}

	return nr;
}
