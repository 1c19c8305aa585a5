// SPDX-License-Identifier: GPL-2.0-only
/*
 * An erase under way, from its command to its end. Whoever holds the chip mutex
 * may see it end, on behalf of the eraser.
 */

#include "chip.h"

/* Others may delay an erase by this much in one piece, and by 1/16 of its time-out. */
#define JNOR_MAX_BUDGET_US	200000

/* Slices grow up to a length in which a typical erase ends. */
#define JNOR_SLICE_GROWTH	4
#define JNOR_MAX_SLICE_US	(4 * USEC_PER_SEC)

/* Polling at 1/256 of the time so far loses 0.4% at worst. */
#define JNOR_POLL_SHIFT		8
#define JNOR_MIN_POLL_US	500
#define JNOR_MAX_POLL_US	4000

/* How long RY/BY# is believed without a look at the status bits, at least. */
#define JNOR_TRUST_US		125000

/* Before the first cycle, as a panic may come between any two. */
void jnor_erase_begins(struct jnor_chip *chip, struct jnor_erase *erase)
{
	erase->resets = chip->pins->resets;
	chip->erase = erase;
	chip->erase_timeout_us = erase->timeout_us;
	jnor_set_state(chip, JNOR_ERASING);
}

u32 jnor_full_budget_us(const struct jnor_erase *erase)
{
	return min_t(u32, erase->timeout_us / 16, JNOR_MAX_BUDGET_US);
}

/* After the last cycle has landed. */
void jnor_erase_given(struct jnor_chip *chip)
{
	struct jnor_erase *erase = chip->erase;

	erase->since = ktime_get();
	erase->deadline = ktime_add_us(erase->since, erase->timeout_us);
	erase->proof_at = ktime_add_us(erase->since, JNOR_PROTECTED_ERASE_US);
	erase->budget_us = jnor_full_budget_us(erase);

	/* Where nothing says that the block is writable, the proof comes first. */
	if (chip->temp_unprotected || !jnor_has(chip, JNOR_HAS_PROTECT_STATUS))
		erase->next_suspend = erase->proof_at;
}

/* For another chip. It need not have reached this one, so the status still has to tell. */
static bool jnor_reset_was_pulsed(struct jnor_chip *chip)
{
	return chip->erase->resets != chip->pins->resets;
}

/* Makes up for the toggling that the bus hides: DQ7 is 0 until the erase ends. */
static void jnor_decode_dq7(struct jnor_chip *chip, struct jnor_status *status)
{
	unsigned long busy = ~status->word & jnor_dq(&chip->bus, 7);

	/* Where the part has DQ3, it tells status from a bus that reads zero. */
	if (jnor_has(chip, JNOR_HAS_MULTI_ERASE))
		busy &= status->word << 4;
	if (!busy)
		return;

	status->toggling = busy >> 1;
	status->verdict = JNOR_STATUS_BUSY;
	if (jnor_has(chip, JNOR_HAS_DQ5) && !(busy & ~(status->word << 2)))
		status->verdict = JNOR_STATUS_ERROR;
}

/* @now is from before the call: a chip that ends while we are away is on time. */
struct jnor_status jnor_erase_status(struct jnor_chip *chip, ktime_t now)
{
	struct jnor_erase *erase = chip->erase;
	struct jnor_block *block = erase->first;
	struct jnor_status status;

	/* With DQ6 stopped, a suspended or failed erase may show in one block only. */
	do {
		status = jnor_status(chip, block->addr);
	} while (status.verdict == JNOR_STATUS_IDLE && ++block < erase->end);

	if (erase->toggle_hidden && !jnor_reset_was_pulsed(chip))
		jnor_decode_dq7(chip, &status);
	if (status.verdict == JNOR_STATUS_BUSY && !ktime_before(now, erase->proof_at))
		erase->proven |= status.toggling >> 6 & chip->bus.lanes;

	return status;
}

/* After DQ5, DQ2 toggles in the blocks that failed, on the parts that say so. */
static struct jnor_block *jnor_find_bad_block(struct jnor_chip *chip)
{
	struct jnor_erase *erase = chip->erase;
	struct jnor_block *block;

