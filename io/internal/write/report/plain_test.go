package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The rows of compared.
const (
	forecastRow  = 1
	saaRow       = 2
	robustRow    = 4
	hedgedRow    = 6 // on the forecast at R = 0; each further row has the next R
	hedgedSAARow = 12
	usualRow     = 18
)

// scores sets what a row of the comparison earns in its two scenarios, and finds the best again.
func scores(row int, calm, busy float64) func(*placement.Result) {
	return func(r *placement.Result) {
		c := r.Comparison
		s := &c.Scores[row]
		s.Values, s.HeldOut, s.InSample = []float64{calm, busy}, (calm+busy)/2, (calm+busy)/2
		s.Share, s.WorstShare = s.HeldOut/450, calm/400
		c.Best = 0
		for k, other := range c.Scores[:len(c.Scores)-1] {
			c.Best = words.Pick(other.HeldOut > c.Scores[c.Best].HeldOut, k, c.Best)
		}
	}
}

// tied makes every policy the recommended plan.
func tied(r *placement.Result) {
	c := r.Comparison
	for row := range len(c.Scores) - 1 {
		scores(row, 350, 450)(r)
		c.Scores[row].Certified = c.Scores[0].Certified
	}
}

func TestTheComparisonSaysWhatToSet(t *testing.T) {
	type changes = []func(*placement.Result)
	rounded := func(r *placement.Result) { r.Unrounded = &r.Plan }
	for name, test := range map[string]struct {
		changes changes
		want    string
	}{
		"the forecast":             {changes{tied, scores(forecastRow, 360, 460)}, "did clearly better, by 10 (2.5%)"},
		"another R":                {changes{tied, scores(hedgedRow+5, 360, 460)}, "set Robustness to 0.75."},
		"other advice":             {changes{tied, scores(hedgedSAARow, 360, 460)}, "set Advice to saa and Robustness to 0."},
		"a lead from rounding":     {changes{tied, rounded, scores(forecastRow, 360, 460), scores(hedgedRow+4, 360, 460)}, ""},
		"a lead by luck":           {changes{tied, scores(robustRow, 340, 480)}, ""},
		"a lead too small to show": {changes{tied, scores(robustRow, 350.01, 450.01)}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			w := planBook(t, testRun(), outcome(with(compared(), test.changes...)))
			lacks(t, w.Text("Summary"), "did clearly better", "earned the most")
			if has(t, w.Text("SAA comparison"), test.want); test.want == "" {
				lacks(t, w.Text("SAA comparison"), "To get it")
			}
		})
	}
}

func TestAGuaranteeIsNeverFollowedByItsDenial(t *testing.T) {
	r := with(hedged(), noPromise)
	r.Setting = adwords.EdgeWeighted
	w := planBook(t, testRun(), outcome(r))
	lacks(t, strings.ToLower(verdictOf(r)), "promise", "below")
	lacks(t, w.Text("Summary")+w.Text("Guarantees"), "No promise")
	has(t, w.Text("Summary"), "Promised robustness | none |  | The floors proven for this very plan", "units differ in value")
	r.Plan.Certified.Robustness = 0.4
	has(t, verdictOf(r), "40%, is below the Robustness setting of 60%, because units differ in value")
}

func TestNothingDidBestWhereAllTie(t *testing.T) {
	w := planBook(t, testRun(), outcome(with(compared(), tied)))
	has(t, w.Text("SAA comparison"), "every policy earned the same, 400")
	lacks(t, w.Text("SAA comparison"), "did best", "earned the most", "in bold")
	if _, ok := w.Parts["xl/charts/chart3.xml"]; ok {
		t.Error("a chart shows one dot")
	}
	has(t, planBook(t, testRun(), outcome(with(compared(), tied, scores(robustRow, 300, 400)))).Text("SAA comparison"), "no policy earned more")
}

// inView gives the table of scores as a planner sees it, by header.
func inView(t *testing.T, r *placement.Result) []map[string]string {
	t.Helper()
	const sheet = "SAA comparison"
	w := planBook(t, testRun(), outcome(r))
	rows := w.Shown(sheet)
	head := slices.IndexFunc(rows, func(row []string) bool { return len(row) > 0 && row[0] == "Policy" })
	var seen []map[string]string
	for i := head + 1; i <= head+len(r.Comparison.Scores); i++ {
		cells := map[string]string{}
		for j, cell := range rows[i] {
			if visible, _ := w.GetColVisible(sheet, string(rune('A'+j))); visible {
				cells[rows[head][j]] = cell
			}
		}
		if visible, _ := w.GetRowVisible(sheet, i+1); visible {
			seen = append(seen, cells)
		}
	}
	return seen
}

