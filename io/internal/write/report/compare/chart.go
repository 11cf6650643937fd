package compare

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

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
		placement.Tailored:       {Colour: workbook.Green, Marker: workbook.Triangle},
	}
)

// chart draws each policy's mean against the worst case, unless all would fall on one dot. The hedged plans on one advice form a line.
func (w worstCase) chart(s *workbook.Sheet, c Scores, t *workbook.Table) {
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
