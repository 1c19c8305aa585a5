// SPDX-License-Identifier: GPL-2.0-only
/* The nine parts, from their five datasheets. */

#include <linux/export.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "model.h"

#define US(n)	((n) * 1000ULL)
#define MS(n)	((n) * 1000000ULL)

#define TOP(mains)	{ { mains, SZ_64K }, { 1, SZ_32K }, { 2, SZ_8K }, { 1, SZ_16K } }
#define BOTTOM(mains)	{ { 1, SZ_16K }, { 2, SZ_8K }, { 1, SZ_32K }, { mains, SZ_64K } }

#define M29W_SHEET							\
	.unlock = { 0x555, 0x2aa }, .decoded = 0x7ff,			\
	.program = { US(10), US(200) },					\
	.block_erase = { MS(800), MS(6000) },				\
	.window = US(50), .suspend = US(15), .abort = US(10),		\
	.reset_ready = US(10), .vid = NM_VID_RESET, .vid_setup = 500,	\
	.f0_erasing = NM_ABORTS, .f0_suspended = NM_IGNORED,		\
	.bypass = true, .autoselect_suspended = true,			\
	.dq2_names_fault = true,					\
	.readings = NM_STRAY_OTHERWISE | NM_PROTECTED_SHOWS_DQ2

static const struct nm_sheet m29w004b = {
	M29W_SHEET,
	.chip_erase = { MS(6000), MS(35000) },
};

static const struct nm_sheet m29w200b = {
	M29W_SHEET,
	.chip_erase = { MS(3000), MS(18000) },
};

static const struct nm_sheet m29f105b = {
	.unlock = { 0x555, 0xaaa }, .decoded = 0xfff,
	.program = { US(20), US(2400) },
	/* No maximum is given for a block, so the chip's stands in. */
	.block_erase = { MS(1000), MS(30000) },
	.small_erase_ms = { 500, 600, 900 },
	.chip_erase = { MS(1500), MS(30000) },
	.window = US(80), .suspend = US(15), .abort = US(10),
	.f0_erasing = NM_ABORTS, .f0_suspended = NM_ABORTS,
	.a6_low = true, .protect_commands = true, .dq2_names_fault = true,
	.readings = NM_FAILURE_STOPS_DQ6 | NM_SLOW_UNPROTECT | NM_WINDOW_VARIES |
		    NM_PROGRAM_TOGGLES_DQ2 | NM_PROTECTED_SHOWS_DQ2 | NM_DQ7_NEEDS_ADDRESS,
};

static const struct nm_sheet mbm29f004 = {
	/* The decoded bits are not stated, so all count. */
	.unlock = { 0x555, 0x2aa }, .decoded = 0x7ffff,
	.program = { US(8), US(150) },
	.block_erase = { MS(1000), MS(8000) }, .preprogram_max = MS(10000),
	.window = US(50), .suspend = US(15), .protected_program = US(2),
	.vid = NM_VID_OE, .vid_setup = US(4),
	.f0_erasing = NM_ABORTS, .f0_suspended = NM_IGNORED,
	.autoselect_sticks = true, .a6_low = true,
	.readings = NM_FAST_MODE_TAKES_ALL | NM_PROGRAM_TOGGLES_DQ2 | NM_STRAY_OTHERWISE |
		    NM_PROTECTED_SHOWS_DQ2 | NM_DQ7_NEEDS_ADDRESS,
};

static const struct nm_sheet am29lv004 = {
	.unlock = { 0x555, 0x2aa }, .decoded = 0x7ff,
	.program = { US(9), US(300) },
	.block_erase = { MS(1000), MS(15000) }, .preprogram_max = MS(13500),
	.window = US(50), .suspend = US(20), .protected_program = US(2),
	.reset_ready = US(20), .vid = NM_VID_RESET, .vid_setup = US(4),
	.f0_erasing = NM_IGNORED, .f0_suspended = NM_IGNORED,
	.autoselect_suspended = true, .autoselect_sticks = true, .a6_low = true,
	.readings = NM_STRAY_OTHERWISE | NM_PROTECTED_SHOWS_DQ2 | NM_DQ7_NEEDS_ADDRESS,
};

static const struct nm_part nm_parts[] = {
	{ "M29W004BT", &m29w004b, 0x20, 0xea, .x8 = true, .regions = TOP(7) },
	{ "M29W004BB", &m29w004b, 0x20, 0xeb, .x8 = true, .regions = BOTTOM(7) },
	{ "M29W200BT", &m29w200b, 0x20, 0x51, .x8 = true, .x16 = true, .regions = TOP(3) },
	{ "M29W200BB", &m29w200b, 0x20, 0x57, .x8 = true, .x16 = true, .regions = BOTTOM(3) },
	{ "M29F105B", &m29f105b, 0x20, 0x87, .x16 = true, .regions = BOTTOM(1) },
	{ "MBM29F004TC", &mbm29f004, 0x04, 0x77, .x8 = true, .regions = TOP(7) },
	{ "MBM29F004BC", &mbm29f004, 0x04, 0x7b, .x8 = true, .regions = BOTTOM(7) },
	{ "Am29LV004T", &am29lv004, 0x01, 0xb5, .x8 = true, .regions = TOP(7) },
	{ "Am29LV004B", &am29lv004, 0x01, 0xb6, .x8 = true, .regions = BOTTOM(7) },
};

const struct nm_part *nm_find_part(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(nm_parts); i++)
		if (!strcasecmp(nm_parts[i].name, name))
			return &nm_parts[i];

	return NULL;
}
EXPORT_SYMBOL_GPL(nm_find_part);

u32 nm_part_size(const struct nm_part *part)
{
	unsigned int i;
	u32 size = 0;

	for (i = 0; i < NM_MAX_REGIONS; i++)
		size += part->regions[i].count * part->regions[i].size;

	return size;
}
EXPORT_SYMBOL_GPL(nm_part_size);
