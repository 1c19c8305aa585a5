# SPDX-License-Identifier: GPL-2.0-only
# Builds norctl beside the selftests. Copy this directory to the board afterwards.

norctl:
	$(MAKE) -B -C ../norctl PROGRAM=$(CURDIR)/norctl

clean:
	$(RM) norctl norctl.compiler

.PHONY: norctl clean
