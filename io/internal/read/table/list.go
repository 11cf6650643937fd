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
	l.tally(spec)
	return l
}

// tally works out the score and what is missing from the matches.
func (l *list) tally(spec templates.Sheet) {
	l.score, l.missing = 0, nil
	hasOne := len(spec.OneOf) == 0
	for i, r := range l.roles {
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
func findList(sheet *grid.Sheet, spec templates.Sheet, glossary *names.Glossary) list {
	roles := rolesOf(spec, glossary)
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

// HeaderIsRecord reports whether the header has a number and heads no names. It is then a row such as "North, Max, 20".
func (t *Table) HeaderIsRecord() bool {
	return slices.ContainsFunc(t.Headings, func(h Heading) bool { return isNumber(t.Sheet, h.Cell) }) &&
		!slices.ContainsFunc(t.fields, func(f *Field) bool { return f.Kind == templates.Label })
}

func (t *Table) useList(l list) {
	t.Layout, t.header = "list", l.row
	t.followNames(&l)
	if t.questionNeighbour(l) {
		return
	}
	for i, r := range l.roles {
		if len(l.matches[i]) == 0 {
			continue
		}
		found := t.outrankWeak(l, i)
		f := t.addField(r.Column, found[0])
		f.rivals = found[1:]
		if f.Required || f.Kind == templates.Label && f.Name != orderNumber { // any other may never be read
			f.questionRivals()
		}
	}
	t.describe("")
}

// questionRivals objects, once, to the other headings that fit the field's column.
func (f *Field) questionRivals() {
	t := f.table
	for _, other := range f.rivals {
		where := t.Sheet.Where(other.cell)
		if other.rank == f.rank {
			t.log.Refuse(where, "%s here and %s in %s could both be the %s column. Rename or remove the one that is not, "+
				"or list it as ignore on a Names sheet", t.quote(other.cell), t.quote(f.Header), t.Sheet.Where(f.Header), f.Name)
		} else if f.Kind != templates.Label && !f.Stated && !t.isPastedPlan() {
			t.log.Warn(where, "%s is not used: the %s is taken from %s in %s%s",
				t.quote(other.cell), f.Name, t.quote(f.Header), t.Sheet.Origin(f.Header).Address(), f.ifStock(other.cell))
		}
	}
	f.rivals = nil
}

var stockWords = names.NewVocabulary("on hand, inventory, stock")

// ifStock gives the remedy for a column of stock beside a Capacity, since both are limits.
func (f *Field) ifStock(rival grid.Cell) string {
	if f.Name != "Capacity" || !stockWords.In(f.table.Sheet.Text(rival)) {
		return ""
	}
	return ". The plan takes no account of that stock. To have it count, put it on a sheet On hand, with the columns Site and Quantity"
}

// isPastedPlan reports whether the header is that of a result's Plan sheet, with its further columns of units.
func (t *Table) isPastedPlan() bool {
	return slices.ContainsFunc(t.Sheet.Row(t.header), func(c grid.Cell) bool { return t.Sheet.Text(c) == "Change" })
}

func (t *Table) addField(column templates.Column, m match) *Field {
	f := &Field{Column: column, Header: m.cell, Word: m.word, Loose: m.fit == names.Loose, Stated: m.fit == names.Stated, rank: m.rank,
		table: t}
	t.fields = append(t.fields, f)
	return f
}

// describe lists the headings, with the role of each that has a column of its own or is over the body of a matrix.
func (t *Table) describe(across string) {
	t.Headings = nil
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
			t.log.Warn(t.Sheet.Where(name), "the scenario %s is in %s here and in %s in %s, and the two are added up. "+
				"If they are different ones, put the year in their names",
				t.quote(name), t.quote(year), t.quote(years[id]), t.Sheet.Where(years[id]))
			return
		}
	}
}

var yearWords = strings.Fields("year yr fy fiscalyear isoyear")
