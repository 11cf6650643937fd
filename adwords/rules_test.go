package adwords_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// The search climbs: it keeps each random change to the later demand that lowers one of the two ratios.
func TestNoSecondStageBreaksTheCertificateOfANetwork(t *testing.T) {
	tight := 0
	forNetworks(t, anyNetwork, func(t *testing.T, r *rand.Rand, n network) {
		advice, x := n.forecast(t, r), n.forecast(t, r)
		if r.IntN(2) == 0 {
			x = must(n.Hedge(t.Context(), advice, options(r)))(t).Allocation
		}
		proven := n.certify(t, n.check(t, x), advice)
		for _, figure := range []struct {
			proven float64
			rival  func(later []float64) float64
		}{
			{proven.Robustness, func(later []float64) float64 { return must(n.Hindsight(t.Context(), later))(t) }},
			{proven.Consistency, func(later []float64) float64 { return n.total(t, advice, later) }},
		} {
			worst, least := make([]float64, len(n.demand)), 1.0
			for range 30 {
				later := slices.Clone(worst)
				later[r.IntN(len(later))] = []float64{0, 100, 10 * r.Float64()}[r.IntN(3)]
				if rival := figure.rival(later); rival > 0 && n.total(t, x, later) <= least*rival {
					worst, least = later, n.total(t, x, later)/rival
				}
			}
			if least < figure.proven-1e-8 {
				t.Errorf("%v gives %v, under the certificate of %+v", worst, least, proven)
			}
			if least < min(figure.proven+0.02, 0.99) {
				tight++
			}
		}
	})
	if tight < *seeds/20 {
		t.Errorf("the search came near the certificate only %d times", tight)
	}
}

func TestAlgorithm2KeepsItsPromiseUnderRules(t *testing.T) {
	draw := func(t *testing.T, r *rand.Rand) adwords.Network {
		s := awkward(t, r, kinds[r.IntN(3)], 8)
		return withRules(r, adwords.Network{Sites: s.sites, Demand: s.demand, Lanes: s.lanes})
	}
	forNetworks(t, draw, func(t *testing.T, r *rand.Rand, n network) {
		advice, o := n.check(t, n.forecast(t, r)), options(r)
		got, want := n.certify(t, n.check(t, must(n.Hedge(t.Context(), advice, o))(t).Allocation), advice), promise(o)
		if got.Robustness < want.Robustness-1e-8 || got.Consistency < want.Consistency-1e-8 {
			t.Errorf("%+v: certified %+v, promised %+v", o, got, want)
		}
	})
}

func TestDemandIsTurnedAwayOnlyToKeepAFloor(t *testing.T) {
	forNetworks(t, plainOrNetwork, func(t *testing.T, r *rand.Rand, n network) {
		advice, o := n.forecast(t, r), options(r)
		x, floors := n.check(t, must(n.Hedge(t.Context(), advice, o))(t).Allocation), promise(o)
		if o.Penalty == adwords.Linear {
			floors.Consistency = 0
		}
		own, got := n.certify(t, must(n.Optimum(t.Context(), advice, o))(t), advice), n.certify(t, x, advice)
		if got.Robustness < min(floors.Robustness, own.Robustness)-1e-8 || got.Consistency < min(floors.Consistency, own.Consistency)-1e-8 {
			t.Errorf("%+v: certified %+v, and the optimum %+v", o, got, own)
		}
		o.ServeAll = true
		all := floats.Sum(n.check(t, must(n.Hedge(t.Context(), advice, o))(t).Allocation))
		atFloor := got.Robustness < floors.Robustness+1e-6 || got.Consistency < floors.Consistency+1e-6
		if floats.Sum(x) < all*(1-1e-8) && !atFloor && n.Setting() == adwords.EdgeWeighted {
			t.Errorf("%+v: %v units are served of %v, at a certificate of %+v", o, floats.Sum(x), all, got)
		}
		hasBudget := slices.ContainsFunc(n.Limits(), func(l adwords.Limit) bool { return l.Kind == adwords.BudgetLimit })
		most := floats.Sum(must(n.Within(t.Context(), slices.Repeat([]adwords.Site{{inf, inf}}, len(n.sites)), true))(t))
		if !hasBudget && all < most*(1-1e-8) {
			t.Errorf("Serve all serves %v units of the %v that can be", all, most)
		}
	})
}

