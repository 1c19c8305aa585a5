// SPDX-License-Identifier: GPL-2.0-only
/* Toshiba */

#include "../parts.h"

static const struct jnor_part toshiba_parts[] = {
	JNOR_BOTTOM("TC58FVB800", 0x00ce, 1024, X8_X16, BOOT_16_8_8_32, BASIC),
	JNOR_TOP("TC58FVT160", 0x00c2, 2048, X8_X16, BOOT_16_8_8_32, BASIC),
	JNOR_BOTTOM("TC58FVB160", 0x0043, 2048, X8_X16, BOOT_16_8_8_32, BASIC),
	JNOR_TOP("TC58FVT321", 0x009a, 4096, X8_X16, BOOT_8X8, BASIC),
	JNOR_BOTTOM("TC58FVB321", 0x009c, 4096, X8_X16, BOOT_8X8, BASIC),
	JNOR_TOP("TC58FVT641", 0x0093, 8192, X8_X16, BOOT_8X8, BASIC),
	JNOR_BOTTOM("TC58FVB641", 0x0095, 8192, X8_X16, BOOT_8X8, BASIC),
};

const struct jnor_maker jnor_toshiba = JNOR_MAKER(0x98, toshiba_parts);
