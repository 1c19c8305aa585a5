# SPDX-License-Identifier: GPL-2.0-only
# Draws the spread of JFFS2 read latency as SVG: a histogram for each driver.

BEGIN {
	DECADES = 5	# from 100 us to 10 s
	BINS = 8	# in a decade
	HEIGHT = 84	# of the tallest bar
}

function decades(ns) { return log(ns / 1e5) / log(10) }
function x(decade) { return 30 + decade * 640 / DECADES }

function text(px, py, anchor, color, words) {
	printf "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\" fill=\"%s\">%s</text>\n",
	       px, py, anchor, color, words
}

function point_at(whose, name, words, base, color,    ns) {
	ns = value[whose, "hires", name]
	printf "<path d=\"M%.1f %dl-4 7h8z\" fill=\"%s\"/>\n", x(decades(ns)), base + 2, color
	words = words " " show_time(ns)
	sub(/ us/, " µs", words)
	text(x(decades(ns)), base + 23, "middle", color, words)
}

function histogram(whose, name, base, color,    bin, most, height) {
	if (!has(whose, "hires", "jffs2_reads"))
		return
	for (bin = 0; bin < DECADES * BINS; bin++)
		if (reads[whose, bin] > most)
			most = reads[whose, bin]
	for (bin = 0; bin < DECADES * BINS; bin++) {
		if (!reads[whose, bin])
			continue
		# A single read must still show.
		height = 2 + (HEIGHT - 2) * reads[whose, bin] / most
		printf "<rect x=\"%.1f\" y=\"%.1f\" width=\"15\" height=\"%.1f\" fill=\"%s\"/>\n",
		       x(bin / BINS) + 0.5, base - height, height, color
	}
	printf "<path d=\"M30 %dH670\" stroke=\"#888\"/>\n", base
	text(664, base - HEIGHT + 14, "end", color, "<tspan font-weight=\"bold\">" name "</tspan>")
	text(664, base - HEIGHT + 31, "end", color, value[whose, "hires", "jffs2_reads"] " reads")
	point_at(whose, "jffs2_median", "median", base, color)
	point_at(whose, "jffs2_worst", "worst", base, color)
}

$1 == "sample:" && $4 == "hires" { reads[$3, int(BINS * decades($5))]++ }

END {
	print "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"700\" height=\"340\"" \
	      " font-family=\"sans-serif\" font-size=\"13\">"
	print "<rect width=\"700\" height=\"340\" fill=\"white\"/>"
	text(350, 24, "middle", "black",
	     "Reads of a 4 KiB file on JFFS2 while another is rewritten (M29W004BB model)")

	split("0.1 ms,1 ms,10 ms,100 ms,1 s,10 s", ticks, ",")
	for (i = 0; i <= DECADES; i++) {
		printf "<path d=\"M%d 44v90m0 36v90\" stroke=\"#e4e4e4\"/>\n", x(i)
		text(x(i), 308, "middle", "#444", ticks[i + 1])
	}
	text(350, 330, "middle", "#444", "how long a read took, from when the reader was due")

	histogram("ours", "jedec_nor", 134, "#1f6fb2")
	histogram("kernel", "the kernel's driver", 260, "#c0392b")
	print "</svg>"
}
