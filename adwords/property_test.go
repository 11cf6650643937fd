package adwords_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

var seeds = flag.Int("seeds", 500, "random instances for each property")

// forSeeds runs a property on awkward instances of every kind, with at most size sites.
// It may skip those that it does not apply to, but not most of them.
func forSeeds(t *testing.T, size int, property func(*testing.T, *rand.Rand, sample)) {
	t.Helper()
	skipped := 0
	for seed := range *seeds {
		kind := kinds[seed%len(kinds)]
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			defer func() {
				if t.Skipped() {
					skipped++
				}
			}()
			r := rand.New(rand.NewPCG(uint64(seed), 7))
			property(t, r, awkward(t, r, kind, 1+r.IntN(size)))
		})
	}
	if skipped > *seeds/2 {
		t.Errorf("%d of %d instances were passed over", skipped, *seeds)
	}
}

func promise(o adwords.Options) adwords.Guarantee {
	if o.Penalty == adwords.Linear {
		return adwords.Guarantee{Robustness: 0.75, Consistency: 0.75}
	}
	return adwords.Guarantee{Robustness: o.Robustness, Consistency: adwords.Consistency(o.Robustness)}
}

func (s sample) certify(t testing.TB, plan, advice adwords.Allocation) adwords.Guarantee {
	t.Helper()
	rho, _, err := s.Robustness(t.Context(), plan)
	if err != nil {
		t.Fatal(err)
	}
	return adwords.Guarantee{Robustness: rho, Consistency: must(s.Consistency(plan, advice))(t)}
}

func (s sample) checkFeasible(t *testing.T, x adwords.Allocation) {
	t.Helper()
	served, units, spend := make([]float64, len(s.demand)), make([]float64, len(s.sites)), make([]float64, len(s.sites))
	for e, l := range s.lanes {
		if !(x[e] >= 0) {
			t.Fatalf("lane %d has %v units", e, x[e])
		}
		served[l.Demand] += x[e]
		units[l.Site] += x[e]
		spend[l.Site] += x[e] * l.Bid
	}
	for i, quantity := range s.demand {
		if served[i] > quantity*(1+1e-9) {
			t.Fatalf("demand %d: %v served of %v", i, served[i], quantity)
		}
	}
	for j, limit := range s.sites {
		if units[j] > limit.Capacity*(1+1e-9) || spend[j] > limit.Budget*(1+1e-9) {
			t.Fatalf("site %d: %v units and %v spent of %+v", j, units[j], spend[j], limit)
		}
	}
}

// bidRange gives the lowest and highest bid at each site.
func (s sample) bidRange() (low, top []float64) {
	low, top = slices.Repeat([]float64{inf}, len(s.sites)), make([]float64, len(s.sites))
	for _, l := range s.lanes {
		low[l.Site], top[l.Site] = min(low[l.Site], l.Bid), max(top[l.Site], l.Bid)
	}
	return low, top
}

func (s sample) total(t *testing.T, plan adwords.Allocation, later []float64) float64 {
	t.Helper()
	return s.Value(plan) + s.Value(must(s.SecondStage(t.Context(), plan, later))(t))
}

func TestPlanIsFeasibleSparseToppedUpAndKeepsItsPromise(t *testing.T) {
	wild := 0
	defer func() {
		if wild > *seeds/4 {
			t.Errorf("%d of %d instances had bids too far apart to test the top-up", wild, *seeds)
		}
	}()
	forSeeds(t, 25, func(t *testing.T, r *rand.Rand, s sample) {
		advice, o := s.advice(t, r), options(r)
		o.ServeAll = r.IntN(3) == 0
		x := must(s.Hedge(t.Context(), advice, o))(t).Allocation
		s.checkFeasible(t, x)

		spare := len(s.demand)
		for _, limit := range s.sites {
			spare++
			if limit.Capacity < inf && limit.Budget < inf {
				spare++
			}
		}
		uses, served := s.Use(x), s.Served(x)
		_, top := s.bidRange()
		for e, l := range s.lanes {
			if x[e] > 0 && advice[e] == 0 {
				spare--
			}
			limit := s.sites[l.Site]
			safe := o.ServeAll || l.Bid == top[l.Site] || limit.Capacity == inf
			if safe && limit.Capacity > 0 && uses[l.Site].Fill < 1-1e-7 && served[l.Demand] < s.demand[l.Demand]*(1-1e-7) {
				t.Errorf("demand %d is left beside room at site %d", l.Demand, l.Site)
			}
		}
		if spare < 0 {
			t.Errorf("the plan has %d lanes too many", -spare)
		}
		// A chain of bids 1e12 apart turns the last digit of a fill into real value, so there only the test above can hold.
		tame := !slices.ContainsFunc(s.lanes, func(l adwords.Lane) bool { return l.Bid*1e4 < slices.Max(top) })
		if more := must(s.TopUp(t.Context(), x))(t); !tame {
			wild++
		} else if s.Value(more) > s.Value(x)*(1+1e-8) {
			t.Errorf("topping up raises %v to %v", s.Value(x), s.Value(more))
		}
		got, want := s.certify(t, x, advice), promise(o)
		if s.Setting() != adwords.EdgeWeighted && (got.Robustness < want.Robustness-1e-8 || got.Consistency < want.Consistency-1e-8) {
			t.Errorf("%+v: certified %+v, promised %+v", o, got, want)
		}
	})
}

