package table

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A list is a row taken as the header of a list.
type list struct {
	row     int
	roles   []role
	matches [][]match // by role
	score   int
	missing []string // columns that it needs
}

func newList(sheet *grid.Sheet, row int, spec templates.Sheet, roles []role) list {
	l := list{row: row, roles: roles, matches: matchRow(sheet, sheet.Row(row), roles)}
	hasOne := len(spec.OneOf) == 0
	for i, r := range roles {
		if len(l.matches[i]) > 0 {
			l.score += l.matches[i][0].rank
			hasOne = hasOne || slices.Contains(spec.OneOf, r.Name)
		} else if r.Required {
			l.missing = append(l.missing, r.Name)
		}
	}
	if !hasOne {
		l.missing = append(l.missing, notes.Or(spec.OneOf))
	}
	return l
}

// findList returns the first row that has the headings, or else the one that comes nearest.
// A title can look like a header, so a better row wins until the numbers begin.
func findList(sheet *grid.Sheet, spec templates.Sheet) list {
	roles := rolesOf(spec)
	best := list{missing: make([]string, len(roles)+1)}
	for i := range min(sheet.Len(), searchRows) {
		l := newList(sheet, i, spec, roles)
		if len(l.missing) < len(best.missing) || len(l.missing) == len(best.missing) && l.score > best.score {
			best = l
		} else if len(best.missing) == 0 && best.fits(sheet, sheet.Row(i)) {
			break
		}
	}
	return best
}

// fits reports whether a row looks like a record of the list: it has a number where one belongs, or just names.
func (l list) fits(sheet *grid.Sheet, row []grid.Cell) bool {
	named := true
	for i, r := range l.roles {
		if len(l.matches[i]) == 0 {
			continue
		}
		c := grid.At(row, l.matches[i][0].cell.Col)
		if r.Kind != templates.Label && isNumber(sheet, c) {
			return true
		}
		named = named && r.Kind == templates.Label && c.Kind() != grid.Blank
	}
	return named
}

func (t *Table) useList(l list) {
	t.Layout, t.header = "list", l.row
	for i, r := range l.roles {
		if len(l.matches[i]) == 0 {
			continue
		}
		best := l.matches[i][0]
		t.addField(r.Column, best)
		for _, other := range l.matches[i][1:] {
			if other.rank == best.rank {
				t.log.Refuse(t.Sheet.Where(other.cell), "%s here and %s in %s could both be the %s column. Rename or remove the one that is not",
					t.quote(other.cell), t.quote(best.cell), t.Sheet.Where(best.cell), r.Name)
			} else if r.Kind != templates.Label && !t.isPastedPlan() {
				t.log.Warn(t.Sheet.Where(other.cell), "%s is not used: the %s is taken from %s in %s",
					t.quote(other.cell), r.Name, t.quote(best.cell), best.cell.Address())
			}
		}
	}
	t.describe("")
}

// isPastedPlan reports whether the header is that of a result's Plan sheet, with its further columns of units.
func (t *Table) isPastedPlan() bool {
	return slices.ContainsFunc(t.Sheet.Row(t.header), func(c grid.Cell) bool { return t.Sheet.Text(c) == "Change" })
}

func (t *Table) addField(column templates.Column, m match) *Field {
	f := &Field{Column: column, Header: m.cell, Word: m.word, Loose: m.fit == names.Loose, table: t}
	t.fields = append(t.fields, f)
	return f
}

// describe lists the headings, with the role of each that has a column of its own or is over the body of a matrix.
func (t *Table) describe(across string) {
	for _, c := range t.Sheet.Row(t.header) {
		h := Heading{Cell: c}
		if t.inBody(c) {
			h.Role = across
		}
		for _, f := range t.fields {
			if f.inColumn() && f.Header.Col == c.Col {
				h.Role = f.Name
			}
		}
		if !c.CopiedAcross() {
			t.Headings = append(t.Headings, h)
		}
	}
}

