package placement_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

func reviewed(t *testing.T, p *placement.Problem, rows []placement.Committed, s placement.Settings) (*placement.Result, error) {
	t.Helper()
	out, err := placement.Wording{}.Review(t.Context(), []*placement.Problem{p}, [][]placement.Committed{rows}, s, nil)
	if err != nil {
		return nil, err
	}
	return out.Results[0], nil
}

func TestReviewPricesAnEdit(t *testing.T) {
	p := twoSites() // the recommendation is 80 and 20
	p.Scenarios = []placement.Scenario{week("1", 100, 0), week("2", 10, 0)}
	r, err := reviewed(t, p, []placement.Committed{{Site: 0, Quantity: 95}, {Site: 1, Quantity: 5}}, placement.DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the units moved", r.Edit.Units, 15)
	near(t, "the robustness before", r.Edit.Before.Certified.Robustness, 0.6)
	near(t, "the robustness as edited", r.Plan.Certified.Robustness, 0.525)
	near(t, "the change in the mean", r.Edit.Expected, -(15.0+5)/2)
	near(t, "the mean", r.Comparison.Scores[0].HeldOut, 105)
	if r.Settings.Policy != placement.Edited || r.Promised != nil || r.Lines[0].Quantity != 95 {
		t.Errorf("policy %s, promise %v, lines %v", r.Settings.Policy, r.Promised, r.Lines)
	}
}

func TestReviewNamesTheEditedCell(t *testing.T) {
	for want, change := range map[string]func(*placement.Problem){
		`Plan!C2: The plan sends 5 more to "North" than its capacity of 100`: func(p *placement.Problem) { p.Demands[1].Quantity = 10 },
		`Plan!C2: The plan comes to 95 units, and the rule in Rules!D2 asks for at most 90`: func(p *placement.Problem) {
			p.Rules = []placement.Rule{{Site: "North", Max: 90, Where: "Rules!D2"}}
		},
		`Plan!C3: The plan comes to 5 units, and the rule in Rules!C2 asks for at least 10`: func(p *placement.Problem) {
			p.Rules = []placement.Rule{{Site: "South", Min: 10, Max: inf, Where: "Rules!C2"}}
		},
		`the daily budget in Sites!D2`: func(p *placement.Problem) {
			p.Pacing = []placement.Pace{{Site: 0, Budget: inf, Daily: 90, DailyWhere: "Sites!D2"}}
		},
	} {
		p := twoSites()
		change(p)
		rows := []placement.Committed{{Site: 0, Quantity: 95, Where: "Plan!C2"}, {Site: 1, Quantity: 5, Where: "Plan!C3"}}
		if p.Demands[1].Quantity > 0 {
			rows = append(rows, placement.Committed{Demand: 1, Quantity: 10, Where: "Plan!C4"})
		}
		_, err := reviewed(t, p, rows, placement.DefaultSettings())
		if _, refused := errors.AsType[*placement.InputError](err); !refused {
			t.Fatalf("got %v, want %s", err, want)
		}
		mentions(t, err, want)
	}
}

// Another policy's plan stands in for an edit, so that its figures are known.
func TestReviewCertifiesWhatPlanDoes(t *testing.T) {
	for seed := range seeds(25) {
		p := random(rand.New(rand.NewPCG(uint64(seed), 19)), seed%5)
		s := with(func(s *placement.Settings) { s.WholeUnits = seed%2 == 0 })
		own, _ := plan(t, p, s)
		same, err := reviewed(t, p, committed(own), s)
		if err != nil || same.Edit.Units != 0 || same.Settings.Policy != placement.Hedged {
			t.Fatalf("seed %d: a plan that was not edited gave %+v, %v", seed, same, err)
		}
		other := s
		other.Policy = placement.FollowSAA
		want, _ := plan(t, p, other)
		got, err := reviewed(t, p, committed(want), s)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		near(t, "the value", got.Plan.Value, want.Plan.Value)
		near(t, "the robustness", got.Plan.Certified.Robustness, want.Plan.Certified.Robustness)
		near(t, "the consistency", got.Plan.Certified.Consistency, want.Plan.Certified.Consistency)
		if change := want.Comparison.Scores[0].InSample - own.Comparison.Scores[0].InSample; math.Abs(got.Edit.Expected-change) > 1e-5 {
			t.Errorf("seed %d: the edit is to add %v, want %v", seed, got.Edit.Expected, change)
		}
	}
}

// atItsLimits has a plan of two products that uses up each kind of limit, and the rules that it just keeps.
// No name is in the order of the alphabet.
func atItsLimits() (*placement.Problem, []placement.Committed) {
	p := twoProducts()
	p.Sites[1].Budget, p.Demands[0].Quantity = 60, 35
	p.Rules = []placement.Rule{
		{Product: "Mug", Min: 20, Max: inf, Where: "R2"}, {Product: "Kettle", Site: "Near", Spend: true, Max: 75, Where: "R3"},
	}
	return p, []placement.Committed{
		{Demand: 0, Site: 0, Quantity: 15, Where: "C2"}, {Demand: 0, Site: 1, Quantity: 20, Where: "C3"},
		{Demand: 1, Site: 0, Quantity: 12, Where: "C4"}, {Demand: 1, Site: 0, Quantity: 8, Where: "C5"},
	}
}

// stockAtItsLimits has a placement of two products that fills Near beside what it holds. Far cannot sell mugs.
func stockAtItsLimits() (*placement.Problem, []placement.Committed) {
	p, kettles, mugs := twoProducts(), placement.StockOf(0), placement.StockOf(1)
	p.Lanes, p.Costs, p.OnHand.Holdings = p.Lanes[:3], nil, p.OnHand.Holdings[2:]
	p.Stock = &placement.Stock{Quantity: 40, Where: "Stock"}
	p.Inbound = &placement.Inbound{Purchases: []placement.Purchase{{Product: "Kettle", Quantity: 30}, {Product: "Mug", Quantity: 10}}}
	return p, []placement.Committed{
		{Demand: kettles, Site: 0, Quantity: 10, Where: "C2"}, {Demand: kettles, Site: 1, Quantity: 20, Where: "C3"},
		{Demand: mugs, Site: 0, Quantity: 6, Where: "C4"}, {Demand: mugs, Site: 0, Quantity: 4, Where: "C5"},
	}
}

func TestSettleRefusesEachLimitByAHairAndNamesTheRow(t *testing.T) {
	type (
		problem = placement.Problem
		rows    = []placement.Committed
	)
	const hair, digits = 1e-5, 1 + 1e-12
	for _, c := range []struct {
		start  func() (*problem, rows)
		change func(*problem, rows)
		want   string // the start of the first refusal
	}{
		{atItsLimits, func(_ *problem, r rows) { r[0].Quantity *= digits; r[1].Quantity *= digits; r[2].Quantity *= digits }, ""},
		{atItsLimits, func(p *problem, _ rows) { p.Demands[0].Quantity -= hair }, `C3: The plan allocates 0.00001 more of "Town" (Kettle)`},
		{atItsLimits, func(p *problem, _ rows) { p.Sites[0].Capacity -= hair }, `C5: The plan sends 0.00001 more by volume to "Near"`},
		{atItsLimits, func(p *problem, _ rows) { p.Sites[1].Budget -= hair }, `C3: The plan spends 0.00001 more at "Far"`},
		{atItsLimits, func(p *problem, _ rows) { p.Rules, p.OnHand.Holdings[3].Units = nil, 8-hair }, `C5: The plan sends 20 units of "Mug"`},
		{atItsLimits, func(_ *problem, r rows) { r[3].Site, r[1].Quantity = 1, 0 }, `C5: The plan sends 8 units of "Mug" from "Far"`},
		{atItsLimits, func(p *problem, r rows) { p.Lanes, p.Costs, r[3].Site = p.Lanes[:3], nil, 1 }, `C5: The plan sends 8 of "Town" (Mug)`},
		{atItsLimits, func(_ *problem, r rows) { r[1].Quantity = -hair }, "C3: This row"},
		{atItsLimits, func(_ *problem, r rows) { r[1].Quantity = math.NaN() }, "C3: This row"},
		{atItsLimits, func(_ *problem, r rows) { r[1].Quantity = inf }, "C3: This row"},
		{atItsLimits, func(_ *problem, r rows) { r[1].Site = 2 }, "C3: This row"},
		{atItsLimits, func(_ *problem, r rows) { r[1].Site = -1 }, "C3: This row"},
		{atItsLimits, func(_ *problem, r rows) { r[1].Demand = 2 }, "C3: This row"},
		{atItsLimits, func(_ *problem, r rows) { r[1].Demand = -1 }, "C3: This row"},

		{stockAtItsLimits, func(_ *problem, r rows) { r[0].Quantity *= digits; r[2].Quantity /= digits }, ""},
		{stockAtItsLimits, func(p *problem, _ rows) { p.Sites[0].Capacity -= hair }, `C5: The plan sends a volume of 30 to "Near"`},
		{stockAtItsLimits, func(_ *problem, r rows) { r[1].Quantity += hair }, `C3: The plan places 30 units of "Kettle"`},
		{stockAtItsLimits, func(_ *problem, r rows) { r[2].Quantity -= hair }, `C5: The plan places 9.99999 units of "Mug"`},
		{stockAtItsLimits, func(_ *problem, r rows) { r[2].Quantity, r[3].Quantity = 0, 0 }, `Stock: The plan places 0 units of "Mug"`},
		{stockAtItsLimits, func(_ *problem, r rows) { r[3].Site = 1 }, `C5: The plan places 4 units of "Mug" at "Far", which has no lane`},
		{stockAtItsLimits, func(_ *problem, r rows) { r[1].Demand = 0 }, "C3: This row"},
		{stockAtItsLimits, func(_ *problem, r rows) { r[1].Demand = placement.StockOf(2) }, "C3: This row"},
	} {
		p, plan := c.start()
		c.change(p, plan)
		_, warnings, err := placement.Settle(t.Context(), []*problem{p}, []rows{plan}, placement.DefaultSettings())
		_, isRefusal := errors.AsType[*placement.InputError](err)
		if c.want == "" && (err != nil || warnings != nil) || c.want != "" && (!isRefusal || !strings.HasPrefix(err.Error(), c.want)) {
			t.Errorf("want %q, got %v and the warnings %v", c.want, err, warnings)
		}
	}
}

func TestAnEditThatBreaksARuleByAHairIsRefusedByReviewAndWarnedOfBySettle(t *testing.T) {
	const hair = 1e-3
	for where, change := range map[string]func(*placement.Problem){
		"":   func(*placement.Problem) {},
		"R2": func(p *placement.Problem) { p.Rules[0].Min += hair; p.OnHand.Holdings[3].Units++ },
		"R3": func(p *placement.Problem) { p.Rules[1].Max -= hair },
		"D3": func(p *placement.Problem) {
			p.Pacing = []placement.Pace{{Site: 1, Budget: 60, Daily: 60 - hair, DailyWhere: "D3"}}
		},
		"R4": func(p *placement.Problem) {
			p.Rules = append(p.Rules, placement.Rule{Demand: "Town", Max: 55 - hair, Where: "R4"})
		},
	} {
		p, rows := atItsLimits()
		change(p)
		_, err := reviewed(t, p, rows, placement.DefaultSettings())
		if (err != nil) != (where != "") || err != nil && !strings.Contains(err.Error(), " in "+where+" asks for") {
			t.Errorf("%q: review gives %v", where, err)
		}
		_, warnings, err := placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{rows}, placement.DefaultSettings())
		if err != nil || (warnings != nil) != (where != "") || warnings != nil && warnings[0].Where != where {
			t.Errorf("%q: settle gives %v and %v", where, warnings, err)
		}
	}
	for _, rule := range []placement.Rule{{Product: "Kettle", Site: "Far", Min: 20 + hair, Max: inf}, {Site: "Near", Max: 20 - hair}} {
		p, rows := stockAtItsLimits()
		p.Rules = []placement.Rule{rule}
		_, err := reviewed(t, p, rows, policy(placement.Tailored))
		mentions(t, err, "The plan comes to 20 units")
		_, warnings, _ := placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{rows}, placement.DefaultSettings())
		mentions(t, warnings, "The plan comes to 20 units")
	}
}
