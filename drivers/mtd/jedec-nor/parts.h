/* SPDX-License-Identifier: GPL-2.0-only */
/* How a part is described. The descriptions are in parts/, a file a maker. */
#ifndef __JNOR_PARTS_H
#define __JNOR_PARTS_H

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/log2.h>
#include <linux/mtd/jedec-nor.h>
#include <linux/sizes.h>

/* What a part can do beyond the basic commands. Each needs a maker's word. */
#define JNOR_HAS_DQ5		 BIT(0)	/* flags a failed operation */
#define JNOR_HAS_DQ2_FAULT	 BIT(1)	/* DQ2 names the block of a failed erase */
#define JNOR_HAS_SUSPEND	 BIT(2)	/* reads in erase suspend */
#define JNOR_HAS_SUSPEND_PROGRAM BIT(3)	/* programs there too */
#define JNOR_HAS_BYPASS		 BIT(4)	/* two-cycle program */
#define JNOR_HAS_MULTI_ERASE	 BIT(5)	/* with DQ3 and DQ2 to check it */
#define JNOR_HAS_CHIP_ERASE	 BIT(6)
#define JNOR_HAS_PROTECT_STATUS	 BIT(7)	/* in autoselect */
#define JNOR_HAS_PROTECT_CMDS	 BIT(8)	/* protect one block, unprotect all */
#define JNOR_HAS_VID_RESET	 BIT(9)	/* 12 V on RESET# lifts protection */
#define JNOR_HAS_VID_OE		 BIT(10) /* so does a command with 12 V on OE# */

/* With 12 V on RESET#, commands protect one block and unprotect all. */
#define JNOR_HAS_VID_PROTECT	 BIT(12)

/* RESET# and RY/BY#. Here a board's word will do, unless a datasheet says no. */
#define JNOR_HAS_PINS		 BIT(11)

/* What the boot-block parts of AMD, Fujitsu and ST have in common. */
#define JNOR_HAS_USUAL	(JNOR_HAS_DQ5 | JNOR_HAS_SUSPEND | JNOR_HAS_SUSPEND_PROGRAM | \
			 JNOR_HAS_MULTI_ERASE | JNOR_HAS_CHIP_ERASE | JNOR_HAS_PROTECT_STATUS)

/**
 * struct jnor_family - what one datasheet says of its parts
 * @caps: JNOR_HAS_* bits
 * @program_us: longest program of a word
 * @erase_ms: longest erase of a block
 * @chip_erase_ms: longest chip erase; 0 for the sum of its blocks
 * @buffer_us: longest program of the write buffer
 * @buffer_size: bytes in the write buffer of one chip, or 0
 * @erase_cmd: the last cycle of a block erase; 0 for the usual 30h. 10h, the chip
 *	       erase, is for a part that is all one block.
 * @settle_us: how long after the end of an operation only DQ7 is valid
 * @suspend_us: longest erase suspend latency
 * @slice_ms: least time from a resume to the next suspend, if it asks for any
 * @id_us: pause after entering or leaving autoselect
 * @preprogram: @erase_ms leaves out programming the block to zero first
 */
struct jnor_family {
	u32 caps;
	u32 program_us;
	u32 erase_ms;
	u32 chip_erase_ms;
	u32 buffer_us;
	u16 buffer_size;
	u8 erase_cmd;
	u8 settle_us;
	u8 suspend_us;
	u8 slice_ms;
	u8 id_us;
	bool preprogram;
};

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

/* Where no maxima are known: at least twice the longest in any datasheet. */
#define JNOR_GENEROUS	.program_us = 5000, .erase_ms = 60000, .suspend_us = 50

#define JNOR_X8			BIT(0)
#define JNOR_X16		BIT(1)
#define JNOR_X8_X16		(JNOR_X8 | JNOR_X16)	/* has a BYTE# pin */

/**
 * struct jnor_part - one device ID
 * @family: commands and timing
 * @blocks: block map from the boot end, ending in a size of 0; the region
 *	    whose count is 0 fills what the others leave
 * @id: device ID at the part's full width
 * @name: the maker's name for it
 * @size_shift: log2 of its bytes
 * @bus: JNOR_X8, JNOR_X16 or JNOR_X8_X16
 * @top: the boot end is the highest address
 */
struct jnor_part {
	const struct jnor_family *family;
	const struct jedec_nor_region *blocks;
	u16 id;
	char name[13];
	u8 size_shift : 5;
	u8 bus : 2;
	u8 top : 1;
};

/* A row of a maker's table: name, device ID, KiB, bus, block map, family. */
#define JNOR_ROW(_top, _name, _id, _kib, _bus, _blocks, _family)	\
	{ .name = _name, .id = (_id), .size_shift = ilog2(_kib) + 10,	\
	  .bus = JNOR_##_bus, .blocks = jnor_##_blocks, .top = (_top),	\
	  .family = &(_family) }
#define JNOR_TOP(...)		JNOR_ROW(true, __VA_ARGS__)
#define JNOR_BOTTOM(...)	JNOR_ROW(false, __VA_ARGS__)
#define JNOR_EVEN(...)		JNOR_ROW(false, __VA_ARGS__)

struct jnor_maker {
	const struct jnor_part *parts;
	u16 nr_parts;
	u16 id;
};

#define JNOR_MAKER(_id, _parts) \
	{ .id = (_id), .parts = (_parts), .nr_parts = ARRAY_SIZE(_parts) }

extern const struct jnor_maker jnor_amd;
extern const struct jnor_maker jnor_atmel;
extern const struct jnor_maker jnor_eon;
extern const struct jnor_maker jnor_fujitsu;
extern const struct jnor_maker jnor_hyundai;
extern const struct jnor_maker jnor_macronix;
extern const struct jnor_maker jnor_nec;
extern const struct jnor_maker jnor_pmc;
extern const struct jnor_maker jnor_sst;
extern const struct jnor_maker jnor_st;
extern const struct jnor_maker jnor_st_psd;
extern const struct jnor_maker jnor_toshiba;
extern const struct jnor_maker jnor_winbond;

/* For parts of which little or nothing is documented. */
extern const struct jnor_family jnor_basic;
extern const struct jnor_family jnor_basic_dq5;
extern const struct jnor_family jnor_suspends;
extern const struct jnor_family jnor_suspends_dq5;
extern const struct jnor_family jnor_suspends_to_read;

extern const struct jedec_nor_region jnor_boot_16_8_8_32[];
extern const struct jedec_nor_region jnor_boot_8x8[];
extern const struct jedec_nor_region jnor_even_4[];
extern const struct jedec_nor_region jnor_even_64[];

const struct jnor_part *jnor_part_by_id(u16 maker_id, u16 id, unsigned int bus);
const struct jnor_part *jnor_part_by_name(const char *name);
unsigned int jnor_part_regions(const struct jnor_part *part,
			       struct jedec_nor_region *regions);

#endif /* __JNOR_PARTS_H */
