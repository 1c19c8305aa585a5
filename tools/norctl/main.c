// SPDX-License-Identifier: GPL-2.0-only
/* norctl: the command line. */

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "norctl.h"

/* The command, and up to three arguments. */
#define MAX_WORDS	4
#define ARGS(count)	(1 << (count))

enum access { NO_DEVICE, READS, WRITES };

static const struct command {
	const char *name;
	const char *synopsis;
	const char *purpose;
	command_fn *run;
	enum access access;
	unsigned int counts;	/* how many arguments it may have, the device included */
	unsigned int options;
} commands[] = {
	{ "info", "[DEVICE]", "show the part, blocks, locks and partitions",
	  cmd_info, READS, ARGS(0) | ARGS(1), 0 },
	{ "update", "DEVICE FILE [OFFSET]", "rewrite the blocks that differ from FILE",
	  cmd_update, WRITES, ARGS(2) | ARGS(3), OPT_FORCE | OPT_DRY_RUN | OPT_ALLOW_MOUNTED },
	{ "verify", "DEVICE FILE [OFFSET]", "compare with FILE",
	  cmd_verify, READS, ARGS(2) | ARGS(3), 0 },
	{ "read", "DEVICE [OFFSET [LENGTH]]", "copy to standard output",
	  cmd_read, READS, ARGS(1) | ARGS(2) | ARGS(3), 0 },
	{ "erase", "DEVICE [OFFSET LENGTH]", "erase whole blocks; all, without a range",
	  cmd_erase, WRITES, ARGS(1) | ARGS(3), OPT_RAW | OPT_ALLOW_MOUNTED },
	{ "lock", "DEVICE [OFFSET LENGTH]", "protect whole blocks",
	  cmd_lock, WRITES, ARGS(1) | ARGS(3), 0 },
	{ "unlock", "DEVICE [OFFSET LENGTH]", "unprotect whole blocks",
	  cmd_unlock, WRITES, ARGS(1) | ARGS(3), 0 },
	{ "locked", "DEVICE [OFFSET LENGTH]", "print 1 if any block is locked, else 0",
	  cmd_locked, READS, ARGS(1) | ARGS(3), 0 },
	{ "regions", "DEVICE", "print offset, size and count of like blocks",
	  cmd_regions, READS, ARGS(1), 0 },
	{ "write", "DEVICE OFFSET LENGTH", "program standard input, without an erase",
	  cmd_write, WRITES, ARGS(3), 0 },
	{ "pattern", "SEED LENGTH", "print test data; seed 0 gives FF",
	  cmd_pattern, NO_DEVICE, ARGS(2), 0 },
};

static const struct option {
	const char *name;
	const char *purpose;
	enum option_flag flag;
} options[] = {
	{ "--dry-run", "update: show the plan and change nothing", OPT_DRY_RUN },
	{ "--force", "update: skip no block; use it after a power cut", OPT_FORCE },
	{ "--allow-mounted", "update, erase: go on although a filesystem is there",
	  OPT_ALLOW_MOUNTED },
	{ "--raw", "erase: hand the range to the driver unchecked, in one request", OPT_RAW },
};

struct invocation {
	char *words[MAX_WORDS + 1];
	unsigned int nr_words;	/* may be more than were kept */
	unsigned int options;
	bool help;
};

static void show_help(FILE *to)
{
	fputs("usage: norctl COMMAND [OPTION...] ARGUMENT...\n", to);
	fputs("Works on NOR flash by its real erase blocks.\n\n", to);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(to, "  %-7s %-25s %s\n", commands[i].name, commands[i].synopsis,
			commands[i].purpose);
	fputc('\n', to);
	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		fprintf(to, "  %-16s %s\n", options[i].name, options[i].purpose);
	fputs("\nDEVICE is a path, mtd2 or a partition's name. Offsets count from its start.\n"
	      "FILE is a raw image, or - for standard input.\n"
	      "Numbers may be 16384, 0x4000, 16k or 16KiB. There is more in norctl(8).\n", to);
}

static int take_option(struct invocation *call, const char *word)
{
	if (!strcmp(word, "--help") || !strcmp(word, "-h")) {
		call->help = true;
		return 0;
	}

	for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
		if (!strcmp(word, options[i].name)) {
			call->options |= options[i].flag;
			return 0;
		}
	}

	return misuse("unknown option '%s'; see 'norctl --help'", word);
}

/* Options may stand anywhere, whatever the libc: a late --dry-run must count. */
static int split_words(struct invocation *call, char **argv)
{
	bool options_ended = false;

	for (; *argv; argv++) {
		char *word = *argv;

		if (options_ended || word[0] != '-' || !word[1] || isdigit((uint8_t)word[1])) {
			if (call->nr_words < MAX_WORDS)
				call->words[call->nr_words] = word;
			call->nr_words++;
		} else if (!strcmp(word, "--")) {
			options_ended = true;
		} else if (take_option(call, word)) {
			return EXIT_USAGE;
		}
	}

	return 0;
}

static int run_command(const struct command *command, struct invocation *call)
{
	char **args = call->words + 1;
	struct device dev;
	int ret;

	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		if (call->options & options[i].flag & ~command->options)
			return misuse("%s does not take %s", command->name, options[i].name);
	if (call->nr_words > MAX_WORDS || !(command->counts & ARGS(call->nr_words - 1)))
		return misuse("usage: norctl %s %s", command->name, command->synopsis);
	if (command->access == NO_DEVICE || !args[0])
		return command->run(NULL, args, call->options);

	ret = open_device(&dev, args[0], command->access == WRITES);
	if (!ret)
		ret = command->run(&dev, args + 1, call->options);
	close_device(&dev);

	return ret;
}

static int run(char **argv)
{
	struct invocation call = { 0 };

	if (split_words(&call, argv))
		return EXIT_USAGE;
	if (call.help) {
		show_help(stdout);
		return 0;
	}
	if (!call.nr_words) {
		show_help(stderr);
		return EXIT_USAGE;
	}

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(call.words[0], commands[i].name))
			return run_command(&commands[i], &call);

	return misuse("unknown command '%s'; see 'norctl --help'", call.words[0]);
}

int main(int argc, char **argv)
{
	int ret = run(argv + 1);

	hide_progress();
	if (fflush(stdout) || ferror(stdout))
		ret = fail(errno, "cannot write to standard output");
	release_signals();

	return ret;
}