func TestServingAllServesTheMostUnderEveryPolicy(t *testing.T) {
	forNetworks(t, anyNetwork, func(t *testing.T, r *rand.Rand, n network) {
		most := floats.Sum(must(n.Within(t.Context(), slices.Repeat([]adwords.Site{{inf, inf}}, len(n.sites)), true))(t))
		in, advice, scenarios := must(n.ServingAll(t.Context()))(t), n.forecast(t, r), n.someScenarios(r, 4)
		tailoring := adwords.Tailoring{Floors: adwords.Guarantee{Robustness: 0.7, Consistency: 0.9}, Forecast: advice}
		for name, x := range map[string]adwords.Allocation{
			"greedy":   must(in.Greedy(t.Context()))(t),
			"SAA":      must(in.SAA(t.Context(), scenarios))(t),
			"hedged":   must(in.Hedge(t.Context(), advice, options(r)))(t).Allocation,
			"tailored": must(in.Tailor(t.Context(), scenarios, tailoring))(t).Allocation,
			"advice":   must(in.Conform(t.Context(), advice))(t),
		} {
			if got := floats.Sum(n.check(t, x)); math.Abs(got-most) > 1e-8*most {
				t.Errorf("%s serves %v units, and the most is %v", name, got, most)
			}
		}
	})
}

func TestConflictingRulesAreALeastSet(t *testing.T) {
	n := adwords.Network{
		Sites: capacities(10, 50), Demand: []float64{8, 8}, Lanes: []adwords.Lane{{0, 0, 1}, {0, 1, 1}, {1, 0, 1}, {1, 1, 1}},
		Rules: []adwords.Rule{
			{Lanes: []int32{0}, Min: 7, Max: inf}, {Lanes: []int32{1, 3}, Min: 1, Max: 20}, {Lanes: []int32{2}, Min: 5, Max: 5},
		},
	}
	_, err := adwords.NewNetwork(t.Context(), n)
	got, _ := errors.AsType[*adwords.ConflictError](err)
	if got == nil || !slices.Equal(got.Rules, []int{0, 2}) || !slices.Equal(got.Nearest, []float64{5, 3}) ||
		!slices.Equal(got.Limits, []adwords.Limit{{Kind: adwords.CapacityLimit, Size: 10}}) {
		t.Errorf("got %+v, want rules 0 and 2, which reach 5 and 3 in a capacity of 10", got)
	}
}

// wholeUnitsCanMeetTheRules tries every allocation.
func (n network) wholeUnitsCanMeetTheRules(x adwords.Allocation, from int) bool {
	if len(n.broken(x)) == 0 {
		return true
	}
	for e := from; e < len(x); e++ {
		x[e]++
		can := slices.Equal(n.Fit(x), x) && n.wholeUnitsCanMeetTheRules(x, e)
		x[e]--
		if can {
			return true
		}
	}
	return false
}

func TestRoundingBreaksNoRuleThatWholeUnitsCanMeet(t *testing.T) {
	small := func(_ *testing.T, r *rand.Rand) adwords.Network {
		for {
			if n := smallNetwork(r); len(n.Lanes) <= 8 && len(n.Rules) > 0 {
				for k := range n.Rules {
					n.Rules[k].Min *= []float64{1, 1, 0.7, 0.4}[r.IntN(4)]
				}
				return n
			}
		}
	}
	forNetworks(t, small, func(t *testing.T, r *rand.Rand, n network) {
		x := must(n.Hedge(t.Context(), n.forecast(t, r), options(r)))(t).Allocation
		whole := must(n.Round(x, r.Uint64()))(t)
		n.checkLimits(t, whole)
		if slices.ContainsFunc(whole, func(units float64) bool { return units != math.Floor(units) }) {
			t.Fatalf("%v is not whole", whole)
		}
		broken := n.broken(whole)
		if !slices.Equal(broken, n.BrokenRules(whole)) {
			t.Errorf("the rules %v are broken, and %v are said to be", broken, n.BrokenRules(whole))
		}
		if len(broken) > 0 && n.wholeUnitsCanMeetTheRules(make(adwords.Allocation, len(x)), 0) {
			t.Errorf("%v breaks the rules %v of %+v without need", whole, broken, n.data.Rules)
		}
	})
}

