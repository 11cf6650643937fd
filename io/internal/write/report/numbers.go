package report

import (
	"math"
	"strconv"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

const (
	// guaranteeSlack lets a guarantee that is 0.6 but for the solver's last digits show as 60%, not 59.9%.
	guaranteeSlack = 1e-6
	// shareSteps is the number of steps in which a guarantee is shown: tenths of a percent.
	shareSteps = 1000
	// dust is the relative difference between two quantities that is only rounding error.
	dust = 1e-9
	// solverNoise is the relative difference between two optima that is within the solver's tolerance.
	solverNoise = 1e-7
	// wholeAmount is the least amount that a sentence gives without decimals.
	wholeAmount = 100
	// largeAmount is the least beside which the decimals of another are clutter.
	largeAmount = 1000
)

// RoundDown rounds a guarantee for display: to a tenth of a percent, and never up.
func RoundDown(share float64) float64 {
	return math.Floor((share+guaranteeSlack)*shareSteps) / shareSteps
}

// mostCost is the share that a plan of this consistency can give up, rounded up.
func mostCost(consistency float64) float64 {
	return max(0, math.Round((1-RoundDown(consistency))*shareSteps)/shareSteps)
}

// guaranteeCell stores the rounded figure, so that no other number format can show more than is proven.
func guaranteeCell(share float64) workbook.Cell { return workbook.Percent(RoundDown(share), 1) }

// atLeast is a guarantee as a sentence gives it.
func atLeast(share float64) string { return "at least " + percent(RoundDown(share)) }

// isSlight reports whether a share is above 0, but would be shown as 0.
func isSlight(share float64) bool { return share > 0 && share < 0.5/shareSteps }

// percent gives a share to a tenth of a percent, and never calls a small one 0.
func percent(share float64) string {
	if isSlight(share) {
		return "under 0.1%"
	}
	return numeral.Percent(share, 1)
}

// shownDifference is a less b as a reader would work it out from the two in a sentence, unless that hides it.
func shownDifference(a, b float64) float64 {
	if min(a, b) >= wholeAmount && math.Abs(a-b) >= 1 {
		return math.Round(a) - math.Round(b)
	}
	return difference(a, b)
}

// amount gives a number as a sentence would, to three digits or else whole: 12,346 and 12.3 and 0.00123.
func amount(v float64) string {
	switch size := math.Abs(v); {
	case size == 0:
		return "0"
	case size < wholeAmount || size >= 1e15:
		return significant(v, 3)
	}
	return numeral.Amount(math.Round(v), 0) // a half goes up, as in Excel
}

// significant rounds to a number of digits, and uses an exponent only for what would be unreadable without.
func significant(v float64, digits int) string {
	short := strconv.FormatFloat(v, 'G', digits, 64)
	if rounded, err := strconv.ParseFloat(short, 64); err == nil && math.Abs(v) >= 1e-9 && math.Abs(v) < 1 {
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return short
}

// levelR gives an R as the planner would type it.
func levelR(R float64) string { return numeral.Amount(R, 4) }

// difference is a less b, or 0 if they differ only by rounding error.
func difference(a, b float64) float64 { return above(a-b, dust*max(math.Abs(a), math.Abs(b))) }

// above is v, or 0 if its size is no more than noise.
func above(v, noise float64) float64 {
	if math.Abs(v) <= noise && !math.IsInf(v, 0) {
		return 0
	}
	return v
}

// shareOf is a value over the best possible. With nothing to earn, nothing is missed.
func shareOf(value, best float64) float64 {
	if best == 0 {
		return 1
	}
	return value / best
}
