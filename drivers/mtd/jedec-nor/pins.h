/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * RESET#, RY/BY# and the 12 V switch. The chips of a device share them, and
 * this is the only place where those chips meet.
 */
#ifndef __JNOR_PINS_H
#define __JNOR_PINS_H

#include <linux/mtd/jedec-nor.h>
#include <linux/rwsem.h>

#include "bus.h"
#include "parts.h"

/**
 * struct jnor_pins - the pins of one device
 * @reset: RESET#, or NULL
 * @ready: RY/BY#, or NULL
 * @vid: the 12 V switch, or NULL
 * @vid_ramp_us: how long the 12 V takes to rise or fall
 * @shared: @reset or @vid reaches more than one chip
 * @steady: if @shared, held for reading by whoever makes bus cycles and for
 *	    writing by whoever changes a pin, which covers the next two
 * @resets: RESET# pulses since the probe
 * @vid_users: chips that need 12 V on RESET#
 * @listeners_lock: covers @listeners and the masking of @irq
 * @listeners: chips whose erase is being waited for
 * @irq: the interrupt of @ready, or 0
 * @notify: called when RY/BY# may have something new to say
 */
struct jnor_pins {
	struct gpio_desc *reset;
	struct gpio_desc *ready;
	struct gpio_desc *vid;
	u32 vid_ramp_us;
	bool shared;

	struct rw_semaphore steady;
	unsigned int resets;
	unsigned int vid_users;

	struct mutex listeners_lock;	/* listeners */
	unsigned int listeners;
	int irq;
	void (*notify)(struct jnor_pins *pins);
};

void jnor_pins_init(struct jnor_pins *pins, const struct jedec_nor_board *board);
void jnor_pins_check(struct jnor_pins *pins, const struct jnor_log *log,
		     const struct jnor_desc *desc, const struct jnor_desc *first);
void jnor_pins_start(struct jnor_pins *pins, const char *name, bool several_chips,
		     void (*notify)(struct jnor_pins *pins));
void jnor_pins_stop(struct jnor_pins *pins);

/* Between these two, no other chip's user changes a pin. */
static inline void jnor_hold_pins(struct jnor_pins *pins)
{
	if (pins->shared)
		down_read(&pins->steady);
}

static inline void jnor_release_pins(struct jnor_pins *pins)
{
	if (pins->shared)
		up_read(&pins->steady);
}

/* Their caller holds the pins, for the chip on @bus. */
bool jnor_pulse_reset(struct jnor_pins *pins, struct jnor_bus *bus);
bool jnor_can_drive_vid(const struct jnor_pins *pins, const struct jnor_bus *bus);
void jnor_get_vid(struct jnor_pins *pins, struct jnor_bus *bus);
void jnor_put_vid(struct jnor_pins *pins, struct jnor_bus *bus);
void jnor_force_vid_off(struct jnor_pins *pins, struct jnor_bus *bus);
void jnor_set_fast_mode(struct jnor_pins *pins, struct jnor_bus *bus, bool on);

void jnor_listen(struct jnor_pins *pins, bool on);
bool jnor_line_busy(struct jnor_pins *pins);

#endif /* __JNOR_PINS_H */
