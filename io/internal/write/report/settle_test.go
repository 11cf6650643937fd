package report

import (
	"bytes"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook/workbooktest"
	"github.com/hedgeplan/hedgeplan/placement"
)

// settled follows a result with 40 more units, of which North can take 30.
func settled(r *placement.Result) *placement.Settlement {
	r.Problem.Actuals = []placement.Order{{Quantity: 15}, {Quantity: 25}}
	return &placement.Settlement{
		Problem: r.Problem, Setting: r.Setting, Advice: placement.FromForecast, Committed: r.Plan,
		Lines:    []placement.Line{{Bid: 3, Quantity: 30}, {Site: 1, Bid: 2, Advice: 40}},
		Sites:    [][2]placement.SiteUse{{r.Sites[0].Plan, use(30, 3, 100)}, {r.Sites[1].Plan, {}}},
		Unserved: []placement.Unserved{{Quantity: 10, Reason: placement.SitesFull}},
		Service:  placement.Service{Committed: 100, LaterServed: 30, LaterLeft: 10},
		Total:    360, Hindsight: 400, AdviceTotal: 380, UsualTotal: 380, UsualFreight: 180, Achieved: proven(0.9, 360.0/380),
	}
}

func settlementBook(t *testing.T, settlements ...*placement.Settlement) *workbooktest.Workbook {
	t.Helper()
	var b bytes.Buffer
	if err := WriteSettlement(t.Context(), &b, testRun(), settlements); err != nil {
		t.Fatal(err)
	}
	w := workbooktest.Open(t, b.Bytes())
	service := placement.SumSettlements(settlements).Service
	backlog := words.Pick(service.BacklogServed+service.BacklogLeft > 0, ", Backlog", "")
	pacing := words.Pick(len(settlements[0].Pacing) > 0, ", Pacing", "")
	is(t, strings.Join(w.GetSheetList(), ", "), "Summary, Allocation, Sites, Unserved, Warnings, Run"+backlog+pacing)
	lacks(t, w.Text("Summary"), "NaN", "Inf", "%!")
	return w
}

func TestSettlement(t *testing.T) {
	s := settled(hedged())
	is(t, strings.Join(SettlementVerdict(testRun(), []*placement.Settlement{s}), "\n"),
		`With the actual demand, the plan earned 360 in all (270 committed, 90 later): `+
			`90% of the 400 that was possible in hindsight, where at least 72.3% was guaranteed.
The usual way would have earned 380, so the plan lost 20 (5.3%), where it could lose at most 6.4%.
The Allocation sheet serves 30 units of the actual demand, and leaves 10 unserved.
The fill rate for the whole period is 92.8%: 130 units served, and 10 not.`)
	w := settlementBook(t, s)
	has(t, w.Text("Summary"), "Robustness | 90.0% | 72.3%", "Consistency | 94.7% | 93.6%")
	is(t, w.Text("Allocation"), "Region | Warehouse | Quantity | Value\nCoast | North | 30 | 90\n")
	has(t, w.Text("Sites"), "North | 100 |  | 70 | 30 | 210 | 90 | 0\n")
	has(t, w.Text("Unserved"), "Coast | 40 | 10 |")

	var b strings.Builder
	if err := SettlementJSON(&b, testRun(), []*placement.Settlement{s}); err != nil {
		t.Fatal(err)
	}
	has(t, b.String(), `"total":360,"hindsight":400,"advice_total":380`, `"plan":[{"demand":"Coast","site":"North","quantity":30}]`)
}

func TestSettlementInOtherCases(t *testing.T) {
	won, lost := settled(with(hedged(), product("Tea", 0.9))), settled(with(hedged(), product("Jam", 0.6)))
	won.Total = 400
	has(t, settlementBook(t, won).Text("Summary"), "so the plan gained 20.")
	has(t, settlementBook(t, won, lost).Text("Summary"), "at least 60% was guaranteed for every SKU", "earned the same",
		"Units unserved | Fill rate | Over usual\nJam | 90.0% | 60.0%")

	nothing := settled(hedged())
	nothing.Total, nothing.Hindsight, nothing.AdviceTotal, nothing.Lines, nothing.Unserved = 0, 0, 0, nil, nil
	has(t, settlementBook(t, nothing).Text("Summary"), "There was nothing to earn")
}

