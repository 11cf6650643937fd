package view

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	// Recommended is the row of a comparison against which every sentence and every visible judgement of noise is made.
	Recommended = 0
	// ShortChart is the rows of a chart that lets a table and two such charts share a printed page.
	ShortChart = 17
)

// An Outcome is the plans of one input, summed up, with what decides how they are told.
type Outcome struct {
	placement.Summary
	Results Results
	Terms   *Terms
	Run     Run

	Tailored  bool // every plan is, and allocates demand
	Edited    bool // the plan is the planner's own change to the recommendation
	Unadvised bool // the input has nothing that the planner would know as advice
	OwnAdvice bool // the plan is that advice, so there is nothing to set it against
}

// New arranges an outcome in the planner's words.
func New(run Run, out *placement.Outcome) *Outcome {
	o := &Outcome{Summary: out.Summary(), Results: out.Results, Run: run}
	o.Terms = NewTerms(run.Words, o.Results.Problems(), o.Source)
	o.Terms.Loose = o.Terms.Packed && o.Stock != nil && o.Stock.Total.Loose > 0
	o.Tailored, o.Edited = o.Policy == placement.Tailored && !o.Terms.Stock, o.Edit != nil && o.Edit.Units > 0
	o.Unadvised = o.Source == placement.FromRobust
	o.OwnAdvice = o.Unadvised && o.Policy == placement.Robust
	return o
}

// RiskiestFirst orders the products by their guarantee as it is shown, then by size.
func (o *Outcome) RiskiestFirst() Results {
	shown := func(r *placement.Result) float64 { return figure.RoundDown(o.Terms.Safety(r.Plan)) }
	return slices.SortedStableFunc(slices.Values(o.Results), func(a, b *placement.Result) int {
		return cmp.Or(cmp.Compare(shown(a), shown(b)), cmp.Compare(b.Plan.Value, a.Plan.Value), cmp.Compare(b.Plan.Units, a.Plan.Units))
	})
}

// Some counts some of the products: "3 of the 8 SKUs".
func (o *Outcome) Some(some Results) string { return o.Terms.Product.Some(len(some), len(o.Results)) }

// Safety is the guarantee against hindsight: of sales, for stock.
func (t *Terms) Safety(totals placement.Totals) float64 {
	return words.Pick(t.Stock, totals.WorstSales, totals.Certified.Robustness)
}

// Results are the plans of the separate products.
type Results []*placement.Result

// Problems lists those that they are of.
func (all Results) Problems() (problems []*placement.Problem) {
	for _, r := range all {
		problems = append(problems, r.Problem)
	}
	return problems
}

// That lists those that pass a test.
func (all Results) That(test func(*placement.Result) bool) Results { return Filter(all, test) }

// Any reports whether one passes a test.
func (all Results) Any(test func(*placement.Result) bool) bool { return slices.ContainsFunc(all, test) }

// Filter lists the items that pass a test.
func Filter[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// IsCompared reports whether the policies were compared for a product.
func IsCompared(r *placement.Result) bool { return r.Comparison != nil }

// Compared is a comparison, to be read out.
type Compared struct{ *placement.Comparison }

// Row finds the first row of a policy, or gives -1.
func (c Compared) Row(policy placement.Policy) int {
	return slices.IndexFunc(c.Scores, func(s placement.Score) bool { return s.Policy == policy })
}

// Mean is the figure by which a row is judged: held out, unless nothing can be.
func (c Compared) Mean(row int) float64 {
	return words.Pick(c.Folds > 0, c.Scores[row].HeldOut, c.Scores[row].InSample)
}

// TestedOn says what the figures of a comparison rest on.
func TestedOn(c *placement.Comparison) string {
	return words.Pick(c.Folds == 0, "on the one scenario",
		fmt.Sprintf("on %d %sscenarios, each held out as if it were new", len(c.Scenarios), words.If(c.Simulated, "simulated ")))
}

// HasScenarios reports whether its input has scenarios, or an outlook to draw them from.
func HasScenarios(r *placement.Result) bool {
	return len(r.Problem.Scenarios)+len(r.Problem.Outlook) > 0
}

// ChoseR reports whether its Robustness was chosen on the scenarios.
func ChoseR(r *placement.Result) bool { return r.Auto != nil }

// HasOwnR reports whether a site of its input has a Robustness of its own.
func HasOwnR(r *placement.Result) bool { return len(r.Problem.Robustness) > 0 }

// HedgesBySite reports whether its plan took that.
func HedgesBySite(r *placement.Result) bool { return HasOwnR(r) && r.Hedging != nil }

// RobustnessAt is the R of a site, or NaN unless the plan is hedged.
func RobustnessAt(r *placement.Result, site int) float64 {
	if r.Hedging == nil {
		return math.NaN()
	}
	return r.Hedging.Sites[site]
}

// A Key says what a row is about. A row type that embeds it can have the shared columns of package column.
type Key struct {
	Product, Demand, Site string
	Stock                 *placement.Stocked // what is placed of that product at that site; nil unless stock is
}

// About returns the key.
func (k Key) About() Key { return k }

// KeyOf names a demand, a site, or the lane between them. Either index may be -1.
func KeyOf(p *placement.Problem, demand, site int) Key {
	k := Key{Product: p.Product}
	if demand >= 0 {
		k.Product, k.Demand = cmp.Or(p.Demands[demand].Product, p.Product), p.Demands[demand].Name
	}
	if site >= 0 {
		k.Site = p.Sites[site].Name
	}
	return k
}

// Stocked yields every product at every site that has any of it, under the plan or the advice.
func Stocked(p *placement.Problem, s *placement.Stocking) iter.Seq[Key] {
	return func(yield func(Key) bool) {
		for _, product := range s.Products {
			for c, here := range product.Cells {
				k := Key{Product: cmp.Or(product.Name, p.Product), Site: p.Sites[here.Site].Name, Stock: &product.Cells[c].Stocked}
				if here.OnHand+here.Sent+here.Advised > 0 && !yield(k) {
					return
				}
			}
		}
	}
}

// UnitCosts are the costs of a unit, by demand and site.
type UnitCosts map[[2]int]float64

// CostsOf looks up the lanes of some lines. It is nil if the problem has no costs.
func CostsOf(p *placement.Problem, lines []placement.Line) UnitCosts {
	if p.Costs == nil {
		return nil
	}
	costs := make(UnitCosts, len(lines))
	for _, l := range lines {
		costs[[2]int{l.Demand, l.Site}] = math.NaN()
	}
	for k, lane := range p.Lanes {
		key := [2]int{int(lane.Demand), int(lane.Site)}
		if _, ok := costs[key]; ok {
			costs[key] = p.Costs.PerUnit[k]
		}
	}
	return costs
}

// Freight is the cost of a line.
func (c UnitCosts) Freight(l placement.Line) float64 { return l.Quantity * c[[2]int{l.Demand, l.Site}] }

// HasFlights reports whether the sites of a result have dates of their own.
func HasFlights(r *placement.Result) bool {
	return r.Problem.Calendar != nil && len(r.Problem.Calendar.Flights) > 0
}
