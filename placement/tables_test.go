package placement_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// twoProducts has 40 kettles and 30 mugs to send to one town. A unit earns 5 from Near and 3 from Far, and a kettle takes 2 of a dock.
func twoProducts() *placement.Problem {
	return &placement.Problem{
		Sites:   []placement.Site{{Name: "Near", Capacity: 50, Budget: inf}, {Name: "Far", Capacity: inf, Budget: inf}},
		Demands: []placement.Demand{{Name: "Town", Product: "Kettle", Quantity: 40}, {Name: "Town", Product: "Mug", Quantity: 30}},
		Lanes: []adwords.Lane{
			{Demand: 0, Site: 0, Bid: 5}, {Demand: 0, Site: 1, Bid: 3}, {Demand: 1, Site: 0, Bid: 5}, {Demand: 1, Site: 1, Bid: 3},
		},
		Products: []placement.Product{{Name: "Kettle", Volume: 2, Pack: 1}},
		OnHand: &placement.OnHand{Holdings: []placement.Holding{
			{Product: "Kettle", Site: 0, Units: 100}, {Product: "Kettle", Site: 1, Units: 100},
			{Product: "Mug", Site: 0, Units: 12}, {Product: "Mug", Site: 0, Units: 8},
		}},
		Costs: &placement.Costs{PerUnit: []float64{1, 3, 1, 3}},
	}
}

func policy(name placement.Policy) placement.Settings {
	return with(func(s *placement.Settings) { s.Policy = name })
}

func sent(r *placement.Result, demand, site int) float64 {
	for _, l := range r.Lines {
		if l.Demand == demand && l.Site == site {
			return l.Quantity
		}
	}
	return 0
}

// refused returns the notes with which both Check and Plan refuse a problem.
func refused(t *testing.T, p *placement.Problem, s placement.Settings) []placement.Note {
	t.Helper()
	_, checked := placement.Check([]*placement.Problem{p}, s)
	_, planned := placement.Plan(t.Context(), []*placement.Problem{p}, s, nil)
	input, is := errors.AsType[*placement.InputError](planned)
	if !is || checked == nil || checked.Error() != planned.Error() {
		t.Fatalf("Check gives %v, and Plan %v", checked, planned)
	}
	return input.Notes
}

func TestProductsShareADockByVolumeAndKeepToTheirStock(t *testing.T) {
	r, _ := plan(t, twoProducts(), policy(placement.Greedy))
	near(t, "mugs from Near", sent(r, 1, 0), 20)
	near(t, "kettles from Near", sent(r, 0, 0), 15)
	near(t, "room at Near", r.Sites[0].RoomUnits, 0)
	near(t, "freight", r.Freight.Plan, 35+25*3)
	if want := []placement.Unserved{{Demand: 1, Quantity: 10, Reason: placement.OutOfStock}}; !slices.Equal(r.Unserved, want) {
		t.Errorf("unserved: %+v", r.Unserved)
	}
	near(t, "the price of the dock", r.Prices.Capacity[0], 1)
	if best := r.Prices.Expansions[0]; best.Lever != placement.MoreCapacity || best.Index != 0 || !math.IsNaN(r.Prices.Capacity[1]) {
		t.Errorf("prices: %+v", r.Prices)
	}
	mugs := r.Holdings[0]
	if mugs.Product != "Mug" || mugs.OnHand != 20 || mugs.RunOutChance != 1 {
		t.Errorf("the likeliest to run out: %+v", mugs)
	}
	near(t, "the price of a mug", mugs.Price, 4)
}

