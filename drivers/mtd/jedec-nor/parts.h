/* SPDX-License-Identifier: GPL-2.0-only */
/* How a part is described. The descriptions are in parts/, a file a maker. */
#ifndef __JNOR_PARTS_H
#define __JNOR_PARTS_H

#include <linux/kernel.h>
#include <linux/log2.h>
#include <linux/mtd/jedec-nor.h>
#include <linux/sizes.h>

#include "families.h"

/**
 * struct jnor_desc - all that the driver knows of a chip, whatever the source
 * @name: the part's name
 * @family: its commands and timing
 * @maker_id: maker ID of one chip
 * @device_id: device ID of one chip
 * @nr_regions: entries in @regions
 * @regions: block map of one chip, in address order
 */
struct jnor_desc {
	const char *name;
	struct jnor_family family;
	u16 maker_id;
	u16 device_id;
	unsigned int nr_regions;
	struct jedec_nor_region regions[JEDEC_NOR_MAX_REGIONS];
};

#define JNOR_X8			BIT(0)
#define JNOR_X16		BIT(1)
#define JNOR_X8_X16		(JNOR_X8 | JNOR_X16)	/* has a BYTE# pin */

/* The numbers are the KiB of the boot blocks, or of every block. */
enum jnor_block_map {
	JNOR_BOOT_16_8_8_224,
	JNOR_BOOT_16_8_8_32,
	JNOR_BOOT_16_8_8_96,
	JNOR_BOOT_8_4_4,
	JNOR_BOOT_8X8,
	JNOR_BOOT_8X8_32_32,
	JNOR_BOOT_BOTH_ENDS,
	JNOR_BOOT_MX29F001,
	JNOR_BOOT_TWO_BANKS,
	JNOR_EVEN_512_BYTES,
	JNOR_EVEN_1,
	JNOR_EVEN_4,
	JNOR_EVEN_8,
	JNOR_EVEN_16,
	JNOR_EVEN_64,
	JNOR_ONE_BLOCK,
};

/**
 * struct jnor_part - one device ID. There are hundreds, so it holds no pointer.
 * @id: device ID at the part's full width
 * @name: the maker's name for it
 * @family: its enum jnor_family_id
 * @blocks: its enum jnor_block_map
 * @size_shift: log2 of its bytes
 * @bus: JNOR_X8, JNOR_X16 or JNOR_X8_X16
 * @top: the boot end is the highest address
 */
struct jnor_part {
	u16 id;
	char name[13];
	u8 family;
	u8 blocks;
	u8 size_shift : 5;
	u8 bus : 2;
	u8 top : 1;
};

/* A row of a maker's table: name, device ID, KiB, bus, block map, family. */
#define JNOR_ROW(_top, _name, _id, _kib, _bus, _blocks, _family)	\
	{ .name = _name, .id = (_id), .size_shift = ilog2(_kib) + 10,	\
	  .bus = JNOR_##_bus, .blocks = JNOR_##_blocks, .top = (_top),	\
	  .family = JNOR_FAMILY_##_family }
#define JNOR_TOP(...)		JNOR_ROW(true, __VA_ARGS__)
#define JNOR_BOTTOM(...)	JNOR_ROW(false, __VA_ARGS__)
#define JNOR_EVEN(...)		JNOR_ROW(false, __VA_ARGS__)

/**
 * struct jnor_maker - one maker's table
 * @parts: its rows; of those with the same IDs the first that fits is taken
 * @id: maker ID, without continuation codes
 * @nr_parts: entries in @parts
 * @continuations: how many of these belong before @id; some parts leave them out
 */
struct jnor_maker {
	const struct jnor_part *parts;
	u16 id;
	u8 nr_parts;
	u8 continuations;
};

#define JNOR_ANY_BANK_MAKER(_id, _parts, _continuations)			\
	{ .id = (_id), .parts = (_parts), .nr_parts = ARRAY_SIZE(_parts),	\
	  .continuations = (_continuations) }
#define JNOR_MAKER(_id, _parts)		JNOR_ANY_BANK_MAKER(_id, _parts, 0)
#define JNOR_BANK_2_MAKER(_id, _parts)	JNOR_ANY_BANK_MAKER(_id, _parts, 1)

extern const struct jnor_maker jnor_alliance;
extern const struct jnor_maker jnor_amd;
extern const struct jnor_maker jnor_amic;
extern const struct jnor_maker jnor_atmel;
extern const struct jnor_maker jnor_eon;
extern const struct jnor_maker jnor_esmt;
extern const struct jnor_maker jnor_fujitsu;
extern const struct jnor_maker jnor_hyundai;
extern const struct jnor_maker jnor_macronix;
extern const struct jnor_maker jnor_mosel;
extern const struct jnor_maker jnor_nec;
extern const struct jnor_maker jnor_pmc;
extern const struct jnor_maker jnor_sst;
extern const struct jnor_maker jnor_st;
extern const struct jnor_maker jnor_st_psd;
extern const struct jnor_maker jnor_toshiba;
extern const struct jnor_maker jnor_winbond;

const struct jnor_part *jnor_part_at(unsigned int index, const struct jnor_maker **maker);
const struct jnor_part *jnor_part_by_name(const char *name);
bool jnor_part_has_id(const struct jnor_part *part, u16 id, unsigned int bus);
unsigned int jnor_part_regions(const struct jnor_part *part,
			       struct jedec_nor_region *regions);

#define jnor_for_each_part(part, maker, i) \
	for (i = 0; (part = jnor_part_at(i, &(maker))); i++)

#endif /* __JNOR_PARTS_H */
