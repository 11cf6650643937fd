package report

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook/workbooktest"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The results here are invented, so that each test can set just the figures that it is about.

var (
	nan = math.NaN()
	inf = math.Inf(1)
)

func testRun() Run {
	return Run{
		Version: "1.2.3", InputName: "week.xlsx", SHA256: strings.Repeat("ab", 32),
		Words:    Words{Site: "Warehouse", Demand: "Region", Product: "SKU"},
		Settings: []Entry{{Name: "Robustness", Value: "0.6", Source: "Settings!B2"}},
		Records:  []Entry{{Name: "Sites fingerprint", Value: "0123", Source: ""}},
	}
}

func proven(r, c float64) adwords.Guarantee {
	return adwords.Guarantee{Robustness: r, Consistency: c}
}

func use(units, bid, limit float64) placement.SiteUse {
	return placement.SiteUse{Units: units, Spend: units * bid, Fill: units / limit}
}

// hedged moves 30 of 100 units from North to South.
func hedged() *placement.Result {
	settings := placement.DefaultSettings()
	settings.Advice = placement.FromForecast
	r := &placement.Result{
		Problem: &placement.Problem{
			Sites:    []placement.Site{{Name: "North", Capacity: 100, Budget: inf}, {Name: "South", Capacity: 200, Budget: inf}},
			Demands:  []placement.Demand{{Name: "Coast", Quantity: 100}},
			Forecast: &placement.Forecast{Rows: []placement.ForecastRow{{Amount: 100}}},
		},
		Setting: adwords.VertexWeighted, Settings: settings, Objective: 210.5,
		Lines: []placement.Line{{Site: 0, Bid: 3, Quantity: 70, Advice: 100}, {Site: 1, Bid: 2, Quantity: 30}},
		Sites: []placement.SiteResult{
			{Plan: use(70, 3, 100), Advice: use(100, 3, 100), RoomUnits: 30, WorstCase: true},
			{Plan: use(30, 2, 200), RoomUnits: 170},
		},
		Plan:         placement.Totals{Value: 270, Units: 100, Certified: proven(0.72399, 0.93649), WorstSales: nan},
		Advice:       placement.Totals{Value: 300, Units: 100, Certified: proven(0.375, 1), WorstSales: nan},
		Promised:     new(proven(0.6, 0.86491)),
		NoComparison: "There are no scenarios. Add a Scenarios sheet.",
	}
	for j := range r.Sites {
		s := &r.Sites[j]
		s.RoomMoney, s.FinalUnits, s.FinalSpend, s.RunOutChance = inf, nan, nan, nan
	}
	for i := range 6 {
		R := 0.15 * float64(i)
		curve := proven(R, 2*math.Sqrt(1-R)-(1-R))
		r.Sweep = append(r.Sweep, placement.SweepPoint{
			R: R, Promised: &curve, Certified: proven(0.4+R/2, 1-R*R/5), Value: 300 - 50*R, Curve: curve, CoinFlip: proven(R, 1-R/3),
		})
	}
	return r
}

// compared is hedged with two scenarios, on which SAA wins by 20.
func compared() *placement.Result {
	r := hedged()
	c := &placement.Comparison{
		Scenarios: []string{"calm", "busy"}, Weights: []float64{0.5, 0.5}, Folds: 2, Best: 2,
		Lead:     placement.Difference{Mean: 20, StdErr: 1.25, BeyondNoise: true},
		Forecast: []placement.SiteUse{use(100, 3, 100), use(0, 2, 200)},
		SAA:      []placement.SiteUse{use(90, 3, 100), use(10, 2, 200)},
	}
	add := func(p placement.Policy, advice placement.Source, R, mean, robustness float64) {
		c.Scores = append(c.Scores, placement.Score{
			Policy: p, Advice: advice, Robustness: R, InSample: mean + 1, HeldOut: mean, Values: []float64{mean - 50, mean + 50},
			Share: mean / 450, WorstShare: (mean - 50) / 400, VersusSAA: placement.Difference{Mean: mean - 420, StdErr: 1.25},
			Certified: proven(robustness, 0.9),
		})
	}
	add(placement.Recommended, placement.FromForecast, nan, 400, 0.72399)
	add(placement.FollowForecast, "", nan, 380, 0.375)
	add(placement.FollowSAA, "", nan, 420, 0.5)
	add(placement.Greedy, "", nan, 370, 0.375)
	add(placement.Robust, "", nan, 390, 0.8)
	add(placement.CoinFlip, placement.FromForecast, 0.6, 388, 0.7)
	for k, advice := range []placement.Source{placement.FromForecast, placement.FromSAA} {
		for _, p := range r.Sweep {
			add(placement.Hedged, advice, p.R, 385+30*float64(k)-10*p.R, p.Certified.Robustness)
		}
	}
	add(placement.Usual, "", nan, 380, 0.375)
	add(placement.Hindsight, "", nan, 450, nan)
	r.Comparison, r.NoComparison = c, ""
	r.Sites[0].FinalUnits, r.Sites[0].FinalSpend, r.Sites[0].RunOutChance = 95, 285, 0.5
	r.Sites[1].FinalUnits, r.Sites[1].FinalSpend, r.Sites[1].RunOutChance = 57.5, 115, 0
	return r
}

