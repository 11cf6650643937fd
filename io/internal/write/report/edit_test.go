package report

import (
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

// edited makes the plan the planner's own change to one that was worth 290, at an expected change.
func edited(expected float64) func(*placement.Result) {
	return func(r *placement.Result) {
		r.Settings.Policy, r.Promised = placement.Edited, nil
		r.Edit = &placement.Edit{
			Units: 20, Before: placement.Totals{Value: 290, Units: 100, Certified: proven(0.8, 0.93649)},
			OnSales: proven(0.25, 0.9), Freight: 110, Expected: expected,
		}
	}
}

// stocked makes the plan one of placing 100 units, of which North sells 60 and South 20.
func stocked(r *placement.Result) {
	north := placement.Stocked{Sent: 70, Advised: 100, Sold: 60, Demand: 70}
	south := placement.Stocked{Sent: 30, Sold: 20, Demand: 20}
	r.Problem.Stock, r.Plan.WorstSales, r.Advice.WorstSales = &placement.Stock{Quantity: 100}, 0.3, 0
	r.Lines[0].Demand, r.Lines[1].Demand = -1, -1
	r.Stocking = &placement.Stocking{
		Plan: proven(0.3, 0.7), Advice: proven(0, 1),
		Products: []placement.StockedProduct{{Plan: proven(0.3, 0.7), Sites: []placement.Stocked{north, south}}},
		Sites: []placement.StockedSite{
			{Name: "North", Stocked: north, SpaceUsed: 70, SpaceLeft: 30}, {Name: "South", Stocked: south, SpaceUsed: 30, SpaceLeft: 170},
		},
	}
}

func TestAnEditedPlanSaysWhatTheEditCosts(t *testing.T) {
	out := outcome(with(compared(), edited(-12)))
	verdict := Verdict(testRun(), out)
	is(t, verdict[0], "This is the plan as you edited it: it differs from the recommendation by 20 units, and keeps every limit. "+
		"Now it earns 20 (6.9%) less. Now and later together, the edit costs 12 on average over the scenarios. "+
		"The guarantee against the best in hindsight falls from 80% to 72.3%, and that against the forecast stays at 93.6%.")
	has(t, verdict[1], "It serves all")
	lacks(t, strings.Join(verdict, " "), "set Policy", "Carry out")
	has(t, planBook(t, testRun(), out).Text("Summary"), "Value now | 270 | 290 | -20\n", "Expected total | 400 | 412 | -12\n",
		"Robustness, at least | 72.3% | 80.0% | -7.7%\n", "The recommendation, as you changed it.", "because the plan was edited")
	var b strings.Builder
	if err := PlanJSON(&b, testRun(), out); err != nil {
		t.Fatal(err)
	}
	has(t, b.String(), `"edit":{"units":20,"value_before":290,"cost_before":null,`+
		`"certified_before":{"robustness":0.8,"consistency":0.93649},"expected_change":-12}`)
}

func TestEditsInOtherCases(t *testing.T) {
	for want, change := range map[string]func(*placement.Result){
		"The plan is as it was recommended: no quantity differs.": func(r *placement.Result) { r.Edit.Units = 0 },
		"Now it earns the same, and serves 5 units more.":         func(r *placement.Result) { r.Edit.Before.Value, r.Edit.Before.Units = 270, 95 },
		"Its freight is 20 (18.2%) more than the recommendation":  withCosts(4),
		"Its freight is the same.":                                func(r *placement.Result) { with(r, withCosts(4)).Edit.Freight = 130 },
		"the edit costs nothing on average":                       edited(0),
		"is not known: that needs scenarios.":                     edited(nan),
		"limit. In sales, the edit gains 3 on average over the scenarios. The guarantee against the best in hindsight rises " +
			"from 25% to 30%, and that against the forecast falls from 90% to 70%.": stocked,
	} {
		has(t, planBook(t, testRun(), outcome(with(hedged(), edited(3), change))).Text("Summary"), want)
	}
}
