package study

import (
	"math"
	"slices"
)

const maxBins = 16

var (
	// Compared are the policies that the paper compares on predicted advice.
	Compared = []Policy{Advice, Robust, R60}
	// binWidths are round. The last covers any error.
	binWidths = []float64{0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1}
)

// A Histogram counts the instances of all weight classes by their error. Bin k is from k widths up to, but not including, k+1.
type Histogram struct {
	Width  float64  `json:"width"`
	Counts []Counts `json:"counts"`
}

// Counts are one policy's bins.
type Counts struct {
	Label
	Bins []int `json:"bins"`
}

func (t rideTrials) histogram() Histogram {
	errors := each(Compared, func(p Policy) []float64 { return t.errors(p, everyClass, predicted).sorted() })
	worst := slices.Max(slices.Concat(errors...))
	var h Histogram
	bin := func(err float64) int { return int(math.Floor((max(0, err) + negligible) / h.Width)) } // errors such as 1/50 lie on an edge
	for _, h.Width = range binWidths {
		if bin(worst) < maxBins {
			break
		}
	}
	for k, p := range Compared {
		bins := make([]int, bin(worst)+1)
		for _, err := range errors[k] {
			bins[bin(err)]++
		}
		h.Counts = append(h.Counts, Counts{p.label(), bins})
	}
	return h
}
