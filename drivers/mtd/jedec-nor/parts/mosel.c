// SPDX-License-Identifier: GPL-2.0-only
/* Mosel Vitelic and SyncMOS. T and B tell where the block is that can be locked out. */

#include "../parts.h"

static const struct jedec_nor_region jnor_even_512_bytes[] = { { 0, SZ_512 }, { } };
static const struct jedec_nor_region jnor_even_1[] = { { 0, SZ_1K }, { } };

static const struct jnor_part mosel_parts[] = {
	JNOR_EVEN("V29C31004T", 0x63, 512, X8, even_1, jnor_basic),
	JNOR_EVEN("V29C31004B", 0x73, 512, X8, even_1, jnor_basic),
	JNOR_EVEN("V29C51000T", 0x00, 64, X8, even_512_bytes, jnor_basic),
	JNOR_EVEN("V29C51000B", 0xa0, 64, X8, even_512_bytes, jnor_basic),
	JNOR_EVEN("V29C51001T", 0x01, 128, X8, even_512_bytes, jnor_basic),
	JNOR_EVEN("V29C51001B", 0xa1, 128, X8, even_512_bytes, jnor_basic),
	JNOR_EVEN("V29C51002T", 0x02, 256, X8, even_512_bytes, jnor_basic),
	JNOR_EVEN("V29C51002B", 0xa2, 256, X8, even_512_bytes, jnor_basic),
	JNOR_EVEN("V29C51004T", 0x03, 512, X8, even_1, jnor_basic),
	JNOR_EVEN("V29C51004B", 0xa3, 512, X8, even_1, jnor_basic),
	JNOR_EVEN("V29C51400T", 0x13, 512, X8, even_1, jnor_basic),
	JNOR_EVEN("V29C51400B", 0xb3, 512, X8, even_1, jnor_basic),
	JNOR_EVEN("V29LC51000", 0x20, 64, X8, even_512_bytes, jnor_basic),
	JNOR_EVEN("V29LC51001", 0x60, 128, X8, even_512_bytes, jnor_basic),
	JNOR_EVEN("V29LC51002", 0x82, 256, X8, even_512_bytes, jnor_basic),
};

const struct jnor_maker jnor_mosel = JNOR_MAKER(0x40, mosel_parts);
