# SPDX-License-Identifier: GPL-2.0-only
# Reads a job's log and prints "passed failed skipped". A job also fails by a
# kernel complaint, by a machine that did not end well, or by running no test.

{ sub(/\r$/, "") }

# KUnit's results for suites, and for cases with variants, only repeat others.
/^(not )?ok [0-9]+ (- )?jedec_nor_/ { bad += /not ok/; next }
/^(        |    # [a-z0-9_]+: )(not )?ok / { variants++ }
/^    (not )?ok / && variants { bad += /not ok/; variants = 0; next }

/^not ok .*# TODO/ { skipped++; next }
/^(    |        |    # [a-z0-9_]+: )?not ok / { failed++; next }
/^(    |        |    # [a-z0-9_]+: )?ok .*# SKIP/ { skipped++; next }
/^(    |        |    # [a-z0-9_]+: )?ok / { passed++; next }

# insmod waits for each KUnit case, and some take minutes of virtual time.
/# Subtest: jedec_nor_/ { kunit = 1 }
kunit && /^INFO: task insmod:/ { runner = 1; next }
runner && /Call Trace/ { runner = 0; next }

/^Linux version/ { booted = 1 }
/^init: script ended with status 0/ { ended = 1 }
/WARNING:|BUG:|Oops|Kernel panic|UBSAN:|Call Trace|cut here|^INFO: |^job failed/ { bad++ }

END {
	if (!failed && (bad || booted != ended || !passed))
		failed = 1
	print passed + 0, failed + 0, skipped + 0
}
