package table

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/templates"
)

// spare returns the columns of a list that no heading has claimed, and that pass a test.
func (l list) spare(test func(Column) bool) []Column {
	return slices.DeleteFunc(l.view.columnsUnder(l.row), func(c Column) bool {
		claims := func(found []match) bool { return len(found) > 0 && found[0].cell.Col == c.Header.Col }
		return c.Stated || slices.ContainsFunc(l.matches, claims) || !test(c)
	})
}

// complete looks at what the columns hold, to find those that a list lacks by their headings.
// If it cannot find them all, it notes nothing, and the list is returned with what is still missing.
func (l list) complete() list {
	if len(l.missing) == 0 || l.view.isResult() || l.score == 0 && !l.view.spec.Matrix && l.view.spec.Name != "Sites" {
		return l
	}
	if l.score == 0 {
		l = l.pastTitles()
	}
	l.matches = slices.Clone(l.matches)
	l.moveToQuantity()
	var found []int // the roles that were filled
	for i, r := range l.roles {
		if len(l.matches[i]) > 0 {
			continue
		}
		if candidates := l.candidates(r); len(candidates) == 1 {
			l.matches[i], found = []match{{cell: candidates[0].Header}}, append(found, i)
		}
	}
	l.tally()
	if len(l.missing) > 0 {
		return l
	}
	for _, i := range found {
		l.noteGuess(l.matches[i][0].cell, l.roles[i].Name)
	}
	return l
}

// moveToQuantity makes a column of numbers headed "Demand" the Quantity, if there is no other and the names stand beside it.
func (l *list) moveToQuantity() {
	demand, quantity := l.index("Demand"), l.index("Quantity")
	if !l.has("Demand") || quantity < 0 || l.has("Quantity") || l.matches[demand][0].fit == names.Stated {
		return
	}
	cell := l.matches[demand][0].cell
	found := l.roles[quantity].match(l.view.Text(cell), names.Word(l.view.Text(cell)))
	if found.fit != names.None && l.view.isNumeric(l.row, cell.Col) && len(l.spare(holdsTexts)) > 0 {
		found.cell = cell
		l.matches[demand], l.matches[quantity] = nil, []match{found}
	}
}

func holdsAny(Column) bool { return true }

func holdsTexts(c Column) bool { return c.Holds == Texts }

// candidates returns the spare columns that could have a role which the list needs.
func (l list) candidates(r role) []Column {
	switch {
	case r.Kind == templates.Label && (r.Name == "Demand" || r.Name == "Site" && r.Required):
		known := l.holders(r.Name)
		if len(known) > 0 || !r.Required || l.view.known.Names[r.Name] != nil && l.view.known.Names[r.Name].Len() > 0 {
			return known
		}
		// This sheet is the first to give such names. They are its only texts, or those headed Name, unless they name something else.
		texts := l.spare(func(c Column) bool {
			return c.Holds == Texts && l.view.share("Site", c.Sample) <= 0.5 && !meaning.IsStatus(c.Heading) &&
				(l.score > 0 || names.Word(c.Heading) == "name")
		})
		if k := slices.IndexFunc(texts, func(c Column) bool { return names.Word(c.Heading) == "name" }); k >= 0 && r.Name == "Site" {
			return texts[k : k+1]
		}
		return texts
	case r.Kind == templates.Label || !l.has("Demand") || !l.has("Site"):
		return nil
	case r.Name == "Cost" && r.Required:
		return l.amounts(names.Charge)
	case r.Name == "Quantity" && !slices.ContainsFunc(l.view.spec.OneOf, l.has):
		return l.amounts(names.Quantity)
	}
	return nil
}

// amounts returns the spare columns of numbers that have a sense, or failing those, all whose headings do not speak against it.
func (l list) amounts(sense names.Sense) []Column {
	having := func(sense names.Sense) []Column {
		return l.spare(func(c Column) bool {
			return c.Holds == Numbers && c.Heading != "" && names.SenseOf(c.Heading) == sense && !names.IsRatio(c.Heading)
		})
	}
	if found := having(sense); len(found) > 0 {
		return found
	}
	return having(names.Opaque)
}

