package input

import (
	"context"
	"regexp"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// A records reads the names of a table's current record.
type records struct {
	*table.Table
	r                     *reader
	index                 uint16 // of the sheet
	product, demand, site *table.Field
	called                string // the name of the sheet, or what the Names sheet says that it means
}

func (t *records) at(f *table.Field) place {
	c := t.Sheet.Origin(f.Cell)
	return place{c.Row, c.Col, t.index}
}

// names returns the record's product, demand and site, as far as the table has them, placed at the last of them.
func (t *records) names() (entry, bool) {
	e, ok := entry{product: everyProduct}, true
	if t.product != nil {
		e.product, ok = t.name(t.product, &t.r.products, t.r.separate)
		e.at = t.at(t.product)
	}
	if t.demand != nil {
		id, sound := t.name(t.demand, &t.r.demands, false)
		e.demand, e.at, ok = id, t.at(t.demand), ok && sound
	}
	if t.site != nil {
		id, sound := t.name(t.site, &t.r.sites, t.r.sitesRead)
		e.other, e.at, ok = id, t.at(t.site), ok && sound
	}
	return e, ok
}

// name numbers the current cell of a field. If the set is closed, a new name is refused.
func (t *records) name(f *table.Field, set *names.Set, closed bool) (int32, bool) {
	if !f.Sound() {
		return 0, false
	}
	if !closed {
		if set.Len() > maxDemands {
			t.r.stop(f.Where(), "there are more than the limit of %d different names. Group them, or split the input", maxDemands)
		}
		before := set.Len()
		id := set.AddCell(t.Sheet, f.Cell)
		if set.Len() > before && isCutShort(f) {
			t.r.log.Warn(f.Where(), "the name %s is a long number that Excel may have cut short, so that different names count as one. "+
				"Format the column as text and enter the names again", f.Quoted())
		}
		return id, true
	}
	id, ok := set.FindCell(t.Sheet, f.Cell)
	if !ok {
		t.r.log.Refuse(f.Where(), "the %s %s is not on the %s sheet.%s Correct the name, or add it there",
			strings.ToLower(f.Name), f.Quoted(), t.r.origin["Sites"], notes.Guess{Name: f.Text(), Among: set.Names()})
	}
	return id, ok
}

// scientific matches a long number as Excel writes it to a CSV file.
var scientific = regexp.MustCompile(`^\d([.,]\d+)?E\+\d\d$`)

// isCutShort reports whether a name is a number with more digits than its cell has kept.
func isCutShort(f *table.Field) bool {
	if f.Cell.Kind() == grid.Number {
		return f.Cell.Number() >= table.Huge
	}
	return strings.Contains(f.Text(), "E+") && scientific.MatchString(f.Text())
}

// amounts reads each record's names with one number, placed at the demand if there is one.
func (t *records) amounts(ctx context.Context, list []entry, column string) []entry {
	amount := t.Field(column)
	for range t.Records(ctx) {
		e, named := t.names()
		if t.demand == nil {
			e.at = t.at(amount)
		}
		var ok bool
		if e.value, ok = amount.Number(); ok && named {
			list = append(list, e)
		}
	}
	return list
}
