// SPDX-License-Identifier: GPL-2.0-only
/* The RY/BY# line and its interrupt. */

#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>

#include "internal.h"

/* The open-drain line: any busy chip holds it low. */
bool nm_ready_level(struct nm_pins *pins, u64 *next)
{
	struct nm_chip *chip;
	bool busy = false;
	unsigned int i;

	*next = NM_NEVER;
	for (i = 0; i < pins->nr_buses; i++) {
		struct nm_bus *bus = pins->buses[i];

		nm_tick(bus, 0);
		if (bus->nr_posted)
			*next = min(*next, bus->posted[0].lands_at);
		nm_for_each_chip(bus, chip) {
			nm_advance(chip);
			busy |= nm_busy(chip);
			*next = min(*next, nm_next_event(chip));
		}
	}

	return pins->ready == NM_READY_WIRED ? !busy : pins->ready == NM_READY_STUCK_HIGH;
}

/* Sets the timer for the next moment at which the line can rise, or has. */
void nm_ready_update(struct nm_pins *pins)
{
	u64 next;

	if (!pins || !pins->irq)
		return;

	if (!nm_ready_level(pins, &next))
		pins->level[NM_LINE_READY] = false;
	else if (!pins->level[NM_LINE_READY])
		next = 0;

	if (next != NM_NEVER)
		hrtimer_start(&pins->timer, next, HRTIMER_MODE_ABS);
}

static enum hrtimer_restart nm_ready_timer(struct hrtimer *timer)
{
	struct nm_pins *pins = container_of(timer, struct nm_pins, timer);
	unsigned long flags;
	bool rose;
	u64 next;

	flags = nm_lock();
	rose = nm_ready_level(pins, &next) && !pins->level[NM_LINE_READY];
	pins->level[NM_LINE_READY] |= rose;
	nm_ready_update(pins);
	nm_unlock(flags);

	if (rose && pins->gpio.can_sleep)
		schedule_work(&pins->work);
	else if (rose)
		generic_handle_irq_safe(pins->irq);

	return HRTIMER_NORESTART;
}

/* As an I2C expander delivers its interrupts. */
static void nm_ready_work(struct work_struct *work)
{
	handle_nested_irq(container_of(work, struct nm_pins, work)->irq);
}

void nm_ready_init(struct nm_pins *pins)
{
	pins->level[NM_LINE_READY] = true;
	INIT_WORK(&pins->work, nm_ready_work);
	hrtimer_setup(&pins->timer, nm_ready_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}
