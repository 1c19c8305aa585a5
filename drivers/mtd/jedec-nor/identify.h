/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding out which part is on a bus, and how it is wired. No cell changes. */
#ifndef __JNOR_IDENTIFY_H
#define __JNOR_IDENTIFY_H

#include "pins.h"

int jnor_identify(struct jnor_bus *bus, struct jnor_pins *pins,
		  const struct jedec_nor_board *board, struct jnor_desc *desc);
bool jnor_identify_twin(struct jnor_bus *bus, struct jnor_pins *pins,
			const struct jedec_nor_board *board, const struct jnor_desc *first,
			struct jnor_desc *twin);

#endif /* __JNOR_IDENTIFY_H */
