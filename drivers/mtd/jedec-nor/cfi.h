/* SPDX-License-Identifier: GPL-2.0-only */
/* The Common Flash Interface (CFI): asking a chip to describe itself. */
#ifndef __JNOR_CFI_H
#define __JNOR_CFI_H

#include "ids.h"

enum jnor_cfi_verdict {
	JNOR_CFI_ABSENT,	/* the chip ignores the query */
	JNOR_CFI_VALID,
	JNOR_CFI_FLAWED,	/* it answers with a table that cannot be used */
	JNOR_CFI_FOREIGN,	/* it needs commands that this driver lacks */
};

/**
 * struct jnor_cfi - what the query told of one chip
 * @verdict: whether the rest can be used
 * @flaw: if not, why not
 * @desc: its family and its blocks
 * @size: its bytes
 * @either_end: the table does not say whether the blocks are listed backwards
 * @two_sizes: it can be erased in blocks of two sizes; @desc has one of them
 * @tells_features: it has the extended table, so a feature not named is missing
 */
struct jnor_cfi {
	enum jnor_cfi_verdict verdict;
	const char *flaw;
	struct jnor_desc desc;
	u32 size;
	bool either_end;
	bool two_sizes;
	bool tells_features;
};

void jnor_query_cfi(struct jnor_bus *bus, const struct jnor_ids *ids, struct jnor_cfi *cfi);
void jnor_mirror_blocks(struct jnor_desc *desc);

#endif /* __JNOR_CFI_H */
