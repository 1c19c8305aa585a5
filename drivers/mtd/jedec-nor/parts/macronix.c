// SPDX-License-Identifier: GPL-2.0-only
/* Macronix */

#include "../parts.h"

/* Its datasheets ask for slices of 0.4 to 10 ms. Which one is not known for all. */
static const struct jnor_family mx29 = {
	.caps = JNOR_HAS_STANDARD | JNOR_HAS_SUSPEND | JNOR_HAS_SUSPEND_PROGRAM,
	JNOR_GENEROUS,
	.slice_ms = 10,
};

/* The MX29LV008B has the IDs of the MX29F022B, and the same first 256 KiB. */
static const struct jnor_family mx29f022 = {
	.caps = JNOR_HAS_STANDARD,
	JNOR_GENEROUS,
	.no_cfi = true,
};

static const struct jedec_nor_region jnor_boot_mx29f001[] = {
	{ 1, SZ_8K }, { 2, SZ_4K }, { 2, SZ_8K }, { 1, SZ_32K }, { 0, SZ_64K }, { }
};

static const struct jnor_part macronix_parts[] = {
	JNOR_TOP("MX29F001T", 0x18, 128, X8, boot_mx29f001, jnor_standard),
	JNOR_BOTTOM("MX29F001B", 0x19, 128, X8, boot_mx29f001, jnor_standard),
	JNOR_TOP("MX29F002T", 0xb0, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29F002B", 0x34, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MX29F004T", 0x45, 512, X8, boot_16_8_8_32, mx29),
	JNOR_BOTTOM("MX29F004B", 0x46, 512, X8, boot_16_8_8_32, mx29),
	JNOR_EVEN("MX29F016", 0xad, 2048, X8, even_64, mx29),
	JNOR_TOP("MX29F022T", 0x36, 256, X8, boot_16_8_8_32, mx29f022),
	JNOR_BOTTOM("MX29F022B", 0x37, 256, X8, boot_16_8_8_32, mx29f022),
	JNOR_EVEN("MX29F040", 0xa4, 512, X8, even_64, mx29),
	JNOR_EVEN("MX29F080", 0xd5, 1024, X8, even_64, jnor_standard),
	JNOR_TOP("MX29F200T", 0x2251, 256, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29F200B", 0x2257, 256, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MX29F400T", 0x2223, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29F400B", 0x22ab, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MX29F800T", 0x22d6, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29F800B", 0x2258, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MX29LV002CT", 0x59, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29LV002CB", 0x5a, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MX29LV004T", 0xb5, 512, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29LV004B", 0xb6, 512, X8, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MX29LV008T", 0x3e, 1024, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29LV008B", 0x37, 1024, X8, boot_16_8_8_32, jnor_standard),
	JNOR_EVEN("MX29LV040C", 0x4f, 512, X8, even_64, mx29),
	JNOR_EVEN("MX29LV081", 0x38, 1024, X8, even_64, jnor_standard),
	JNOR_TOP("MX29LV160T", 0x22c4, 2048, X8_X16, boot_16_8_8_32, mx29),
	JNOR_BOTTOM("MX29LV160B", 0x2249, 2048, X8_X16, boot_16_8_8_32, mx29),
	JNOR_TOP("MX29LV400CT", 0x22b9, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29LV400CB", 0x22ba, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MX29LV800T", 0x22da, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29LV800B", 0x225b, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MX29SL402CT", 0x2270, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29SL402CB", 0x22f1, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("MX29SL800CT", 0x22ea, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("MX29SL800CB", 0x226b, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
};

const struct jnor_maker jnor_macronix = JNOR_MAKER(0xc2, macronix_parts);
