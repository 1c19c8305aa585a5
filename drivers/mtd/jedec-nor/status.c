// SPDX-License-Identifier: GPL-2.0-only
/* Reading the status bits, waiting on them, and reporting what they said. */

#include "status.h"

/* Reads that show a busy chip, and reads that data or noise cannot fake. */
#define JNOR_GLANCE_READS	3
#define JNOR_VERDICT_READS	12

/* A tick at HZ=100, so that long waits are as long as they are counted. */
#define JNOR_MAX_PAUSE_US	10000

static struct jnor_status jnor_sample(struct jnor_bus *bus, u32 addr, unsigned int reads)
{
	struct jnor_status status = { .toggling = ~0UL, .steady = true };

	status.word = jnor_read_word(bus, addr);
	status.set = status.word;
	while (--reads) {
		unsigned long word = jnor_read_word(bus, addr);

		status.toggling &= status.word ^ word;
		status.set &= word;
		status.steady &= status.word == word;
		status.word = word;
	}

	return status;
}

static enum jnor_verdict jnor_decode(struct jnor_bus *bus, const struct jnor_family *family,
				     const struct jnor_status *status)
{
	/* A bit for each chip side by side. */
	unsigned long dq6_toggles = status->toggling >> 6 & bus->lanes;
	unsigned long dq2_toggles = status->toggling >> 2 & bus->lanes;
	unsigned long dq5 = 0;

	/* DQ5 counts only in a chip that toggles; elsewhere it is data. */
	if (family->caps & JNOR_HAS_DQ5)
		dq5 = status->set >> 5 & bus->lanes;

	if (dq6_toggles & ~dq5)
		return JNOR_STATUS_BUSY;
	if (dq6_toggles)
		return JNOR_STATUS_ERROR;

	/* Where DQ2 names a faulty block, DQ6 may stop. Only DQ5 tells it from suspend. */
	if ((family->caps & JNOR_HAS_DQ2_FAULT) && (dq2_toggles & dq5))
		return JNOR_STATUS_ERROR;

	return dq2_toggles ? JNOR_STATUS_SUSPENDED : JNOR_STATUS_IDLE;
}

/* The one status decoder. A suspended erase shows only inside its blocks. */
struct jnor_status jnor_read_status(struct jnor_bus *bus,
				    const struct jnor_family *family, u32 addr)
{
	struct jnor_status status = jnor_sample(bus, addr, JNOR_GLANCE_READS);

	status.verdict = jnor_decode(bus, family, &status);
	if (status.verdict == JNOR_STATUS_BUSY)
		return status;

	/* An operation that ended during those reads mixed status with data. */
	jnor_spin(family->settle_us);
	status = jnor_sample(bus, addr, JNOR_VERDICT_READS);
	status.verdict = jnor_decode(bus, family, &status);

	return status;
}

/*
 * Waits while the chip is busy. It adds up its pauses instead of reading a
 * clock, so it works in a panic and being descheduled cannot time it out.
 */
struct jnor_status jnor_wait_idle(struct jnor_bus *bus, const struct jnor_family *family,
				  u32 addr, u32 timeout_us)
{
	u32 pause, waited;

	for (waited = 0; ; waited += pause) {
		struct jnor_status status = jnor_read_status(bus, family, addr);

		if (status.verdict != JNOR_STATUS_BUSY || waited >= timeout_us)
			return status;

		pause = min_t(u32, waited / 8 + 1, JNOR_MAX_PAUSE_US);
		jnor_pause(bus, pause);
	}
}

/*
 * DQ1 shows a Write to Buffer abort, where DQ3 is undefined. An erase sets DQ3 and
 * leaves DQ1 undefined, so if the chip @may_be_erasing, both together prove nothing.
 */
bool jnor_buffer_aborted(struct jnor_bus *bus, u32 addr, bool may_be_erasing)
{
	struct jnor_status status = jnor_sample(bus, addr, 2 * JNOR_VERDICT_READS);
	unsigned long aborted = status.toggling >> 6 & status.set >> 1 & bus->lanes;

	if (may_be_erasing)
		aborted &= ~(status.set >> 3);

	return aborted;
}

/* Reports an operation that ended badly in @status, and returns its error. */
int jnor_report_status(struct jnor_bus *bus, const char *what, u32 addr,
		       const struct jnor_status *status)
{
	const char *cause = "still busy; the chip is hung";
	int ret = -ETIMEDOUT;

	if (status->verdict == JNOR_STATUS_ERROR) {
		cause = "DQ5 is set; the block may be worn out";
		ret = -EIO;
	} else if (status->verdict == JNOR_STATUS_IDLE) {
		cause = "wrong data; a bad cell, protection or a bus fault";
		ret = -EIO;
	}
	jnor_report(bus, what, addr, status->word, cause);

	return ret;
}
