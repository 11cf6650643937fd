package settlement

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/lists"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// listSheets writes the sheets that are one table each.
type listSheets struct {
	*view.Terms
	ledger
}

// A lane is one of the second stage, with the units that the best allocation sends on it.
type lane struct {
	view.Key
	line placement.Line
	best float64
}

// servedLanes lists those that the second stage or the best one uses, by demand and site.
func servedLanes(s *placement.Settlement) []lane {
	lanes := map[[2]int]lane{}
	if s.Best != nil {
		for _, l := range s.Best.Lines {
			lanes[[2]int{l.Demand, l.Site}] = lane{view.KeyOf(s.Problem, l.Demand, l.Site), placement.Line{Demand: l.Demand, Site: l.Site}, l.Quantity}
		}
	}
	for _, l := range s.Lines {
		lanes[[2]int{l.Demand, l.Site}] = lane{view.KeyOf(s.Problem, l.Demand, l.Site), l, lanes[[2]int{l.Demand, l.Site}].best}
	}
	maps.DeleteFunc(lanes, func(_ [2]int, l lane) bool { return l.line.Quantity == 0 && l.best == 0 })
	return slices.SortedFunc(maps.Values(lanes), func(a, b lane) int { return cmp.Or(a.line.Demand-b.line.Demand, a.line.Site-b.line.Site) })
}

// allocation is not named Plan, so that it cannot be taken for a first stage to settle.
func (w listSheets) allocation(book *workbook.Book) {
	var costs view.UnitCosts // of the product in hand
	t := column.List(book.Sheet("Allocation"), column.Product[lane](w.Terms).If(w.Products), column.Demand[lane](w.Terms), column.Site[lane](w.Terms),
		column.Number("Quantity", func(l lane) float64 { return l.line.Quantity }).Bold().Hint("The units of the actual demand to send this way."),
		column.Number("Value", func(l lane) float64 { return l.line.Quantity * l.line.Bid }).In(w.Money).HiddenIf(w.Unpriced),
		column.Freight(w.Terms, func(l lane) float64 { return costs.Freight(l.line) }),
		column.Number("Best allocation", func(l lane) float64 { return l.best }).If(w.sum.Best != nil).
			Hint("The units that the best use of the room would have sent this way."),
		column.Change("Difference", func(l lane) float64 { return figure.Difference(l.line.Quantity, l.best) }).If(w.sum.Best != nil).
			Hint("Quantity less Best allocation."))
	for _, s := range w.all {
		costs = view.CostsOf(s.Problem, s.Lines)
		t.Add(servedLanes(s)...)
	}
}

// stockColumns are what was placed, sold and left, if stock was placed.
func stockColumns[R column.Keyed](t *view.Terms) (placed, sold, left column.Of[R]) {
	return column.Number("Units placed", func(r R) float64 { return r.About().Stock.Sent }).If(t.Stock),
		column.Number("Units sold", func(r R) float64 { return r.About().Stock.Sold }).If(t.Stock),
		column.Number("Units left", func(r R) float64 { return r.About().Stock.Left() }).If(t.Stock)
}

