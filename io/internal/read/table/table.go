// Package table finds the table in a sheet, as a list or a matrix, and gives its records in one form.
//
// A list or a matrix is a row that may be the header. Find picks one, and a rowFilter then tells the records under it from the rest.
package table

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/templates"
)

const (
	searchRows = 100     // rows in use, from the top, among which the header is looked for
	farRows    = 2000    // likewise, only to say that it is past that limit
	sampleRows = 50      // rows under a header that are looked at to tell what a column holds
	checkEvery = 1 << 12 // rows between looks at the context
)

// Known is what the other sheets say about names.
type Known struct {
	Names    map[string]*names.Set // that earlier sheets gave, by column name; they tell which way round a matrix is
	Laned    func() *names.Set     // that look like a total, but have lanes on this sheet or a later one; may be nil
	Glossary *names.Glossary       // what the planner says that their headers mean; may be nil
	// Ahead counts the names of a set that the sheets still to be read have for a column; it may be nil.
	Ahead               func(column string, set *names.Set) int
	Zone                *time.Location // that stamps are converted to; nil if their days are as written
	AsReleased, AsFirst bool           // it is read as before exports were known; and as the first release did
	Sure                bool           // the sheet is named as ours, so it is worth the time to find out why it has no table
}

// A Table is a sheet that was understood.
type Table struct {
	Sheet    *grid.Sheet
	Layout   string // "list", or such as "matrix, sites across"
	Headings []Heading
	Changes  Changes

	view    *view
	header  int     // index of the row
	rows    []int32 // indices of the rows that hold records
	fields  []*Field
	absent  map[string]*Field // those that were asked for their Value
	others  []Column
	passes  int            // through the records
	body    []bool         // of a matrix: which columns hold its values
	margins map[int32]bool // of a matrix: the rows that have a total beside them where no other has
	value   *Field         // of a matrix: what those values are
}

// A Heading is a cell of the header, with the name of the column that it was taken for, if any.
type Heading struct {
	Cell grid.Cell
	Role string
}

func (t *Table) isEmpty(f *Field) bool {
	return f.inColumn() && !slices.ContainsFunc(t.rows, func(i int32) bool {
		return grid.At(t.Sheet.Row(int(i)), f.Header.Col).Kind() != grid.Blank
	})
}

// Field returns a column by its canonical name. It is nil if the table lacks it, or leaves an optional one empty.
func (t *Table) Field(name string) *Field {
	for _, f := range t.fields {
		if f.Name == name {
			return f
		}
	}
	return nil
}

// Fields returns them all. The slice is the table's own.
func (t *Table) Fields() []*Field { return t.fields }

// Value is that of a field in the current record. Where the table lacks the field, it is that of a blank cell.
func (t *Table) Value(name string) float64 {
	f := cmp.Or(t.Field(name), t.absent[name])
	if f == nil {
		_, traits := templates.Describe(t.Spec().Name, name)
		f = &Field{Traits: traits}
		t.absent[name] = f
	}
	return f.Value()
}

// Spec is the description that the table was read by.
func (t *Table) Spec() templates.Sheet { return t.view.spec }

// Rows is the number of rows that hold records.
func (t *Table) Rows() int { return len(t.rows) }

// IsMatrix reports whether each record is one cell of a matrix, not one row of a list.
func (t *Table) IsMatrix() bool { return t.value != nil }

// Len is the number of records.
func (t *Table) Len() int {
	if !t.IsMatrix() {
		return len(t.rows)
	}
	n := 0
	for range t.cells(t.value) {
		n++
	}
	return n
}

