/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __NOR_MODEL_DEVICETREE_H
#define __NOR_MODEL_DEVICETREE_H

int nb_load_devicetree(void);

#endif /* __NOR_MODEL_DEVICETREE_H */
