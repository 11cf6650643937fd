// Package lists writes the sheets that are one table each, for programs to read and people to carry out.
package lists

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// checkEvery is the number of rows between looks at the context.
const checkEvery = 4096

// A line is a row of the plan: a lane or, for stock, a product at a site.
type line struct {
	view.Key
	placed placement.Line
}

// lines yields those that the plan or the advice uses. There can be millions, so each overwrites the one before.
func lines(r *placement.Result) iter.Seq[*line] {
	return func(yield func(*line) bool) {
		var l line
		if r.Stocking != nil {
			for l.Key = range view.Stocked(r.Problem, r.Stocking) {
				l.placed.Quantity, l.placed.Advice = l.Stock.Sent, l.Stock.Advised
				if l.Stock.Sent+l.Stock.Advised > 0 && !yield(&l) {
					return
				}
			}
			return
		}
		for _, l.placed = range r.Lines {
			if l.Key = view.KeyOf(r.Problem, l.placed.Demand, l.placed.Site); !yield(&l) {
				return
			}
		}
	}
}

// Plan can be pasted in as a Forecast, and is what settle reads back: one table, with no totals.
// It can run to millions of rows, so it gives up when ctx is done.
func Plan(ctx context.Context, book *workbook.Book, o *view.Outcome) {
	t := o.Terms
	var costs view.UnitCosts // of the product in hand
	table := column.List(book.Sheet("Plan"),
		column.Product[*line](t).If(t.Products), column.Demand[*line](t).If(!t.Stock), column.Site[*line](t),
		column.Number("Quantity", func(l *line) float64 { return l.placed.Quantity }).Bold().
			Hint("The recommended "+t.Unit+". If you do otherwise, change this column, save, and run review."),
		column.Number("Value", func(l *line) float64 { return l.placed.Quantity * l.placed.Bid }).In(t.Money).If(!t.Stock).HiddenIf(t.Unpriced).
			Hint("Quantity times the value of one unit sent this way."),
		column.Number(t.Advice.Header, func(l *line) float64 { return l.placed.Advice }).
			Hint("The same under "+t.Advice.Name+t.Advice.Gloss+", within the limits."),
		column.Change("Change", func(l *line) float64 { return figure.Difference(l.placed.Quantity, l.placed.Advice) }).
			Hint("Quantity less "+t.Advice.Header+"."),
		column.Freight(t, func(l *line) float64 { return costs.Freight(l.placed) }).If(!t.Stock),
		column.Cases[*line](t), column.Loose[*line](t))
	for _, r := range o.Results {
		costs = view.CostsOf(r.Problem, r.Lines)
		for l := range lines(r) {
			if table.Add(l); table.Len()%checkEvery == 0 && ctx.Err() != nil {
				return
			}
		}
	}
}

// handsOver reports whether there is anything to ship. Sites that all have budgets are campaigns, which need no printed page.
func handsOver(o *view.Outcome) bool {
	return o.Plan.Units > 0 && (!o.Terms.AllBudgets || o.Terms.Costs || o.Terms.Shared)
}

func hasShipments(r *placement.Result) bool { return len(r.Shipments) > 0 }

// HandoverNote points to the sheets at the far end of the workbook.
func HandoverNote(o *view.Outcome) string {
	return words.Paragraph(
		words.If(handsOver(o), "To hand the plan over, print the Handover sheet: it has a page for each "+o.Terms.Site.One()+"."),
		words.If(o.Results.Any(hasShipments), "The Orders sheet has the plan by order line."))
}

// A task is a row of the plan for one site to carry out.
type task struct {
	view.Key
	units       float64
	rank        int  // of its product
	first, last bool // of its site
}

// Handover is the plan for those who carry it out: a site to a printed page, a product at a time, and nothing but what to send.
func Handover(book *workbook.Book, o *view.Outcome) {
	t := o.Terms
	if !handsOver(o) {
		return
	}
	tasks, rank := map[string][]*task{}, map[string]int{}
	for _, r := range o.Results {
		for l := range lines(r) {
			if l.placed.Quantity != 0 {
				rank[l.Product] = cmp.Or(rank[l.Product], len(rank)+1)
				tasks[l.Site] = append(tasks[l.Site], &task{Key: l.Key, units: l.placed.Quantity, rank: rank[l.Product]})
			}
		}
	}
	type row = *task
	var inAll float64 // of the site in hand
	last := func(r row) bool { return r.last }
	table := column.List(book.Sheet("Handover"),
		column.Site[row](t).BoldWhere(func(r row) bool { return r.first }),
		column.Product[row](t).If(t.Products), column.Demand[row](t).If(!t.Stock),
		column.Number("Quantity", func(r row) float64 { return r.units }).
			Hint("A copy of the Plan sheet. Make any change there, and run review for new pages."),
		column.Cases[row](t), column.Loose[row](t),
		column.Number("In all", func(row) float64 { return inAll }).Where(last).BoldWhere(last).
			Hint("The "+t.Unit+" of this "+t.Site.One()+", on its last row."))
	for j, site := range o.Sites {
		if list := tasks[site.Name]; list != nil {
			slices.SortStableFunc(list, func(a, b row) int { return cmp.Compare(a.rank, b.rank) })
			list[0].first, list[len(list)-1].last, inAll = true, true, site.Plan.Units
			if t.Stock {
				inAll = o.Stock.Sites[j].Sent
			}
			table.NewPage()
			table.Add(list...)
		}
	}
}

