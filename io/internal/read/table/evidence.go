package table

import (
	"cmp"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/templates"
)

// evidence is the part of a column's different names that the other sheets have for a role: those that were read, and failing
// those the ones that are still to be. It is 0 if there are no such sheets.
func (v *view) evidence(role string, sample []grid.Cell) float64 {
	var own names.Set
	known := 0
	for _, c := range sample {
		if before := own.Len(); int(own.AddCell(v.Sheet, c)) == before && v.knows(role, c) {
			known++
		}
	}
	if set := v.known.Names[role]; set != nil && set.Len() > 0 {
		return float64(known) / float64(max(1, min(own.Len(), set.Len())))
	}
	if v.known.Ahead == nil || v.known.AsReleased || own.Len() == 0 {
		return 0
	}
	return float64(v.known.Ahead(role, &own)) / float64(own.Len())
}

// isStranger reports a column with none of the names that were read for a role or, before any were, few of those to come.
func (v *view) isStranger(role string, sample []grid.Cell) bool {
	const chance = 0.25 // of small numbers, which any sheet may have
	share := v.evidence(role, sample)
	return share == 0 || share <= chance && v.known.Names[role] != nil && v.known.Names[role].Len() == 0
}

// holders returns the spare columns that are likeliest to hold the names of a role, by what the other sheets call them.
func (l list) holders(role string) []Column {
	merit := map[uint16][2]float64{}
	found := l.spare(func(c Column) bool {
		// Small numbers are on every sheet, so a column of them counts only against names that were read, or under a heading for a place.
		isRead := l.view.known.Names[role] != nil && l.view.known.Names[role].Len() > 0
		mayName := c.Holds == Texts || c.Holds == Numbers && names.SenseOf(c.Heading) != names.Quantity &&
			!l.view.known.AsReleased && (isRead && l.view.share(role, c.Sample) > 0.5 || role == "Demand" && meaning.IsPlace(c.Heading))
		if !mayName || l.view.knows(role, c.Header) || role == "Product" && !meaning.IsProduct(c.Heading) ||
			role != "Site" && l.view.share("Site", c.Sample) > 0.5 && !isRead {
			return false
		}
		share, aptness := l.view.evidence(role, c.Sample), 0
		if role != "Site" {
			aptness = meaning.Aptness(c.Heading)
		}
		merit[c.Header.Col] = [2]float64{float64(aptness), share}
		return share > 0.5 || share == 0.5 && (role == "Product" || role == "Demand" && !isRead)
	})
	compare := func(a, b Column) int {
		x, y := merit[a.Header.Col], merit[b.Header.Col]
		return cmp.Or(cmp.Compare(x[0], y[0]), cmp.Compare(x[1], y[1]))
	}
	if len(found) == 0 {
		return nil
	}
	best := slices.MaxFunc(found, compare)
	return slices.DeleteFunc(found, func(c Column) bool { return compare(c, best) < 0 })
}

// findProduct takes a column for the Product, if there is none or it is empty, and that one has the products of the other sheets.
func (l *list) findProduct() {
	i := l.index("Product")
	if subject := meaning.SubjectOf(l.view.spec.Name); i < 0 || subject == meaning.Other || subject == meaning.Sources || l.view.known.AsReleased {
		return
	}
	others := *l
	others.matches = slices.Clone(l.matches)
	if l.has("Product") {
		found := l.matches[i][0]
		cells := l.sampleOf(found.cell)
		if len(cells) > 0 && (found.fit == names.Stated || len(l.matches[i]) == 1 && l.view.width(l.row) <= len(l.roles) || l.view.evidence("Product", cells) > 0) {
			return
		}
	}
	others.matches[i] = nil
	if holders := others.holders("Product"); len(holders) == 1 {
		others.matches[i] = []match{{cell: holders[0].Header}}
		l.noteGuess(holders[0].Header, "Product")
		*l = others
	}
}

