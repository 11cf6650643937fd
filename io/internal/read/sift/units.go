package sift

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A unitSeen is the unit in which a product was first counted.
type unitSeen struct {
	seen
	key string // the same for all the words for one unit
}

// convertUnits turns cases and dozens into units, with their prices. It warns where one product is in units that it cannot compare.
func convertUnits(s *sheet) {
	c, ok := s.find(meaning.Unit, func(c table.Column) bool { return c.Holds == table.Texts })
	if !ok || !s.isCounted() || s.IsMatrix() {
		return
	}
	if noun := s.InBulk(); noun != "" {
		kinds, _ := s.kinds(c)
		if k := slices.IndexFunc(kinds, func(cell grid.Cell) bool {
			return names.Word(s.Sheet.Text(cell)) != names.Word(noun) && (noun != "cases" || !meaning.MeasureOf(s.Sheet.Text(cell)).Case)
		}); k >= 0 {
			s.Log.Alert(s.Sheet.Where(kinds[k]), "this row counts in %s, and another sheet's header in %s, so nothing is converted. "+
				"Give every Quantity and Capacity in the same unit", s.quote(kinds[k]), noun)
		}
		s.take(c, meaning.Unit, false)
		return
	}
	packs, hasPacks := s.packColumn()
	measureOf, price, said := memo(meaning.MeasureOf), s.Field("Price"), false
	prices, converted := s.Probe(price, grid.Cell{}), false
	for k := range s.Rows() {
		row := s.Row(k)
		at := s.cell(row, c.Header)
		if isNothing(s.Sheet, at) {
			continue
		}
		m := measureOf(s.Sheet.Text(at))
		if hasPacks && m.Bulk && m.Units == 0 {
			m.Units, _ = packs.Number(s.cell(row, packs.Header))
		}
		if m.Case && m.Units <= 0 {
			m.Units = s.Pack(s.name(row, "Product"))
			s.Unpacked = s.Unpacked || m.Units > 0
		}
		said = said || s.questionUnit(row, at, m)
		if units, ok := s.amount.Number(s.cell(row, s.quantity.Header)); ok && m.Units > 1 {
			converted = true
			s.change(s.cell(row, s.quantity.Header), units*m.Units, fmt.Sprintf("%s is turned into units", s.quote(at)), units-units*m.Units)
			if price == nil {
				continue
			}
			if v, ok := prices.Number(s.cell(row, price.Header)); ok {
				s.Changes.Set(s.cell(row, price.Header), s.cell(row, price.Header).WithNumber(v/m.Units))
			}
		}
	}
	s.take(c, meaning.Unit, converted)
}

// packColumn takes one that gives the units in a case on each row.
func (s *sheet) packColumn() (count, bool) {
	pack, _ := templates.Describe("Products", "Pack")
	term := names.NewTerm(pack.Names)
	for _, c := range s.spare {
		if fit, _ := term.Match(names.Word(s.heading(c))); fit != names.None && c.Holds == table.Numbers {
			s.take(c, "Pack", false)
			return count{Column: c, Probe: s.Probe(nil, c.Header)}, true
		}
	}
	return count{}, false
}

// questionUnit warns of a unit that holds several, or differs from the product's on another row, and reports whether it did.
func (s *sheet) questionUnit(row []grid.Cell, at grid.Cell, m meaning.Measure) bool {
	const remedy = "Give the Quantity in single units; for a case, a Pack on a Products sheet will do. " +
		"If every sheet counts in the same unit, list the column as ignore on a Names sheet"
	if m.Units <= 0 && m.Bulk {
		s.Log.Alert(s.Sheet.Where(at), "nothing says how many units are in one %s, so each counts as 1. %s", s.quote(at), remedy)
		return true
	}
	key, product := "", s.name(row, "Product")
	if m.Units <= 0 {
		key = names.Word(s.Sheet.Text(at))
	}
	first, again := s.units[product]
	if !again {
		if s.units == nil {
			s.units = map[string]unitSeen{}
		}
		s.units[product] = unitSeen{seen{strings.Clone(s.Sheet.Text(at)), s.Sheet.Where(at)}, key}
	} else if first.key != key {
		s.Log.Alert(s.Sheet.Where(at), "this row counts in %s, and %s in %s, but nothing is converted. %s", s.quote(at), first.where,
			notes.Quoted(first.word), remedy)
	}
	return again && first.key != key
}

