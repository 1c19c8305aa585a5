// SPDX-License-Identifier: GPL-2.0-only
/* The MTD device, from its probe to its end. */

#include "core.h"

#include <linux/debugfs.h>
#include <linux/err.h>
#include <linux/module.h>
#include <linux/slab.h>

/* With chips of at most 256 MiB a map, addresses fit 32 bits. */
#define JNOR_MAX_MAPS	8

static void jnor_sync(struct mtd_info *mtd)
{
	struct jnor *nor = mtd_to_jnor(mtd);
	struct jnor_claim claim;

	/* Not jnor_drain(): closing /dev/mtdX must not hold anybody up. */
	mutex_lock(&nor->erase_lock);
	mutex_unlock(&nor->erase_lock);
	jnor_claim(nor, &claim, JNOR_CLAIM_SYNC, 0, mtd->size);
	jnor_unclaim(nor, &claim);
}

/* Leaves every chip in read mode, as far as it can be, and sets @reason. */
static void jnor_quiesce(struct jnor *nor, bool *reason)
{
	struct jnor_claim claim;
	struct jnor_chip *chip;

	jnor_drain(nor, &claim);

	/* Getting a chip is one more try at recovering it. */
	jnor_for_each_chip(nor, chip)
		if (READ_ONCE(chip->fault) && !jnor_get_chip(chip, false))
			jnor_put_chip(chip);

	mutex_lock(&nor->lock);
	*reason = true;
	mutex_unlock(&nor->lock);

	jnor_undrain(nor, &claim);
}

static int jnor_suspend(struct mtd_info *mtd)
{
	struct jnor *nor = mtd_to_jnor(mtd);

	jnor_quiesce(nor, &nor->asleep);

	return 0;
}

static void jnor_resume(struct mtd_info *mtd)
{
	struct jnor *nor = mtd_to_jnor(mtd);
	struct jnor_chip *chip;

	mutex_lock(&nor->lock);
	/* Firmware had the chips meanwhile: have the next user check them. */
	jnor_for_each_chip(nor, chip)
		chip->fault = -EAGAIN;
	nor->asleep = false;
	mutex_unlock(&nor->lock);

	jnor_wake(nor);
}

/* Also runs before a kexec. */
static void jnor_reboot(struct mtd_info *mtd)
{
	struct jnor *nor = mtd_to_jnor(mtd);

	jnor_quiesce(nor, &nor->halted);
}

static void jnor_init_mtd(struct mtd_info *mtd, struct map_info *map)
{
	mtd->priv = map;
	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_CAP_NORFLASH;
	mtd->writesize = 1;
	mtd->writebufsize = map_bankwidth(map);
	mtd->_read = jnor_read;
	mtd->_write = jnor_write;
	mtd->_panic_write = jnor_panic_write;
	mtd->_erase = jnor_erase;
	mtd->_sync = jnor_sync;
	mtd->_lock = jnor_lock;
	mtd->_unlock = jnor_unlock;
	mtd->_is_locked = jnor_is_locked;
	mtd->_suspend = jnor_suspend;
	mtd->_resume = jnor_resume;
	mtd->_reboot = jnor_reboot;
}

static int jnor_check_widths(const char *name, int bank, u32 device)
{
	if (bank > sizeof(long) || !map_bankwidth_supported(bank)) {
		pr_err("%s: bank-width %d is impossible, or needs MTD_MAP_BANK_WIDTH_*\n",
		       name, bank);
		return -EINVAL;
	}
	if (device && (device > 2 || device > bank || 4 * device < bank)) {
		pr_err("%s: device-width %u does not make 1, 2 or 4 x8 or x16 chips\n",
		       name, device);
		return -EINVAL;
	}

	return 0;
}

static int jnor_find_chips(struct jnor *nor, struct map_info *maps,
			   const struct jedec_nor_board *board)
{
	struct jnor_chip *chip;
	int ret = 0;

	mutex_lock(&nor->lock);
	jnor_await_reset(nor);
	jnor_for_each_chip(nor, chip) {
		chip->nor = nor;
		chip->map = maps++;
		chip->base = nor->mtd.size;
		ret = jnor_check_widths(nor->mtd.name, chip->map->bankwidth,
					board->device_width) ?:
		      jnor_identify(chip, board);
		if (ret)
			break;

		nor->mtd.size += chip->size;
	}
	mutex_unlock(&nor->lock);

	return ret;
}

/* Frees all but the structure itself, which map_destroy() frees. */
void jnor_free_parts(struct jnor *nor)
{
	kvfree(nor->blocks);
	kfree(nor->mtd.eraseregions);
	kfree(nor->mtd.name);
}

void jnor_free(struct jnor *nor)
{
	jnor_free_parts(nor);
	kfree(nor);
}

/* The device is named after the first map. It is not yet registered. */
struct jnor *jnor_create(struct map_info *maps, unsigned int nr_maps,
			 const struct jedec_nor_board *board)
{
	const char *name = maps->name ?: KBUILD_MODNAME;
	struct jnor *nor;
	int ret;

	if (!nr_maps || nr_maps > JNOR_MAX_MAPS) {
		pr_err("%s: reg needs 1 to 8 entries\n", name);
		return ERR_PTR(-EINVAL);
	}

	nor = kzalloc(struct_size(nor, chips, nr_maps), GFP_KERNEL);
	if (!nor)
		return ERR_PTR(-ENOMEM);

	nor->nr_chips = nr_maps;
	nor->reset = board->reset;
	nor->ready = board->ready;
	nor->vid = board->vid;
	nor->no_suspend = board->no_erase_suspend;
	nor->aligned_reads = board->aligned_reads;
	ratelimit_default_init(&nor->ratelimit);
	jnor_init_access(nor);
	jnor_init_mtd(&nor->mtd, maps);

	nor->mtd.name = kstrdup(name, GFP_KERNEL);
	ret = nor->mtd.name ? jnor_check_regions(nor->mtd.name, board) : -ENOMEM;
	ret = ret ?: jnor_find_chips(nor, maps, board);
	ret = ret ?: jnor_init_blocks(nor);
	if (!ret) {
		jnor_init_pins(nor);
		ret = jnor_refresh_protection(nor, 0, nor->mtd.size);
	}
	if (ret) {
		jnor_release_pins(nor);
		jnor_free(nor);
		return ERR_PTR(ret);
	}

	jnor_debugfs_add(nor);

	return nor;
}

/* After this the bus and pins are not touched, and requests get -ENODEV. */
void jnor_stop(struct jnor *nor)
{
	jnor_quiesce(nor, &nor->gone);
	debugfs_remove(nor->debugfs);
	jnor_release_pins(nor);
}