// The penalty as the paper prints it, independent of the package's own.
func printedPenalty(s, a float64, o adwords.Options) float64 {
	r, c := 1-o.Robustness, 1-adwords.Consistency(o.Robustness)
	lower, upper := max(0, 1-r/max(s, 1e-300)), min(1, r/max(1-s, 1e-300))
	switch {
	case o.Penalty == adwords.Linear:
		return s
	case o.Penalty == adwords.Closest && s < a:
		return lower
	case o.Penalty == adwords.Closest:
		return upper
	case a <= 0.5+1e-9 && s < a:
		return min(upper, a*c/(a-s))
	case a <= 0.5+1e-9:
		return upper
	case s > a:
		return max(lower, 1-c/(s-a))
	}
	return lower
}

func TestNoDemandGainsByMoving(t *testing.T) {
	forSeeds(t, 25, func(t *testing.T, r *rand.Rand, s sample) {
		if slices.ContainsFunc(s.sites, func(l adwords.Site) bool { return l.Capacity > 0 && l.Capacity < inf && l.Budget < inf }) {
			t.Skip("a site has two limits")
		}
		advice, o := s.advice(t, r), options(r)
		s.checkNoDemandGains(t, must(s.Optimum(t.Context(), advice, o))(t), advice, o)
	})
}

// With one limit to a site, a plan is optimal if no demand gains by moving to another lane, at the penalties of the two fills.
func (s sample) checkNoDemandGains(t *testing.T, x, advice adwords.Allocation, o adwords.Options) {
	t.Helper()
	const step = 1e-8 // fills are at least this good
	uses, levels, served := s.Use(x), s.Use(advice), s.Served(x)
	_, top := s.bidRange()
	margin := func(l adwords.Lane, shift float64) float64 {
		worth := l.Bid
		if s.sites[l.Site].Budget == inf {
			worth = top[l.Site]
		}
		return l.Bid - worth*(printedPenalty(max(0, uses[l.Site].Fill+shift), levels[l.Site].Fill, o)+shift)
	}
	least := slices.Repeat([]float64{inf}, len(s.demand)) // that a unit of each demand earns where it is
	for i, quantity := range s.demand {
		if served[i] < quantity*(1-step) {
			least[i] = 0
		}
	}
	for e, l := range s.lanes {
		if x[e] > 0 {
			least[l.Demand] = min(least[l.Demand], margin(l, -step))
		}
	}
	for _, l := range s.lanes {
		if least[l.Demand] < 0 {
			t.Fatalf("%+v: demand %d is served at a loss of %v", o, l.Demand, -least[l.Demand])
		}
		if s.sites[l.Site].Capacity > 0 && uses[l.Site].Fill < 1-step && margin(l, step) > least[l.Demand] {
			t.Fatalf("%+v: lane %+v earns %v against %v", o, l, margin(l, step), least[l.Demand])
		}
	}
}

func TestOptimalAdviceComesBackRowForRow(t *testing.T) {
	forSeeds(t, 15, func(t *testing.T, r *rand.Rand, s sample) {
		if s.Setting() == adwords.EdgeWeighted {
			t.Skip("the plan may serve more than the optimum")
		}
		// At R = 0 any advice is optimal. A blend of two is no vertex.
		a, b := must(s.Greedy(t.Context()))(t), must(s.Within(t.Context(), s.sites, false))(t)
		for e := range a {
			a[e] = (a[e] + b[e]) / 2
		}
		advice := must(s.TopUp(t.Context(), a))(t)
		o := adwords.Options{Penalty: []adwords.Penalty{adwords.Closest, adwords.Paper}[r.IntN(2)]}
		if x := must(s.Hedge(t.Context(), advice, o))(t).Allocation; !slices.Equal(x, advice) {
			t.Errorf("got %v for the advice %v", x, advice)
		}
	})
}

