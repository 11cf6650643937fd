package adwords_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A shape is a network in which the bids at a site tie, so that many sites can settle at one dual.
type shape struct {
	name    string
	sites   int // in its small size
	demands func(sites int) int
	lanes   func(r *rand.Rand, demand, sites int) []int
	valued  bool // the sites differ in their bids
	advice  func(tb testing.TB, s sample, r *rand.Rand) adwords.Allocation
}

var shapes = []shape{
	{"stock", 1500, func(int) int { return 1 }, everywhere, false, byProportion},
	{"hub", 5000, perSite(1), hub, false, byLevel},
	{"open", 400, func(int) int { return 200 }, everywhere, true, byLevel},
	{"ring-2", 1000, perSite(1), ring(2), false, byLevel},
	{"ring-3", 1000, perSite(1), ring(3), true, byLevel},
	{"shares", 1000, perSite(2), scattered, true, byShare},
	{"lanes", 1000, perSite(2), scattered, false, byFirstLane},
}

func perSite(demands int) func(int) int { return func(sites int) int { return demands * sites } }

func everywhere(r *rand.Rand, _, sites int) []int { return r.Perm(sites) }

func hub(_ *rand.Rand, demand, _ int) []int { return []int{0, demand}[:min(2, demand+1)] }

func ring(each int) func(*rand.Rand, int, int) []int {
	return func(_ *rand.Rand, demand, sites int) []int {
		return []int{demand, (demand + 1) % sites, (demand + 2) % sites}[:each]
	}
}

func scattered(r *rand.Rand, _, sites int) []int {
	list := []int{r.IntN(sites)}
	for range 3 {
		list = append(list, (list[len(list)-1]+1+r.IntN(sites/4))%sites)
	}
	return list
}

func byLevel(tb testing.TB, s sample, r *rand.Rand) adwords.Allocation {
	levels := make([]float64, len(s.sites))
	for j := range levels {
		levels[j] = float64(r.IntN(101)) / 100
	}
	return must(s.WithinLevels(tb.Context(), levels))(tb)
}

func byShare(tb testing.TB, s sample, r *rand.Rand) adwords.Allocation {
	limits := make([]adwords.Site, len(s.sites))
	for j := range limits {
		limits[j] = adwords.Site{Capacity: 2 * meanLoad * r.Float64(), Budget: inf}
	}
	return must(s.Within(tb.Context(), limits, true))(tb)
}

func byProportion(_ testing.TB, s sample, r *rand.Rand) adwords.Allocation {
	x := make(adwords.Allocation, len(s.lanes))
	for e := range x {
		x[e] = 2 * meanLoad * r.Float64()
	}
	return s.Fit(x)
}

func byFirstLane(_ testing.TB, s sample, _ *rand.Rand) adwords.Allocation {
	x := make(adwords.Allocation, len(s.lanes))
	for e, l := range s.lanes {
		if e == 0 || s.lanes[e-1].Demand != l.Demand {
			x[e] = s.demand[l.Demand]
		}
	}
	return s.Fit(x)
}

// meanLoad is the demand for each site of a shape.
const meanLoad = 60

func (sh shape) draw(tb testing.TB, r *rand.Rand, siteCount int) sample {
	tb.Helper()
	sites, bids := make([]adwords.Site, siteCount), make([]float64, siteCount)
	for j := range sites {
		sites[j], bids[j] = adwords.Site{Capacity: math.Ceil(meanLoad * (0.5 + 2*r.Float64())), Budget: inf}, 1
		if sh.valued {
			bids[j] = float64(100+r.IntN(401)) / 100
		}
	}
	if sh.name == "hub" {
		sites[0].Capacity = meanLoad * float64(siteCount) / 3
	}
	demand, lanes, total := make([]float64, sh.demands(siteCount)), []adwords.Lane{}, 0.0
	for i := range demand {
		demand[i] = math.Exp(r.NormFloat64())
		total += demand[i]
		for _, j := range sh.lanes(r, i, siteCount) {
			lanes = append(lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: bids[j]})
		}
	}
	for i := range demand {
		demand[i] = math.Ceil(demand[i] / total * meanLoad * float64(siteCount))
	}
	return newSample(tb, sites, demand, lanes)
}

// BenchmarkGrowth times the advice, the hedge and its certificate on each shape, and again with ten times the sites.
func BenchmarkGrowth(b *testing.B) {
	for _, sh := range shapes {
		for _, sites := range []int{sh.sites, 10 * sh.sites} {
			b.Run(fmt.Sprintf("%s/%d", sh.name, sites), func(b *testing.B) {
				s := sh.draw(b, rand.New(rand.NewPCG(1, 0)), sites)
				for b.Loop() {
					advice := sh.advice(b, s, rand.New(rand.NewPCG(2, 0)))
					plan := must(s.Hedge(b.Context(), advice, adwords.Options{Robustness: 0.6}))(b)
					if _, _, err := s.Robustness(b.Context(), plan.Allocation); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// TestShapesKeepThePromise holds the hedge to the paper's theorem at sizes where it is found by maximum flows.
func TestShapesKeepThePromise(t *testing.T) {
	for _, sh := range shapes {
		for seed := range uint64(4) {
			t.Run(fmt.Sprintf("%s/%d", sh.name, seed), func(t *testing.T) {
				r := rand.New(rand.NewPCG(seed, 0))
				s, o := sh.draw(t, r, sh.sites/2), options(r)
				advice := sh.advice(t, s, r)
				plan := must(s.Hedge(t.Context(), advice, o))(t).Allocation
				floors := [2]float64{o.Robustness, adwords.Consistency(o.Robustness)}
				if o.Penalty == adwords.Linear {
					floors = [2]float64{adwords.MaxRobustness, adwords.MaxRobustness}
				}
				robustness, _, err := s.Robustness(t.Context(), plan)
				consistency := must(s.Consistency(plan, advice))(t)
				if err != nil || robustness < floors[0]-1e-9 || consistency < floors[1]-1e-9 {
					t.Errorf("%+v: certified %v and %v, want %v: %v", o, robustness, consistency, floors, err)
				}
				if more := must(s.TopUp(t.Context(), plan))(t); s.Value(more) > s.Value(plan) {
					t.Errorf("%+v: a plan of %v can be topped up to %v", o, s.Value(plan), s.Value(more))
				}
			})
		}
	}
}
