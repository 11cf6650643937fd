package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	saaGloss    = "SAA (sample average approximation) is the plan with the best average over your scenarios."
	oneScenario = "With one scenario nothing can be held out, so these figures are in sample and flatter SAA, " +
		"which was fitted to that very scenario. Add more to the Scenarios sheet, such as past weeks: two at least, and better ten or more."
	addScenarios = "There are no scenarios, so there is no comparison. " +
		"Add a Scenarios sheet with possible later demand, such as past weeks, or an Outlook sheet."
	// listedReasons is the most reasons for a missing comparison that a sheet gives.
	listedReasons = 5
	// leastColourSpan keeps the colour scale from painting a shortfall of a hair deep red.
	leastColourSpan = 0.02
)

// sheets writes the evidence of the comparison.
type sheets struct {
	*view.Terms
	out      *view.Outcome
	compared view.Results
}

// Sheets adds SAA comparison, SAA scenarios and SAA plan.
func Sheets(book *workbook.Book, o *view.Outcome) {
	w := sheets{o.Terms, o, o.Results.That(view.IsCompared)}
	w.comparison(book.Sheet("SAA comparison"))
	w.scenarios(book.Sheet("SAA scenarios"))
	w.saaPlan(book.Sheet("SAA plan"))
}

// whyNotCompared explains the missing comparisons, and reports whether there are none at all.
func (w sheets) whyNotCompared(s *workbook.Sheet) (none bool) {
	var reasons []string
	products := map[string][]string{}
	for _, r := range w.out.Results {
		if why := cmp.Or(r.NoComparison, addScenarios); !view.IsCompared(r) {
			if products[why] == nil {
				reasons = append(reasons, why)
			}
			products[why] = append(products[why], r.Problem.Product)
		}
	}
	for _, why := range reasons[:min(len(reasons), listedReasons)] {
		names := products[why]
		which := w.Product.Named(names[0]) + words.If(len(names) > 1, fmt.Sprintf(" and %d more", len(names)-1))
		s.Warning(words.If(len(names) < len(w.out.Results), "For "+which+": ") + why)
	}
	s.Note(words.If(len(reasons) > listedReasons, "In all, "+w.Product.Count(len(w.out.Results)-len(w.compared))+" are not compared."))
	return len(w.compared) == 0
}

// caveats say what limits the scenarios as evidence.
func (w sheets) caveats(s *workbook.Sheet) {
	of := func(caveat string, test func(*placement.Result) bool) string {
		some := w.compared.That(test)
		return words.If(len(some) > 0, words.If(len(some) < len(w.out.Results), "For "+w.out.Some(some)+": ")+caveat)
	}
	s.Warning(of(oneScenario, func(r *placement.Result) bool { return r.Comparison.Folds == 0 }))
	s.Note(of("The scenarios are simulated: they were drawn from the Outlook sheet, and are only as good as it is.",
		func(r *placement.Result) bool { return r.Comparison.Simulated }))
	s.Note(w.StandInNote())
}

func (w sheets) comparison(s *workbook.Sheet) {
	s.Title("Would another policy have done better?")
	s.Space()
	if w.whyNotCompared(s) {
		s.Note(saaGloss)
		w.autoEvidence(s)
		return
	}
	found := finding{w.Terms, w.out, comparisonOf(w.out.Comparison)}
	s.Lead(words.Paragraph(found.whatWouldDoBetter(), found.details()))
	w.caveats(s)
	s.Note(saaGloss + " It has the advantage on the scenarios that it was fitted to (in sample), so the fair test is held out: " +
		"each block of scenarios is scored with every plan fitted again on the others. Hindsight is the best possible with the scenario known. " +
		words.Pick(w.Stock, "All values are sales.", "All values are for now and later together."))
	if w.out.Comparison != nil {
		w.total(s, comparisonOf(w.out.Comparison))
	}
	w.autoEvidence(s)
	if w.Many {
		s.Heading("Each " + w.Product.One())
		t := scoreTable(s, w.Terms)
		t.Filter = true
		for _, r := range w.compared {
			comparisonOf(r.Comparison).addTo(t, r.Problem.Product)
		}
	}
}

