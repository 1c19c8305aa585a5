// SPDX-License-Identifier: GPL-2.0-only
/* Eon. Its maker ID is in the second bank, after 7Fh. */

#include "../parts.h"

static const struct jnor_part eon_parts[] = {
	JNOR_TOP("EN29F002T", 0x92, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("EN29F002B", 0x97, 256, X8, boot_16_8_8_32, jnor_standard),
	JNOR_EVEN("EN29F010", 0x20, 128, X8, even_16, jnor_standard),
	JNOR_EVEN("EN29F040A", 0x04, 512, X8, even_64, jnor_standard),
	JNOR_EVEN("EN29LV040", 0x4f, 512, X8, even_64, jnor_standard),
	JNOR_TOP("EN29LV400AT", 0x22b9, 512, X8_X16, boot_16_8_8_32, jnor_suspends_to_read),
	JNOR_BOTTOM("EN29LV400AB", 0x22ba, 512, X8_X16, boot_16_8_8_32, jnor_suspends_to_read),
	JNOR_TOP("EN29LV640T", 0x22c9, 8192, X8_X16, boot_8x8, jnor_standard),
	JNOR_BOTTOM("EN29LV640B", 0x22cb, 8192, X8_X16, boot_8x8, jnor_standard),
	JNOR_TOP("EN29LV800BT", 0x22da, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_BOTTOM("EN29LV800BB", 0x225b, 1024, X8_X16, boot_16_8_8_32, jnor_standard),
	JNOR_TOP("EN29SL800BT", 0x22ea, 1024, X8_X16, boot_16_8_8_32, jnor_suspends_to_read),
	JNOR_BOTTOM("EN29SL800BB", 0x226b, 1024, X8_X16, boot_16_8_8_32, jnor_suspends_to_read),
};

const struct jnor_maker jnor_eon = JNOR_BANK_2_MAKER(0x1c, eon_parts);
