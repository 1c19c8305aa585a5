/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One chip: its state, its erase, and who uses it next.
 *
 * An operation gets the chip for a range, follows the datasheet's flowchart and
 * puts the chip. A long one yields in between, and keeps its range meanwhile.
 *
 * The chip mutex covers every bus cycle and all that changes in the structures
 * below. It is held from a get to the put, except in jnor_yield_chip() and
 * jnor_wait_for_erase(). Nobody holds two. The locks of the pins and of the
 * window nest inside it. A panic write takes no lock and works on a copy.
 */
#ifndef __JNOR_CHIP_H
#define __JNOR_CHIP_H

#include <linux/ktime.h>

#include "blocks.h"
#include "pins.h"
#include "queue.h"
#include "status.h"

/* A chip shows an erase of protected blocks as busy for 100 us. No real one is as short. */
#define JNOR_PROTECTED_ERASE_US	250

/**
 * enum jnor_state - what a chip does while nobody holds its mutex
 * @JNOR_READY: read mode
 * @JNOR_ERASING: an erase runs, and every read gives status
 * @JNOR_SUSPENDED: the blocks outside the erase can be read and programmed
 * @JNOR_FAILED: unknown; the next user has to recover the chip
 * @JNOR_READ_ONLY: it shows its array but ignores commands, as when WE# is gated
 */
enum jnor_state {
	JNOR_READY,
	JNOR_ERASING,
	JNOR_SUSPENDED,
	JNOR_FAILED,
	JNOR_READ_ONLY,
};

/**
 * enum jnor_erase_result - how an erase command ended
 * @JNOR_ERASE_INTERRUPTED: cut short or disturbed; it has to be done again
 * @JNOR_ERASE_DONE: the chip came back to read mode
 * @JNOR_ERASE_FAILED: the chip set DQ5
 * @JNOR_ERASE_TIMED_OUT: it never ended
 */
enum jnor_erase_result {
	JNOR_ERASE_INTERRUPTED,
	JNOR_ERASE_DONE,
	JNOR_ERASE_FAILED,
	JNOR_ERASE_TIMED_OUT,
};

/**
 * struct jnor_erase - one erase command, on the stack of the task that gave it
 * @first: its first block
 * @end: the block after the last that it may cover
 * @timeout_us: the erasing time that it is allowed
 * @may_suspend: others may suspend it
 * @toggle_hidden: the bus reads twice for each access, so only DQ7 shows it run
 * @resets: the count of RESET# pulses when it began
 * @deadline: when @timeout_us runs out; suspensions move it
 * @since: when it last began, was suspended or was resumed
 * @next_suspend: it may not be suspended before this
 * @last_use: while it is suspended, when the last turn on the chip ended
 * @budget_us: how much more delay others may cause before they get short slices
 * @sliced_us: what each of its blocks has had in slices of the present length
 * @was_suspended: since it was given @deadline
 * @dq2: while it is suspended, the DQ2 bits that toggle
 * @proof_at: a chip that is still busy after this is really erasing
 * @proven: the lanes of the chips that were
 * @result: once it is over
 * @bad_block: the block that failed, if the chip said which
 *
 * The eraser sets the first five. The others belong to the chip layer.
 */
struct jnor_erase {
	struct jnor_block *first;
	struct jnor_block *end;
	u32 timeout_us;
	bool may_suspend;
	bool toggle_hidden;

	unsigned int resets;
	ktime_t deadline;
	ktime_t since;
	ktime_t next_suspend;
	ktime_t last_use;
	u32 budget_us;
	u32 sliced_us;
	bool was_suspended;
	unsigned long dq2;
	ktime_t proof_at;
	unsigned long proven;

	enum jnor_erase_result result;
	struct jnor_block *bad_block;
};

