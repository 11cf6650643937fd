package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The columns of a table of scores that are charted, not counting the product.
const (
	colShare      = 5
	colWorstShare = 7
	colCertified  = 11
)

const (
	// scoreChartRows lets the table of scores and both its charts share a printed page.
	scoreChartRows = 17
	// leastSpread is the difference in a share under which two points of a chart would cover each other.
	leastSpread = 0.002
	// outlierRatio is how many times the range of all other means one policy must trail them by to be left off a chart.
	outlierRatio = 2
)

// scoreName names a row of a comparison, as a header or a legend does.
func scoreName(s placement.Score) string {
	name := capital(policyName(s.Policy))
	if s.Policy == placement.Hedged {
		name += " on " + sourceName(s.Advice)
	}
	if s.Policy == placement.Hedged && !math.IsNaN(s.Robustness) {
		name += ", R=" + levelR(s.Robustness)
	}
	return name
}

// scoreColumns hide the test against SAA, so that all the noise in view is judged against one plan: the recommended one.
func (v *view) scoreColumns() []workbook.Column {
	return v.byProduct(v.many, append([]workbook.Column{
		{Header: "Policy"},
		{Header: "Advice", Hint: "What the policy leans on."},
		{Header: "R", Hint: "The Robustness setting."},
		{Header: "Held-out mean", Rough: true, Hint: "The average on scenarios that the plan was not fitted to: the fair figure."},
		{Header: "In-sample mean", Rough: true, Hint: "The average on the scenarios that the plan was fitted to."},
		{Header: "Share of hindsight", Hint: "The held-out mean over the mean of the best possible."},
		{Header: "Worst scenario", Hint: "The scenario in which it reached the lowest share of hindsight."},
		{Header: "Share in worst scenario"},
		{Header: "Difference from SAA", Rough: true, Hidden: true, Hint: "The mean of the differences. Above 0 is better than SAA."},
		{Header: "Standard error", Rough: true, Hidden: true, Hint: "How far luck could move the difference from SAA."},
		{Header: "Beyond noise", Hidden: true, Hint: "Whether the difference from SAA passes a paired t-test at the 5% level."},
		{
			Header: "Certified robustness", Hidden: v.stock,
			Hint: "The share of hindsight that is proven for any later demand at all, rounded down.",
		},
		{Header: "Difference from recommended", Rough: true, Hint: "Above 0 is better than the recommended plan."},
		{Header: "Against recommended", Hint: "Whether luck could explain that difference, by a paired t-test at the 5% level."},
		{
			Header: "Same plan", Narrow: true, Optional: true,
			Hint: "Policies that score the same in every scenario, to 0.01%, and are as robust. Their own rows are hidden.",
		},
	}, pick(v.stock, salesColumns, nil)...)...)
}

func (v *view) addScores(t *workbook.Table, product string, c *placement.Comparison) {
	firsts := firstAlike(c)
	for i, s := range c.Scores {
		var worst, mean, stdErr, beyond, gain, judged workbook.Cell
		if s.Policy != placement.Hindsight && s.Worst >= 0 {
			worst = workbook.Text(c.Scenarios[s.Worst])
		}
		if s.Policy != placement.FollowSAA {
			mean, stdErr = v.cashChange(above(s.VersusSAA.Mean, noise(c))), v.cashCell(above(s.VersusSAA.StdErr, noise(c)))
			beyond = pick(c.Folds > 0, yesNo(s.VersusSAA.BeyondNoise), beyond)
		}
		if i != recommendedRow {
			d := c.Versus(i, recommendedRow)
			gain, judged = v.cashChange(d.Mean), workbook.Text(pick(s.Policy == placement.Hindsight, "", judgement(c, d)))
		}
		cells := row(v.many, product,
			workbook.Text(capital(policyName(s.Policy))), workbook.Text(sourceName(s.Advice)), workbook.Fixed(s.Robustness, 2),
			v.cashCell(s.HeldOut), v.cashCell(s.InSample), workbook.Percent(s.Share, 2), worst, workbook.Percent(s.WorstShare, 2),
			mean, stdErr, beyond, guaranteeCell(s.Certified.Robustness), gain, judged, workbook.Text(samePlan(c, firsts, i)))
		cells = append(cells, salesCells(s.OnSales)...) // the table leaves them out unless it is of stock
		if i == firsts[c.Best] && !allTie(c) {
			for j := range cells {
				cells[j] = cells[j].Bold()
			}
		}
		if firsts[i] == i {
			t.Add(cells...)
		} else {
			t.AddHidden(cells...)
		}
	}
}

func judgement(c *placement.Comparison, d placement.Difference) string {
	switch {
	case d.Mean == 0:
		return "level"
	case c.Folds == 0:
		return "untested"
	case !d.BeyondNoise:
		return "within noise"
	}
	return pick(d.Mean > 0, "clearly better", "clearly worse")
}

// firstAlike gives, for each row, the one that stands for it.
func firstAlike(c *placement.Comparison) []int {
	firsts := make([]int, len(c.Scores))
	for row := range firsts {
		firsts[row] = c.FirstAlike(row)
	}
	return firsts
}

