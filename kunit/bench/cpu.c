// SPDX-License-Identifier: GPL-2.0-only
/*
 * Counts the instructions that the driver of mtd0 spends on a request. In QEMU
 * with -icount shift=0 an instruction takes a nanosecond, and a word of its flash
 * is programmed before the first poll.
 */

#include <linux/module.h>
#include <linux/mtd/cfi.h>
#include <linux/mtd/mtd.h>
#include <linux/sizes.h>

/* The clock is coarser than an instruction, so requests are timed in batches. */
#define BATCH		256
#define BATCHES		8
#define LONG_WRITE	SZ_4K

static char *driver = "ours";
module_param(driver, charp, 0);
MODULE_PARM_DESC(driver, "Whose mtd0 is: ours or kernel");

static struct mtd_info *mtd;
static u8 data[LONG_WRITE];
static loff_t next_blank;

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

/* Reports the quickest batch, which is one that no interrupt came into. */
static int count(const char *name, int (*request)(void), unsigned int requests,
		 unsigned int words_each)
{
	u64 best = U64_MAX;
	unsigned int batch, i;

	for (batch = 0; batch < BATCHES; batch++) {
		u64 start = ktime_get_ns();

		for (i = 0; i < requests; i++) {
			int ret = request();

			if (ret)
				return ret;
		}
		best = min(best, ktime_get_ns() - start);
	}
	pr_info("bench: %s arm %s %llu\n", driver, name,
		DIV_ROUND_CLOSEST_ULL(best, requests * words_each));

	return 0;
}

static int count_all(void)
{
	struct erase_info instr = { .len = mtd->erasesize };
	int ret;

	ret = mtd_erase(mtd, &instr);
	if (ret)
		return ret;

	ret = count("cpu_read", read_16, BATCH, 1);
	if (ret)
		return ret;

	ret = count("cpu_byte", write_1, BATCH, 1);
	if (ret)
		return ret;

	return count("cpu_word", write_long, 1, LONG_WRITE);
}

static int __init cpu_init(void)
{
	int ret;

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
	ret = count_all();
	put_mtd_device(mtd);

	return ret;
}
module_init(cpu_init);

MODULE_DESCRIPTION("Instruction counts of an MTD driver");
MODULE_LICENSE("GPL");
