package adwords_test

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func plainOrNetwork(t *testing.T, r *rand.Rand) adwords.Network {
	if r.IntN(2) == 0 {
		return smallNetwork(r)
	}
	s := awkward(t, r, kinds[r.IntN(len(kinds))], 8)
	return adwords.Network{Sites: s.sites, Demand: s.demand, Lanes: s.lanes}
}

func TestTailoredPlanKeepsItsFloorsAndBeatsOthersThatDo(t *testing.T) {
	forNetworks(t, plainOrNetwork, func(t *testing.T, r *rand.Rand, n network) {
		forecast, scenarios := n.forecast(t, r), n.someScenarios(r, r.IntN(4))
		asked := adwords.Guarantee{Robustness: []float64{0.6, 0.75, 1, r.Float64()}[r.IntN(4)], Consistency: []float64{0.865, 1, 0}[r.IntN(3)]}
		got := must(n.Tailor(t.Context(), scenarios, adwords.Tailoring{Floors: asked, Forecast: forecast, Advice: forecast}))(t)
		proven := n.certify(t, n.check(t, got.Allocation), forecast)
		if proven.Robustness < got.Floors.Robustness-1e-7 || proven.Consistency < got.Floors.Consistency-1e-7 {
			t.Errorf("certified %+v under the floors %+v", proven, got.Floors)
		}
		best := n.mean(t, got.Allocation, scenarios)
		for _, robustness := range []float64{0, 0.45, 0.75} {
			other := must(n.Hedge(t.Context(), forecast, adwords.Options{Robustness: robustness}))(t).Allocation
			theirs := n.certify(t, other, forecast)
			if min(theirs.Robustness, asked.Robustness) > got.Floors.Robustness+0.01 {
				t.Errorf("the floor of %v gave way to %v, and Algorithm 2 has %v", asked.Robustness, got.Floors.Robustness, theirs.Robustness)
			}
			within := theirs.Robustness >= got.Floors.Robustness && theirs.Consistency >= got.Floors.Consistency
			if mean := n.mean(t, other, scenarios); within && mean > best*(1+1e-4) && n.Setting() != adwords.EdgeWeighted {
				t.Errorf("tailored earns %v, and Algorithm 2 %v within the same floors", best, mean)
			}
		}
	})
}

func TestTailorAsksItsCallerForTheRobustnessOfItsPlan(t *testing.T) {
	forNetworks(t, plainOrNetwork, func(t *testing.T, r *rand.Rand, n network) {
		scenarios, tailoring := n.someScenarios(r, 2), adwords.Tailoring{Floors: adwords.Guarantee{Robustness: 0.7}}
		want := must(n.Tailor(t.Context(), scenarios, tailoring))(t).Allocation
		var last adwords.Allocation
		tailoring.Robustness = func(ctx context.Context, x adwords.Allocation) (float64, error) {
			robustness, _, err := n.Robustness(ctx, x)
			last = x
			return robustness, err
		}
		if got := must(n.Tailor(t.Context(), scenarios, tailoring))(t).Allocation; !slices.Equal(got, want) || !slices.Equal(last, want) {
			t.Errorf("got %v after asking about %v, want %v", got, last, want)
		}
	})
}

// Over this many sites a demand gets its rows of the proof only when it needs them, and until then little holds the prices down.
func TestAFloorIsProvenOverManyBudgets(t *testing.T) {
	r := rand.New(rand.NewPCG(0, 5))
	sites, demand := make([]adwords.Site, 1600), make([]float64, 1600)
	var lanes []adwords.Lane
	for i := range demand {
		sites[i], demand[i] = adwords.Site{Capacity: inf, Budget: math.Ceil(200 * r.Float64())}, math.Ceil(math.Exp(3+r.NormFloat64()))
		for _, j := range r.Perm(len(sites))[:3] {
			lanes = append(lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: math.Exp(0.7 * r.NormFloat64())})
		}
	}
	in := must(adwords.New(sites, demand, lanes))(t)
	robustness := func(x adwords.Allocation) float64 {
		robustness, _, err := in.Robustness(t.Context(), x)
		return must(robustness, err)(t)
	}
	floor := robustness(must(in.Greedy(t.Context()))(t)) + 0.001
	plan := must(in.Tailor(t.Context(), nil, adwords.Tailoring{Floors: adwords.Guarantee{Robustness: floor}}))(t)
	if got := robustness(plan.Allocation); math.Abs(got-floor) > 1e-6 {
		t.Errorf("the robustness is %v, want the floor of %v", got, floor)
	}
}