// rates returns the fields with money for one unit.
func (s *sheet) rates(fields ...string) []*table.Field {
	return slices.DeleteFunc(slices.Clone(s.Fields()), func(f *table.Field) bool { return !slices.Contains(fields, f.Name) || s.IsMatrix() })
}

// scale multiplies the fields of each row by a factor of its own, unless that is 1.
func (s *sheet) scale(fields []*table.Field, by func(row []grid.Cell) (factor float64, reason string)) {
	probes := make([]table.Probe, len(fields))
	for i, f := range fields {
		probes[i] = s.Probe(f, grid.Cell{})
	}
	for k := range s.Rows() {
		row := s.Row(k)
		if s.Changes.IsOff(row[0].Row) {
			continue
		}
		factor, reason := by(row)
		for i, f := range fields {
			c := s.cell(row, f.Header)
			if v, ok := probes[i].Number(c); ok && factor != 1 && v > 0 && v < table.Huge {
				s.change(c, rounded(v*factor), reason, 0)
			}
		}
	}
}

// perMany matches a heading such as "Price (per 100)".
var perMany = regexp.MustCompile(`(?i)(?:per|/) ?(100|1[,.]?000)(?: ?(?:units|pcs|pieces|ea))?\)?$`)

// dividePrices is for a price or a cost that is for several units, as SAP has them.
func dividePrices(s *sheet) {
	fields := s.rates("Price", "Cost", "Bid", "Revenue", "Value")
	for _, f := range s.rates("Price", "Cost") {
		if m := perMany.FindStringSubmatch(f.Heading()); m != nil {
			per := meaning.MeasureOf(strings.NewReplacer(",", "", ".", "").Replace(m[1])).Units
			f.Scaled = true
			s.scale([]*table.Field{f}, func([]grid.Cell) (float64, string) {
				return 1 / per, fmt.Sprintf("the %s is for %v units", f.Name, per)
			})
		}
	}
	c, ok := s.find(meaning.Per, nil)
	if !ok || len(fields) == 0 {
		return
	}
	s.take(c, meaning.Per, true)
	pers, reason := s.Probe(nil, c.Header), fmt.Sprintf("the %s is divided by %s", fields[0].Name, notes.Quoted(c.Heading))
	s.scale(fields, func(row []grid.Cell) (float64, string) {
		at := s.cell(row, c.Header)
		per, ok := pers.Number(at)
		if !ok {
			per = meaning.MeasureOf(s.Sheet.Text(at)).Units
		}
		if per <= 0 && !isNothing(s.Sheet, at) {
			s.Log.Alert(s.Sheet.Where(at), "%s does not say how many units the %s is for, so it is read as that of one. Enter that number, "+
				"or list the column as ignore on a Names sheet", s.quote(at), fields[0].Name)
		}
		return 1 / cmp.Or(max(per, 0), 1), reason
	})
}

