package study

import (
	"encoding/json"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// falseAlarms is the size of the two-sided test that tells a difference from noise.
	falseAlarms = 0.05
	// negligible is the share of hindsight within which a difference is the solver's rounding.
	negligible = 1e-7
)

// A Figure is a number, or NaN where there is none. That is null in JSON.
type Figure float64

// MarshalJSON writes the number in full.
func (f Figure) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(f)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(f))
}

// An Estimate is a figure with its standard error over the trials. One trial gives no standard error.
type Estimate struct {
	Mean float64 `json:"mean"`
	SE   Figure  `json:"se"`
}

// A series has a number for each trial. Their mean is a statistic, and their scatter gives its standard error.
// For a statistic that is not a plain mean they are its linearisation (the delta method), so that sums and
// differences of series are paired estimates too.
type series []float64

func (s series) mean() float64 { return stat.Mean(s, nil) }

func (s series) estimate() Estimate {
	e := Estimate{Mean: settled(s.mean()), SE: Figure(math.NaN())}
	if len(s) > 1 {
		e.SE = Figure(settled(stat.StdErr(stat.StdDev(s, nil), float64(len(s)))))
	}
	return e
}

func settled(v float64) float64 {
	if math.Abs(v) < negligible {
		return 0
	}
	return v
}

// sign is 1 or -1 if the mean is beyond noise on that side of 0, and otherwise 0.
// The more differences it was picked from, the further it must be (Bonferroni).
func (s series) sign(among int) int {
	if len(s) < 2 {
		return 0
	}
	e := s.estimate()
	margin := float64(e.SE) * distuv.StudentsT{Sigma: 1, Nu: float64(len(s) - 1)}.Quantile(1-falseAlarms/float64(2*among))
	switch {
	case e.Mean > margin:
		return 1
	case e.Mean < -margin:
		return -1
	}
	return 0
}

func (s series) minus(other series) series { return floats.SubTo(make(series, len(s)), s, other) }

func (s series) negated() series { return make(series, len(s)).minus(s) }

// each applies f to each item.
func each[T, U any](items []T, f func(T) U) []U {
	out := make([]U, len(items))
	for k, item := range items {
		out[k] = f(item)
	}
	return out
}

// average is the mean of several statistics.
func average(list []series) series {
	sum := make(series, len(list[0]))
	for _, s := range list {
		floats.Add(sum, s)
	}
	floats.Scale(1/float64(len(list)), sum)
	return sum
}

// lowest is the statistic with the lowest mean.
func lowest(list ...series) series { return list[floats.MinIdx(each(list, series.mean))] }

// ratio is the mean of top over the mean of bottom.
func ratio(top, bottom series) series {
	scale := bottom.mean()
	r, out := top.mean()/scale, make(series, len(top))
	for t := range out {
		out[t] = r + (top[t]-r*bottom[t])/scale
	}
	return out
}

// A pool is several observations from each trial, which are not independent of each other.
type pool []series

func (p pool) sorted() []float64 { return slices.Sorted(slices.Values(slices.Concat(p...))) }

// meanOf is the mean of f over all observations.
func (p pool) meanOf(f func(float64) float64) series {
	return average(each(p, func(s series) series { return each(s, f) }))
}

// deviation is the standard deviation of all observations.
func (p pool) deviation() series {
	mean, sd := stat.PopMeanStdDev(slices.Concat(p...), nil)
	if !(sd > negligible) {
		return make(series, len(p[0]))
	}
	return p.meanOf(func(v float64) float64 { return (sd + (v-mean)*(v-mean)/sd) / 2 })
}

// top is the mean of the highest share of all observations, in Rockafellar and Uryasev's form.
func (p pool) top(share float64) series {
	edge := stat.Quantile(1-share, stat.Empirical, p.sorted(), nil)
	return p.meanOf(func(v float64) float64 { return edge + max(0, v-edge)/share })
}

// bottom is the mean of the lowest share of all observations.
func (p pool) bottom(share float64) series { return pool(each(p, series.negated)).top(share).negated() }
