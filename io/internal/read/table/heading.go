package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/templates"
)

// Endings that a heading may add to one of our words, from the best: "Warehouse ID" comes before "Warehouse name".
var (
	labelEndings  = [][]string{{""}, {"id", "code", "no", "number", "ref"}, {"name"}}
	numberEndings = [][]string{{"", "unit", "inunit", "perunit", "pc", "usd", "eur", "gbp", "inusd", "ineur", "ingbp", "pct", "percent"}}
)

// A match is a heading that fits a column. The better of two has the higher rank.
type match struct {
	cell grid.Cell
	fit  names.Fit
	rank int
	word string // our spelling
}

// A role is a column of the description, ready to be matched.
type role struct {
	templates.Column
	templates.Traits
	term     names.Term
	glossary *names.Glossary
	sheet    []role // all the roles of its sheet
}

func (v *view) roles() []role {
	roles := make([]role, len(v.spec.Columns))
	for i, c := range v.spec.Columns {
		_, traits := templates.Describe(v.spec.Name, c.Name)
		roles[i] = role{c, traits, names.NewTerm(c.Names), v.known.Glossary, roles}
	}
	return roles
}

// match compares a heading, with its names.Word, to the role. What the planner says of the heading beats every guess.
func (r role) match(heading, word string) match {
	entries := r.glossary.Lookup(heading)
	stated := slices.DeleteFunc(slices.Clone(entries), func(e *names.Entry) bool { return e.OfSheet })
	if len(stated) > 0 {
		return r.matchStated(stated)
	}
	found := r.guess(heading, word)
	if found.fit == names.None && len(entries) > 0 { // a column that is named as its sheet is
		return r.guess(entries[0].Means, names.Word(entries[0].Means))
	}
	return found
}

// matchStated gives a heading to the one role of the sheet that its meanings fit best.
func (r role) matchStated(entries []*names.Entry) match {
	var best match
	var owner string
	for _, e := range entries {
		for _, other := range r.sheet {
			// "Order number" is a column of its own, and not the weak name "Order" with an ending.
			if m := other.guess(e.Means, names.Word(e.Means)); m.rank > best.rank && names.Word(m.word) == names.Word(e.Means) {
				best, owner = m, other.Name
			}
		}
	}
	if owner != r.Name {
		return match{}
	}
	return match{fit: names.Stated, rank: int(names.Stated) * len(labelEndings), word: best.word}
}

// guess compares a heading to our own words for the role.
func (r role) guess(heading, word string) match {
	endings := numberEndings
	if r.Kind == templates.Label {
		endings = labelEndings
	}
	if r.Name == "Price" {
		word = strings.TrimSuffix(strings.TrimSuffix(word, "per1000"), "per100")
	}
	for i, group := range endings {
		for _, ending := range group {
			stem, ok := strings.CutSuffix(word, ending)
			if !ok {
				continue
			}
			fit, ours := r.term.Match(stem)
			if fit == names.None {
				fit, ours = r.term.Match(names.Singular(stem))
			}
			if fit == names.Loose && r.Kind != templates.Label && isPlural(ours) && ending == "" && !isPlural(heading) {
				continue // "Orders" is a quantity, but "Order" is a name
			}
			if fit == names.Loose && r.Detail && isPlural(heading) {
				continue
			}
			if fit != names.None {
				return match{fit: fit, rank: int(fit)*len(labelEndings) - i, word: ours}
			}
		}
	}
	return match{}
}

func isPlural(heading string) bool {
	bare, _ := names.Bare(heading)
	return strings.HasSuffix(strings.ToLower(strings.TrimRight(bare, " .:*#")), "s")
}

// matchRow returns, for each role, the cells of a row that fit it, the best first. No cell has two roles.
func matchRow(sheet *view, row []grid.Cell, roles []role) [][]match {
	matches := make([][]match, len(roles))
	for _, c := range row {
		if !sheet.isHeading(c) {
			continue
		}
		word := names.Word(sheet.Text(c))
		for i, r := range roles {
			if m := r.match(sheet.Text(c), word); m.fit != names.None && len(matches[i]) < sampleRows {
				m.cell = c
				matches[i] = append(matches[i], m)
			}
		}
	}
	for _, list := range matches {
		slices.SortStableFunc(list, func(a, b match) int { return cmp.Compare(b.rank, a.rank) })
	}
	for i, r := range roles {
		for j := i + 1; j < len(roles); j++ {
			if roles[j].Detail {
				matches[i], matches[j] = leaveBest(matches[i], matches[j])
			} else if r.Kind == templates.Label || r.Name == "Budget" { // a Daily budget alone is the Budget
				matches[i], matches[j] = divide(matches[i], matches[j])
			}
		}
	}
	return matches
}

// leaveBest settles the headings that fit two roles. The first role keeps one only if it has none as good.
func leaveBest(first, second []match) (_, _ []match) {
	for k := len(first) - 1; k >= 0; k-- {
		at := slices.IndexFunc(second, func(m match) bool { return m.cell.Col == first[k].cell.Col })
		switch {
		case at < 0:
		case k > 0 || len(first) > 1 && first[1].rank == first[0].rank:
			first = slices.Delete(first, k, k+1)
		default:
			second = slices.Delete(second, at, at+1)
		}
	}
	return first, second
}

// divide settles the headings that could be a name or a number. "Demand" is the quantity beside "Region",
// and the name beside "Quantity" or alone.
func divide(labels, numbers []match) (_, _ []match) {
	for k := len(labels) - 1; k >= 0; k-- {
		at := slices.IndexFunc(numbers, func(m match) bool { return m.cell.Col == labels[k].cell.Col })
		switch {
		case at < 0:
		case len(labels) > 1 && (numbers[at].rank == numbers[0].rank || numbers[0].fit == names.Stated):
			labels = slices.Delete(labels, k, k+1)
		default:
			numbers = slices.Delete(numbers, at, at+1)
		}
	}
	return labels, numbers
}
