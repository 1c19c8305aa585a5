// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parts that a repair puts in the place of another. Their IDs, blocks and
 * commands are from other drivers' tables. Their times are only typical of the kind.
 */

#include <linux/export.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "second_sources.h"

#define US(n)	((n) * 1000ULL)
#define MS(n)	((n) * 1000000ULL)

#define BOOT_TOP(kib) \
	{ { (kib) / 64 - 1, SZ_64K }, { 1, SZ_32K }, { 2, SZ_8K }, { 1, SZ_16K } }
#define BOOT_BOTTOM(kib) \
	{ { 1, SZ_16K }, { 2, SZ_8K }, { 1, SZ_32K }, { (kib) / 64 - 1, SZ_64K } }
#define EIGHT_TOP(kib)		{ { (kib) / 64 - 1, SZ_64K }, { 8, SZ_8K } }
#define EIGHT_BOTTOM(kib)	{ { 8, SZ_8K }, { (kib) / 64 - 1, SZ_64K } }
#define EVEN(kib, block)	{ { (kib) * SZ_1K / (block), (block) } }

#define BOTH_WIDTHS		.x8 = true, .x16 = true
#define MORE(second, third)	.more_ids = { { 0x0e, (second) }, { 0x0f, (third) } }

#define AMD_LIKE								\
	.unlock = { 0x555, 0x2aa }, .decoded = 0x7ff,				\
	.program = { US(10), US(200) }, .block_erase = { MS(100), MS(6000) },	\
	.window = US(50), .suspend = US(20), .protected_program = US(2),	\
	.autoselect_suspended = true, .autoselect_sticks = true

#define SST_LIKE								\
	.program = { US(7), US(10) }, .block_erase = { MS(18), MS(25) },	\
	.id_delay = 150, .autoselect_sticks = true, .plain = true,		\
	.no_protection_status = true, .no_multi_erase = true,			\
	.no_program_suspended = true

#define LONG_UNLOCK		.unlock = { 0x5555, 0x2aaa }, .decoded = 0x7fff

static const struct nm_sheet without_cfi = { AMD_LIKE };
static const struct nm_sheet cfi_1_0 = { AMD_LIKE, .cfi = { NM_QUERY_AT_55, 2, 0x10 } };
static const struct nm_sheet cfi_1_1 = { AMD_LIKE, .cfi = { NM_QUERY_AT_55, 2, 0x11 } };
static const struct nm_sheet m29dw = { AMD_LIKE, .cfi = { NM_QUERY_AT_555, 2, 0x13 } };

static const struct nm_sheet m29w800d = {
	AMD_LIKE, .cfi = { NM_QUERY_AT_55, 2, 0x10 }, .bypass = true,
};

static const struct nm_sheet buffered = {
	AMD_LIKE, .cfi = { NM_QUERY_AT_55, 2, 0x13 },
	.buffer_size = 32, .buffer_program = { US(240), US(2000) },
};

static const struct nm_sheet w29gl = { AMD_LIKE, .cfi = { NM_QUERY_AT_55, 6, 0x13 } };

static const struct nm_sheet sst39vf = {
	SST_LIKE, LONG_UNLOCK, .settle = US(1), .suspend = US(20),
	.erases = { { 0x30 }, { 0x50, SZ_64K } }, .cfi = { NM_QUERY_UNLOCKED, 0x701 },
};

static const struct nm_sheet sst39vf_b = {
	SST_LIKE, .unlock = { 0x555, 0x2aa }, .decoded = 0x7ff,
	.settle = US(1), .suspend = US(20),
	.erases = { { 0x50 }, { 0x30, SZ_64K } }, .cfi = { NM_QUERY_UNLOCKED, 2 },
};

static const struct nm_sheet sst39vf088 = {
	SST_LIKE, .unlock = { 0xaaa, 0x555 }, .decoded = 0x7fff, .settle = US(1),
	.erases = { { 0x50 }, { 0x30, SZ_64K } },
};

static const struct nm_sheet w39l = {
	SST_LIKE, LONG_UNLOCK, .erases = { { 0x50 }, { 0x30, SZ_64K } },
};