// total shows the comparison of the whole input.
func (w sheets) total(s *workbook.Sheet, c comparison) {
	t := scoreTable(s, w.Terms)
	c.addTo(t, "All")
	s.Note(words.Paragraph(words.If(!w.Stock, "Greedy earns the most now."), "Usual is what you would do without this plan.",
		words.If(c.Row(placement.Robust) >= 0, "Robust spreads the load and ignores the advice."),
		words.If(c.Row(placement.Hedged) >= 0,
			"Coin-flip is a fixed blend of the advice and a cautious plan. Hedged follows its advice as far as a robustness of R allows."),
		words.If(c.Row(placement.Tailored) >= 0, "Tailored is the best on the scenarios of the plans that keep the floors."),
		"Policies that give the same plan share a row.", words.If(!c.allTie(), "The best is in bold."),
		words.If(w.out.Unrounded != nil, "Only the recommended plan is rounded to whole units.")))
	if w.compared.Any(func(r *placement.Result) bool { return len(r.Comparison.Scores) > len(c.Scores) }) {
		s.Note("Not every " + w.Product.One() + " has a forecast, so the rows that need one are not in this total. They are in the table at the end.")
	}
	if !w.Stock {
		provenCase.chart(s, c, t.Table)
	}
	scenarioCase.chart(s, c, t.Table)
}

// autoEvidence shows the scores on which Robustness auto chose. Products can differ in their candidates.
func (w sheets) autoEvidence(s *workbook.Sheet) {
	type row = *placement.Result
	chose := w.out.Results.That(view.ChoseR)
	if len(chose) == 0 {
		return
	}
	s.Heading("How R was chosen")
	s.Paragraph(fmt.Sprintf("Robustness is auto, so %s: it has the best held-out mean below, and a tie goes to the larger R. "+
		"The winner's score is a little optimistic, since it was picked on the same scenarios.",
		words.Pick(w.Many, "each "+w.Product.One()+" has its own R", "R is "+words.R(chose[0].Settings.Robustness))))
	columns := []column.Of[row]{
		column.Text(string(w.Product), func(r row) string { return r.Problem.Product }).If(w.Many),
		column.Fixed("Chosen R", 2, func(r row) float64 { return r.Auto.R[r.Auto.Chosen] }).Bold(),
	}
	var candidates []float64
	for _, r := range chose {
		candidates = append(candidates, r.Auto.R...)
	}
	slices.Sort(candidates)
	for _, R := range slices.Compact(candidates) {
		columns = append(columns, column.Number("Mean at R="+words.R(R), func(r row) float64 {
			if i := slices.Index(r.Auto.R, R); i >= 0 {
				return r.Auto.HeldOut[i]
			}
			return math.NaN()
		}).In(w.Money).Rough().BoldWhere(func(r row) bool { return r.Auto.R[r.Auto.Chosen] == R }))
	}
	column.On(s, columns...).Add(chose...)
}

// A scenario is a row of SAA scenarios.
type scenario struct {
	view.Key
	in     comparison
	index  int
	values map[string][]float64 // in every scenario, by the name of the policy
}

func (s scenario) best() float64 { return s.in.hindsight().Values[s.index] }

