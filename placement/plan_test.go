package placement_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

func TestEachPolicyOnTwoSites(t *testing.T) {
	for _, c := range []struct {
		policy            placement.Policy
		north, robustness float64
		promised          *adwords.Guarantee
	}{
		{placement.Hedged, 80, 0.6, &adwords.Guarantee{Robustness: 0.6, Consistency: adwords.Consistency(0.6)}},
		{placement.FollowForecast, 100, 0.5, nil},
		{placement.FollowSAA, 0, 0.5, nil},
		{placement.Robust, 50, 0.75, &adwords.Guarantee{Robustness: 0.75, Consistency: 0.75}},
		{placement.CoinFlip, 80, 0.6, &adwords.Guarantee{Robustness: 0.6, Consistency: 0.9}},
	} {
		p := twoSites()
		p.Scenarios = []placement.Scenario{week("1", 100, 0)}
		r, _ := plan(t, p, with(func(s *placement.Settings) { s.Policy = c.policy }))
		near(t, string(c.policy)+" at North", r.Sites[0].Plan.Units, c.north)
		near(t, string(c.policy)+" robustness", r.Plan.Certified.Robustness, c.robustness)
		if diff := cmp.Diff(c.promised, r.Promised, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
			t.Errorf("%s promises: %s", c.policy, diff)
		}
		if c.policy == placement.Hedged && (!r.Sites[0].WorstCase || r.Sites[1].WorstCase) {
			t.Error("later demand at North, and only there, is the worst case")
		}
	}
}

func TestEveryPolicyIsFeasibleAndKeepsItsPromise(t *testing.T) {
	policies := []placement.Policy{placement.Hedged, placement.FollowForecast, placement.FollowSAA, placement.Robust, placement.CoinFlip, placement.Usual}
	for seed := range 250 {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		p := random(r, seed%5)
		s := with(func(s *placement.Settings) {
			s.Policy, s.Robustness, s.Quick, s.WholeUnits = policies[seed/5%5], 0.75*r.Float64(), seed%3 > 0, r.IntN(2) == 0
			s.Advice = []placement.Source{"", placement.FromSAA}[r.IntN(2)]
		})
		got, _ := plan(t, p, s)
		units, spend, served := make([]float64, len(p.Sites)), make([]float64, len(p.Sites)), make([]float64, len(p.Demands))
		for _, l := range got.Lines {
			units[l.Site], spend[l.Site] = units[l.Site]+l.Quantity, spend[l.Site]+l.Quantity*l.Bid
			if l.Demand >= 0 {
				served[l.Demand] += l.Quantity
			}
			if s.WholeUnits && l.Quantity != math.Floor(l.Quantity) {
				t.Errorf("seed %d: %v units are not whole", seed, l.Quantity)
			}
		}
		total := 0.0
		for j, site := range p.Sites {
			total += units[j]
			if units[j] > site.Capacity*(1+1e-9) || spend[j] > site.Budget*(1+1e-9) {
				t.Errorf("seed %d: %+v gets %v units for %v", seed, site, units[j], spend[j])
			}
		}
		for _, u := range got.Unserved {
			served[u.Demand] += u.Quantity
		}
		if p.Stock != nil {
			near(t, "the stock placed", total, p.Stock.Quantity)
		} else {
			for i, d := range p.Demands {
				near(t, "served and unserved", served[i], d.Quantity)
			}
		}
		if got.Missed != nil && !s.WholeUnits {
			t.Errorf("seed %d: %s in %s certifies %+v, under %+v", seed, s.Policy, got.Setting, got.Plan.Certified, *got.Missed)
		}
	}
}

func TestForecastBecomesFeasibleAdvice(t *testing.T) {
	for _, c := range []struct {
		forecast     *placement.Forecast
		north, south float64
		warning      string
	}{
		{&placement.Forecast{Rows: []placement.ForecastRow{{Index: 0, Amount: 60, Where: "F!C2"}, {Index: 1, Amount: 140}}}, 30, 40,
			`F!C2: The forecast allocates 200 of "Middle", which has only 100`},
		{&placement.Forecast{Rows: []placement.ForecastRow{{Index: 1, Amount: 70, Where: "F!C3"}}}, 0, 40,
			`F!C3: The forecast sends 70 units to "South", which has a capacity of 40`},
		{bySite(placement.ByQuantity, 20, 30), 20, 30, "[]"},
		{bySite(placement.ByShare, 0.5, 0.5), 50, 40,
			`Forecast!B3: The forecast asks for 50 units at "South", but the demand and the limits allow only 40 units`},
		{bySite(placement.BySpend, 15), 15, 0, "[]"},
		{bySite(placement.ByLevel, 0.25, 0.5), 25, 20, "[]"},
	} {
		p := twoSites()
		p.Forecast, p.Sites[1].Capacity = c.forecast, 40
		r, warnings := plan(t, p, placement.DefaultSettings())
		near(t, "the advice at North", r.Sites[0].Advice.Units, c.north)
		near(t, "the advice at South", r.Sites[1].Advice.Units, c.south)
		mentions(t, warnings, c.warning)
		checked, err := placement.Check([]*placement.Problem{p}, placement.DefaultSettings())
		if err != nil || len(checked) != len(warnings) {
			t.Errorf("Check gives %v and %v, Plan %v", checked, err, warnings)
		}
	}
}

