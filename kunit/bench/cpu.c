// SPDX-License-Identifier: GPL-2.0-only
/*
 * Counts the instructions that the driver of mtd0 spends on a request. In QEMU
 * with -icount every instruction takes the same time, and a word of its flash is
 * programmed before the first poll.
 */

#include <linux/module.h>
#include <linux/mtd/cfi.h>
#include <linux/mtd/mtd.h>
#include <linux/sizes.h>

/* The clock is coarser than an instruction, so requests are timed in batches. */
#define BATCH		256
#define BATCHES		8
#define LONG_WRITE	SZ_4K
#define SPINS		100000

static char *driver = "ours";
module_param(driver, charp, 0);
MODULE_PARM_DESC(driver, "Whose mtd0 is: ours or kernel");

static struct mtd_info *mtd;
static u8 data[LONG_WRITE];
static loff_t next_blank;
static int error;

/* Two instructions for each round. */
static int spin(void)
{
	unsigned long rounds = SPINS;

	asm volatile("1: subs %0, %0, #1; bne 1b" : "+r" (rounds) : : "cc");

	return 0;
}

static int read_16(void)
{
	size_t retlen;
	u8 buf[16];

	return mtd_read(mtd, 0, sizeof(buf), &retlen, buf);
}

static int write_bytes(size_t len)
{
	size_t retlen;

	next_blank += len;

	return mtd_write(mtd, next_blank - len, len, &retlen, data);
}

static int write_1(void)
{
	return write_bytes(1);
}

static int write_long(void)
{
	return write_bytes(LONG_WRITE);
}

/* The time of the quickest batch, which is one that no interrupt came into. */
static u64 time_batch(int (*request)(void), unsigned int requests)
{
	u64 best = U64_MAX;
	unsigned int batch, i;

	for (batch = 0; batch < BATCHES; batch++) {
		u64 start = ktime_get_ns();

		for (i = 0; i < requests && !error; i++)
			error = request();
		best = min(best, ktime_get_ns() - start);
	}

	return best;
}

/* QEMU's timer does not run at the rate that the kernel assumes, so spin() is the ruler. */
static void report(const char *name, u64 ns, unsigned int per)
{
	if (error)
		return;

	pr_info("bench: %s arm %s %llu\n", driver, name,
		DIV64_U64_ROUND_CLOSEST(ns * 2 * SPINS, time_batch(spin, 1) * per));
}

static void count_all(void)
{
	struct erase_info instr = { .len = mtd->erasesize };

	error = mtd_erase(mtd, &instr);
	report("cpu_read", time_batch(read_16, BATCH), BATCH);
	report("cpu_byte", time_batch(write_1, BATCH), BATCH);
	report("cpu_word", time_batch(write_long, 1), LONG_WRITE);
}

static int __init cpu_init(void)
{
	mtd = get_mtd_device(NULL, 0);
	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	/* It spins for the typical time before it polls, and waiting is not counted. */
	if (!strcmp(driver, "kernel")) {
		struct map_info *map = mtd->priv;
		struct cfi_private *cfi = map->fldrv_priv;

		cfi->chips[0].word_write_time = 0;
	}

	memset(data, 0x5a, sizeof(data));
	count_all();
	put_mtd_device(mtd);

	return error;
}
module_init(cpu_init);

MODULE_DESCRIPTION("Instruction counts of an MTD driver");
MODULE_LICENSE("GPL");
