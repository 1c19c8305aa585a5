// SPDX-License-Identifier: GPL-2.0-only
/*
 * A request counts itself in and then looks at the state. Whoever shuts the gate
 * does it the other way round, so with ordered atomics one of them sees the other.
 */

#include <linux/sched.h>

#include "gate.h"

#define JNOR_GATE_OPEN		0
#define JNOR_GATE_PAUSED	1

void jnor_gate_init(struct jnor_gate *gate)
{
	init_waitqueue_head(&gate->wait);
}

void jnor_gate_leave(struct jnor_gate *gate)
{
	if (atomic_dec_and_test(&gate->users) && atomic_read(&gate->state) != JNOR_GATE_OPEN)
		wake_up_all(&gate->wait);
}

/* Waits while the gate is paused. jnor_gate_leave() follows a success. */
int jnor_gate_enter(struct jnor_gate *gate)
{
	for (;;) {
		int state;

		atomic_inc_return(&gate->users);
		state = atomic_read(&gate->state);
		if (state == JNOR_GATE_OPEN)
			return 0;

		jnor_gate_leave(gate);
		if (state < 0)
			return state;
		wait_event_idle(gate->wait, atomic_read(&gate->state) != JNOR_GATE_PAUSED);
	}
}

/* Holds new requests back, and waits for those under way. A closed gate stays closed. */
void jnor_gate_pause(struct jnor_gate *gate)
{
	atomic_cmpxchg(&gate->state, JNOR_GATE_OPEN, JNOR_GATE_PAUSED);
	wait_event_idle(gate->wait, !atomic_read(&gate->users));
}

void jnor_gate_resume(struct jnor_gate *gate)
{
	atomic_cmpxchg(&gate->state, JNOR_GATE_PAUSED, JNOR_GATE_OPEN);
	wake_up_all(&gate->wait);
}

/* Fails new requests with @error from now on, and waits for those under way. */
void jnor_gate_close(struct jnor_gate *gate, int error)
{
	atomic_xchg(&gate->state, error);
	wake_up_all(&gate->wait);
	wait_event_idle(gate->wait, !atomic_read(&gate->users));
}
