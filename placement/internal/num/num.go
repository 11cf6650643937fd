// Package num is arithmetic on amounts, with the tolerances that the other packages share.
package num

import (
	"math"
	"slices"
)

const (
	// Rounding is the relative difference under which two amounts are the same.
	Rounding = 1e-9
	// Noticeable is the relative shortfall of a forecast that earns a warning.
	Noticeable = 1e-6
	// Tie is the relative difference within which two mean values are equal, given the accuracy of the solves.
	Tie = 1e-9
	// SolverNoise is the difference of two means, as a share of hindsight, that the solver's tolerance alone can cause.
	SolverNoise = 1e-7
)

// Left is what remains of a limit, without the crumbs that rounding leaves.
func Left(limit, used float64) float64 {
	if used >= limit*(1-Rounding) {
		return 0
	}
	return limit - used
}

// Exceeds allows for the digits that a plan loses on its way through a workbook.
func Exceeds(amount, limit float64) bool { return amount > limit*(1+2*Rounding) }

// Differ reports whether two amounts are further apart than a share of the larger.
func Differ(a, b, tolerance float64) bool { return math.Abs(a-b) > tolerance*max(a, b) }

// Floor rounds down, but not from a hair below a whole number, where a sum such as ten times 0.1 ends up.
func Floor(units float64) float64 {
	if near := math.Round(units); near-units <= 1e-13*units {
		return near
	}
	return math.Floor(units)
}

// NearestWhole changes to a whole number each amount that is one but for the solver's last digits. It returns x.
func NearestWhole(x []float64) []float64 {
	for e, units := range x {
		if near := math.Round(units); math.Abs(units-near) <= Rounding*near {
			x[e] = near
		}
	}
	return x
}

// HasParts reports whether any amount is not whole.
func HasParts(x []float64) bool {
	return slices.ContainsFunc(x, func(units float64) bool { return units != math.Floor(units) })
}

// Share is part over whole, or 1 if there is no whole.
func Share(part, whole float64) float64 {
	if whole <= 0 {
		return 1
	}
	return part / whole
}

// Sum adds up in order, so that its last digit is the same on every processor.
func Sum(amounts []float64) float64 {
	total := 0.0
	for _, amount := range amounts {
		total += amount
	}
	return total
}

// Mean is the mean of values under weights that sum to 1.
func Mean(values, weights []float64) float64 {
	total := 0.0
	for k, v := range values {
		total += weights[k] * v
	}
	return total
}

// All reports whether every item is ok.
func All[T any](list []T, ok func(T) bool) bool {
	return !slices.ContainsFunc(list, func(item T) bool { return !ok(item) })
}
