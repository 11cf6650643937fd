// Package guarantee tells what is proven of a plan: in sentences, and on the Guarantees sheet.
package guarantee

import (
	"fmt"
	"math"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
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

// Proven gives the guarantee for the verdict.
func (f Floors) Proven() string {
	o := f.out
	if f.Stock {
		return newSales(o).proven()
	}
	var riskiest, alone, against string
	if sorted := o.RiskiestFirst(); figure.ShowsUnder(f.Safety(sorted[0].Plan), f.Safety(sorted[len(sorted)-1].Plan)) {
		riskiest = "the riskiest is " + f.Product.Named(sorted[0].Problem.Product)
	}
	if o.Departs {
		alone = f.Advice.Name + " alone: " + words.AtLeast(o.Advice.Certified.Robustness)
		against = fmt.Sprintf(", and %s of what %s would earn", words.AtLeast(o.Plan.Certified.Consistency), f.Advice.Name)
		if figure.MostCost(o.Plan.Certified.Consistency) == 0 {
			against = ", and never less than " + f.Advice.Name + " would"
		}
	}
	atStandIn := "At a stand-in price of " + f.Money.Of(f.StandIn) + " (twice the dearest lane, as the input has no price), whatever"
	return fmt.Sprintf("%s demand comes later, %s earns %s of the best possible in hindsight%s%s.",
		words.Pick(f.Unpriced, atStandIn, "Whatever"), words.Pick(f.Many, "every "+f.Product.One(), "the plan"),
		words.AtLeast(o.Plan.Certified.Robustness), words.Aside(riskiest, alone), against)
}

// Kept says what a tailored plan was chosen from.
func (f Floors) Kept() string {
	o := f.out
	if !o.Tailored || o.Floors == nil {
		return ""
	}
	floors := "a floor of " + words.Floor(o.Floors.Robustness) + " of hindsight"
	if !math.IsNaN(o.Floors.Consistency) {
		floors = fmt.Sprintf("floors of %s of hindsight and %s of the forecast", words.Floor(o.Floors.Robustness), words.Floor(o.Floors.Consistency))
	}
	proven := o.Plan.Certified
	under := figure.ShowsUnder(proven.Robustness, o.Floors.Robustness) || figure.ShowsUnder(proven.Consistency, o.Floors.Consistency)
	floors += words.If(f.Many, " or more") + words.If(under && o.Unrounded != nil, ", before rounding")
	switch {
	case o.Results.Any(view.HasScenarios):
		return fmt.Sprintf("The plan was tailored to do best on your scenarios while keeping %s.", floors)
	case o.Source == placement.FromForecast:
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
