package usual

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	// onSummary is the most reasons that a Summary gives.
	onSummary = 4
	// onSheet is the most departures on their sheet.
	onSheet = 1000
	// likely is the chance from which a thing is to be expected.
	likely = 0.5
)

// A departure has the names of one. The Site of its Key is where the plan sends it; that and from are empty for nowhere.
type departure struct {
	view.Key
	placement.Departure
	from    string
	problem *placement.Problem
}

// departures lists those of all products, the largest first.
func (w Way) departures() (list []departure) {
	if w.out.Usual == nil {
		return nil
	}
	for _, r := range w.out.Results {
		for _, d := range r.Usual.Departures {
			key := view.KeyOf(r.Problem, d.Demand, d.To)
			key.Product = cmp.Or(r.Problem.ProductOf(d.Demand), key.Product)
			list = append(list, departure{key, d, view.KeyOf(r.Problem, -1, d.From).Site, r.Problem})
		}
	}
	slices.SortStableFunc(list, func(a, b departure) int { return cmp.Compare(b.Units, a.Units) })
	return list[:min(len(list), onSheet)]
}

// A group is the departures that have one reason.
type group struct {
	largest departure
	rows    int
	units   float64
}

// told gives the largest groups, and reports whether they tell of each departure by itself.
func (w Way) told(list []departure) (groups []group, all bool) {
	at := map[string]int{}
	for _, d := range list {
		why := w.why(d)
		if _, known := at[why]; !known {
			at[why], groups = len(groups), append(groups, group{largest: d})
		}
		groups[at[why]].rows++
		groups[at[why]].units += d.Units
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(b.units, a.units) })
	groups = groups[:min(len(groups), onSummary)]
	return groups, len(groups) == len(list)
}

// WhatDiffers puts the largest departures on a Summary, with each reason once.
func (w Way) WhatDiffers(s *workbook.Sheet) {
	groups, all := w.told(w.departures())
	if len(groups) == 0 {
		return
	}
	s.Heading("What differs from the usual way")
	for _, g := range groups {
		s.Paragraph(w.move(g.largest) + words.If(g.rows > 1, fmt.Sprintf(", and %s more in %s", words.Amount(g.units-g.largest.Units),
			words.Quantity(float64(g.rows-1), "other row", "other rows"))) + ": " + w.why(g.largest) + ".")
	}
	s.Note("A reason says what the usual way would lead to. " + words.Pick(all, "All else is as usual.", "The What differs sheet lists each row."))
}

// Sheet lists the departures, if the Summary cannot.
func Sheet(book *workbook.Book, o *view.Outcome) {
	w := New(o)
	list := w.departures()
	if _, all := w.told(list); all {
		return
	}
	const nowhere = "Blank is unserved."
	sheet, listed := book.Sheet("What differs"), 0.0
	column.List(sheet, column.Product[departure](w.Terms).If(w.Products), column.Demand[departure](w.Terms).If(!w.Stock),
		column.Number("Quantity", func(d departure) float64 { return d.Units }).Bold(),
		column.Text("Usually", func(d departure) string { return d.from }).Hint("The "+w.Site.One()+" of the usual way. "+nowhere),
		column.Text("In the plan", func(d departure) string { return d.Site }).Hint(nowhere),
		column.Text("Why", w.reason).Long().Hint("What the usual way would lead to."),
	).Add(list...)
	for _, d := range list {
		listed += d.Units
	}
	if rest := figure.Difference(o.Usual.Moved, listed); rest > 0 {
		sheet.Space()
		sheet.Note("Smaller differences come to " + w.Units(rest) + " more.")
	}
}

// move says what goes another way.
func (w Way) move(d departure) string {
	what := w.Units(d.Units) + words.If(d.Product != "", " of "+w.Product.Named(d.Product)) +
		words.If(d.Key.Demand != "", " for "+w.Demand.Named(d.Key.Demand))
	at, from, to := words.Pick(w.Stock || w.Budgets, " to ", " from "), w.Site.Named(d.from), w.Site.Named(d.Site)
	switch {
	case d.To < 0:
		return what + words.Pick(w.Stock, " not sent", " not served") + ", where usually" + at + from
	case d.From < 0:
		return what + at + to + ", where usually " + words.Pick(w.Stock, "not sent", "unserved")
	}
	return what + at + to + ", not " + from
}

