// Package figure rounds the figures of a result for display, and clears them of the solver's noise.
package figure

import "math"

const (
	// Steps is the number of steps in which a guarantee is shown: tenths of a percent.
	Steps = 1000
	// Dust is the relative difference between two quantities that is only rounding error.
	Dust = 1e-9
	// guaranteeSlack lets a guarantee that is 0.6 but for the solver's last digits show as 60%, not 59.9%.
	guaranteeSlack = 1e-6
	// solverNoise is the relative difference between two optima that is within the solver's tolerance.
	solverNoise = 1e-7
)

// RoundDown rounds a guarantee for display: to a tenth of a percent, and never up.
func RoundDown(share float64) float64 { return math.Floor((share+guaranteeSlack)*Steps) / Steps }

// MostCost is the share that a plan of this consistency can give up, rounded up.
func MostCost(consistency float64) float64 {
	return max(0, math.Round((1-RoundDown(consistency))*Steps)/Steps)
}

// FillRate rounds a fill rate for display. It is 100% only if all is sold.
func FillRate(rate float64) float64 {
	if rate < 1-Dust {
		return min(RoundDown(rate), 1-1.0/Steps)
	}
	return RoundDown(rate)
}

// IsSlight reports whether a share is above 0, but would be shown as 0.
func IsSlight(share float64) bool { return share > 0 && share < 0.5/Steps }

// IsUnder reports whether a share falls short of a floor. It is false if there is no floor.
func IsUnder(share, floor float64) bool { return share < floor-guaranteeSlack }

// ShowsUnder reports whether a share is below a floor once both are rounded for display.
func ShowsUnder(share, floor float64) bool { return RoundDown(share) < RoundDown(floor) }

// Difference is a less b, or 0 if they differ only by rounding error.
func Difference(a, b float64) float64 { return Above(a-b, Dust*max(math.Abs(a), math.Abs(b))) }

// Gap is a difference between two optima of some size, or 0 if it is within the solver's tolerance.
func Gap(difference, size float64) float64 { return Above(difference, solverNoise*size) }

// Above is v, or 0 if its size is no more than noise.
func Above(v, noise float64) float64 {
	if math.Abs(v) <= noise && !math.IsInf(v, 0) {
		return 0
	}
	return v
}

// Room is what is left of a limit: NaN if there is no limit, and 0 if it is used up but for dust.
func Room(left, limit float64) float64 {
	if math.IsInf(limit, 1) {
		return math.NaN()
	}
	return max(0, Above(left, Dust*limit))
}

// ShareOf is a value over the best possible. With nothing to earn, nothing is missed.
func ShareOf(value, best float64) float64 {
	if best == 0 {
		return 1
	}
	return value / best
}
