// Package guarantee tells what is proven of a plan: in sentences, and on the Guarantees sheet.
package guarantee

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A measure is one of the two figures of a guarantee.
type measure struct {
	name, onSales string
	of            func(adwords.Guarantee) float64
}

var (
	robustness  = measure{"robustness", "worst case of sales", func(g adwords.Guarantee) float64 { return g.Robustness }}
	consistency = measure{"consistency", "sales consistency", func(g adwords.Guarantee) float64 { return g.Consistency }}
)

// Floors tells what a plan is proven to earn, and what it was held to.
type Floors struct {
	*view.Terms
	out *view.Outcome
}

// NewFloors returns the Floors of an outcome.
func NewFloors(o *view.Outcome) Floors { return Floors{o.Terms, o} }

// Proven gives the guarantee for the verdict: one sentence, with one figure.
func (f Floors) Proven() string {
	o := f.out
	if f.Stock {
		return newSales(o).proven()
	}
	return fmt.Sprintf("Whatever demand comes later, %s earns %s of the best possible in hindsight%s.",
		words.Pick(f.Many, "every "+f.Product.One(), "the plan"), words.AtLeast(o.Plan.Certified.Robustness), words.If(f.Unpriced, ", at the stand-in price")) +
		words.If(o.Results.Any(owesLater), " Serving commitments or a Least pace first on the later days can take it under that.")
}

// owesLater reports whether something comes before earnings on the later days.
func owesLater(r *placement.Result) bool {
	return r.Problem.Calendar != nil && (r.Settings.LeastPace > 0 || slices.ContainsFunc(r.Pacing, func(p placement.PaceResult) bool { return p.Owed > p.Units }))
}

// Kept says what a tailored plan was chosen from.
func (f Floors) Kept() string {
	o := f.out
	if !o.Tailored || o.Floors == nil {
		return ""
	}
	floors := "a floor of " + words.Floor(o.Floors.Robustness) + " of hindsight"
	if !math.IsNaN(o.Floors.Consistency) {
		floors = fmt.Sprintf("floors of %s of hindsight and %s of %s", words.Floor(o.Floors.Robustness), words.Floor(o.Floors.Consistency),
			words.Pick(o.Source == placement.FromUsual, "even pacing", "the forecast"))
	}
	proven := o.Plan.Certified
	under := figure.ShowsUnder(proven.Robustness, o.Floors.Robustness) || figure.ShowsUnder(proven.Consistency, o.Floors.Consistency)
	floors += words.If(f.Many, " or more") + words.If(under && o.Unrounded != nil, ", before rounding")
	switch {
	case o.Results.Any(view.HasScenarios):
		return fmt.Sprintf("The plan was tailored to do best on your scenarios while keeping %s.", floors)
	case o.Source == placement.FromForecast && !o.Results.Any(view.HasFlights):
		return fmt.Sprintf("The plan was tailored to risk the least against the forecast while keeping %s.", floors)
	}
	return fmt.Sprintf("The plan was tailored to keep %s.", floors)
}

// Missed says which floor of a tailored plan gave way, and which one rounding took the plan under.
func (f Floors) Missed() string {
	switch {
	case f.out.Stock != nil:
		return newSales(f.out).missed()
	case !f.out.Tailored:
		return ""
	}
	return words.Paragraph(f.gaveWay(robustness, ""), f.gaveWay(consistency, " beside that robustness"),
		f.roundedUnder(robustness), f.roundedUnder(consistency))
}

func (m measure) gaveWay(r *placement.Result) bool {
	return r.Tailoring != nil && figure.IsUnder(m.of(r.Tailoring.Floors), m.of(r.Tailoring.Asked))
}

