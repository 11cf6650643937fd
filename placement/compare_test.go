package placement_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Two weeks that disagree: SAA fitted to one keeps the wrong site free for the other.
func TestHeldOutAndInSampleByHand(t *testing.T) {
	p := twoSites()
	p.Scenarios = []placement.Scenario{week("1", 100, 0), week("2", 0, 100)}
	r, _ := plan(t, p, placement.DefaultSettings())
	c := r.Comparison
	near(t, "SAA in sample", row(t, c, placement.FollowSAA).InSample, 150)
	near(t, "SAA held out", row(t, c, placement.FollowSAA).HeldOut, 100)
	near(t, "hindsight", row(t, c, placement.Hindsight).HeldOut, 200)
	mine := c.Scores[0] // 80 and 20: 120 and 180
	near(t, "the recommendation", mine.HeldOut, 150)
	near(t, "its share", mine.Share, 0.75)
	near(t, "its worst share", mine.WorstShare, 0.6)
	near(t, "its lead", mine.VersusSAA.Mean, 50)
	near(t, "the standard error", mine.VersusSAA.StdErr, 30)
	near(t, "final units at North", r.Sites[0].FinalUnits, 90)
	near(t, "its chance of running out", r.Sites[0].RunOutChance, 0.5)
	if c.Best != 0 || c.Lead.BeyondNoise || mine.Worst != 0 || c.Folds != 2 {
		t.Errorf("best %d, lead %+v, worst week %d, %d folds", c.Best, c.Lead, mine.Worst, c.Folds)
	}
}

// Each block's held-out values must be exactly those of a plan made from the other blocks alone, and settled on that block.
func TestHeldOutScoringNeverSeesItsOwnScenarios(t *testing.T) {
	blocks := [][2]int{{0, 2}, {2, 4}, {4, 5}, {5, 6}, {6, 7}}
	for seed := range 20 {
		p := random(rand.New(rand.NewPCG(uint64(seed), 3)), seed%5)
		s := with(func(s *placement.Settings) {
			s.Advice, s.Policy = placement.FromSAA, []placement.Policy{placement.Hedged, placement.FollowSAA}[seed%2]
		})
		full, _ := plan(t, p, s)
		for _, block := range blocks {
			blind := *p
			blind.Scenarios = slices.Concat(p.Scenarios[:block[0]], p.Scenarios[block[1]:])
			r, _ := plan(t, &blind, s)
			for k := block[0]; k < block[1]; k++ {
				blind.Actuals = p.Scenarios[k].Orders
				near(t, fmt.Sprintf("seed %d, scenario %d", seed, k), full.Comparison.Scores[0].Values[k], settle(t, &blind, committed(r), s).Total)
			}
		}
	}
}

func TestWeightsCountAsRepeats(t *testing.T) {
	weighted, repeated := twoSites(), twoSites()
	weighted.Scenarios = []placement.Scenario{week("1", 90, 0), week("2", 0, 70)}
	weighted.Scenarios[1].Weight = 3
	repeated.Scenarios = []placement.Scenario{week("1", 90, 0), week("2", 0, 70), week("3", 0, 70), week("4", 0, 70)}
	a, _ := plan(t, weighted, placement.DefaultSettings())
	b, _ := plan(t, repeated, placement.DefaultSettings())
	near(t, "SAA", row(t, a.Comparison, placement.FollowSAA).InSample, 100+0.25*30+0.75*70)
	for k, s := range a.Comparison.Scores {
		near(t, string(s.Policy), s.InSample, b.Comparison.Scores[k].InSample)
	}
}

func TestAutoRobustness(t *testing.T) {
	for _, c := range []struct {
		north, south, want float64
	}{{100, 0, 0.75}, {0, 100, 0.45}, {0, 0, 0.75}} { // the forecast is wrong; right, and followed up to 0.5; of no account
		p := twoSites()
		p.Scenarios = []placement.Scenario{week("1", c.north, c.south), week("2", c.north, c.south)}
		r, _ := plan(t, p, with(func(s *placement.Settings) { s.AutoRobustness, s.Quick = true, true }))
		if r.Settings.Robustness != c.want || r.Auto.R[r.Auto.Chosen] != c.want {
			t.Errorf("%+v: chose %v from %+v", c, r.Settings.Robustness, r.Auto)
		}
		p.Scenarios = p.Scenarios[:1]
		r, warnings := plan(t, p, with(func(s *placement.Settings) { s.AutoRobustness = true }))
		if r.Settings.Robustness != 0.6 || r.Comparison.Folds != 0 || !math.IsNaN(r.Comparison.Scores[0].HeldOut) {
			t.Errorf("with one scenario: %+v", r.Settings)
		}
		mentions(t, warnings, "at least two scenarios")
	}
}

