package adwords_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func TestEachSiteTakesItsOwnRobustness(t *testing.T) {
	in, advice := newSample(t, capacities(100, 100), []float64{100}, []adwords.Lane{{Bid: 1}, {Site: 1, Bid: 1}}), adwords.Allocation{100, 0}
	for first, bySite := range map[float64][]float64{80: {0.6, 0.6}, 95: {0.3, 0.75}, 100: {0, 0}, 50: {0.75, 0.75}} {
		plan := must(in.HedgeBySite(t.Context(), advice, adwords.Options{}, bySite))(t)
		near(t, "the first site's units", in.Use(plan.Allocation)[0].Units, first)
	}
	for _, wrong := range [][]float64{nil, {0.6}, {0.6, 0.8}, {-0.1, 0}, {math.NaN(), 0}} {
		if _, err := in.HedgeBySite(t.Context(), advice, adwords.Options{}, wrong); err == nil {
			t.Errorf("%v was taken", wrong)
		}
	}
}

// The promise is checked twice: against the certificate, and against a flood of later demand at each set of sites.
func TestRobustnessBySiteKeepsItsPromise(t *testing.T) {
	forSeeds(t, 4, func(t *testing.T, r *rand.Rand, s sample) {
		if s.Setting() == adwords.EdgeWeighted {
			t.Skip("there is no promise")
		}
		advice, o := s.advice(t, r), adwords.Options{Penalty: []adwords.Penalty{adwords.Closest, adwords.Paper}[r.IntN(2)]}
		_, top := s.bidRange()
		bySite, least, most := make([]float64, len(s.sites)), 0.75, 0.0
		for j, limit := range s.sites {
			bySite[j] = []float64{0, 0.3, 0.75, 0.75 * r.Float64()}[r.IntN(4)]
			if top[j] > 0 && limit.Capacity > 0 && limit.Budget > 0 {
				least, most = min(least, bySite[j]), max(most, bySite[j])
			}
		}
		x := must(s.HedgeBySite(t.Context(), advice, o, bySite))(t).Allocation
		s.checkFeasible(t, x)
		for _, got := range []adwords.Guarantee{s.certify(t, x, advice), s.worstOverFloods(t, r, x, advice)} {
			if got.Robustness < least-1e-7 || got.Consistency < adwords.Consistency(most)-1e-7 {
				t.Errorf("at %v the plan has %+v", bySite, got)
			}
		}
	})
}

// Without a promise, demand is still served only as far as the floors of the sites' own robustness allow.
func TestFloorsFollowRobustnessBySite(t *testing.T) {
	s := newSample(t, capacities(100), []float64{100, 0}, []adwords.Lane{{Bid: 1}, {Demand: 1, Bid: 10}})
	advice := adwords.Allocation{40, 0}
	want := must(s.Hedge(t.Context(), advice, adwords.Options{Robustness: 0.3}))(t).Allocation
	got := must(s.HedgeBySite(t.Context(), advice, adwords.Options{Robustness: 0.75}, []float64{0.3}))(t).Allocation
	other := must(s.Hedge(t.Context(), advice, adwords.Options{Robustness: 0.75}))(t).Allocation
	if !slices.Equal(got, want) || slices.Equal(got, other) {
		t.Errorf("the plan is %v; at 0.3 it is %v, and at 0.75 %v", got, want, other)
	}
}
