/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the driver's files share. Addresses are byte offsets into the MTD
 * device, and words are as map_read() returns them.
 *
 * Locking, outermost first:
 *
 * erase_lock	Held for a whole erase or protection request, so that a device
 *		has one erase under way at most.
 * a claim	Reserves a range against requests that must not overlap it, in
 *		order of arrival. Held for a whole read or write.
 * turn		Queues the callers of jnor_get_chip(). A mutex alone would let
 *		a busy caller overtake the others for ever.
 * lock		The chip mutex: covers every bus cycle, the pins, and all that
 *		changes in the structures below. Never held while an erase is
 *		waited for. When it is free, each chip is in read mode, is
 *		running or has suspended nor->erase, or has its fault set.
 *
 * A panic write takes none of them.
 */
#ifndef __JNOR_CORE_H
#define __JNOR_CORE_H

#undef pr_fmt
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/atomic.h>
#include <linux/list.h>
#include <linux/lockdep.h>
#include <linux/mtd/map.h>
#include <linux/mtd/mtd.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/semaphore.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include <asm/byteorder.h>

#include "parts.h"

#ifdef __BIG_ENDIAN
#define JNOR_BIG_ENDIAN	true
#else
#define JNOR_BIG_ENDIAN	false
#endif

/* A nap that only jnor_wake() need end. Its callers all look again. */
#define JNOR_LONG_NAP_US	(60 * USEC_PER_SEC)

enum jnor_cmd {
	JNOR_CMD_UNLOCK1	= 0xaa,
	JNOR_CMD_UNLOCK2	= 0x55,
	JNOR_CMD_RESET		= 0xf0,
	JNOR_CMD_AUTOSELECT	= 0x90,
	JNOR_CMD_PROGRAM	= 0xa0,
	JNOR_CMD_BYPASS		= 0x20,
	JNOR_CMD_BYPASS_EXIT1	= 0x90,
	JNOR_CMD_BYPASS_EXIT2	= 0x00,
	JNOR_CMD_SETUP		= 0x80,
	JNOR_CMD_CHIP_ERASE	= 0x10,
	JNOR_CMD_BLOCK_ERASE	= 0x30,
	JNOR_CMD_PROTECT	= 0x40,
	JNOR_CMD_UNPROTECT	= 0x60,
	JNOR_CMD_SUSPEND	= 0xb0,
	JNOR_CMD_RESUME		= 0x30,
};

/* Words of the autoselect space. */
enum jnor_id {
	JNOR_ID_MAKER,
	JNOR_ID_DEVICE,
	JNOR_ID_PROTECTION,
};

enum jnor_state {
	JNOR_IDLE,
	JNOR_BUSY,
	JNOR_SUSPENDED,
	JNOR_FAILED,
};

/**
 * struct jnor_status - what several reads of one address showed
 * @state: the verdict, over all chips side by side
 * @word: the last read
 * @toggling: the bits that changed on every read
 */
struct jnor_status {
	enum jnor_state state;
	unsigned long word;
	unsigned long toggling;
};

/**
 * struct jnor_chip - a chip, or equal chips side by side, behind one map
 * @nor: the device that it is part of
 * @map: its bus
 * @name: the part's name
 * @family: the part's commands and timing
 * @base: its first address
 * @size: its bytes
 * @width: bytes in a bus word
 * @id_step: bytes between autoselect words; twice @width in byte mode
 * @unlock: addresses of the two unlock cycles
 * @lanes: the bit of a bus word that is DQ0, for each chip side by side
 * @ones: an erased bus word
 * @ids: the first two autoselect words
 * @maker_id: maker ID of one chip
 * @device_id: device ID of one chip
 * @nr_regions: entries in @regions
 * @regions: block map of one chip
 * @fault: why the last recovery failed; the next user tries again
 * @lifted: protection was lifted with 12 V and is not known to be back
 * @vpp: what set_vpp() was last told
 */
