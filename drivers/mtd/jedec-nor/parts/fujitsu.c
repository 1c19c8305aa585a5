// SPDX-License-Identifier: GPL-2.0-only
/* Fujitsu */

#include "../parts.h"

static const struct jnor_family mbm29f004 = {
	.caps = JNOR_HAS_USUAL | JNOR_HAS_VID_OE,
	.program_us = 150,
	.erase_ms = 8000,
	.preprogram = true,
	.suspend_us = 15,
	.no_cfi = true,
	.trusted = true,
};

static const struct jnor_part fujitsu_parts[] = {
	JNOR_TOP("MBM29F004TC", 0x77, 512, X8, boot_16_8_8_32, mbm29f004),
	JNOR_BOTTOM("MBM29F004BC", 0x7b, 512, X8, boot_16_8_8_32, mbm29f004),

	/* Known from ID tables, and from pages of their datasheets. */
	JNOR_TOP("MBM29DL800TA", 0x224a, 1024, X8_X16, boot_two_banks, jnor_standard),
	JNOR_BOTTOM("MBM29DL800BA", 0x22cb, 1024, X8_X16, boot_two_banks, jnor_standard),
	JNOR_TOP("MBM29F002TC", 0xb0, 256, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("MBM29F002BC", 0x34, 256, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_EVEN("MBM29F040C", 0xa4, 512, X8, even_64, jnor_suspends_to_read),
	JNOR_EVEN("MBM29F080A", 0xd5, 1024, X8, even_64, jnor_standard),
	JNOR_TOP("MBM29F200TC", 0x2251, 256, X8_X16, boot_16_8_8_32, jnor_suspends_to_read),
	JNOR_BOTTOM("MBM29F200BC", 0x2257, 256, X8_X16, boot_16_8_8_32, jnor_suspends_to_read),
	JNOR_TOP("MBM29F400TC", 0x2223, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MBM29F400BC", 0x22ab, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MBM29F800TA", 0x22d6, 1024, X8_X16, boot_16_8_8_32, jnor_suspends_to_read),
	JNOR_BOTTOM("MBM29F800BA", 0x2258, 1024, X8_X16, boot_16_8_8_32, jnor_suspends_to_read),
	JNOR_TOP("MBM29LV002TC", 0x40, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MBM29LV002BC", 0xc2, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MBM29LV004TC", 0xb5, 512, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MBM29LV004BC", 0xb6, 512, X8, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MBM29LV008TA", 0x3e, 1024, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MBM29LV008BA", 0x37, 1024, X8, boot_16_8_8_32, jnor_standard),
	JNOR_EVEN("MBM29LV080A", 0x38, 1024, X8, even_64, jnor_standard),
	JNOR_TOP("MBM29LV160TE", 0x22c4, 2048, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MBM29LV160BE", 0x2249, 2048, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MBM29LV200TC", 0x223b, 256, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MBM29LV200BC", 0x22bf, 256, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MBM29LV320TE", 0x22f6, 4096, X8_X16, boot_8x8, jnor_standard),
	JNOR_BOTTOM("MBM29LV320BE", 0x22f9, 4096, X8_X16, boot_8x8, jnor_standard),
	JNOR_TOP("MBM29LV400TC", 0x22b9, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MBM29LV400BC", 0x22ba, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_EVEN("MBM29LV650UE", 0x22d7, 8192, X16, even_64, jnor_standard),
	JNOR_TOP("MBM29LV800TA", 0x22da, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("MBM29LV800BA", 0x225b, 1024, X8_X16, boot_16_8_8_32, jnor_suspends),
	JNOR_TOP("MBM29SL800TE", 0x22ea, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MBM29SL800BE", 0x226b, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
};

const struct jnor_maker jnor_fujitsu = JNOR_MAKER(0x04, fujitsu_parts);
