// Package settlement tells how a committed plan did once the actual demand had come: in sentences, and as a workbook.
package settlement

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A ledger is the settlements of one input, with their sums.
type ledger struct {
	all     []*placement.Settlement
	sum     *placement.Settlement   // its guarantees, proven and achieved, are the lowest of any product
	stocked *placement.StockSummary // nil unless stock was placed
}

func newLedger(all []*placement.Settlement) ledger {
	return ledger{all, new(placement.SumSettlements(all)), placement.SumStock(all)}
}

// best is the ledger of the best allocation of the Actuals, which is what the guarantee and the advice suppose.
func (l ledger) best() ledger {
	if l.sum.Best == nil {
		return l
	}
	best := make([]*placement.Settlement, len(l.all))
	for k, s := range l.all {
		best[k] = s.Best
	}
	return newLedger(best)
}

// hasDays reports whether the later days were settled one by one.
func (l ledger) hasDays() bool {
	return slices.ContainsFunc(l.all, func(s *placement.Settlement) bool { return s.Problem.Calendar != nil })
}

// owes reports whether any commitment had units left to deliver when the plan was made.
func (l ledger) owes() bool {
	return slices.ContainsFunc(l.all, func(s *placement.Settlement) bool {
		return slices.ContainsFunc(s.Problem.Pacing, func(p placement.Pace) bool { return p.Commitment > p.Delivered })
	})
}

func (l ledger) terms(run view.Run) *view.Terms {
	var problems []*placement.Problem
	for _, s := range l.all {
		problems = append(problems, s.Problem)
	}
	return view.NewTerms(run.Words, problems, l.sum.Advice)
}

// Verdict leads with what really happened, if the Actuals say that, and judges the plan on their best allocation.
func Verdict(run view.Run, settlements []*placement.Settlement) []string {
	l := newLedger(settlements)
	t := l.terms(run)
	o, inCost := outcome{t, l.best()}, t.Unpriced && !t.Stock
	var all []string
	switch {
	case l.sum.Best != nil:
		judged := words.Pick(inCost, o.inCost(), words.Paragraph(o.againstHindsight(), o.againstUsual()))
		judged = words.Paragraph(judged, o.promised(run.Promise))
		all = []string{shipped{t, l}.verdict(), words.If(l.sum.Hindsight > 0, "The plan itself is judged on the best allocation. "+judged)}
	case l.sum.Hindsight == 0:
		all = []string{"There was nothing to earn with the actual demand, so nothing was lost."}
	case inCost:
		all = []string{o.freight(), words.Paragraph(o.inCost(), o.promised(run.Promise))}
	default:
		all = []string{o.againstHindsight(), words.Paragraph(o.againstUsual(), o.promised(run.Promise), o.freight())}
	}
	s := service{t, l.sum.Service}
	return words.Sentences(append(all, newFlights(t, l).commitments(), s.later(), s.backlog(l.all), s.period())...)
}

// An outcome sets what the plan earned against hindsight and the usual way.
type outcome struct {
	*view.Terms
	ledger
}

// under reports whether the outcome is below a guaranteed share of a rival's.
// Commitments that are served first can take it there, and so can whole units.
func (o outcome) under(rival, guaranteed float64) bool {
	return figure.ShowsUnder(figure.ShareOf(o.sum.Total, rival), guaranteed)
}

// inParts gives " (270 committed, 90 later)".
func inParts(m words.Money, total, committed float64) string {
	return fmt.Sprintf(" (%s committed, %s later)", m.Of(committed), m.Of(words.Difference(total, committed)))
}

func (o outcome) againstHindsight() string {
	s, floor := o.sum, o.Safety(o.sum.Committed)
	earned := "the plan earned " + o.Money.Of(s.Total) + " in all" + inParts(o.Money, s.Total, s.Committed.Value)
	if o.Stock {
		earned = words.Pick(o.Holds, "the stock on hand and placed", "the placed stock") + " made sales of " + o.Money.Of(s.Total)
	}
	guarantee := ", where " + words.Pick(figure.RoundDown(floor) == 0, "no share", words.AtLeast(floor)) + " was guaranteed" +
		words.If(o.Many || o.Stock && o.Shared, " for every "+o.Product.One())
	switch {
	case o.Stock && o.stocked.OnSales && s.Advice == placement.FromForecast:
		guarantee = "" // the plan gave its floor against the forecast
	case o.under(s.Hindsight, floor) && o.owes():
		guarantee += " only if later demand goes where it earns most, and not to the commitments first"
	case o.under(s.Hindsight, floor) && o.hasDays() && !s.WholeUnits:
		guarantee += " only if later demand goes where it earns most, and not to a Least pace first"
	case o.under(s.Hindsight, floor) && s.WholeUnits:
		guarantee += " only if parts of a unit can be sent"
	}
	return fmt.Sprintf("With the actual demand, %s: %s of the %s that was possible in hindsight%s.",
		earned, words.Floor(figure.ShareOf(s.Total, s.Hindsight)), o.Money.Of(s.Hindsight), guarantee)
}

// againstUsual gives the gain and, for a loss to the forecast, what the guarantee allows.
func (o outcome) againstUsual() string {
	s := o.sum
	opening := "The usual way would have " + words.Pick(o.Stock, "sold ", "earned ")
	switch change := words.Difference(s.Total, s.UsualTotal); {
	case math.IsNaN(change):
		return ""
	case figure.Gap(s.Total-s.UsualTotal, s.Hindsight) == 0:
		return opening + "the same."
	case change > 0:
		return fmt.Sprintf("%s%s, so the plan gained %s.", opening, o.Money.Of(s.UsualTotal), o.Money.Of(change))
	default:
		return fmt.Sprintf("%s%s, so the plan lost %s%s.", opening, o.Money.Of(s.UsualTotal), o.Money.WithShare(-change, s.UsualTotal),
			words.If(s.Advice == placement.FromForecast && s.UsualTotal == s.AdviceTotal, o.bound()))
	}
}

