package grid

import (
	"cmp"
	"slices"
)

// Merge repeats the first cell of each range through it, within the rows and columns that are in use.
func (s *Sheet) Merge(ranges []Range) error {
	type merged struct {
		Range
		first Cell
	}
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Top, b.Top) })
	var open []merged
	for i := 0; i < s.length && len(ranges)+len(open) > 0; i++ {
		cells := s.Row(i)
		at := cells[0].Row
		open = slices.DeleteFunc(open, func(m merged) bool { return m.Bottom < at })
		for ; len(ranges) > 0 && ranges[0].Top <= at; ranges = ranges[1:] {
			if first := At(cells, ranges[0].Left); ranges[0].Top == at && first.Kind() != Blank {
				open = append(open, merged{ranges[0], first})
			}
		}
		if len(open) == 0 {
			continue
		}
		for _, m := range open {
			right := min(m.Right, s.right)
			if err := s.spend(cellBytes * int(right-m.Left+1)); err != nil { // bounds the work on ranges that overlap
				return err
			}
			for col := m.Left; col <= right; col++ {
				s.pending = append(s.pending, m.first.copyTo(at, col))
			}
		}
		// A merged range hides whatever else is stored under it, so the copies come first.
		s.pending = append(s.pending, cells...)
		slices.SortStableFunc(s.pending, func(a, b Cell) int { return cmp.Compare(a.Col, b.Col) })
		s.pending = slices.CompactFunc(s.pending, func(a, b Cell) bool { return a.Col == b.Col })
		if err := s.store(s.row(i)); err != nil {
			return err
		}
	}
	return nil
}

func (c Cell) copyTo(row int32, col uint16) Cell {
	if row != c.Row {
		c.flags |= copiedDown
	}
	if col != c.Col {
		c.flags |= copiedOver
	}
	c.Row, c.Col = row, col
	return c
}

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
			_ = t.EndRow(false, 0) // the budget has room for every cell
		}
	}
	return t
}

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