func TestWithNoAdviceTheRobustPlanStandsIn(t *testing.T) {
	p := twoSites()
	p.Forecast = nil
	r, warnings := plan(t, p, with(func(s *placement.Settings) { s.AutoRobustness = true }))
	if r.Settings.Policy != placement.Robust || r.Settings.Advice != placement.FromRobust || r.Comparison != nil {
		t.Errorf("got %+v", r.Settings)
	}
	near(t, "consistency", r.Plan.Certified.Consistency, 1)
	mentions(t, warnings, "spreads the load")
	mentions(t, r.NoComparison, "Add the later demand of past weeks")
}

func TestReasonsForUnservedDemand(t *testing.T) {
	p := &placement.Problem{
		Sites: []placement.Site{
			{Name: "Mixed", Capacity: 100, Budget: inf}, {Name: "Small", Capacity: 5, Budget: inf}, {Name: "Shut", Budget: inf},
		},
		Demands: []placement.Demand{{Name: "Cheap", Quantity: 100}, {Name: "Dear"}, {Name: "Many", Quantity: 8}, {Name: "Lost", Quantity: 2}},
		Lanes: []adwords.Lane{
			{Demand: 0, Site: 0, Bid: 1}, {Demand: 1, Site: 0, Bid: 10}, {Demand: 2, Site: 1, Bid: 1}, {Demand: 3, Site: 2, Bid: 1},
		},
		Forecast: bySite(placement.ByQuantity, 40, 5),
	}
	atFloor := (1005 - 645*adwords.Consistency(0.6)) / 9 // x + 5 + 10 (100 - x) is then just that share of the forecast's 645
	same := func(a, b placement.Unserved) bool {
		return a.Demand == b.Demand && a.Reason == b.Reason && math.Abs(a.Quantity-b.Quantity) < 1e-7
	}
	always := []placement.Unserved{{Demand: 2, Quantity: 3, Reason: placement.SitesFull}, {Demand: 3, Quantity: 2, Reason: placement.NoLane}}
	for _, c := range []struct {
		s     placement.Settings
		cheap []placement.Unserved
	}{
		{placement.DefaultSettings(), []placement.Unserved{{Quantity: 100 - atFloor, Reason: placement.KeptForLater}}},
		{with(func(s *placement.Settings) { s.Policy = placement.FollowForecast }),
			[]placement.Unserved{{Quantity: 60, Reason: placement.NotInAdvice}}},
		{with(func(s *placement.Settings) { s.ServeAll = true }), nil},
	} {
		r, _ := plan(t, p, c.s)
		if want := slices.Concat(c.cheap, always); !slices.EqualFunc(r.Unserved, want, same) || r.Promised != nil {
			t.Errorf("%+v: got %v and the promise %v, want %v and none", c.s, r.Unserved, r.Promised, want)
		}
	}
}

func TestStock(t *testing.T) {
	p := twoSites()
	p.Sites = append(p.Sites, placement.Site{Name: "Idle", Capacity: 500, Budget: inf})
	p.Stock, p.Forecast = &placement.Stock{Quantity: 100}, bySite(placement.ByQuantity, 100)
	p.Scenarios = []placement.Scenario{week("1", 50, 50)}
	r, _ := plan(t, p, placement.DefaultSettings())
	near(t, "North", r.Lines[0].Quantity, 80)
	near(t, "South", r.Lines[1].Quantity, 20)
	near(t, "the worst case of sales", r.Plan.WorstSales, 0.2)
	near(t, "sales", r.Comparison.Scores[0].InSample, 70)
	near(t, "sales in hindsight", row(t, r.Comparison, placement.Hindsight).InSample, 100)

	p.Stock.Quantity, p.Forecast = 150, bySite(placement.ByQuantity, 30, 10, 5)
	r, warnings := plan(t, p, placement.DefaultSettings())
	near(t, "the scaled forecast at North", r.Sites[0].Advice.Units, 100)
	near(t, "the scaled forecast at South", r.Sites[1].Advice.Units, 50)
	mentions(t, warnings, "places 45 units and the stock is 150", "has no lane to sell them on")
}

