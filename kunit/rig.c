// SPDX-License-Identifier: GPL-2.0-only
/* The fixture of the KUnit suites. */

#include <linux/gpio/consumer.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "rig.h"

bool rig_thorough;
module_param_named(thorough, rig_thorough, bool, 0);
MODULE_PARM_DESC(thorough, "Cut the power at every cycle of an erase's read-back too");

static bool rig_few;
module_param_named(few, rig_few, bool, 0);
MODULE_PARM_DESC(few, "Run on one variant of each kind, for slow machines");

unsigned long rig_seed = 1;
module_param_named(seed, rig_seed, ulong, 0);
MODULE_PARM_DESC(seed, "Seed of the data, noise, jitter and stress");

static const struct rig_variant rig_variants[] = {
	{ "M29W004BB", 1, 1, .sample = true },
	{ "M29W004BT", 1, 1 },
	{ "M29W200BB", 1, 1 },
	{ "M29W200BT", 1, 1 },
	{ "M29W200BB", 2, 1 },
	{ "M29W200BT", 2, 1, .sample = true },
	{ "M29F105B", 2, 1 },
	{ "MBM29F004BC", 1, 1 },
	{ "MBM29F004TC", 1, 1, .sample = true },
	{ "Am29LV004B", 1, 1 },
	{ "Am29LV004T", 1, 1 },
	{ "M29W200BB", 2, 1, RIG_FOREIGN_ENDIAN },
	{ "M29W200BT", 1, 2 },
	{ "M29F105B", 2, 2, RIG_FOREIGN_ENDIAN, .sample = true },
	{ "MBM29F004BC", 1, 2 },
	{ "Am29LV004T", 1, 4 },
};

static bool rig_fits(const struct rig_variant *v, enum rig_kind kind)
{
	const struct nm_sheet *sheet = nm_find_part(v->part)->sheet;

	switch (kind) {
	case RIG_ONE:
		return v == rig_variants;
	case RIG_SIDE_BY_SIDE:
		return v->chips > 1;
	case RIG_X16:
		return v->device_width == 2;
	case RIG_WITH_PINS:
		return sheet->reset_ready;
	case RIG_WITHOUT_PINS:
		return !sheet->reset_ready;
	case RIG_WITH_BYPASS:
		return sheet->bypass;
	case RIG_WITH_VID:
		return sheet->vid != NM_VID_NONE;
	case RIG_WITH_FAST_MODE:
		return sheet->vid == NM_VID_OE;
	case RIG_WITH_LOCK_COMMANDS:
		return sheet->protect_commands;
	default:
		return true;
	}
}

const void *rig_next(const void *prev, char *desc, enum rig_kind kind)
{
	const struct rig_variant *v = prev;

	for (v = v ? v + 1 : rig_variants; v < rig_variants + ARRAY_SIZE(rig_variants); v++) {
		if (rig_fits(v, kind) && (v->sample || !rig_few)) {
			snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%u %s x%u%s", v->chips, v->part,
				 8 * v->device_width, v->swap ? " swapped" : "");
			return v;
		}
	}

	return NULL;
}

static void rig_tear_down(struct rig *rig)
{
	rig_unbind(rig);
	if (rig->pins) {
		gpiochip_free_own_desc(rig->board.reset);
		gpiochip_free_own_desc(rig->board.ready);
		gpiochip_free_own_desc(rig->board.vid);
		KUNIT_EXPECT_FALSE(rig->test, rig->pins->level[NM_LINE_VID]);
		nm_pins_destroy(rig->pins);
		rig->pins = NULL;
	}
	if (rig->shadow) {
		KUNIT_EXPECT_EQ_MSG(rig->test, rig->bus->forbidden, 0, "first: %s",
				    rig->bus->first_forbidden);
		KUNIT_EXPECT_TRUE(rig->test, rig_intact(rig));
		KUNIT_EXPECT_EQ(rig->test, rig->bus->vpp, 0);
		if (!rig->chip->hung)
			KUNIT_EXPECT_TRUE(rig->test, nm_in_read_mode(rig->bus));
	}
	vfree(rig->shadow);
	rig->shadow = NULL;
	nm_bus_destroy(rig->bus);
	rig->bus = NULL;
}

