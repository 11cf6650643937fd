package table

import (
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/templates"
)

// Find returns the table of a sheet. It is nil if the sheet holds none, or after a refusal.
func Find(sheet *grid.Sheet, spec templates.Sheet, known Known, log *notes.Log) *Table {
	return find(&view{Sheet: sheet, spec: spec, known: known, log: log})
}

// PastLimit gives the cell and the words for a table that is not found only because it passes a limit. They are empty if there is none.
func PastLimit(sheet *grid.Sheet, spec templates.Sheet, known Known) (where, message string) {
	if sheet.Len() <= searchRows {
		return "", ""
	}
	switch t := find(&view{Sheet: sheet, spec: spec, known: known, log: new(notes.Log), far: true}); {
	case t != nil && t.Sheet != sheet:
		return sheet.Where(sheet.Row(searchRows)[0]), fmt.Sprintf("the list is laid out across, and here its sheet passes the limit "+
			"of %d rows in use for that. Delete the rows that are not needed, or put the headings along the top", searchRows)
	case t != nil && t.Rows() > 0 && t.rows[0] >= searchRows && (t.header >= searchRows || t.Headings == nil):
		at := t.header
		if t.Headings == nil {
			at++
		}
		return sheet.Where(sheet.Row(at)[0]), fmt.Sprintf("the table starts here, under %d rows in use, but the limit is %d. "+
			"Delete the rows above it, or move them to another sheet", at, searchRows-1)
	}
	return "", ""
}

func find(v *view) *Table {
	if v.Len() == 0 {
		return nil
	}
	before, spec := v.log.Refusals(), v.spec
	t := &Table{Sheet: v.Sheet, view: v, absent: map[string]*Field{}}
	list := findList(t.view)
	var m *matrix
	if spec.Matrix && len(list.missing) > 0 {
		m = findMatrix(t.view, list.lastEdge())
	} else if spec.Matrix {
		m = matrixUnder(t.view, list.row)
	}
	if m == nil && len(list.missing) > 0 {
		list = list.complete()
	}
	switch {
	case m != nil:
		m.fill(t)
	case t.useBareStock(list), len(list.missing) > 0 && t.useSiteRow():
		return t
	case len(list.missing) == 0:
		t.useList(list)
	case t.useBareSettings(), t.useTurned():
	default:
		list.explain()
		return nil
	}
	if v.log.Refusals() > before {
		return nil
	}
	t.rows = selectRows(t)
	t.fields = slices.DeleteFunc(t.fields, func(f *Field) bool { return !f.Required && t.isEmpty(f) })
	if m == nil && t.refuseEmpty() {
		return nil
	}
	if m == nil && len(t.rows) > 0 {
		t.questionYears()
	}
	return t
}

// refuseEmpty objects once to a column that every row needs and none has, and reports whether it did.
func (t *Table) refuseEmpty() (refused bool) {
	for _, f := range t.fields {
		if f.Required && len(t.rows) > 1 && meaning.SubjectOf(t.Spec().Name) != meaning.Other && t.isEmpty(f) {
			refused = true
			t.view.refuse(f.Header, "%s is blank in all %d rows. Fill in the %s of each, or say on a Names sheet which other column means %[3]s",
				notes.Column(f.Heading()), len(t.rows), f.Name)
		}
	}
	return refused
}

// HasList reports whether a sheet has all the headings of a list.
func HasList(sheet *grid.Sheet, spec templates.Sheet, glossary *names.Glossary) bool {
	return len(findList(&view{Sheet: sheet, spec: spec, known: Known{Glossary: glossary}}).missing) == 0
}

func (t *Table) useList(l list) {
	t.Layout, t.header = "list", l.row
	l.followNames()
	l.findProduct()
	l.questionRowsAbove()
	if l.questionNeighbour() {
		return
	}
	for i, r := range l.roles {
		if len(l.matches[i]) == 0 {
			continue
		}
		l.matches[i] = l.settleRivals(r, l.matches[i])
		found := l.outrankWeak(i)
		if !l.keepsAdded(r, found[0]) {
			continue
		}
		f := t.addField(r.Column, found[0])
		f.rivals = found[1:]
		if f.Required || f.Kind == templates.Label && !f.Detail { // any other may never be read
			f.questionRivals()
		}
	}
	t.describe("")
}

