// SPDX-License-Identifier: GPL-2.0-only
/* Numbers as users write and read them. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "norctl.h"

#define KIB	1024
#define MIB	(1024 * KIB)

/* No "kB" or "MB": to some they mean powers of ten. */
static uint32_t unit_of(const char *suffix)
{
	if (!*suffix)
		return 1;
	if (!strcasecmp(suffix, "k") || !strcasecmp(suffix, "KiB"))
		return KIB;
	if (!strcasecmp(suffix, "M") || !strcasecmp(suffix, "MiB"))
		return MIB;

	return 0;
}

int parse_number(const char *text, uint32_t *number)
{
	unsigned long long value;
	uint32_t unit;
	char *suffix;

	value = strtoull(text, &suffix, 0);
	unit = unit_of(suffix);
	if (suffix == text || !unit || strchr(text, '-'))
		return misuse("'%s' is not a number like 16384, 0x4000, 16k or 16KiB", text);
	if (value > UINT32_MAX / unit)
		return misuse("'%s' is too large: not a 32-bit number", text);

	*number = value * unit;

	return 0;
}

/* Exact, in the largest unit that divides it. */
struct size_text pretty(uint32_t bytes)
{
	struct size_text size;

	if (!bytes || bytes % KIB)
		snprintf(size.text, sizeof(size.text), "%u byte%s", bytes, plural(bytes));
	else if (bytes % MIB)
		snprintf(size.text, sizeof(size.text), "%u KiB", bytes / KIB);
	else
		snprintf(size.text, sizeof(size.text), "%u MiB", bytes / MIB);

	return size;
}

const char *plural(unsigned int count)
{
	return count == 1 ? "" : "s";
}
