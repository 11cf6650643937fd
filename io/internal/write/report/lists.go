package report

import (
	"context"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// checkEvery is the number of rows between looks at the context.
const checkEvery = 4096

func (v *view) planColumns() (quantity, advice, change workbook.Column) {
	quantity = workbook.Column{
		Header: "Quantity", Hint: "The recommended " + v.unit + ". If you do otherwise, change this column, save, and run review.",
	}
	advice = workbook.Column{Header: v.advice.header, Hint: "The same under " + v.advice.name + v.advice.gloss + ", within the limits."}
	change = workbook.Column{Header: "Change", Hint: "Quantity less " + v.advice.header + "."}
	return quantity, advice, change
}

// planSheet can be pasted in as a Forecast, and is what settle reads back: one table, with no totals.
// It can run to millions of rows, so it gives up when ctx is done.
func (v *view) planSheet(ctx context.Context, book *workbook.Book) {
	quantity, advice, change := v.planColumns()
	columns := v.byProduct(v.split || v.shared, v.demand.column(), v.site.column(), quantity,
		workbook.Column{Header: "Value", Hidden: v.unpriced(), Hint: "Quantity times the value of one unit sent this way."}, advice, change)
	if v.costs { // else the table leaves out the last cell of each row
		columns = append(columns, freightColumn)
	}
	t := book.List("Plan", columns...)
	for _, r := range v.results {
		p, costs := r.Problem, laneCosts(r.Problem, r.Lines)
		for _, l := range r.Lines {
			if t.Len()%checkEvery == 0 && ctx.Err() != nil {
				return
			}
			site, units := workbook.Text(p.Sites[l.Site].Name), workbook.Number(l.Quantity).Bold()
			advised, moved := workbook.Number(l.Advice), workbook.Change(difference(l.Quantity, l.Advice))
			t.Add(v.demandRow(p, l.Demand, site, units, v.cashCell(l.Quantity*l.Bid), advised, moved, v.cashCell(costs.of(l)))...)
		}
	}
}

func (v *view) sitesSheet(book *workbook.Book) {
	columns := append(v.siteColumns(),
		workbook.Column{
			Header: "Worst case here",
			Hint:   fmt.Sprintf("Yes if later demand that only this %s can serve is what would hurt the plan most.", v.site.one()),
		},
		workbook.Column{Header: "Note", Optional: true},
		workbook.Column{Header: "In plain words", Optional: true})
	if v.volumes {
		columns = append(columns, volumeColumns("Volume now", "Volume kept for later")...)
	}
	t := book.List("Sites", v.byProduct(v.split, columns...)...)
	t.Keys = 1 + offset(v.split)
	for _, r := range v.results {
		for j, s := range r.Sites {
			note := pick(s.Closed, "Closed: its limit is 0", pick(s.Idle, "Idle: nothing can be sent this way", ""))
			all := append(v.siteCells(r.Problem.Sites[j], s), yesNo(s.WorstCase), workbook.Text(note), workbook.Text(v.inPlainWords(s)))
			if v.volumes {
				all = append(all, volumeCells(r.Problem.Sites[j], s.RoomUnits)...)
			}
			t.Add(row(v.split, r.Problem.Product, all...)...)
		}
	}
}

// inPlainWords reads out a site's two opaque columns, whose headers programs depend on.
func (v *view) inPlainWords(s placement.SiteResult) string {
	if s.Closed || s.Idle {
		return ""
	}
	level := fmt.Sprintf(pick(v.stock, "Advice level: %s leaves %s empty.", "Advice level: %s uses %s of the limit."),
		v.advice.name, percent(s.Advice.Fill))
	return level + pick(s.WorstCase, "\nWorst case here: a later rush here would hurt most.", "")
}

// limitColumns are a site and its limits. A limit that no site has is hidden.
func (t terms) limitColumns() []workbook.Column {
	return []workbook.Column{
		t.site.column(),
		{Header: "Capacity", Optional: true, Hint: pick(t.volumes, "In the products' Volume.", "In units.") + " Blank is no limit."},
		{Header: "Budget", Optional: true, Hint: pick(t.paced, "What was left of it before this plan.", "In money.") + " Blank is no limit."},
	}
}

// volumeColumns tell of a capacity that is not in units: what is used of it, and what is left.
func volumeColumns(used, left string) []workbook.Column {
	const hint = "Of the Capacity: each unit takes its product's Volume."
	return []workbook.Column{{Header: used, Optional: true, Hint: hint}, {Header: left, Optional: true, Hint: hint}}
}

func volumeCells(site placement.Site, room float64) []workbook.Cell {
	return []workbook.Cell{roomCell(site.Capacity-room, site.Capacity), roomCell(room, site.Capacity)}
}

// unitsLeft is what is left of a capacity, if that is in units.
func (t terms) unitsLeft(room, capacity float64) workbook.Cell {
	return pick(t.volumes, workbook.Cell{}, roomCell(room, capacity))
}

// siteColumns read as pacing where there are budgets: spent now, kept for later, expected in the end.
func (v *view) siteColumns() []workbook.Column {
	const mean = "After later demand too, on average over the scenarios."
	value := pick(v.budgets, "spend", "value")
	return append(v.limitColumns(),
		workbook.Column{Header: "Units now"},
		workbook.Column{Header: pick(v.budgets, "Spent now", "Value now"), Hidden: v.unpriced()},
		workbook.Column{Header: "Units kept for later", Optional: true, Hint: "The capacity that the plan leaves free."},
		workbook.Column{Header: "Budget kept for later", Optional: true, Hint: "The budget that the plan leaves unspent."},
		workbook.Column{Header: "Expected final units", Optional: true, Rough: true, Hint: mean},
		workbook.Column{Header: "Expected final " + value, Optional: true, Hidden: v.unpriced(), Rough: true, Hint: mean},
		workbook.Column{Header: "Chance of running out", Optional: true, Hint: "The share of the scenarios in which a limit is used up."},
		workbook.Column{Header: "Fill", Hint: "The share of its limit that the plan uses now. With two limits, the larger share."},
		workbook.Column{Header: "Advice level", Hint: "The share of its limit that " + v.advice.name + " would use now: compare Fill."},
		workbook.Column{Header: v.advice.header + " units"},
		workbook.Column{Header: v.advice.header + " " + value, Hidden: v.unpriced()},
	)
}

func (v *view) siteCells(site placement.Site, s placement.SiteResult) []workbook.Cell {
	return []workbook.Cell{
		workbook.Text(site.Name), workbook.Number(site.Capacity), v.cashCell(site.Budget),
		workbook.Number(s.Plan.Units), v.cashCell(s.Plan.Spend),
		v.unitsLeft(s.RoomUnits, site.Capacity), roomCell(s.RoomMoney, site.Budget).In(v.currency),
		workbook.Number(s.FinalUnits), v.cashCell(s.FinalSpend), workbook.Percent(s.RunOutChance, 0),
		workbook.Percent(s.Plan.Fill, 1), workbook.Percent(s.Advice.Fill, 1), workbook.Number(s.Advice.Units), v.cashCell(s.Advice.Spend),
	}
}

// roomCell is what is left of a limit: empty if there is no limit, and 0 if it is used up but for dust.
func roomCell(room, limit float64) workbook.Cell {
	if math.IsInf(limit, 1) {
		return workbook.Cell{}
	}
	return workbook.Number(max(0, above(room, dust*limit)))
}

func (v *view) unservedSheet(book *workbook.Book) {
	add := v.unservedList(book)
	for _, r := range v.results {
		for _, u := range r.Unserved {
			add(r.Problem, u, r.Problem.Demands[u.Demand].Quantity)
		}
	}
}

// reasons says in a sentence why demand is left unserved.
func (t terms) reasons() map[placement.Reason]string {
	full := pick(t.stock, "out of stock", "full")
	return map[placement.Reason]string{
		placement.NoLane:        fmt.Sprintf("No open %s can serve it.", t.site.one()),
		placement.SitesFull:     fmt.Sprintf("Its open lanes lead only to %s that are %s.", t.site.many(), full),
		placement.KeptForLater:  "Turned away to keep the plan's floors. Serve all would use the room now.",
		placement.NotInAdvice:   "There is room, but this plan leaves it out or holds a share back.",
		placement.BelowOneWhole: "Rounding to whole " + t.unit + " left it over.",
		placement.OutOfStock:    fmt.Sprintf("No %s that can serve it has any left on hand.", t.site.one()),
		placement.HeldByRule:    "There is room, but a rule, a daily budget or a commitment allows no more on its lanes.",
		placement.NotShipped:    "The Actuals say who sent what, and this is not among them. It waits for the next plan.",
	}
}

// unservedList adds the Unserved sheet, and returns the function that adds a row for a demand of some quantity.
func (t terms) unservedList(book *workbook.Book) func(p *placement.Problem, u placement.Unserved, asked float64) {
	reasons := t.reasons()
	table := book.List("Unserved", t.byProduct(t.split || t.shared, t.demand.column(),
		workbook.Column{Header: "Asked"}, workbook.Column{Header: "Unserved"}, workbook.Column{Header: "Why", Long: true})...)
	return func(p *placement.Problem, u placement.Unserved, asked float64) {
		table.Add(t.demandRow(p, u.Demand, workbook.Number(asked), workbook.Number(u.Quantity), workbook.Text(reasons[u.Reason]))...)
	}
}