// sampleOf returns the first cells under a heading.
func (l list) sampleOf(heading grid.Cell) []grid.Cell {
	if samples := l.view.sample(l.row); int(heading.Col) < len(samples) {
		return samples[heading.Col]
	}
	return nil
}

// settleRivals chooses among the headings that fit one role equally well, where what they are is enough to tell.
func (l list) settleRivals(r role, found []match) []match {
	if len(found) < 2 {
		return found
	}
	drop := func(test func(match) bool) {
		if rest := slices.DeleteFunc(slices.Clone(found), test); len(rest) > 0 {
			found = rest
		}
	}
	tied := func(m match) bool { return len(found) > 1 && m.rank == found[0].rank && found[1].rank == m.rank }
	drop(func(m match) bool { return tied(m) && len(l.sampleOf(m.cell)) == 0 })
	drop(func(m match) bool { return r.Money && meaning.Per.Is(l.view.Text(m.cell)) })
	if r.Name == "Quantity" && l.view.spec.Name == "On hand" {
		isFree := func(m match) bool { return meaning.OfStock(l.view.Text(m.cell)) == meaning.Free }
		if isFree(found[0]) || tied(found[0]) && slices.ContainsFunc(found, isFree) {
			drop(func(m match) bool { return !isFree(m) })
		} else if !l.view.known.AsReleased {
			drop(isFree) // it is applied row by row
		}
	}
	if r.Name == "Quantity" { // "Unit" over Each and Case
		drop(func(m match) bool {
			return meaning.Unit.Is(l.view.Text(m.cell)) && l.view.contentOf(l.sampleOf(m.cell)) == Texts
		})
	}
	return found
}

// original are the columns of numbers that the first release had. A workbook made for it may use any other's name for something else.
var original = []string{"Capacity", "Budget", "Value", "Quantity", "Price", "Bid", "Cost", "Share", "Spend", "Level", "Weight"}

// isAdded reports an optional column of numbers that came after the first release, on a sheet that it had.
func (l list) isAdded(r role) bool {
	spec := l.view.spec
	return r.Kind != templates.Label && !r.Required && !slices.Contains(original, r.Name) && !slices.Contains(spec.OneOf, r.Name) &&
		meaning.SubjectOf(spec.Name) != meaning.Other
}

// keepsAdded decides on a heading for such a column. One that holds only words or dates is left alone, and one with a weak name is said.
func (l list) keepsAdded(r role, found match) bool {
	cells := l.sampleOf(found.cell)
	switch {
	case !l.isAdded(r) || found.fit == names.Stated || len(cells) == 0:
	case l.view.known.AsFirst:
		return false
	case !slices.ContainsFunc(cells, func(c grid.Cell) bool {
		return l.view.isValue(c) && !l.view.Format(c).Date || slices.Contains(noLimit, names.Key(l.view.Text(c)))
	}) && !slices.ContainsFunc(cells, func(c grid.Cell) bool { return startsAmount(l.view.Text(c)) && l.view.contentOf(cells) != Dates }):
		l.view.warn(found.cell, "the column %s is left alone, since it holds %s where a %s is a number. If it is that, enter numbers; "+
			"if not, list it as ignore on a Names sheet", l.view.quote(found.cell), l.view.quote(cells[0]), r.Name)
		l.view.offer(found.cell, names.Ignore, false)
		return false
	case found.fit == names.Loose && (l.view.spec.Name == "Sites" || r.Limit):
		l.view.warn(found.cell, "the column %s is read as the %s. To confirm that, list it so on a Names sheet; if it is something else, "+
			"list it as ignore", l.view.quote(found.cell), r.Name)
		l.view.offer(found.cell, r.Name, true)
	}
	return true
}

// startsAmount reports a text such as "2 per box", which is a number that was typed with more than it should have.
func startsAmount(text string) bool { return text != "" && (text[0]-'0' <= 9 || text[0] == '$') }

var nameHeadings = []string{"name", "code", "id", "title", "label"}