/* Makes the chips of rig->wiring, in place of any before. */
void rig_build(struct rig *rig)
{
	struct nm_bus *bus;
	u32 done, len = 4099;

	rig_tear_down(rig);
	bus = nm_bus_create(&rig->wiring);
	KUNIT_ASSERT_NOT_NULL(rig->test, bus);
	rig->bus = bus;
	rig->chip = &bus->chips[bus->nr_chips - 1];
	rig->sheet = rig->chip->sheet;
	rig->width = bus->map.bankwidth;
	bus->needs_vpp = true;

	prandom_bytes_state(&bus->random, bus->cells, len);
	for (done = len; done < bus->size; done += len) {
		len = min(done, bus->size - done);
		memcpy(bus->cells + done, bus->cells, len);
	}
	rig->shadow = vmalloc(bus->size);
	KUNIT_ASSERT_NOT_NULL(rig->test, rig->shadow);
	rig_accept(rig, 0, bus->size);

	rig->small_size = SZ_8K * bus->nr_chips;
	rig->big_size = SZ_64K * bus->nr_chips;
	rig->big = rig->big_size;
	rig->small = rig->wiring.part->regions[0].size == SZ_16K ?
		     2 * rig->small_size : bus->size - 4 * rig->small_size;
	rig->other = rig->small + rig->small_size;
}

/* For a suite that makes its own chips. */
int rig_init_empty(struct kunit *test)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	test->priv = rig;
	if (!rig)
		return -ENOMEM;

	rig->test = test;
	kmsg_dump_rewind(&rig->log);
	rig->log.cur_seq = rig->log.next_seq;

	return 0;
}

int rig_init(struct kunit *test)
{
	const struct rig_variant *variant = test->param_value;
	int ret = rig_init_empty(test);
	struct rig *rig = test->priv;

	if (ret)
		return ret;

	rig->wiring = (struct nm_wiring) {
		.part = nm_find_part(variant->part),
		.device_width = variant->device_width,
		.chips = variant->chips,
		.swap = variant->swap,
		.seed = rig_seed,
	};
	rig_build(rig);

	return 0;
}

void rig_exit(struct kunit *test)
{
	struct rig *rig = test->priv;
	unsigned int i;

	if (!rig)
		return;

	WRITE_ONCE(rig->stop, true);
	for (i = 0; i < RIG_MAX_JOBS; i++)
		if (rig->jobs[i].fn)
			rig_join(&rig->jobs[i]);
	rig_tear_down(rig);
}

static struct gpio_desc *rig_pin(struct rig *rig, bool wanted, enum nm_line line,
				 enum gpio_lookup_flags polarity, enum gpiod_flags flags)
{
	struct gpio_desc *pin;

	if (!wanted)
		return NULL;

	pin = gpiochip_request_own_desc(&rig->pins->gpio, line, "rig", polarity, flags);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, pin);

	return pin;
}

void rig_wire(struct rig *rig, unsigned int what)
{
	if (!rig->pins)
		rig->pins = nm_pins_create(&rig->bus, 1, NULL, what & RIG_IRQ,
					   what & RIG_SLEEPS);
	KUNIT_ASSERT_NOT_NULL(rig->test, rig->pins);

	rig->board.reset = rig_pin(rig, what & RIG_RESET, NM_LINE_RESET,
				   GPIO_ACTIVE_LOW, GPIOD_OUT_LOW);
	rig->board.ready = rig_pin(rig, what & RIG_READY, NM_LINE_READY,
				   GPIO_ACTIVE_HIGH, GPIOD_IN);
	rig->board.vid = rig_pin(rig, what & RIG_VID, NM_LINE_VID,
				 GPIO_ACTIVE_HIGH, GPIOD_OUT_LOW);
}

void rig_timing(struct rig *rig, enum nm_timing timing)
{
	unsigned int i;

	for (i = 0; i < rig->bus->nr_chips; i++)
		rig->bus->chips[i].timing = timing;
}

/* Of chips side by side only the last protects it, which must be enough. */
void rig_protect(struct rig *rig, u32 addr)
{
	set_bit(nm_block_of(rig->bus, addr), rig->chip->protected);
}

bool rig_protected(struct rig *rig, u32 addr)
{
	return test_bit(nm_block_of(rig->bus, addr), rig->chip->protected);
}

void rig_hook(struct rig *rig, u64 cycles_on, void (*hook)(struct nm_bus *bus))
{
	rig->bus->hook = hook;
	rig->bus->hook_data = rig;
	rig->bus->hook_cycle = rig->bus->cycles + cycles_on;
}

