// Package numeral writes numbers for sentences, in the same way in a note, a workbook and the terminal.
package numeral

import (
	"strconv"
	"strings"
)

// Amount writes v with thousands separators and at most so many decimals: 12,345.6.
func Amount(v float64, decimals int) string {
	units, fraction, _ := strings.Cut(strconv.FormatFloat(v, 'f', decimals, 64), ".")
	fraction = strings.TrimRight(fraction, "0")
	if units == "-0" && fraction == "" {
		return "0"
	}
	for at := len(units) - 3; at > 0 && units[at-1] >= '0'; at -= 3 { // never after a sign
		units = units[:at] + "," + units[at:]
	}
	return strings.TrimSuffix(units+"."+fraction, ".")
}

// Percent writes a share as a percentage with at most so many decimals: 0.625 is 62.5%.
func Percent(share float64, decimals int) string { return Amount(100*share, decimals) + "%" }