func TestOutlookIsDrawnWithItsMeanAndSpread(t *testing.T) {
	p := twoSites()
	p.Sites[0].Capacity, p.Outlook = 1e6, []placement.Outlook{{Demand: 1, Expected: 40, Spread: 30}}
	var draws []float64
	for seed := range uint64(20) {
		r, _ := plan(t, p, with(func(s *placement.Settings) { s.Seed = seed }))
		if !r.Comparison.Simulated || len(r.Comparison.Scenarios) != 50 {
			t.Fatalf("got %v", r.Comparison.Scenarios)
		}
		draws = append(draws, row(t, r.Comparison, placement.Hindsight).Values...)
	}
	mean, squares := 0.0, 0.0
	for _, total := range draws {
		mean, squares = mean+(total-100)/1000, squares+(total-140)*(total-140)/1000
	}
	if math.Abs(mean-40) > 1e-6 || math.Abs(math.Sqrt(squares)-30) > 4 { // four standard errors
		t.Errorf("the draws have the mean %v and the spread %v, want 40 and 30", mean, math.Sqrt(squares))
	}
}

func TestTooLargeAComparisonIsSkipped(t *testing.T) {
	p := twoSites()
	for j := range 998 {
		p.Sites = append(p.Sites, placement.Site{Name: fmt.Sprint("Spare ", j), Capacity: 1, Budget: inf})
	}
	p.Scenarios = slices.Repeat([]placement.Scenario{week("1", 1, 1)}, 1000)
	r, warnings := plan(t, p, placement.DefaultSettings())
	near(t, "North", r.Sites[0].Plan.Units, 80)
	mentions(t, warnings, "1,000 scenarios times the square of 1,000 capacities and budgets is 1,000,000,000, and the limit is 5,000,000")
	if r.Comparison != nil || len(r.Sweep) != 6 {
		t.Error("the comparison should be skipped, and the sweep kept")
	}
}

func TestOverallAddsUpProducts(t *testing.T) {
	a, b := twoSites(), twoSites()
	a.Scenarios = []placement.Scenario{week("1", 100, 0), week("2", 0, 100)}
	b.Scenarios = []placement.Scenario{week("1", 0, 100), week("2", 100, 0)}
	out, err := placement.Plan(t.Context(), []*placement.Problem{a, b}, placement.DefaultSettings(), nil)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the recommendation", out.Overall.Scores[0].HeldOut, 300)
	near(t, "the first product alone", out.Results[0].Comparison.Scores[0].Values[0], 120)
	if lead := out.Overall.Lead; !lead.BeyondNoise || math.Abs(lead.Mean-100) > 1e-6 {
		t.Errorf("the lead is 100 in both weeks, got %+v", lead)
	}
}

func TestTheUsualWayTakesTheBestLanesFirst(t *testing.T) {
	r, _ := plan(t, twoProducts(), policy(placement.Usual))
	near(t, "mugs from Near, which has 20", sent(r, 1, 0), 20)
	near(t, "kettles in the rest of its dock", sent(r, 0, 0), 15)
	near(t, "kettles from Far", sent(r, 0, 1), 25)
	near(t, "moved", r.Usual.Moved, 0)
	near(t, "freight", r.Usual.Freight, 110)

	p := twoSites() // equal bids take the most together, whatever their order
	p.Forecast, p.Demands[1].Quantity = nil, 100
	r, _ = plan(t, p, policy(placement.Usual))
	near(t, "units", r.Plan.Units, 200)
}

// The forecast sends all 100 units to North, which can take 60.
func TestAForecastAbandonsNothingThatAnotherSiteCanFill(t *testing.T) {
	for name, forecast := range map[string]*placement.Forecast{
		"by lane": twoSites().Forecast, "by units": bySite(placement.ByQuantity, 100, 0), "by share": bySite(placement.ByShare, 1, 0),
	} {
		p := twoSites()
		p.Forecast, p.Sites[0].Capacity, p.Scenarios = forecast, 60, []placement.Scenario{week("a", 0, 10), week("b", 0, 20), week("c", 0, 30)}
		r, _ := plan(t, p, policy(placement.Tailored))
		near(t, name+": the advice", r.Advice.Units, 60)
		near(t, name+": passed on", r.Usual.PassedOn, 40)
		near(t, name+": the usual way", row(t, r.Comparison, placement.Usual).HeldOut, 120)
		near(t, name+": the gain", (&placement.Outcome{Results: []*placement.Result{r}}).Summary().Gain.Mean, 0)

		p.Actuals = []placement.Order{{Demand: 2, Quantity: 70}}
		s := settle(t, p, committed(r), r.Settings)
		near(t, name+": the advice, settled", s.AdviceTotal, 130)
		near(t, name+": the usual way, settled", s.UsualTotal, 160)
	}
}

func TestWhatAForecastHoldsBackStaysHeldBack(t *testing.T) {
	p := twoSites()
	p.Forecast.Rows[0].Amount, p.Sites[0].Capacity = 70, 60
	r, _ := plan(t, p, policy(placement.Usual))
	near(t, "units", r.Plan.Units, 70)
}

