package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Figures sum up an outcome: totals, and the lowest guarantees of any product, unrounded.
type Figures struct {
	Products                                  int
	Value, Units                              float64
	Robustness, Consistency, AdviceRobustness float64
}

// Headline gives the figures of an outcome. A guarantee must go through [RoundDown] before it is shown.
func Headline(out *placement.Outcome) Figures {
	v := newView(Run{}, out)
	return Figures{
		Products: len(out.Results), Value: v.plan.Value, Units: v.plan.Units,
		Robustness: v.plan.Certified.Robustness, Consistency: v.plan.Certified.Consistency,
		AdviceRobustness: v.advised.Certified.Robustness,
	}
}

// A view is an outcome with its sums.
type view struct {
	terms
	run     Run
	results []*placement.Result
	policy  placement.Policy // of every product; empty if they differ

	plan, advised placement.Totals      // summed, with the lowest guarantees
	unrounded     *placement.Totals     // likewise; nil without whole units
	promised      *adwords.Guarantee    // the lowest; nil unless every product has a promise
	comparison    *placement.Comparison // of the one product, or of all together; may be nil
	asked         float64               // the units of demand, or of stock
	changed       int                   // the products whose plan is not their advice
	ownAdvice     bool                  // there is nothing to set the plan against
}

func newView(run Run, out *placement.Outcome) *view {
	v := &view{run: run, results: out.Results, comparison: out.Overall, plan: noTotals(), advised: noTotals()}
	var problems []*placement.Problem
	var sources []placement.Source
	var policies []placement.Policy
	var promises []*adwords.Guarantee
	unrounded := noTotals()
	for _, r := range out.Results {
		problems, promises = append(problems, r.Problem), append(promises, r.Promised)
		sources, policies = append(sources, r.Settings.Advice), append(policies, r.Settings.Policy)
		addTotals(&v.plan, r.Plan)
		addTotals(&v.advised, r.Advice)
		addTotals(&unrounded, *cmp.Or(r.Unrounded, &r.Plan))
		if r.Unrounded != nil {
			v.unrounded = &unrounded
		}
		v.asked += asked(r.Problem)
		if changedLines(r) > 0 {
			v.changed++
		}
	}
	v.terms = newTerms(run, problems, sources)
	v.policy, v.promised = common(problems, policies), lowestPromise(promises)
	v.ownAdvice = v.source == placement.FromRobust && v.policy == placement.Robust
	if len(out.Results) == 1 {
		v.comparison = out.Results[0].Comparison
	}
	return v
}

func noTotals() placement.Totals {
	return placement.Totals{Certified: adwords.Guarantee{Robustness: 1, Consistency: 1}, WorstSales: 1}
}

func addTotals(sum *placement.Totals, t placement.Totals) {
	sum.Value += t.Value
	sum.Units += t.Units
	sum.Certified = lower(sum.Certified, t.Certified)
	sum.WorstSales = min(sum.WorstSales, t.WorstSales)
}

func lower(a, b adwords.Guarantee) adwords.Guarantee {
	return adwords.Guarantee{Robustness: min(a.Robustness, b.Robustness), Consistency: min(a.Consistency, b.Consistency)}
}

// lowestPromise is what all the promises together promise: nothing, if one is missing.
func lowestPromise(promises []*adwords.Guarantee) *adwords.Guarantee {
	if len(promises) == 0 || slices.Contains(promises, nil) {
		return nil
	}
	lowest := *promises[0]
	for _, p := range promises {
		lowest = lower(lowest, *p)
	}
	return &lowest
}

// asked is the number of units that a problem has to allocate or place.
func asked(p *placement.Problem) float64 {
	if p.Stock != nil {
		return p.Stock.Quantity
	}
	sum := 0.0
	for _, d := range p.Demands {
		sum += d.Quantity
	}
	return sum
}

func changedLines(r *placement.Result) int {
	n := 0
	for _, l := range r.Lines {
		if difference(l.Quantity, l.Advice) != 0 {
			n++
		}
	}
	return n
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

// leftOver sums the unserved units that have one of the reasons, or any reason if none is given.
func leftOver(unserved []placement.Unserved, reasons ...placement.Reason) float64 {
	sum := 0.0
	for _, u := range unserved {
		if len(reasons) == 0 || slices.Contains(reasons, u.Reason) {
			sum += u.Quantity
		}
	}
	return sum
}

func (v *view) leftOver(reasons ...placement.Reason) float64 {
	sum := 0.0
	for _, r := range v.results {
		sum += leftOver(r.Unserved, reasons...)
	}
	return sum
}

// safety is the guarantee that matters most to a planner: of sales, for stock.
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
	var totals []siteTotal
	index := map[string]int{}
	for _, r := range v.results {
		for j, s := range r.Sites {
			name := r.Problem.Sites[j].Name
			k, ok := index[name]
			if !ok {
				k, index[name] = len(totals), len(totals)
				totals = append(totals, siteTotal{name: name})
			}
			totals[k].plan += pick(v.money, s.Plan.Spend, s.Plan.Units)
			totals[k].advice += pick(v.money, s.Advice.Spend, s.Advice.Units)
		}
	}
	return totals
}

// forecastAdjusted reports whether the advice is a forecast that could not be followed as it was written.
func forecastAdjusted(r *placement.Result) bool {
	f := r.Problem.Forecast
	if f == nil || r.Settings.Advice != placement.FromForecast {
		return false
	}
	differs := func(a, b float64) bool { return math.Abs(a-b) > guaranteeSlack*max(a, b) }
	total, sum := asked(r.Problem), 0.0
	for _, given := range f.Rows {
		sum += given.Amount
		if f.Measure == placement.ByLane {
			continue
		}
		use := r.Sites[given.Index].Advice
		reached := map[placement.Measure]float64{
			placement.ByQuantity: use.Units, placement.ByShare: shareOf(use.Units, total),
			placement.BySpend: use.Spend, placement.ByLevel: use.Fill,
		}
		if differs(given.Amount, reached[f.Measure]) {
			return true
		}
	}
	return f.Measure == placement.ByLane && differs(sum, r.Advice.Units)
}
