package grid

import (
	"cmp"
	"slices"
)

// Turn returns a copy of the sheet with its columns as rows, or nil if it has over maxRows.
// The copy's Where and Origin still give places in the file.
func (s *Sheet) Turn(maxRows int) *Sheet {
	if s.length == 0 || s.length > maxRows || s.Row(s.length - 1)[0].Row > MaxColumns {
		return nil
	}
	var cells []Cell
	for i := range s.length {
		for _, c := range s.Row(i) {
			cells = append(cells, c.turn())
		}
	}
	slices.SortStableFunc(cells, func(a, b Cell) int { return cmp.Compare(a.Row, b.Row) })
	t := &Sheet{
		Name: s.Name, Hidden: s.Hidden, Separator: s.Separator, Garbled: s.Garbled, Shared: s.Shared, Formats: s.Formats,
		From1904: s.From1904,
		Formulas: s.Formulas, ZeroFormulas: s.ZeroFormulas, Stale: s.Stale, turned: !s.turned,
		budget: NewBudget(int64(len(cells)) * (rowBytes + cellBytes)),
	}
	t.text.WriteString(s.text.String())
	for k, c := range cells {
		t.pending = append(t.pending, c)
		if k+1 == len(cells) || cells[k+1].Row != c.Row {
			_ = t.EndRow(Visible, 0) // the budget has room for every cell
		}
	}
	return t
}

// Visible is for EndRow: the row is not hidden.
const Visible = false

func (c Cell) turn() Cell {
	c.Row, c.Col = int32(c.Col)+1, uint16(c.Row-1)
	if c.CopiedDown() != c.CopiedAcross() {
		c.flags ^= copiedDown | copiedOver
	}
	return c
}

// Origin returns a cell with the row and column that it has in the file.
func (s *Sheet) Origin(c Cell) Cell {
	if s.turned {
		return c.turn()
	}
	return c
}