// Orders is the plan by order line, where the input has order numbers.
func Orders(book *workbook.Book, o *view.Outcome) {
	t := o.Terms
	if !o.Results.Any(hasShipments) {
		return
	}
	type row struct {
		view.Key
		number         string
		ordered, units float64
		served         bool
		sites          int // that share the line
	}
	units := func(r row) float64 { return r.units }
	served, unserved := func(r row) bool { return r.served }, func(r row) bool { return !r.served }
	table := column.List(book.Sheet("Orders"),
		column.Text("Order number", func(r row) string { return r.number }),
		column.Product[row](t).If(t.Products), column.Demand[row](t), column.Site[row](t),
		column.Number("Quantity", units).Where(served).BoldWhere(served).Hint("The "+t.Unit+" of this order line to send this way."),
		column.Number("Ordered", func(r row) float64 { return r.ordered }).Hint("All the "+t.Unit+" of the line."),
		column.Number("Unserved", units).Where(unserved).BoldWhere(unserved).Optional(),
		column.Text("Note", func(r row) string { return words.If(r.served && r.sites > 1, "Split over "+t.Site.Count(r.sites)) }).Optional())
	for _, r := range o.Results {
		sites := make([]int, len(r.Problem.Orders))
		for _, s := range r.Shipments {
			sites[s.Line] += words.Pick(s.Site >= 0, 1, 0)
		}
		for _, s := range r.Shipments {
			l := r.Problem.Orders[s.Line]
			table.Add(row{view.KeyOf(r.Problem, l.Demand, s.Site), l.Number, l.Quantity, s.Quantity, s.Site >= 0, sites[s.Line]})
		}
	}
}

// A Shortfall is a row of the Unserved sheet.
type Shortfall struct {
	view.Key
	Asked, Unserved float64
	Reason          placement.Reason
}

// Unserved adds that sheet of a plan or a settlement, with no rows yet.
func Unserved(book *workbook.Book, t *view.Terms) column.Table[Shortfall] {
	reasons := Reasons(t)
	return column.List(book.Sheet("Unserved"),
		column.Product[Shortfall](t).If(t.Products), column.Demand[Shortfall](t),
		column.Number("Asked", func(s Shortfall) float64 { return s.Asked }),
		column.Number("Unserved", func(s Shortfall) float64 { return s.Unserved }),
		column.Text("Why", func(s Shortfall) string { return reasons[s.Reason] }).Long())
}

// PlanUnserved is the Unserved sheet of a plan.
func PlanUnserved(book *workbook.Book, o *view.Outcome) {
	table := Unserved(book, o.Terms)
	for _, r := range o.Results {
		for _, u := range r.Unserved {
			table.Add(Shortfall{view.KeyOf(r.Problem, u.Demand, -1), r.Problem.Demands[u.Demand].Quantity, u.Quantity, u.Reason})
		}
	}
}

// Reasons says in a sentence why demand is left unserved.
func Reasons(t *view.Terms) map[placement.Reason]string {
	return map[placement.Reason]string{
		placement.NoLane:        fmt.Sprintf("No open %s can serve it.", t.Site.One()),
		placement.SitesFull:     fmt.Sprintf("Its open lanes lead only to %s that are %s.", t.Site.Many(), words.Pick(t.Stock, "out of stock", "full")),
		placement.KeptForLater:  "Turned away to keep the plan's floors. Serve all would use the room now.",
		placement.NotInAdvice:   "There is room, but this plan leaves it out or holds a share back.",
		placement.BelowOneWhole: "Rounding to whole " + t.Unit + " left it over.",
		placement.OutOfStock:    fmt.Sprintf("No %s that can serve it has any left on hand.", t.Site.One()),
		placement.HeldByPace:    "There is budget left, but a flight, the Pace or a daily budget allows no more that day.",
		placement.HeldByRule:    "There is room, but a rule, a daily budget or a commitment allows no more on its lanes.",
		placement.Expired:       "It has expired. To have it wait, set Backlog to yes.",
		placement.NotShipped:    "The Actuals say who sent what, and this is not among them. It waits for the next plan.",
	}
}