// threeShops each have a region of their own, which asks for 10, 20 and 10 a week. The third holds 5 weeks of that.
func threeShops() *placement.Problem {
	p := &placement.Problem{
		Stock: &placement.Stock{Quantity: 50}, OnHand: &placement.OnHand{Holdings: []placement.Holding{{Site: 0, Units: 10}, {Site: 2, Units: 50}}},
		Scenarios: []placement.Scenario{{Name: "a", Weight: 1}, {Name: "b", Weight: 1}},
	}
	for j, name := range []string{"A", "B", "C"} {
		p.Sites, p.Demands = append(p.Sites, placement.Site{Name: name, Capacity: 100, Budget: inf}), append(p.Demands, placement.Demand{Name: name})
		p.Lanes = append(p.Lanes, adwords.Lane{Demand: int32(j), Site: int32(j), Bid: 5}, adwords.Lane{Demand: int32(j), Site: int32(j+1) % 3, Bid: 4})
		for k := range p.Scenarios {
			p.Scenarios[k].Orders = append(p.Scenarios[k].Orders, placement.Order{Demand: j, Quantity: float64(10 + 10*(j%2) + 4*k - 2)})
		}
	}
	return p
}

func TestTheUsualWayMakesTheLowestCoverEqual(t *testing.T) {
	for name, test := range map[string]struct {
		change func(*placement.Problem)
		want   [3]float64
	}{
		"two weeks each": {func(*placement.Problem) {}, [3]float64{10, 40, 0}},
		"a full site":    {func(p *placement.Problem) { p.Sites[1].Capacity = 25 }, [3]float64{25, 25, 0}},
		"a forecast":     {func(p *placement.Problem) { p.Forecast = bySite(placement.ByQuantity, 0, 0, 50) }, [3]float64{0, 0, 50}},
		"a forecast that is cut": {func(p *placement.Problem) {
			p.Forecast, p.Sites[2].Capacity = bySite(placement.ByQuantity, 0, 0, 50), 65
		}, [3]float64{5, 30, 15}},
	} {
		p := threeShops()
		test.change(p)
		for j, s := range placeStock(t, p, policy(placement.Usual)).Sites {
			near(t, name+" at "+p.Sites[j].Name, s.Plan.Units, test.want[j])
		}
	}
}

func TestTheUsualWayOfStockIsScoredOnWeeksThatItHasNotSeen(t *testing.T) {
	p := threeShops()
	p.OnHand, p.Scenarios[0].Orders, p.Scenarios[1].Orders = nil, []placement.Order{{Demand: 0, Quantity: 50}}, []placement.Order{{Demand: 2, Quantity: 50}}
	usual := row(t, placeStock(t, p, policy(placement.Usual)).Comparison, placement.Usual)
	near(t, "with all of the stock at C", usual.Values[0], 0)
	near(t, "with all of it at A, which can serve C", usual.Values[1], 200)
}

func TestADepartureSaysWhatTheUsualWayLeadsTo(t *testing.T) {
	p := twoSites()
	p.Forecast.Rows[0].Amount, p.Demands[0].Quantity = 80, 80
	p.Scenarios = []placement.Scenario{week("a", 60, 0), week("b", 80, 0), week("c", 50, 0), week("d", 10, 0)}
	r, _ := plan(t, p, policy(placement.FollowSAA))
	d := r.Usual.Departures[0]
	if len(r.Usual.Departures) != 1 || d.From != 0 || d.To != 1 || d.Cause != placement.FillsUp {
		t.Fatalf("the departures are %+v", r.Usual.Departures)
	}
	near(t, "units", d.Units, sent(r, 0, 1))
	near(t, "the chance", d.Chance, 0.75)
	near(t, "the room of 20, over the mean demand of 50", d.Lasts, 0.4)
}

// North is free, and South costs 1. Keeping North's room serves Far north later.
func TestAGainWithNoPriceSaysWhatIsFreight(t *testing.T) {
	p := twoSites()
	p.Forecast, p.Lanes[1].Bid, p.Scenarios = nil, 1, []placement.Scenario{week("a", 30, 0), week("b", 30, 0)}
	p.Lanes[0].Bid, p.Lanes[2].Bid, p.Lanes[3].Bid, p.Costs = 2, 2, 2, &placement.Costs{PerUnit: []float64{0, 1, 0, 0}, StandIn: 2}
	r, _ := plan(t, p, policy(placement.FollowSAA))
	g := (&placement.Outcome{Results: []*placement.Result{r}}).Summary().Gain
	near(t, "units", r.Usual.MoreServed, 30)
	near(t, "the gain", g.Mean, 30)
	near(t, "the freight", g.Freight, 30)

	p.Actuals = []placement.Order{{Demand: 0, Quantity: 10}}
	near(t, "the usual way's freight", settle(t, p, committed(r), r.Settings).UsualFreight, 10)
}