// bound follows a loss against the advice.
func (o outcome) bound() string {
	s, floor := o.sum, o.sum.Committed.Certified.Consistency
	if o.Stock {
		floor = o.stocked.Plan.Consistency
	}
	bound, under := ", where it could lose at most "+words.Percent(figure.MostCost(floor)), o.under(s.AdviceTotal, floor)
	switch {
	case o.Stock:
		return words.If(figure.RoundDown(floor) != 0 && (!under || !s.WholeUnits), bound)
	case under && o.owes():
		return ". That is past the guarantee, which does not serve the commitments first"
	case under && s.WholeUnits:
		return ". Rounding to whole units took that past the guarantee, which allows parts of a unit"
	}
	return bound
}

// promised follows the gain with what the plan's Summary had said of it.
func (o outcome) promised(p *float64) string {
	switch {
	case p == nil || math.IsNaN(o.sum.UsualTotal):
		return ""
	case math.IsNaN(*p):
		return words.If(figure.Gap(o.sum.Total-o.sum.UsualTotal, o.sum.Hindsight) != 0, "No gain had been promised.")
	}
	return fmt.Sprintf("It was expected to %s %s on average; one period can be far from that.", words.Pick(*p > 0, "gain", "lose"), o.Money.Of(math.Abs(*p)))
}

func (o outcome) freight() string {
	f := o.sum.Freight
	if f == nil || o.Stock {
		return ""
	}
	return "The freight came to " + o.Money.Of(f.Committed+f.Later) + inParts(o.Money, f.Committed+f.Later, f.Committed) +
		words.If(!math.IsNaN(o.sum.UsualFreight), ", against "+o.Money.Of(o.sum.UsualFreight)+" the usual way") + "."
}

// inCost stands in for the sentences on value where the input has no price.
func (o outcome) inCost() string {
	against := func(value float64) string {
		more := figure.Gap(value-o.sum.Total, o.sum.Hindsight)
		return words.Pick(more == 0, "the same as", o.Money.MoreOrLess(more, 0)+" than")
	}
	return fmt.Sprintf("Counting a stand-in price of %s for each %s left unserved, the plan cost %s%s the best in hindsight.",
		o.Money.Of(o.StandIn), o.OneUnit, words.If(!math.IsNaN(o.sum.UsualTotal), against(o.sum.UsualTotal)+" the usual way, and "), against(o.sum.Hindsight))
}

// shipped sets Actuals that say which site served them against their best allocation.
type shipped struct {
	*view.Terms
	ledger
}

func (h shipped) verdict() string {
	s, freight := h.sum, ""
	if s.Freight != nil {
		freight = h.Money.Of(s.Freight.Committed + s.Freight.Later)
	}
	named, laneless := h.named()
	all := figure.Difference(named, s.Service.LaterServed) == 0
	really := words.If(all && laneless == 0, "really ")
	happened := "the period " + really + "earned " + h.Money.Of(s.Total) + inParts(h.Money, s.Total, s.Committed.Value) +
		words.If(freight != "", ", after freight of "+freight)
	if h.Stock || h.Unpriced {
		happened = words.Pick(h.Stock, "the stock "+really+"made sales of "+h.Money.Of(s.Total), "the freight "+really+"came to "+freight)
	}
	opening := fmt.Sprintf("The Actuals say which %s served %s: %s.", h.Site.One(),
		words.Pick(all, "them, and are booked so", h.Units(named)+", which are booked so, and the rest are allocated as well as can be"), happened)
	if laneless > 0 {
		return fmt.Sprintf("%s That leaves out %s served where there is no lane, so it cannot be set against the best allocation. "+
			"Add those lanes to complete it.", opening, h.Units(laneless))
	}
	best, served := s.Best.Service.LaterServed, s.Service.LaterServed
	return fmt.Sprintf("%s The best allocation of the Actuals %s.%s", opening, h.otherwise(),
		words.If(figure.Difference(best, served) != 0, " It serves "+h.Units(best)+" of them, where "+words.Amount(served)+" were served."))
}

// named counts the units whose site is known, and those of them that it has no lane for.
func (h shipped) named() (units, laneless float64) {
	for _, s := range h.all {
		for _, row := range s.Problem.Shipped {
			units += row.Quantity
		}
		for _, l := range s.Lines {
			laneless += words.Pick(l.Bid == 0, l.Quantity, 0)
		}
	}
	return units, laneless
}

func (h shipped) otherwise() string {
	s, best := h.sum, h.sum.Best
	switch lost := figure.Gap(best.Total-s.Total, s.Hindsight); {
	case h.Unpriced && !h.Stock && figure.Difference(s.Freight.Later, best.Freight.Later) != 0:
		return "would have cost " + h.Money.MoreOrLess(best.Freight.Later-s.Freight.Later, 0) + " in freight"
	case lost > 0:
		return "would have made that " + h.Money.Of(best.Total) + ", so serving them otherwise cost " +
			h.ValueChange(words.Difference(best.Total, s.Total), best.Total)
	case lost < 0:
		return "within the limits and commitments would have made that " + h.Money.Of(best.Total)
	}
	return "would have done no better"
}