// with changes a result.
func with(r *placement.Result, changes ...func(*placement.Result)) *placement.Result {
	for _, change := range changes {
		change(r)
	}
	return r
}

func unchanged(r *placement.Result) {
	for i := range r.Lines {
		r.Lines[i].Quantity = r.Lines[i].Advice * (1 + 1e-12)
	}
	for j := range r.Sites {
		r.Sites[j].Plan = r.Sites[j].Advice
	}
	r.Plan = r.Advice
}

func budgets(r *placement.Result) {
	for j := range r.Sites {
		r.Problem.Sites[j].Capacity, r.Problem.Sites[j].Budget = inf, 300
		r.Sites[j].RoomUnits, r.Sites[j].RoomMoney = inf, 300-r.Sites[j].Plan.Spend
	}
}

func product(name string, robustness float64) func(*placement.Result) {
	return func(r *placement.Result) { r.Problem.Product, r.Plan.Certified.Robustness = name, robustness }
}

// outcome takes the advice to be the usual way, where a result has none.
func outcome(results ...*placement.Result) *placement.Outcome {
	for _, r := range results {
		if r.Usual != nil {
			continue
		}
		r.Usual = &placement.UsualWay{Totals: r.Advice, Lines: r.Lines}
		for _, s := range r.Sites {
			r.Usual.Sites = append(r.Usual.Sites, s.Advice)
		}
		for _, l := range r.Lines {
			r.Usual.Moved += max(0, math.Round(l.Quantity-l.Advice))
		}
	}
	return &placement.Outcome{Results: results}
}

func planBook(t *testing.T, run Run, out *placement.Outcome) *workbooktest.Workbook {
	t.Helper()
	var b bytes.Buffer
	if err := WritePlan(t.Context(), &b, run, out); err != nil {
		t.Fatal(err)
	}
	w := workbooktest.Open(t, b.Bytes())
	want := []string{"Summary", "Plan", "Sites", "Unserved", "Guarantees", "SAA comparison", "SAA scenarios", "SAA plan", "Warnings", "Run"}
	if got := w.GetSheetList(); len(got) < len(want) || !slices.Equal(got[:len(want)], want) {
		t.Errorf("the sheets are %q", got)
	}
	for _, name := range w.GetSheetList() {
		lacks(t, w.Text(name), "NaN", "Inf", "%!")
	}
	return w
}

func has(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in\n%s", want, text)
		}
	}
}

func lacks(t *testing.T, text string, unwanted ...string) {
	t.Helper()
	for _, s := range unwanted {
		if strings.Contains(text, s) {
			t.Errorf("%q is in\n%s", s, text)
		}
	}
}

func is(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func rowsOf(rows [][]string) string {
	var lines []string
	for _, row := range rows {
		lines = append(lines, strings.TrimRight(strings.Join(row, "|"), "|"))
	}
	return strings.Join(lines, "\n")
}

// withCosts makes the lanes cost 1 and 2, at a price of 4.
func withCosts(standIn float64) func(*placement.Result) {
	return func(r *placement.Result) {
		r.Problem.Lanes = []adwords.Lane{{Site: 1, Bid: 2}, {Site: 0, Bid: 3}}
		r.Problem.Costs = &placement.Costs{PerUnit: []float64{2, 1}, StandIn: standIn}
		r.Freight = &placement.Freight{Plan: 130, Advice: 100}
	}
}