func TestChancesOfRunningOutComeFromTheScenarios(t *testing.T) {
	p := twoProducts()
	p.Demands[0].Quantity, p.Demands[1].Quantity = 5, 10
	for k, mugs := range []float64{2, 4, 6, 18} {
		p.Scenarios = append(p.Scenarios, placement.Scenario{Name: "W", Weight: 1, Orders: []placement.Order{
			{Demand: 1, Quantity: mugs}, {Demand: 0, Quantity: float64(20 * (k / 2))},
		}})
	}
	r, _ := plan(t, p, policy(placement.Greedy))
	mugs := r.Holdings[0]
	near(t, "the chance for mugs", mugs.RunOutChance, 0.25)
	near(t, "mugs sent", mugs.FinalUnits, 10+(2+4+6+10)/4.0)
	near(t, "mugs short", mugs.Short, 2)
	near(t, "the chance that the dock fills", r.Sites[0].RunOutChance, 0.5)
}

func TestABlankPolicyIsTailoredOnlyWithUnitsOnHand(t *testing.T) {
	for want, p := range map[placement.Policy]*placement.Problem{placement.Tailored: twoProducts(), placement.Hedged: twoSites()} {
		if r, _ := plan(t, p, policy(placement.DefaultPolicy)); r.Settings.Policy != want {
			t.Errorf("the policy is %s, want %s", r.Settings.Policy, want)
		}
	}
}

func TestConflictingRulesAreRefusedWithTheirPlaces(t *testing.T) {
	p := twoSites()
	p.Rules = []placement.Rule{
		{Site: "North", Min: 70, Max: inf, Where: "A"}, {Demand: "Middle", Max: 500, Where: "B"}, {Site: "South", Min: 45, Max: inf, Where: "C"},
	}
	notes := refused(t, p, placement.DefaultSettings())
	if len(notes) != 2 || notes[0].Where != "A" || notes[1].Where != "C" {
		t.Fatalf("the notes are %v", notes)
	}
	mentions(t, notes[0], `at least 70 units at "North"`, "together with C", "misses by 15", `the demand of 100 for "Middle"`)

	p = twoProducts()
	for want, rule := range map[string]placement.Rule{
		`the 20 of "Mug" on hand at "Near", so it misses by 5`: {Product: "Mug", Min: 25, Max: 25},
		"no open lane matches":                                 {Demand: "City", Min: 1, Max: inf},
		"at least 9 units and at most 4":                       {Min: 9, Max: 4},
	} {
		p.Rules = []placement.Rule{rule}
		mentions(t, refused(t, p, placement.DefaultSettings()), want)
	}
}

func TestARuleThatMatchesNothingIsSaid(t *testing.T) {
	p := twoSites()
	p.Rules = []placement.Rule{{Demand: "Far north", Site: "South", Max: 5, Where: "A"}}
	checked, err := placement.Check([]*placement.Problem{p}, placement.DefaultSettings())
	_, warnings := plan(t, p, placement.DefaultSettings())
	if err != nil || !slices.Equal(checked, warnings) {
		t.Errorf("Check says %v and %v, and Plan %v", checked, err, warnings)
	}
	mentions(t, warnings, "A: No open lane matches")
}

func TestAForecastIsMovedToMeetARule(t *testing.T) {
	for _, forecast := range []*placement.Forecast{twoSites().Forecast, bySite(placement.ByQuantity, 100)} {
		p := twoSites()
		p.Forecast, p.Rules = forecast, []placement.Rule{{Site: "South", Min: 30, Max: inf, Where: "A"}}
		r, warnings := plan(t, p, policy(placement.FollowForecast))
		near(t, "North", sent(r, 0, 0), 70)
		near(t, "South", sent(r, 0, 1), 30)
		if forecast.Measure == placement.ByLane {
			mentions(t, warnings, `The forecast sends 0 units at "South", but this rule needs 30 units. The forecast was raised to match.`)
		} else {
			mentions(t, warnings, "was adjusted to 30 units", `"South"`)
		}
		if !r.Rules[0].Binding || !(&placement.Outcome{Results: []*placement.Result{r}}).Summary().Adjusted {
			t.Errorf("the rule is %+v, and the forecast should count as adjusted", r.Rules[0])
		}
	}
}

