package report

import (
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

func verdictText(results ...*placement.Result) string {
	return strings.Join(Verdict(testRun(), outcome(results...)), "\n")
}

func tailored(r *placement.Result) {
	r.Settings.Policy, r.Promised = placement.Tailored, nil
	r.Problem.Scenarios = make([]placement.Scenario, 2)
	r.Tailoring = &placement.Tailoring{
		Asked: proven(0.6, 0.9), Floors: proven(0.6, 0.9),
		Frontier: []placement.FrontierPoint{
			{Robustness: 0.7, Mean: 400}, {Robustness: 0.71, Mean: 398, Cost: 2}, {Robustness: 0.75, Mean: 378, Cost: 22},
		},
		Hedged: &placement.Benchmark{Robustness: 0.6, Totals: r.Plan, Mean: 390, Sites: []placement.SiteUse{use(80, 3, 100), use(20, 2, 200)}},
	}
}

func TestATailoredPlanTellsItsFloors(t *testing.T) {
	r := with(compared(), tailored)
	lacks(t, verdictText(r), "gave way")
	w := planBook(t, testRun(), outcome(r))
	has(t, w.Text("Summary"), "keeping floors of 60% of hindsight and 90% of the forecast")
	lacks(t, w.Text("Summary"), "Promised")
	has(t, rowsOf(w.Shown("Guarantees")), "up to 70% costs nothing", "The most that can be had is 75%, which costs 22 (5.5%)",
		"75.0%|378|22|5.50%|5", "Algorithm 2, R=0.6|390", "North|100.0%|80.0%|70.0%|80|70")

	r.Tailoring.Frontier[1].Cost, r.Tailoring.Frontier[2].Cost = 0.01, -0.02
	has(t, planBook(t, testRun(), outcome(r)).Text("Guarantees"), "The most that can be had is a floor of 75%, and it costs nothing")

	r.Tailoring.Asked = proven(0.9, 0.99)
	has(t, verdictText(r), "No plan is proven to reach a robustness of 90%, so that floor gave way to the most that can be had, 60%.",
		"a consistency of 99% beside that robustness")

	r.Tailoring.Asked, r.Tailoring.Floors, r.Unrounded = proven(0.73, nan), proven(0.73, nan), &r.Plan
	has(t, planBook(t, testRun(), outcome(r)).Text("Summary"), "a floor of 73% of hindsight, before rounding.")
	has(t, verdictText(r), "took the proven robustness to 72.3%, under its floor of 73%")
	lacks(t, verdictText(r), "gave way", "proven consistency")
}

func TestFreightIsShown(t *testing.T) {
	r := with(compared(), withCosts(0))
	has(t, verdictText(r), "worth 270 after freight. Its freight is 130.")
	has(t, rowsOf(planBook(t, testRun(), outcome(r)).Shown("Plan")), "Change|Freight", "North|70|210|100|-30|70", "South|30|60|0|+30|60")
}

func TestWithNoPriceTheSummarySpeaksOfCost(t *testing.T) {
	r := with(compared(), withCosts(4))
	out := outcome(r)
	r.Usual.MoreServed = 8
	summary := planBook(t, testRun(), out).Text("Summary")
	has(t, summary, "expect the plan to cost 20 less than the usual way",
		"it serves 8 units more, counted at 4 each, and pays 12 more in freight",
		"a stand-in price of 4", "Freight now")
	lacks(t, summary, "270", "400", "worth", "Value now", "Expected total", "if none will")

	r = with(hedged(), withCosts(4))
	r.Settings.Policy, r.Settings.Advice = placement.Robust, placement.FromRobust
	has(t, verdictText(r), "if none will, set Policy to greedy")
	r.Settings.Policy = placement.Greedy
	lacks(t, verdictText(r), "set Policy to greedy")
}

func TestWhatToExpand(t *testing.T) {
	r := with(compared(), tailored)
	lacks(t, strings.Join(planBook(t, testRun(), outcome(r)).GetSheetList(), ","), "What to expand", "Orders", "Pacing")

	r.Problem.Forecast = nil
	r.Problem.Rules = []placement.Rule{{Site: "South", Min: 30, Max: inf, Where: "Rules!A2"}, {Demand: "Coast", Max: 500}}
	r.Rules = []placement.RuleResult{{Plan: 30, Binding: true, Price: 1}, {Plan: 100}}
	r.Prices = &placement.Prices{
		Capacity: []float64{1.5, 0}, Budget: []float64{nan, nan},
		Expansions: []placement.Expansion{{Price: 1.5, Extra: 40, Gain: 58}, {Lever: placement.LooserRule, Price: 1, Extra: 10, Gain: 10}},
	}
	r.Holdings = []placement.HoldingResult{
		{Product: "Tea", OnHand: 90, Plan: 70, RunOutChance: 0.5, Short: 3, Price: 2}, {Product: "Jam", OnHand: 500},
	}
	has(t, verdictText(r), "Most worth expanding is the capacity of North: under the best plan, a further 40 units would add about 58 on average.")
	w := planBook(t, testRun(), outcome(r))
	has(t, w.Text("Summary"), "Most likely to run out: Tea at North (50%).", "one more unit of Tea at North would add the most, about 2.")
	sheet := rowsOf(w.Shown("What to expand"))
	has(t, sheet, "Raise the capacity of North|1.50|40|58", "Capacity of North|1.50|100|50%", "On units from South (Rules!A2)|1|30|30",
		"Tea at North|2|90|50%|70|3.0")
	lacks(t, sheet, "Capacity of South", "Coast", "Jam")
}

func TestVolumeIsNotShownAsUnits(t *testing.T) {
	r := hedged()
	r.Problem.Products = []placement.Product{{Volume: 0.5, Pack: 1}}
	r.Sites[0].RoomUnits = 65
	rows := planBook(t, testRun(), outcome(r)).Shown("Sites")
	cells := map[string]string{}
	for j, cell := range rows[1] {
		cells[rows[0][j]] = cell
	}
	is(t, cells["Units now"]+"|"+cells["Units kept for later"]+"|"+cells["Volume now"]+"|"+cells["Volume kept for later"], "70||35|65")
}

func TestHandoverAndOrders(t *testing.T) {
	tea, jam := with(hedged(), product("Tea", 0.7)), with(hedged(), product("Jam", 0.7))
	jam.Lines[0].Quantity, jam.Sites[0].Plan.Units = 0, 0
	tea.Problem.Orders = []placement.OrderLine{{Number: "007", Quantity: 80}, {Number: "008", Quantity: 25}}
	tea.Shipments = []placement.Shipment{
		{Quantity: 70}, {Site: 1, Quantity: 10}, {Line: 1, Site: 1, Quantity: 20}, {Line: 1, Site: -1, Quantity: 5},
	}
	w := planBook(t, testRun(), outcome(tea, jam))
	is(t, rowsOf(w.Shown("Handover")), "Warehouse|SKU|Region|Quantity|In all\nNorth|Tea|Coast|70|70\nSouth|Tea|Coast|30\nSouth|Jam|Coast|30|60")
	has(t, w.Parts["xl/worksheets/sheet11.xml"], `<brk id="2"`)
	has(t, rowsOf(w.Shown("Orders")), "007|Tea|Coast|North|70|80||Split over 2 warehouses", "008|Tea|Coast|South|20|25\n008|Tea|Coast|||25|5")
}

func TestCampaignsHaveNoHandover(t *testing.T) {
	w := planBook(t, testRun(), outcome(with(hedged(), budgets)))
	lacks(t, w.Parts["xl/workbook.xml"]+w.Text("Summary"), "Handover")
}

func TestAFlightInProgress(t *testing.T) {
	r := with(compared(), budgets)
	r.Problem.Forecast = nil
	r.Problem.Pacing = []placement.Pace{
		{Budget: 1000, Spent: 700, Daily: 210}, {Site: 1, Budget: 400, Spent: 100, Daily: inf, Commitment: 200, Delivered: 50},
	}
	r.Pacing = []placement.PaceResult{
		{Planned: 210, Left: 90, AtDaily: true, Pace: 1.4, Standing: placement.Ahead,
			ForecastSpend: 300, LargeChange: true, Units: 70, MissChance: nan},
		{Planned: 60, Left: 240, Pace: 0.4, Standing: placement.Behind, Owed: 150, Due: 45, Units: 30, MissChance: 0.5, AtRisk: true},
	}
	has(t, verdictText(r), "Of 1,400 in budgets, 800 is spent, this plan spends 270, and 330 is left.",
		"Ahead of an even pace: North. Behind an even pace: South.", "for North (210 instead of 300)",
		"A commitment is at risk: South (owed 150 units; gets 30 of the 45 due now; falls short in 50% of the scenarios).")
	w := planBook(t, testRun(), outcome(r))
	has(t, rowsOf(w.Shown("Pacing")), "North|1,000|700|210|90|210|140%|ahead|50%||||70||At its daily budget",
		"South|400|100|60|240||40%|behind|0%|200|50|45|30|50%|Commitment at risk")
	has(t, w.Parts["xl/charts/chart2.xml"], `"stacked"`, "Planned now")

	r.Pacing[1].Standing = placement.Ahead
	has(t, verdictText(r), "Ahead of an even pace: North.")
	has(t, planBook(t, testRun(), outcome(r)).Text("Pacing"), "ahead, but at risk")
}
