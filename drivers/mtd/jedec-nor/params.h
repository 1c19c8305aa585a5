/* SPDX-License-Identifier: GPL-2.0-only */
/* The flash that the module parameters describe, if they do. */
#ifndef __JNOR_PARAMS_H
#define __JNOR_PARAMS_H

int jnor_params_add_device(const char *driver);
void jnor_params_remove_device(void);

#endif /* __JNOR_PARAMS_H */
