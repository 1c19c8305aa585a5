// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stands between JFFS2 and the driver of mtd0, so that a slow read of a file can
 * be traced to its cause. The files are in debugfs, under nor-watch/:
 *
 *	reader		the process to watch
 *	inode		the file that it reads
 *	in_driver	nanoseconds that the process has spent in the driver's read
 *	moved_at	when the garbage collector last wrote a node of that file
 */

#include <linux/debugfs.h>
#include <linux/jffs2.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/sched.h>

static struct mtd_info *watched;
static typeof(watched->_read) driver_read;
static typeof(watched->_write) driver_write;
static u32 reader, inode;
static u64 in_driver, moved_at;
static bool moving;

/* Reading the virtual clock takes no time while interrupts are off. */
static u64 watch_now(void)
{
	unsigned long flags;
	u64 now;

	local_irq_save(flags);
	now = ktime_get_ns();
	local_irq_restore(flags);

	return now;
}

static int watch_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	u64 start = watch_now();
	int ret = driver_read(mtd, from, len, retlen, buf);

	if (current->pid == reader)
		in_driver += watch_now() - start;

	return ret;
}

/* JFFS2 writes one node at a time: its header, and then its data. */
static int watch_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
		       const u8 *buf)
{
	const struct jffs2_raw_inode *node = (const void *)buf;
	int ret;

	if (len >= sizeof(*node) && node->magic.v16 == JFFS2_MAGIC_BITMASK &&
	    node->nodetype.v16 == JFFS2_NODETYPE_INODE)
		moving = node->ino.v32 == inode;

	ret = driver_write(mtd, to, len, retlen, buf);
	if (moving)
		moved_at = watch_now();

	return ret;
}

/* There is no exit: a request may be inside these functions at any time. */
static int __init watch_init(void)
{
	struct dentry *dir;

	watched = get_mtd_device(NULL, 0);
	if (IS_ERR(watched))
		return PTR_ERR(watched);

	driver_read = watched->_read;
	driver_write = watched->_write;
	watched->_read = watch_read;
	watched->_write = watch_write;

	dir = debugfs_create_dir("nor-watch", NULL);
	debugfs_create_u32("reader", 0600, dir, &reader);
	debugfs_create_u32("inode", 0600, dir, &inode);
	debugfs_create_u64("in_driver", 0400, dir, &in_driver);
	debugfs_create_u64("moved_at", 0400, dir, &moved_at);

	return 0;
}
module_init(watch_init);

MODULE_DESCRIPTION("Accounting of JFFS2's requests to an MTD driver");
MODULE_LICENSE("GPL");