// applyRateTypes is for a column that says whether each bid is a CPM or a CPC.
func applyRateTypes(s *sheet) {
	fields := s.rates("Bid", "Revenue", "Value", "Cost")
	k := slices.IndexFunc(s.spare, func(c table.Column) bool {
		kinds, few := s.kinds(c)
		isAds := func(cell grid.Cell) bool { return meaning.BasisOf(s.Sheet.Text(cell)) > meaning.PerUnit }
		return s.heading(c) != "" && c.Holds == table.Texts && few &&
			(slices.ContainsFunc(kinds, isAds) && !meaning.IsHarmless(c.Heading) || c.Stated && meaning.RateType.Is(s.heading(c)))
	})
	if k < 0 || len(fields) == 0 || s.subject != meaning.Sources {
		return
	}
	c, basisOf, clickRate := s.spare[k], memo(meaning.BasisOf), s.Field("Click rate")
	s.take(c, meaning.RateType, false)
	if f := fields[0]; len(fields) == 1 && f.Name == "Cost" && f.Loose && s.Spec().Name == "Bids" { // a Rate that is a CPM is earned
		f.Become("Bid")
	}
	s.scale(fields, func(row []grid.Cell) (float64, string) {
		const thousand = 1000
		at := s.cell(row, c.Header)
		switch basis := basisOf(s.Sheet.Text(at)); {
		case isNothing(s.Sheet, at) || basis == meaning.PerUnit || basis == meaning.PerClick && s.InClicks():
		case basis == meaning.PerThousand && !s.InClicks():
			return 1.0 / thousand, "a CPM is the price of a thousand"
		case basis == meaning.PerClick && clickRate != nil && s.cell(row, clickRate.Header).Kind() != grid.Blank:
			clickRate.Cell = s.cell(row, clickRate.Header)
			rate, _ := clickRate.Number()
			return rate, "a CPC is multiplied by the Click rate"
		default:
			s.Log.Alert(s.Sheet.Where(at), "the %s of a row that says %s is charged for every unit of demand, which may be many times too "+
				"much. Enter what one unit earns, and clear this cell; for a CPC, a Click rate on Bids will do", fields[0].Name, s.quote(at))
		}
		return 1, ""
	})
}

// Currencies takes the column that gives each row's, once the table has been read, and warns if money in two of them was used.
func (v *Sieve) Currencies(t *table.Table, glossary *names.Glossary) {
	s := &sheet{Table: t, Sieve: v, glossary: glossary}
	s.spare = slices.DeleteFunc(t.Columns(), func(c table.Column) bool { return c.Field != nil })
	k := slices.IndexFunc(s.spare, func(c table.Column) bool {
		isCode := func(cell grid.Cell) bool { return grid.CurrencyIn(t.Sheet.Text(cell)).Symbol == t.Sheet.Text(cell) }
		return c.Holds == table.Texts && s.heading(c) != "" &&
			(meaning.Currency.Is(s.heading(c)) || !slices.ContainsFunc(c.Sample, func(cell grid.Cell) bool { return !isCode(cell) }))
	})
	var c table.Column
	if k >= 0 {
		c = s.spare[k]
		s.take(c, meaning.Currency, false)
	}
	used := slices.DeleteFunc(slices.Clone(t.Fields()), func(f *table.Field) bool { return !f.Money || !f.Used() })
	if k < 0 || len(used) == 0 {
		for _, f := range used {
			v.isForeign(f.Currency().Symbol, t.Sheet.Where(f.Header), "")
		}
		return
	}
	for cell := range t.Cells(c) {
		text := t.Sheet.Text(cell)
		if text != v.currency.word && !isNothing(t.Sheet, cell) && !t.Changes.IsOff(cell.Row) && v.isForeign(text, t.Sheet.Where(cell),
			fmt.Sprintf("; or to leave these rows out, say on a Names sheet that %s means ignore", notes.Quoted(names.Under(c.Heading, text)))) {
			return
		}
	}
}

// isForeign warns of a currency that cannot be the first that the input had, and reports whether it did.
func (v *Sieve) isForeign(currency, where, remedy string) bool {
	if v.currency.word == "" {
		v.currency = seen{strings.Clone(currency), where}
	}
	if currency == "" || meaning.SameCurrency(currency, v.currency.word) {
		return false
	}
	v.Log.Alert(where, "the money here is in %s, and that of %s in %s, but they are compared as they stand, since no exchange rate is "+
		"known. Give all money in one currency%s", notes.Quoted(currency), v.currency.where, notes.Quoted(v.currency.word), remedy)
	return true
}
