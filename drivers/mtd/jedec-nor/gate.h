/* SPDX-License-Identifier: GPL-2.0-only */
/* A gate through which requests enter a device, for sleep, reboot and removal to shut. */
#ifndef __JNOR_GATE_H
#define __JNOR_GATE_H

#include <linux/atomic.h>
#include <linux/wait.h>

/**
 * struct jnor_gate - a count of the requests under way
 * @users: those requests
 * @state: 0 if open, positive if paused, or the error that requests get
 * @wait: for a change of either
 */
struct jnor_gate {
	atomic_t users;
	atomic_t state;
	wait_queue_head_t wait;
};

void jnor_gate_init(struct jnor_gate *gate);
int jnor_gate_enter(struct jnor_gate *gate);
void jnor_gate_leave(struct jnor_gate *gate);
void jnor_gate_pause(struct jnor_gate *gate);
void jnor_gate_resume(struct jnor_gate *gate);
void jnor_gate_close(struct jnor_gate *gate, int error);

static inline bool jnor_gate_is_closed(const struct jnor_gate *gate)
{
	return atomic_read(&gate->state) < 0;
}

#endif /* __JNOR_GATE_H */
