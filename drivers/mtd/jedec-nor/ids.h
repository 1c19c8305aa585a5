/* SPDX-License-Identifier: GPL-2.0-only */
/* What autoselect tells of a chip: its IDs, and whether it has two features. */
#ifndef __JNOR_IDS_H
#define __JNOR_IDS_H

#include "bus.h"
#include "parts.h"

/**
 * struct jnor_answer - bus words as read in autoselect
 * @first: words 0 and 1
 * @maker: the maker ID, after any continuation codes
 * @device: the device ID, likewise
 * @more: the rest of a device ID of three words, or 0
 * @continuations: how many of these codes came before @maker
 * @doubled: each ID shows twice, so this is byte mode read with the wrong step
 * @responded: the command changed what the chip shows
 */
struct jnor_answer {
	unsigned long first[2];
	unsigned long maker;
	unsigned long device;
	unsigned long more[2];
	u8 continuations;
	bool doubled;
	bool responded;
};

/**
 * struct jnor_ids - an answer, as each of the chips side by side gave it
 * @lanes: the bit of a bus word that is DQ0, for each of them
 * @maker: maker ID
 * @device: device ID
 * @first_device: word 1, which may be a continuation code
 * @more: the low bytes of the second and third word of the device ID, or 0
 * @unlock: the word address of the first unlock cycle
 * @continuations: how many of these codes came before @maker
 * @bus: JNOR_X8, JNOR_X16, or JNOR_X8_X16 for byte mode
 */
struct jnor_ids {
	unsigned long lanes;
	u16 maker;
	u16 device;
	u16 first_device;
	u16 more;
	u16 unlock;
	u8 continuations;
	u8 bus;
};

void jnor_read_ids(struct jnor_bus *bus, struct jnor_answer *answer);
bool jnor_decode_ids(const struct jnor_bus *bus, const struct jnor_answer *answer,
		     unsigned int width, struct jnor_ids *ids);
bool jnor_takes_bypass(struct jnor_bus *bus);
bool jnor_shows_protection(struct jnor_bus *bus, const struct jnor_desc *desc);

#endif /* __JNOR_IDS_H */
