// SPDX-License-Identifier: GPL-2.0-only
/* System sleep, reboot and removal: each leaves the chips in read mode. */

#include <linux/reboot.h>

#include "device.h"

/* No command is under way. A chip that is not ready gets one more try. */
static void jnor_recover_chips(struct jnor *nor)
{
	struct jnor_request req;
	unsigned int i;

	for (i = 0; i < nor->nr_chips; i++) {
		struct jnor_chip *chip = nor->chips[i];

		jnor_get_chip(chip, &req, JNOR_REQ_QUERY, 0, 0);
		if (chip->state != JNOR_READY)
			jnor_recover(chip);
		jnor_put_chip(chip, &req);
	}
}

static int jnor_suspend(struct mtd_info *mtd)
{
	struct jnor *nor = mtd_to_jnor(mtd);

	jnor_gate_pause(&nor->commands);
	jnor_gate_pause(&nor->reads);
	if (!jnor_gate_is_closed(&nor->reads))
		jnor_recover_chips(nor);

	return 0;
}

static void jnor_resume(struct mtd_info *mtd)
{
	struct jnor *nor = mtd_to_jnor(mtd);
	struct jnor_request req;
	unsigned int i;

	/* Firmware had the chips meanwhile. Not so when physmap calls this for a reboot. */
	for (i = 0; i < nor->nr_chips && !jnor_gate_is_closed(&nor->commands); i++) {
		jnor_get_chip(nor->chips[i], &req, JNOR_REQ_QUERY, 0, 0);
		jnor_forget_state(nor->chips[i]);
		/* A boot block must not stay open until the next request. */
		if (nor->chips[i]->temp_unprotected)
			jnor_recover(nor->chips[i]);
		jnor_put_chip(nor->chips[i], &req);
	}

	jnor_gate_resume(&nor->reads);
	jnor_gate_resume(&nor->commands);
}

/* Also runs before a kexec. Reads go on. */
static void jnor_reboot(struct mtd_info *mtd)
{
	struct jnor *nor = mtd_to_jnor(mtd);

	if (jnor_gate_is_closed(&nor->commands))
		return;

	jnor_gate_close(&nor->commands, -ESHUTDOWN);
	jnor_recover_chips(nor);
}

static int jnor_reboot_notify(struct notifier_block *nb, unsigned long action, void *unused)
{
	jnor_reboot(&container_of(nb, struct jnor, reboot)->mtd);

	return NOTIFY_DONE;
}

void jnor_power_init(struct jnor *nor)
{
	jnor_gate_init(&nor->reads);
	jnor_gate_init(&nor->commands);

	nor->mtd._suspend = jnor_suspend;
	nor->mtd._resume = jnor_resume;
	nor->mtd._reboot = jnor_reboot;
	nor->reboot.notifier_call = jnor_reboot_notify;
	register_reboot_notifier(&nor->reboot);
}

/* After this the bus is not touched, and requests get -ENODEV. */
void jnor_power_exit(struct jnor *nor)
{
	unregister_reboot_notifier(&nor->reboot);
	jnor_gate_close(&nor->commands, -ENODEV);
	jnor_gate_close(&nor->reads, -ENODEV);
	jnor_recover_chips(nor);
}
