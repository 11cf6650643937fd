package report

import (
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

// shipped is settled, but for Actuals that say that South sent 25 units.
func shipped(r *placement.Result) *placement.Settlement {
	s := settled(r)
	s.Best, s.Problem.Shipped = new(*s), []placement.Committed{{Site: 1, Quantity: 25}}
	s.Lines, s.Total = []placement.Line{{Site: 1, Bid: 2, Quantity: 25}}, 320
	s.Service.LaterServed, s.Service.LaterLeft = 25, 15
	return s
}

func TestShippedActualsAreSetBesideTheBestAllocation(t *testing.T) {
	s := []*placement.Settlement{shipped(hedged())}
	verdict := SettlementVerdict(testRun(), s)
	is(t, verdict[0], "The Actuals say which warehouse served them, and are booked so: the period really earned 320 "+
		"(270 committed, 50 later). The best allocation of the Actuals would have made that 360, so serving them otherwise "+
		"cost 40 (11.1%). It serves 30 units of them, where 25 were served.")
	has(t, verdict[1], "The plan itself is judged on the best allocation. With the actual demand, the plan earned 360 in all")
	w := settlementBook(t, s...)
	has(t, w.Text("Summary"), "As committed | 360 | 90.0%", "As it happened | 320 | 80.0%", "Achieved is with the best allocation")
	is(t, w.Text("Allocation"), "Region | Warehouse | Quantity | Value | Best allocation | Difference\n"+
		"Coast | North | 0 | 0 | 30 | -30\nCoast | South | 25 | 50 | 0 | +25\n")
	var b strings.Builder
	if err := SettlementJSON(&b, testRun(), s); err != nil {
		t.Fatal(err)
	}
	has(t, b.String(), `"best":{"total":360,"plan":[{"demand":"Coast","site":"North","quantity":30}]}`)
}

func TestShippedActualsInOtherCases(t *testing.T) {
	freight := func(standIn float64) func(*placement.Settlement) {
		return func(s *placement.Settlement) {
			withCosts(standIn)(&placement.Result{Problem: s.Problem})
			s.Freight, s.Best.Freight = &placement.SettledFreight{Committed: 130, Later: 50}, &placement.SettledFreight{Committed: 130, Later: 30}
		}
	}
	for want, change := range map[string]func(*placement.Settlement){
		"would have done no better.":                                 func(s *placement.Settlement) { s.Total = 360 },
		"within the limits and commitments would have made that 360": func(s *placement.Settlement) { s.Total = 370 },
		"50 later), after freight of 180.":                           freight(0),
		"the freight really came to 180. The best allocation of the Actuals would have cost 20 less in freight.": freight(4),
		"the stock really made sales of 320.": func(s *placement.Settlement) {
			r := with(hedged(), stocked)
			s.Problem.Stock, s.Stocking, s.Best.Stocking = r.Problem.Stock, r.Stocking, r.Stocking
			s.Best.Committed = r.Plan
		},
		"served 20 units, which are booked so, and the rest are allocated as well as can be: the period earned 320": func(s *placement.Settlement) {
			s.Problem.Shipped[0].Quantity = 20
		},
		"That leaves out 25 units served where there is no lane, so it cannot be set against": func(s *placement.Settlement) { s.Lines[0].Bid = 0 },
		"which the Actuals do not show as sent. It waits for the next plan.": func(s *placement.Settlement) {
			s.BacklogLeft, s.Service.BacklogLeft = []placement.Unserved{{Quantity: 5, Reason: placement.NotShipped}}, 5
		},
	} {
		s := shipped(hedged())
		change(s)
		has(t, settlementBook(t, s).Text("Summary"), want)
	}
}
