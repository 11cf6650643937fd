package table

import (
	"cmp"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A list is a row taken as the header of a list.
type list struct {
	view    *view
	row     int
	roles   []role
	matches [][]match // by role
	score   int
	missing []string // columns that it needs
}

// at takes another row as the header.
func (l list) at(row int) list {
	l.row, l.matches = row, matchRow(l.view, l.view.Row(row), l.roles)
	l.tally()
	return l
}

// tally works out the score and what is missing from the matches.
func (l *list) tally() {
	l.score, l.missing = 0, nil
	hasOne := len(l.view.spec.OneOf) == 0
	for i, r := range l.roles {
		if len(l.matches[i]) > 0 {
			l.score += l.matches[i][0].rank
			hasOne = hasOne || slices.Contains(l.view.spec.OneOf, r.Name)
		} else if r.Required {
			l.missing = append(l.missing, r.Name)
		}
	}
	if !hasOne {
		l.missing = append(l.missing, notes.Or(l.view.spec.OneOf))
	}
}

// has reports whether the list has a column.
func (l list) has(name string) bool {
	i := l.index(name)
	return i >= 0 && len(l.matches[i]) > 0
}

func (l list) index(name string) int {
	return slices.IndexFunc(l.roles, func(r role) bool { return r.Name == name })
}

// findList returns the first row that has the headings, or else the one that comes nearest.
// A title can look like a header, so a better row wins until the numbers begin.
func findList(v *view) list {
	roles := v.roles()
	best := list{view: v, roles: roles, missing: make([]string, len(roles)+1)}
	for i := range min(v.Len(), v.reach()) {
		l := best.at(i)
		if len(l.missing) < len(best.missing) || len(l.missing) == len(best.missing) && l.score > best.score {
			best = l
		} else if len(best.missing) == 0 && best.fits(v.Row(i)) {
			break
		}
	}
	return best
}

// fits reports whether a row looks like a record of the list: it has a number where one belongs, or just names.
func (l list) fits(row []grid.Cell) bool {
	named := true
	for i, r := range l.roles {
		if len(l.matches[i]) == 0 {
			continue
		}
		c := grid.At(row, l.matches[i][0].cell.Col)
		if r.Kind != templates.Label && l.view.isNumber(c) {
			return true
		}
		named = named && r.Kind == templates.Label && c.Kind() != grid.Blank
	}
	return named
}

// pastTitles returns the likeliest header among the rows that have several cells, or else among all.
func (l list) pastTitles() list {
	var best *list
	bestMerit := -1
	for i := range min(l.view.Len(), l.view.reach()) {
		if l.view.width(i) == 1 {
			continue
		}
		other := l.at(i)
		merit := 2 * other.score
		if !slices.ContainsFunc(l.view.Row(i), l.view.isValue) {
			merit++
		}
		if merit > bestMerit {
			best, bestMerit = &other, merit
		}
	}
	switch {
	case best != nil && (best.score > 0 || l.score == 0 || bestMerit > 0):
		return *best
	case l.score == 0:
		return l.at(0)
	}
	return l
}

// questionNeighbour looks for a second table beside a list of limits, whose figures would go to the names of the first.
// The signs, between two headings of figures, are an empty column and a heading of names. It refuses on both, and reports that.
// On Rules, where nearly any columns make a rule, it warns on either.
func (l list) questionNeighbour() (refused bool) {
	if !slices.Contains([]string{"Rules", "On hand", "Products"}, l.view.spec.Name) {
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
		apart := l.hasEmptyColumn(left.Col+1, right.Col)
		switch where, first := l.view.Where(right), l.view.Where(left); {
		case named && apart:
			l.view.log.Refuse(where, "%s here and %s in %s seem to be in two tables side by side, and a sheet holds one. "+
				"Put all the rows under one header; if it is one table, delete the empty column", l.view.quote(right), l.view.quote(left), first)
			return true
		case (named || apart) && l.view.spec.Name == "Rules":
			l.view.log.Warn(where, "%s here and %s in %s are read as one rule in each row, on all the names in that row. If they are two "+
				"tables, put all the rows under one header; if not, move the two columns together", l.view.quote(right), l.view.quote(left), first)
		}
	}
	return false
}

// hasEmptyColumn reports a column, from one up to another, with no heading and nothing under it.
func (l list) hasEmptyColumn(from, to uint16) bool {
	for col := from; col < to; col++ {
		if grid.At(l.view.Row(l.row), col).Kind() == grid.Blank && len(l.view.below(l.row, col)) == 0 {
			return true
		}
	}
	return false
}
