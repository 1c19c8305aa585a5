// SPDX-License-Identifier: GPL-2.0-only
/* Autoselect, the mode in which a chip shows its IDs in place of its array. */

#include <linux/hash.h>

#include "bus.h"

void jnor_enter_autoselect(struct jnor_bus *bus)
{
	jnor_command(bus, JNOR_CMD_AUTOSELECT);
	jnor_pause_after_write(bus, bus->id_us);
}

void jnor_leave_autoselect(struct jnor_bus *bus)
{
	/* Twice: IDs are not data, and the array may look like them. */
	jnor_cycle(bus, 0, JNOR_CMD_RESET);
	jnor_cycle(bus, 0, JNOR_CMD_RESET);
	jnor_pause_after_write(bus, bus->id_us);
}

unsigned long jnor_read_id(struct jnor_bus *bus, u32 addr, enum jnor_id id)
{
	return jnor_read_word(bus, addr + id * bus->id_step);
}

bool jnor_shows_ids(struct jnor_bus *bus)
{
	return jnor_read_id(bus, 0, JNOR_ID_MAKER) == bus->ids[0] &&
	       jnor_read_id(bus, 0, JNOR_ID_DEVICE) == bus->ids[1];
}

/* Sums up the autoselect addresses all over the chip. It only reads. */
u32 jnor_fingerprint(struct jnor_bus *bus)
{
	u32 addr = 0, sum = 0;
	enum jnor_id id;

	while (addr + 3 * bus->id_step <= bus->size) {
		for (id = JNOR_ID_MAKER; id <= JNOR_ID_PROTECTION; id++)
			sum = hash_long(jnor_read_id(bus, addr, id), 32) + 31 * sum;
		addr = addr ? 2 * addr : JNOR_ID_BANK * bus->id_step;
	}

	return sum;
}

/* The array may hold anything, the IDs too, so only a change counts as a response. */
bool jnor_responds(struct jnor_bus *bus)
{
	u32 array = jnor_fingerprint(bus);
	bool changed;

	jnor_enter_autoselect(bus);
	changed = jnor_fingerprint(bus) != array;
	jnor_leave_autoselect(bus);

	return changed && jnor_fingerprint(bus) == array;
}