func TestObjectiveIgnoresOrderAndUnits(t *testing.T) {
	forSeeds(t, 15, func(t *testing.T, r *rand.Rand, s sample) {
		advice, o := s.advice(t, r), options(r)
		units, money := math.Pow(10, float64(r.IntN(9)-4)), math.Pow(10, float64(r.IntN(9)-4))
		siteAt, demandAt, laneAt := r.Perm(len(s.sites)), r.Perm(len(s.demand)), r.Perm(len(s.lanes))
		sites, demand, lanes, moved := slices.Clone(s.sites), slices.Clone(s.demand), slices.Clone(s.lanes), slices.Clone(advice)
		for j, limit := range s.sites {
			sites[siteAt[j]] = adwords.Site{Capacity: limit.Capacity * units, Budget: limit.Budget * money}
		}
		for i, quantity := range s.demand {
			demand[demandAt[i]] = quantity * units
		}
		for e, l := range s.lanes {
			lanes[laneAt[e]] = adwords.Lane{Demand: int32(demandAt[l.Demand]), Site: int32(siteAt[l.Site]), Bid: l.Bid * money / units}
			moved[laneAt[e]] = advice[e] * units
		}
		plan := must(s.Hedge(t.Context(), advice, o))(t)
		got := must(newSample(t, sites, demand, lanes).Hedge(t.Context(), moved, o))(t).Objective / money
		stake := s.Value(must(s.Greedy(t.Context()))(t))
		if math.Abs(got-plan.Objective) > 1e-8*stake {
			t.Errorf("objective %v, and %v in another order and other units", plan.Objective, got)
		}
	})
}

func TestSAABeatsOtherFirstStagesOnItsScenarios(t *testing.T) {
	forSeeds(t, 10, func(t *testing.T, r *rand.Rand, s sample) {
		scenarios := make([]adwords.Scenario, 1+r.IntN(5))
		for k := range scenarios {
			scenarios[k] = adwords.Scenario{Demand: s.later(r), Weight: float64(1 + r.IntN(3))}
		}
		sum := func(plan adwords.Allocation) (total float64) {
			for _, scenario := range scenarios {
				total += scenario.Weight * s.total(t, plan, scenario.Demand)
			}
			return total
		}
		x := must(s.SAA(t.Context(), scenarios))(t)
		s.checkFeasible(t, x)
		best := sum(x)
		for _, other := range []adwords.Allocation{s.advice(t, r), must(s.Greedy(t.Context()))(t), must(s.SAA(t.Context(), scenarios[:1]))(t)} {
			for _, share := range []float64{1, 0.01} {
				blend := slices.Clone(x)
				for e := range blend {
					blend[e] += share * (other[e] - x[e])
				}
				if got := sum(s.Fit(blend)); got > best*(1+1e-8) {
					t.Errorf("SAA earns %v, another first stage %v", best, got)
				}
			}
		}
		if len(scenarios) == 1 {
			if want := scenarios[0].Weight * must(s.Hindsight(t.Context(), scenarios[0].Demand))(t); math.Abs(best-want) > 1e-8*want {
				t.Errorf("SAA on one scenario earns %v, hindsight %v", best, want)
			}
		}
	})
}

// Large comparisons are solved by the barrier method. Splitting a scenario into equal copies changes the route but not the optimum.
func TestSAAIsTheSameByEitherMethod(t *testing.T) {
	for seed := range 15 {
		r := rand.New(rand.NewPCG(uint64(seed), 5))
		s := awkward(t, r, kinds[seed%len(kinds)], 40)
		if seed < len(kinds) {
			s, _ = large(t, kinds[seed], 12, 150, 4, 6.5)
		}
		for len(s.lanes) < 40 {
			s = awkward(t, r, kinds[seed%len(kinds)], 40)
		}
		few := s.scenarios(4)
		sum := func(scenarios []adwords.Scenario) (total float64) {
			x := must(s.SAA(t.Context(), scenarios))(t)
			for _, scenario := range few {
				total += s.total(t, x, scenario.Demand)
			}
			return total
		}
		if got, want := sum(slices.Repeat(few, 1+8000/len(s.lanes))), sum(few); math.Abs(got-want) > 1e-8*want {
			t.Errorf("seed %d: %v from many copies, %v from one of each", seed, got, want)
		}
	}
}
