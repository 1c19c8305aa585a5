/* SPDX-License-Identifier: GPL-2.0-only */
/* What DQ7, DQ6, DQ5, DQ2 and DQ1 mean, and the way back to read mode. */
#ifndef __JNOR_STATUS_H
#define __JNOR_STATUS_H

#include "bus.h"
#include "parts.h"

/* The verdict over all chips side by side. */
enum jnor_verdict {
	JNOR_STATUS_IDLE,
	JNOR_STATUS_BUSY,
	JNOR_STATUS_SUSPENDED,
	JNOR_STATUS_ERROR,
};

/**
 * struct jnor_status - what several reads of one address showed
 * @verdict: what they mean
 * @word: the last read
 * @toggling: the bits that changed on every read
 * @set: the bits that were 1 in every read
 * @steady: every read gave the same word
 */
struct jnor_status {
	enum jnor_verdict verdict;
	unsigned long word;
	unsigned long toggling;
	unsigned long set;
	bool steady;
};

/* status.c */
struct jnor_status jnor_read_status(struct jnor_bus *bus,
				    const struct jnor_family *family, u32 addr);
struct jnor_status jnor_wait_idle(struct jnor_bus *bus, const struct jnor_family *family,
				  u32 addr, u32 timeout_us);
bool jnor_buffer_aborted(struct jnor_bus *bus, u32 addr, bool may_be_erasing);
int jnor_report_status(struct jnor_bus *bus, const char *what, u32 addr,
		       const struct jnor_status *status);

/* reset.c */
void jnor_read_reset(struct jnor_bus *bus);
int jnor_break_command(struct jnor_bus *bus, const struct jnor_family *family,
		       u32 addr, u32 timeout_us);
int jnor_return_to_read_mode(struct jnor_bus *bus, const struct jnor_family *family,
			     u32 timeout_us, u32 erase_timeout_us);
void jnor_report_no_answer(struct jnor_bus *bus);

#endif /* __JNOR_STATUS_H */
