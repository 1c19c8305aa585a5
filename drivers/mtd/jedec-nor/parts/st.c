// SPDX-License-Identifier: GPL-2.0-only
/* STMicroelectronics */

#include "../parts.h"

#define M29W_CAPS	(JNOR_HAS_USUAL | JNOR_HAS_BYPASS | JNOR_HAS_PINS | \
			 JNOR_HAS_VID_RESET | JNOR_HAS_DQ2_FAULT)

static const struct jnor_family m29w004b = {
	.caps = M29W_CAPS,
	.program_us = 200,
	.erase_ms = 6000,
	.chip_erase_ms = 35000,
	.suspend_us = 15,
	.no_cfi = true,
	.trusted = true,
};

static const struct jnor_family m29w200b = {
	.caps = M29W_CAPS,
	.program_us = 200,
	.erase_ms = 6000,
	.chip_erase_ms = 18000,
	.suspend_us = 15,
	.no_cfi = true,
	.trusted = true,
};

static const struct jnor_family m29f105b = {
	.caps = JNOR_HAS_USUAL | JNOR_HAS_PROTECT_CMDS | JNOR_HAS_DQ2_FAULT,
	.program_us = 2400,
	.erase_ms = 30000,	/* not stated; no block outlasts the chip */
	.chip_erase_ms = 30000,
	.suspend_us = 15,
	.no_cfi = true,
	.trusted = true,
};

/* The forerunner of the M29W004B, with the same IDs and no unlock bypass. */
static const struct jnor_family m29w004 = {
	.caps = JNOR_HAS_STANDARD,
	JNOR_GENEROUS,
	.only_unlock = 0x5555,
};

static const struct jnor_family m29w512b = {
	.caps = JNOR_HAS_PINS | JNOR_HAS_DQ5,
	JNOR_GENEROUS,
	.erase_cmd = JNOR_ERASE_WHOLE_CHIP,
};

static const struct jnor_family m29w800d = {
	.caps = JNOR_HAS_STANDARD | JNOR_HAS_SUSPEND | JNOR_HAS_SUSPEND_PROGRAM |
		JNOR_HAS_BYPASS,
	JNOR_GENEROUS,
};

static const struct jnor_part st_parts[] = {
	JNOR_TOP("M29W004T", 0xea, 512, X8, boot_16_8_8_32, m29w004),
	JNOR_BOTTOM("M29W004B", 0xeb, 512, X8, boot_16_8_8_32, m29w004),

	/* Known from their whole datasheets. */
	JNOR_BOTTOM("M29F105B", 0x0087, 128, X16, boot_16_8_8_32, m29f105b),
	JNOR_TOP("M29W004BT", 0xea, 512, X8, boot_16_8_8_32, m29w004b),
	JNOR_BOTTOM("M29W004BB", 0xeb, 512, X8, boot_16_8_8_32, m29w004b),
	JNOR_TOP("M29W200BT", 0x0051, 256, X8_X16, boot_16_8_8_32, m29w200b),
	JNOR_BOTTOM("M29W200BB", 0x0057, 256, X8_X16, boot_16_8_8_32, m29w200b),

	/* Known from ID tables, and from pages of their datasheets. */
	JNOR_TOP("M29F002T", 0xb0, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("M29F002B", 0x34, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_EVEN("M29F010B", 0x20, 128, X8, even_16, jnor_standard),
	JNOR_EVEN("M29F040B", 0xe2, 512, X8, even_64, jnor_standard),
	JNOR_EVEN("M29F080A", 0xf1, 1024, X8, even_64, jnor_standard),
	JNOR_TOP("M29F100BT", 0x00d0, 128, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("M29F100BB", 0x00d1, 128, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("M29F200BT", 0x00d3, 256, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("M29F200BB", 0x00d4, 256, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("M29F400BT", 0x00d5, 512, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("M29F400BB", 0x00d6, 512, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("M29F800AT", 0x00ec, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("M29F800AB", 0x0058, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("M29W008AT", 0xd2, 1024, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("M29W008AB", 0xdc, 1024, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_EVEN("M29W010B", 0x23, 128, X8, even_16, jnor_standard),
	JNOR_EVEN("M29W040B", 0xe3, 512, X8, even_64, jnor_standard),
	JNOR_TOP("M29W160DT", 0x22c4, 2048, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("M29W160DB", 0x2249, 2048, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("M29W320DT", 0x22ca, 4096, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("M29W320DB", 0x22cb, 4096, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("M29W320ET", 0x2256, 4096, X8_X16, boot_8x8, jnor_standard),
	JNOR_BOTTOM("M29W320EB", 0x2257, 4096, X8_X16, boot_8x8, jnor_standard),
	JNOR_TOP("M29W400DT", 0x00ee, 512, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("M29W400DB", 0x00ef, 512, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_EVEN("M29W512B", 0x27, 64, X8, one_block, m29w512b),
	JNOR_TOP("M29W800DT", 0x22d7, 1024, X8_X16, boot_16_8_8_32, m29w800d),
	JNOR_BOTTOM("M29W800DB", 0x225b, 1024, X8_X16, boot_16_8_8_32, m29w800d),

	/* In byte mode these cannot be told from the M29W800D by their IDs. */
	JNOR_TOP("M29W800AT", 0x00d7, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("M29W800AB", 0x005b, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
};

const struct jnor_maker jnor_st = JNOR_MAKER(0x20, st_parts);

/* The flash in a PSD leaves the high byte of its IDs at FFh. */
static const struct jnor_part psd_parts[] = {
	JNOR_EVEN("PSD4256G6V", 0xffe9, 1024, X16, even_64, jnor_standard),
};

const struct jnor_maker jnor_st_psd = JNOR_MAKER(0xff20, psd_parts);
