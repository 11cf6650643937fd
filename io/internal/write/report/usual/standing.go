// Package usual sets a plan beside what the planner would do without us: the gain to expect, and what differs and why.
package usual

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Standing is how a plan does against the usual way. It decides what the Summary recommends, and whether it gives a figure.
type Standing int

// The standings.
const (
	Untested Standing = iota // there is no comparison of the whole input
	Same                     // the plan is the usual way
	Level                    // luck could explain the difference
	Gains
	Pays  // it earns less, for a higher floor
	Loses // it earns less, and is no safer
)

// A Way tells of the usual way, beside the plan.
type Way struct {
	*view.Terms
	out *view.Outcome
	c   view.Compared // it holds nil if there is no comparison
}

// New returns the Way of an outcome.
func New(o *view.Outcome) Way { return Way{o.Terms, o, view.Compared{Comparison: o.Comparison}} }

// Standing judges the plan.
func (w Way) Standing() Standing {
	switch o := w.out; {
	case o.Usual == nil:
		return Untested
	case o.Usual.Moved == 0:
		return Same
	case o.Gain == nil:
		return Untested
	case !o.Gain.Clear:
		return Level
	case o.Gain.Mean > 0:
		return Gains
	case w.isSafer():
		return Pays
	}
	return Loses
}

// Promise is the gain, or the loss, that the Summary gives. It is NaN if that gives no figure.
func (w Way) Promise() float64 {
	if w.Standing() < Gains {
		return math.NaN()
	}
	return w.out.Gain.Mean
}

// floors are the guarantees against hindsight of the plan and of the usual way, which is NaN if it was not worked out.
func (w Way) floors() (plan, usual float64) {
	return w.Safety(w.out.Plan), w.Safety(w.out.Usual.Totals)
}

func (w Way) isSafer() bool {
	plan, usual := w.floors()
	return figure.ShowsUnder(usual, plan)
}

// inCost reports whether differences are told as costs, since values rest on a stand-in price.
func (w Way) inCost() bool { return w.Unpriced && !w.Stock }

// TakenToBe says what the usual way is here, so that the planner can disagree.
func (w Way) TakenToBe() string {
	o := w.out
	if o.Usual == nil {
		return ""
	}
	rule := words.Pick(w.Stock, "equal weeks of cover at every "+w.Site.One(),
		words.Pick(w.Costs, words.Pick(w.Unpriced, "the cheapest lanes first", "the lanes that earn most after freight first"), "the highest bids first"))
	if o.Results.Any(func(r *placement.Result) bool { return view.HasFlights(r) && r.Problem.Forecast == nil }) {
		rule = "even pacing, commitments first and then the highest bids"
	}
	forecast := o.Results.That(func(r *placement.Result) bool { return r.Problem.Forecast != nil })
	switch {
	case len(forecast) == 0:
		return "The usual way is taken to be " + rule + ", within your limits; if you work otherwise, give a Forecast."
	case len(forecast) < len(o.Results):
		return fmt.Sprintf("The usual way is taken to be your Forecast for %s, and otherwise %s.", o.Some(forecast), rule)
	case o.Usual.PassedOn > 0:
		return fmt.Sprintf("The usual way is taken to be your Forecast and then, for %s that a limit cuts from it, %s.", w.Units(o.Usual.PassedOn), rule)
	}
	return "The usual way is taken to be your Forecast" + words.If(o.Adjusted, ", as adjusted to fit the "+words.Pick(w.Stock, "stock, space and rules", "demand and limits")) + "."
}

// WhatToExpect gives the gain with its range and its period, or the price of the guarantee, or says why there is no figure.
func (w Way) WhatToExpect() string {
	o := w.out
	switch standing := w.Standing(); {
	case o.Usual == nil:
		return ""
	case standing == Same && (o.Comparison == nil || w.inCost()):
		return ""
	case standing == Same:
		return fmt.Sprintf("%s, expect %s %s (%s, with the best use of the later days).",
			w.period(), words.Pick(w.Stock, "sales of", "it to earn"), w.Money.Of(w.c.Mean(view.Recommended)), w.tested())
	case standing == Untested:
		return w.forNow()
	case standing == Level && o.Comparison.Folds == 0:
		return "One scenario cannot tell a difference from the usual way from noise, so no gain is promised. Add more, such as past weeks."
	case standing == Level:
		return fmt.Sprintf("The usual way does as well, within the noise, so no gain is promised (%s).", w.tested()) +
			words.If(w.isSafer(), " The plan has the higher floor against hindsight.")
	default:
		return words.Paragraph(w.figure(), words.If(standing == Pays && !o.Edited, w.price()))
	}
}

func (w Way) tested() string { return "tested " + view.TestedOn(w.out.Comparison) }

// period opens a sentence with what its figure covers.
func (w Way) period() string {
	const day = "Mon 2 Jan"
	later := w.out.Run.Later
	switch {
	case later.From.IsZero():
		return "Over one period like your scenarios" + words.If(!w.Stock, ", now and later together")
	case w.Stock:
		return "From " + later.From.Format(day) + " to " + later.Until.Format(day)
	}
	return "From now to " + later.Until.Format(day)
}

