// SPDX-License-Identifier: GPL-2.0-only
/* Finding out what is behind a map, and how it is wired, by autoselect. */

#include <linux/bitops.h>
#include <linux/mtd/cfi_endian.h>
#include <linux/string.h>
#include <linux/swab.h>

#include "identify.h"
#include "status.h"

#define JNOR_MAX_INTERLEAVE	4
#define JNOR_LONG_UNLOCK	0x5555

/* A maker ID that says to look in the next bank. */
#define JNOR_ID_CONTINUED	0x7f

/* For an erase that a bootloader left: the slowest chip erase of any part. */
#define JNOR_LEFTOVER_US	(200 * USEC_PER_SEC)

/**
 * struct jnor_addressing - one way that parts decode their commands
 * @unlock: the two unlock addresses, in bus words
 * @byte_mode: an x16 part wired as x8, with its IDs at every other address
 *
 * A part decodes all commands alike, so the way that gets its IDs is its way.
 */
struct jnor_addressing {
	u16 unlock[2];
	bool byte_mode;
};

static const struct jnor_addressing jnor_addressings[] = {
	{ .unlock = { 0x0555, 0x02aa } },
	{ .unlock = { 0x0aaa, 0x0555 }, .byte_mode = true },
	{ .unlock = { 0x0555, 0x0aaa } },
	{ .unlock = { 0x5555, 0x2aaa } },
	{ .unlock = { 0xaaaa, 0x5555 }, .byte_mode = true },
	{ .unlock = { 0x0aaa, 0x0555 } },
};

/* What is safe to assume until the part is known. */
static const struct jnor_family jnor_any_part = {
	JNOR_GENEROUS,
	.caps = JNOR_HAS_DQ5,
	.buffer_size = 1,
	.settle_us = 1,
	.id_us = 12,
};

/* Bus words as read in autoselect. */
struct jnor_answer {
	unsigned long first;
	unsigned long maker;
	unsigned long device;
	bool responded;
};

static struct jnor_answer jnor_ask(struct jnor_bus *bus)
{
	u32 array = jnor_fingerprint(bus);
	struct jnor_answer answer;

	jnor_enter_autoselect(bus);
	answer.responded = jnor_fingerprint(bus) != array;
	answer.first = jnor_read_id(bus, 0, JNOR_ID_MAKER);
	answer.device = jnor_read_id(bus, 0, JNOR_ID_DEVICE);
	answer.maker = answer.first;
	if ((answer.first & 0xff) == JNOR_ID_CONTINUED ||
	    (answer.first & 0xffff) == JNOR_ID_CONTINUED << 8)
		answer.maker = jnor_read_word(bus, JNOR_ID_BANK * bus->id_step);
	jnor_leave_autoselect(bus);

	return answer;
}

static bool jnor_bus_swaps(struct map_info *map)
{
	return JNOR_BIG_ENDIAN ? cfi_le(map->swap) : cfi_be(map->swap);
}

/* Reads @answer as chips of @width bytes each. Returns their lanes, or 0 if they disagree. */
static unsigned long jnor_decode(struct jnor_bus *bus, const struct jnor_answer *answer,
				 unsigned int width, struct jnor_desc *desc)
{
	unsigned long mask = width == 2 ? 0xffff : 0xff;
	unsigned long each = bus->ones / mask;
	u16 maker = answer->maker & mask, device = answer->device & mask;

	if (answer->maker != maker * each || answer->device != device * each)
		return 0;

	/* On a swapped bus DQ0-7 of an x16 chip are the high byte. */
	if (width == 2 && jnor_bus_swaps(bus->map)) {
		maker = swab16(maker);
		device = swab16(device);
		each <<= 8;
	}

	desc->maker_id = maker;
	desc->device_id = device;

	return each;
}

static bool jnor_ids_expected(const struct jnor_desc *desc,
			      const struct jedec_nor_board *board, unsigned int mode)
{
	u32 device_id = mode == JNOR_X8_X16 ? board->device_id & 0xff : board->device_id;

	return desc->maker_id == board->vendor_id && desc->device_id == device_id;
}