	if (!jnor_has(chip, JNOR_HAS_DQ2_FAULT))
		return NULL;

	for (block = erase->first; block < erase->end; block++)
		if (jnor_status(chip, block->addr).toggling & jnor_dq(&chip->bus, 2))
			return block;

	return NULL;
}

/* The erase has ended in @status, or has run out of time. */
void jnor_finish_erase(struct jnor_chip *chip, const struct jnor_status *status)
{
	struct jnor_erase *erase = chip->erase;

	if (status->verdict == JNOR_STATUS_IDLE) {
		if (!jnor_confirm(chip))
			return;
		if (!jnor_reset_was_pulsed(chip))
			erase->result = JNOR_ERASE_DONE;
		jnor_set_state(chip, JNOR_READY);
		return;
	}

	erase->result = JNOR_ERASE_TIMED_OUT;
	if (status->verdict == JNOR_STATUS_ERROR) {
		erase->result = JNOR_ERASE_FAILED;
		erase->bad_block = jnor_find_bad_block(chip);
	}
	jnor_report_status(&chip->bus, "erase",
			   erase->bad_block ? erase->bad_block->addr : erase->first->addr, status);

	/* The block is lost already, and on some parts this ends even a hang. */
	jnor_read_reset(&chip->bus);
	jnor_recover(chip);
}

/* For a chip whose erase gains too little between two suspends. */
void jnor_lengthen_slice(struct jnor_chip *chip, u32 least_us)
{
	chip->slice_us = min_t(u32, max(JNOR_SLICE_GROWTH * chip->slice_us, least_us),
			       JNOR_MAX_SLICE_US);
}

static void jnor_look_at_erase(struct jnor_chip *chip, ktime_t now)
{
	struct jnor_status status = jnor_erase_status(chip, now);
	struct jnor_erase *erase = chip->erase;
	bool late = ktime_after(now, erase->deadline);

	if (late && status.verdict == JNOR_STATUS_BUSY && erase->was_suspended) {
		/* That may be our doing, so it gets its whole time once more, undisturbed. */
		erase->may_suspend = false;
		erase->was_suspended = false;
		erase->deadline = ktime_add_us(now, erase->timeout_us);
		/* It may start anew after each resume. Then a slice has to hold a typical erase. */
		jnor_lengthen_slice(chip, erase->timeout_us / 8);
	} else if (late || status.verdict == JNOR_STATUS_IDLE ||
		   status.verdict == JNOR_STATUS_ERROR) {
		jnor_finish_erase(chip, &status);
	} else if (status.verdict == JNOR_STATUS_SUSPENDED) {
		/* It missed a resume, or obeyed a suspend after we gave up. */
		jnor_cycle(&chip->bus, erase->first->addr, JNOR_CMD_RESUME);
	}
}

/*
 * The eraser's look at a running erase. Returns the microseconds until the next.
 * While RY/BY# says busy, the status bits are left alone until *@next_look.
 */
u32 jnor_poll_erase(struct jnor_chip *chip, ktime_t *next_look)
{
	struct jnor_erase *erase = chip->erase;
	bool line_busy = jnor_line_busy(chip->pins);
	ktime_t now = ktime_get();
	u32 age_us = max_t(s64, erase->timeout_us - ktime_us_delta(erase->deadline, now), 0);

	if (!erase->proven && ktime_before(now, erase->proof_at))
		return ktime_us_delta(erase->proof_at, now) + 1;

	if (!line_busy || !erase->proven || !ktime_before(now, *next_look)) {
		jnor_look_at_erase(chip, now);
		*next_look = ktime_add_us(now, max_t(u32, age_us / 4, JNOR_TRUST_US));
	}

	if (line_busy && chip->pins->irq)
		return ktime_us_delta(*next_look, now) + 1;
	/* Short waits would be spent spinning. */
	if (jnor_sleeps_are_coarse())
		return JNOR_MAX_POLL_US;

	return clamp_t(u32, age_us >> JNOR_POLL_SHIFT, JNOR_MIN_POLL_US, JNOR_MAX_POLL_US);
}
