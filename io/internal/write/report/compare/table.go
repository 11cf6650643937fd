// Package compare tells how the plan did on the scenarios beside other policies: in sentences, and on the three SAA sheets.
package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/guarantee"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A comparison adds to its scores what only the SAA sheets need.
type comparison struct{ view.Compared }

func comparisonOf(c *placement.Comparison) comparison {
	return comparison{view.Compared{Comparison: c}}
}

// overPlan is what a row earns over the recommended plan. For the usual way, noise is judged as the Summary does.
func (c comparison) overPlan(row int) placement.Difference {
	d := c.Versus(row, view.Recommended)
	d.BeyondNoise = d.BeyondNoise && (c.Scores[row].Policy != placement.Usual || c.Gain().Clear)
	return d
}

// policies are the rows but the last, which is hindsight.
func (c comparison) policies() []placement.Score { return c.Scores[:len(c.Scores)-1] }

func (c comparison) hindsight() placement.Score { return c.Scores[len(c.Scores)-1] }

// doubt is the clause for a difference that luck could explain.
func (c comparison) doubt(d placement.Difference) string {
	return words.Pick(c.Folds == 0, "; one scenario cannot tell that from noise", words.If(!d.BeyondNoise, "; that is within noise"))
}

// allTie reports whether every policy has the mean of the recommended plan.
func (c comparison) allTie() bool {
	for row := range c.policies() {
		if c.Versus(row, view.Recommended).Mean != 0 {
			return false
		}
	}
	return true
}

// scoreName names a row of a comparison, as a header or a legend does.
func scoreName(s placement.Score) string {
	if s.Policy != placement.Hedged {
		return words.Capital(words.Name(s.Policy))
	}
	return "Hedged on " + words.Name(s.Advice) + words.If(!math.IsNaN(s.Robustness), ", R="+words.R(s.Robustness))
}

// sameLine reports whether two rows are hedged plans on the same advice.
func sameLine(a, b placement.Score) bool {
	return a.Policy == placement.Hedged && b.Policy == placement.Hedged && a.Advice == b.Advice
}

// samePlan names the rows that one stands for, given the first that is like each. A run of hedged plans reads "Hedged on SAA, R=0 to 0.6".
func (c comparison) samePlan(firsts []int, first int) string {
	var names []string
	for from := first + 1; from < len(firsts); from++ {
		if firsts[from] != first {
			continue
		}
		to := from
		for to+1 < len(firsts) && firsts[to+1] == first && sameLine(c.Scores[to], c.Scores[to+1]) {
			to++
		}
		names = append(names, scoreName(c.Scores[from])+words.If(to > from, " to "+words.R(c.Scores[to].Robustness)))
		from = to
	}
	return strings.Join(names, "; ")
}

// A score is a row of the table of a comparison.
type score struct {
	view.Key
	*placement.Score
	in       comparison
	gain     placement.Difference // over the recommended plan
	samePlan string
	best     bool
}

func (s score) worstScenario() string {
	if s.Policy == placement.Hindsight || s.Worst < 0 {
		return ""
	}
	return s.in.Scenarios[s.Worst]
}

func (s score) judgement() string {
	switch {
	case s.Policy == placement.Hindsight:
		return ""
	case s.gain.Mean == 0:
		return "level"
	case s.in.Folds == 0:
		return "untested"
	case !s.gain.BeyondNoise:
		return "within noise"
	}
	return words.Pick(s.gain.Mean > 0, "clearly better", "clearly worse")
}

// The headers of the columns that are charted.
const meanShare, worstShare, provenShare = "Share of hindsight", "Share in worst scenario", "Certified robustness"