// explain says what the likeliest header lacks.
func (t *Table) explain(l list) {
	if l.score == 0 && t.onlyRemarks() {
		t.log.Warn(t.Sheet.Name, "the sheet has no table, only text, and is not used")
		return
	}
	if l.score == 0 {
		for l.row < min(t.Sheet.Len()-1, searchRows) && len(t.Sheet.Row(l.row)) == 1 {
			l.row++
		}
	}
	row := t.Sheet.Row(l.row)
	var found []string
	for _, c := range row[:min(len(row), 8)] {
		found = append(found, t.quote(c).String())
	}
	matrix := ""
	if t.spec.Matrix {
		matrix = ". For a matrix, the names along its edges must be those of the other sheets"
	}
	for _, name := range l.missing {
		at, also := row[0], ""
		if i := slices.IndexFunc(l.roles, func(r role) bool { return r.Name == name }); i >= 0 {
			r := l.roles[i]
			also = " (or " + notes.Or(r.Others[:min(len(r.Others), 3)]) + ")"
			if k := slices.IndexFunc(row, func(c grid.Cell) bool { return r.term.Resembles(t.Sheet.Text(c)) }); k >= 0 {
				at = row[k]
			}
		}
		t.log.Refuse(t.Sheet.Where(at), "there is no "+name+" column among %s. Head one column %s%s%s", strings.Join(found, ", "), name, also, matrix)
	}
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

// questionUnused warns of a column that is left out, but may be meant as an optional one that the table lacks.
func (t *Table) questionUnused() {
	for _, r := range rolesOf(t.spec) {
		if t.Field(r.Name) != nil || t.spec.Name == "Forecast" && r.Kind != templates.Label {
			continue
		}
		for _, h := range t.Headings {
			if h.Role != "" {
				continue
			}
			cells := t.below(t.header, h.Cell.Col)
			numeric := slices.ContainsFunc(cells, func(c grid.Cell) bool { return isNumber(t.Sheet, c) })
			named := slices.ContainsFunc(cells, func(c grid.Cell) bool { return c.Kind() == grid.Text && t.knows(r.Name, c) })
			resembles := r.term.Resembles(t.Sheet.Text(h.Cell))
			if r.Kind == templates.Label && (named || resembles && len(cells) > 0) || numeric && (resembles || r.Name == "Bid") {
				t.log.Warn(t.Sheet.Where(h.Cell), "the column %s is not used. If it is the %s, head it %s", t.quote(h.Cell), r.Name, r.Name)
			}
		}
	}
	if t.spec.Name == "Bids" && t.Field("Bid") == nil {
		header := t.Sheet.Row(t.header)
		for _, c := range t.Sheet.Row(int(t.rows[0])) {
			if grid.At(header, c.Col).Kind() == grid.Blank && isNumber(t.Sheet, c) {
				t.log.Warn(t.Sheet.Where(c), "this column of numbers has no heading and is not used. If they are the bids, head it Bid")
			}
		}
	}
}

// questionYears warns if a column of years is all that tells two weeks apart, since they then count as one.
func (t *Table) questionYears() {
	scenario := t.Field("Scenario")
	k := slices.IndexFunc(t.Headings, func(h Heading) bool { return slices.Contains(yearWords, names.Word(t.Sheet.Text(h.Cell))) })
	if scenario == nil || k < 0 {
		return
	}
	var seen names.Set
	var years []grid.Cell // by id in seen
	for _, i := range t.rows {
		row := t.Sheet.Row(int(i))
		name, year := grid.At(row, scenario.Header.Col), grid.At(row, t.Headings[k].Cell.Col)
		if name.Kind() == grid.Blank || year.Kind() == grid.Blank {
			continue
		}
		if id := int(seen.AddCell(t.Sheet, name)); id == len(years) {
			years = append(years, year)
		} else if t.Sheet.Text(year) != t.Sheet.Text(years[id]) {
			t.log.Warn(t.Sheet.Where(name), "the scenario %s is in %s here and in %s in %s, and the two are added up. If they are different ones, put the year in their names",
				t.quote(name), t.quote(year), t.quote(years[id]), t.Sheet.Where(years[id]))
			return
		}
	}
}

var yearWords = strings.Fields("year yr fy fiscalyear isoyear")
