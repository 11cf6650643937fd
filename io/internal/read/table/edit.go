package table

import (
	"slices"
	"sort"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/templates"
)

// Changes are what was done to the rows of a table before they were read. The sheet itself keeps its cells.
type Changes struct {
	Skips   []Skip
	LeftOut int  // rows that would have been records
	Folded  bool // a Copy has the new cells, and lacks the columns that they came from; otherwise it has the old ones

	cells map[[2]int32]grid.Cell // by row and column
	off   map[int32]bool         // by row
	roles map[uint16]explanation // by column
}

// An explanation is what a column with no field was taken for.
type explanation struct {
	role  string
	spent bool // it went into the cells of a field
}

// A Skip is the rows that were left out, or changed, for one reason.
type Skip struct {
	At      grid.Cell // in the first
	Reason  string
	Rows    int
	Units   float64 // by which the sheet's Quantity is less for it
	LeftOut bool
}

// Note counts some rows towards their reason.
func (c *Changes) Note(s Skip) {
	k := slices.IndexFunc(c.Skips, func(other Skip) bool { return other.Reason == s.Reason })
	if k < 0 {
		c.Skips = append(c.Skips, s)
		return
	}
	c.Skips[k].Rows += s.Rows
	c.Skips[k].Units += s.Units
}

// Set has another cell read in place of the one at a row and column. The new one keeps its own address, for messages.
func (c *Changes) Set(place, cell grid.Cell) {
	if c.cells == nil {
		c.cells = map[[2]int32]grid.Cell{}
	}
	c.cells[[2]int32{place.Row, int32(place.Col)}] = cell
}

// IsSet reports whether another cell is read in place of one.
func (c *Changes) IsSet(place grid.Cell) bool {
	_, ok := c.cells[[2]int32{place.Row, int32(place.Col)}]
	return ok
}

// Current returns the cell that is read in place of one.
func (c *Changes) Current(cell grid.Cell) grid.Cell {
	if c.cells != nil {
		if other, ok := c.cells[[2]int32{cell.Row, int32(cell.Col)}]; ok {
			return other
		}
	}
	return cell
}

// SwitchOff marks a row that is still read, since other sheets may name it, but stands for a site or lane that is closed.
func (c *Changes) SwitchOff(row int32) {
	if c.off == nil {
		c.off = map[int32]bool{}
	}
	c.off[row] = true
}

// IsOff reports whether a row was switched off.
func (c *Changes) IsOff(row int32) bool { return c.off != nil && c.off[row] }

// Explain records what a column with no field is for. It is spent if reading it again would change the rows twice.
func (c *Changes) Explain(column Column, role string, spent bool) {
	if c.roles == nil {
		c.roles = map[uint16]explanation{}
	}
	c.roles[column.Header.Col] = explanation{role, spent}
}

// RoleOf is what a column was explained as, or nothing.
func (c *Changes) RoleOf(col uint16) string { return c.roles[col].role }

// IsSpent reports a column that a Copy has to do without.
func (c *Changes) IsSpent(col uint16) bool { return c.Folded && c.roles[col].spent }

// Row returns the cells of the k-th row that holds records, as the sheet has them.
func (t *Table) Row(k int) []grid.Cell { return t.Sheet.Row(int(t.rows[k])) }

// RowAt is Row by the number that it has in the file. It is nil if there is none.
func (t *Table) RowAt(row int32) []grid.Cell {
	k := sort.Search(len(t.rows), func(k int) bool { return t.Sheet.Origin(t.Row(k)[0]).Row >= row })
	if k == len(t.rows) || t.Row(k)[0].Row != row {
		return nil
	}
	return t.Row(k)
}

// Follows reports whether the k-th row comes straight after the one before it, with no totals or the like between.
func (t *Table) Follows(k int) bool { return k > 0 && t.rows[k] == t.rows[k-1]+1 }

// Drop takes out the rows that pass a test, which sees them all in their order.
func (t *Table) Drop(out func(k int) bool) {
	var gone []int
	for k := range t.rows {
		if out(k) {
			gone = append(gone, k)
		}
	}
	for _, k := range gone {
		t.rows[k] = -1
	}
	if t.Changes.LeftOut += len(gone); gone != nil {
		t.rows = slices.DeleteFunc(t.rows, func(i int32) bool { return i < 0 })
	}
}

// Amounts returns the cells of a row that hold a field: one in a list, and those of the body in a matrix.
func (t *Table) Amounts(row []grid.Cell, f *Field, buffer []grid.Cell) []grid.Cell {
	if f != t.value {
		return append(buffer[:0], grid.At(row, f.Header.Col))
	}
	return slices.DeleteFunc(append(buffer[:0], row...), func(c grid.Cell) bool { return !t.inBody(c) })
}

// A Probe reads the cells of one column, and notes nothing.
type Probe struct{ field *Field }

// Probe returns one for a field, or with nil for the column under a header.
func (t *Table) Probe(f *Field, header grid.Cell) Probe {
	c, silent := *t, *t.view
	c.view, silent.log = &silent, new(notes.Log)
	own := &Field{Column: templates.Column{Kind: templates.Amount}, Header: header, table: &c}
	if f != nil {
		own.Column, own.Header = f.Column, f.Header
	}
	if f != nil && f == t.value {
		c.value = own
	}
	return Probe{own}
}

// Number returns that in a cell, with its sign. It reports false for anything else, and where the column's style is in doubt.
func (p Probe) Number(c grid.Cell) (float64, bool) {
	f := p.field
	if c.Kind() != grid.Text {
		return c.Number(), c.Kind() == grid.Number
	}
	if f.style == nil {
		f.style = f.decideStyle()
	}
	if f.table.view.isAccountingZero(c) || isDash(f.table.Sheet.Text(c)) {
		return 0, true
	}
	r := number.Parse(f.table.Sheet.Text(c))
	return r.Value[f.style.style], r.Valid[f.style.style] && f.table.view.log.Refusals() == 0
}

// Field returns the probe as a field that is at a cell.
func (p Probe) Field(c grid.Cell) *Field {
	p.field.Cell = c
	return p.field
}

// Others returns the columns that have no field. It keeps them, so call it only once all the fields are found.
func (t *Table) Others() []Column {
	if t.others == nil {
		t.others = slices.DeleteFunc(append([]Column{}, t.Columns()...), func(c Column) bool { return c.Field != nil })
	}
	return t.others
}

// IsAllZero reports whether the current cell of a field is its first, and it has no number but 0.
func (t *Table) IsAllZero(f *Field) bool {
	first := true
	for c := range t.cells(f) {
		if v, _ := t.view.roughly(c); v != 0 || first && c != f.Cell {
			return false
		}
		first = false
	}
	return true
}

// HoldsOnlyWords reports a list whose columns of numbers have words, and no number at all.
func (t *Table) HoldsOnlyWords() bool {
	words := false
	for _, f := range t.fields {
		if f.Kind == templates.Label || t.IsMatrix() {
			continue
		}
		for c := range t.cells(f) {
			text := t.Sheet.Text(c)
			if t.view.isValue(c) || startsAmount(text) || meaning.IsNone(text) || slices.Contains(noLimit, names.Key(text)) {
				return false
			}
			words = true
		}
	}
	return words
}
