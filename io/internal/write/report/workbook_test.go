package report

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

func TestSheetsOfOnePlan(t *testing.T) {
	r := hedged()
	r.Unserved = []placement.Unserved{{Quantity: 4, Reason: placement.SitesFull}}
	w := planBook(t, testRun(), outcome(r))
	has(t, w.Text("Summary"), append(Verdict(testRun(), outcome(r)),
		"Robustness, at least | 72.3% | 37.5%", "Promised consistency | 86.4%", "Units unserved | 4 |", "North | 70 | 100 | -30")...)
	is(t, w.Text("Plan"), `Region | Warehouse | Quantity | Value | Forecast | Change
Coast | North | 70 | 210 | 100 | -30
Coast | South | 30 | 60 | 0 | +30
`)
	has(t, w.Text("Sites"), "North | 100 |  | 70 | 210 | 30 |  |  |  |  | 70.0% | 100.0% | 100 | 300 | yes")
	is(t, w.Text("Unserved"), "Region | Asked | Unserved | Why\nCoast | 100 | 4 | Its open lanes lead only to warehouses that are full.\n")
	has(t, w.Text("Guarantees"), "0.60 | 60.0% | 86.4% | 70.0% | 92.8% | 60.0% | 86.4% | 60.0% | 80.0% | 270.00",
		"What the guarantee assumes")
	has(t, w.Parts["xl/charts/chart2.xml"], "The paper's curve", "Coin-flip line", "This workbook at each R", "Forecast alone")
	has(t, w.Text("Run"), "Item | Value | Source\n", "Format version | 1\n", "week.xlsx", testRun().SHA256,
		"Robustness | 0.6 | Settings!B2", "Sites fingerprint | 0123")
	for _, name := range []string{"SAA comparison", "SAA scenarios", "SAA plan"} {
		has(t, w.Text(name), r.NoComparison)
	}
}

func TestPlanKeepsDigitsAndNames(t *testing.T) {
	r := hedged()
	r.Problem.Sites[0].Name, r.Problem.Demands[0].Name, r.Problem.Demands[0].Product = "=1+1", "00501", "@x"
	r.Lines[0].Quantity, r.Lines[1].Quantity = 200.0/3, 1e-6
	w := planBook(t, testRun(), outcome(r))
	is(t, strings.Join(w.Stored("Plan")[1][:4], " "), "@x 00501 =1+1 66.66666666666667")
	has(t, w.Text("Plan"), "SKU | Region | Warehouse", "| 1.00E-06 |")
	lacks(t, w.Text("Sites"), "SKU") // the products share the sites
}

func TestNoPromiseIsPrintedWithoutOne(t *testing.T) {
	r := with(hedged(), noPromise)
	for i := range r.Sweep {
		r.Sweep[i].Promised = nil
	}
	w := planBook(t, testRun(), outcome(with(hedged(), product("Tea", 0.9)), with(r, product("Jam", 0.5))))
	has(t, w.Text("Summary"), "Promised robustness | none", "does not apply to 1 of the 2 SKUs")
	has(t, w.Text("Guarantees"), "Recommended | none | none | 50.0%", "\n0.60 | none | none |", "Tea | 0.60 | 60.0%")
}

func TestRiskiestProductComesFirst(t *testing.T) {
	w := planBook(t, testRun(), outcome(with(hedged(), product("Tea", 0.9)), with(hedged(), product("Jam", 0.61)),
		with(hedged(), product("Oil", 0.8))))
	rows := w.Shown("Summary")
	var got []string
	for _, row := range rows[len(rows)-3:] {
		got = append(got, row[0]+" "+row[1])
	}
	is(t, strings.Join(got, ", "), "Jam 61.0%, Oil 80.0%, Tea 90.0%")
}

func TestManySitesChartTheMostChanged(t *testing.T) {
	r := hedged()
	for j := range 100 {
		r.Problem.Sites = append(r.Problem.Sites, placement.Site{Name: fmt.Sprint("Depot ", j), Capacity: 1e3, Budget: inf})
		r.Sites = append(r.Sites, placement.SiteResult{Plan: use(500+float64(j)/10, 1, 1e3), Advice: use(500, 1, 1e3)})
	}
	w := planBook(t, testRun(), outcome(r))
	chart := w.Parts["xl/charts/chart1.xml"]
	has(t, chart, "the 30 most changed of 102", "North", "Depot 72<", "<c:v>Forecast<", "<c:v>Recommended<", "tickLblSkip")
	lacks(t, chart, "Depot 71<")
	_, end, _ := strings.Cut(w.Parts["xl/drawings/drawing1.xml"], "<xdr:to>")
	_, end, _ = strings.Cut(end, "<xdr:row>")
	var lastRow int
	if _, err := fmt.Sscanf(end, "%d", &lastRow); err != nil || lastRow > 30 {
		t.Errorf("the chart ends in row %d (%v), far from the top", lastRow, err)
	}
	lacks(t, w.Parts["xl/worksheets/sheet1.xml"], "<brk") // a break is set only before a chart that does not fit
}