// samePlan names the rows that one stands for. A run of hedged plans reads "Hedged on SAA, R=0 to 0.6".
func samePlan(c *placement.Comparison, firsts []int, first int) string {
	var names []string
	for from := first + 1; from < len(firsts); from++ {
		if firsts[from] != first {
			continue
		}
		name, to := scoreName(c.Scores[from]), from
		for to+1 < len(firsts) && firsts[to+1] == first && sameLine(c.Scores[to], c.Scores[to+1]) {
			to++
		}
		if to > from {
			name += " to " + levelR(c.Scores[to].Robustness)
		}
		names = append(names, name)
		from = to
	}
	return strings.Join(names, "; ")
}

// sameLine reports whether two rows are hedged plans on the same advice.
func sameLine(a, b placement.Score) bool {
	return a.Policy == placement.Hedged && b.Policy == placement.Hedged && a.Advice == b.Advice
}

// A worstCase is what a chart sets the means against.
type worstCase struct {
	column     int
	name, axis string
	share      func(placement.Score) float64
}

var (
	provenCase = worstCase{
		colCertified, "the worst case of any later demand", "Certified robustness: guaranteed share of hindsight",
		func(s placement.Score) float64 { return s.Certified.Robustness },
	}
	scenarioCase = worstCase{
		colWorstShare, "the worst of your scenarios", "Share of hindsight in the worst scenario",
		func(s placement.Score) float64 { return s.WorstShare },
	}
)

// scoreChart draws each policy's mean against a worst case, unless all would fall on one dot.
// The hedged plans on one advice form a line.
func (v *view) scoreChart(s *workbook.Sheet, t *workbook.Table, worst worstCase) {
	scores := v.Comparison.Scores[:len(v.Comparison.Scores)-1] // without Hindsight
	off := outlier(scores)
	apart := func(s placement.Score) bool {
		plan := scores[recommendedRow]
		return max(math.Abs(s.Share-plan.Share), math.Abs(worst.share(s)-worst.share(plan))) >= leastSpread
	}
	if !slices.ContainsFunc(scores, apart) {
		return
	}
	looks := map[placement.Policy]workbook.Series{
		placement.Recommended:    {Colour: workbook.Green, Marker: workbook.Diamond},
		placement.FollowForecast: {Colour: workbook.Orange, Marker: workbook.Square},
		placement.FollowSAA:      {Colour: workbook.Purple, Marker: workbook.Square},
		placement.Greedy:         {Colour: workbook.Red, Marker: workbook.Triangle},
		placement.Robust:         {Colour: workbook.Black, Marker: workbook.Triangle},
		placement.CoinFlip:       {Colour: workbook.Grey},
		placement.Tailored:       {Colour: workbook.Green, Marker: workbook.Triangle},
	}
	shift := offset(v.many)
	var series []workbook.Series
	for to := len(scores); to > 0; { // backwards, so that Recommended is drawn on top
		from, score := to-1, scores[to-1]
		next := looks[score.Policy]
		next.Name = scoreName(score)
		if score.Policy == placement.Hedged {
			for from > 0 && sameLine(scores[from-1], score) {
				from--
			}
			next.Name, next.Line = "Hedged on "+sourceName(score.Advice)+", each R", true
			next.Colour = pick(score.Advice == placement.FromSAA, workbook.Sky, workbook.Blue)
		}
		next.X, next.Y = t.Rows(worst.column+shift, from, to), t.Rows(colShare+shift, from, to)
		if from != off {
			series = append(series, next)
		}
		to = from
	}
	mean := pick(v.Comparison.Folds > 0, "Held-out mean", "Value")
	s.Space()
	s.Chart(workbook.Chart{
		Kind: workbook.Scatter, Title: "Mean against " + worst.name + ": up and to the right is better", Series: series, Rows: scoreChartRows,
		X: workbook.Axis{Title: worst.axis, Percent: true, Fit: true},
		Y: workbook.Axis{Title: mean + " over hindsight", Percent: true, Fit: true},
	})
	if off >= 0 {
		s.Note(fmt.Sprintf("%s is off the chart, at %s of hindsight.", scoreName(scores[off]), percent(scores[off].Share)))
	}
}

// outlier is the row whose mean lies so far below all the others that it would squeeze them into one dot, or -1.
// The plans that a planner looks for, the recommended one, the forecast and the hedged lines, are always drawn.
func outlier(scores []placement.Score) int {
	shares := make([]float64, len(scores))
	for row, s := range scores {
		shares[row] = s.Share
	}
	row := slices.Index(shares, slices.Min(shares))
	others := slices.Delete(shares, row, row+1)
	spread := slices.Max(others) - slices.Min(others)
	always := []placement.Policy{placement.Recommended, placement.FollowForecast, placement.Hedged}
	if spread < leastSpread || slices.Min(others)-scores[row].Share < outlierRatio*spread || slices.Contains(always, scores[row].Policy) {
		return -1
	}
	return row
}