func TestSettlementIsAgainstTheUsualWayAndItsPromise(t *testing.T) {
	s, run := settled(hedged()), testRun()
	s.UsualTotal = 350
	verdict := func() string { return strings.Join(SettlementVerdict(run, []*placement.Settlement{s}), "\n") }
	has(t, verdict(), "The usual way would have earned 350, so the plan gained 10.\n")
	has(t, settlementBook(t, s).Text("Summary"), "Forecast | 380 |", "Usual way | 350 |")
	run.Promise = new(25.0)
	has(t, verdict(), "gained 10. It was expected to gain 25 on average")
	s.UsualTotal, run.Promise = 390, &nan
	has(t, verdict(), "so the plan lost 30 (7.7%). No gain had been promised.")
}

func TestSettlementWithABacklog(t *testing.T) {
	s := settled(hedged())
	s.Backlog = []placement.Line{{Site: 1, Bid: 2, Quantity: 15}}
	s.BacklogLeft = []placement.Unserved{{Quantity: 5, Reason: placement.SitesFull}}
	s.Service.BacklogServed, s.Service.BacklogLeft = 15, 5
	w := settlementBook(t, s)
	has(t, w.Text("Summary"), "a backlog of 20 units. There is room for 15 now, which leaves 5", "is 90.6%: 145 units served, and 15 not",
		"Backlog | 15 | 5 |", "In all | 145 | 15 |")
	has(t, w.Text("Backlog"), "Coast | South | 15 | 30\n", "Coast |  |  |  | 5 | Its open lanes")

	s.Service = placement.Service{Committed: 1e9, BacklogLeft: 1}
	has(t, settlementBook(t, s).Text("Summary"), "none of it fits", "is 99.9%")
}

func TestSettlementQuotesNoBoundThatRoundingBroke(t *testing.T) {
	s := settled(hedged())
	s.WholeUnits = true
	has(t, settlementBook(t, s).Text("Summary"), "72.3% was guaranteed.", "could lose at most 6.4%", "All are in whole units")
	s.Total = 280
	text := settlementBook(t, s).Text("Summary")
	has(t, text, "only if parts of a unit can be sent", "Rounding to whole units took that past the guarantee")
	lacks(t, text, "could lose at most")
}

func TestSettlementUsesTheCurrencyAndUnitOfTheInput(t *testing.T) {
	run := testRun()
	run.Words.Unit, run.Words.Currency = "pushes", Currency{Symbol: "$"}
	has(t, strings.Join(SettlementVerdict(run, []*placement.Settlement{settled(hedged())}), "\n"),
		"earned $360 in all", "lost $20 (5.3%)", "130 pushes served")
}

func TestSettlementWithNoPrice(t *testing.T) {
	s := settled(with(hedged(), withCosts(4)))
	s.Freight = &placement.SettledFreight{Committed: 130, Later: 30, Advice: 180}
	verdict := strings.Join(SettlementVerdict(testRun(), []*placement.Settlement{s}), "\n")
	has(t, verdict, "The freight came to 160 (130 committed, 30 later), against 180 the usual way.",
		"the plan cost 20 more than the usual way, and 40 more than the best in hindsight.")
	lacks(t, verdict, "earned")
}

func TestSettlementSaysWhichCommitmentsWereMet(t *testing.T) {
	s := settled(with(hedged(), budgets))
	s.Problem.Pacing = []placement.Pace{{Budget: 400, Commitment: 100}, {Site: 1, Budget: 400, Commitment: 50}}
	s.Pacing = []placement.SettledPace{{Spent: 400, Delivered: 110}, {Spent: 160, Delivered: 30, Short: 20}}
	w := settlementBook(t, s)
	has(t, w.Text("Summary"), "Commitment missed: South (by 20 of 50 units). Commitment met: North.")
	has(t, rowsOf(w.Shown("Pacing")), "North|400|400|0|100|110|0|yes", "South|400|160|240|50|30|20|no")

	s.Total = 280
	has(t, settlementBook(t, s).Text("Summary"), "not to the commitments first", "does not serve the commitments first",
		"the outcome above serves the commitments first")

	s.WholeUnits = true
	lacks(t, settlementBook(t, s).Text("Summary"), "only if parts of a unit", "Rounding")

	s.Problem.Pacing[0].Delivered, s.Problem.Pacing[1].Delivered = 100, 50
	lacks(t, settlementBook(t, s).Text("Summary"), "commitments first")
}
