/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * norctl's files, from the bottom up. A function that can fail says why on
 * standard error and returns the exit status; 0 is success.
 */
#ifndef NORCTL_H
#define NORCTL_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define __printf(text, first)	__attribute((format(printf, text, first)))

#define EXIT_USAGE	2
#define ERASED		0xff

struct range {
	uint32_t start;
	uint32_t end;	/* exclusive */
};

static inline uint32_t length_of(struct range range)
{
	return range.end - range.start;
}

static inline bool overlap(struct range a, struct range b)
{
	return a.start < b.end && b.start < a.end;
}

/* report.c: messages, progress and Ctrl-C */

__printf(2, 3) int fail(int error, const char *format, ...);
__printf(1, 2) int misuse(const char *format, ...);
__printf(1, 2) void note(const char *format, ...);
void show_progress(const char *verb, uint32_t done, uint32_t total);
void hide_progress(void);
void hold_signals(void);
bool interrupted(void);
void release_signals(void);

/* number.c */

struct size_text {
	char text[sizeof("4294967295 bytes")];
};

int parse_number(const char *text, uint32_t *number);
struct size_text pretty(uint32_t bytes);
const char *plural(unsigned int count);

/* sysfs.c: what the kernel says of an MTD device without being asked by ioctl */

#define MTD_NAME_MAX	256

struct mtd {
	int index;
	char name[MTD_NAME_MAX];
	char type[16];
	uint32_t size;
	uint32_t erase_size;
	uint32_t flags;
	bool is_partition;
	uint32_t offset;	/* on the chip */
	int whole;		/* index of the device that it is a partition of, or -1 */
	char chip[PATH_MAX];	/* the chip's directory in sysfs */
	char driver[64];
};

bool read_attribute(const char *dir, const char *name, char *text, size_t size);
bool describe_mtd(int index, struct mtd *mtd);
int next_mtd(int after);
bool same_chip(const struct mtd *a, const struct mtd *b);
const char *why_read_only(const struct mtd *mtd);

/* device.c: finding, opening, reading and writing a device */

struct device {
	int fd;
	char node[sizeof("mtd2147483647")];
	uint32_t size;
	struct mtd mtd;		/* empty without sysfs */

	/* Set by load_blocks(). */
	struct range *blocks;
	unsigned int nr_blocks;
	bool blocks_assumed;	/* there may be smaller ones */
	bool is_ram;		/* is written without an erase */
	uint32_t write_size;
};

int open_device(struct device *dev, const char *name, bool writing);
void close_device(struct device *dev);
int parse_range(const struct device *dev, const char *offset, const char *length,
		struct range *range);
int read_flash(const struct device *dev, struct range range, uint8_t *data);
int write_flash(const struct device *dev, struct range range, const uint8_t *data);
int count_differences(const struct device *dev, struct range range, const uint8_t *wanted,
		      uint32_t *count, uint32_t *first);
int check_flash(const struct device *dev, struct range range, const uint8_t *wanted);

/* layout.c: where the real blocks are */

int load_blocks(struct device *dev);

/* blocks.c: work on whole blocks */

enum protection { UNLOCKED, LOCKED, NOT_SHOWN };

struct span {
	const struct range *blocks;
	unsigned int count;
	struct range range;
};

struct span blocks_under(const struct device *dev, struct range range);
bool is_whole_blocks(const struct device *dev, struct range range);
int check_whole_blocks(const struct device *dev, struct range range);
int read_protection(const struct device *dev, struct range range, enum protection *protection);
int check_unlocked(const struct device *dev, struct range block);
int erase_block(const struct device *dev, struct range block);

/* users.c: who else has the flash */

int check_not_mounted(const struct device *dev, struct range range);
void wait_for_other_updates(const struct device *dev, struct range range);

/* image.c */

struct image {
	uint8_t *data;
	struct range range;	/* where on the device it belongs */
};

int load_image(struct image *image, const struct device *dev, const char *path,
	       const char *offset);

/* The commands. @args follow the device, and those that were left out are NULL. */

enum option_flag {
	OPT_FORCE		= 1 << 0,
	OPT_DRY_RUN		= 1 << 1,
	OPT_ALLOW_MOUNTED	= 1 << 2,
	OPT_RAW			= 1 << 3,
};

typedef int command_fn(struct device *dev, char **args, unsigned int options);

command_fn cmd_info, cmd_regions;			/* info.c */
command_fn cmd_read, cmd_write, cmd_pattern;		/* transfer.c */
command_fn cmd_erase;					/* erase.c */
command_fn cmd_lock, cmd_unlock, cmd_locked;		/* lock.c */
command_fn cmd_update, cmd_verify;			/* update.c, verify.c */

#endif
