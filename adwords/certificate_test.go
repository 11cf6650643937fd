package adwords_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// opened returns s with further demands that only come later: for each site one at its top bid, and then
// as many again with random lanes at bids within each site's range. Pad gives an allocation of s the new lanes.
func (s sample) opened(t *testing.T, r *rand.Rand) (wide sample, pad func(adwords.Allocation) adwords.Allocation) {
	t.Helper()
	low, top := s.bidRange()
	lanes, first, n := slices.Clone(s.lanes), len(s.demand), len(s.sites)
	for j := range n {
		if top[j] == 0 {
			continue
		}
		lanes = append(lanes, adwords.Lane{Demand: int32(first + j), Site: int32(j), Bid: top[j]})
		for i := range n {
			if r.IntN(3) == 0 {
				bid := min(top[j], low[j]+r.Float64()*(top[j]-low[j]))
				lanes = append(lanes, adwords.Lane{Demand: int32(first + n + i), Site: int32(j), Bid: bid})
			}
		}
	}
	return newSample(t, s.sites, append(slices.Clone(s.demand), make([]float64, 2*n)...), lanes),
		func(x adwords.Allocation) adwords.Allocation {
			return append(slices.Clone(x), make([]float64, len(lanes)-len(x))...)
		}
}

// worstOverFloods tries every set of sites as the target of a flood of later demand at the top bid. It returns the lowest
// ratios that the plan gets, to hindsight and to the advice.
func (s sample) worstOverFloods(t *testing.T, r *rand.Rand, plan, advice adwords.Allocation) adwords.Guarantee {
	t.Helper()
	wide, pad := s.opened(t, r)
	_, top := s.bidRange()
	worst := adwords.Guarantee{Robustness: 1, Consistency: 1}
	for set := range 1 << len(s.sites) {
		later := make([]float64, len(wide.demand))
		for j, limit := range s.sites {
			if set>>j&1 == 1 && top[j] > 0 {
				later[len(s.demand)+j] = min(limit.Capacity, limit.Budget/top[j])
			}
		}
		got := wide.ratios(t, pad(plan), pad(advice), later)
		worst = adwords.Guarantee{Robustness: min(worst.Robustness, got.Robustness), Consistency: min(worst.Consistency, got.Consistency)}
	}
	return worst
}

func (s sample) ratios(t *testing.T, plan, advice adwords.Allocation, later []float64) adwords.Guarantee {
	t.Helper()
	total, got := s.total(t, plan, later), adwords.Guarantee{Robustness: 1, Consistency: 1}
	if best := must(s.Hindsight(t.Context(), later))(t); best > 0 {
		got.Robustness = total / best
	}
	if advised := s.total(t, advice, later); advised > 0 {
		got.Consistency = total / advised
	}
	return got
}

func TestCertificateHoldsAgainstAnySecondStage(t *testing.T) {
	forSeeds(t, 5, func(t *testing.T, r *rand.Rand, s sample) {
		advice, plan := s.advice(t, r), s.advice(t, r)
		if r.IntN(2) == 0 {
			plan = must(s.Hedge(t.Context(), advice, options(r)))(t).Allocation
		}
		certified, flooded := s.certify(t, plan, advice), s.worstOverFloods(t, r, plan, advice)
		outcomes := []adwords.Guarantee{flooded}
		wide, pad := s.opened(t, r)
		for range 10 {
			outcomes = append(outcomes, wide.ratios(t, pad(plan), pad(advice), wide.later(r)))
		}
		for _, got := range outcomes {
			if got.Robustness < certified.Robustness-1e-8 || got.Consistency < certified.Consistency-1e-8 {
				t.Fatalf("certified %+v, but a second stage gives %+v", certified, got)
			}
		}
		if s.Setting() != adwords.EdgeWeighted && flooded.Consistency > certified.Consistency+1e-8 {
			t.Errorf("certified consistency %v, but the worst case is %v", certified.Consistency, flooded.Consistency)
		}
	})
}

func TestRobustnessIsExactForOneUnitMatching(t *testing.T) {
	forSeeds(t, 5, func(t *testing.T, r *rand.Rand, s sample) {
		if setting := s.Setting(); setting != adwords.Unweighted && setting != adwords.VertexWeighted {
			t.Skip("this is no matching")
		}
		_, top := s.bidRange()
		lanes := slices.Clone(s.lanes)
		for e := range lanes {
			lanes[e].Bid = top[lanes[e].Site]
		}
		s = newSample(t, capacities(slices.Repeat([]float64{1}, len(s.sites))...), slices.Repeat([]float64{1}, len(s.demand)), lanes)
		plan := s.advice(t, r)
		rho, worst, err := s.Robustness(t.Context(), plan)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "robustness", rho, s.worstOverFloods(t, r, plan, plan).Robustness)

		wide, pad := s.opened(t, r)
		later := make([]float64, len(wide.demand))
		for _, j := range worst {
			later[len(s.demand)+j] = 1
		}
		if got := wide.ratios(t, pad(plan), pad(plan), later).Robustness; got > rho+1e-8 {
			t.Errorf("demand at the worst sites %v gives %v, not the certified %v", worst, got, rho)
		}
	})
}

// One unit in a site of 1e15 must not hide that a site of 1 is needlessly full.
func TestAVastSiteHidesNoRisk(t *testing.T) {
	s := newSample(t, capacities(1, 1, 1e15), []float64{1, 1},
		[]adwords.Lane{{Bid: 1}, {Site: 1, Bid: 1}, {Demand: 1, Site: 2, Bid: 1}, {Demand: 1, Site: 1, Bid: 1}})
	near(t, "robustness", s.certify(t, adwords.Allocation{1, 0, 1, 0}, adwords.Allocation{1, 0, 1, 0}).Robustness, 2.0/3)
}
