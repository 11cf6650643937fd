package result

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// A Summary is an Outcome over all its products: amounts add up, and each guarantee is the lowest of any product.
type Summary struct {
	Policy problem.Policy // of every product with something to allocate; empty if they differ
	Source problem.Source // of their advice, likewise

	Plan, Advice Totals
	Unrounded    *Totals            // nil without whole units
	Promised     *adwords.Guarantee // nil unless every product has a promise
	Sweep        []SweepPoint       // nil unless every product has one: a figure that left one out would not hold for all
	Comparison   *Comparison        // of the one product, or Outcome.Overall

	Asked          float64            // the units of demand, or of stock
	Unserved       float64            // of those, under the plan
	UnservedBy     map[Reason]float64 // the same, by reason
	AdviceUnserved float64
	Sites          []SiteTotal // one for each name, in the order of first mention

	Stock   *StockSummary      // nil unless every product places stock
	Freight *Freight           // nil unless every product has costs
	Floors  *adwords.Guarantee // the lowest that any tailored plan keeps; nil unless every product has one

	Changed      int  // the products whose plan is not their advice
	ChangedLines int  // the lines on which they differ
	Adjusted     bool // some forecast that is the advice could not be followed as it was written

	Edit *Edit // nil unless the results are of Review

	Usual *UsualWay // nil unless every product has one
	Gain  *Gain     // over it; nil without a Comparison

	_ struct{} // so that fields can be added
}

// A SiteTotal is what all the products take from the sites of one name. A sum has no Fill: it is 0.
type SiteTotal struct {
	Name         string
	Plan, Advice SiteUse
}

// Summary sums up the results.
func (o *Outcome) Summary() Summary {
	s := Summary{
		Policy: shared(o.Results, func(s problem.Settings) problem.Policy { return s.Policy }),
		Source: shared(o.Results, func(s problem.Settings) problem.Source { return s.Advice }),
		Plan:   noTotals(), Advice: noTotals(), UnservedBy: map[Reason]float64{},
		Sweep: lowestSweep(o.Results), Comparison: o.Overall, Sites: siteTotals(o.Results),
		Freight: totalFreight(o.Results), Floors: lowestFloors(o.Results), Edit: totalEdit(o.Results),
	}
	if len(o.Results) == 1 {
		s.Comparison = o.Results[0].Comparison
	}
	s.Usual, s.Gain = totalUsual(o.Results, s.Sites), totalGain(o.Results, s.Comparison)
	s.Stock = stockSummary(o.Results, s.Comparison, s.Source)
	unrounded := noTotals()
	for k, r := range o.Results {
		if k == 0 {
			s.Promised = r.Promised
		}
		s.Promised = lowerPromise(s.Promised, r.Promised)
		s.Plan.add(r.Plan)
		s.Advice.add(r.Advice)
		unrounded.add(*cmp.Or(r.Unrounded, &r.Plan))
		if r.Unrounded != nil {
			s.Unrounded = &unrounded
		}
		s.count(r)
	}
	s.AdviceUnserved = num.Left(s.Asked, s.Advice.Units)
	return s
}

// count adds what one result asks, leaves and changes.
func (s *Summary) count(r *Result) {
	s.Asked += unitsAsked(r.Problem)
	for _, u := range r.Unserved {
		s.Unserved += u.Quantity
		s.UnservedBy[u.Reason] += u.Quantity
	}
	before := s.ChangedLines
	for _, l := range r.Lines {
		if num.Differ(l.Quantity, l.Advice, num.Rounding) {
			s.ChangedLines++
		}
	}
	if s.ChangedLines > before {
		s.Changed++
	}
	s.Adjusted = s.Adjusted || r.forecastAdjusted()
}

// noTotals is the sum of no allocations.
func noTotals() Totals {
	return Totals{Certified: adwords.Guarantee{Robustness: 1, Consistency: 1}, WorstSales: 1}
}

func (t *Totals) add(other Totals) {
	t.Value += other.Value
	t.Units += other.Units
	t.Certified = Lower(t.Certified, other.Certified)
	t.WorstSales = min(t.WorstSales, other.WorstSales)
}

// Lower takes the lower of each figure.
func Lower(a, b adwords.Guarantee) adwords.Guarantee {
	return adwords.Guarantee{Robustness: min(a.Robustness, b.Robustness), Consistency: min(a.Consistency, b.Consistency)}
}

// lowerPromise is what two promises together promise: nothing, if one is missing.
func lowerPromise(a, b *adwords.Guarantee) *adwords.Guarantee {
	if a == nil || b == nil {
		return nil
	}
	return new(Lower(*a, *b))
}