// reason is why as a sentence. A name keeps its spelling.
func (w Way) reason(d departure) string {
	why := w.why(d)
	if named := w.Site.Named(words.Pick(w.Stock, d.Site, d.from)); len(why) < len(named) || why[:len(named)] != named {
		why = words.Capital(why)
	}
	return why + "."
}

// why gives the cause in the planner's words.
func (w Way) why(d departure) string {
	from, to := w.Site.Named(d.from), w.Site.Named(d.Site)
	goods := words.Pick(d.Product != "", w.Product.Named(d.Product), "stock")
	switch d.Cause {
	case placement.ServesMore:
		return "the usual way finds no room for them, or leaves them out"
	case placement.EarnsMore:
		return "each " + words.Pick(w.Unpriced, "costs "+w.Money.Of(d.Gain)+" less", "earns "+w.Money.Of(d.Gain)+" more") + " there"
	case placement.RunsOut:
		return w.happens(words.Pick(w.Stock, to, from), "run out of "+goods, d)
	case placement.FillsUp:
		site := d.problem.Sites[d.From]
		return w.happens(from, "use up its "+words.Pick(math.IsInf(site.Budget, 1), "capacity", words.Pick(math.IsInf(site.Capacity, 1), "budget", "capacity or budget")), d)
	case placement.MakesRoom:
		return fmt.Sprintf("the plan needs all that %s %s for other %s", from, words.Pick(w.Stock, "can hold", "has"), words.Pick(w.Stock, "stock", "demand"))
	case placement.IsOwed:
		return to + " has a commitment to meet"
	case placement.CoversLess:
		return fmt.Sprintf("%s would have %s of cover", to, words.Quantity(d.Usual[1], "week", "weeks")) +
			words.If(!math.IsNaN(d.Usual[0]), ", against "+words.Amount(d.Usual[0])+" at "+from)
	default:
		return w.keepsRoom(d, from, to)
	}
}

// happens says how likely it is that a limit is reached under the usual way, and when, if the later days are known.
func (w Way) happens(site, event string, d departure) string {
	switch {
	case d.Lasts == 0:
		return site + " would " + event + " now, with none left for later"
	case d.Chance < likely:
		return fmt.Sprintf("%s would %s in %s of the scenarios", site, event, words.Pick(d.Chance < 0.01, "under 1%", words.Chance(d.Chance)))
	}
	return site + " is expected to " + event + w.by(d.Lasts)
}

// by is the day by which a share of the later demand has come, if that comes evenly.
func (w Way) by(share float64) string {
	const day, week = 24 * time.Hour, 7
	later := w.out.Run.Later
	switch {
	case math.IsNaN(share):
		return ""
	case later.From.IsZero():
		return ", with " + words.Chance(min(max(1-share, 0.01), 0.99)) + " of its later demand still to come"
	}
	days := math.Round(float64(later.Until.Sub(later.From))/float64(day)) + 1
	return " by " + later.From.AddDate(0, 0, int(share*days)).Format(words.Pick(days <= week, "Monday", "Mon 2 Jan"))
}

// keepsRoom is the cause where no scenario shows one.
func (w Way) keepsRoom(d departure, from, to string) string {
	o := w.out
	rounded := o.Unrounded != nil && d.Units <= 1
	switch hedges := !o.Edited && o.Policy != placement.FollowForecast && o.Policy != placement.FollowSAA && o.Policy != placement.Greedy; {
	case o.Edited:
		return "that is how the plan was edited or recommended, and no limit calls for it"
	case rounded:
		return "rounding to whole " + w.Unit + " differs"
	case !hedges:
		return "the " + words.Name(o.Policy) + " policy has it so, and no limit calls for it"
	case w.Stock:
		return "it leaves " + to + " better stocked for demand that nobody foresaw"
	case d.Usual[0] > 0 && !(d.Usual[1] >= d.Usual[0]):
		return fmt.Sprintf("%s would be %s used%s, and keeps room for later demand", from, words.Chance(d.Usual[0]),
			words.If(d.To >= 0, " against "+words.Chance(d.Usual[1])+" at "+to))
	}
	return from + " keeps room for later demand that others could not take as well"
}