// scoreTable hides the test against SAA, so that all the noise in view is judged against one plan: the recommended one.
func scoreTable(sheet *workbook.Sheet, t *view.Terms) column.Table[score] {
	notSAA := func(s score) bool { return s.Policy != placement.FollowSAA }
	other := func(s score) bool { return s.Score != &s.in.Scores[view.Recommended] }
	worstSales, salesConsistency := guarantee.SalesColumns(func(s score) adwords.Guarantee { return s.OnSales })
	columns := []column.Of[score]{
		column.Product[score](t).If(t.Many),
		column.Text("Policy", func(s score) string { return words.Capital(words.Name(s.Policy)) }),
		column.Text("Advice", func(s score) string { return words.Name(s.Advice) }).Hint("What the policy leans on."),
		column.Fixed("R", 2, func(s score) float64 { return s.Robustness }).Hint("The Robustness setting."),
		column.Number("Held-out mean", func(s score) float64 { return s.HeldOut }).In(t.Money).Rough().
			Hint("The average on scenarios that the plan was not fitted to: the fair figure."),
		column.Number("In-sample mean", func(s score) float64 { return s.InSample }).In(t.Money).Rough().
			Hint("The average on the scenarios that the plan was fitted to."),
		column.Percent(meanShare, 2, func(s score) float64 { return s.Share }).Hint("The held-out mean over the mean of the best possible."),
		column.Text("Worst scenario", score.worstScenario).Hint("The scenario in which it reached the lowest share of hindsight."),
		column.Percent(worstShare, 2, func(s score) float64 { return s.WorstShare }),
		column.Change("Difference from SAA", func(s score) float64 { return figure.Gap(s.VersusSAA.Mean, s.in.hindsight().InSample) }).
			In(t.Money).Where(notSAA).Rough().HiddenIf(true).Hint("The mean of the differences. Above 0 is better than SAA."),
		column.Number("Standard error", func(s score) float64 { return figure.Gap(s.VersusSAA.StdErr, s.in.hindsight().InSample) }).
			In(t.Money).Where(notSAA).Rough().HiddenIf(true).Hint("How far luck could move the difference from SAA."),
		column.Text("Beyond noise", func(s score) string { return words.If(s.in.Folds > 0, words.YesNo(s.VersusSAA.BeyondNoise)) }).
			Where(notSAA).HiddenIf(true).Hint("Whether the difference from SAA passes a paired t-test at the 5% level."),
		column.Floor(provenShare, func(s score) float64 { return s.Certified.Robustness }).HiddenIf(t.Stock).
			Hint("The share of hindsight that is proven for any later demand at all, rounded down."),
		column.Change("Difference from recommended", func(s score) float64 { return s.gain.Mean }).In(t.Money).Where(other).Rough().
			Hint("Above 0 is better than the recommended plan."),
		column.Text("Against recommended", score.judgement).Where(other).
			Hint("Whether luck could explain that difference, by a paired t-test at the 5% level."),
		column.Text("Same plan", func(s score) string { return s.samePlan }).Narrow().Optional().
			Hint("Policies that score the same in every scenario, to 0.01%, and are as robust. Their own rows are hidden."),
		worstSales.If(t.Stock), salesConsistency.If(t.Stock),
	}
	for j, c := range columns {
		columns[j] = c.BoldWhere(func(s score) bool { return s.best })
	}
	return column.On(sheet, columns...)
}

func (c comparison) addTo(t column.Table[score], product string) {
	firsts := make([]int, len(c.Scores))
	for row := range firsts {
		firsts[row] = c.FirstAlike(row)
	}
	for row, first := range firsts {
		if first != row {
			t.HideNext()
		}
		t.Add(score{view.Key{Product: product}, &c.Scores[row], c, c.overPlan(row), c.samePlan(firsts, row),
			row == firsts[c.Best] && !c.allTie()})
	}
}

const (
	// leastSpread is the difference in a share under which two points of a chart would cover each other.
	leastSpread = 0.002
	// outlierRatio is how many times the range of all other means one policy must trail them by to be left off a chart.
	outlierRatio = 2
)

// A worstCase is what a chart sets the means against.
type worstCase struct {
	header, name, axis string
	share              func(placement.Score) float64
}

