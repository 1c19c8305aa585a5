// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chips of boards in the kernel tree, which both drivers know. Their IDs,
 * widths and blocks are their own. Their commands and times are their family's:
 * what each part can really do is the business of the parts suite.
 */

#include <linux/export.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "second_sources.h"
#include "window.h"

#define BOTTOM_512K	{ { 1, SZ_16K }, { 2, SZ_8K }, { 1, SZ_32K }, { 7, SZ_64K } }

static const struct nm_sheet amd = {
	.unlock = { 0x555, 0x2aa }, .decoded = 0x7ff,
	.program = { 9 * NSEC_PER_USEC, 300 * NSEC_PER_USEC },
	.block_erase = { 700 * NSEC_PER_MSEC, 8000ULL * NSEC_PER_MSEC },
	.window = 50 * NSEC_PER_USEC, .suspend = 20 * NSEC_PER_USEC,
	.bypass = true, .autoselect_suspended = true, .autoselect_sticks = true,
};

static const struct nm_sheet sst = {
	.unlock = { 0x5555, 0x2aaa }, .decoded = 0x7fff,
	.program = { 14 * NSEC_PER_USEC, 20 * NSEC_PER_USEC },
	.block_erase = { 18 * NSEC_PER_MSEC, 25 * NSEC_PER_MSEC },
	.chip_erase = { 70 * NSEC_PER_MSEC, 100 * NSEC_PER_MSEC },
	.autoselect_sticks = true, .plain = true,
	.no_protection_status = true, .no_multi_erase = true,
};

static const struct nm_part nm_board_parts[] = {
	{ "Am29LV040B", &amd, 0x01, 0x4f, .x8 = true, .regions = { { 8, SZ_64K } } },
	{ "Am29F016D", &amd, 0x01, 0xad, .x8 = true, .regions = { { 32, SZ_64K } } },
	{ "Am29F032B", &amd, 0x01, 0x41, .x8 = true, .regions = { { 64, SZ_64K } } },
	{ "Am29LV400BB", &amd, 0x01, 0x22ba, .x8 = true, .x16 = true, .regions = BOTTOM_512K },
	{ "EN29LV400AB", &amd, 0x1c, 0x22ba, .continued = true, .x8 = true, .x16 = true,
	  .regions = BOTTOM_512K },
	{ "SST39VF020", &sst, 0xbf, 0xd6, .x8 = true, .regions = { { 64, SZ_4K } } },
};

/* One of these, or else one of nm_find_part()'s. */
const struct nm_part *nm_find_board_part(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(nm_board_parts); i++)
		if (!strcasecmp(nm_board_parts[i].name, name))
			return &nm_board_parts[i];

	return nm_find_second_source(name);
}
EXPORT_SYMBOL_GPL(nm_find_board_part);