struct jnor_chip {
	struct jnor *nor;
	struct map_info *map;
	const char *name;
	const struct jnor_family *family;
	u32 base;
	u32 size;
	u32 width;
	u32 id_step;
	u32 unlock[2];
	unsigned long lanes;
	unsigned long ones;
	unsigned long ids[2];
	u16 maker_id;
	u16 device_id;
	unsigned int nr_regions;
	struct jedec_nor_region regions[JEDEC_NOR_MAX_REGIONS];
	int fault;
	bool lifted;
	bool vpp;
};

/**
 * struct jnor_block - an erase block
 * @chip: where it lies
 * @addr: its first address
 * @size: its bytes
 * @erases: good erases since the probe
 * @erase_us: how long the last of them took, with any blocks erased along
 * @protected: how many of the chips side by side protect it, as last read
 * @unlocked: protected, but the user allows 12 V to override that
 * @reprotect: to be protected again after unprotecting the whole chip
 */
struct jnor_block {
	struct jnor_chip *chip;
	u32 addr;
	u32 size;
	u32 erases;
	u32 erase_us;
	u8 protected;
	bool unlocked;
	bool reprotect;
};

/**
 * struct jnor_erase - the erase under way, or the last one
 * @chip: the chip that runs it; NULL once it is over
 * @first: its first block
 * @end: the block after its last
 * @sound: once over, the first block that the chip did not erase well
 * @result: once over, 0 or an error; -EAGAIN if it has to be done again
 * @timeout_us: the erasing time that it is allowed
 * @started: when the command was given; times are as jnor_now() gives them
 * @deadline: when @timeout_us runs out, suspensions left out
 * @next_suspend: it may not be suspended before this
 * @suspended_at: when it was last suspended
 * @held: the DQ2 bits that toggle while it is suspended
 * @may_suspend: others may suspend it
 * @suspended: they have
 * @used: the chip was used since the eraser last looked
 * @vague: it failed, and the chip did not say in which block
 * @blind: this bus hides toggling bits, so only DQ7 shows that it runs
 */
struct jnor_erase {
	struct jnor_chip *chip;
	struct jnor_block *first;
	struct jnor_block *end;
	struct jnor_block *sound;
	int result;
	u32 timeout_us;
	u32 started;
	u32 deadline;
	u32 next_suspend;
	u32 suspended_at;
	unsigned long held;
	bool may_suspend;
	bool suspended;
	bool used;
	bool vague;
	bool blind;
};

/**
 * struct jnor - one MTD device: chips joined end to end, sharing their pins
 * @mtd: first, because map_destroy() frees it
 * @erase_lock: see above
 * @claims_lock: covers @claims
 * @claims: granted and waiting claims, oldest first
 * @claims_wait: woken when a claim ends
 * @turn: see above
 * @lock: see above
 * @waiting: callers that want @lock
 * @events: counts calls of jnor_wake()
 * @wait: where jnor_nap() sleeps
 * @erase: the erase under way
 * @blocks: all blocks in order, then one that begins where the device ends
 * @nr_blocks: blocks, without that last one
 * @described: family of a part that the board describes
 * @reset: RESET#, or NULL
 * @ready: RY/BY#, or NULL
 * @vid: 12 V switch, or NULL
 * @irq: interrupt of @ready, or 0
 * @listening: @irq is enabled
 * @no_suspend: the board forbids erase suspend
 * @aligned_reads: the bus takes whole words only
 * @asleep: the system is suspended; requests wait
 * @halted: the system is going down; only reads are served
 * @gone: the bus is no longer ours
 * @panic: a panic write is running: no locks and no sleep
 * @ratelimit: for error messages
 * @suspends: erase suspensions since the probe
 * @errors: errors since the probe
 * @resets: RESET# pulses since the probe
 * @debugfs: our directory
 * @nr_chips: entries in @chips
 * @chips: in address order
 */
struct jnor {
	struct mtd_info mtd;

	struct mutex erase_lock;	/* the one erase */
	spinlock_t claims_lock;		/* claims */
	struct list_head claims;
	wait_queue_head_t claims_wait;
	struct semaphore turn;
	struct mutex lock;		/* the bus and the state below */
	atomic_t waiting;
	atomic_t events;
	wait_queue_head_t wait;