func TestFrontierFallsFromSAAToTheMostThatCanBeHad(t *testing.T) {
	forNetworks(t, anyNetwork, func(t *testing.T, r *rand.Rand, n network) {
		scenarios := n.someScenarios(r, 1+r.IntN(3))
		points := must(n.Frontier(t.Context(), scenarios, adwords.Tailoring{}))(t)
		free := n.mean(t, must(n.SAA(t.Context(), scenarios))(t), scenarios)
		if math.Abs(points[0].Mean-free) > 1e-4*free {
			t.Errorf("the first point is %+v, and SAA earns %v", points[0], free)
		}
		for k := 1; k < len(points); k++ {
			if points[k].Robustness <= points[k-1].Robustness || points[k].Mean > points[k-1].Mean*(1+1e-4) {
				t.Errorf("%+v follows %+v", points[k], points[k-1])
			}
		}
		last := points[len(points)-1]
		most := must(n.Tailor(t.Context(), scenarios, adwords.Tailoring{Floors: adwords.Guarantee{Robustness: 1}}))(t)
		mean := n.mean(t, most.Allocation, scenarios)
		if math.Abs(most.Floors.Robustness-last.Robustness) > 1e-6 || math.Abs(mean-last.Mean) > 1e-4*mean {
			t.Errorf("the last point is %+v, and Tailor earns %v at %v", last, mean, most.Floors.Robustness)
		}
	})
}

// Many products are solved by the barrier method and by decomposition. With capacities that are only just enough,
// that must give what the products give one by one, which the simplex method solves alone.
func TestManyProductsGiveWhatEachDoesAlone(t *testing.T) {
	for products, scenarioCount := range map[int]int{24: 5, 330: 1} {
		n, scenarios, _ := warehouses(t, 1, products, scenarioCount)
		loose := n.data
		loose.Sites = slices.Repeat([]adwords.Site{{Capacity: inf, Budget: inf}}, len(n.sites))
		apart := must(newNetwork(t, adwords.Network{
			Sites: loose.Sites, Demand: n.demand, Lanes: n.lanes, Product: loose.Product, OnHand: loose.OnHand,
		}))(t)
		best := must(apart.SAA(t.Context(), scenarios))(t)
		loose.Sites, loose.Rules, loose.Volume = slices.Repeat([]adwords.Site{{Budget: inf}}, len(n.sites)), nil, nil
		for _, s := range scenarios { // each site gets just what that plan needs, in its worst scenario
			now, later := apart.Use(best), apart.Use(must(apart.SecondStage(t.Context(), best, s.Demand))(t))
			for j := range loose.Sites {
				loose.Sites[j].Capacity = max(loose.Sites[j].Capacity, now[j].Units+later[j].Units)
			}
		}
		shared := must(newNetwork(t, loose))(t)
		got, want := shared.mean(t, must(shared.SAA(t.Context(), scenarios))(t), scenarios), apart.mean(t, best, scenarios)
		if math.Abs(got-want) > 1e-8*want {
			t.Errorf("%d products earn %v together, and %v apart", products, got, want)
		}
	}
}

func TestTailoringManyProducts(t *testing.T) {
	n, scenarios, forecast := warehouses(t, 2, 6, 3)
	saa := must(n.SAA(t.Context(), scenarios))(t)
	free := n.certify(t, saa, forecast)
	asked := adwords.Guarantee{Robustness: free.Robustness + 0.02, Consistency: 0.75}
	got := must(n.Tailor(t.Context(), scenarios, adwords.Tailoring{Floors: asked, Forecast: forecast, Advice: forecast, SAA: saa}))(t)
	proven := n.certify(t, n.check(t, got.Allocation), forecast)
	if got.Floors != asked || math.Abs(proven.Robustness-asked.Robustness) > 1e-7 {
		t.Errorf("asked for %+v, kept %+v, certified %+v", asked, got.Floors, proven)
	}
	if mean, most := n.mean(t, got.Allocation, scenarios), n.mean(t, saa, scenarios); mean > most || mean < 0.98*most {
		t.Errorf("two points of robustness turn a mean of %v into %v", most, mean)
	}
}

// Programs reuse each other's memory, and nothing of one may steer the next.
func TestEarlierSolvesChangeNoPlan(t *testing.T) {
	forNetworks(t, anyNetwork, func(t *testing.T, r *rand.Rand, n network) {
		scenarios, tailoring := n.someScenarios(r, 3), adwords.Tailoring{Floors: adwords.Guarantee{Robustness: 1}}
		tailoring.SAA = must(n.SAA(t.Context(), scenarios))(t)
		reused := must(n.Tailor(t.Context(), scenarios, tailoring))(t)
		runtime.GC() // twice, to empty the pool
		runtime.GC()
		if fresh := must(n.Tailor(t.Context(), scenarios, tailoring))(t); !slices.Equal(fresh.Allocation, reused.Allocation) {
			t.Errorf("%v in new memory, and %v in used", fresh.Allocation, reused.Allocation)
		}
	})
}