func TestRefusals(t *testing.T) {
	type problem = placement.Problem
	type settings = placement.Settings
	stock := func(p *placement.Problem) {
		p.Stock, p.Forecast = &placement.Stock{Quantity: 10, Where: "Stock!A2"}, nil
	}
	for want, change := range map[string]func(*placement.Problem, *placement.Settings){
		`Policy "saa" needs scenarios`:       func(_ *problem, s *settings) { s.Policy = placement.FollowSAA },
		`Advice "forecast" needs a forecast`: func(p *problem, s *settings) { p.Forecast, s.Advice = nil, placement.FromForecast },
		"Stock!A2: The stock of 201 is more": func(p *problem, _ *settings) { stock(p); p.Stock.Quantity = 201 },
		"Sites!A3: To place stock":           func(p *problem, _ *settings) { stock(p); p.Sites[1].Budget = 5 },
		"where the stock of 10 can be sold":  func(p *problem, _ *settings) { stock(p); p.Lanes = nil },
		"too far above the stock":            func(p *problem, _ *settings) { stock(p); p.Sites[1].Capacity = 1e12 },
		"in Spend or Level":                  func(p *problem, _ *settings) { stock(p); p.Forecast = bySite(placement.ByLevel, 1) },
		"Whole units rounded their capacities down, from 11 in all": func(p *problem, s *settings) {
			stock(p)
			p.Sites[0].Capacity, p.Sites[1].Capacity, p.Stock.Quantity, s.WholeUnits = 2.5, 8.5, 11, true
		},
		`"` + strings.Repeat("é", 60) + `…" can have a Capacity`: func(p *problem, _ *settings) {
			stock(p)
			p.Sites[1].Name, p.Sites[1].Budget = strings.Repeat("é", 500), 5
		},
		`Policy "greedy"`: func(p *problem, s *settings) { stock(p); s.Policy = placement.Greedy },
		`Advice "repeat"`: func(p *problem, s *settings) { stock(p); s.Advice = placement.FromRepeat },
	} {
		p, s := twoSites(), placement.DefaultSettings()
		change(p, &s)
		_, err := placement.Plan(t.Context(), []*placement.Problem{p}, s, nil)
		if refusal := new(placement.InputError); !errors.As(err, &refusal) {
			t.Errorf("%s: got %v", want, err)
		}
		mentions(t, err, want)
	}
}

func TestRowOrderChangesNothing(t *testing.T) {
	for seed := range 40 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		p := random(r, seed%5)
		s := with(func(s *placement.Settings) { s.Advice, s.WholeUnits, s.Quick = placement.FromSAA, seed%2 == 0, true })
		named := func() map[string]float64 {
			got, _ := plan(t, p, s)
			lines := map[string]float64{}
			for _, l := range got.Lines {
				name := p.Sites[l.Site].Name
				if l.Demand >= 0 {
					name += p.Demands[l.Demand].Name
				}
				lines[name] = l.Quantity
			}
			return lines
		}
		before := named()
		slices.Reverse(p.Sites)
		slices.Reverse(p.Demands)
		r.Shuffle(len(p.Lanes), func(a, b int) { p.Lanes[a], p.Lanes[b] = p.Lanes[b], p.Lanes[a] })
		for e, l := range p.Lanes {
			p.Lanes[e].Site, p.Lanes[e].Demand = int32(len(p.Sites))-1-l.Site, int32(len(p.Demands))-1-l.Demand
		}
		for _, scenario := range p.Scenarios {
			for k, o := range scenario.Orders {
				scenario.Orders[k].Demand = len(p.Demands) - 1 - o.Demand
			}
		}
		if diff := cmp.Diff(before, named()); diff != "" {
			t.Errorf("seed %d: %s", seed, diff)
		}
	}
}

func TestCoresChangeNothingAndProgressEnds(t *testing.T) {
	var problems []*placement.Problem
	for k := range 10 {
		problems = append(problems, random(rand.New(rand.NewPCG(uint64(k), 2)), k%4))
		problems[k].Product = fmt.Sprint("P", k)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var outcomes []*placement.Outcome
	for _, cores := range []int{1, 6} {
		runtime.GOMAXPROCS(cores)
		last, end := 0, 0
		out, err := placement.Plan(t.Context(), problems, with(func(s *placement.Settings) { s.AutoRobustness = true }), func(done, total int) {
			if done < last || done > total {
				t.Errorf("progress went from %d to %d of %d", last, done, total)
			}
			last, end = done, total
		})
		if err != nil || last != end {
			t.Fatalf("got %v at %d of %d", err, last, end)
		}
		outcomes = append(outcomes, out)
	}
	if diff := cmp.Diff(outcomes[0], outcomes[1], cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

func TestAFractionOfCapacityIsNoRoomForWholeUnits(t *testing.T) {
	p := twoSites()
	p.Sites[0].Capacity, p.Sites[1].Capacity = 10.9, 0
	r, _ := plan(t, p, with(func(s *placement.Settings) { s.WholeUnits = true }))
	if want := []placement.Unserved{{Quantity: 90, Reason: placement.SitesFull}}; !slices.Equal(r.Unserved, want) {
		t.Errorf("got %v, want %v", r.Unserved, want)
	}
}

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
