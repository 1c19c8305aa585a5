// SPDX-License-Identifier: GPL-2.0-only
/*
 * Who uses a chip next.
 *
 * The chip is never handed to a task: all who wait are woken and look for
 * themselves. So the scheduler picks the most urgent, and one that gets no CPU
 * holds up nobody.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/jiffies.h>
#include <linux/sched.h>
#include <linux/sched/stat.h>

#include "chip.h"

/* A waiting request looks this often, and loses its place if it has not for twice that. */
#define JNOR_LOOK_US		20000

/* How long a request that yields waits for the others to take their turn. */
#define JNOR_STEP_ASIDE_US	1000

/* The longest wait that is polled where a sleep would last a whole tick. */
#define JNOR_SHORT_WAIT_US	1100

/* Well within what the hung-task detector allows. */
#define JNOR_LONGEST_WAIT_US	(5 * USEC_PER_SEC)

#define JNOR_EXCLUSIVE		(BIT(JNOR_REQ_ERASE) | BIT(JNOR_REQ_LOCK))

/* The requests that each kind waits for, where their ranges overlap. */
static const u8 jnor_waits_for[] = {
	[JNOR_REQ_READ]	 = BIT(JNOR_REQ_ERASE),
	[JNOR_REQ_WRITE] = JNOR_EXCLUSIVE,
	[JNOR_REQ_ERASE] = JNOR_EXCLUSIVE | BIT(JNOR_REQ_WRITE) | BIT(JNOR_REQ_READ),
	[JNOR_REQ_LOCK]	 = JNOR_EXCLUSIVE | BIT(JNOR_REQ_WRITE),
	[JNOR_REQ_SYNC]	 = JNOR_EXCLUSIVE | BIT(JNOR_REQ_WRITE),
	[JNOR_REQ_QUERY] = 0,
};

static bool jnor_trylock(struct jnor_chip *chip)
{
	if (mutex_trylock(&chip->mutex))
		return true;

	atomic_inc(&chip->contended);
	/* Either the holder sees that after its unlock, or we see the unlock. */
	smp_mb__after_atomic();

	return mutex_trylock(&chip->mutex);
}

static void jnor_lock(struct jnor_chip *chip)
{
	/* Not mutex_lock(): an unlock wakes only the first waiter, who may get no CPU. */
	wait_event_idle(chip->wait, jnor_trylock(chip));
	jnor_hold_pins(chip->pins);
}

static void jnor_unlock_quietly(struct jnor_chip *chip)
{
	jnor_set_vpp(&chip->bus, chip->erase);
	jnor_release_pins(chip->pins);
	mutex_unlock(&chip->mutex);
}

static void jnor_wake_contenders(struct jnor_chip *chip)
{
	if (atomic_xchg(&chip->contended, 0))
		wake_up_all(&chip->wait);
}

static void jnor_unlock(struct jnor_chip *chip)
{
	jnor_unlock_quietly(chip);
	jnor_wake_contenders(chip);
}

/* Waits for at most @us. Returns whether @counter is no longer @seen. */
static bool jnor_wait_change(struct jnor_chip *chip, atomic_t *counter, int seen, u32 us)
{
	ktime_t timeout = (u64)min_t(u32, us, JNOR_LONGEST_WAIT_US) * NSEC_PER_USEC;

	if (jnor_sleeps_are_coarse() && us <= JNOR_SHORT_WAIT_US) {
		ktime_t end = ktime_add(ktime_get(), timeout);

		while (single_task_running() && atomic_read(counter) == seen) {
			if (ktime_after(ktime_get(), end))
				return false;
			udelay(5);
		}
	}

	return !wait_event_hrtimeout(chip->wait, atomic_read(counter) != seen, timeout);
}

/* Returns true, and early, after a jnor_wake() that came since the caller read @events. */
static bool jnor_wait_unlocked(struct jnor_chip *chip, int events, u32 us)
{
	bool woken;

	jnor_unlock(chip);
	woken = jnor_wait_change(chip, &chip->events, events, us);
	jnor_lock(chip);

	return woken;
}

