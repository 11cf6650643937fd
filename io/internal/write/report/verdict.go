package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/guarantee"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/usual"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// sitesInSentence is the most sites whose amounts one sentence gives.
const sitesInSentence = 5

// verdict is the paragraphs that head a Summary.
func verdict(o *view.Outcome) []string {
	switch {
	case o.Asked == 0 && o.Terms.Stock:
		return []string{"There is no stock to place, so the plan is empty.", "Enter the units to place on the Stock sheet."}
	case o.Asked == 0:
		return []string{
			"There is no demand to allocate now, so the plan is empty.", "All the room is kept for later, so nothing can be lost whatever comes.",
		}
	}
	a, way := action{o.Terms, o}, usual.New(o)
	return words.Sentences(edit{o.Terms, o}.verdict(),
		words.Paragraph(a.whatToDo(), a.whatToSend(), a.whatIsServed(), a.freight(), a.fillRate(), a.ifNothingMoreComes()),
		newPacing(o).verdict(), way.WhatToExpect(), guarantee.NewFloors(o).Proven(), words.Paragraph(way.TakenToBe(), a.standIn()))
}

// caveats are what a planner must know besides the verdict.
func caveats(o *view.Outcome) []string {
	if o.Asked == 0 {
		return words.Sentences(NotUsed(o.Run.Unused))
	}
	p := newPacing(o)
	return words.Sentences(p.commitmentsAtRisk(), p.largeChanges(), guarantee.NewPromise(o).BelowSetting(),
		guarantee.NewFloors(o).Missed(), action{o.Terms, o}.turnedAway(), NotUsed(o.Run.Unused))
}

// An action tells what to do now, and how much that serves.
type action struct {
	*view.Terms
	out *view.Outcome
}

// whatToDo is the one recommendation. A review makes none.
func (a action) whatToDo() string {
	switch standing := usual.New(a.out).Standing(); {
	case a.out.Edited:
		return ""
	case a.out.Usual == nil:
		return "Carry out the Plan sheet."
	case standing == usual.Same:
		return "Carry out the Plan sheet: it is the usual way."
	case standing == usual.Loses:
		return "Keep to the usual way: set Policy to usual, and plan again. This plan is expected to " +
			words.Pick(a.Unpriced && !a.Stock, "cost more", words.Pick(a.Stock, "sell less", "earn less")) + ", and its guarantee is no higher."
	}
	return "Carry out the Plan sheet. Compared with the usual way, it " + a.changes() + "."
}

// changes words the largest cut and the largest rise at any site, against the usual way, and how much else changes.
func (a action) changes() string {
	changed := siteTotals(a.out)
	for j, use := range a.out.Usual.Sites {
		changed[j].advice = words.Pick(a.AllBudgets, use.Spend, use.Units)
	}
	changed = view.Filter(changed, func(s siteTotal) bool { return s.change() != 0 })
	if len(changed) == 0 {
		return fmt.Sprintf("keeps each %s's %s, but moves %s",
			a.Site.One(), words.Pick(a.AllBudgets, "spend", "total"), a.Units(a.out.Usual.Moved))
	}
	var moves []string
	move := func(format string, size float64, site string) {
		amount := words.Pick(moves == nil, a.Units(size), words.Amount(size))
		if a.AllBudgets {
			amount = a.Money.Of(size) + words.If(moves == nil, " of spend")
		}
		moves = append(moves, fmt.Sprintf(format, amount, a.Site.Named(site)))
	}
	byChange := func(x, y siteTotal) int { return cmp.Compare(x.change(), y.change()) }
	if cut := slices.MinFunc(changed, byChange); cut.change() < 0 {
		move("takes %s off %s", -cut.change(), cut.Site)
	}
	if rise := slices.MaxFunc(changed, byChange); rise.change() > 0 {
		move("adds %s to %s", rise.change(), rise.Site)
	}
	if a.Many {
		return words.List(moves) + " in all, and changes " + a.out.Some(a.out.Results.That(func(r *placement.Result) bool { return r.Usual.Moved > 0 }))
	}
	others := float64(len(changed) - len(moves))
	return words.List(moves) +
		words.If(others > 0, "; "+words.Quantity(others, "other "+a.Site.One()+" changes", "other "+a.Site.Many()+" change")+" too")
}

// whyUnserved follows the count of what is served, if there is just one reason for the rest.
var whyUnserved = map[placement.Reason]string{
	placement.NoLane:        "the rest has no open lane",
	placement.SitesFull:     "the rest finds no room on its open lanes",
	placement.BelowOneWhole: "rounding leaves the rest over",
	placement.OutOfStock:    "the rest is out of stock",
	placement.HeldByPace:    "the flights, the Pace and the daily budgets allow no more today",
	placement.HeldByRule:    "a rule, a daily budget or a commitment holds the rest back",
}

