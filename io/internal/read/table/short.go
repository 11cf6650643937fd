package table

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/templates"
)

// useBareStock takes a stock that is written as a caption with its number beside it, and nothing under them.
func (t *Table) useBareStock(l list) bool {
	if t.spec.Name != "Stock" || len(l.missing) > 0 {
		return false
	}
	i := slices.IndexFunc(l.roles, func(r role) bool { return r.Required })
	row, caption := t.Sheet.Row(l.row), l.matches[i][0]
	value := grid.At(row, caption.cell.Col+1)
	if row[0] != caption.cell || !t.isValue(value) || slices.ContainsFunc(t.below(l.row, caption.cell.Col), t.isValue) ||
		slices.ContainsFunc(t.below(l.row, value.Col), t.isValue) {
		return false
	}
	caption.cell = value
	t.Layout, t.header, t.rows = "list, no header", l.row-1, []int32{int32(l.row)}
	t.addField(l.roles[i].Column, caption)
	return true
}

// useSiteRow takes a forecast by site, or the units on hand, that lies on its side: a row of sites over one row of amounts.
func (t *Table) useSiteRow() bool {
	if t.spec.Name != "Forecast" && t.spec.Name != "On hand" {
		return false
	}
	for i := range min(t.Sheet.Len()-1, searchRows) {
		header, amounts := t.Sheet.Row(i), t.Sheet.Row(i+1)
		column, caption, ok := t.measureOf(amounts)
		top := slices.DeleteFunc(slices.Clone(header), func(c grid.Cell) bool {
			return caption.fit != names.None && c.Col == caption.cell.Col || t.isSummary(c, "Site")
		})
		if !ok || len(top) == 0 || t.share("Site", top) <= 0.5 ||
			slices.ContainsFunc(top, func(c grid.Cell) bool { return slices.ContainsFunc(t.below(i+1, c.Col), t.isValue) }) {
			continue
		}
		t.Layout, t.header, t.rows = "one row, sites across", i, []int32{int32(i + 1)}
		t.body = make([]bool, max(header[len(header)-1].Col, amounts[len(amounts)-1].Col)+1)
		for _, c := range amounts { // one with no site over it is refused as it is read
			t.body[c.Col] = t.isValue(c) && grid.At(header, c.Col).Kind() == grid.Blank
		}
		for _, c := range top {
			t.body[c.Col] = true
		}
		site, _ := t.spec.Column("Site")
		t.addField(site, match{cell: top[0]}).across = header
		t.value = t.addField(column, caption)
		t.describe("Site")
		return true
	}
	return false
}

// measureOf says what a row of amounts holds: what its caption names, or with no caption, units.
func (t *Table) measureOf(row []grid.Cell) (templates.Column, match, bool) {
	if t.isValue(row[0]) {
		units, ok := t.spec.Column("Quantity")
		return units, match{cell: row[0]}, ok
	}
	roles := t.roles()
	for i, found := range matchRow(t.Sheet, row[:1], roles) {
		if len(found) > 0 && roles[i].Kind != templates.Label {
			return roles[i].Column, found[0], true
		}
	}
	return templates.Column{}, match{}, false
}

// useTurned takes a list that is laid out across, with its headings down the side.
func (t *Table) useTurned() bool {
	if t.spec.Matrix || len(t.spec.Columns) < 2 || t.isResult() {
		return false
	}
	turned := &Table{Sheet: t.Sheet.Turn(), spec: t.spec, known: t.known, log: new(notes.Log)}
	if turned.Sheet == nil {
		return false
	}
	l := turned.complete(findList(turned.Sheet, t.spec, t.known.Glossary))
	if len(l.missing) > 0 || l.row+1 == turned.Sheet.Len() || !l.fits(turned.Sheet, turned.Sheet.Row(l.row+1)) {
		return false
	}
	t.Sheet, t.samples = turned.Sheet, nil
	t.useList(t.complete(findList(t.Sheet, t.spec, t.known.Glossary))) // again, now with its notes
	t.Layout = "list, laid out across"
	return true
}

// useBareSettings takes settings that are written as a name and a value, with no header above them.
func (t *Table) useBareSettings() bool {
	if t.spec.Name != "Settings" {
		return false
	}
	for i := range min(t.Sheet.Len(), searchRows) {
		row := t.Sheet.Row(i)
		if len(row) > 1 && slices.ContainsFunc(templates.Settings(), func(s templates.Setting) bool {
			return names.NewTerm(s.Names).Resembles(t.known.Glossary.Meaning(t.Sheet.Text(row[0])))
		}) {
			for i > 0 && len(t.Sheet.Row(i-1)) > 1 && !t.Sheet.Row(i - 1)[1].Copied() && isNumber(t.Sheet, t.Sheet.Row(i - 1)[1]) {
				i-- // an unknown setting is to be refused, not taken for a title
			}
			t.Layout, t.header = "list, no header", i-1
			t.addField(t.spec.Columns[0], match{cell: row[0]})
			t.addField(t.spec.Columns[1], match{cell: row[1]})
			return true
		}
	}
	return false
}
