package table

import (
	"cmp"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/templates"
)

// questionNeighbour looks for a second table beside a list of limits, whose figures would go to the names of the first.
// The signs, between two headings of figures, are an empty column and a heading of names. It refuses on both, and reports that.
// On Rules, where nearly any columns make a rule, it warns on either.
func (t *Table) questionNeighbour(l list) (refused bool) {
	if !slices.Contains([]string{"Rules", "On hand", "Products"}, t.spec.Name) {
		return false
	}
	var figures, labels []grid.Cell
	for i, r := range l.roles {
		for _, m := range l.matches[i] {
			if r.Kind == templates.Label {
				labels = append(labels, m.cell)
			} else {
				figures = append(figures, m.cell)
			}
		}
	}
	slices.SortFunc(figures, func(a, b grid.Cell) int { return cmp.Compare(a.Col, b.Col) })
	for k := 1; k < len(figures); k++ {
		left, right := figures[k-1], figures[k]
		named := slices.ContainsFunc(labels, func(c grid.Cell) bool { return left.Col < c.Col && c.Col < right.Col })
		apart := t.hasEmptyColumn(left.Col+1, right.Col)
		switch where, first := t.Sheet.Where(right), t.Sheet.Where(left); {
		case named && apart:
			t.log.Refuse(where, "%s here and %s in %s seem to be in two tables side by side, and a sheet holds one. "+
				"Put all the rows under one header; if it is one table, delete the empty column", t.quote(right), t.quote(left), first)
			return true
		case (named || apart) && t.spec.Name == "Rules":
			t.log.Warn(where, "%s here and %s in %s are read as one rule in each row, on all the names in that row. If they are two "+
				"tables, put all the rows under one header; if not, move the two columns together", t.quote(right), t.quote(left), first)
		}
	}
	return false
}

// hasEmptyColumn reports a column, from one up to another, with no heading and nothing under it.
func (t *Table) hasEmptyColumn(from, to uint16) bool {
	for col := from; col < to; col++ {
		if grid.At(t.Sheet.Row(t.header), col).Kind() == grid.Blank && len(t.below(t.header, col)) == 0 {
			return true
		}
	}
	return false
}