/**
 * struct jnor_chip - a chip, or equal chips side by side
 * @bus: the way to it
 * @desc: the part, less what the board rules out
 * @blocks: its block map
 * @pins: those of its device
 * @queue: its users, and the chip mutex
 * @state: changed only by jnor_set_state()
 * @erase: in %JNOR_ERASING and %JNOR_SUSPENDED, the erase
 * @erase_timeout_us: that of the last erase, which recovery may find unfinished
 * @slice_us: how long a resumed erase runs before the next suspend
 * @suspends: erase suspensions since the probe
 * @temp_unprotected: 12 V lifted the protection, and it is not known to be back
 * @reset_tried: the last recovery failed, RESET# included
 * @ids_in_array: when last seen, the array began with the chip's own IDs
 */
struct jnor_chip {
	struct jnor_bus bus;
	struct jnor_desc desc;
	struct jnor_blocks blocks;
	struct jnor_pins *pins;
	struct jnor_queue queue;

	enum jnor_state state;
	struct jnor_erase *erase;
	u32 erase_timeout_us;
	u32 slice_us;
	unsigned int suspends;
	bool temp_unprotected;
	bool reset_tried;
	bool ids_in_array;
};

static inline bool jnor_has(const struct jnor_chip *chip, u32 caps)
{
	return chip->desc.family.caps & caps;
}

/* Fujitsu's form of temporary unprotection, in which a program takes two cycles. */
static inline bool jnor_in_fast_mode(const struct jnor_chip *chip)
{
	return chip->temp_unprotected && jnor_has(chip, JNOR_HAS_VID_OE);
}

static inline struct jnor_status jnor_status(struct jnor_chip *chip, u32 addr)
{
	return jnor_read_status(&chip->bus, &chip->desc.family, addr);
}

/* chip.c */
int jnor_chip_init(struct jnor_chip *chip, struct jnor_pins *pins,
		   const struct jedec_nor_board *board);
void jnor_set_state(struct jnor_chip *chip, enum jnor_state state);

/* rom.c */
void jnor_survey_array(struct jnor_chip *chip);
bool jnor_is_rom(struct jnor_chip *chip);
int jnor_check_rom(struct jnor_chip *chip, u32 start, u32 end);

/* recover.c */
int jnor_temp_unprotect(struct jnor_chip *chip);
bool jnor_read_autoselect(struct jnor_chip *chip, u32 addr, enum jnor_id id,
			  unsigned long *word);
bool jnor_confirm(struct jnor_chip *chip);
int jnor_recover(struct jnor_chip *chip);
void jnor_forget_state(struct jnor_chip *chip);
int jnor_seize_chip(struct jnor_chip *copy, const struct jnor_chip *chip);

/* erasing.c */
void jnor_erase_begins(struct jnor_chip *chip, struct jnor_erase *erase);
u32 jnor_full_budget_us(const struct jnor_erase *erase);
void jnor_erase_given(struct jnor_chip *chip);
struct jnor_status jnor_erase_status(struct jnor_chip *chip, ktime_t now);
void jnor_finish_erase(struct jnor_chip *chip, const struct jnor_status *status);
void jnor_lengthen_slice(struct jnor_chip *chip, u32 least_us);
u32 jnor_poll_erase(struct jnor_chip *chip, ktime_t *next_look);

/* suspend.c */
u32 jnor_suspend_erase(struct jnor_chip *chip, bool for_read);
void jnor_suspension_used(struct jnor_chip *chip);
u32 jnor_resume_if_unused(struct jnor_chip *chip, bool users);

/* share.c */
int jnor_get_chip(struct jnor_chip *chip, struct jnor_request *req,
		  enum jnor_request_kind kind, u32 start, u32 end);
bool jnor_should_yield(struct jnor_chip *chip);
int jnor_yield_chip(struct jnor_chip *chip, struct jnor_request *req);
void jnor_wait_for_erase(struct jnor_chip *chip, struct jnor_request *req);
void jnor_put_chip(struct jnor_chip *chip, struct jnor_request *req);

#endif /* __JNOR_CHIP_H */
