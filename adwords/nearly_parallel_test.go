package adwords_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// nearlyParallel draws sites with both limits, bids a few cents or less apart, and budgets near capacity times bid.
func nearlyParallel(tb testing.TB, r *rand.Rand, scale int) sample {
	tb.Helper()
	base := []float64{1, 5, 20, 100, 1000}[r.IntN(5)]
	cent := []float64{0.01, 0.01, 0.01, 1e-4, 1e-6}[r.IntN(5)]
	unit := []float64{1, 1, 10}[r.IntN(3)]
	quantity := func() float64 { return unit * float64(1+r.IntN(5)) }
	if r.IntN(4) == 0 {
		quantity = func() float64 { return math.Round(1000*math.Exp(3*r.NormFloat64()))/1000 + 0.001 }
	}
	sites, demand := make([]adwords.Site, scale*(1+r.IntN(6))), make([]float64, scale*(2+r.IntN(24)))
	for j := range sites {
		capacity := unit * float64(1+r.IntN(17))
		sites[j] = adwords.Site{Capacity: capacity, Budget: capacity*base + cent*unit*float64(r.IntN(1+3*int(capacity/unit)))}
	}
	var lanes []adwords.Lane
	density, sameAtAllSites := (0.3+r.Float64())/float64(scale), r.IntN(2) == 0
	for i := range demand {
		demand[i] = quantity()
		cents := r.IntN(4)
		for j := range sites {
			if !sameAtAllSites {
				cents = r.IntN(4)
			}
			if r.Float64() < density {
				lanes = append(lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: base + cent*float64(cents)})
			}
		}
	}
	return newSample(tb, sites, demand, lanes)
}

// Every kind of solve in a full run must end with a proven answer.
func TestNearlyParallelLimits(t *testing.T) {
	hard := []int{4223, 5516} // where the most valuable of the optima cannot be proven
	for k := range len(hard) + *seeds/2 {
		seed := k - len(hard)
		if seed < 0 {
			seed = hard[k]
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(seed), 11))
			scale := 1
			if seed%250 == 249 { // with a basis too large to factorise at every doubt
				scale = 25
			}
			s := nearlyParallel(t, r, scale)
			scenarios := make([]adwords.Scenario, 1+r.IntN(6))
			for k := range scenarios {
				scenarios[k] = adwords.Scenario{Demand: s.later(r), Weight: 1}
			}
			limits := make([]adwords.Site, len(s.sites))
			for j, site := range s.sites {
				choices := []adwords.Site{{Capacity: site.Capacity / 2, Budget: inf}, {Capacity: inf, Budget: site.Budget / 2}, site}
				limits[j] = choices[r.IntN(3)]
			}
			advices := []adwords.Allocation{
				s.advice(t, r), must(s.Within(t.Context(), limits, r.IntN(2) == 0))(t), must(s.SAA(t.Context(), scenarios))(t),
			}
			for _, advice := range advices {
				o := options(r)
				o.ServeAll = r.IntN(4) == 0
				x := must(s.Hedge(t.Context(), advice, o))(t).Allocation
				s.checkFeasible(t, x)
				proven := s.certify(t, x, advice).Robustness
				for _, scenario := range scenarios {
					got, best := s.total(t, x, scenario.Demand), must(s.Hindsight(t.Context(), scenario.Demand))(t)
					if got < (proven-1e-8)*best {
						t.Errorf("the plan earns %v of %v, under its certificate of %v", got, best, proven)
					}
				}
			}
		})
	}
}
