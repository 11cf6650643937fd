package adwords_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

var inf = math.Inf(1)

// A sample is an instance with the data that made it.
type sample struct {
	*adwords.Instance
	sites  []adwords.Site
	demand []float64
	lanes  []adwords.Lane
}

func newSample(tb testing.TB, sites []adwords.Site, demand []float64, lanes []adwords.Lane) sample {
	tb.Helper()
	in, err := adwords.New(sites, demand, lanes)
	if err != nil {
		tb.Fatal(err)
	}
	return sample{in, sites, demand, lanes}
}

// must returns a function that passes a value through, and fails the test on its error.
func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

var kinds = []string{"unweighted", "vertex-weighted", "adwords", "edge-weighted", "both-limits"}

// awkward draws a small instance that is full of ties, closed and idle sites and empty demands, or of wildly unequal numbers.
func awkward(tb testing.TB, r *rand.Rand, kind string, size int) sample {
	tb.Helper()
	number := func() float64 { return float64(1 + r.IntN(4)) }
	bid := number
	switch r.IntN(4) {
	case 0:
		number = func() float64 { return math.Exp(r.NormFloat64()) }
		bid = number
	case 1:
		bid = func() float64 { return math.Pow(10, 12*r.Float64()-6) }
	case 2:
		number = func() float64 { return 1 }
	}
	sites, value := make([]adwords.Site, 1+r.IntN(size)), []float64{}
	demand := make([]float64, r.IntN(2*size))
	for j := range sites {
		value = append(value, bid())
		if kind == "unweighted" {
			value[j] = value[0]
		}
		sites[j] = adwords.Site{Capacity: number() * float64(1+r.IntN(3)), Budget: inf}
		if kind == "adwords" || kind == "both-limits" && r.IntN(4) > 0 {
			sites[j].Budget = value[j] * number() * float64(1+r.IntN(3))
		}
		if kind == "adwords" {
			sites[j].Capacity = inf
		}
		if r.IntN(12) == 0 {
			sites[j].Capacity = 0
		}
	}
	var lanes []adwords.Lane
	density := min(1, (1+3*r.Float64())/float64(len(sites)))
	for i := range demand {
		if r.IntN(8) > 0 {
			demand[i] = number()
		}
		for j := range sites {
			if r.Float64() < density {
				l := adwords.Lane{Demand: int32(i), Site: int32(j), Bid: value[j]}
				if kind != "unweighted" && kind != "vertex-weighted" {
					l.Bid = bid()
				}
				lanes = append(lanes, l)
			}
		}
	}
	r.Shuffle(len(lanes), func(a, b int) { lanes[a], lanes[b] = lanes[b], lanes[a] })
	return newSample(tb, sites, demand, lanes)
}

// advice draws a feasible first stage: scattered over the lanes, or aimed at levels such as 0, 0.5 and 1.
func (s sample) advice(tb testing.TB, r *rand.Rand) adwords.Allocation {
	tb.Helper()
	if r.IntN(2) == 0 {
		levels := make([]float64, len(s.sites))
		for j := range levels {
			levels[j] = []float64{0, 0.5, 1, r.Float64()}[r.IntN(4)]
		}
		return must(s.WithinLevels(tb.Context(), levels))(tb)
	}
	x := make(adwords.Allocation, len(s.lanes))
	for e, l := range s.lanes {
		x[e] = s.demand[l.Demand] * []float64{0, 0, 1, r.Float64()}[r.IntN(4)]
	}
	return s.Fit(x)
}

// later draws a second stage on the instance's lanes.
func (s sample) later(r *rand.Rand) []float64 {
	later := make([]float64, len(s.demand))
	for i := range later {
		later[i] = []float64{0, 1, 2, 20 * r.Float64()}[r.IntN(4)]
	}
	return later
}

func options(r *rand.Rand) adwords.Options {
	return adwords.Options{
		Robustness: []float64{0, 0.75, 0.6, 0.5, 1e-4, 0.75 * r.Float64()}[r.IntN(6)],
		Penalty:    []adwords.Penalty{adwords.Closest, adwords.Closest, adwords.Paper, adwords.Paper, adwords.Linear}[r.IntN(5)],
	}
}

// large draws a network of realistic shape: each demand has a few lanes, and some limits bind.
func large(tb testing.TB, kind string, siteCount, demands, each int, slack float64) (s sample, levels []float64) {
	tb.Helper()
	r := rand.New(rand.NewPCG(1, 0))
	value, sites := make([]float64, siteCount), make([]adwords.Site, siteCount)
	for j := range value {
		value[j] = 1
		if kind != "unweighted" {
			value[j] = math.Exp(r.NormFloat64() / 2)
		}
		levels = append(levels, []float64{0, 1, r.Float64(), r.Float64(), r.Float64()}[r.IntN(5)])
	}
	demand, lanes, takenBy := make([]float64, demands), []adwords.Lane{}, make([]int, siteCount)
	for i := range demand {
		demand[i] = math.Ceil(math.Exp(3 + r.NormFloat64()))
		for len(lanes) < (i+1)*each {
			j := r.IntN(siteCount)
			if takenBy[j] == i+1 {
				continue
			}
			takenBy[j] = i + 1
			bid := value[j]
			if kind != "unweighted" && kind != "vertex-weighted" {
				bid *= math.Exp(0.4 * r.NormFloat64())
			}
			bid = math.Ceil(1000*bid) / 1000
			lanes = append(lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: bid})
			sites[j].Capacity += demand[i] / float64(each)
			sites[j].Budget += demand[i] / float64(each) * bid
		}
	}
	for j := range sites {
		size := slack * math.Pow(0.2+0.8*r.Float64(), 2)
		sites[j] = adwords.Site{Capacity: math.Ceil(size*sites[j].Capacity) + 1, Budget: math.Ceil(size*sites[j].Budget) + 1}
		if kind == "adwords" {
			sites[j].Capacity = inf
		} else if kind != "both-limits" {
			sites[j].Budget = inf
		}
	}
	return newSample(tb, sites, demand, lanes), levels
}

// scenarios draws second stages of about half the first, which rise and fall together around each site.
func (s sample) scenarios(count int) []adwords.Scenario {
	r := rand.New(rand.NewPCG(2, 0))
	home := make([]int32, len(s.demand))
	for _, l := range s.lanes {
		home[l.Demand] = l.Site
	}
	scenarios, swing := make([]adwords.Scenario, count), make([]float64, len(s.sites))
	for k := range scenarios {
		for j := range swing {
			swing[j] = 0.7 * r.NormFloat64()
		}
		scenarios[k] = adwords.Scenario{Demand: make([]float64, len(s.demand)), Weight: 1}
		for i, quantity := range s.demand {
			scenarios[k].Demand[i] = math.Floor(quantity * math.Exp(-0.7+0.6*r.NormFloat64()+swing[home[i]]))
		}
	}
	return scenarios
}
