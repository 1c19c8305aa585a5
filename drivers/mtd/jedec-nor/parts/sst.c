// SPDX-License-Identifier: GPL-2.0-only
/* SST */

#include "../parts.h"

/* The IDs take 150 ns to appear and to go. */
static const struct jnor_family sst = {
	.caps = JNOR_HAS_PINS,
	JNOR_GENEROUS,
	.id_us = 1,
	.settle_us = 1,
};

static const struct jnor_family sst39vf = {
	.caps = JNOR_HAS_PINS | JNOR_HAS_SUSPEND,
	JNOR_GENEROUS,
	.id_us = 1,
	.settle_us = 1,
};

static const struct jnor_part sst_parts[] = {
	JNOR_EVEN("SST36VF3203", 0x7354, 4096, X8_X16, even_64, sst),
	JNOR_EVEN("SST39LF512", 0xd4, 64, X8, even_4, sst),
	JNOR_EVEN("SST39LF010", 0xd5, 128, X8, even_4, sst),
	JNOR_EVEN("SST39LF020", 0xd6, 256, X8, even_4, sst),
	JNOR_EVEN("SST39LF040", 0xd7, 512, X8, even_4, sst),
	JNOR_EVEN("SST39LF160", 0x2782, 2048, X16, even_4, sst),
	JNOR_EVEN("SST39SF010A", 0xb5, 128, X8, even_4, sst),
	JNOR_EVEN("SST39SF020A", 0xb6, 256, X8, even_4, sst),
	JNOR_EVEN("SST39SF040", 0xb7, 512, X8, even_4, sst),
	JNOR_EVEN("SST39VF1601", 0x234b, 2048, X16, even_4, sst39vf),
	JNOR_EVEN("SST39VF3201", 0x235b, 4096, X16, even_4, sst39vf),
	JNOR_EVEN("SST39WF1601", 0x274b, 2048, X16, even_4, sst39vf),
	JNOR_EVEN("SST39WF1602", 0x274a, 2048, X16, even_4, sst39vf),
	JNOR_EVEN("SST49LF040A", 0x51, 512, X8, even_4, sst),
	JNOR_EVEN("SST49LF080A", 0x5b, 1024, X8, even_4, sst),
};

const struct jnor_maker jnor_sst = JNOR_MAKER(0xbf, sst_parts);
