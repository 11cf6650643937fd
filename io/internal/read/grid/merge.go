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