func (f Floors) gaveWay(m measure, beside string) string {
	gave := f.out.Results.That(m.gaveWay)
	if len(gave) == 0 {
		return ""
	}
	opening := fmt.Sprintf("No plan%s is proven to reach a %s of %s%s", words.If(gave[0].Settings.ServeAll || f.Unpriced, " that serves all it can"),
		m.name, words.Floor(m.of(gave[0].Tailoring.Asked)), beside)
	if f.Many {
		return fmt.Sprintf("%s for %s, so there that floor gave way to the most that can be had.", opening, f.out.Some(gave))
	}
	return fmt.Sprintf("%s, so that floor gave way to the most that can be had, %s.", opening, words.Floor(m.of(gave[0].Tailoring.Floors)))
}

func (f Floors) roundedUnder(m measure) string {
	under := f.out.Results.That(func(r *placement.Result) bool {
		return r.Tailoring != nil && r.Unrounded != nil && figure.IsUnder(m.of(r.Plan.Certified), m.of(r.Tailoring.Floors))
	})
	if len(under) == 0 {
		return ""
	}
	opening := fmt.Sprintf("Rounding to whole %s took the proven %s", f.Unit, m.name)
	if f.Many {
		return fmt.Sprintf("%s under its floor for %s.", opening, f.out.Some(under))
	}
	floor, proven := words.Floor(m.of(under[0].Tailoring.Floors)), words.Floor(m.of(f.out.Plan.Certified))
	return words.If(floor != proven, fmt.Sprintf("%s to %s, under its floor of %s.", opening, proven, floor))
}

// RoundingCost sets the plan in whole units or cases beside the plan before rounding.
func (f Floors) RoundingCost() string {
	o, u := f.out, f.out.Unrounded
	if u == nil || o.Asked == 0 {
		return ""
	}
	cost := figure.Gap(u.Value-o.Plan.Value, u.Value)
	size, of := f.ValueChange(math.Abs(cost), u.Value), "the value now"+words.If(f.Unpriced, " at the stand-in price")
	if share := math.Abs(cost) / u.Value; figure.IsSlight(share) {
		size = words.Percent(share)
	}
	floor, before, after := words.If(f.Many, "lowest ")+"proven robustness", u.Certified.Robustness, o.Plan.Certified.Robustness
	if f.Stock {
		m, sales := words.Pick(o.Source == placement.FromForecast, consistency, robustness), 0.0
		if cost = o.Stock.RoundingCost; o.Comparison != nil {
			sales = o.Comparison.Scores[view.Recommended].InSample + cost
		}
		size, of = f.Money.WithShare(math.Abs(cost), sales), "the expected sales"
		floor, before, after = m.onSales, m.of(o.Stock.Unrounded), m.of(o.Stock.Plan)
	}
	var value string
	switch {
	case cost > 0:
		value = "cost " + size + " of " + of
	case cost < 0:
		value = "added " + size + " to " + of
	case cost == 0: // NaN is stock with no scenarios to sell in
		value = words.Pick(f.Unpriced && !f.Stock, "cost nothing", "cost none of "+of)
	}
	moved := fmt.Sprintf("took the %s from %s to %s", floor, words.Floor(before), words.Floor(after))
	if figure.RoundDown(before) == figure.RoundDown(after) {
		moved = fmt.Sprintf("left the %s at %s", floor, words.Floor(after))
	}
	return fmt.Sprintf("Rounding to whole %s %s. Every guarantee here is that of the rounded plan.",
		wholes(f.Terms), strings.Join(words.Sentences(value, moved), words.Pick(f.Stock, " and ", ", and ")))
}

// wholes is what the plan is rounded to.
func wholes(t *view.Terms) string { return words.Pick(t.Stock && t.Packed, "cases", t.Unit) }

// A Promise tells where the method's promise, made in advance, does not hold, and why.
type Promise struct {
	*view.Terms
	out *view.Outcome
}

// NewPromise returns the Promise of an outcome.
func NewPromise(o *view.Outcome) Promise { return Promise{o.Terms, o} }

