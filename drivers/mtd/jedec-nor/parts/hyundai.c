// SPDX-License-Identifier: GPL-2.0-only
/* Hyundai, and Bright, which has the same maker ID */

#include "../parts.h"

static const struct jnor_part hyundai_parts[] = {
	JNOR_EVEN("BM29F040", 0x40, 512, X8, even_64, jnor_standard),
	JNOR_TOP("HY29F002T", 0xb0, 256, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_BOTTOM("HY29F002B", 0x34, 256, X8, boot_16_8_8_32, jnor_suspends),
	JNOR_EVEN("HY29F040A", 0xa4, 512, X8, even_64, jnor_standard),
	JNOR_EVEN("HY29F080", 0xd5, 1024, X8, even_64, jnor_standard),
	JNOR_TOP("HY29F400T", 0x2223, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("HY29F400B", 0x22ab, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("HY29F800T", 0x22d6, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("HY29F800B", 0x2258, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("HY29LV400T", 0x22b9, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("HY29LV400B", 0x22ba, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("HY29LV800T", 0x22da, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("HY29LV800B", 0x225b, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
};

const struct jnor_maker jnor_hyundai = JNOR_MAKER(0xad, hyundai_parts);