func TestABindingRuleHasAPriceAndExplainsWhatIsUnserved(t *testing.T) {
	p := twoSites()
	p.Rules = []placement.Rule{{Demand: "Middle", Max: 60}}
	r, _ := plan(t, p, policy(placement.Greedy))
	near(t, "its price", r.Rules[0].Price, 1)
	if want := []placement.Expansion{{Lever: placement.LooserRule, Price: 1, Extra: 12, Gain: 12}}; !slices.Equal(r.Prices.Expansions, want) {
		t.Errorf("the expansions are %+v", r.Prices.Expansions)
	}
	if len(r.Unserved) != 1 || r.Unserved[0].Reason != placement.HeldByRule {
		t.Errorf("unserved: %+v", r.Unserved)
	}
	p.Rules[0].Max = 96
	r, _ = plan(t, p, policy(placement.Greedy))
	if e := r.Prices.Expansions[0]; e.Extra > 4 || e.Gain != e.Extra {
		t.Errorf("only 4 more can be sent, and the expansion is %+v", e)
	}
}

func TestARuleThatWholeUnitsCannotMeetIsSaid(t *testing.T) {
	p := twoSites()
	p.Rules = []placement.Rule{{Site: "South", Min: 2.5, Max: 2.5, Where: "A"}, {Site: "North", Min: 80.5, Max: 81.5}}
	r, warnings := plan(t, p, with(func(s *placement.Settings) { s.WholeUnits = true }))
	near(t, "North", sent(r, 0, 0), 81)
	mentions(t, warnings, "A: In whole units", "exactly 2.5 units")
	if !r.Rules[0].Broken || r.Rules[1].Broken {
		t.Errorf("the rules are %+v", r.Rules)
	}
}

func TestARoutingGuideScalesWithTheDemand(t *testing.T) {
	p := twoProducts()
	p.Forecast = &placement.Forecast{Measure: placement.ByRoute, Rows: []placement.ForecastRow{
		{Index: 0, Amount: 0.25}, {Index: 1, Amount: 0.75}, {Index: 2, Amount: 0.9, Where: "F"},
	}}
	r, warnings := plan(t, p, policy(placement.FollowForecast))
	near(t, "kettles from Near", sent(r, 0, 0), 10)
	near(t, "kettles from Far", sent(r, 0, 1), 30)
	near(t, "mugs from Near", sent(r, 1, 0), 20)
	mentions(t, warnings, "add up to 90%", `F: The forecast sends 27 units of "Mug" from "Near", which has 20 on hand`)
}

func TestCostsWithNoPriceServeAllUnderEveryPolicy(t *testing.T) {
	// Sending both X and Y by their dear lanes earns no more at the stand-in price than sending only X by its free one.
	p := &placement.Problem{
		Sites:     []placement.Site{{Name: "A", Capacity: 10, Budget: inf}, {Name: "B", Capacity: 10, Budget: inf}},
		Demands:   []placement.Demand{{Name: "X", Quantity: 10}, {Name: "Y", Quantity: 10}},
		Lanes:     []adwords.Lane{{Demand: 0, Site: 0, Bid: 8}, {Demand: 0, Site: 1, Bid: 4}, {Demand: 1, Site: 0, Bid: 4}},
		Costs:     &placement.Costs{PerUnit: []float64{0, 4, 4}, StandIn: 8},
		Forecast:  &placement.Forecast{Rows: []placement.ForecastRow{{Index: 0, Amount: 6}}},
		Scenarios: []placement.Scenario{{Weight: 1, Orders: []placement.Order{{Demand: 0, Quantity: 30}}}},
	}
	for _, name := range everyPolicy {
		r, _ := plan(t, p, policy(name))
		units, freight := 20.0, 80.0
		if name == placement.FollowForecast {
			units, freight = 6, 0
		}
		near(t, string(name)+"'s units", r.Plan.Units, units)
		near(t, string(name)+"'s freight", r.Freight.Plan, freight)
		if r.Missed != nil {
			t.Errorf("%s blames rounding", name)
		}
	}
	p.Sites[0].Budget = 50
	mentions(t, refused(t, p, placement.DefaultSettings()), "Give a price")
}