static bool jnor_is_exclusive(const struct jnor_request *req)
{
	return BIT(req->kind) & JNOR_EXCLUSIVE;
}

static bool jnor_moves_data(const struct jnor_request *req)
{
	return req->kind == JNOR_REQ_READ || req->kind == JNOR_REQ_WRITE;
}

static bool jnor_is_stalled(const struct jnor_request *req)
{
	return time_is_before_jiffies(req->seen + usecs_to_jiffies(2 * JNOR_LOOK_US));
}

static bool jnor_conflicts(const struct jnor_request *req, const struct jnor_request *other)
{
	if (jnor_is_exclusive(req) && jnor_is_exclusive(other))
		return true;

	return (jnor_waits_for[req->kind] & BIT(other->kind)) &&
	       other->start < req->end && req->start < other->end;
}

static bool jnor_must_wait(struct jnor_chip *chip, struct jnor_request *req)
{
	bool earlier = true, erase_ahead = false;
	struct jnor_request *other;

	list_for_each_entry(other, &chip->requests, node) {
		if (other == req) {
			if (req->kind == JNOR_REQ_SYNC)
				break;
			earlier = false;
			continue;
		}

		if (!other->granted) {
			if (!earlier || jnor_is_stalled(other))
				continue;
			/* An erase that waits for another keeps its place among erases only. */
			if (erase_ahead && jnor_is_exclusive(other) && jnor_moves_data(req))
				continue;
		}
		if (jnor_conflicts(req, other))
			return true;
		erase_ahead |= jnor_is_exclusive(other);
	}

	return false;
}

/* Brings the chip into a state in which @req can use it. */
static int jnor_begin_turn(struct jnor_chip *chip, struct jnor_request *req)
{
	bool read = req->kind == JNOR_REQ_READ;
	int ret = 0;

	while (chip->state == JNOR_ERASING) {
		u32 us = jnor_suspend_erase(chip, read);

		req->wants_turn = us;
		req->passed_over = false;
		if (us)
			jnor_wait_unlocked(chip, atomic_read(&chip->events), us);
	}
	if (req->wants_turn)
		jnor_wake(chip);
	req->wants_turn = false;
	req->passed_over = false;

	if (chip->state == JNOR_FAILED || (chip->state == JNOR_READ_ONLY && !read))
		ret = jnor_recover(chip);
	if (read)
		return chip->state == JNOR_READ_ONLY ? 0 : ret;

	jnor_set_vpp(&chip->bus, true);

	return ret;
}

/*
 * The one place where a chip changes hands. Unless the request is a sync or a query,
 * the array can then be used outside the blocks being erased. jnor_put_chip() must
 * follow, also after an error.
 */
int jnor_get_chip(struct jnor_chip *chip, struct jnor_request *req,
		  enum jnor_request_kind kind, u32 start, u32 end)
{
	req->kind = kind;
	req->start = start;
	req->end = end;
	req->granted = false;
	req->wants_turn = false;
	req->passed_over = false;

	jnor_lock(chip);
	list_add_tail(&req->node, &chip->requests);
	while (jnor_must_wait(chip, req)) {
		req->seen = jiffies;
		jnor_wait_unlocked(chip, atomic_read(&chip->events), JNOR_LOOK_US);
	}
	req->granted = true;

	if (kind == JNOR_REQ_SYNC || kind == JNOR_REQ_QUERY)
		return 0;

	return jnor_begin_turn(chip, req);
}

bool jnor_should_yield(struct jnor_chip *chip)
{
	return !chip->bus.panic && (!list_is_singular(&chip->requests) ||
				    atomic_read(&chip->contended) || need_resched());
}

/* Nobody came for an offered turn. Unless the erase kept them out, they get no CPU. */
static void jnor_pass_over_all(struct jnor_chip *chip)
{
	struct jnor_request *req;

	if (chip->state == JNOR_ERASING)
		return;

	list_for_each_entry(req, &chip->requests, node)
		req->passed_over = true;
}

