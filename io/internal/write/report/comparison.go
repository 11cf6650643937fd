package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	saaGloss    = "SAA (sample average approximation) is the plan with the best average over your scenarios."
	oneScenario = "With one scenario nothing can be held out, so these figures are in sample and flatter SAA, " +
		"which was fitted to that very scenario. Add more to the Scenarios sheet, such as past weeks: two at least, and better ten or more."
	addScenarios = "There are no scenarios, so there is no comparison. " +
		"Add a Scenarios sheet with possible later demand, such as past weeks, or an Outlook sheet."
	optimistic = "The winner's score is a little optimistic, since it was picked on the same scenarios."
	// listedReasons is the most reasons for a missing comparison that a sheet gives.
	listedReasons = 5
)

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
	if v.Comparison != nil {
		s.Lead(paragraph(v.whatToExpect(), v.whatWouldDoBetter()))
	}
	s.Lead(v.finding())
	v.scenarioCaveats(s)
	s.Note(v.standInNote())
	s.Note(saaGloss + " It has the advantage on the scenarios that it was fitted to (in sample), so the fair test is held out: " +
		"each block of scenarios is scored with every plan fitted again on the others. " +
		"Hindsight is the best possible with the scenario known. " +
		pick(v.stock, "All values are sales.",
			"All values are for now and later together."))
	if c := v.Comparison; c != nil {
		t := s.Table(v.scoreColumns()...)
		v.addScores(t, "All", c)
		s.Note(pick(v.stock, "", "Greedy earns the most now. ") +
			pick(rowOf(c, placement.Robust) >= 0, "Robust spreads the load and ignores the advice. ", "") +
			pick(rowOf(c, placement.Hedged) >= 0, "Coin-flip is a fixed blend of the advice and a cautious plan. "+
				"Hedged follows its advice as far as a robustness of R allows. ", "") +
			pick(rowOf(c, placement.Tailored) >= 0, "Tailored is the best on the scenarios of the plans that keep the floors. ", "") +
			"Policies that give the same plan share a row." +
			pick(allTie(c), "", " The best is in bold.") +
			pick(v.Unrounded == nil, "", " Only the recommended plan is rounded to whole units."))
		if v.count(func(r *placement.Result) bool { return isCompared(r) && len(r.Comparison.Scores) > len(c.Scores) }) > 0 {
			s.Note(fmt.Sprintf("Not every %s has a forecast, so the rows that need one are not in this total. "+
				"They are in the table at the end.", v.product.one()))
		}
		if !v.stock {
			v.scoreChart(s, t, provenCase)
		}
		v.scoreChart(s, t, scenarioCase)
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
				cells[1+slices.Index(candidates, a.R[i])] = pick(i == a.Chosen, v.cashCell(mean).Bold(), v.cashCell(mean))
			}
			t.Add(row(v.many, r.Problem.Product, cells...)...)
		}
	}
}