func lowestSweep(results []*Result) []SweepPoint {
	if len(results) == 0 {
		return nil
	}
	sweep := slices.Clone(results[0].Sweep)
	for _, r := range results[1:] {
		if len(r.Sweep) != len(sweep) {
			return nil
		}
		for i, p := range r.Sweep {
			low := &sweep[i]
			low.Value += p.Value
			low.Promised = lowerPromise(low.Promised, p.Promised)
			low.Certified, low.CoinFlip = Lower(low.Certified, p.Certified), Lower(low.CoinFlip, p.CoinFlip)
		}
	}
	return sweep
}

func siteTotals(results []*Result) []SiteTotal {
	var totals []SiteTotal
	index := map[string]int{}
	for _, r := range results {
		for j, s := range r.Sites {
			name := r.Problem.Sites[j].Name
			if _, ok := index[name]; !ok {
				index[name] = len(totals)
				totals = append(totals, SiteTotal{Name: name})
			}
			t := &totals[index[name]]
			t.Plan.Units += s.Plan.Units
			t.Plan.Spend += s.Plan.Spend
			t.Advice.Units += s.Advice.Units
			t.Advice.Spend += s.Advice.Spend
		}
	}
	return totals
}

// shared is the choice that all the products share, or empty if they differ.
// A product with nothing to allocate has no say, since every choice gives it the same empty plan.
func shared[T ~string](results []*Result, choice func(problem.Settings) T) T {
	var all, active []T
	for _, r := range results {
		all = append(all, choice(r.Settings))
		if unitsAsked(r.Problem) > 0 {
			active = append(active, choice(r.Settings))
		}
	}
	if active == nil {
		active = all
	}
	if distinct := slices.Compact(active); len(distinct) == 1 {
		return distinct[0]
	}
	return ""
}

// unitsAsked is the number of units that a problem has to allocate or place.
func unitsAsked(p *problem.Problem) float64 {
	if p.Stock != nil {
		return p.Stock.Quantity
	}
	total := 0.0
	for _, d := range p.Demands {
		total += d.Quantity
	}
	return total
}

func (r *Result) forecastAdjusted() bool {
	f := r.Problem.Forecast
	if f == nil || r.Settings.Advice != problem.FromForecast {
		return false
	}
	if r.Stocking != nil {
		return r.Stocking.adjusted
	}
	if problem.IsByLane(f) {
		given := 0.0
		for _, row := range f.Rows {
			given += problem.ForecastUnits(r.Problem, row)
		}
		return num.Differ(given, r.Advice.Units, num.Noticeable) || r.forecastMoved()
	}
	asked := unitsAsked(r.Problem)
	return slices.ContainsFunc(f.Rows, func(given problem.ForecastRow) bool {
		reached := InMeasure(r.Sites[given.Index].Advice, f.Measure)
		if f.Measure == problem.ByShare {
			reached = num.Share(reached, asked)
		}
		return num.Differ(given.Amount, reached, num.Noticeable)
	})
}

// forecastMoved reports whether rules changed the lanes of a forecast by lane.
func (r *Result) forecastMoved() bool {
	p := r.Problem
	if p.Stock != nil || len(p.Rules)+len(p.Pacing) == 0 {
		return false
	}
	advised := map[[2]int]float64{}
	for _, l := range r.Lines {
		advised[[2]int{l.Demand, l.Site}] = l.Advice
	}
	return slices.ContainsFunc(p.Forecast.Rows, func(row problem.ForecastRow) bool {
		l := p.Lanes[row.Index]
		return num.Differ(problem.ForecastUnits(p, row), advised[[2]int{int(l.Demand), int(l.Site)}], num.Noticeable)
	})
}

func totalFreight(results []*Result) *Freight {
	if len(results) == 0 || !num.All(results, func(r *Result) bool { return r.Freight != nil }) {
		return nil
	}
	total := &Freight{}
	for _, r := range results {
		total.Plan += r.Freight.Plan
		total.Advice += r.Freight.Advice
	}
	return total
}

// lowestFloors passes over a floor that does not apply.
func lowestFloors(results []*Result) *adwords.Guarantee {
	if len(results) == 0 || !num.All(results, func(r *Result) bool { return r.Tailoring != nil }) {
		return nil
	}
	low := results[0].Tailoring.Floors
	for _, r := range results[1:] {
		floors := r.Tailoring.Floors
		low.Robustness = min(low.Robustness, floors.Robustness)
		if math.IsNaN(low.Consistency) || floors.Consistency < low.Consistency {
			low.Consistency = floors.Consistency
		}
	}
	return &low
}

// totalEdit adds up the edits of a review, with the lowest of each guarantee. It is nil for the results of Plan.
func totalEdit(results []*Result) *Edit {
	if len(results) == 0 || results[0].Edit == nil {
		return nil
	}
	total := &Edit{Before: noTotals(), OnSales: results[0].Edit.OnSales}
	for _, r := range results {
		total.Units += r.Edit.Units
		total.Before.add(r.Edit.Before)
		total.OnSales = Lower(total.OnSales, r.Edit.OnSales)
		total.Freight += r.Edit.Freight
		total.Expected += r.Edit.Expected
	}
	return total
}
