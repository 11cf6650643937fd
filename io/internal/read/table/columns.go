package table

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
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
	Stated  bool        // the Names sheet gives it a meaning, or says to leave it alone
}

// Cells returns those of a column that are in a record and not blank.
func (t *Table) Cells(c Column) iter.Seq[grid.Cell] { return t.cells(&Field{Header: c.Header}) }

// Used reports whether any cell of the column has been read so far.
func (c Column) Used() bool { return c.Field != nil && c.Field.read }

// Columns returns the columns that have anything under the header.
func (t *Table) Columns() []Column {
	if t.header < 0 || t.Headings == nil {
		return nil
	}
	columns := slices.DeleteFunc(t.columnsUnder(t.header), func(c Column) bool { return t.inBody(c.Header) })
	for i, c := range columns {
		if k := slices.IndexFunc(t.fields, func(f *Field) bool { return f.inColumn() && f.Header.Col == c.Header.Col }); k >= 0 {
			columns[i].Field = t.fields[k]
		}
	}
	return columns
}

// Spare returns the columns of numbers that have no role, and about which the planner has said nothing.
// One with no heading counts only to the right of the names, since to their left it numbers the rows.
func (t *Table) Spare() []Column {
	return slices.DeleteFunc(t.Columns(), func(c Column) bool {
		return c.Field != nil || c.Stated || c.Holds != Numbers || c.Heading == "" && c.Header.Col < t.fields[0].Header.Col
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
		v, isNumber := t.roughly(grid.At(row, c.Header.Col))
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

func (t *Table) columnsUnder(header int) []Column {
	var columns []Column
	for col, sample := range t.sample(header) {
		if len(sample) == 0 {
			continue
		}
		c := Column{Header: grid.At(t.Sheet.Row(header), uint16(col)), Holds: t.contentOf(sample), Sample: sample}
		c.Heading = strings.Join(strings.Fields(strings.Clone(t.Sheet.Text(c.Header))), " ")
		c.Stated = slices.ContainsFunc(t.known.Glossary.Lookup(c.Heading), func(e *names.Entry) bool { return !e.OfSheet })
		columns = append(columns, c)
	}
	return columns
}

// sample returns, by column, the first cells under a header, however far down they are.
func (t *Table) sample(header int) [][]grid.Cell {
	if t.samples != nil && t.sampled == header {
		return t.samples
	}
	t.samples, t.sampled = [][]grid.Cell{}, header
	full := 0 // the columns before this one have all their cells
	for i := header + 1; i < t.Sheet.Len(); i++ {
		for full < len(t.samples) && len(t.samples[full]) == sampleRows {
			full++
		}
		row := t.Sheet.Row(i)
		if int(row[len(row)-1].Col) < full {
			continue
		}
		for _, c := range row {
			for int(c.Col) >= len(t.samples) {
				t.samples = append(t.samples, nil)
			}
			if len(t.samples[c.Col]) < sampleRows && !c.CopiedAcross() {
				t.samples[c.Col] = append(t.samples[c.Col], c)
			}
		}
	}
	return t.samples
}

// textDate matches 2024-01-08, 8/1/24, 8 Jan 2024 and Jan 8, 2024, whatever follows.
var textDate = regexp.MustCompile(`^(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}[ -]\pL{3,9}\.?[ -]\d{2,4}|\pL{3,9}\.? \d{1,2}, \d{4})($|[ T])`)

func (t *Table) contentOf(cells []grid.Cell) Content {
	var texts, numbers, dates int
	for _, c := range cells {
		switch {
		case t.Sheet.Format(c).Date || c.Kind() == grid.Text && textDate.MatchString(t.Sheet.Text(c)):
			dates++
		case isNumber(t.Sheet, c) || c.Kind() == grid.Uncalculated:
			numbers++
		case !t.isValue(c):
			texts++
		}
	}
	switch {
	case texts+numbers+dates == 0:
		return Nothing
	case texts > numbers+dates:
		return Texts
	case dates > numbers:
		return Dates
	}
	return Numbers
}

func (t *Table) ignores(heading grid.Cell) bool {
	return heading.Kind() == grid.Text && t.known.Glossary.Ignores(t.Sheet.Text(heading))
}

// captions returns the texts above the header.
func (t *Table) captions() []grid.Cell {
	var cells []grid.Cell
	for i := range t.header {
		for _, c := range t.Sheet.Row(i) {
			if isHeading(t.Sheet, c) {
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

// Heading is the text of the field's header.
func (f *Field) Heading() string { return f.table.Sheet.Text(f.Header) }

// Currency is that of the field's first cell, or else of its heading. The table need not have the field.
func (f *Field) Currency() grid.Currency {
	if f == nil {
		return grid.Currency{}
	}
	for c := range f.table.cells(f) {
		if isNumber(f.table.Sheet, c) {
			return f.table.currencyOf(f.Header, []grid.Cell{c})
		}
	}
	return grid.Currency{}
}

func (t *Table) currencyOf(header grid.Cell, cells []grid.Cell) grid.Currency {
	var found grid.Currency
	for _, c := range cells {
		if found.Symbol == "" && c.Kind() == grid.Number {
			found = t.Sheet.Format(c).Currency
		} else if found.Symbol == "" && number.Parse(t.Sheet.Text(c)).Currency != "" {
			found = grid.CurrencyIn(t.Sheet.Text(c))
		}
	}
	if found.Symbol == "" {
		withoutDigits := strings.NewReplacer("0", "", "1", "", "#", "") // as in "Budget (000 $)"
		found = grid.CurrencyIn(withoutDigits.Replace(t.Sheet.Text(header)))
	}
	found.Symbol = strings.Clone(found.Symbol)
	return found
}

// Where is the place of the current record of a list: that of its first field.
func (t *Table) Where() string { return t.fields[0].Where() }