func (t *Table) addField(column templates.Column, m match) *Field {
	f := &Field{Column: column, Header: m.cell, Word: m.word, Loose: m.fit == names.Loose, Stated: m.fit == names.Stated, rank: m.rank,
		table: t}
	_, f.Traits = templates.Describe(t.Spec().Name, column.Name)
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

// useBareStock takes a stock that is written as a caption with its number beside it, and nothing under them.
func (t *Table) useBareStock(l list) bool {
	if t.view.spec.Name != "Stock" || len(l.missing) > 0 {
		return false
	}
	i := slices.IndexFunc(l.roles, func(r role) bool { return r.Required })
	row, caption := t.Sheet.Row(l.row), l.matches[i][0]
	value := grid.At(row, caption.cell.Col+1)
	if row[0] != caption.cell || !t.view.isValue(value) || slices.ContainsFunc(t.view.below(l.row, caption.cell.Col), t.view.isValue) ||
		slices.ContainsFunc(t.view.below(l.row, value.Col), t.view.isValue) {
		return false
	}
	caption.cell = value
	t.Layout, t.header, t.rows = "list, no header", l.row-1, []int32{int32(l.row)}
	t.addField(l.roles[i].Column, caption)
	return true
}

// useSiteRow takes a forecast by site, or the units on hand, that lies on its side: a row of sites over one row of amounts.
func (t *Table) useSiteRow() bool {
	if t.view.spec.Name != "Forecast" && t.view.spec.Name != "On hand" {
		return false
	}
	for i := range min(t.Sheet.Len()-1, t.view.reach()) {
		header, amounts := t.Sheet.Row(i), t.Sheet.Row(i+1)
		column, caption, ok := t.measureOf(amounts)
		top := slices.DeleteFunc(slices.Clone(header), func(c grid.Cell) bool {
			return caption.fit != names.None && c.Col == caption.cell.Col || t.view.isSummary(c, "Site")
		})
		if !ok || len(top) == 0 || t.view.share("Site", top) <= 0.5 ||
			slices.ContainsFunc(top, func(c grid.Cell) bool { return slices.ContainsFunc(t.view.below(i+1, c.Col), t.view.isValue) }) {
			continue
		}
		t.Layout, t.header, t.rows = "one row, sites across", i, []int32{int32(i + 1)}
		t.body = make([]bool, max(header[len(header)-1].Col, amounts[len(amounts)-1].Col)+1)
		for _, c := range amounts { // one with no site over it is refused as it is read
			t.body[c.Col] = t.view.isValue(c) && grid.At(header, c.Col).Kind() == grid.Blank
		}
		for _, c := range top {
			t.body[c.Col] = true
		}
		site, _ := t.view.spec.Column("Site")
		t.addField(site, match{cell: top[0]}).across = header
		t.value = t.addField(column, caption)
		t.describe("Site")
		return true
	}
	return false
}

// measureOf says what a row of amounts holds: what its caption names, or with no caption, units.
func (t *Table) measureOf(row []grid.Cell) (templates.Column, match, bool) {
	if t.view.isValue(row[0]) {
		units, ok := t.view.spec.Column("Quantity")
		return units, match{cell: row[0]}, ok
	}
	roles := t.view.roles()
	for i, found := range matchRow(t.view, row[:1], roles) {
		if len(found) > 0 && roles[i].Kind != templates.Label {
			return roles[i].Column, found[0], true
		}
	}
	return templates.Column{}, match{}, false
}

// useTurned takes a list that is laid out across, with its headings down the side.
func (t *Table) useTurned() bool {
	if t.view.spec.Matrix || len(t.view.spec.Columns) < 2 || t.view.isResult() {
		return false
	}
	turned := &view{Sheet: t.Sheet.Turn(t.view.reach()), spec: t.view.spec, known: t.view.known, log: new(notes.Log)}
	if turned.Sheet == nil {
		return false
	}
	l := findList(turned).complete()
	if len(l.missing) > 0 || l.row+1 == turned.Len() || !l.fits(turned.Row(l.row+1)) {
		return false
	}
	t.Sheet, t.view, turned.log = turned.Sheet, turned, t.view.log
	t.useList(findList(turned).complete()) // again, now with its notes
	t.Layout = "list, laid out across"
	return true
}

// useBareSettings takes settings that are written as a name and a value, with no header above them.
func (t *Table) useBareSettings() bool {
	if t.view.spec.Name != "Settings" {
		return false
	}
	for i := range min(t.Sheet.Len(), t.view.reach()) {
		row := t.Sheet.Row(i)
		if len(row) > 1 && slices.ContainsFunc(templates.Settings(), func(s templates.Setting) bool {
			return names.NewTerm(s.Names).Resembles(t.view.known.Glossary.Meaning(t.Sheet.Text(row[0])))
		}) {
			for i > 0 && len(t.Sheet.Row(i-1)) > 1 && !t.Sheet.Row(i - 1)[1].Copied() && t.view.isNumber(t.Sheet.Row(i - 1)[1]) {
				i-- // an unknown setting is to be refused, not taken for a title
			}
			t.Layout, t.header = "list, no header", i-1
			t.addField(t.view.spec.Columns[0], match{cell: row[0]})
			t.addField(t.view.spec.Columns[1], match{cell: row[1]})
			return true
		}
	}
	return false
}