// scenarios shows shares of hindsight, since a colour scale over values would only show which scenarios are large.
func (w sheets) scenarios(s *workbook.Sheet) {
	s.Title("Each policy in each scenario")
	if w.whyNotCompared(s) {
		return
	}
	w.caveats(s)
	s.Note("Each figure is the share of the best in hindsight that the policy reached, held out where there is more than one scenario. " +
		"Green is close to the best; red is the furthest. A policy that gives the same plan as another is hidden.")
	var all []scenario // the first of each comparison
	if w.Many && w.out.Comparison != nil {
		all = append(all, scenario{Key: view.Key{Product: "All"}, in: comparisonOf(w.out.Comparison)})
	}
	for _, r := range w.compared {
		all = append(all, scenario{Key: view.KeyOf(r.Problem, -1, -1), in: comparisonOf(r.Comparison)})
	}
	columns := []column.Of[scenario]{
		column.Product[scenario](w.Terms).If(w.Many),
		column.Text("Scenario", func(r scenario) string { return r.in.Scenarios[r.index] }).Pinned(),
		column.Percent("Weight", 1, func(r scenario) float64 { return r.in.Weights[r.index] }),
		column.Number(words.Pick(w.Stock, "Best sales", "Best value")+" in hindsight", scenario.best).In(w.Money).Rough(),
	}
	names, distinct := policyNames(all)
	lowest := 1 - leastColourSpan
	for _, name := range names {
		columns = append(columns, column.Percent(name, 1, func(r scenario) float64 {
			if r.values[name] == nil {
				return math.NaN()
			}
			share := figure.ShareOf(r.values[name][r.index], r.best())
			lowest = min(lowest, share)
			return share
		}).HiddenIf(!distinct[name]))
	}
	t := column.List(s, columns...)
	for _, row := range all {
		row.values = map[string][]float64{}
		for _, score := range row.in.policies() {
			row.values[scoreName(score)] = score.Values
		}
		for row.index = range row.in.Scenarios {
			t.Add(row)
		}
	}
	t.ColourScale(t.Index(names[0]), t.Index(names[len(names)-1]), lowest, 1)
}

// policyNames lists every policy that a comparison scores, and marks those that have a plan of their own in one.
// Products can differ in these, as when only some have a forecast; the fullest comparison sets the order.
// Tailored comes last, since formulas may refer to the other columns by their letters.
func policyNames(all []scenario) (names []string, distinct map[string]bool) {
	fullest := slices.MaxFunc(all, func(a, b scenario) int { return cmp.Compare(len(a.in.Scores), len(b.in.Scores)) })
	distinct = map[string]bool{}
	for _, c := range append([]scenario{fullest}, all...) {
		for row, score := range c.in.policies() {
			name := scoreName(score)
			if _, seen := distinct[name]; !seen {
				names = append(names, name)
			}
			distinct[name] = distinct[name] || c.in.FirstAlike(row) == row
		}
	}
	for _, last := range []placement.Policy{placement.Tailored, placement.Usual} {
		if i := slices.Index(names, scoreName(placement.Score{Policy: last})); i > 0 {
			names = slices.Concat(names[:i], names[i+1:], names[i:i+1])
		}
	}
	return names, distinct
}

func (w sheets) saaPlan(s *workbook.Sheet) {
	s.Title("SAA's plan beside the recommended one")
	if w.whyNotCompared(s) {
		return
	}
	s.Note(saaGloss + " Here it is fitted to all of them, and totalled by " + w.Site.One() + ". To get it in full on the Plan sheet, set Policy to saa.")
	s.Note(w.StandInNote())
	type row struct {
		view.Key
		uses [3]placement.SiteUse // of each of the plans below
	}
	var units, values, fills []column.Of[row]
	for k, plan := range []string{"SAA ", "Recommended ", "Forecast "} {
		units = append(units, column.Number(plan+"units", func(r row) float64 { return r.uses[k].Units }).Optional())
		values = append(values, column.Number(plan+words.Pick(w.Budgets, "spend", "value"), func(r row) float64 { return r.uses[k].Spend }).
			In(w.Money).Optional().If(!w.Stock))
		fills = append(fills, column.Percent(plan+"fill", 1, func(r row) float64 { return r.uses[k].Fill }).Optional().If(!w.Stock))
	}
	units = append(units, column.Change("Recommended less SAA", func(r row) float64 {
		return figure.Gap(r.uses[1].Units-r.uses[0].Units, max(r.uses[1].Units, r.uses[0].Units))
	}).Optional())
	keys := []column.Of[row]{column.Product[row](w.Terms).If(w.Split), column.Site[row](w.Terms)}
	t := column.List(s, slices.Concat(keys, units, values, fills)...)
	for _, r := range w.compared {
		for j, site := range r.Sites {
			forecast := placement.SiteUse{Units: math.NaN(), Spend: math.NaN(), Fill: math.NaN()}
			if r.Comparison.Forecast != nil {
				forecast = r.Comparison.Forecast[j]
			}
			t.Add(row{view.KeyOf(r.Problem, -1, j), [3]placement.SiteUse{r.Comparison.SAA[j], site.Plan, forecast}})
		}
	}
}