func (w listSheets) sites(book *workbook.Book) {
	type row struct {
		view.Key
		limits       placement.Site
		first, later placement.SiteUse
		room         float64 // by volume
	}
	orders, value := !w.Stock, words.Pick(w.Budgets, "Spend", "Value")
	capacity, budget := column.Limits(w.Terms, func(r row) placement.Site { return r.limits })
	placed, sold, left := stockColumns[row](w.Terms)
	t := column.List(book.Sheet("Sites"), column.Product[row](w.Terms).If(w.Split), column.Site[row](w.Terms),
		words.Pick(orders, capacity, column.Number("Capacity", func(r row) float64 { return r.limits.Capacity })), budget, placed, sold, left,
		column.Number("Units committed", func(r row) float64 { return r.first.Units }).If(orders),
		column.Number("Units later", func(r row) float64 { return r.later.Units }).If(orders),
		column.Number(value+" committed", func(r row) float64 { return r.first.Spend }).In(w.Money).If(orders).HiddenIf(w.Unpriced),
		column.Number(words.Pick(orders, value+" later", "Sales"), func(r row) float64 { return r.later.Spend }).In(w.Money).HiddenIf(orders && w.Unpriced),
		column.Number("Units left", func(r row) float64 {
			return figure.Room(r.limits.Capacity-r.first.Units-r.later.Units, r.limits.Capacity)
		}).
			If(orders).BlankIf(w.Volumes).Optional(),
		column.Number("Budget left", func(r row) float64 { return figure.Room(r.limits.Budget-r.first.Spend-r.later.Spend, r.limits.Budget) }).
			In(w.Money).If(orders).Optional(),
		column.Volume(w.Terms, "Volume used", func(r row) float64 { return figure.Room(r.limits.Capacity-r.room, r.limits.Capacity) }),
		column.Volume(w.Terms, "Volume left", func(r row) float64 { return figure.Room(r.room, r.limits.Capacity) }),
		column.OnHand[row](w.Terms))
	for _, s := range w.all {
		for j, site := range s.Problem.Sites {
			r := row{Key: view.KeyOf(s.Problem, -1, j), limits: site, first: s.Sites[j][0], later: s.Sites[j][1]}
			if w.Stock {
				r.Stock = &s.Stocking.Sites[j].Stocked
			} else if w.Volumes {
				r.room = s.Room[j]
			}
			t.Add(r)
		}
	}
}

func (w listSheets) unserved(book *workbook.Book) {
	t := lists.Unserved(book, w.Terms)
	for _, s := range w.all {
		actual := make([]float64, len(s.Problem.Demands))
		for _, o := range s.Problem.Actuals {
			actual[o.Demand] += o.Quantity
		}
		for _, u := range s.Unserved {
			t.Add(lists.Shortfall{Key: view.KeyOf(s.Problem, u.Demand, -1), Asked: actual[u.Demand], Unserved: u.Quantity, Reason: u.Reason})
		}
	}
}

// stockLeft is each product at each site, where products share the space. Otherwise the Sites sheet is that.
func (w listSheets) stockLeft(book *workbook.Book) {
	type row = view.Key
	if !w.Stock || !w.Shared {
		return
	}
	placed, sold, left := stockColumns[row](w.Terms)
	t := column.List(book.Sheet("Stock left"), column.Product[row](w.Terms), column.Site[row](w.Terms),
		column.OnHand[row](w.Terms), placed, sold, left.Bold())
	for _, s := range w.all {
		t.Add(slices.Collect(view.Stocked(s.Problem, s.Stocking))...)
	}
}

// backlog lists what can be sent now, and then the rest. It is left out if there is no backlog.
func (w listSheets) backlog(book *workbook.Book) {
	if !hasBacklog(w.sum.Service) {
		return
	}
	type row struct {
		view.Key
		sent, value, left float64
		why               string
	}
	t := column.List(book.Sheet("Backlog"), column.Product[row](w.Terms).If(w.Products), column.Demand[row](w.Terms), column.Site[row](w.Terms),
		column.Number("Quantity", func(r row) float64 { return r.sent }).BoldWhere(func(r row) bool { return !math.IsNaN(r.sent) }).
			Hint("What the plan left unserved, and can be sent this way in the room left after the Actuals."),
		column.Number("Value", func(r row) float64 { return r.value }).In(w.Money).HiddenIf(w.Unpriced),
		column.Number("Still unserved", func(r row) float64 { return r.left }).Optional(),
		column.Text("Why", func(r row) string { return r.why }).Long().Optional())
	reasons, blank := lists.Reasons(w.Terms), math.NaN()
	for _, s := range w.all {
		for _, l := range s.Backlog {
			t.Add(row{view.KeyOf(s.Problem, l.Demand, l.Site), l.Quantity, l.Quantity * l.Bid, blank, ""})
		}
	}
	for _, s := range w.all {
		for _, u := range s.BacklogLeft {
			t.Add(row{view.KeyOf(s.Problem, u.Demand, -1), blank, blank, u.Quantity, reasons[u.Reason]})
		}
	}
}