// followNames lets what the columns hold overrule a weak heading for the Site or the Demand, or one over nothing.
// That is where its column has
// none of the known names and one other column has them, as when From and To are the other way round.
func (l *list) followNames() {
	var weak []int
	others := *l
	others.matches = slices.Clone(l.matches)
	for _, name := range []string{"Site", "Demand"} {
		i := l.index(name)
		if l.has(name) && l.roles[i].Required && len(l.sampleOf(l.matches[i][0].cell)) == 0 ||
			l.has(name) && l.matches[i][0].fit == names.Loose && (len(l.matches[i]) > 1 || len(l.spare(holdsAny)) > 0 || l.has("Site") && l.has("Demand")) &&
				l.view.isStranger(name, l.sampleOf(l.matches[i][0].cell)) {
			weak, others.matches[i] = append(weak, i), nil
		}
	}
	for _, i := range weak {
		holders := others.holders(l.roles[i].Name)
		if len(holders) != 1 {
			return
		}
		others.matches[i] = []match{{cell: holders[0].Header}}
	}
	for _, i := range weak {
		l.noteGuess(others.matches[i][0].cell, l.roles[i].Name)
		if order, was := l.index("Order number"), l.matches[i][0]; order >= 0 && !l.has("Order number") && was.word == "Order" {
			others.matches[order] = []match{was}
		}
	}
	*l = others
}

func (l list) noteGuess(heading grid.Cell, name string) {
	if heading.Kind() != grid.Blank {
		l.view.warn(heading, "the column %s is read as the %s, by what it holds. To confirm or correct that, list it on a Names sheet",
			l.view.quote(heading), name)
		l.view.offer(heading, name, true)
	}
}

// outrankWeak returns the headings that fit a role, the best first. Where the best is only a weak name for it, a likelier
// column takes its place if the weak one is plainly money, and is warned of if not.
func (l list) outrankWeak(i int) []match {
	r, found := l.roles[i], l.matches[i]
	if found[0].fit != names.Loose {
		return found
	}
	isMoney := func(c grid.Cell) bool { return l.view.currencyOf(c, l.view.below(l.row, c.Col)).Symbol != "" }
	inUnits := r.Kind == templates.Amount && !r.Money
	mayBeMoney := func(m match) bool { return inUnits && (m.word == "Amount" || isMoney(m.cell)) }
	if slices.ContainsFunc(found, func(m match) bool { return !mayBeMoney(m) }) {
		found = slices.Clone(found)
		for k, m := range found {
			if mayBeMoney(m) {
				found[k].rank = 0
			}
		}
		slices.SortStableFunc(found, func(a, b match) int { return b.rank - a.rank })
	}
	weak := found[0]
	likelier := l.spare(func(c Column) bool {
		isRival := slices.ContainsFunc(l.matches[i], func(m match) bool { return m.cell.Col == c.Header.Col })
		return !isRival && r.isLikelier(c, weak.word) && (!inUnits || !isMoney(c.Header))
	})
	switch where := l.view.Where(weak.cell); {
	case len(likelier) == 1 && mayBeMoney(weak):
		l.view.log.Warn(where, "%s is not used: the %s is taken from %s, which is likelier to hold units. To confirm or correct that, "+
			"list it on a Names sheet", l.view.quote(weak.cell), r.Name, notes.Quoted(likelier[0].Heading))
		l.view.offer(likelier[0].Header, r.Name, true)
		return []match{{cell: likelier[0].Header}}
	case len(likelier) > 0:
		l.view.warn(likelier[0].Header, "%s is not used: the %s is taken from %s. If that is the wrong one, head this one %s, "+
			"or list it on a Names sheet", notes.Quoted(likelier[0].Heading), r.Name, l.view.quote(weak.cell), r.Name)
	case inUnits && isMoney(weak.cell):
		l.view.log.Warn(where, "%s looks like money, but is read as the %s, in units. If another column has the units, head that one %s",
			l.view.quote(weak.cell), r.Name, r.Name)
	}
	return found
}

var elsewhere = names.NewVocabulary("back ordered, backordered, back order, backorder, on order, in transit, incoming, billed, invoiced")

// isLikelier reports whether a column's heading has one of the role's strong names among its words, and nothing against it.
func (r role) isLikelier(c Column, weak string) bool {
	sense := names.SenseOf(c.Heading)
	switch {
	case elsewhere.In(c.Heading) || meaning.IsPart(c.Heading) || meaning.OfOrder(c.Heading)+meaning.OfStock(c.Heading) != "" || meaning.IsStatus(c.Heading):
		return false
	case r.Kind == templates.Label:
		return c.Holds == Texts && r.term.Resembles(c.Heading) && !strings.Contains(names.Word(c.Heading), names.Word(weak))
	case c.Holds != Numbers || sense == names.Aside || names.IsRatio(c.Heading):
		return false
	case r.Kind == templates.Amount:
		return !sense.IsMoney() && (r.term.Resembles(c.Heading) || r.Name == "Quantity" && sense == names.Quantity)
	}
	return r.term.Resembles(c.Heading) && sense == names.SenseOf(r.Name)
}
