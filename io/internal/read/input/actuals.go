package input

import (
	"context"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// actuals is the Actuals sheet.
type actuals struct {
	record.List
	shipped record.List // those that name a site

	shippedOn []date.Day // the day of each of those, unless some have none
}

// noSite is the site of a row of the Actuals that does not say who served it.
const noSite = -1

// read refuses nothing in the Site, which is tentative.
func (a *actuals) read(ctx context.Context, w *workbook, c *calendar) {
	for _, t := range w.tables(describe("Actuals")) {
		site, amount := adoptSite(w, t), t.Field("Quantity")
		days, at := c.daysOf(ctx, w, t), -1
		for range t.Records(ctx) {
			at++
			e, named := t.Names()
			var ok bool
			if e.Value, ok = amount.Number(); !ok || !named {
				continue
			}
			a.Entries = append(a.Entries, e)
			if at < len(days) {
				e.Other = int32(days[at])
				c.actuals.Entries = append(c.actuals.Entries, e)
			}
			if e.Other = servedBy(t, site); e.Other != noSite {
				e.At = t.At(site)
				a.shipped.Entries = append(a.shipped.Entries, e)
				if at < len(days) {
					a.shippedOn = append(a.shippedOn, days[at])
				}
			}
		}
	}
	c.served = a
	w.book.HasActuals = w.origin.has("Actuals")
}

// adoptSite returns the column that is headed as the Site and names any of the sites, or nil.
func adoptSite(w *workbook, t *record.Table) *table.Field {
	site, _ := templates.Describe("Actuals", "Site")
	var fitting []table.Column
	best := names.None
	for _, c := range t.Columns() {
		fit := w.fit(c.Heading, site)
		if c.Field != nil || fit == names.None {
			continue
		}
		if c.Stated {
			fit = names.Stated
		}
		switch known := namesASite(t, c); {
		case !known && fit != names.Loose && c.Holds != table.Nothing:
			c.Warn("%s names none of the sites on %s, so it is not used, and settle allocates these rows itself. "+
				"If it says who served each, spell them as there; if not, list it as ignore on a Names sheet", w.origin["Sites"])
		case known && fit > best:
			fitting, best = []table.Column{c}, fit
		case known && fit == best:
			fitting = append(fitting, c)
		}
	}
	if len(fitting) == 0 {
		return nil
	}
	for _, c := range fitting[1:] {
		c.Warn("%s is not used: who served each row is taken from %s. If that is the wrong one, "+
			"list it as ignore on a Names sheet", notes.Quoted(fitting[0].Heading))
	}
	return t.Adopt(fitting[0], site)
}

func namesASite(t *record.Table, c table.Column) bool {
	for cell := range t.Cells(c) {
		if _, known := t.Keys.Sites.FindCell(t.Sheet, cell); known {
			return true
		}
	}
	return false
}

// servedBy is the site in the current record, or noSite.
func servedBy(t *record.Table, site *table.Field) int32 {
	if site.Blank() {
		return noSite
	}
	id, known := t.Keys.Sites.FindCell(t.Sheet, site.Cell)
	if known {
		return id
	}
	if !site.Marker() {
		site.Warn("the site %s is not on the %s sheet, so settle allocates this row itself.%s Correct the name, or add it there",
			site.Quoted(), t.Keys.SitesSheet, notes.Guess{Name: site.Text(), Among: t.Keys.Sites.Names()})
	}
	return noSite
}

func (a *actuals) addTo(b *builder) {
	p := b.problem
	b.each(&a.List, func(_ int32, e *record.Entry, i int) {
		p.Actuals = append(p.Actuals, placement.Order{Demand: i, Quantity: e.Value})
	})
	b.each(&a.shipped, func(_ int32, e *record.Entry, i int) {
		if j := b.siteOf[e.Other]; j >= 0 {
			p.Shipped = append(p.Shipped, placement.Committed{Demand: i, Site: int(j), Quantity: e.Value, Where: b.keys.Where(e.At)})
		} else {
			b.warn(e.At, "%s has no row for the product %s on %s, so settle allocates this row itself. Add one, or correct the name",
				b.keys.Site(e.Other), notes.Quoted(p.Product), b.origin["Sites"])
		}
	})
}

// shippedDays counts from today the day of each row that addTo takes as shipped. It is nil unless all have one.
func (a *actuals) shippedDays(b *builder, today date.Day) (days []int) {
	if a == nil || len(a.shippedOn) != len(a.shipped.Entries) {
		return nil
	}
	b.each(&a.shipped, func(k int32, e *record.Entry, _ int) {
		if b.siteOf[e.Other] >= 0 {
			days = append(days, int(a.shippedOn[k]-today))
		}
	})
	return days
}
