/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands and the timing that parts have in common. */
#ifndef __JNOR_FAMILIES_H
#define __JNOR_FAMILIES_H

#include <linux/bits.h>
#include <linux/types.h>

/* What a part can do beyond the basic commands. */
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

/* RESET# and RY/BY#. Here a board's word will do, unless a datasheet says no. */
#define JNOR_HAS_PINS		 BIT(11)

/* What belongs to AMD's command set, whoever makes the part. */
#define JNOR_HAS_STANDARD	(JNOR_HAS_DQ5 | JNOR_HAS_PROTECT_STATUS | JNOR_HAS_PINS)

/* What the boot-block parts of AMD, Fujitsu and ST have in common. */
#define JNOR_HAS_USUAL	(JNOR_HAS_DQ5 | JNOR_HAS_SUSPEND | JNOR_HAS_SUSPEND_PROGRAM | \
			 JNOR_HAS_MULTI_ERASE | JNOR_HAS_CHIP_ERASE | JNOR_HAS_PROTECT_STATUS)

/* Values of erase_cmd. */
#define JNOR_ERASE_WHOLE_CHIP	0x10
#define JNOR_ERASE_SMALL_BLOCK	0x50	/* where 30h erases 64 KiB, or nothing */

/**
 * struct jnor_family - what one datasheet says of its parts
 * @caps: JNOR_HAS_* bits
 * @program_us: longest program of a word
 * @erase_ms: longest erase of a block
 * @chip_erase_ms: longest chip erase; 0 for the sum of its blocks
 * @buffer_us: longest program of the write buffer
 * @buffer_size: bytes in the write buffer of one chip, or 0
 * @only_unlock: if not 0, a chip whose first unlock cycle goes to another word
 *		 address is a different part with the same IDs
 * @erase_cmd: the last cycle of a block erase; 0 for the usual 30h. 10h, the chip
 *	       erase, is for a part that is all one block.
 * @settle_us: how long after the end of an operation only DQ7 is valid
 * @suspend_us: longest erase suspend latency
 * @slice_ms: least time from a resume to the next suspend, if it asks for any
 * @id_us: pause after entering or leaving autoselect
 * @preprogram: @erase_ms leaves out programming the block to zero first
 * @no_cfi: a chip that answers the CFI query is a different part with the same IDs
 * @trusted: @caps are from the whole datasheet, so the probe need not try them out
 */
struct jnor_family {
	u32 caps;
	u32 program_us;
	u32 erase_ms;
	u32 chip_erase_ms;
	u32 buffer_us;
	u16 buffer_size;
	u16 only_unlock;
	u8 erase_cmd;
	u8 settle_us;
	u8 suspend_us;
	u8 slice_ms;
	u8 id_us;
	bool preprogram;
	bool no_cfi;
	bool trusted;
};

/* Where no maxima are known: at least twice the longest in any datasheet. */
#define JNOR_GENEROUS	.program_us = 5000, .erase_ms = 60000, .suspend_us = 50

/* SST's data is valid 1 us after DQ7, and udelay() may end a little early. */
#define JNOR_SST_SETTLE_US	2

/* The longest id_us of any part. */
#define JNOR_LONGEST_ID_US	12

enum jnor_family_id {
	/* The nine parts whose whole datasheets were read. */
	JNOR_FAMILY_M29W004B,
	JNOR_FAMILY_M29W200B,
	JNOR_FAMILY_M29F105B,
	JNOR_FAMILY_MBM29F004,
	JNOR_FAMILY_AM29LV004,

	/* For any maker, where the times are not known. */
	JNOR_FAMILY_BASIC,
	JNOR_FAMILY_CHIP_ERASE_ONLY,
	JNOR_FAMILY_STANDARD,
	JNOR_FAMILY_SUSPENDS,
	JNOR_FAMILY_SUSPENDS_TO_READ,

	/* From single pages of datasheets. */
	JNOR_FAMILY_AM29LV040B,
	JNOR_FAMILY_AM29LV160D,
	JNOR_FAMILY_AM29SL800D,
	JNOR_FAMILY_AT49BV16X,
	JNOR_FAMILY_AT49BV32X,
	JNOR_FAMILY_AT49BV1614,
	JNOR_FAMILY_M29W004,
	JNOR_FAMILY_M29W512B,
	JNOR_FAMILY_M29W800D,
	JNOR_FAMILY_MX29,
	JNOR_FAMILY_MX29F022,
	JNOR_FAMILY_SST,
	JNOR_FAMILY_SST38VF,
	JNOR_FAMILY_SST39VF,
	JNOR_FAMILY_SST39VF_B,
	JNOR_FAMILY_SST39VF088,
	JNOR_FAMILY_WINBOND,
	JNOR_FAMILY_W39,
	JNOR_FAMILY_W49F020,
};

extern const struct jnor_family jnor_families[];

#endif /* __JNOR_FAMILIES_H */
