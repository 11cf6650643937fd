package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	saaGloss    = "SAA (sample average approximation) is the plan with the best average over your scenarios."
	oneScenario = "With one scenario nothing can be held out, so these figures are in sample and flatter SAA, which was fitted to that very scenario. " +
		"Add more to the Scenarios sheet, such as past weeks: two at least, and better ten or more."
	addScenarios = "There are no scenarios, so there is no comparison. Add a Scenarios sheet with possible later demand, such as past weeks, or an Outlook sheet."
	optimistic   = "The winner's score is a little optimistic, since it was picked on the same scenarios."
	// listedReasons is the most reasons for a missing comparison that a sheet gives.
	listedReasons = 5
)

// The columns of a table of scores that are charted, not counting the product.
const (
	colShare      = 5
	colWorstShare = 7
	colCertified  = 11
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

func isCompared(r *placement.Result) bool { return r.Comparison != nil }

func choseR(r *placement.Result) bool { return r.Auto != nil }

// whyNotCompared explains the missing comparisons, and reports whether there are none at all.
func (v *view) whyNotCompared(s *workbook.Sheet) (none bool) {
	var reasons []string
	products := map[string][]string{}
	for _, r := range v.results {
		if !isCompared(r) {
			why := cmp.Or(r.NoComparison, addScenarios)
			if products[why] == nil {
				reasons = append(reasons, why)
			}
			products[why] = append(products[why], r.Problem.Product)
		}
	}
	for _, why := range reasons[:min(len(reasons), listedReasons)] {
		switch names := products[why]; len(names) {
		case len(v.results):
			s.Warning(why)
		case 1:
			s.Warning(fmt.Sprintf("For %s: %s", v.product.named(names[0]), why))
		default:
			s.Warning(fmt.Sprintf("For %s and %d more: %s", v.product.named(names[0]), len(names)-1, why))
		}
	}
	if len(reasons) > listedReasons {
		s.Note(fmt.Sprintf("In all, %s are not compared.", v.product.count(len(v.results)-v.count(isCompared))))
	}
	return v.count(isCompared) == 0
}

// scenarioCaveats say what limits the scenarios as evidence.
func (v *view) scenarioCaveats(s *workbook.Sheet) {
	of := func(n int) string {
		return pick(n < len(v.results), capital("for "+v.product.some(n, len(v.results)))+": ", "")
	}
	if n := v.count(func(r *placement.Result) bool { return isCompared(r) && r.Comparison.Folds == 0 }); n > 0 {
		s.Warning(of(n) + oneScenario)
	}
	if n := v.count(func(r *placement.Result) bool { return isCompared(r) && r.Comparison.Simulated }); n > 0 {
		s.Note(of(n) + "The scenarios are simulated: they were drawn from the Outlook sheet, and are only as good as it is.")
	}
}

func (v *view) comparisonSheet(book *workbook.Book) {
	s := book.Sheet("SAA comparison")
	s.Title("Would another policy have done better?")
	s.Space()
	if v.whyNotCompared(s) {
		s.Note(saaGloss)
		v.autoEvidence(s)
		return
	}
	s.Lead(v.finding())
	v.scenarioCaveats(s)
	s.Note(saaGloss + " It has the advantage on the scenarios that it was fitted to (in sample), so the fair test is held out: " +
		"each block of scenarios is scored with every plan fitted again on the others. Hindsight is the best possible with the scenario known. " +
		pick(v.stock, "All values are sales, but certified robustness covers sales plus empty space.", "All values are for now and later together."))
	if c := v.comparison; c != nil {
		t := s.Table(v.scoreColumns()...)
		v.addScores(t, "All", c)
		s.Note("Greedy earns the most now. Robust spreads the load and ignores the advice. Coin-flip is a fixed blend of the advice and a cautious plan. " +
			"Hedged follows its advice as far as a robustness of R allows. The best row is in bold." +
			pick(v.unrounded == nil, "", " Only the recommended plan is rounded to whole units."))
		if v.count(func(r *placement.Result) bool { return isCompared(r) && len(r.Comparison.Scores) > len(c.Scores) }) > 0 {
			s.Note(fmt.Sprintf("Not every %s has a forecast, so the rows that need one are not in this total. They are in the table at the end.", v.product.one()))
		}
		if !v.stock {
			v.scoreChart(s, t, colCertified, "the worst case of any later demand", "Certified robustness: guaranteed share of hindsight")
		}
		v.scoreChart(s, t, colWorstShare, "the worst of your scenarios", "Share of hindsight in the worst scenario")
	}
	v.autoEvidence(s)
	if v.many {
		s.Heading("Each " + v.product.one())
		t := s.Table(v.scoreColumns()...)
		t.Filter = true
		for _, r := range v.results {
			if isCompared(r) {
				v.addScores(t, r.Problem.Product, r.Comparison)
			}
		}
	}
}

func (v *view) scoreColumns() []workbook.Column {
	return v.byProduct(v.many, []workbook.Column{
		{Header: "Policy"},
		{Header: "Advice", Hint: "What the policy leans on."},
		{Header: "R", Hint: "The Robustness setting."},
		{Header: "Held-out mean", Rough: true, Hint: "The average on scenarios that the plan was not fitted to: the fair figure."},
		{Header: "In-sample mean", Rough: true, Hint: "The average on the scenarios that the plan was fitted to."},
		{Header: "Share of hindsight", Hint: "The held-out mean over the mean of the best possible."},
		{Header: "Worst scenario", Hint: "The scenario in which it reached the lowest share of hindsight."},
		{Header: "Share in worst scenario"},
		{Header: "Difference from SAA", Rough: true, Hint: "The mean of the differences, scenario by scenario. Above 0 is better than SAA."},
		{Header: "Standard error", Rough: true, Hint: "How far that difference could move by the luck of the scenarios. Less than about twice this is noise."},
		{Header: "Beyond noise", Hint: "By a paired t-test at the 5% level."},
		{Header: "Certified robustness", Hint: "The share of hindsight that is proven for any later demand at all, rounded down."},
	}...)
}

func (v *view) addScores(t *workbook.Table, product string, c *placement.Comparison) {
	for i, s := range c.Scores {
		var worst, mean, stdErr, beyond workbook.Cell
		if s.Policy != placement.Hindsight && s.Worst >= 0 {
			worst = workbook.Text(c.Scenarios[s.Worst])
		}
		if s.Policy != placement.FollowSAA {
			mean, stdErr = workbook.Change(above(s.VersusSAA.Mean, noise(c))), workbook.Number(above(s.VersusSAA.StdErr, noise(c)))
			beyond = pick(c.Folds > 0, yesNo(s.VersusSAA.BeyondNoise), beyond)
		}
		cells := row(v.many, product,
			workbook.Text(capital(policyName(s.Policy))), workbook.Text(sourceName(s.Advice)), workbook.Fixed(s.Robustness, 2),
			workbook.Number(s.HeldOut), workbook.Number(s.InSample), workbook.Percent(s.Share, 2), worst, workbook.Percent(s.WorstShare, 2),
			mean, stdErr, beyond, guaranteeCell(s.Certified.Robustness))
		if i == c.Best {
			for j := range cells {
				cells[j] = cells[j].Bold()
			}
		}
		t.Add(cells...)
	}
}

// scoreChart draws each policy's mean against a worst case. The hedged plans on one advice form a line.
func (v *view) scoreChart(s *workbook.Sheet, t *workbook.Table, column int, worstCase, axis string) {
	looks := map[placement.Policy]workbook.Series{
		placement.Recommended:    {Colour: workbook.Green, Marker: workbook.Diamond},
		placement.FollowForecast: {Colour: workbook.Orange, Marker: workbook.Square},
		placement.FollowSAA:      {Colour: workbook.Purple, Marker: workbook.Square},
		placement.Greedy:         {Colour: workbook.Red, Marker: workbook.Triangle},
		placement.Robust:         {Colour: workbook.Black, Marker: workbook.Triangle},
		placement.CoinFlip:       {Colour: workbook.Grey},
	}
	scores, shift := v.comparison.Scores, offset(v.many)
	var series []workbook.Series
	for to := len(scores) - 1; to > 0; { // backwards and without Hindsight, so that Recommended is drawn on top
		from, score := to-1, scores[to-1]
		next := looks[score.Policy]
		next.Name = scoreName(score)
		if score.Policy == placement.Hedged {
			for from > 0 && scores[from-1].Policy == placement.Hedged && scores[from-1].Advice == score.Advice {
				from--
			}
			next.Name, next.Line = "Hedged on "+sourceName(score.Advice)+", each R", true
			next.Colour = pick(score.Advice == placement.FromSAA, workbook.Sky, workbook.Blue)
		}
		next.X, next.Y = t.Rows(column+shift, from, to), t.Rows(colShare+shift, from, to)
		series, to = append(series, next), from
	}
	s.Space()
	s.Chart(workbook.Chart{
		Kind: workbook.Scatter, Title: "Mean against " + worstCase + ": up and to the right is better", Series: series,
		X: workbook.Axis{Title: axis, Percent: true, Fit: true},
		Y: workbook.Axis{Title: pick(v.comparison.Folds > 0, "Held-out mean", "Value") + ", as a share of hindsight", Percent: true, Fit: true},
	})
}

// autoEvidence shows the scores on which Robustness auto chose. Products can differ in their candidates.
func (v *view) autoEvidence(s *workbook.Sheet) {
	var candidates []float64
	for _, r := range v.results {
		if r.Auto != nil {
			candidates = append(candidates, r.Auto.R...)
		}
	}
	if candidates == nil {
		return
	}
	slices.Sort(candidates)
	candidates = slices.Compact(candidates)
	s.Heading("How R was chosen")
	s.Paragraph(fmt.Sprintf("Robustness is auto, so %s: it has the best held-out mean below, and a tie goes to the larger R. %s",
		pick(v.many, "each "+v.product.one()+" has its own R", "R is "+levelR(v.results[0].Settings.Robustness)), optimistic))
	columns := workbook.Columns("Chosen R")
	for _, R := range candidates {
		columns = append(columns, workbook.Column{Header: "Mean at R=" + levelR(R), Rough: true})
	}
	t := s.Table(v.byProduct(v.many, columns...)...)
	for _, r := range v.results {
		if a := r.Auto; a != nil {
			cells := make([]workbook.Cell, len(columns))
			cells[0] = workbook.Fixed(a.R[a.Chosen], 2).Bold()
			for i, mean := range a.HeldOut {
				cells[1+slices.Index(candidates, a.R[i])] = pick(i == a.Chosen, workbook.Number(mean).Bold(), workbook.Number(mean))
			}
			t.Add(row(v.many, r.Problem.Product, cells...)...)
		}
	}
}
