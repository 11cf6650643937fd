package table

import (
	"iter"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A Content says what most cells of a column hold.
type Content int

// The contents.
const (
	Nothing Content = iota
	Texts
	Numbers
	Dates
)

// A Column is one column of a table's sheet, outside the body of a matrix, whether or not it has a role.
type Column struct {
	Header  grid.Cell // may be blank
	Heading string
	Holds   Content
	Sample  []grid.Cell // the first cells under the header that are not blank
	Field   *Field      // nil if it has no role
	Role    string      // what it does to the rows, if it has no field but was used
	Stated  bool        // the Names sheet gives it a meaning, or says to leave it alone
	view    *view
}

// Warn notes a probable slip at the header. The format begins with a %s for the column.
func (c Column) Warn(format string, args ...any) {
	c.view.warn(c.Header, format, append([]any{notes.Column(c.Heading)}, args...)...)
}

// Offer gives the Names row that says what the column means. It is taken if the column is read so already.
func (c Column) Offer(means string, taken bool) { c.view.offer(c.Header, means, taken) }

// Names reports whether any text of the sample is in a set.
func (c Column) Names(set *names.Set) bool {
	return slices.ContainsFunc(c.Sample, func(cell grid.Cell) bool { return cell.Kind() == grid.Text && set.Has(c.view.Text(cell)) })
}

// Cells returns those of a column that are in a record and not blank.
func (t *Table) Cells(c Column) iter.Seq[grid.Cell] { return t.cells(&Field{Header: c.Header}) }

// Used reports whether there is such a field, and any cell of it has been read so far.
func (f *Field) Used() bool { return f != nil && f.read }

// Columns returns the columns that have anything under the header.
func (t *Table) Columns() []Column {
	if t.header < 0 || t.Headings == nil {
		return nil
	}
	columns := slices.DeleteFunc(t.view.columnsUnder(t.header), func(c Column) bool { return t.inBody(c.Header) })
	for i, c := range columns {
		columns[i].Role = t.Changes.RoleOf(c.Header.Col)
		if k := slices.IndexFunc(t.fields, func(f *Field) bool { return f.inColumn() && f.Header.Col == c.Header.Col }); k >= 0 {
			columns[i].Field = t.fields[k]
		}
	}
	return columns
}

// Spare returns the columns of numbers that have no role, and about which the planner has said nothing.
// One with no heading counts only to the right of the names, since to their left it numbers the rows.
// With any senses, just those are returned whose headings have one.
func (t *Table) Spare(senses ...names.Sense) []Column {
	return slices.DeleteFunc(t.Columns(), func(c Column) bool {
		return c.Field != nil || c.Role != "" || c.Stated || c.Holds != Numbers || c.Heading == "" && c.Header.Col < t.fields[0].Header.Col ||
			senses != nil && !slices.Contains(senses, names.SenseOf(c.Heading))
	})
}

// Adopt gives a role to a spare column of a list.
func (t *Table) Adopt(c Column, as templates.Column) *Field {
	f := t.addField(as, match{cell: c.Header})
	t.describe("")
	return f
}

// SumByName adds up the one number that a column has for each name in a field. It reports false if a name has several.
func (t *Table) SumByName(c Column, by *Field) (sum float64, ok bool) {
	var seen names.Set
	var values []float64 // by id in seen
	for _, i := range t.rows {
		row := t.Sheet.Row(int(i))
		v, isNumber := t.view.roughly(grid.At(row, c.Header.Col))
		if !isNumber {
			continue
		}
		if id := int(seen.AddCell(t.Sheet, grid.At(row, by.Header.Col))); id == len(values) {
			values, sum = append(values, v), sum+v
		} else if values[id] != v {
			return 0, false
		}
	}
	return sum, len(values) > 1
}

// captions returns the texts above the header.
func (t *Table) captions() []grid.Cell {
	var cells []grid.Cell
	for i := range t.header {
		for _, c := range t.Sheet.Row(i) {
			if t.view.isHeading(c) {
				cells = append(cells, c)
			}
		}
	}
	return cells
}

// Caption is what a matrix says about its values: its corner, and the texts above it.
func (t *Table) Caption() string {
	texts := []string{t.Sheet.Text(t.value.Header)}
	for _, c := range t.captions() {
		texts = append(texts, t.Sheet.Text(c))
	}
	return strings.Join(texts, " ")
}

// HeaderIsRecord reports whether the header has a number and heads no names. It is then a row such as "North, Max, 20".
func (t *Table) HeaderIsRecord() bool {
	return slices.ContainsFunc(t.Headings, func(h Heading) bool { return t.view.isNumber(h.Cell) }) &&
		!slices.ContainsFunc(t.fields, func(f *Field) bool { return f.Kind == templates.Label })
}

// questionYears warns if a column of years is all that tells two weeks apart, since they then count as one.
func (t *Table) questionYears() {
	scenario := t.Field("Scenario")
	k := slices.IndexFunc(t.Headings, func(h Heading) bool { return slices.Contains(yearWords, names.Word(t.Sheet.Text(h.Cell))) })
	if scenario == nil || k < 0 {
		return
	}
	var seen names.Set
	var years []grid.Cell // by id in seen
	for _, i := range t.rows {
		row := t.Sheet.Row(int(i))
		name, year := grid.At(row, scenario.Header.Col), grid.At(row, t.Headings[k].Cell.Col)
		if name.Kind() == grid.Blank || year.Kind() == grid.Blank {
			continue
		}
		if id := int(seen.AddCell(t.Sheet, name)); id == len(years) {
			years = append(years, year)
		} else if t.Sheet.Text(year) != t.Sheet.Text(years[id]) {
			t.view.warn(name, "the scenario %s is in %s here and in %s in %s, and the two are added up. If they are different ones, "+
				"put the year in their names", t.view.quote(name), t.view.quote(year), t.view.quote(years[id]), t.Sheet.Where(years[id]))
			return
		}
	}
}

var yearWords = strings.Fields("year yr fy fiscalyear isoyear")

// questionRivals objects, once, to the other headings that fit the field's column.
func (f *Field) questionRivals() {
	t := f.table
	for _, other := range f.rivals {
		where := t.Sheet.Where(other.cell)
		if other.rank == f.rank {
			t.view.offer(other.cell, f.Name+" or "+names.Ignore, true)
			t.view.log.Refuse(where, "%s here and %s in %s could both be the %s column. Rename or remove the one that is not, "+
				"or list it as ignore on a Names sheet", t.view.quote(other.cell), t.view.quote(f.Header), t.Sheet.Where(f.Header), f.Name)
		} else if f.Kind != templates.Label && !f.Stated && !t.IsPastedPlan() && t.Changes.RoleOf(other.cell.Col) == "" {
			t.view.log.Warn(where, "%s is not used: the %s is taken from %s in %s%s",
				t.view.quote(other.cell), f.Name, t.view.quote(f.Header), t.Sheet.Origin(f.Header).Address(), f.ifStock(other.cell))
		}
	}
	f.rivals = nil
}

var stockWords = names.NewVocabulary("on hand, inventory, stock")

// ifStock gives the remedy for a column of stock beside a Capacity, since both are limits.
func (f *Field) ifStock(rival grid.Cell) string {
	if f.Name != "Capacity" || !stockWords.In(f.table.Sheet.Text(rival)) {
		return ""
	}
	return ". The plan takes no account of that stock. To have it count, put it on a sheet On hand, with the columns Site and Quantity"
}

// IsPastedPlan reports whether the header is that of a result's Plan sheet, with its further columns of units.
func (t *Table) IsPastedPlan() bool {
	return slices.ContainsFunc(t.Sheet.Row(t.header), func(c grid.Cell) bool { return t.Sheet.Text(c) == "Change" })
}