func TestAPriceLiesBetweenWhatMoreAddsAndLessCosts(t *testing.T) {
	priced := 0
	forNetworks(t, anyNetwork, func(t *testing.T, r *rand.Rand, n network) {
		scenarios := n.someScenarios(r, r.IntN(3))
		best := func(limit adwords.Limit, more float64) float64 {
			changed := n.data
			changed.Sites, changed.OnHand = slices.Clone(changed.Sites), slices.Clone(changed.OnHand)
			switch limit.Kind {
			case adwords.BudgetLimit:
				changed.Sites[limit.Site].Budget += more
			case adwords.CapacityLimit:
				changed.Sites[limit.Site].Capacity += more
			default:
				changed.OnHand[limit.Product*len(n.sites)+limit.Site].Units += more
			}
			other, err := newNetwork(t, changed)
			switch {
			case err != nil:
				return -inf
			case len(scenarios) == 0:
				return other.Value(must(other.Greedy(t.Context()))(t))
			}
			return other.mean(t, must(other.SAA(t.Context(), scenarios))(t), scenarios)
		}
		const step = 1e-3
		prices, limits, base := must(n.Prices(t.Context(), scenarios))(t), n.Limits(), best(adwords.Limit{Kind: adwords.CapacityLimit}, 0)
		for k, limit := range limits {
			if limit.Size == 0 {
				continue
			}
			if price := prices.Limits[k]; price > (base-best(limit, -step))/step+1e-5 {
				t.Errorf("%+v has the price %v, and less costs %v", limit, price, (base-best(limit, -step))/step)
			} else if price < (best(limit, step)-base)/step-1e-5 {
				t.Errorf("%+v has the price %v, and more adds %v", limit, price, (best(limit, step)-base)/step)
			}
		}
		for _, e := range prices.Expansions {
			priced++
			if gain := best(limits[e.Limit], e.Extra) - base; math.Abs(gain-e.Gain) > 1e-7*base {
				t.Errorf("%+v of %+v really gains %v", e, limits[e.Limit], gain)
			}
		}
	})
	if priced < *seeds/20 {
		t.Errorf("only %d limits were worth expanding", priced)
	}
}

// The barrier method's duals may charge a limit that next to nothing can reach, and still prove the optimum.
func TestALimitThatIsNotUsedUpHasNoPrice(t *testing.T) {
	n := must(newNetwork(t, adwords.Network{
		Sites:  []adwords.Site{{Capacity: 16, Budget: inf}, {Capacity: 11, Budget: 56}, {Capacity: 7, Budget: 53}},
		Demand: []float64{0, 5}, Product: []int32{0, 1}, Volume: []float64{0.5, 2},
		Lanes:  []adwords.Lane{{Bid: 2.29}, {Site: 2, Bid: 3.84}, {Demand: 1, Bid: 3.22}, {Demand: 1, Site: 1, Bid: 3.07}},
		OnHand: []adwords.Holding{{Units: 2}, {Site: 2, Units: 5}, {Product: 1, Units: 11}, {Product: 1, Site: 1, Units: 8}},
		Rules:  []adwords.Rule{{Lanes: []int32{0, 2}, Spend: true}},
	}))(t)
	scenarios := slices.Repeat([]adwords.Scenario{{Demand: []float64{9, 0}, Weight: 1}, {Demand: []float64{1, 0.2}, Weight: 1}}, 600)
	prices := must(n.Prices(t.Context(), scenarios))(t)
	for k, limit := range n.Limits() {
		if limit.Size > 5 && prices.Limits[k] != 0 {
			t.Errorf("%+v has the price %v", limit, prices.Limits[k])
		}
	}
}

func TestMoreCapacityGainsOnlyWhatARuleAllows(t *testing.T) {
	n := must(newNetwork(t, adwords.Network{
		Sites: []adwords.Site{{Capacity: 100, Budget: inf}}, Demand: []float64{500}, Lanes: []adwords.Lane{{Bid: 3}},
		Rules: []adwords.Rule{{Lanes: []int32{0}, Max: 110}},
	}))(t)
	got := must(n.Prices(t.Context(), nil))(t).Expansions
	if len(got) != 1 || math.Abs(got[0].Extra-10) > 1e-9 || math.Abs(got[0].Gain-30) > 1e-9 {
		t.Errorf("got %+v, want 10 more units that gain 30", got)
	}
}
