package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/templates"
)

// explain says what the likeliest header lacks.
func (t *Table) explain(l list) {
	if l.score == 0 && t.onlyRemarks() {
		t.log.Warn(t.Sheet.Name, "the sheet has no table, only text, and is not used")
		return
	}
	if l.score == 0 || t.width(l.row) == 1 {
		l = t.pastTitles(l)
	}
	row := t.Sheet.Row(l.row)
	if l.score == 0 && (t.width(l.row) == 1 || slices.ContainsFunc(row, func(c grid.Cell) bool { return isNumber(t.Sheet, c) })) &&
		!t.spec.Matrix {
		t.log.Refuse(t.Sheet.Where(row[0]), "the table starts with %s, and has no header that names its columns. "+
			"Insert a row above it with the headings %s",
			t.quote(row[0]), strings.Join(l.missing, " and "))
		return
	}
	if l.score == 0 && !t.spec.Matrix && l.row+2 == t.Sheet.Len() && len(row) > 1 && count(t.Sheet.Row(l.row+1), t.isValue) == len(row) {
		t.log.Refuse(t.Sheet.Where(row[0]), "these look like names across the sheet, over a row of numbers. "+
			"Insert a column before them with the headings %s",
			strings.Join(l.missing, " over "))
		return
	}
	more := ", or say what your header means on a Names sheet (with the columns Yours and Means)"
	if t.isResult() {
		more = ""
	} else if t.spec.Matrix {
		more += ". For a matrix, the names along its edges must be those of the other sheets"
	}
	for _, name := range l.missing {
		at, also := row[0], ""
		if i := l.index(name); i >= 0 && len(l.roles[i].Others) > 0 {
			also = " (or " + notes.Or(l.roles[i].Others[:min(len(l.roles[i].Others), 3)]) + ")"
		}
		remedy := fmt.Sprintf("Head one column %s%s", name, also)
		if c, ok := t.nearest(l, name); ok && !t.isResult() {
			at, remedy = c, fmt.Sprintf("If it is %s, head that %s%s", t.quote(c), name, also)
			if names.Scaled(t.Sheet.Text(c)) {
				remedy = fmt.Sprintf("If it is %s, give its numbers in single units, since no scale is applied, and head it %s%s",
					t.quote(c), name, also)
			}
		}
		t.log.Refuse(t.Sheet.Where(at), "there is no "+name+" column among %s. %s%s", t.listHeadings(row, at), remedy, more)
	}
}

// width is the number of cells in a row, with a merged range as one.
func (t *Table) width(i int) int {
	return count(t.Sheet.Row(i), func(c grid.Cell) bool { return !c.CopiedAcross() })
}

// pastTitles returns the likeliest header among the rows that have several cells, or else among all.
func (t *Table) pastTitles(l list) list {
	var best *list
	bestMerit := -1
	for i := range min(t.Sheet.Len(), searchRows) {
		if t.width(i) == 1 {
			continue
		}
		other := newList(t.Sheet, i, t.spec, l.roles)
		merit := 2 * other.score
		if !slices.ContainsFunc(t.Sheet.Row(i), t.isValue) {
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
		return newList(t.Sheet, 0, t.spec, l.roles)
	}
	return l
}

// nearest returns the heading that is likeliest to be a missing column: one with a like name, or the only one with the right content.
func (t *Table) nearest(l list, missing string) (grid.Cell, bool) {
	roles := slices.DeleteFunc(slices.Clone(l.roles), func(r role) bool {
		return r.Name != missing && (l.index(missing) >= 0 || !slices.Contains(t.spec.OneOf, r.Name))
	})
	fitting := t.spare(l, func(c Column) bool {
		return c.Heading != "" && (c.Holds == Numbers) == (roles[0].Kind != templates.Label)
	})
	alike := func(c Column) bool {
		return slices.ContainsFunc(roles, func(r role) bool { return r.term.Resembles(c.Heading) }) &&
			(roles[0].Kind != templates.Amount || !names.SenseOf(c.Heading).IsMoney())
	}
	for _, columns := range [][]Column{fitting, t.spare(l, alike)} {
		if k := slices.IndexFunc(columns, alike); k >= 0 {
			return columns[k].Header, true
		}
	}
	if len(fitting) == 1 {
		return fitting[0].Header, true
	}
	return grid.Cell{}, false
}

// listHeadings quotes a header. Of a wide one it keeps the cell that matters, the columns of numbers, and then the first.
func (t *Table) listHeadings(row []grid.Cell, matters grid.Cell) string {
	const most = 8
	weight := func(c grid.Cell) int {
		switch {
		case c == matters:
			return 2
		case int(c.Col) < len(t.samples) && t.contentOf(t.samples[c.Col]) == Numbers:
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
		quoted = append(quoted, t.quote(c).String())
	}
	if len(row) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(row)-most)
	}
	return strings.Join(quoted, ", ")
}

// onlyRemarks reports whether the sheet has just a few lines of text, such as "paste the orders here".
func (t *Table) onlyRemarks() bool {
	const maxRemarks = 3
	for i := range t.Sheet.Len() {
		if row := t.Sheet.Row(i); i == maxRemarks || len(row) > 1 && !row[1].Copied() || isNumber(t.Sheet, row[0]) {
			return false
		}
	}
	return true
}