	struct jnor_erase erase;
	struct jnor_block *blocks;
	unsigned int nr_blocks;
	struct jnor_family described;

	struct gpio_desc *reset;
	struct gpio_desc *ready;
	struct gpio_desc *vid;
	int irq;
	bool listening;
	bool no_suspend;
	bool aligned_reads;

	bool asleep;
	bool halted;
	bool gone;
	bool panic;

	struct ratelimit_state ratelimit;
	unsigned int suspends;
	unsigned int errors;
	unsigned int resets;
	struct dentry *debugfs;

	unsigned int nr_chips;
	struct jnor_chip chips[];
};

enum jnor_claim_kind {
	JNOR_CLAIM_READ,
	JNOR_CLAIM_WRITE,
	JNOR_CLAIM_ERASE,
	JNOR_CLAIM_STATE,	/* changes what writes may do */
	JNOR_CLAIM_SYNC,
};

struct jnor_claim {
	struct list_head node;
	enum jnor_claim_kind kind;
	u32 start;
	u32 end;
};

#define jnor_for_each_chip(nor, chip) \
	for (chip = (nor)->chips; chip < (nor)->chips + (nor)->nr_chips; chip++)

/* Every block with a byte in [start, end). */
#define jnor_for_each_block(nor, block, start, end) \
	for (block = jnor_block_at(nor, start); block->addr < (end); block++)

static inline struct jnor *mtd_to_jnor(struct mtd_info *mtd)
{
	return container_of(mtd, struct jnor, mtd);
}

static inline bool jnor_has(const struct jnor_chip *chip, unsigned int caps)
{
	return chip->family->caps & caps;
}

/* Data line @n of every chip side by side. */
static inline unsigned long jnor_dq(const struct jnor_chip *chip, unsigned int n)
{
	return chip->lanes << n;
}

static inline void jnor_assert_held(struct jnor *nor)
{
	if (!nor->panic)
		lockdep_assert_held(&nor->lock);
}

/* Tells those in jnor_nap() that something has changed. */
static inline void jnor_wake(struct jnor *nor)
{
	atomic_inc(&nor->events);
	if (!nor->panic)
		wake_up(&nor->wait);
}

/* blocks.c */
int jnor_check_regions(const char *name, const struct jedec_nor_board *board);
int jnor_init_blocks(struct jnor *nor);
struct jnor_block *jnor_block_at(struct jnor *nor, u32 addr);
bool jnor_whole_blocks(struct jnor *nor, u32 start, u32 end);
bool jnor_range_has(struct jnor *nor, u32 start, u32 end, unsigned int cap);

/* bus.c */
unsigned long jnor_read_word(struct jnor_chip *chip, u32 addr);
void jnor_write_word(struct jnor_chip *chip, u32 addr, unsigned long word);
u8 *jnor_word_bytes(struct jnor_chip *chip, unsigned long *word);
void jnor_cycle(struct jnor_chip *chip, u32 addr, enum jnor_cmd cmd);
void jnor_command(struct jnor_chip *chip, enum jnor_cmd cmd);
void jnor_setup_command(struct jnor_chip *chip, u32 addr, enum jnor_cmd cmd);
void jnor_leave_bypass(struct jnor_chip *chip);
void jnor_enter_autoselect(struct jnor_chip *chip);
void jnor_leave_autoselect(struct jnor_chip *chip);
unsigned long jnor_read_id(struct jnor_chip *chip, u32 addr, enum jnor_id id);
bool jnor_shows_ids(struct jnor_chip *chip);
void jnor_set_vpp(struct jnor_chip *chip, bool on);
void jnor_invalidate(struct jnor_chip *chip, u32 start, u32 end);
u32 jnor_now(void);
s32 jnor_since(u32 time);
void jnor_pause(struct jnor *nor, u32 us);

/* pins.c */
void jnor_init_pins(struct jnor *nor);
void jnor_release_pins(struct jnor *nor);
void jnor_await_reset(struct jnor *nor);
bool jnor_pulse_reset(struct jnor *nor);
void jnor_listen(struct jnor *nor, bool on);
bool jnor_line_busy(struct jnor *nor);
void jnor_set_vid(struct jnor *nor, bool on);
int jnor_lift_protection(struct jnor_chip *chip);
void jnor_restore_protection(struct jnor_chip *chip);

