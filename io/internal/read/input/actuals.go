package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// noSite is the site of a row of the Actuals that does not say who served it.
const noSite = -1

// readActuals finds the table without its Site, which a workbook may have had with another meaning before it was ours.
// Nothing in that column is refused.
func (r *reader) readActuals(ctx context.Context) {
	spec := describe("Actuals")
	column, _ := spec.Column("Site")
	spec.Columns = slices.DeleteFunc(slices.Clone(spec.Columns), func(c templates.Column) bool { return c.Name == column.Name })
	for _, t := range r.tables(spec) {
		site, amount := r.adoptSite(t, column), t.Field("Quantity")
		for range t.Records(ctx) {
			e, named := t.names()
			var ok bool
			if e.value, ok = amount.Number(); !ok || !named {
				continue
			}
			r.actuals = append(r.actuals, e)
			if e.other = r.servedBy(t, site); e.other != noSite {
				e.at = t.at(site)
				r.shipped = append(r.shipped, e)
			}
		}
	}
	r.book.HasActuals = r.has("Actuals")
}

// adoptSite returns the column that is headed as the Site and names any of the sites, or nil.
func (r *reader) adoptSite(t *records, site templates.Column) *table.Field {
	var fitting []table.Column
	best := names.None
	for _, c := range t.Columns() {
		fit, _ := names.NewTerm(site.Names).Match(names.Word(r.glossary.Meaning(c.Heading)))
		if c.Field != nil || fit == names.None {
			continue
		}
		if c.Stated {
			fit = names.Stated
		}
		switch known := r.namesASite(t, c); {
		case !known && fit != names.Loose && c.Holds != table.Nothing:
			r.log.Warn(t.Sheet.Where(c.Header), "%s names none of the sites on %s, so it is not used, and settle allocates these rows itself. "+
				"If it says who served each, spell them as there; if not, list it as ignore on a Names sheet",
				describeColumn(c.Heading), r.origin["Sites"])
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
		r.log.Warn(t.Sheet.Where(c.Header), "%s is not used: who served each row is taken from %s. If that is the wrong one, "+
			"list it as ignore on a Names sheet", describeColumn(c.Heading), notes.Quoted(fitting[0].Heading))
	}
	return t.Adopt(fitting[0], site)
}

func (r *reader) namesASite(t *records, c table.Column) bool {
	for cell := range t.Cells(c) {
		if _, known := r.sites.FindCell(t.Sheet, cell); known {
			return true
		}
	}
	return false
}

// servedBy is the site in the current record, or noSite.
func (r *reader) servedBy(t *records, site *table.Field) int32 {
	if site.Blank() {
		return noSite
	}
	id, known := r.sites.FindCell(t.Sheet, site.Cell)
	if known {
		return id
	}
	if !site.Marker() {
		r.log.Warn(site.Where(), "the site %s is not on the %s sheet, so settle allocates this row itself.%s Correct the name, or add it there",
			site.Quoted(), r.origin["Sites"], notes.Guess{Name: site.Text(), Among: r.sites.Names()})
	}
	return noSite
}

// nameEmptySite gives its role to a column for the Site that is yet to be filled in.
func (r *reader) nameEmptySite(s *transcript.Sheet) {
	site, _ := describe("Actuals").Column("Site")
	for j, c := range s.Columns {
		fit, _ := names.NewTerm(site.Names).Match(names.Word(r.glossary.Meaning(c.Header)))
		if fit == names.Sure && c.Role == "" && s.Index(site.Name) < 0 && !slices.ContainsFunc(s.Rows, func(row []any) bool { return row[j] != nil }) {
			s.Columns[j].Role = site.Name
		}
	}
}

// addActuals follows the other sheets of demand, so that the order of the demands does not depend on it.
func (b *builder) addActuals() {
	p := b.problem
	b.each(b.actuals, func(_ int32, e *entry, i int) {
		p.Actuals = append(p.Actuals, placement.Order{Demand: i, Quantity: e.value})
	})
	b.each(b.shipped, func(_ int32, e *entry, i int) {
		if j := b.siteOf[e.other]; j >= 0 {
			p.Shipped = append(p.Shipped, placement.Committed{Demand: i, Site: int(j), Quantity: e.value, Where: b.where(e.at)})
		} else {
			b.log.Warn(b.where(e.at), "%s has no row for the product %s on %s, so settle allocates this row itself. Add one, or correct the name",
				b.siteName(e.other), notes.Quoted(p.Product), b.origin["Sites"])
		}
	})
}
