/* SPDX-License-Identifier: GPL-2.0-only */
/* Making one description of a chip from the ID table, its CFI table and the board. */
#ifndef __JNOR_DESCRIBE_H
#define __JNOR_DESCRIBE_H

#include "cfi.h"

u32 jnor_desc_size(const struct jnor_desc *desc);
bool jnor_blocks_fit(const struct jnor_desc *some, const struct jnor_desc *all);
int jnor_describe(const struct jnor_bus *bus, const struct jedec_nor_board *board,
		  const struct jnor_ids *ids, struct jnor_cfi *cfi, struct jnor_desc *desc);

#endif /* __JNOR_DESCRIBE_H */
