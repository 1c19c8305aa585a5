// SPDX-License-Identifier: GPL-2.0-only
/* The program commands: one word, or a page of the write buffer. */

#include <linux/bitops.h>
#include <linux/string.h>

#include "ops.h"

/* Reads of DQ7 before the slower, timed wait: 70 and 570 us on a 70 ns bus. */
#define JNOR_WORD_POLLS		1024
#define JNOR_BUFFER_POLLS	8192

/* Fewer words are quicker one by one, and the word count has to fit DQ0-7. */
#define JNOR_MIN_BUFFER_WORDS	4
#define JNOR_MAX_BUFFER_WORDS	256

/* Data polling. True only if @word reads back, which a busy chip's DQ7 rules out. */
static bool jnor_poll_data(struct jnor_chip *chip, u32 addr, unsigned long word,
			   unsigned int polls)
{
	struct jnor_bus *bus = &chip->bus;

	while (((jnor_read_word(bus, addr) ^ word) & jnor_dq(bus, 7)) && --polls)
		;
	if (!polls)
		return false;

	/* DQ7 may turn true a read before the other bits, or longer. */
	if (chip->desc.family.settle_us)
		jnor_spin(chip->desc.family.settle_us);

	return jnor_read_word(bus, addr) == word;
}

/* For a program of @word that is slow, or has gone wrong. */
static struct jnor_status jnor_wait_programmed(struct jnor_chip *chip, u32 addr,
					       unsigned long word, u32 max_us)
{
	struct jnor_status status;

	status = jnor_wait_idle(&chip->bus, &chip->desc.family, addr, 2 * max_us);
	if (status.verdict != JNOR_STATUS_IDLE || status.word == word)
		return status;

	/* A bus that reads twice for each access makes a busy chip look idle. */
	jnor_pause(&chip->bus, max_us);

	return jnor_status(chip, addr);
}

/* Turns @old into @word. After an error the chip has failed, unless it is known to be well. */
int jnor_program_word(struct jnor_chip *chip, u32 addr, unsigned long old,
		      unsigned long word, bool two_cycle)
{
	const struct jnor_family *family = &chip->desc.family;
	struct jnor_bus *bus = &chip->bus;
	struct jnor_status status;
	int ret;

	if (two_cycle)
		jnor_cycle(bus, addr, JNOR_CMD_PROGRAM);
	else
		jnor_command(bus, JNOR_CMD_PROGRAM);
	jnor_write_word(bus, addr, word);
	if (jnor_poll_data(chip, addr, word, JNOR_WORD_POLLS))
		return 0;

	status = jnor_wait_programmed(chip, addr, word, family->program_us);
	if (status.word == word)
		return 0;

	if (status.verdict == JNOR_STATUS_IDLE && status.word == old) {
		jnor_report(bus, "program", addr, old,
			    "ignored; check protection and WE#, or a cell is bad");
		ret = -EIO;
	} else {
		ret = jnor_report_status(bus, "program", addr, &status);
	}

	/* A part without DQ5 may toggle until F0, which can only harm an erase. */
	if (status.verdict == JNOR_STATUS_BUSY && !chip->erase)
		jnor_read_reset(bus);

	/* One that looks idle may be waiting for a cycle that it missed, or show steady status. */
	if (jnor_break_command(bus, family, addr, 0) || status.verdict == JNOR_STATUS_IDLE)
		jnor_set_state(chip, JNOR_FAILED);

	return ret;
}

/* Word @n of what is left to write. */
static unsigned long jnor_word_at(struct jnor_bus *bus, const struct jnor_cursor *at, u32 n)
{
	unsigned long word = 0;

	memcpy(jnor_word_bytes(bus, &word), at->buf + n * bus->width, bus->width);

	return word;
}

/*
 * How many words, from the cursor and not past @stop, are worth one Write to Buffer.
 * 0 leaves the next word to the single program, which also reports what is wrong with it.
 */
