package templates

import (
	"cmp"
	"slices"
	"sync"
)

// Traits are what is known of a column beside its Kind. Reading, the templates, next and the fingerprints follow from them.
type Traits struct {
	Money     bool // it is shown in the currency
	Limit     bool // blank, or a word such as unlimited, is no limit
	Date      bool // a Label that holds days
	Detail    bool // a Label that only describes its row: it says nothing of which rows are records
	Tentative bool // a workbook may have its heading with another meaning, so it is read only if its content fits

	Fingerprint string // the part of the input that it belongs to, such as Sites or Pacing; empty if no plan rests on it
	Hashed      bool   // its cells get a fingerprint of their own, since that of its part was fixed without them

	_ struct{} // so that a trait can be added
}

// A trait is one bit of a declaration.
type trait int

const (
	optional trait = 0
	required trait = 1 << iota
	money
	limit
	date
	detail
	tentative
	hashed
	inPacing // it belongs to that part, and not to its sheet's
	inRules
	inBids
	inRobustness
)

var otherParts = map[trait]string{inPacing: "Pacing", inRules: "Rules", inBids: "Bids", inRobustness: "Sites: Robustness"}

// A sheet and a column are declarations. They give both the released description and the traits.
type (
	sheet struct {
		part, hint string
		names      Names
		columns    []column
		oneOf      []string
		matrix     bool
	}
	column struct {
		Names
		kind   Kind
		traits trait
		hint   string
	}
)

func (c column) has(t trait) bool { return c.traits&t != 0 }

func (c column) public() Column { return Column{c.Names, c.kind, c.has(required), c.hint} }

// Sheets returns the sheets of an input.
func Sheets() []Sheet {
	var sheets []Sheet
	for _, s := range declare() {
		columns := make([]Column, len(s.columns))
		for k, c := range s.columns {
			columns[k] = c.public()
		}
		sheets = append(sheets, Sheet{s.names, s.hint, columns, s.oneOf, s.matrix})
	}
	return sheets
}

var declared = sync.OnceValue(declare)

// Describe returns a column of a sheet, both by their canonical names, with its traits. They are zero if there is none.
// Beside the columns that Sheets lists, Costs may have those of Bids, and Scenarios a Date.
func Describe(sheetName, name string) (Column, Traits) {
	k := slices.IndexFunc(declared(), func(s sheet) bool { return s.names.Name == sheetName })
	if k < 0 {
		return Column{}, Traits{}
	}
	s, c := declared()[k], datedLine
	if k := slices.IndexFunc(s.columns, func(c column) bool { return c.Name == name }); k >= 0 {
		c = s.columns[k]
	} else if sheetName == "Costs" {
		return Describe("Bids", name)
	} else if sheetName != "Scenarios" || name != c.Name {
		return Column{}, Traits{}
	}
	part := cmp.Or(otherParts[c.traits&(inPacing|inRules|inBids|inRobustness)], s.part)
	c.Others, c.Loose = slices.Clone(c.Others), slices.Clone(c.Loose)
	return c.public(), Traits{
		Money: c.has(money), Limit: c.has(limit), Date: c.has(date), Detail: c.has(detail), Tentative: c.has(tentative),
		Fingerprint: part, Hashed: c.has(hashed),
	}
}
