# SPDX-License-Identifier: GPL-2.0-only
# Prints KTAP: a test for each target, and for each contest with the kernel's driver.

function verdict(failed, where, name, promise,    excuse) {
	excuse = rule("unmet", where, name)
	printf "%s %d %s on %s: %s, %s%s\n", failed ? "not ok" : "ok", ++tests, name, where,
	       show(value["ours", where, name], name), promise,
	       failed && excuse ? " # TODO " excuse : ""
}

function judge(where, name) {
	if (has("ours", where, name) && limit(where, name))
		verdict(missed(where, name), where, name, "at most " show(limit(where, name), name))
	# Instruction counts have their bound in a target.
	if (is_contest(where, name) && !(name in price) && rule("target", where, name) !~ /kernel/)
		verdict(kernel_ahead(where, name), where, name,
			"not behind the kernel's " show(value["kernel", where, name], name))
}

END {
	print "KTAP version 1"
	for (s = 1; s <= nr_settings; s++)
		for (f = 1; f <= nr_figures; f++)
			judge(setting[s], figure[f])
	print "1.." tests + 0
}
