// SPDX-License-Identifier: GPL-2.0-only
/* AMIC */

#include "../parts.h"

static const struct jnor_part amic_parts[] = {
	JNOR_TOP("A29002T", 0x8c, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("A29002B", 0x0d, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_EVEN("A29040B", 0x86, 512, X8, even_64, jnor_standard),
	JNOR_EVEN("A29L040", 0x92, 512, X8, even_64, jnor_standard),
	JNOR_TOP("A29L004T", 0x34, 512, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("A29L004U", 0xb5, 512, X8, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("A29L400T", 0xb334, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("A29L400U", 0xb3b5, 512, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("A29L008T", 0x1a, 1024, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("A29L008U", 0x9b, 1024, X8, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("A29L800T", 0xb31a, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("A29L800U", 0xb39b, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
};

const struct jnor_maker jnor_amic = JNOR_BANK_2_MAKER(0x37, amic_parts);