var (
	provenCase = worstCase{
		provenShare, "the worst case of any later demand", "Certified robustness: guaranteed share of hindsight",
		func(s placement.Score) float64 { return s.Certified.Robustness },
	}
	scenarioCase = worstCase{
		worstShare, "the worst of your scenarios", "Share of hindsight in the worst scenario",
		func(s placement.Score) float64 { return s.WorstShare },
	}
	looks = map[placement.Policy]workbook.Series{
		placement.Recommended:    {Colour: workbook.Green, Marker: workbook.Diamond},
		placement.FollowForecast: {Colour: workbook.Orange, Marker: workbook.Square},
		placement.FollowSAA:      {Colour: workbook.Purple, Marker: workbook.Square},
		placement.Greedy:         {Colour: workbook.Red, Marker: workbook.Triangle},
		placement.Robust:         {Colour: workbook.Black, Marker: workbook.Triangle},
		placement.CoinFlip:       {Colour: workbook.Grey},
		placement.Usual:          {Colour: workbook.Orange, Marker: workbook.Diamond},
		placement.Tailored:       {Colour: workbook.Green, Marker: workbook.Triangle},
	}
)

// chart draws each policy's mean against the worst case, unless all would fall on one dot. The hedged plans on one advice form a line.
func (w worstCase) chart(s *workbook.Sheet, c comparison, t *workbook.Table) {
	scores, plan := c.policies(), c.Scores[view.Recommended]
	if !slices.ContainsFunc(scores, func(s placement.Score) bool {
		return max(math.Abs(s.Share-plan.Share), math.Abs(w.share(s)-w.share(plan))) >= leastSpread
	}) {
		return
	}
	off := outlier(scores)
	var series []workbook.Series
	for to := len(scores); to > 0; { // backwards, so that Recommended is drawn on top
		from, score := to-1, scores[to-1]
		next := looks[score.Policy]
		next.Name = scoreName(score)
		if score.Policy == placement.Hedged {
			for from > 0 && sameLine(scores[from-1], score) {
				from--
			}
			next.Name, next.Line = "Hedged on "+words.Name(score.Advice)+", each R", true
			next.Colour = words.Pick(score.Advice == placement.FromSAA, workbook.Sky, workbook.Blue)
		}
		next.X, next.Y = t.Rows(t.Index(w.header), from, to), t.Rows(t.Index(meanShare), from, to)
		if from != off {
			series = append(series, next)
		}
		to = from
	}
	s.Space()
	s.Chart(workbook.Chart{
		Kind: workbook.Scatter, Title: "Mean against " + w.name + ": up and to the right is better", Series: series, Rows: view.ShortChart,
		X: workbook.Axis{Title: w.axis, Percent: true, Fit: true},
		Y: workbook.Axis{Title: words.Pick(c.Folds > 0, "Held-out mean", "Value") + " over hindsight", Percent: true, Fit: true},
	})
	if off >= 0 {
		s.Note(fmt.Sprintf("%s is off the chart, at %s of hindsight.", scoreName(scores[off]), words.Percent(scores[off].Share)))
	}
}

// outlier is the row whose mean lies so far below all the others that it would squeeze them into one dot, or -1.
// The plans that a planner looks for, the recommended one, the forecast, the usual way and the hedged lines, are always drawn.
func outlier(scores []placement.Score) int {
	shares := make([]float64, len(scores))
	for row, s := range scores {
		shares[row] = s.Share
	}
	row := slices.Index(shares, slices.Min(shares))
	others := slices.Delete(shares, row, row+1)
	spread := slices.Max(others) - slices.Min(others)
	always := []placement.Policy{placement.Recommended, placement.FollowForecast, placement.Usual, placement.Hedged}
	if spread < leastSpread || slices.Min(others)-scores[row].Share < outlierRatio*spread || slices.Contains(always, scores[row].Policy) {
		return -1
	}
	return row
}
