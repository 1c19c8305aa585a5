// SPDX-License-Identifier: GPL-2.0-only
/* Atmel. Its parts show a lockout or a lockdown, not the usual protection status. */

#include "../parts.h"

static const struct jnor_family at49bv16x = {
	.caps = JNOR_HAS_PINS | JNOR_HAS_SUSPEND | JNOR_HAS_SUSPEND_PROGRAM | JNOR_HAS_DQ5,
	JNOR_GENEROUS,
};

static const struct jnor_family at49bv32x = {
	.caps = JNOR_HAS_PINS | JNOR_HAS_SUSPEND | JNOR_HAS_SUSPEND_PROGRAM,
	JNOR_GENEROUS,
};

/* The forerunner of the AT49BV16X, with the same IDs and other blocks. */
static const struct jnor_family at49bv1614 = {
	.caps = JNOR_HAS_PINS,
	JNOR_GENEROUS,
	.only_unlock = 0x5555,
};

static const struct jedec_nor_region jnor_boot_8x8_32_32[] = {
	{ 8, SZ_8K }, { 2, SZ_32K }, { 0, SZ_64K }, { }
};

static const struct jnor_part atmel_parts[] = {
	JNOR_EVEN("AT49BV512", 0x03, 64, X8, one_block, jnor_chip_erase_only),
	JNOR_TOP("AT49BV1614T", 0x00c2, 2048, X8_X16, boot_8x8_32_32, at49bv1614),
	JNOR_BOTTOM("AT49BV1614", 0x00c0, 2048, X8_X16, boot_8x8_32_32, at49bv1614),
	JNOR_TOP("AT49BV16XT", 0x00c2, 2048, X8_X16, boot_8x8, at49bv16x),
	JNOR_BOTTOM("AT49BV16X", 0x00c0, 2048, X8_X16, boot_8x8, at49bv16x),
	JNOR_TOP("AT49BV32XT", 0x00c9, 4096, X8_X16, boot_8x8, at49bv32x),
	JNOR_BOTTOM("AT49BV32X", 0x00c8, 4096, X8_X16, boot_8x8, at49bv32x),
	JNOR_TOP("AT49F002T", 0x08, 256, X8, boot_16_8_8_96, jnor_basic),
	JNOR_BOTTOM("AT49F002", 0x07, 256, X8, boot_16_8_8_96, jnor_basic),
	JNOR_EVEN("AT49F010", 0x17, 128, X8, one_block, jnor_chip_erase_only),
	JNOR_EVEN("AT49F020", 0x0b, 256, X8, one_block, jnor_chip_erase_only),
	JNOR_EVEN("AT49F040", 0x13, 512, X8, one_block, jnor_chip_erase_only),
	JNOR_EVEN("AT49F080", 0x23, 1024, X8, one_block, jnor_chip_erase_only),
	JNOR_EVEN("AT49F080T", 0x27, 1024, X8, one_block, jnor_chip_erase_only),
};

const struct jnor_maker jnor_atmel = JNOR_MAKER(0x1f, atmel_parts);
