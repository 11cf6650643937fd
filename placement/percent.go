package placement

import (
	"math"
	"strconv"
	"strings"
)

// Percent writes a share as a percentage for a sentence, with at most so many decimals: 0.625 is "62.5%".
// A share above 0 is never called 0: to one decimal, 0.0001 is "under 0.1%".
func Percent(share float64, decimals int) string {
	step := math.Pow10(-decimals)
	if share > 0 && 100*share < step/2 {
		return "under " + strconv.FormatFloat(step, 'f', decimals, 64) + "%"
	}
	text := strconv.FormatFloat(100*share, 'f', decimals, 64)
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text + "%"
}
