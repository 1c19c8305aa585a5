// SPDX-License-Identifier: GPL-2.0-only
/*
 * Suspending an erase for other users of the chip, and resuming it.
 *
 * One long suspension costs less than many short ones, so each erase has a budget
 * of delay. Suspended time spends it and erasing time earns it back. Under endless
 * load that comes to a short suspension after each slice.
 */

#include "chip.h"

/* A suspension may always last this long. Erasing earns budget in the same ratio. */
#define JNOR_MIN_SUSPENSION_US	400
#define JNOR_EARN_PER_MS	400

/* Each resume costs the erase time, so a write waits until it has earned this much. */
#define JNOR_WRITE_BUDGET_US	4000

/* How long a suspension outlasts its last user, in case another follows. */
#define JNOR_LINGER_US		100

/* What a resumed erase is expected to lose. It is not charged with that time. */
#define JNOR_RESTART_US		500

/* A block that takes more erasing time than this, in slices, needs longer ones. */
#define JNOR_SLOW_BLOCK_US	(3 * USEC_PER_SEC)

/* Patience with a suspend command, in datasheet latencies. */
#define JNOR_SUSPEND_MARGIN	4

static struct jnor_status jnor_send_suspend(struct jnor_chip *chip, ktime_t now)
{
	const struct jnor_family *family = &chip->desc.family;
	struct jnor_erase *erase = chip->erase;
	u32 addr = erase->first->addr;
	struct jnor_status status;

	jnor_cycle(&chip->bus, addr, JNOR_CMD_SUSPEND);
	status = jnor_wait_idle(&chip->bus, family, addr, JNOR_SUSPEND_MARGIN * family->suspend_us);
	if (status.verdict != JNOR_STATUS_IDLE)
		return status;

	status = jnor_erase_status(chip, now);
	if (status.verdict == JNOR_STATUS_ERROR)
		return status;

	/* Finished, or suspended without showing it? Only a resume tells. */
	jnor_cycle(&chip->bus, addr, JNOR_CMD_RESUME);
	erase->may_suspend = false;

	return jnor_erase_status(chip, now);
}

static void jnor_note_suspended(struct jnor_chip *chip, const struct jnor_status *status,
				ktime_t now)
{
	struct jnor_erase *erase = chip->erase;
	u32 ran_ms = (u32)ktime_us_delta(now, erase->since) / USEC_PER_MSEC;

	erase->budget_us = min(erase->budget_us + ran_ms * JNOR_EARN_PER_MS,
			       jnor_full_budget_us(erase));
	erase->dq2 = status->toggling & jnor_dq(&chip->bus, 2);
	erase->since = now;
	erase->last_use = now;
	erase->was_suspended = true;
	chip->suspends++;
	jnor_set_state(chip, JNOR_SUSPENDED);
}

static ktime_t jnor_next_suspend(const struct jnor_erase *erase, bool for_read)
{
	u32 ms;

	if (for_read || !erase->was_suspended || erase->budget_us >= JNOR_WRITE_BUDGET_US)
		return erase->next_suspend;

	ms = DIV_ROUND_UP(JNOR_WRITE_BUDGET_US - erase->budget_us, JNOR_EARN_PER_MS);

	return max(erase->next_suspend, ktime_add_ms(erase->since, ms));
}

/*
 * Gets a running erase out of the caller's way. Returns 0 once it is suspended or
 * over, or else the microseconds to wait before asking again.
 */
u32 jnor_suspend_erase(struct jnor_chip *chip, bool for_read)
{
	struct jnor_erase *erase = chip->erase;
	struct jnor_status status;
	ktime_t now, next;

	if (!erase->may_suspend)
		return U32_MAX;

	now = ktime_get();
	next = jnor_next_suspend(erase, for_read);
	if (ktime_before(now, next))
		return ktime_us_delta(next, now) + 1;

	status = jnor_erase_status(chip, now);
	if (status.verdict == JNOR_STATUS_BUSY)
		status = jnor_send_suspend(chip, now);
	else if (status.verdict == JNOR_STATUS_SUSPENDED)
		/* A chip that will not resume must still time out. */
		erase->deadline = ktime_sub_us(erase->deadline, JNOR_RESTART_US);

	switch (status.verdict) {
	case JNOR_STATUS_SUSPENDED:
		jnor_note_suspended(chip, &status, now);
		return 0;
	case JNOR_STATUS_BUSY:
		erase->next_suspend = ktime_add_us(ktime_get(), chip->slice_us);
		return chip->slice_us;
	default:
		jnor_finish_erase(chip, &status);
		return 0;
	}
}

/* Some chips need longer to get going than a slice, or start the erase anew. */
static void jnor_count_slice(struct jnor_chip *chip)
{
	struct jnor_erase *erase = chip->erase;

	erase->sliced_us += chip->slice_us / (erase->end - erase->first);
	if (erase->sliced_us < JNOR_SLOW_BLOCK_US)
		return;

	erase->sliced_us = 0;
	jnor_lengthen_slice(chip, 0);
}

/* The eraser's next look finds out whether the chip took it. */
static void jnor_resume_erase(struct jnor_chip *chip)
{
	struct jnor_erase *erase = chip->erase;
	s64 suspended_us;
	ktime_t now;

	/* An erase that died while suspended would now look finished. */
	if (!jnor_confirm(chip))
		return;

	jnor_cycle(&chip->bus, erase->first->addr, JNOR_CMD_RESUME);
	jnor_flush(&chip->bus);
	now = ktime_get();
	suspended_us = ktime_us_delta(now, erase->since);

	jnor_count_slice(chip);
	erase->budget_us -= min_t(s64, erase->budget_us, suspended_us);
	erase->deadline = ktime_add_us(erase->deadline, suspended_us + JNOR_RESTART_US);
	erase->proof_at = ktime_add_us(now, JNOR_RESTART_US + JNOR_PROTECTED_ERASE_US);
	erase->next_suspend = ktime_add_us(now, chip->slice_us);
	erase->since = now;
	jnor_set_state(chip, JNOR_ERASING);
}

static ktime_t jnor_suspension_ends(const struct jnor_erase *erase)
{
	return ktime_add_us(erase->since, max_t(u32, erase->budget_us, JNOR_MIN_SUSPENSION_US));
}

/* At the end of each turn in a suspension. */
void jnor_suspension_used(struct jnor_chip *chip)
{
	struct jnor_erase *erase = chip->erase;

	erase->last_use = ktime_get();
	if (ktime_after(erase->last_use, jnor_suspension_ends(erase)))
		jnor_resume_erase(chip);
}

/*
 * The eraser's look at a suspended erase. @users says that a read or write is
 * between two of its turns. Returns the microseconds until the next look.
 */
u32 jnor_resume_if_unused(struct jnor_chip *chip, bool users)
{
	struct jnor_erase *erase = chip->erase;
	ktime_t resume_at = jnor_suspension_ends(erase), now = ktime_get();

	if (!users)
		resume_at = min(resume_at, ktime_add_us(erase->last_use, JNOR_LINGER_US));
	if (!ktime_before(now, resume_at)) {
		jnor_resume_erase(chip);
		return 0;
	}

	/* Each look takes the CPU from the users, so they get rarer. */
	return max_t(u32, JNOR_LINGER_US, (u32)ktime_us_delta(now, erase->since) / 8);
}