func TestSettleRefusesABrokenLimitAndWarnsOfABrokenRule(t *testing.T) {
	p := twoProducts()
	p.Rules = []placement.Rule{{Site: "Far", Max: 10, Where: "A"}}
	p.Actuals = []placement.Order{{Demand: 1, Quantity: 9}}
	settle := func(rows ...placement.Committed) ([]*placement.Settlement, []placement.Note, error) {
		return placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{rows}, placement.DefaultSettings())
	}
	_, _, err := settle(placement.Committed{Demand: 1, Site: 1, Quantity: 3, Where: "P2"}, placement.Committed{Quantity: 26, Where: "P3"})
	mentions(t, err, `P2: The plan sends 3 units of "Mug" from "Far", which has 0 on hand`, "P3: The plan sends 2 more by volume")

	settled, warnings, err := settle(placement.Committed{Site: 1, Quantity: 40}, placement.Committed{Demand: 1, Quantity: 8})
	if err != nil {
		t.Fatal(err)
	}
	mentions(t, warnings, "A: The plan comes to 40 units", "at most 10")
	s := settled[0]
	near(t, "room at Near", s.Room[0], 33)
	near(t, "later freight", s.Freight.Later, 9)
	if want := (placement.SettledHolding{Product: "Mug", OnHand: 20, Committed: 8, Later: 9, Backlog: 3}); s.Holdings[2] != want {
		t.Errorf("the mugs are %+v", s.Holdings[2])
	}
}

// fewestSplits tries each line in each site, and split.
func fewestSplits(lines []placement.OrderLine, room []float64) int {
	if len(lines) == 0 {
		return 0
	}
	fewest := 1 + fewestSplits(lines[1:], room)
	for j := range room {
		if units := lines[0].Quantity; room[j] >= units {
			room[j] -= units
			fewest = min(fewest, fewestSplits(lines[1:], room))
			room[j] += units
		}
	}
	return fewest
}

func TestOrderLinesAddUpToThePlanAndAreSplitAsSeldomAsCanBe(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 15))
		p := &placement.Problem{Demands: []placement.Demand{{Name: "Town"}}}
		for k := range 1 + r.IntN(7) {
			line := placement.OrderLine{Number: fmt.Sprint(k / 2), Quantity: float64(1 + r.IntN(12))}
			p.Orders, p.Demands[0].Quantity = append(p.Orders, line), p.Demands[0].Quantity+line.Quantity
		}
		for j := range 3 {
			p.Sites = append(p.Sites, placement.Site{Name: fmt.Sprint(j), Capacity: float64(1+r.IntN(36)) / 2, Budget: inf})
			p.Lanes = append(p.Lanes, adwords.Lane{Site: int32(j), Bid: float64(1 + j)})
		}
		result, _ := plan(t, p, with(func(s *placement.Settings) { s.Policy, s.Quick = placement.Greedy, true }))
		planned := []float64{p.Demands[0].Quantity - result.Plan.Units, sent(result, 0, 0), sent(result, 0, 1), sent(result, 0, 2)}
		bySite, byLine, parts, split := make([]float64, 4), map[int]float64{}, map[int]int{}, 0
		for _, s := range result.Shipments {
			bySite[s.Site+1] += s.Quantity
			byLine[s.Line] += s.Quantity
			parts[s.Line]++
		}
		for k, line := range p.Orders {
			near(t, "a line", byLine[k], line.Quantity)
			split += min(1, parts[k]-1)
		}
		for j, units := range planned {
			near(t, "a site", bySite[j], units)
		}
		if want := fewestSplits(p.Orders, planned); split != want {
			t.Errorf("seed %d: %d lines are split, and %d would do", seed, split, want)
		}
	}
}