static int jnor_adopt_described(struct jnor_desc *desc, const struct jedec_nor_board *board,
				unsigned int mode)
{
	if (!jnor_ids_expected(desc, board, mode))
		return -ENXIO;

	desc->family = board->has_erase_suspend ? jnor_suspends : jnor_basic;
	desc->family.id_us = jnor_any_part.id_us;
	desc->family.settle_us = jnor_any_part.settle_us;
	if (board->has_unlock_bypass)
		desc->family.caps |= JNOR_HAS_BYPASS;

	desc->name = "described part";
	desc->nr_regions = board->nr_regions;
	memcpy(desc->regions, board->regions, sizeof(desc->regions));

	return 0;
}

/* Returns -ENXIO for IDs that mean nothing, -ENODEV for the wrong part. */
static int jnor_adopt_listed(struct jnor_bus *bus, struct jnor_desc *desc,
			     const struct jedec_nor_board *board, unsigned int mode)
{
	const struct jnor_part *part, *named;

	part = jnor_part_by_id(desc->maker_id, desc->device_id, mode);
	if (!part)
		return -ENXIO;

	named = board->part ? jnor_part_by_name(board->part) : NULL;
	if (named && named != part) {
		jnor_err(bus->log, "the board names the %s, but the %s answers\n", named->name,
			 part->name);
		return -ENODEV;
	}
	if (board->vendor_id && !jnor_ids_expected(desc, board, mode))
		return -ENXIO;

	desc->name = part->name;
	desc->family = *part->family;
	desc->nr_regions = jnor_part_regions(part, desc->regions);

	/* No listed part with bypass needs 5555h: this is an older one with its IDs. */
	if ((desc->family.caps & JNOR_HAS_BYPASS) &&
	    bus->unlock[0] >= JNOR_LONG_UNLOCK * bus->width)
		desc->family = jnor_basic;

	return 0;
}

/* Tries @answer as x16 and as x8 chips, beginning with the board's device-width. */
static int jnor_match(struct jnor_bus *bus, const struct jedec_nor_board *board,
		      const struct jnor_answer *answer, bool byte_mode, struct jnor_desc *desc)
{
	unsigned int i, width = board->device_width == 1 ? 1 : 2;

	for (i = 0; i < 2; i++, width = 3 - width) {
		unsigned int mode = byte_mode ? JNOR_X8_X16 : width == 2 ? JNOR_X16 : JNOR_X8;
		unsigned long lanes;
		int ret;

		if (width > bus->width || width * JNOR_MAX_INTERLEAVE < bus->width ||
		    (byte_mode && width == 2))
			continue;
		lanes = jnor_decode(bus, answer, width, desc);
		if (!lanes)
			continue;

		ret = board->nr_regions ? jnor_adopt_described(desc, board, mode) :
					  jnor_adopt_listed(bus, desc, board, mode);
		if (!ret) {
			bus->lanes = lanes;
			bus->ids[0] = answer->first;
			bus->ids[1] = answer->device;
		}
		if (ret != -ENXIO)
			return ret;
	}

	return -ENXIO;
}

/* Leaves in @best the answer that says most about a failure. */
static int jnor_search(struct jnor_bus *bus, const struct jedec_nor_board *board,
		       struct jnor_answer *best, struct jnor_desc *desc)
{
	unsigned int i;
	int ret = -ENXIO;

	for (i = 0; ret == -ENXIO && i < ARRAY_SIZE(jnor_addressings); i++) {
		const struct jnor_addressing *way = &jnor_addressings[i];
		struct jnor_answer answer;

		if (max(way->unlock[0], way->unlock[1]) >= bus->size / bus->width)
			continue;

		bus->unlock[0] = way->unlock[0] * bus->width;
		bus->unlock[1] = way->unlock[1] * bus->width;
		bus->id_step = bus->width << way->byte_mode;

		answer = jnor_ask(bus);
		if (!i || answer.responded > best->responded)
			*best = answer;
		if (answer.responded)
			ret = jnor_match(bus, board, &answer, way->byte_mode, desc);
	}

	return ret;
}

/* Finishes whatever a bootloader or a warm reset left the chip doing. */
static int jnor_take_over(struct jnor_bus *bus, struct jnor_pins *pins)
{
	int ret;

	if (jnor_wait_idle(bus, &jnor_any_part, 0, USEC_PER_MSEC).verdict == JNOR_STATUS_BUSY)
		jnor_info(bus->log, "waiting for the chip to finish an erase\n");

	ret = jnor_return_to_read_mode(bus, &jnor_any_part, JNOR_LEFTOVER_US, JNOR_LEFTOVER_US);
	if (!ret || jnor_pulse_reset(pins, bus))
		return 0;

	jnor_report_no_answer(bus);

	return ret;
}