func TestNoiseIsJudgedAgainstOnePlan(t *testing.T) {
	r := with(compared(), scores(robustRow, 380, 480), scores(saaRow, 340, 500)) // against SAA, robust's lead is luck
	rows := inView(t, r)
	is(t, rows[robustRow]["Difference from recommended"]+" "+rows[robustRow]["Against recommended"], "+30.00 clearly better")
	is(t, rows[saaRow]["Against recommended"], "within noise")
	is(t, rows[robustRow]["Beyond noise"], "")
	has(t, planBook(t, testRun(), outcome(r)).Text("SAA comparison"), "The robust plan", "did clearly better, by 30",
		"Difference from SAA | Standard error | Beyond noise | Certified")
}

func TestRowsThatAreOnePlanReadAsOne(t *testing.T) {
	r := compared()
	for _, row := range []int{saaRow, hedgedSAARow, hedgedSAARow + 1, hedgedSAARow + 2, hedgedSAARow + 4} {
		scores(row, 370, 470)(r)
		r.Comparison.Scores[row].Certified = proven(0.5, 0.9)
	}
	rows := inView(t, r)
	is(t, fmt.Sprint(len(rows), " of ", len(r.Comparison.Scores)), "15 of 20")
	is(t, rows[saaRow]["Same plan"], "Hedged on SAA, R=0 to 0.3; Hedged on SAA, R=0.6")
	is(t, fmt.Sprint(strings.Count(planJSONOf(t, r), "held_out")), "20")
}

func TestChartsShareThePageOfTheirTable(t *testing.T) {
	w := planBook(t, testRun(), outcome(compared()))
	has(t, w.Parts["xl/charts/chart4.xml"], "the worst of your scenarios")
	lacks(t, w.Parts["xl/worksheets/sheet6.xml"], "<brk", "landscape")
}

func TestOneStragglerDoesNotSqueezeTheChart(t *testing.T) {
	has(t, planBook(t, testRun(), outcome(compared())).Parts["xl/charts/chart3.xml"], "Coin-flip")
	w := planBook(t, testRun(), outcome(with(compared(), scores(robustRow+1, 100, 170))))
	lacks(t, w.Parts["xl/charts/chart3.xml"], "Coin-flip")
	has(t, w.Text("SAA comparison"), "Coin-flip is off the chart, at 30% of hindsight.")
}

func TestAClosedLaneIsNotBlamedOnTheLimits(t *testing.T) {
	r := hedged() // South has room
	r.Problem.Demands[0].Quantity, r.Unserved = 110, []placement.Unserved{{Quantity: 10, Reason: placement.SitesFull}}
	w := planBook(t, testRun(), outcome(r))
	has(t, w.Text("Summary"), "It serves 100 of the 110 units asked for now (90.9%)", "no room on its open lanes")
	lacks(t, strings.ToLower(w.Text("Summary")+w.Text("Unserved")), "every warehouse")
}

func TestThePlannersCurrencyAndUnit(t *testing.T) {
	run := testRun()
	run.Words.Unit, run.Words.Currency = "pushes", Currency{Symbol: "$"}
	w := planBook(t, run, outcome(with(compared(), budgets)))
	has(t, w.Text("Summary"), "takes $90 of spend off North", "all 100 pushes", "$20 (5.3%) more", "Spent now | $270 | $300",
		"Pushes allocated | 100", "| -$90")
	has(t, w.Text("Plan"), "Coast | North | 70 | $210 |")
	is(t, w.Stored("Plan")[1][3], "210")
	lacks(t, strings.Join(Verdict(run, outcome(compared())), " "), "unit")
}

func TestOpaqueHeadersAreExplainedWhereTheyStand(t *testing.T) {
	has(t, planBook(t, testRun(), solved(t, twoDepots(), placement.Hedged, true)).Text("Sites"), "Worst case here | Note | In plain words",
		"The plan fills 80%, short of the forecast's 100%")
}

func TestWhatWasNotUsedIsNamed(t *testing.T) {
	const line = `Not used: sheet "Freight rates", "Spend cap" (Sites!D1).`
	run := testRun()
	lacks(t, planBook(t, run, outcome(hedged())).Text("Summary"), "Not used")
	run.Unused = []Unused{{Where: "Freight rates", Name: "Freight rates"}, {Where: "Sites!D1", Name: "Spend cap"}}
	has(t, strings.Join(Verdict(run, outcome(hedged())), "\n"), line)
	has(t, planBook(t, run, outcome(hedged())).Text("Summary"), line)
	var b strings.Builder
	if err := PlanJSON(&b, run, outcome(hedged())); err != nil {
		t.Fatal(err)
	}
	has(t, b.String(), `"unused":[{"where":"Freight rates","name":"Freight rates"},{"where":"Sites!D1","name":"Spend cap"}]`)
	for k := range 8 {
		run.Unused = append(run.Unused, Unused{Where: fmt.Sprint("Demand!", k), Name: fmt.Sprint("Extra ", k)})
	}
	w := planBook(t, run, outcome(hedged()))
	has(t, w.Text("Summary"), "and 2 more.")
	has(t, w.Text("Run"), "Not used | Extra 7 | Demand!7")
}