static bool jnor_first_turn_is_owed(struct jnor_chip *chip)
{
	struct jnor_request *req;

	list_for_each_entry(req, &chip->requests, node)
		if (req->wants_turn && !req->passed_over)
			return true;

	return false;
}

/* All who waited for the erase get a turn before anybody gets a second. */
static void jnor_let_waiters_in(struct jnor_chip *chip)
{
	while (chip->state != JNOR_ERASING && jnor_first_turn_is_owed(chip))
		if (!jnor_wait_unlocked(chip, atomic_read(&chip->events), JNOR_STEP_ASIDE_US))
			jnor_pass_over_all(chip);
}

static bool jnor_others_want_turn(struct jnor_chip *chip, struct jnor_request *req)
{
	struct jnor_request *other;

	if (chip->state == JNOR_ERASING)
		return false;

	/* Programming spins, so a read between two turns might wait a tick for the CPU. */
	list_for_each_entry(other, &chip->requests, node)
		if (other->kind == JNOR_REQ_READ && req->kind != JNOR_REQ_READ &&
		    other->granted && !other->passed_over)
			return true;

	return atomic_read(&chip->contended);
}

/* Unlocks, and stays away until somebody else has had a turn. Returns false if nobody did. */
static bool jnor_step_aside(struct jnor_chip *chip)
{
	/* As a contender, we cut that turn short and are woken after it. */
	int contended = atomic_inc_return(&chip->contended);

	jnor_unlock_quietly(chip);
	wake_up_all(&chip->wait);
	if (jnor_wait_change(chip, &chip->contended, contended, JNOR_STEP_ASIDE_US))
		return true;

	jnor_wake_contenders(chip);

	return false;
}

/* Ends a turn and begins the next. Others go in between; the range stays ours. */
int jnor_yield_chip(struct jnor_chip *chip, struct jnor_request *req)
{
	bool refused = false;

	if (chip->state == JNOR_SUSPENDED)
		jnor_suspension_used(chip);

	jnor_let_waiters_in(chip);
	if (jnor_others_want_turn(chip, req))
		refused = !jnor_step_aside(chip);
	else
		jnor_unlock(chip);
	cond_resched();
	jnor_lock(chip);
	if (refused)
		jnor_pass_over_all(chip);

	return jnor_begin_turn(chip, req);
}

static bool jnor_has_users(struct jnor_chip *chip)
{
	struct jnor_request *req;

	list_for_each_entry(req, &chip->requests, node)
		if (req->granted && jnor_moves_data(req))
			return true;

	return false;
}

/* Sleeps without the mutex until the caller's erase is over, and tends it meanwhile. */
void jnor_wait_for_erase(struct jnor_chip *chip)
{
	ktime_t next_look = 0;
	bool listening = false;

	for (;;) {
		int events = atomic_read(&chip->events);
		bool erasing = chip->state == JNOR_ERASING;
		u32 us;

		if (listening != erasing) {
			listening = erasing;
			jnor_listen(chip->pins, listening);
		}
		if (!chip->erase)
			return;

		if (chip->state == JNOR_SUSPENDED)
			us = jnor_resume_if_unused(chip, jnor_has_users(chip));
		else
			us = jnor_poll_erase(chip, &next_look);
		if (us && chip->erase)
			jnor_wait_unlocked(chip, events, us);
	}
}

void jnor_put_chip(struct jnor_chip *chip, struct jnor_request *req)
{
	struct jnor_request *other;
	/* Without a wake-up the eraser would look again only at the next tick. */
	bool wake = chip->state == JNOR_SUSPENDED && jnor_sleeps_are_coarse();

	if (chip->state == JNOR_SUSPENDED && jnor_moves_data(req))
		jnor_suspension_used(chip);

	list_del(&req->node);
	list_for_each_entry(other, &chip->requests, node)
		wake |= !other->granted;

	jnor_unlock(chip);
	if (wake)
		jnor_wake(chip);
}
