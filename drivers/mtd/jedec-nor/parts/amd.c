// SPDX-License-Identifier: GPL-2.0-only
/* AMD */

#include "../parts.h"

static const struct jnor_family am29lv004 = {
	.caps = JNOR_HAS_USUAL | JNOR_HAS_PINS | JNOR_HAS_VID_RESET,
	.program_us = 300,
	.erase_ms = 15000,
	.preprogram = true,
	.suspend_us = 20,
	.no_cfi = true,
	.trusted = true,
};

static const struct jnor_family am29lv040b = {
	.caps = JNOR_HAS_STANDARD | JNOR_HAS_BYPASS,
	.program_us = 300,
	.erase_ms = 15000,
	.preprogram = true,
};

static const struct jnor_family am29lv160d = {
	.caps = JNOR_HAS_STANDARD | JNOR_HAS_SUSPEND | JNOR_HAS_BYPASS,
	JNOR_GENEROUS,
};

static const struct jnor_family am29sl800d = {
	.caps = JNOR_HAS_STANDARD | JNOR_HAS_SUSPEND | JNOR_HAS_SUSPEND_PROGRAM |
		JNOR_HAS_BYPASS | JNOR_HAS_MULTI_ERASE,
	JNOR_GENEROUS,
};

static const struct jedec_nor_region jnor_boot_8_4_4[] = {
	{ 1, SZ_8K }, { 2, SZ_4K }, { 0, SZ_16K }, { }
};

static const struct jedec_nor_region jnor_boot_16_8_8_224[] = {
	{ 1, SZ_16K }, { 2, SZ_8K }, { 1, 224 * SZ_1K }, { 0, SZ_256K }, { }
};

static const struct jnor_part amd_parts[] = {
	JNOR_TOP("Am29LV004T", 0xb5, 512, X8, boot_16_8_8_32, am29lv004),
	JNOR_BOTTOM("Am29LV004B", 0xb6, 512, X8, boot_16_8_8_32, am29lv004),

	/* Known from ID tables, and from pages of their datasheets. */
	JNOR_TOP("Am29DL800BT", 0x224a, 1024, X8_X16, boot_two_banks, jnor_standard),
	JNOR_BOTTOM("Am29DL800BB", 0x22cb, 1024, X8_X16, boot_two_banks, jnor_standard),
	JNOR_TOP("Am29F002T", 0xb0, 256, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("Am29F002BB", 0x34, 256, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("Am29F004BT", 0x77, 512, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("Am29F004BB", 0x7b, 512, X8, boot_16_8_8_32, jnor_standard),
	JNOR_EVEN("Am29F010", 0x20, 128, X8, even_16, jnor_standard),
	JNOR_EVEN("Am29F016D", 0xad, 2048, X8, even_64, jnor_suspends_to_read),
	JNOR_EVEN("Am29F017D", 0x3d, 2048, X8, even_64, jnor_suspends),
	JNOR_EVEN("Am29F032B", 0x41, 4096, X8, even_64, jnor_suspends),
	JNOR_EVEN("Am29F040", 0xa4, 512, X8, even_64, jnor_standard),
	JNOR_EVEN("Am29F080", 0xd5, 1024, X8, even_64, jnor_suspends),
	JNOR_TOP("Am29F200BT", 0x2251, 256, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("Am29F200BB", 0x2257, 256, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("Am29F400BT", 0x2223, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("Am29F400BB", 0x22ab, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("Am29F800BT", 0x22d6, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("Am29F800BB", 0x2258, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("Am29LV001BT", 0xed, 128, X8, boot_8_4_4, jnor_standard),
	JNOR_BOTTOM("Am29LV001BB", 0x6d, 128, X8, boot_8_4_4, jnor_standard),
	JNOR_TOP("Am29LV002BT", 0x40, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("Am29LV002BB", 0xc2, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("Am29LV008BT", 0x3e, 1024, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("Am29LV008BB", 0x37, 1024, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_EVEN("Am29LV010B", 0x6e, 128, X8, even_16, jnor_standard),
	JNOR_EVEN("Am29LV017D", 0xc8, 2048, X8, even_64, jnor_standard),
	JNOR_EVEN("Am29LV033C", 0xa3, 4096, X8, even_64, jnor_standard),
	JNOR_EVEN("Am29LV040B", 0x4f, 512, X8, even_64, am29lv040b),
	JNOR_EVEN("Am29LV065D", 0x93, 8192, X8, even_64, jnor_standard),
	JNOR_EVEN("Am29LV081B", 0x38, 1024, X8, even_64, jnor_standard),
	JNOR_TOP("Am29LV116DT", 0xc7, 2048, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("Am29LV116DB", 0x4c, 2048, X8, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("Am29LV160DT", 0x22c4, 2048, X8_X16, boot_16_8_8_32, am29lv160d),
	JNOR_BOTTOM("Am29LV160DB", 0x2249, 2048, X8_X16, boot_16_8_8_32, am29lv160d),
	JNOR_TOP("Am29LV200BT", 0x223b, 256, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("Am29LV200BB", 0x22bf, 256, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("Am29LV400BT", 0x22b9, 512, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("Am29LV400BB", 0x22ba, 512, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("Am29LV800BT", 0x22da, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("Am29LV800BB", 0x225b, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("Am29PL160CT", 0x2227, 2048, X8_X16, boot_16_8_8_224, jnor_standard),
	JNOR_BOTTOM("Am29PL160CB", 0x2245, 2048, X8_X16, boot_16_8_8_224, jnor_standard),
	JNOR_TOP("Am29SL800DT", 0x22ea, 1024, X8_X16, boot_16_8_8_32, am29sl800d),
	JNOR_BOTTOM("Am29SL800DB", 0x226b, 1024, X8_X16, boot_16_8_8_32, am29sl800d),
};

const struct jnor_maker jnor_amd = JNOR_MAKER(0x01, amd_parts);
