package adwords_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func (s sample) inWholeUnits(t *testing.T) sample {
	t.Helper()
	sites, demand := slices.Clone(s.sites), slices.Clone(s.demand)
	for j := range sites {
		sites[j].Capacity = math.Ceil(sites[j].Capacity)
	}
	for i := range demand {
		demand[i] = math.Ceil(demand[i])
	}
	return newSample(t, sites, demand, s.lanes)
}

func TestRoundIsWholeFeasibleAndNear(t *testing.T) {
	forSeeds(t, 15, func(t *testing.T, r *rand.Rand, s sample) {
		s = s.inWholeUnits(t)
		x, seed := s.advice(t, r), r.Uint64()
		y := must(s.Round(x, seed))(t)
		s.checkFeasible(t, y)
		if slices.ContainsFunc(y, func(units float64) bool { return units != math.Floor(units) }) {
			t.Fatalf("%v is not whole", y)
		}
		if !slices.Equal(y, must(s.Round(x, seed))(t)) {
			t.Error("one seed gave two results")
		}
		for e := range x {
			if y[e] < math.Floor(x[e]) {
				t.Errorf("lane %d fell from %v to %v", e, x[e], y[e])
			}
		}
		if slices.ContainsFunc(s.sites, func(l adwords.Site) bool { return l.Budget < inf }) {
			t.Skip("with budgets, the totals may move further")
		}
		before, after := append(slices.Clone(x), s.Served(x)...), append(slices.Clone(y), s.Served(y)...)
		for j := range s.sites {
			before, after = append(before, s.Use(x)[j].Units), append(after, s.Use(y)[j].Units)
		}
		for k := range before {
			if math.Abs(after[k]-before[k]) >= 1 {
				t.Errorf("a lane or a total went from %v to %v", before[k], after[k])
			}
		}
	})
}

func TestRoundKeepsEachLanesExpectation(t *testing.T) {
	const draws = 4000
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 11))
		s := awkward(t, r, "edge-weighted", 8).inWholeUnits(t)
		x := make(adwords.Allocation, len(s.lanes))
		for e := range x {
			x[e] = 2 * r.Float64()
		}
		x = s.Fit(x)
		mean := make([]float64, len(x))
		for draw := range uint64(draws) {
			for e, units := range must(s.Round(x, draw))(t) {
				mean[e] += units / draws
			}
		}
		for e := range x {
			part := x[e] - math.Floor(x[e])
			if stdErr := math.Sqrt(part * (1 - part) / draws); math.Abs(mean[e]-x[e]) > 4.5*stdErr+1e-9 {
				t.Errorf("lane %d has %v units, and %v on average when rounded", e, x[e], mean[e])
			}
		}
	}
}

func TestRoundRefusesFractionalLimits(t *testing.T) {
	for _, amounts := range [][2]float64{{1.5, 1}, {1, 1.5}} {
		s := newSample(t, capacities(amounts[0]), amounts[1:], []adwords.Lane{{Bid: 1}})
		if _, err := s.Round(adwords.Allocation{0.5}, 1); err == nil {
			t.Errorf("a capacity and a quantity of %v were accepted", amounts)
		}
	}
}

func TestRoundGivesAFreedBudgetToOtherDemand(t *testing.T) {
	s := newSample(t, []adwords.Site{{Capacity: inf, Budget: 20}}, []float64{50, 50}, []adwords.Lane{{Bid: 30}, {Demand: 1, Bid: 1}})
	if got, want := must(s.Round(adwords.Allocation{0.3, 0}, 1))(t), (adwords.Allocation{0, 9}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v: the 9 that were spent, and not the 11 that were kept", got, want)
	}
}