// Range is the table from its header to its last record.
func (t *Table) Range() grid.Range {
	header := t.Sheet.Row(max(t.header, 0))
	r := grid.Range{Top: header[0].Row, Bottom: header[0].Row, Left: header[0].Col, Right: header[len(header)-1].Col}
	for _, f := range t.fields {
		r.Left = min(r.Left, f.Header.Col)
	}
	if len(t.rows) > 0 {
		r.Bottom = t.Sheet.Row(int(t.rows[len(t.rows)-1]))[0].Row
	}
	from, to := t.Sheet.Origin(grid.Cell{Row: r.Top, Col: r.Left}), t.Sheet.Origin(grid.Cell{Row: r.Bottom, Col: r.Right})
	return grid.Range{Top: from.Row, Left: from.Col, Bottom: to.Row, Right: to.Col}
}

// Where is the place of the current record of a list: that of its first field.
func (t *Table) Where() string { return t.fields[0].Where() }

// WhereIs gives the place of the record that has n before it.
func (t *Table) WhereIs(n int) string {
	for range t.Records(context.Background()) {
		if n--; n < 0 {
			break
		}
	}
	return cmp.Or(t.value, t.fields[0]).Where()
}

// Records sets the Cell of every field to each record in turn. It stops early if the context ends.
// The blank cells of a matrix are not records.
func (t *Table) Records(ctx context.Context) iter.Seq[int] {
	return func(yield func(int) bool) {
		t.passes++
		for k, i := range t.rows {
			if (k%checkEvery == 0 || t.IsMatrix()) && ctx.Err() != nil {
				return
			}
			row := t.Sheet.Row(int(i))
			for _, f := range t.fields {
				if f.inColumn() {
					f.Cell = t.Changes.Current(grid.At(row, f.Header.Col))
				}
			}
			if t.IsMatrix() && !t.eachValue(row, k, yield) || !t.IsMatrix() && !yield(k) {
				return
			}
		}
	}
}

func (t *Table) eachValue(row []grid.Cell, k int, yield func(int) bool) bool {
	for _, c := range row {
		if !t.inBody(c) {
			continue
		}
		for _, f := range t.fields {
			if f.across != nil {
				f.Cell = grid.At(f.across, c.Col)
			}
		}
		if t.value.Cell = t.Changes.Current(c); !yield(k) {
			return false
		}
	}
	return true
}

func (t *Table) inBody(c grid.Cell) bool { return int(c.Col) < len(t.body) && t.body[c.Col] }

// cells gives every cell of a field that is not blank, each once.
func (t *Table) cells(f *Field) iter.Seq[grid.Cell] {
	return func(yield func(grid.Cell) bool) {
		inBody := func(row []grid.Cell) bool {
			return !slices.ContainsFunc(row, func(c grid.Cell) bool { return t.inBody(c) && !yield(c) })
		}
		if f.across != nil {
			inBody(f.across)
			return
		}
		for _, i := range t.rows {
			row := t.Sheet.Row(int(i))
			if f == t.value {
				if !inBody(row) {
					return
				}
			} else if c := grid.At(row, f.Header.Col); c.Kind() != grid.Blank && !yield(c) {
				return
			}
		}
	}
}

// Copy returns a table whose cells can be read without a note, and without their counting as used.
// Its fields are in the order of the sheet. In a list there is one for every column; those with no role have no name.
func (t *Table) Copy() (*Table, []*Field) {
	c, silent := *t, *t.view
	c.view, c.fields, silent.log = &silent, nil, new(notes.Log)
	for _, f := range t.fields {
		field := *f
		field.table = &c
		c.fields = append(c.fields, &field)
		if f == t.value {
			c.value = &field
		}
	}
	if !t.Changes.Folded {
		c.Changes.cells = nil
	}
	if c.IsMatrix() {
		return &c, c.fields
	}
	add := func(header grid.Cell, role string) {
		if !slices.ContainsFunc(c.fields, func(f *Field) bool { return f.Header.Col == header.Col }) {
			column, _ := t.view.spec.Column(role)
			c.addField(column, match{cell: header}).Spent = t.Changes.IsSpent(header.Col)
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
	others := t.Sheet.Len() - len(t.rows) - t.Changes.LeftOut - min(t.header+1, 1)
	if w := t.Field("Weight"); w != nil && w.across != nil {
		others--
	}
	return others
}
