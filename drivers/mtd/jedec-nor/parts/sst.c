// SPDX-License-Identifier: GPL-2.0-only
/* SST */

#include "../parts.h"

/* The IDs take 150 ns to appear and to go. */
#define SST_TIMES	JNOR_GENEROUS, .id_us = 1, .settle_us = JNOR_SST_SETTLE_US

static const struct jnor_family sst = {
	.caps = JNOR_HAS_PINS,
	SST_TIMES,
};

static const struct jnor_family sst39vf = {
	.caps = JNOR_HAS_PINS | JNOR_HAS_SUSPEND,
	SST_TIMES,
};

/* On these 30h erases 64 KiB. */
static const struct jnor_family sst39vf_b = {
	.caps = JNOR_HAS_PINS | JNOR_HAS_SUSPEND,
	SST_TIMES,
	.erase_cmd = JNOR_ERASE_SMALL_BLOCK,
};

static const struct jnor_family sst38vf = {
	.caps = JNOR_HAS_PINS,
	SST_TIMES,
	.erase_cmd = JNOR_ERASE_SMALL_BLOCK,
};

/* It has the IDs of the SST39VF080, but its 30h erases 64 KiB. */
static const struct jnor_family sst39vf088 = {
	.caps = JNOR_HAS_PINS,
	SST_TIMES,
	.only_unlock = 0xaaa,
};

static const struct jedec_nor_region jnor_even_8[] = { { 0, SZ_8K }, { } };

static const struct jnor_part sst_parts[] = {
	JNOR_EVEN("SST36VF3203", 0x7354, 4096, X8_X16, even_64, sst),
	JNOR_EVEN("SST38VF6401", 0x536b, 8192, X16, even_8, sst38vf),
	JNOR_EVEN("SST38VF6402", 0x536a, 8192, X16, even_8, sst38vf),
	JNOR_EVEN("SST38VF6403", 0x536d, 8192, X16, even_8, sst38vf),
	JNOR_EVEN("SST38VF6404", 0x536c, 8192, X16, even_8, sst38vf),
	JNOR_EVEN("SST39LF010", 0xd5, 128, X8, even_4, sst),
	JNOR_EVEN("SST39LF020", 0xd6, 256, X8, even_4, sst),
	JNOR_EVEN("SST39LF040", 0xd7, 512, X8, even_4, sst),
	JNOR_EVEN("SST39LF160", 0x2782, 2048, X16, even_4, sst),
	JNOR_EVEN("SST39LF512", 0xd4, 64, X8, even_4, sst),
	JNOR_EVEN("SST39SF010A", 0xb5, 128, X8, even_4, sst),
	JNOR_EVEN("SST39SF020A", 0xb6, 256, X8, even_4, sst),
	JNOR_EVEN("SST39SF040", 0xb7, 512, X8, even_4, sst),
	JNOR_EVEN("SST39SF512", 0xb4, 64, X8, even_4, sst),
	JNOR_EVEN("SST39VF088", 0xd8, 1024, X8, even_64, sst39vf088),
	JNOR_EVEN("SST39VF080", 0xd8, 1024, X8, even_4, sst),
	JNOR_EVEN("SST39VF1601", 0x234b, 2048, X16, even_4, sst39vf),
	JNOR_EVEN("SST39VF1602", 0x234a, 2048, X16, even_4, sst39vf),
	JNOR_EVEN("SST39VF200A", 0x2789, 256, X16, even_4, sst),
	JNOR_EVEN("SST39VF320", 0x2783, 4096, X16, even_4, sst),
	JNOR_EVEN("SST39VF3201", 0x235b, 4096, X16, even_4, sst39vf),
	JNOR_EVEN("SST39VF3201B", 0x235d, 4096, X16, even_4, sst39vf_b),
	JNOR_EVEN("SST39VF3202", 0x235a, 4096, X16, even_4, sst39vf),
	JNOR_EVEN("SST39VF3202B", 0x235c, 4096, X16, even_4, sst39vf_b),
	JNOR_EVEN("SST39VF400A", 0x2780, 512, X16, even_4, sst),
	JNOR_EVEN("SST39VF6401", 0x236b, 8192, X16, even_4, sst),
	JNOR_EVEN("SST39VF6401B", 0x236d, 8192, X16, even_4, sst39vf_b),
	JNOR_EVEN("SST39VF6402", 0x236a, 8192, X16, even_4, sst),
	JNOR_EVEN("SST39VF6402B", 0x236c, 8192, X16, even_4, sst39vf_b),
	JNOR_EVEN("SST39VF800A", 0x2781, 1024, X16, even_4, sst),
	JNOR_EVEN("SST39WF1601", 0x274b, 2048, X16, even_4, sst39vf),
	JNOR_EVEN("SST39WF1602", 0x274a, 2048, X16, even_4, sst39vf),
	JNOR_EVEN("SST49LF040A", 0x51, 512, X8, even_4, sst),
	JNOR_EVEN("SST49LF080A", 0x5b, 1024, X8, even_4, sst),
};

const struct jnor_maker jnor_sst = JNOR_MAKER(0xbf, sst_parts);
