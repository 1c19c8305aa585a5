/* SPDX-License-Identifier: GPL-2.0-only */
/* The requests for one chip, and whose turn it is. It knows nothing of flash. */
#ifndef __JNOR_QUEUE_H
#define __JNOR_QUEUE_H

#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/wait.h>

/**
 * enum jnor_request_kind - what a caller wants the chip for
 * @JNOR_REQ_READ: to read the array
 * @JNOR_REQ_WRITE: to program
 * @JNOR_REQ_ERASE: to erase
 * @JNOR_REQ_LOCK: to change protection
 * @JNOR_REQ_SYNC: only to see the earlier changes end
 * @JNOR_REQ_QUERY: to look at the chip as it is, in any state and at once
 */
enum jnor_request_kind {
	JNOR_REQ_READ,
	JNOR_REQ_WRITE,
	JNOR_REQ_ERASE,
	JNOR_REQ_LOCK,
	JNOR_REQ_SYNC,
	JNOR_REQ_QUERY,
};

/**
 * struct jnor_request - a claim on a range of a chip, on its caller's stack
 * @node: in the queue
 * @kind: what it is for
 * @start: its first address
 * @end: the address after its last
 * @granted: the range is its own until it leaves
 * @asleep: it wants no turn until its time is up or the queue is woken
 * @last_turn: the number of its last turn, or 0
 * @due: in jiffies, when it loses its place unless its task has looked again
 */
struct jnor_request {
	struct list_head node;
	enum jnor_request_kind kind;
	u32 start;
	u32 end;
	bool granted;
	bool asleep;
	u64 last_turn;
	unsigned long due;
};

/**
 * struct jnor_queue - all who use a chip or wait for it
 * @mutex: the chip mutex, held for a turn
 * @wait: where they wait; its lock covers the rest, and the requests
 * @requests: in order of arrival
 * @turns: turns so far
 */
struct jnor_queue {
	struct mutex mutex;	/* the chip */
	wait_queue_head_t wait;
	struct list_head requests;
	u64 turns;
};

static inline void jnor_request_init(struct jnor_request *req, enum jnor_request_kind kind,
				     u32 start, u32 end)
{
	INIT_LIST_HEAD(&req->node);
	req->kind = kind;
	req->start = start;
	req->end = end;
	req->granted = false;
	req->last_turn = 0;
}

/* In its turn. A jnor_queue_wake() from now on ends the next jnor_queue_sleep(). */
static inline void jnor_prepare_to_sleep(struct jnor_request *req)
{
	smp_store_mb(req->asleep, true);	/* before the caller looks at its reason to sleep */
}

/* Without the lock of the wait queue, only a hint. */
static inline bool jnor_queue_has_one(const struct jnor_queue *queue)
{
	return list_is_singular(&queue->requests);
}

static inline bool jnor_moves_data(const struct jnor_request *req)
{
	return req->kind == JNOR_REQ_READ || req->kind == JNOR_REQ_WRITE;
}

void jnor_queue_init(struct jnor_queue *queue);
void jnor_take_turn(struct jnor_queue *queue, struct jnor_request *req);
void jnor_end_turn(struct jnor_queue *queue, struct jnor_request *req, bool last);
void jnor_queue_sleep(struct jnor_queue *queue, struct jnor_request *req, u32 us);
void jnor_queue_wake(struct jnor_queue *queue);
bool jnor_queue_moves_data(struct jnor_queue *queue);

#endif /* __JNOR_QUEUE_H */