// than gives "earn $20 (5%) more than the usual way", or the same as a cost.
func (w Way) than(change, base float64, earn, cost string) string {
	if w.inCost() {
		return fmt.Sprintf("%s %s than the usual way", cost, w.Money.MoreOrLess(-change, 0))
	}
	return fmt.Sprintf("%s %s than the usual way", earn, w.Money.MoreOrLess(change, words.Pick(w.Unpriced, 0, base)))
}

// inCash splits a difference in cost into the freight, which is paid, and the units served, which count at the stand-in price.
func (w Way) inCash(freight, served float64) string {
	if !w.inCost() || figure.Gap(served, w.out.Asked) == 0 || math.IsNaN(freight) {
		return ""
	}
	return fmt.Sprintf(" Not all of that is cash: it serves %s %s, counted at %s each, and pays %s in freight.", w.Units(math.Abs(served)),
		words.Pick(served > 0, "more", "fewer"), w.Money.Of(w.StandIn), words.Pick(freight == 0, "the same", w.Money.MoreOrLess(freight, 0)))
}

// figure is for a difference that is clear, so that both ends of its range have one sign.
func (w Way) figure() string {
	g := w.out.Gain
	low, high := w.Money.Of(min(math.Abs(g.Low), math.Abs(g.High))), w.Money.Of(max(math.Abs(g.Low), math.Abs(g.High)))
	spread := words.Pick(low == high, "It was that in every scenario", "On average that lies between "+low+" and "+high)
	if g.Mean > 0 && g.Worst < 0 {
		spread += ", and the worst scenario lost " + w.Money.Of(-g.Worst)
	}
	return fmt.Sprintf("%s, expect the plan to %s. %s (%s, with the best use of the later days).%s", w.period(),
		w.than(g.Mean, w.c.Mean(w.c.Row(placement.Usual)), words.Pick(w.Stock, "sell", "earn"), "cost"), spread, w.tested(),
		w.inCash(g.Freight, w.out.Usual.MoreServed)+words.If(w.out.Results.Any(view.ChoseR), " Robustness was picked on the same scenarios, so that is a little optimistic."))
}

// price names the setting behind a loss.
func (w Way) price() string {
	_, usual := w.floors()
	return fmt.Sprintf("That is the price of the guarantee, which for the usual way is %s. To pay less, %sset Policy to usual.",
		words.Floor(usual), words.If(w.floorIsToBlame(), "lower "+w.setting()+" or "))
}

func (w Way) setting() string {
	return words.Pick(w.Stock && w.out.Policy == placement.Tailored, "Sales floor", "Robustness")
}

// floorIsToBlame reports whether the plan's policy would do better with a lower floor, as far as that can be told.
func (w Way) floorIsToBlame() bool {
	o := w.out
	set := o.Results.Any(func(r *placement.Result) bool {
		return words.Pick(w.setting() == "Robustness", r.Settings.Robustness, r.Settings.SalesFloor) > 0 && !view.ChoseR(r)
	})
	if !set || o.Policy != placement.Hedged && o.Policy != placement.Tailored && o.Policy != placement.CoinFlip {
		return false
	}
	if o.Comparison == nil {
		return o.Source == placement.FromForecast || o.Policy == placement.Tailored
	}
	unhedged := w.c.Row(words.Pick(o.Policy == placement.Tailored, placement.FollowSAA, placement.Policy(o.Source)))
	return unhedged >= 0 && o.Comparison.Versus(unhedged, view.Recommended).Mean > 0
}

// forNow stands in for the gain where there is no comparison of the whole input. What is earned now is certain, and promises nothing.
func (w Way) forNow() string {
	o, now, pays := w.out, "", false
	if change := figure.Gap(o.Plan.Value-o.Usual.Totals.Value, o.Usual.Totals.Value); change != 0 {
		now = "For now, the plan " + w.than(change, o.Usual.Totals.Value, "earns", "costs") + "."
		if o.Freight != nil {
			now += w.inCash(o.Freight.Plan-o.Usual.Freight, o.Plan.Units-o.Usual.Totals.Units)
		}
		pays = change < 0 && w.isSafer() && !o.Edited
	}
	switch {
	case o.Results.Any(view.IsCompared):
		return words.Paragraph(now, "No gain is promised, since the "+w.Product.Many()+
			" were not all tested on the same scenarios: the SAA comparison sheet has each.")
	case o.Results.Any(view.HasScenarios):
		return words.Paragraph(now, "No gain is promised, since the plan was not tested on the scenarios: the SAA comparison sheet says why.")
	}
	return words.Paragraph(now, words.If(pays, w.price()), "To see what it gains or loses once later demand has come, add a Scenarios sheet.")
}

func (w Way) servesOtherwise() bool {
	return figure.Difference(w.out.Plan.Units, w.out.Usual.Totals.Units) != 0
}