func (a action) whatIsServed() string {
	o := a.out
	worth := words.If(!a.Unpriced, ", worth "+a.Money.Of(o.Plan.Value)+words.If(a.Costs, " after freight"))
	switch {
	case a.Stock:
		return ""
	case o.Unserved == 0:
		return fmt.Sprintf("It serves %s %s asked for now%s.", words.Pick(o.Asked == 1, "the", "all"), a.Units(o.Asked), worth)
	}
	served, why := words.Amount(o.Plan.Units), "the Unserved sheet lists the rest, and why"
	if served == words.Amount(o.Asked) { // the shortfall would not show
		served = "all but " + words.Amount(o.Unserved)
	}
	for reason := range o.UnservedBy {
		why = cmp.Or(words.If(len(o.UnservedBy) == 1, whyUnserved[reason]), why)
	}
	return fmt.Sprintf("It serves %s of the %s asked for now (%s)%s; %s.", served, a.Units(o.Asked), words.Floor(o.Plan.Units/o.Asked), worth, why)
}

func (a action) freight() string {
	if f := a.out.Freight; f != nil && !a.Stock && a.out.Plan.Units > 0 {
		return "Its freight is " + a.Money.Of(f.Plan) + "."
	}
	return ""
}

// fillRate is the share of the demand that stock is expected to serve.
func (a action) fillRate() string {
	if !a.Stock || !(a.out.Stock.Service.Asked > 0) {
		return ""
	}
	return "Expect a fill rate of " + words.Percent(figure.FillRate(a.out.Stock.Service.FillRate())) + "."
}

func (a action) standIn() string {
	return words.If(a.Unpriced && !a.Stock, "The input has no price, so a stand-in price of "+a.Money.Of(a.StandIn)+" (twice the dearest lane) is used.")
}

// ifNothingMoreComes is for the plain transport problem, whose owner may not want any room kept.
func (a action) ifNothingMoreComes() string {
	o := a.out
	return words.If(a.Costs && !a.Stock && o.Unadvised && o.Policy != placement.Greedy && o.Policy != placement.Usual && !o.Edited,
		"It allows for more demand to come; if none will, set Policy to greedy, which plans for now alone.")
}

// turnedAway says "up to", since a demand that has some room beside it may not have room for all that is left of it.
func (a action) turnedAway() string {
	kept := a.out.UnservedBy[placement.KeptForLater]
	why := words.Pick(a.out.Tailored, "room for later demand, which is worth more or which its floors need. To serve all that fits",
		"its floors, which need that room for better demand later. To serve all that fits and accept a lower floor")
	return words.If(kept != 0, fmt.Sprintf("The plan turns away up to %s to keep %s, set Serve all to yes (--serve-all).", a.Units(kept), why))
}

// whatToSend is for stock.
func (a action) whatToSend() string {
	if !a.Stock {
		return ""
	}
	o := a.out
	sites := view.Filter(o.Stock.Sites, func(s placement.StockedSite) bool { return s.Sent != 0 })
	slices.SortStableFunc(sites, func(x, y placement.StockedSite) int { return cmp.Compare(y.Sent, x.Sent) })
	all := words.Pick(figure.Difference(o.Plan.Units, o.Asked) == 0, a.Units(o.Plan.Units), words.Amount(o.Plan.Units)+" of the "+a.Units(o.Asked))
	switch {
	case len(sites) == 0:
		return "There is not one whole " + a.OneUnit + " to place."
	case len(sites) == 1:
		return fmt.Sprintf("It sends %s%s to %s.", all, inCases(o.Stock.Total), a.Site.Named(sites[0].Name))
	case len(sites) > sitesInSentence:
		return fmt.Sprintf("It sends %s%s to %s; the most, %s%s, go to %s.", all, inCases(o.Stock.Total), a.Site.Count(len(sites)),
			words.Amount(sites[0].Sent), inCases(sites[0].Stocked), a.Site.Named(sites[0].Name))
	}
	var parts []string
	for _, s := range sites {
		parts = append(parts, words.Amount(s.Sent)+inCases(s.Stocked)+" to "+a.Site.Named(s.Name))
	}
	return fmt.Sprintf("It sends %s: %s.", all, words.List(parts))
}

// inCases follows the units sent with the cases that they make, if any.
func inCases(s placement.Stocked) string {
	return words.If(s.Cases != 0, words.Aside(words.Quantity(s.Cases, "case", "cases")+words.If(s.Loose > 0, " and "+words.Amount(s.Loose)+" loose")))
}