static int jnor_find_part(struct jnor_bus *bus, struct jnor_pins *pins,
			  const struct jedec_nor_board *board, struct jnor_desc *desc)
{
	struct jnor_answer answer = { };
	int digits = 2 * bus->width;
	int ret;

	ret = jnor_take_over(bus, pins);
	if (ret)
		return ret;

	ret = jnor_search(bus, board, &answer, desc);
	if (ret == -ENXIO && !answer.responded && pins->vid) {
		/* It may have been left in Fast Mode, which only 12 V ends. */
		jnor_set_fast_mode(pins, bus, false);
		ret = jnor_search(bus, board, &answer, desc);
	}
	if (ret != -ENXIO)
		return ret;

	jnor_err(bus->log, "read maker 0x%0*lx, device 0x%0*lx: %s\n", digits, answer.maker,
		 digits, answer.device,
		 !answer.responded ? "nothing responds to autoselect" :
		 board->vendor_id ? "not the part of vendor-id and device-id" :
		 "no known part at this bank-width");
	/* The way back to read mode for a chip with Intel's command set. */
	jnor_write_word(bus, 0, bus->ones);

	return -ENODEV;
}

static void jnor_announce(struct jnor_bus *bus, const struct jedec_nor_board *board,
			  const struct jnor_desc *desc)
{
	unsigned int chips = hweight_long(bus->lanes);
	u32 first = desc->regions[0].size;
	u32 last = desc->regions[desc->nr_regions - 1].size;

	jnor_info(bus->log, "%s, x%u%s, %u KiB, %s\n", desc->name, 8 * bus->width / chips,
		  chips == 4 ? ", four side by side" : chips == 2 ? ", two side by side" : "",
		  bus->size / SZ_1K,
		  first < last ? "bottom boot" : first > last ? "top boot" :
		  desc->nr_regions > 1 ? "top and bottom boot" : "uniform blocks");
	if (board->device_width && board->device_width != bus->width / chips)
		jnor_warn(bus->log, "device-width is %u, but should be %u\n",
			  board->device_width, bus->width / chips);
}

/* For the chip at the start of a window. Fills in @desc, and the wiring and size in @bus. */
int jnor_identify(struct jnor_bus *bus, struct jnor_pins *pins,
		  const struct jedec_nor_board *board, struct jnor_desc *desc)
{
	unsigned long window = bus->map->size;
	unsigned int i;
	int ret;

	if (window < SZ_4K * bus->width) {
		jnor_err(bus->log, "a window of 0x%lx bytes (reg) holds no chip\n", window);
		return -EINVAL;
	}

	bus->id_us = jnor_any_part.id_us;
	jnor_set_vpp(bus, true);
	ret = jnor_find_part(bus, pins, board, desc);
	jnor_set_vpp(bus, false);
	if (ret)
		return ret;

	bus->id_us = desc->family.id_us;
	bus->size = 0;
	for (i = 0; i < desc->nr_regions; i++)
		bus->size += desc->regions[i].count * desc->regions[i].size;
	bus->size *= hweight_long(bus->lanes);

	if (bus->size > window) {
		jnor_err(bus->log, "the %s needs 0x%x bytes, but the window (reg) has 0x%lx\n",
			 desc->name, bus->size, window);
		return -EINVAL;
	}

	jnor_announce(bus, board, desc);

	return 0;
}

static bool jnor_gives_same_ids(struct jnor_bus *bus)
{
	struct jnor_answer answer = jnor_ask(bus);

	return answer.responded && answer.first == bus->ids[0] && answer.device == bus->ids[1];
}

/* @bus is that of a known chip, moved along its window. Is another of that part there? */
bool jnor_identify_twin(struct jnor_bus *bus, struct jnor_pins *pins,
			const struct jnor_desc *desc)
{
	bool found = false;

	jnor_set_vpp(bus, true);
	if (!jnor_take_over(bus, pins)) {
		if (pins->vid && (desc->family.caps & JNOR_HAS_VID_OE))
			jnor_set_fast_mode(pins, bus, false);
		found = jnor_gives_same_ids(bus);
	}
	jnor_set_vpp(bus, false);

	return found;
}