// isUnderHeader reports a row that looks like a header only for a name in it, such as Factory, and is a record of the rows above.
func (l list) isUnderHeader() bool {
	v, top := l.view, l.tableTop()
	if top == l.row || v.known.AsReleased || slices.ContainsFunc(v.Row(top), v.isValue) {
		return false
	}
	for i, r := range l.roles {
		if len(l.matches[i]) == 0 {
			continue
		}
		m := l.matches[i][0]
		above := grid.At(v.Row(top), m.cell.Col)
		isName := slices.Contains(nameHeadings, names.Word(v.Text(above)))
		if r.Kind != templates.Label || !isName && (v.width(top) == 1 || m.fit != names.Loose && !slices.ContainsFunc(v.Row(l.row), v.isNumber)) {
			return false
		}
	}
	return l.score > 0
}

// tableTop returns the first of the rows that run down to this one with no gap, and span its columns.
func (l list) tableTop() int {
	v, top := l.view, l.row
	row := v.Row(l.row)
	for i := l.row - 1; i >= 0 && v.Row(i)[0].Row+1 == v.Row(i + 1)[0].Row; i-- {
		if above := v.Row(i); above[0].Col <= row[0].Col && above[len(above)-1].Col >= row[len(row)-1].Col && v.width(i) >= v.width(l.row) {
			top = i
		}
	}
	return top
}

// questionRowsAbove says which row was taken for the header, if those above it look like a table of the same columns.
func (l list) questionRowsAbove() {
	const fewest = 2 // a single one is a title
	v, top := l.view, l.tableTop()
	hasAmounts := slices.ContainsFunc(l.roles, func(r role) bool { return r.Kind != templates.Label && l.has(r.Name) })
	if l.row-top >= fewest && v.width(l.row) > 1 && !hasAmounts {
		v.log.Alert(v.Where(v.Row(l.row)[0]), "this row is taken for the header, so the %d rows above it are not read. If the table starts "+
			"in %s, head its names there %s", l.row-top, v.Where(v.Row(top)[0]), l.roles[slices.IndexFunc(l.roles, func(r role) bool { return l.has(r.Name) })].Name)
	}
}

// likeliest returns the spare column whose heading is one that exports have for a role which a list lacks.
func (l list) likeliest(r role) (Column, bool) {
	var tests []func(Column) bool
	heading := func(test func(string) bool, holds Content) {
		tests = append(tests, func(c Column) bool { return c.Holds == holds && test(c.Heading) })
	}
	switch subject := meaning.SubjectOf(l.view.spec.Name); r.Name {
	case "Quantity":
		heading(func(h string) bool { return subject == meaning.Holdings && meaning.OfStock(h) == meaning.Free }, Numbers)
		heading(meaning.IsWhole, Numbers)
		heading(func(h string) bool { return subject == meaning.Orders && meaning.OfOrder(h) == meaning.Open }, Numbers)
	case "Budget":
		tests = append(tests, func(c Column) bool { return budgetHeadings.Ends(c.Heading) })
	case "Site", "Demand":
		if holders := l.holders(r.Name); len(holders) > 0 {
			return holders[0], true
		}
		heading(func(h string) bool { return r.Name == "Site" && siteHeadings.Ends(h) }, Texts)
		heading(func(h string) bool { return r.Name == "Demand" && meaning.Aptness(h) > 0 && regionHeadings.In(h) }, Texts)
	case "Date":
		heading(orderedHeadings.In, Dates)
	}
	for _, test := range tests {
		if found := l.spare(test); len(found) > 0 {
			return found[0], true
		}
	}
	return Column{}, false
}

var (
	siteHeadings    = names.NewVocabulary("ad set, ad set name, ad group, ad group name, line item, line item name, location, source code")
	budgetHeadings  = names.NewVocabulary("budget, budget amount")
	regionHeadings  = names.NewVocabulary("state, province, region")
	orderedHeadings = names.NewVocabulary("purchase, order, created, placed")
)