/* A write cycle from somebody other than the driver, such as a bootloader. */
void rig_cycle(struct rig *rig, u32 addr, u8 cmd)
{
	u8 word[8];

	memset(word, cmd, sizeof(word));
	rig->bus->vpp++;
	nm_bus_write(rig->bus, addr, word, rig->width);
	nm_bus_flush(rig->bus);
	rig->bus->vpp--;
}

static u32 rig_unlock_addr(struct rig *rig, unsigned int which)
{
	u32 addr = rig->sheet->unlock[which];

	if (rig->chip->part->x16 && rig->chip->width == 1)
		addr = 2 * addr + which;

	return addr * rig->width;
}

void rig_unlock_cycles(struct rig *rig)
{
	rig_cycle(rig, rig_unlock_addr(rig, 0), 0xaa);
	rig_cycle(rig, rig_unlock_addr(rig, 1), 0x55);
}

void rig_command(struct rig *rig, u8 cmd)
{
	rig_unlock_cycles(rig);
	rig_cycle(rig, rig_unlock_addr(rig, 0), cmd);
}

void rig_raw_erase(struct rig *rig, u32 addr)
{
	rig_command(rig, 0x80);
	rig_unlock_cycles(rig);
	rig_cycle(rig, addr, 0x30);
}

int rig_probe(struct rig *rig)
{
	struct mtd_info *mtd;

	rig_unbind(rig);
	mtd = jedec_nor_probe(&rig->bus->map, 1, &rig->board);
	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	rig->mtd = mtd;

	return 0;
}

struct rig *rig_bound(struct kunit *test)
{
	struct rig *rig = test->priv;
	unsigned int i;

	KUNIT_ASSERT_EQ(test, rig_probe(rig), 0);
	for (i = 0; i < rig->bus->nr_chips; i++)
		rig->bus->chips[i].stats = (struct nm_stats) { };

	return rig;
}

void rig_unbind(struct rig *rig)
{
	if (rig->mtd)
		map_destroy(rig->mtd);
	rig->mtd = NULL;
}

/* Returns -EILSEQ, which the driver never does, for data that is not the shadow's. */
int rig_read(struct rig *rig, u32 addr, u32 len)
{
	u8 *buf = kvmalloc(len + 1, GFP_KERNEL);
	size_t retlen;
	int ret;

	if (!buf)
		return -ENOMEM;

	buf[len] = 0xa5;
	ret = mtd_read(rig->mtd, addr, len, &retlen, buf);
	if (!ret && (retlen != len || memcmp(buf, rig->shadow + addr, len) ||
		     buf[len] != 0xa5))
		ret = -EILSEQ;
	kvfree(buf);

	return ret;
}

int rig_write_buf(struct rig *rig, u32 addr, u32 len, const u8 *buf)
{
	size_t retlen;
	int ret = mtd_write(rig->mtd, addr, len, &retlen, buf);

	memcpy(rig->shadow + addr, buf, retlen);
	rig->retlen = retlen;
	if ((!ret && retlen != len) || memcmp(rig->bus->cells + addr, buf, retlen))
		return -EILSEQ;

	return ret;
}

int rig_write(struct rig *rig, u32 addr, u32 len)
{
	u8 *buf = kvmalloc(len + 1, GFP_KERNEL);
	int ret;
	u32 i;

	if (!buf)
		return -ENOMEM;

	for (i = 0; i < len; i++)
		buf[i] = rig_pattern(addr + i);
	ret = rig_write_buf(rig, addr, len, buf);
	kvfree(buf);

	return ret;
}

static bool rig_sound(struct rig *rig, u32 addr, u32 end)
{
	unsigned int i, last = nm_block_of(rig->bus, end - 1);

	for (i = 0; i < rig->bus->nr_chips; i++)
		if (find_next_bit(rig->bus->chips[i].unsound, last + 1,
				  nm_block_of(rig->bus, addr)) <= last)
			return false;

	return !memchr_inv(rig->bus->cells + addr, 0xff, end - addr);
}

/* After a failure, all before fail_addr must be sound; the rest may be torn. */
int rig_erase(struct rig *rig, u32 addr, u32 len)
{
	struct erase_info instr = { .addr = addr, .len = len };
	int ret = mtd_erase(rig->mtd, &instr);
	u32 good = ret ? instr.fail_addr : addr + len;

	rig->fail_addr = instr.fail_addr;
	if (ret == -EINVAL || ret == -EROFS || ret == -EBUSY)
		return ret;
	if (good < addr || good > addr + len || (good > addr && !rig_sound(rig, addr, good)))
		return -EILSEQ;

	memset(rig->shadow + addr, 0xff, good - addr);
	rig_accept(rig, good, addr + len - good);

	return ret;
}