/* status.c */
struct jnor_status jnor_status(struct jnor_chip *chip, u32 addr);
struct jnor_status jnor_wait(struct jnor_chip *chip, u32 addr, u32 timeout_us);
int jnor_wait_programmed(struct jnor_chip *chip, u32 addr, unsigned long word);
void jnor_report(struct jnor_chip *chip, const char *what, u32 addr,
		 unsigned long status, const char *cause);
void jnor_report_silence(struct jnor_chip *chip);
int jnor_report_status(struct jnor_chip *chip, const char *what, u32 addr,
		       const struct jnor_status *status);

/* recover.c */
void jnor_erase_over(struct jnor *nor, int result);
void jnor_abort(struct jnor_chip *chip);
int jnor_break_command(struct jnor_chip *chip, u32 addr, u32 timeout_us);
int jnor_settle(struct jnor_chip *chip, u32 timeout_us, u32 erase_timeout_us);
int jnor_recover(struct jnor_chip *chip, u32 timeout_us);
int jnor_confirm(struct jnor_chip *chip);

/* suspend.c */
void jnor_poll_erase(struct jnor *nor);
void jnor_resume_erase(struct jnor *nor);
u32 jnor_make_way(struct jnor_chip *chip);

/* access.c */
void jnor_init_access(struct jnor *nor);
void jnor_claim(struct jnor *nor, struct jnor_claim *claim,
		enum jnor_claim_kind kind, u32 start, u32 end);
void jnor_unclaim(struct jnor *nor, struct jnor_claim *claim);
void jnor_nap(struct jnor *nor, int events, u32 us);
int jnor_get_chip(struct jnor_chip *chip, bool write);
void jnor_put_chip(struct jnor_chip *chip);
bool jnor_should_yield(struct jnor *nor);
void jnor_drain(struct jnor *nor, struct jnor_claim *claim);
void jnor_undrain(struct jnor *nor, struct jnor_claim *claim);

/* protect.c */
int jnor_refresh_protection(struct jnor *nor, u32 start, u32 end);
bool jnor_any_protected(struct jnor *nor, u32 start, u32 end);
struct jnor_block *jnor_first_locked(struct jnor *nor, u32 start, u32 end);
int jnor_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len);
int jnor_lock(struct mtd_info *mtd, loff_t ofs, u64 len);
int jnor_unlock(struct mtd_info *mtd, loff_t ofs, u64 len);

/* read.c */
int jnor_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
	      u8 *buf);

/* program.c */
int jnor_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
	       const u8 *buf);
int jnor_panic_write(struct mtd_info *mtd, loff_t to, size_t len,
		     size_t *retlen, const u8 *buf);

/* erase.c */
int jnor_erase(struct mtd_info *mtd, struct erase_info *instr);

/* identify.c */
int jnor_identify(struct jnor_chip *chip, const struct jedec_nor_board *board);

/* debugfs.c */
#ifdef CONFIG_DEBUG_FS
void jnor_debugfs_init(void);
void jnor_debugfs_exit(void);
void jnor_debugfs_add(struct jnor *nor);
#else
static inline void jnor_debugfs_init(void) { }
static inline void jnor_debugfs_exit(void) { }
static inline void jnor_debugfs_add(struct jnor *nor) { }
#endif

/* mtd.c */
struct jnor *jnor_create(struct map_info *maps, unsigned int nr_maps,
			 const struct jedec_nor_board *board);
void jnor_stop(struct jnor *nor);
void jnor_free_parts(struct jnor *nor);
void jnor_free(struct jnor *nor);

/* map.c */
extern struct mtd_chip_driver jnor_chip_driver;

/* sysfs.c */
extern const struct attribute_group *jnor_groups[];

/* properties.c */
int jnor_read_properties(struct device *dev, struct map_info *map,
			 struct jedec_nor_board *board);

/* platform.c */
extern struct platform_driver jnor_platform_driver;

#endif /* __JNOR_CORE_H */
