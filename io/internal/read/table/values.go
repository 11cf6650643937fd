package table

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/templates"
)

// Copy returns a table whose cells can be read without a note, and without their counting as used.
// Its fields are in the order of the sheet. In a list there is one for every column; those with no role have no name.
func (t *Table) Copy() (*Table, []*Field) {
	c := *t
	c.log, c.fields = new(notes.Log), nil
	for _, f := range t.fields {
		field := *f
		field.table = &c
		c.fields = append(c.fields, &field)
		if f == t.value {
			c.value = &field
		}
	}
	if c.IsMatrix() {
		return &c, c.fields
	}
	add := func(header grid.Cell, role string) {
		if !slices.ContainsFunc(c.fields, func(f *Field) bool { return f.Header.Col == header.Col }) {
			column, _ := t.spec.Column(role)
			c.fields = append(c.fields, &Field{Column: column, Header: header, table: &c})
		}
	}
	for _, h := range t.Headings {
		add(h.Cell, h.Role)
	}
	for _, column := range t.Columns() {
		add(column.Header, "")
	}
	return &c, slices.SortedFunc(slices.Values(c.fields), func(a, b *Field) int { return int(a.Header.Col) - int(b.Header.Col) })
}

// OtherRows is the number of rows that are neither the header nor records, such as titles and totals.
func (t *Table) OtherRows() int {
	others := t.Sheet.Len() - len(t.rows) - min(t.header+1, 1)
	if w := t.Field("Weight"); w != nil && w.across != nil {
		others--
	}
	return others
}

// Amount returns the current cell of a column of numbers as nil, a float64 or, if it is no number, its text.
func (f *Field) Amount() any {
	switch {
	case f.Blank():
		return nil
	case f.AccountingZero():
		return 0.0
	case f.Marker():
		return strings.Clone(f.Text())
	}
	if v, ok := f.Number(); ok {
		return v
	}
	if r := number.Parse(f.Text()); f.Cell.Kind() == grid.Text && r.Valid[f.style.style] && f.Kind != templates.Fraction {
		return r.Value[f.style.style] // out of range, which a column that is not used may be
	}
	return f.AsTyped()
}

// AsTyped returns the current cell as nil, a float64, a time.Time or a string. A number that is shown as a code is that code,
// and text in a CSV file is a number only where nothing is lost by that.
func (f *Field) AsTyped() any {
	if f.Blank() {
		return nil
	}
	sheet, text := f.table.Sheet, f.Text()
	if sheet.Format(f.Cell).Date {
		for _, layout := range []string{time.DateOnly, time.DateTime} {
			if t, err := time.Parse(layout, text); err == nil {
				return t
			}
		}
	}
	v, err := strconv.ParseFloat(text, 64)
	isCode := err != nil || len(text) > 1 && text[0] == '0' && text[1] != '.'
	switch {
	case f.Cell.Kind() == grid.Number && !isCode:
		return f.Cell.Number()
	case sheet.Separator != 0 && !isCode && v < Huge && v > -Huge && !number.Parse(text).Ambiguous():
		return v
	}
	return strings.Clone(text)
}

// ShowsPercent reports whether the first cell of the field is a number in that format.
func (f *Field) ShowsPercent() bool {
	for c := range f.table.cells(f) {
		return f.table.Sheet.Format(c).Percent
	}
	return false
}