void rig_fill(struct rig *rig, u32 addr, u32 len, u8 value)
{
	memset(rig->bus->cells + addr, value, len);
	rig_accept(rig, addr, len);
}

/* Whatever the cells of this range hold is right. */
void rig_accept(struct rig *rig, u32 addr, u32 len)
{
	memcpy(rig->shadow + addr, rig->bus->cells + addr, len);
}

bool rig_intact(struct rig *rig)
{
	const u64 *cells = (u64 *)rig->bus->cells, *shadow = (u64 *)rig->shadow;
	u32 i;

	/* Some memcmp()s go byte by byte, and sweeps come here often. */
	for (i = 0; i < rig->bus->size / 8; i++)
		if (cells[i] != shadow[i])
			return false;

	return true;
}

/* Every kind of request works, in the second parameter block. */
void rig_expect_usable(struct rig *rig)
{
	rig_timing(rig, NM_BRISK);
	KUNIT_EXPECT_EQ(rig->test, rig_read(rig, 0, 16), 0);
	KUNIT_EXPECT_EQ(rig->test, rig_erase(rig, rig->other, rig->small_size), 0);
	KUNIT_EXPECT_EQ(rig->test, rig_write(rig, rig->other + 1, 20), 0);
	KUNIT_EXPECT_EQ(rig->test, rig_read(rig, rig->other, 32), 0);
}

/* Of the first parameter block. An emulated CPU may look too late to see why. */
void rig_expect_ignored_erase(struct rig *rig)
{
	int ret = rig_erase(rig, rig->small, rig->small_size);

	if (IS_ENABLED(CONFIG_UML) || ret != -EIO)
		KUNIT_EXPECT_EQ(rig->test, ret, -EROFS);
	KUNIT_EXPECT_TRUE(rig->test, rig_logged(rig, "ignored; check protection"));
}

static void rig_work(struct work_struct *work)
{
	struct rig_job *job = container_of(work, struct rig_job, work);

	job->ret = job->fn(job);
	WRITE_ONCE(job->running, false);
}

struct rig_job *rig_spawn(struct rig *rig, int (*fn)(struct rig_job *job),
			  u32 addr, u32 len)
{
	struct rig_job *job = rig->jobs;

	while (job->fn)
		KUNIT_ASSERT_LT(rig->test, ++job - rig->jobs, RIG_MAX_JOBS);

	*job = (struct rig_job) {
		.rig = rig, .fn = fn, .addr = addr, .len = len, .running = true,
	};
	INIT_WORK(&job->work, rig_work);
	queue_work(system_unbound_wq, &job->work);

	return job;
}

int rig_join(struct rig_job *job)
{
	flush_work(&job->work);
	job->fn = NULL;

	return job->ret;
}

int rig_read_job(struct rig_job *job)
{
	return rig_read(job->rig, job->addr, job->len);
}

int rig_write_job(struct rig_job *job)
{
	return rig_write(job->rig, job->addr, job->len);
}

int rig_erase_job(struct rig_job *job)
{
	return rig_erase(job->rig, job->addr, job->len);
}

bool rig_erasing(struct rig *rig)
{
	nm_catch_up(rig->bus);

	return rig->chip->erase.op != NM_IDLE;
}

/* Returns as soon as the chip has the command, or the request has ended. */
struct rig_job *rig_start_erase(struct rig *rig, u32 addr, u32 len)
{
	struct rig_job *job = rig_spawn(rig, rig_erase_job, addr, len);

	while (READ_ONCE(job->running) && !rig_erasing(rig))
		rig_sleep_us(5);

	return job;
}

/* Has a kernel message with this text been logged since the case began? */
bool rig_logged(struct rig *rig, const char *fmt, ...)
{
	struct kmsg_dump_iter iter = rig->log;
	char text[128], line[256];
	va_list args;
	size_t len;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	while (kmsg_dump_get_line(&iter, false, line, sizeof(line), &len))
		if (strnstr(line, text, len))
			return true;

	return false;
}

MODULE_DESCRIPTION("Tests of the JEDEC parallel NOR driver");
MODULE_LICENSE("GPL");
