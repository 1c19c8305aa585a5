/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __NOR_MODEL_SECOND_SOURCES_H
#define __NOR_MODEL_SECOND_SOURCES_H

#include "model.h"

const struct nm_part *nm_find_second_source(const char *name);

#endif /* __NOR_MODEL_SECOND_SOURCES_H */
