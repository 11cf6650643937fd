package guarantee

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// besideAlgorithm2 sets the tailored plans beside the hedged ones, in all and site by site, if there are any.
func besideAlgorithm2(s *workbook.Sheet, o *view.Outcome) {
	t, results := o.Terms, o.Results.That(func(r *placement.Result) bool { return r.Tailoring != nil && r.Tailoring.Hedged != nil })
	skipped := func(r *placement.Result) bool {
		return r.Tailoring != nil && r.Tailoring.Hedged == nil && r.Settings.Quick && r.Problem.Inbound == nil
	}
	s.Note(words.If(o.Results.Any(skipped), "To see Algorithm 2's plan beside one of this size, run again without --quick."))
	if len(results) == 0 {
		return
	}
	s.Heading("Beside Algorithm 2")
	s.Note(fmt.Sprintf(words.Pick(t.Stock,
		"Algorithm 2 is Jin and Ma's method, the hedged policy. It stocks each %s towards its advice level: the share of its free space "+
			"that %s would leave empty.",
		"Algorithm 2 is Jin and Ma's method, the hedged policy. It fills each %s towards its advice level: the share of its limit that %s would use.",
	), t.Site.One(), t.Advice.Name) + " Its plan here is not rounded." +
		words.If(results.Any(view.HasOwnR), " It takes the "+t.Site.Many()+"' own Robustness or Trust."))
	bothPlans(s, o, results)
	s.Space()
	type site struct {
		view.Key
		advice, hedged, plan placement.SiteUse
	}
	share := words.Pick(t.Stock, " share left empty", " fill")
	sites := column.On(s, column.Product[site](t).If(t.Many), column.Site[site](t),
		column.Percent("Advice level", 1, func(s site) float64 { return s.advice.Fill }),
		column.Percent("Algorithm 2's"+share, 1, func(s site) float64 { return s.hedged.Fill }),
		column.Percent(recommended+share, 1, func(s site) float64 { return s.plan.Fill }),
		column.Number("Algorithm 2's units", func(s site) float64 { return s.hedged.Units }),
		column.Number("Recommended units", func(s site) float64 { return s.plan.Units }))
	for _, r := range results {
		for j, at := range r.Sites {
			sites.Add(site{view.KeyOf(r.Problem, -1, j), at.Advice, r.Tailoring.Hedged.Sites[j], at.Plan})
		}
	}
}

func bothPlans(s *workbook.Sheet, o *view.Outcome, results view.Results) {
	type plan struct {
		view.Key
		placement.Totals
		name string
		mean float64
	}
	t, scenarios := o.Terms, results.Any(view.HasScenarios)
	onSales, hasMean := t.Stock && o.Stock.OnSales, results.Any(view.IsCompared) || !scenarios && !t.Stock
	plans := column.On(s, column.Product[plan](t).If(t.Many),
		column.Text("Plan", func(p plan) string { return p.name }),
		column.Number(meanName(scenarios), func(p plan) float64 { return p.mean }).In(t.Money).Rough().If(hasMean),
		column.Number("Units now", func(p plan) float64 { return p.Units }).If(!t.Stock),
		column.Floor("Worst case of sales", func(p plan) float64 { return p.WorstSales }).If(t.Stock),
		column.Floor("Certified robustness", func(p plan) float64 { return p.Certified.Robustness }).If(!onSales),
		column.Floor(words.Pick(onSales, "Sales", certified)+" consistency", func(p plan) float64 { return p.Certified.Consistency }))
	for _, r := range results {
		key, hedged, mean := view.KeyOf(r.Problem, -1, -1), r.Tailoring.Hedged, words.Pick(view.HasScenarios(r), math.NaN(), r.Plan.Value)
		if view.IsCompared(r) {
			mean = r.Comparison.Scores[view.Recommended].InSample
		}
		plans.Add(plan{key, r.Plan, recommended, mean}, plan{key, hedged.Totals, "Algorithm 2, R=" + words.R(hedged.Robustness), hedged.Mean})
	}
}
