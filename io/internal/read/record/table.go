package record

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// The limits on the different names of one kind.
const (
	MaxNames    = 2_000_000
	maxProducts = 100_000
)

// A Table makes entries of the records of a sheet.
type Table struct {
	*table.Table
	Keys                  *Keys
	Log                   *notes.Log
	Index                 uint16 // of the sheet
	Product, Demand, Site *table.Field
	Called                string    // the name of the sheet, or what the Names sheet says that it means
	strangers             names.Set // that were refused
	Held                  bool      // it will be read from again, once other sheets have been
}

// Warn notes a probable slip at a cell.
func (t *Table) Warn(c grid.Cell, format string, args ...any) {
	t.Log.Warn(t.Sheet.Where(c), format, args...)
}

// Refuse objects to a cell.
func (t *Table) Refuse(c grid.Cell, format string, args ...any) {
	t.Log.Refuse(t.Sheet.Where(c), format, args...)
}

// At is the place of the current cell of a field.
func (t *Table) At(f *table.Field) Place {
	c := t.Sheet.Origin(f.Cell)
	return Place{c.Row, c.Col, t.Index}
}

// Names returns the record's product, demand and site, as far as the table has them, placed at the last of them.
func (t *Table) Names() (Entry, bool) {
	e, ok := Entry{Product: Every}, true
	if t.Product != nil {
		e.Product, ok = t.Name(t.Product, &t.Keys.Products, t.Keys.Separate)
		e.At = t.At(t.Product)
	}
	if t.Demand != nil {
		id, sound := t.Name(t.Demand, &t.Keys.Demands, false)
		e.Demand, e.At, ok = id, t.At(t.Demand), ok && sound
	}
	if t.Site != nil {
		id, sound := t.Name(t.Site, &t.Keys.Sites, t.Keys.SitesSheet != "")
		e.Other, e.At, ok = id, t.At(t.Site), ok && sound
	}
	return e, ok
}

// NamesIfKnown is Names for a row that need not be sound, so nothing in it is refused.
func (t *Table) NamesIfKnown() (e Entry, ok bool) {
	refused := t.strangers
	t.strangers = names.Set{}
	t.Log.Quietly(func() { e, ok = t.Names() })
	t.strangers = refused
	return e, ok
}

// Name numbers the current cell of a field. If the set is closed, a new name is refused.
func (t *Table) Name(f *table.Field, set *names.Set, closed bool) (int32, bool) {
	if !f.Sound() {
		return 0, false
	}
	if !closed {
		before, limit := set.Len(), MaxNames
		if f == t.Product {
			limit = maxProducts
		}
		id := set.AddCell(t.Sheet, f.Cell)
		if set.Len() > limit {
			t.Log.Stop(f.Where(), "%s passes the limit of %d different %ss. Group them, or split the input", f.Quoted(), limit,
				strings.ToLower(f.Name))
		} else if set.Len() > before && IsCutShort(f) {
			f.Warn("the name %s is a long number that Excel may have cut short, so that different names count as one. "+
				"Format the column as text and enter the names again", f.Quoted())
		}
		return id, true
	}
	id, ok := set.FindCell(t.Sheet, f.Cell)
	if before := t.strangers.Len(); !ok && int(t.strangers.AddCell(t.Sheet, f.Cell)) == before { // once for each name
		f.Refuse("the %s %s is not on the %s sheet.%s Correct the name, or add it there",
			strings.ToLower(f.Name), f.Quoted(), t.Keys.SitesSheet, notes.Guess{Name: f.Text(), Among: set.Names()})
	}
	return id, ok
}

// scientific matches a long number as Excel writes it to a CSV file.
var scientific = regexp.MustCompile(`^\d([.,]\d+)?E\+\d\d$`)

// IsCutShort reports whether a name is a number with more digits than its cell has kept.
func IsCutShort(f *table.Field) bool {
	if f.Cell.Kind() == grid.Number {
		return f.Cell.Number() >= table.Huge
	}
	return strings.Contains(f.Text(), "E+") && scientific.MatchString(f.Text())
}

// Quantity returns the current cell of a field. In a matrix, a sign for nothing is 0.
func (t *Table) Quantity(f *table.Field) (v float64) {
	if !t.IsMatrix() || !f.Marker() {
		v, _ = f.Number()
	}
	return v
}

// AddTo adds an entry for each record, with its Quantity in a field and placed there.
func (t *Table) AddTo(ctx context.Context, l *List, f *table.Field) {
	l.Entries = slices.Grow(l.Entries, t.Len())
	for range t.Records(ctx) {
		e, named := t.Names()
		if e.At, e.Value = t.At(f), t.Quantity(f); named {
			l.Entries = append(l.Entries, e)
		}
	}
}

// Guess reads a spare column as one of those of Bids, and says so.
func (t *Table) Guess(c table.Column, name string) *table.Field {
	column, _ := templates.Describe("Bids", name)
	c.Warn("%s is read as the %s. To confirm or correct that, list it on a Names sheet", name)
	c.Offer(name, true)
	return t.Adopt(c, column)
}
