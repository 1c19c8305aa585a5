// SPDX-License-Identifier: GPL-2.0-only
/* Requests as programs make them: a byte at a time, or in bulk during an erase. */

#include "bench.h"

static void write_bytewise(struct bench *b)
{
	u32 offset;

	for (offset = 0; offset < SZ_4K; offset++)
		bench_write(b, offset, 1);
}

static void read_256k(struct bench *b)
{
	bench_read(b, SZ_256K, SZ_256K);
}

static void write_16k(struct bench *b)
{
	bench_write(b, 0, SZ_16K);
}

/* The worst time of @fn, begun early, half way or late in an erase of its own. */
static u64 worst_in_erase(struct bench *b, bench_fn *fn)
{
	static const unsigned int arrivals_ms[] = { 5, 400, 750 };
	u64 worst = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(arrivals_ms); i++) {
		unsigned long us = arrivals_ms[i] * USEC_PER_MSEC;

		bench_start_load(b, bench_erase_block, false);
		usleep_range(us, us + 1);
		worst = max(worst, bench_time(b, fn));
		bench_end_loads(b);
	}

	return worst;
}

static void measure(struct bench *b)
{
	bench_report(b, "byte_writes", bench_against_chip(b, write_bytewise, NULL));
	bench_report(b, "long_read", worst_in_erase(b, read_256k));
	bench_report(b, "long_write", worst_in_erase(b, write_16k));
}

void bench_work(struct bench *b, const struct nm_part *part)
{
	bench_on_part(b, part, 1, BENCH_OURS, measure);
	bench_on_part(b, part, 1, BENCH_KERNEL, measure);
}