u32 jnor_buffer_words(struct jnor_chip *chip, const struct jnor_cursor *at, u32 stop)
{
	struct jnor_bus *bus = &chip->bus;
	u32 page, words, n;

	if (!chip->desc.family.buffer_size || (at->addr & (bus->width - 1)))
		return 0;

	page = min_t(u32, chip->desc.family.buffer_size * hweight_long(bus->lanes),
		     JNOR_MAX_BUFFER_WORDS * bus->width);
	words = (min(stop, round_down(at->addr, page) + page) - at->addr) / bus->width;
	if (words < JNOR_MIN_BUFFER_WORDS)
		return 0;

	for (n = 0; n < words; n++) {
		unsigned long old = jnor_read_word(bus, at->addr + n * bus->width);
		unsigned long word = jnor_word_at(bus, at, n);

		if ((word & ~old) || (!n && word == old))
			break;
	}

	return n < JNOR_MIN_BUFFER_WORDS ? 0 : n;
}

/*
 * After a failure the chip does not say which word it was, and that word may read right
 * with no margin. So only those count that pass a program of their own.
 */
static void jnor_count_sound_words(struct jnor_chip *chip, struct jnor_cursor *at, u32 last)
{
	struct jnor_bus *bus = &chip->bus;

	while (at->addr < last) {
		unsigned long word = jnor_word_at(bus, at, 0);

		if (jnor_read_word(bus, at->addr) != word ||
		    jnor_program_word(chip, at->addr, word, word, false))
			return;
		jnor_advance(at, bus->width);
	}
}

/* Returns 0 once the chip is idle with @word at @addr, the last address loaded. */
static int jnor_wait_buffer(struct jnor_chip *chip, u32 addr, unsigned long word)
{
	struct jnor_status status;

	if (jnor_poll_data(chip, addr, word, JNOR_BUFFER_POLLS))
		return 0;

	if (jnor_buffer_aborted(&chip->bus, addr, false)) {
		jnor_report(&chip->bus, "program", addr, jnor_read_word(&chip->bus, addr),
			    "DQ1 is set; the write buffer was aborted");
		return -EIO;
	}

	status = jnor_wait_programmed(chip, addr, word, chip->desc.family.buffer_us);
	if (status.word == word)
		return 0;

	return jnor_report_status(&chip->bus, "program", addr, &status);
}

/* Write to Buffer. Moves the cursor past what is known to be written. */
int jnor_program_buffer(struct jnor_chip *chip, struct jnor_cursor *at, u32 words)
{
	struct jnor_bus *bus = &chip->bus;
	u32 last = at->addr + (words - 1) * bus->width, n;
	int ret;

	jnor_command_at(bus, at->addr, JNOR_CMD_BUFFER_LOAD);
	jnor_write_word(bus, at->addr, (words - 1) * bus->lanes);
	for (n = 0; n < words; n++)
		jnor_write_word(bus, at->addr + n * bus->width, jnor_word_at(bus, at, n));
	jnor_cycle(bus, at->addr, JNOR_CMD_BUFFER_CONFIRM);

	ret = jnor_wait_buffer(chip, last, jnor_word_at(bus, at, words - 1));
	if (ret) {
		if (!jnor_recover(chip))
			jnor_count_sound_words(chip, at, last);
		return ret;
	}

	while (at->addr < last && jnor_read_word(bus, at->addr) == jnor_word_at(bus, at, 0))
		jnor_advance(at, bus->width);
	if (at->addr == last) {
		jnor_advance(at, bus->width);
		return 0;
	}

	/* It may have missed a cycle and taken the data for commands. */
	jnor_report(bus, "program", at->addr, jnor_read_word(bus, at->addr),
		    "wrong data; check protection and WE#, or a cell is bad");
	jnor_set_state(chip, JNOR_FAILED);

	return -EIO;
}
