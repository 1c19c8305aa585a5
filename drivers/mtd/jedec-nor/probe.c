// SPDX-License-Identifier: GPL-2.0-only
/* Finding the chips of a window: one at its start, and any more of that part behind it. */

#include <linux/bitops.h>
#include <linux/log2.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "device.h"
#include "identify.h"

/* No part is smaller, and the unlock cycles of one that was could leave the window. */
#define JNOR_MIN_STEP	SZ_32K

static int jnor_add_chip(struct jnor *nor, const struct jnor_bus *bus,
			 const struct jnor_desc *desc, const struct jedec_nor_board *board)
{
	struct jnor_chip *chip;

	if (nor->nr_chips == JNOR_MAX_CHIPS) {
		jnor_err(&nor->log, "more than %u chips\n", JNOR_MAX_CHIPS);
		return -EINVAL;
	}

	chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->bus = *bus;
	chip->bus.base = nor->mtd.size;
	chip->desc = *desc;
	nor->chips[nor->nr_chips++] = chip;
	nor->mtd.size += bus->size;
	jnor_pins_check(&nor->pins, &nor->log, desc, &nor->chips[0]->desc);

	return jnor_chip_init(chip, &nor->pins, board);
}

/*
 * Where the address lines above a chip are not decoded, it repeats. Two chips may
 * hold the same data, so the test is whether the place follows @known into autoselect.
 */
static bool jnor_is_alias(struct jnor_bus *known, struct jnor_bus *place)
{
	u32 array = jnor_fingerprint(place);
	bool follows;

	/* A chip that is still erasing, or noise. */
	if (jnor_fingerprint(place) != array)
		return false;

	jnor_set_vpp(known, true);
	jnor_enter_autoselect(known);
	/* In doubt it is one: a chip that was added twice would overwrite its own data. */
	follows = jnor_fingerprint(place) != array || !jnor_shows_ids(known);
	jnor_leave_autoselect(known);
	jnor_set_vpp(known, false);

	return follows;
}

static bool jnor_is_known_chip(struct jnor *nor, struct jnor_bus *place)
{
	unsigned int i;

	for (i = 0; i < nor->nr_chips; i++)
		if (nor->chips[i]->bus.window == place->window &&
		    jnor_is_alias(&nor->chips[i]->bus, place))
			return true;

	return false;
}

static int jnor_check_bank_width(struct jnor *nor, struct map_info *map)
{
	if (map->bankwidth > sizeof(long) || !map_bankwidth_supported(map->bankwidth)) {
		jnor_err(&nor->log, "bank-width %d is impossible, or needs MTD_MAP_BANK_WIDTH_*\n",
			 map->bankwidth);
		return -EINVAL;
	}

	return 0;
}

/* Appends the chips to the device. Changes no cell. */
int jnor_probe_window(struct jnor *nor, struct jnor_window *window,
		      const struct jedec_nor_board *board)
{
	struct jnor_desc desc, twin;
	u32 window_size, step;
	struct jnor_bus bus;
	int ret;

	ret = jnor_check_bank_width(nor, window->map);
	if (ret)
		return ret;

	jnor_bus_init(&bus, window, &nor->log, nor->mtd.size);
	bus.whole_words = board->aligned_reads;
	window_size = bus.size;
	ret = jnor_identify(&bus, &nor->pins, board, &desc);
	if (ret)
		return ret;
	ret = jnor_add_chip(nor, &bus, &desc, board);

	step = max_t(u32, roundup_pow_of_two(bus.size), JNOR_MIN_STEP);
	for (bus.offset = step; !ret && bus.offset + step <= window_size; bus.offset += step) {
		cond_resched();
		if (jnor_is_known_chip(nor, &bus) ||
		    !jnor_identify_twin(&bus, &nor->pins, board, &desc, &twin))
			continue;

		jnor_info(&nor->log, "another %s at 0x%x of the window\n", twin.name, bus.offset);
		ret = jnor_add_chip(nor, &bus, &twin, board);
	}

	return ret;
}
