package report

import (
	"cmp"
	"slices"

	"github.com/hedgeplan/hedgeplan/placement"
)

// A view is an outcome, with the terms in which to tell it.
type view struct {
	terms
	placement.Summary
	run       Run
	results   []*placement.Result
	tailored  bool // every plan is, and allocates demand
	ownAdvice bool // there is nothing to set the plan against
}

func newView(run Run, out *placement.Outcome) *view {
	v := &view{Summary: out.Summary(), run: run, results: out.Results}
	var problems []*placement.Problem
	for _, r := range out.Results {
		problems = append(problems, r.Problem)
	}
	v.terms = termsOf(run, problems, v.Source)
	v.ownAdvice = v.Source == placement.FromRobust && v.Policy == placement.Robust
	v.tailored = v.Policy == placement.Tailored && !v.stock
	return v
}

// count is the number of products that pass a test.
func (v *view) count(test func(*placement.Result) bool) int {
	n := 0
	for _, r := range v.results {
		if test(r) {
			n++
		}
	}
	return n
}

// summaryOf sums up one product alone.
func summaryOf(r *placement.Result) placement.Summary {
	return (&placement.Outcome{Results: []*placement.Result{r}}).Summary()
}

// safety is the guarantee against hindsight: of sales, for stock.
func (t terms) safety(totals placement.Totals) float64 {
	return pick(t.stock, totals.WorstSales, totals.Certified.Robustness)
}

// riskiestFirst orders the products by their guarantee as it is shown, then by size.
func (v *view) riskiestFirst() []*placement.Result {
	sorted := slices.Clone(v.results)
	slices.SortStableFunc(sorted, func(a, b *placement.Result) int {
		return cmp.Or(cmp.Compare(RoundDown(v.safety(a.Plan)), RoundDown(v.safety(b.Plan))),
			cmp.Compare(b.Plan.Value, a.Plan.Value), cmp.Compare(b.Plan.Units, a.Plan.Units))
	})
	return sorted
}

// A siteTotal is the use of one site over all products: in spend if every site has a budget, else in units.
type siteTotal struct {
	name         string
	plan, advice float64
}

func (s siteTotal) change() float64 { return difference(s.plan, s.advice) }

func (v *view) siteTotals() []siteTotal {
	totals := make([]siteTotal, len(v.Sites))
	for j, s := range v.Sites {
		totals[j] = siteTotal{s.Name, pick(v.money, s.Plan.Spend, s.Plan.Units), pick(v.money, s.Advice.Spend, s.Advice.Units)}
	}
	return totals
}
