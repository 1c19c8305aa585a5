// SPDX-License-Identifier: GPL-2.0-only
/*
 * norctl read, write and pattern. They make no ioctl, which the kernel would
 * hold back until an erase by somebody else had ended.
 */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "norctl.h"

int cmd_read(struct device *dev, char **args, unsigned int options)
{
	bool to_terminal = isatty(STDOUT_FILENO);
	static uint8_t data[64 * 1024];
	struct range range, piece;
	int ret;

	ret = parse_range(dev, args[0], args[1], &range);
	if (ret)
		return ret;

	/* main() reports an output that has failed. */
	for (piece = range; piece.start < range.end && !ferror(stdout); piece.start = piece.end) {
		piece.end = range.end;
		if (length_of(piece) > sizeof(data))
			piece.end = piece.start + sizeof(data);

		if (!to_terminal)
			show_progress("reading", piece.start - range.start, length_of(range));
		ret = read_flash(dev, piece, data);
		if (ret)
			return ret;
		fwrite(data, 1, length_of(piece), stdout);
	}

	return 0;
}

/* One system call, so that the driver can refuse the whole of it. */
int cmd_write(struct device *dev, char **args, unsigned int options)
{
	struct range range;
	uint8_t *data;
	size_t len;
	int ret;

	ret = parse_range(dev, args[0], args[1], &range);
	if (ret || !length_of(range))
		return ret;

	data = malloc(length_of(range));
	if (!data)
		return fail(errno, "cannot hold the data");

	len = fread(data, 1, length_of(range), stdin);
	if (len == length_of(range))
		ret = write_flash(dev, range, data);
	else
		ret = fail(ferror(stdin) ? errno : 0,
			   "standard input gave %zu of %u bytes; nothing was written", len,
			   length_of(range));
	free(data);

	return ret;
}

/* A 32-bit xorshift. */
int cmd_pattern(struct device *dev, char **args, unsigned int options)
{
	uint32_t seed, len, state;

	if (parse_number(args[0], &seed) || parse_number(args[1], &len))
		return EXIT_USAGE;

	state = seed * 2654435761u;
	while (len--) {
		state ^= state << 13;
		state ^= state >> 17;
		state ^= state << 5;
		if (putchar(seed ? state >> 24 : ERASED) == EOF)
			break;
	}

	return 0;
}