func TestAllWarningsAreKept(t *testing.T) {
	run := testRun()
	for i := range 25 {
		run.Warnings = append(run.Warnings, placement.Note{Where: fmt.Sprint("Demand!A", i+2), Message: "No lane."})
	}
	w := planBook(t, run, outcome(hedged()))
	has(t, w.Text("Summary"), "Demand!A2: No lane.", "lists all 25")
	has(t, w.Text("Warnings"), "Demand!A26 | No lane.")
}

func TestPacing(t *testing.T) {
	has(t, planBook(t, testRun(), outcome(with(compared(), budgets))).Text("Sites"),
		"Spent now | Units kept for later | Budget kept for later | Expected final units | Expected final spend | Chance of running out",
		"North |  | 300 | 70 | 210 |  | 90 | 95.00 | 285 | 50% |")
}

func TestLargeAveragesHaveNoDecimals(t *testing.T) {
	r := compared()
	r.Plan.Value = 94952.4
	for i := range r.Comparison.Scores {
		r.Comparison.Scores[i].HeldOut += 234000.25
	}
	r.Comparison.Scores[0].VersusSAA.StdErr = 0.25
	w := planBook(t, testRun(), outcome(r))
	has(t, w.Text("Summary"), "Value now | 94,952 |")
	has(t, w.Text("SAA comparison"), "| 234,400 | 401 | 88.89% | calm | 87.50% | -20 | 0.25 |")
}

func TestWhatRoundingCost(t *testing.T) {
	r := hedged()
	r.Unrounded = &placement.Totals{Value: 272.5, Certified: proven(0.7301, 0.94)}
	has(t, planBook(t, testRun(), outcome(r)).Text("Summary"),
		"Rounding to whole units cost 2.5 (0.9%) of the value now, and took the proven robustness from 73% to 72.3%.")
	r.Unrounded = &placement.Totals{Value: 269, Certified: r.Plan.Certified}
	has(t, planBook(t, testRun(), outcome(r)).Text("Summary"), "added 1 (0.4%) to the value now, and left the proven robustness at 72.3%")
	r.Unrounded.Value, r.Sweep[1].Promised = 270.0899, nil
	w := planBook(t, testRun(), outcome(r))
	has(t, w.Text("Summary"), "cost under 0.1% of the value now")
	has(t, w.Text("Guarantees"), "One that rounding takes below its promise has none")
}

func TestQuickRunSaysWhatIsLeftOut(t *testing.T) {
	r := hedged()
	r.Sweep = nil
	lacks(t, planBook(t, testRun(), outcome(r)).Text("Guarantees"), "--quick")
	r.Settings.Quick = true
	has(t, planBook(t, testRun(), outcome(r)).Text("Guarantees"), "without --quick", "Recommended | 60.0% | 86.4% | 72.3% | 93.6%")
}

func TestComparisonSheets(t *testing.T) {
	r := compared()
	r.Settings.Robustness = 0.15
	r.Auto = &placement.Auto{R: []float64{0, 0.15}, HeldOut: []float64{385, 386}, Chosen: 1}
	w := planBook(t, testRun(), outcome(r))
	has(t, w.Text("SAA comparison"),
		"Recommended | forecast |  | 400.00 | 401.00 | 88.89% | calm | 87.50% | -20.00 | 1.25 | no | 72.3%",
		"Hedged | SAA | 0.75 | 407.50", "set Policy to saa.", "R is 0.15", "a little optimistic", "0.15 | 385 | 386")
	has(t, w.Text("SAA scenarios"), "Recommended | Forecast | SAA | Greedy | Robust | Coin-flip | Hedged on forecast, R=0 |",
		"calm | 50.0% | 400 | 87.5% | 82.5% | 92.5%")
	has(t, w.Parts["xl/worksheets/sheet7.xml"], "<colorScale>")
	has(t, w.Text("SAA plan"), "North | 90 | 70 | 100 | -20 | 270 | 210 | 300")
	has(t, w.Parts["xl/charts/chart3.xml"], "Mean against", "Hedged on SAA, each R", "Recommended")
}

func TestProductsThatAreComparedDifferently(t *testing.T) {
	short := with(compared(), product("Jam", 0.7))
	short.Comparison.Best = 1
	short.Comparison.Scores = append(short.Comparison.Scores[:1], short.Comparison.Scores[2:]...) // it has no forecast
	w := planBook(t, testRun(), outcome(short, with(compared(), product("Tea", 0.7)), with(hedged(), product("Oil", 0.7))))
	has(t, w.Text("SAA comparison"), "For Oil: There are no scenarios.",
		"another policy did clearly better for both SKUs compared", "there is no total")
	has(t, w.Text("SAA scenarios"), "Jam | calm | 50.0% | 400 | 87.5% |  | 92.5%",
		"Tea | calm | 50.0% | 400 | 87.5% | 82.5% | 92.5%")
}

func TestCancelledBeforeWriting(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := WritePlan(ctx, io.Discard, testRun(), outcome(hedged())); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
