package placement_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

func trusting(p *placement.Problem, own ...placement.SiteRobustness) *placement.Problem {
	p.Robustness = own
	return p
}

func TestRobustnessBySite(t *testing.T) {
	p := trusting(twoSites(), placement.SiteRobustness{Site: 1, Robustness: 0.75}, placement.SiteRobustness{Site: 0, Robustness: 0.3})
	p.Sites = append(p.Sites, placement.Site{Name: "Idle", Capacity: 5, Budget: inf}) // its 0.1 is no part of the promise
	r, warnings := plan(t, p, with(func(s *placement.Settings) { s.Robustness = 0.1 }))
	near(t, "North", r.Sites[0].Plan.Units, 95)
	near(t, "the promised robustness", r.Promised.Robustness, 0.3)
	near(t, "the promised consistency", r.Promised.Consistency, 0.75)
	near(t, "the certified robustness", r.Plan.Certified.Robustness, 0.525)
	near(t, "the certified consistency", r.Plan.Certified.Consistency, 0.975)
	if want := []float64{0.3, 0.75, 0.1}; !slices.Equal(r.Hedging.Sites, want) {
		t.Errorf("the sites took %v, want %v", r.Hedging.Sites, want)
	}
	mentions(t, warnings, "the Robustness setting changes nothing")
}

func TestAPolicyThatIgnoresASitesRobustnessSaysSo(t *testing.T) {
	own := placement.SiteRobustness{Robustness: 0.3, Where: "Sites!C2"}
	for _, policy := range []placement.Policy{
		placement.FollowForecast, placement.Greedy, placement.Robust, placement.CoinFlip, placement.Tailored,
	} {
		s := with(func(s *placement.Settings) { s.Policy = policy })
		r, warnings := plan(t, trusting(twoSites(), own), s)
		mentions(t, warnings, "Sites!C2", "is not used", string(policy))
		if without, _ := plan(t, twoSites(), s); r.Hedging != nil || !slices.Equal(r.Lines, without.Lines) {
			t.Errorf("%s took a site's own robustness", policy)
		}
	}
	unadvised := trusting(twoSites(), own)
	unadvised.Forecast = nil
	_, warnings := plan(t, unadvised, placement.DefaultSettings())
	mentions(t, warnings, "is not used: it says how closely to follow the advice")
}

// The promise holds in both models, and the sweep, the comparison and auto vary R only at the sites that have none.
func TestRobustnessBySiteThroughout(t *testing.T) {
	for seed := range seeds(30) {
		r := rand.New(rand.NewPCG(uint64(seed), 22))
		p := random(r, []int{0, 1, 2, 4}[seed%4])
		least, most := 0.75, 0.0
		for _, j := range r.Perm(len(p.Sites))[1:] {
			own := []float64{0, 0.3, 0.75, 0.75 * r.Float64()}[r.IntN(4)]
			p.Robustness, least, most = append(p.Robustness, placement.SiteRobustness{Site: j, Robustness: own}), min(least, own), max(most, own)
		}
		got, _ := plan(t, p, with(func(s *placement.Settings) { s.AutoRobustness = true }))
		for _, own := range p.Robustness {
			near(t, "a site's robustness", got.Hedging.Sites[own.Site], own.Robustness)
		}
		for _, at := range got.Sweep {
			if at.Promised == nil {
				t.Fatalf("seed %d: %+v misses its promise", seed, at)
			}
			near(t, "the promised robustness", at.Promised.Robustness, min(least, at.R))
			near(t, "the promised consistency", at.Promised.Consistency, adwords.Consistency(max(most, at.R)))
			if at.R == got.Settings.Robustness && (*at.Promised != *got.Promised || at.Certified != got.Plan.Certified) {
				t.Errorf("seed %d: the sweep has %+v, and the plan %+v", seed, at, got.Plan)
			}
		}
		near(t, "the chosen score", got.Auto.HeldOut[got.Auto.Chosen], got.Comparison.Scores[0].HeldOut)
	}
}
