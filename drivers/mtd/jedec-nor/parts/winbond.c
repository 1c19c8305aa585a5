// SPDX-License-Identifier: GPL-2.0-only
/* Winbond */

#include "../parts.h"

/* The IDs take 10 us to appear and to go. */
#define WINBOND_TIMES	JNOR_GENEROUS, .id_us = 12

static const struct jnor_family winbond = {
	.caps = JNOR_HAS_PINS,
	WINBOND_TIMES,
};

/* On these 30h erases 64 KiB, or nothing. */
static const struct jnor_family w39 = {
	.caps = JNOR_HAS_PINS,
	WINBOND_TIMES,
	.erase_cmd = JNOR_ERASE_SMALL_BLOCK,
};

static const struct jnor_family w49f020 = {
	.caps = JNOR_HAS_PINS,
	WINBOND_TIMES,
	.erase_cmd = JNOR_ERASE_WHOLE_CHIP,
};

static const struct jnor_part winbond_parts[] = {
	JNOR_EVEN("W39F010", 0xa1, 128, X8, even_4, w39),
	JNOR_EVEN("W39L010", 0x31, 128, X8, even_4, w39),
	JNOR_EVEN("W39L020", 0xb5, 256, X8, even_4, w39),
	JNOR_EVEN("W39L040", 0xb6, 512, X8, even_4, w39),
	JNOR_EVEN("W39L040A", 0xd6, 512, X8, even_64, winbond),
	JNOR_TOP("W49F002U", 0x0b, 256, X8, boot_16_8_8_96, winbond),
	JNOR_EVEN("W49F020", 0x8c, 256, X8, one_block, w49f020),
	JNOR_TOP("W49V002A", 0xb0, 256, X8, boot_16_8_8_32, winbond),
};

const struct jnor_maker jnor_winbond = JNOR_MAKER(0xda, winbond_parts);