// PromiseCells gives the robustness and the consistency of a promise, or says that there is none.
func PromiseCells(g *adwords.Guarantee) [2]workbook.Cell {
	if g == nil {
		return [2]workbook.Cell{workbook.Text("none"), workbook.Text("none")}
	}
	return [2]workbook.Cell{column.FloorCell(g.Robustness), column.FloorCell(g.Consistency)}
}

// missesR reports whether a plan that was asked for a robustness is not proven to have it.
func missesR(r *placement.Result) bool {
	s := r.Settings
	return (s.Policy == placement.Hedged || s.Policy == placement.CoinFlip) && figure.IsUnder(r.Plan.Certified.Robustness, askedR(r))
}

// askedR is the Robustness setting or, where sites have their own, the least of any.
func askedR(r *placement.Result) float64 {
	if r.Hedging != nil {
		return r.Hedging.Least
	}
	return r.Settings.Robustness
}

func missedByRounding(r *placement.Result) bool {
	return r.Missed != nil || missesR(r) && r.Unrounded != nil && !figure.IsUnder(r.Unrounded.Certified.Robustness, askedR(r))
}

// BelowSetting says where the planner gets less robustness than they asked for.
func (p Promise) BelowSetting() string {
	below := p.out.Results.That(missesR)
	if len(below) == 0 {
		return ""
	}
	unpromised := below.Any(func(r *placement.Result) bool { return r.Setting == adwords.EdgeWeighted && !missedByRounding(r) })
	why := p.reasons(below) + "." + words.If(unpromised, " To keep that floor, or the most that can be had, set Policy to tailored.")
	asked := words.Pick(below.Any(view.HedgesBySite), "the lowest "+p.Site.One()+"'s Robustness", "the Robustness setting")
	if p.Many {
		return fmt.Sprintf("For %s, the proven robustness is below %s, because %s", p.out.Some(below), asked, why)
	}
	return fmt.Sprintf("The proven robustness, %s, is below %s of %s, because %s",
		words.Floor(p.out.Plan.Certified.Robustness), asked, words.Percent(askedR(below[0])), why)
}

// WhyNone explains a "none" among the promised figures.
func (p Promise) WhyNone() string {
	without := p.out.Results.That(func(r *placement.Result) bool { return r.Promised == nil })
	if len(without) == 0 || p.out.Tailored {
		return ""
	}
	return fmt.Sprintf("The floors proven for this very plan are what holds. The method's general formula does not apply%s, because %s.",
		words.If(len(without) < len(p.out.Results), " to "+p.out.Some(without)), p.reasons(without))
}

// reasons lists why some products have no promise.
func (p Promise) reasons(results view.Results) string {
	var reasons []string
	for _, r := range results {
		if why := p.reason(r); !slices.Contains(reasons, why) {
			reasons = append(reasons, why)
		}
	}
	return strings.Join(reasons, ", or ")
}

func (p Promise) reason(r *placement.Result) string {
	switch s := r.Settings; {
	case missedByRounding(r):
		return "rounding to whole " + p.Unit + " took the plan below it"
	case s.Policy == placement.Edited:
		return "the plan was edited"
	case s.Policy == placement.Tailored:
		return "the tailored policy keeps floors of its own"
	case s.Policy == placement.FollowForecast || s.Policy == placement.FollowSAA || s.Policy == placement.Greedy || s.Policy == placement.Usual:
		return fmt.Sprintf("the %s policy does not hedge", words.Name(s.Policy))
	case r.Setting == adwords.EdgeWeighted && s.Policy != placement.CoinFlip:
		return fmt.Sprintf("%s differ in value at some %s whose capacity can run out%s",
			p.Unit, p.Site.One(), words.If(s.ServeAll && missesR(r), " and Serve all keeps no room back"))
	case s.ServeAll:
		return "Serve all uses room that the hedge needs"
	}
	return "the check of this plan could not confirm it"
}
