// SPDX-License-Identifier: GPL-2.0-only
/* Two chips end to end, and the RESET# and 12 V that they share. */

#include "rig.h"

static struct rig *joined(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig_add_chip(rig);
	rig_wire(rig, rig->sheet->reset_ready ? RIG_RESET | RIG_READY | RIG_IRQ | RIG_VID : 0);

	return rig_bound(test);
}

/* Hangs the second chip, so that the driver pulses RESET#. */
static void provoke_a_pulse(struct rig *rig)
{
	u32 join = rig->bus->size;

	rig->second->chips[0].faults.hangs_at = 0;
	rig_fill(rig, join, rig->width, 0xff);
	KUNIT_EXPECT_EQ(rig->test, rig_write(rig, join, rig->width), -ETIMEDOUT);
	rig_accept(rig, join, rig->width);
}

static void joined_chips_are_one_device(struct kunit *test)
{
	struct rig *rig = joined(test);
	u32 join = rig->bus->size;

	KUNIT_EXPECT_EQ(test, rig->mtd->size, 2 * join);
	set_bit(0, rig->second->chips[0].protected);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(rig->mtd, join - 1, 2), 1);
	KUNIT_EXPECT_EQ(test, rig_erase(rig, join - rig->big_size, 2 * rig->big_size), -EROFS);
	KUNIT_EXPECT_TRUE(test, rig_intact(rig));

	clear_bit(0, rig->second->chips[0].protected);
	KUNIT_EXPECT_EQ(test, rig_erase(rig, join - rig->big_size, 2 * rig->big_size), 0);
	KUNIT_EXPECT_EQ(test, rig_write(rig, join - 7, 16), 0);
	KUNIT_EXPECT_EQ(test, rig_read(rig, join - 7, 16), 0);
}

static void pulse_for_one_chip_redoes_the_erase_of_the_other(struct kunit *test)
{
	struct rig *rig = joined(test);
	struct rig_job *eraser;

	/* So that the pulse finds 12 V on the pin, too. */
	rig_protect(rig, rig->small);
	KUNIT_EXPECT_EQ(test, mtd_unlock(rig->mtd, rig->small, rig->small_size), 0);
	eraser = rig_start_erase(rig, rig->small, rig->small_size);

	/* Late enough for the torn block to read as blank. */
	msleep(650);
	KUNIT_EXPECT_EQ(test, rig_read(rig, rig->bus->size, 1), 0);
	KUNIT_EXPECT_EQ(test, rig->chip->stats.suspends, 0);

	provoke_a_pulse(rig);
	KUNIT_EXPECT_EQ(test, rig_join(eraser), 0);
	KUNIT_EXPECT_EQ(test, rig->chip->stats.erase_commands, 2);
}

static struct kunit_case cases[] = {
	RIG_CASE(joined_chips_are_one_device),
	KUNIT_CASE_PARAM(pulse_for_one_chip_redoes_the_erase_of_the_other, rig_with_pins),
	{ }
};

RIG_SUITE(joined, rig_init, cases);