static const struct nm_part nm_second_sources[] = {
	/* These have the IDs of a listed part, at one width or at both. */
	{ "M29W320EB", &cfi_1_1, 0x20, 0x2257, BOTH_WIDTHS, .regions = EIGHT_BOTTOM(4096) },
	{ "M29W800AT", &without_cfi, 0x20, 0xd7, BOTH_WIDTHS, .regions = BOOT_TOP(1024) },
	{ "M29W800AB", &without_cfi, 0x20, 0x5b, BOTH_WIDTHS, .regions = BOOT_BOTTOM(1024) },
	{ "M29W800DB", &m29w800d, 0x20, 0x225b, BOTH_WIDTHS, .regions = BOOT_BOTTOM(1024) },
	{ "M29F800DT", &cfi_1_0, 0x20, 0x22ec, BOTH_WIDTHS, .regions = BOOT_TOP(1024) },
	{ "M29F800DB", &cfi_1_0, 0x20, 0x2258, BOTH_WIDTHS, .regions = BOOT_BOTTOM(1024) },
	{ "S29GL016AT", &buffered, 0x01, 0x22c4, BOTH_WIDTHS, .regions = EIGHT_TOP(2048) },
	{ "S29GL016AB", &buffered, 0x01, 0x2249, BOTH_WIDTHS, .regions = EIGHT_BOTTOM(2048) },
	{ "MX29LV008B", &without_cfi, 0xc2, 0x37, .x8 = true, .regions = BOOT_BOTTOM(1024) },
	{ "MX29LV008CB", &cfi_1_0, 0xc2, 0x37, .x8 = true, .regions = BOOT_BOTTOM(1024) },
	{ "SST39VF088", &sst39vf088, 0xbf, 0xd8, .x8 = true, .regions = EVEN(1024, SZ_4K) },
	{ "AT49F002A", &without_cfi, 0x1f, 0x07, .x8 = true, .regions = BOOT_BOTTOM(256) },

	/* These are listed. */
	{ "MX29F004T", &without_cfi, 0xc2, 0x45, .x8 = true, .regions = BOOT_TOP(512) },
	{ "MX29LV160B", &without_cfi, 0xc2, 0x2249, BOTH_WIDTHS, .regions = BOOT_BOTTOM(2048) },
	{ "MX29LV400CT", &cfi_1_0, 0xc2, 0x22b9, BOTH_WIDTHS, .regions = BOOT_TOP(512) },
	{ "MX29LV400CB", &cfi_1_0, 0xc2, 0x22ba, BOTH_WIDTHS, .regions = BOOT_BOTTOM(512) },
	{ "SST39VF1601", &sst39vf, 0xbf, 0x234b, .x16 = true, .regions = EVEN(2048, SZ_4K) },
	{ "SST39VF6401B", &sst39vf_b, 0xbf, 0x236d, .x16 = true, .regions = EVEN(8192, SZ_4K) },
	{ "W39L040", &w39l, 0xda, 0xb6, .x8 = true, .regions = EVEN(512, SZ_4K) },

	/* These are known only through the query. */
	{ "EN29LV160T", &cfi_1_0, 0x1c, 0x22c4, .continued = true, BOTH_WIDTHS,
	  .regions = BOOT_TOP(2048) },
	{ "EN29LV160B", &cfi_1_0, 0x1c, 0x2249, .continued = true, BOTH_WIDTHS,
	  .regions = BOOT_BOTTOM(2048) },
	{ "MX29LV320T", &cfi_1_1, 0xc2, 0x22a7, BOTH_WIDTHS, .regions = EIGHT_TOP(4096) },
	{ "MX29LV320B", &cfi_1_1, 0xc2, 0x22a8, BOTH_WIDTHS, .regions = EIGHT_BOTTOM(4096) },
	{ "M29DW323DT", &m29dw, 0x20, 0x225e, BOTH_WIDTHS, .regions = EIGHT_TOP(4096) },
	{ "S29GL032NT", &buffered, 0x01, 0x227e, BOTH_WIDTHS, .regions = EIGHT_TOP(4096),
	  MORE(0x221a, 0x2201) },
	{ "W29GL032CH", &w29gl, 0x01, 0x227e, BOTH_WIDTHS, .regions = EVEN(4096, SZ_64K),
	  MORE(0x221d, 0x2201) },
	{ "SST39WF400B", &sst39vf, 0xbf, 0x272e, .x16 = true, .regions = EVEN(512, SZ_4K) },
};

/* Or one of the nine. */
const struct nm_part *nm_find_second_source(const char *name)
{
	const struct nm_part *part = nm_second_sources + ARRAY_SIZE(nm_second_sources);

	while (part-- > nm_second_sources)
		if (!strcasecmp(part->name, name))
			return part;

	return nm_find_part(name);
}
EXPORT_SYMBOL_GPL(nm_find_second_source);
