package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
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
		if i > 0 && l.score > 0 && l.isUnderHeader() {
			l.matches = make([][]match, len(roles))
			l.tally()
		}
		if len(l.missing) < len(best.missing) || len(l.missing) == len(best.missing) && l.score > best.score {
			best = l
		} else if len(best.missing) == 0 && best.fits(v.Row(i)) {
			break
		}
	}
	return best
}

// lastEdge is the last row that may be the top edge of a matrix. A list beats one: the rows under a heading of names
// and a heading of numbers, with a record straight under them, are no edges.
func (l list) lastEdge() int {
	named := slices.ContainsFunc(l.roles, func(r role) bool { return r.Kind == templates.Label && l.has(r.Name) })
	if named && !l.view.known.AsReleased && l.row+1 < l.view.Len() && l.view.width(l.row) == l.view.width(l.row+1) && l.fits(l.view.Row(l.row+1)) &&
		slices.ContainsFunc(l.roles, func(r role) bool { return r.Kind != templates.Label && l.has(r.Name) }) {
		return l.row
	}
	return l.view.Len()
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
		if other.isUnderHeader() {
			continue
		}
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

// explain says what the likeliest header lacks.
func (l list) explain() {
	if l.view.known.Sure && !l.view.far {
		if where, message := PastLimit(l.view.Sheet, l.view.spec, l.view.known); where != "" {
			l.view.log.Refuse(where, "%s", message)
			return
		}
	}
	var limit string
	if l.view.Len() > farRows && l.score == 0 {
		limit = fmt.Sprintf(". A header further down has to be within the first %d rows in use", searchRows)
	}
	if l.score == 0 && l.view.onlyRemarks() {
		l.view.log.Warn(l.view.Name, "the sheet has no table, only text, and is not used")
		return
	}
	if l.score == 0 || l.view.width(l.row) == 1 {
		l = l.pastTitles()
	}
	row := l.view.Row(l.row)
	if l.score == 0 && (l.view.width(l.row) == 1 || slices.ContainsFunc(row, func(c grid.Cell) bool { return l.view.isNumber(c) })) &&
		!l.view.spec.Matrix {
		l.view.refuse(row[0], "the table starts with %s, and has no header that names its columns. Insert a row above it with the "+
			"headings %s%s", l.view.quote(row[0]), strings.Join(l.missing, " and "), limit)
		return
	}
	if l.score == 0 && !l.view.spec.Matrix && l.row+2 == l.view.Len() && len(row) > 1 && count(l.view.Row(l.row+1), l.view.isValue) == len(row) {
		l.view.refuse(row[0], "these look like names across the sheet, over a row of numbers. Insert a column before them with the "+
			"headings %s", strings.Join(l.missing, " over "))
		return
	}
	more := ", or say what your header means on a Names sheet (with the columns Yours and Means)"
	if l.view.isResult() {
		more = ""
	} else if l.view.spec.Matrix {
		more += ". For a matrix, the names along its edges must be those of the other sheets"
	}
	for _, name := range l.missing {
		at, also := row[0], ""
		if i := l.index(name); i >= 0 && len(l.roles[i].Others) > 0 {
			also = " (or " + notes.Or(l.roles[i].Others[:min(len(l.roles[i].Others), 3)]) + ")"
		}
		remedy := fmt.Sprintf("Head one column %s%s", name, also)
		if c, role, ok := l.nearest(name); ok && !l.view.isResult() {
			at, remedy = c, fmt.Sprintf("If it is %s, head that %s%s", l.view.quote(c), cmp.Or(role, name), also)
			if role != "" && len(l.view.Text(c)) <= maxHeading && !names.Scaled(l.view.Text(c)) {
				l.view.offer(c, role, false)
			}
			if len(l.view.Text(c)) > maxHeading {
				remedy += fmt.Sprintf(", since a header is read only up to a limit of %d bytes", maxHeading)
			} else if names.Scaled(l.view.Text(c)) {
				remedy = fmt.Sprintf("If it is %s, give its numbers in single units, since no scale is applied, and head it %s%s",
					l.view.quote(c), name, also)
			}
		}
		l.view.refuse(at, "there is no "+name+" column among %s. %s%s", l.listHeadings(row, at), remedy, more+limit)
	}
}

// nearest returns the heading that is likeliest to be a missing column: one with a like name, or the only one with the right content.
// It gives the column's name too, unless there is no telling which of several it is.
func (l list) nearest(missing string) (grid.Cell, string, bool) {
	roles := slices.DeleteFunc(slices.Clone(l.roles), func(r role) bool {
		return r.Name != missing && (l.index(missing) >= 0 || !slices.Contains(l.view.spec.OneOf, r.Name))
	})
	for _, r := range roles {
		if c, ok := l.likeliest(r); ok {
			return c.Header, r.Name, true
		}
	}
	fitting := l.spare(func(c Column) bool {
		return c.Heading != "" && !meaning.IsPart(c.Heading) && c.Holds != Dates && (c.Holds == Numbers) == (roles[0].Kind != templates.Label)
	})
	alike := func(c Column) bool {
		return slices.ContainsFunc(roles, func(r role) bool { return r.term.Resembles(c.Heading) }) && !meaning.IsPart(c.Heading) &&
			!meaning.BudgetType.Is(c.Heading) && !meaning.IsStatus(c.Heading) &&
			(roles[0].Kind != templates.Amount || !names.SenseOf(c.Heading).IsMoney())
	}
	for _, columns := range [][]Column{fitting, l.spare(alike)} {
		if k := slices.IndexFunc(columns, alike); k >= 0 {
			like := slices.IndexFunc(roles, func(r role) bool { return r.term.Resembles(columns[k].Heading) })
			return columns[k].Header, roles[like].Name, true
		}
	}
	switch {
	case len(fitting) != 1:
		return grid.Cell{}, "", false
	case len(roles) > 1:
		return fitting[0].Header, "", true
	}
	return fitting[0].Header, missing, true
}

// listHeadings quotes a header. Of a wide one it keeps the cell that matters, the columns of numbers, and then the first.
func (l list) listHeadings(row []grid.Cell, matters grid.Cell) string {
	const most = 8
	weight := func(c grid.Cell) int {
		switch {
		case c == matters:
			return 2
		case int(c.Col) < len(l.view.samples) && l.view.contentOf(l.view.samples[c.Col]) == Numbers:
			return 1
		}
		return 0
	}
	shown := slices.Clone(row)
	slices.SortStableFunc(shown, func(a, b grid.Cell) int { return weight(b) - weight(a) })
	shown = shown[:min(len(shown), most)]
	slices.SortFunc(shown, func(a, b grid.Cell) int { return int(a.Col) - int(b.Col) })
	var quoted []string
	for _, c := range shown {
		quoted = append(quoted, l.view.quote(c).String())
	}
	if len(row) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(row)-most)
	}
	return strings.Join(quoted, ", ")
}

// onlyRemarks reports whether the sheet has just a few lines of text, such as "paste the orders here".
func (v *view) onlyRemarks() bool {
	const maxRemarks = 3
	for i := range v.Len() {
		if row := v.Row(i); i == maxRemarks || len(row) > 1 && !row[1].Copied() || v.isNumber(row[0]) {
			return false
		}
	}
	return true
}
