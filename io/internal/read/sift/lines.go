package sift

import (
	"hash/maphash"
	"maps"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// findOrders finds the column with the numbers of the orders. Shopify heads it Name, and writes them as #1001.
func findOrders(s *sheet) {
	if s.IsMatrix() || s.subject != meaning.Orders && s.subject != meaning.Sales {
		return
	}
	if f := s.Field("Order number"); f != nil {
		s.order = &f.Header
		return
	}
	isShopify := slices.ContainsFunc(s.Headings, func(h table.Heading) bool { return strings.HasPrefix(s.Sheet.Text(h.Cell), "Lineitem ") })
	k := slices.IndexFunc(s.spare, func(c table.Column) bool {
		heading := s.heading(c)
		return meaning.IsOrder(heading) || names.Word(heading) == "name" && (isShopify || strings.HasPrefix(s.Sheet.Text(c.Sample[0]), "#"))
	})
	if k < 0 {
		return
	}
	c := s.spare[k]
	s.order = &c.Header
	if s.take(c, "Order number", false); s.subject == meaning.Orders && !c.Stated {
		c.Offer("Order number", false)
	}
}

// continueOrders gives the further lines of an order the names and the date that only its first line has.
// Such a line has the order's number or, as Odoo writes it, none.
func continueOrders(s *sheet) {
	demand := s.Field("Demand")
	if s.order == nil || demand == nil || s.quantity == nil {
		return
	}
	s.heads = map[int32][]grid.Cell{}
	var head []grid.Cell
	for k := range s.Rows() {
		row := s.Row(k)
		number := s.text(row, *s.order)
		blank := s.cell(row, demand.Header)
		if blank.Kind() != grid.Blank || head == nil || number != s.text(head, *s.order) && (number != "" || s.name(row, "Product") == "") {
			if head = row; number == "" {
				head = nil
			}
			continue
		}
		s.heads[row[0].Row] = head
		for _, f := range s.Fields() {
			if own := grid.At(row, f.Header.Col); f.Kind == templates.Label && f.Name != "Product" && own.Kind() == grid.Blank {
				s.Changes.Set(own, grid.At(head, f.Header.Col))
			}
		}
		s.Changes.Note(table.Skip{At: blank, Reason: "a further line of an order, with the fields of its first", Rows: 1})
	}
}

// findFirstLines is for further lines that have their own names. If a status is on the first line of every order and on no other,
// the fields of an order are written once, and hold for all its lines.
func (s *sheet) findFirstLines() {
	if s.order == nil {
		return
	}
	isFurther := func(k int) bool {
		return s.heads[s.Row(k)[0].Row] != nil || k > 0 && s.text(s.Row(k), *s.order) != "" && s.text(s.Row(k), *s.order) == s.text(s.Row(k-1), *s.order)
	}
	if !slices.ContainsFunc(s.spare, func(c table.Column) bool {
		once := meaning.IsStatus(s.heading(c))
		for k := 0; k < s.Rows() && once; k++ {
			once = isFurther(k) == (grid.At(s.Row(k), c.Header.Col).Kind() == grid.Blank)
		}
		return once
	}) || s.heads == nil {
		return
	}
	var head []grid.Cell
	for k := range s.Rows() {
		if !isFurther(k) {
			head = s.Row(k)
		} else if s.heads[s.Row(k)[0].Row] == nil {
			s.heads[s.Row(k)[0].Row] = head
		}
	}
}

// ofOrder returns a way to find the cell of a column that holds for a row: that of its order's first line, if no further line has its own.
func (s *sheet) ofOrder(c table.Column) func(row []grid.Cell) grid.Cell {
	shared := len(s.heads) > 0
	for k := 0; k < s.Rows() && shared; k++ {
		shared = s.heads[s.Row(k)[0].Row] == nil || grid.At(s.Row(k), c.Header.Col).Kind() == grid.Blank
	}
	return func(row []grid.Cell) grid.Cell {
		if shared && s.heads[row[0].Row] != nil {
			row = s.heads[row[0].Row]
		}
		return grid.At(row, c.Header.Col)
	}
}

// Repeated is how a Names sheet speaks of order lines that are the same in every cell.
const Repeated = "Repeated lines"

// fewRepeats is one in how many lines of a history may be repeats without a word.
const fewRepeats = 10

var lotWords = names.NewVocabulary("batch, lot, serial, license plate, lpn, pallet id")

// dropRepeats is for a line that an export has twice, as when two downloads overlap. The number of the line shows that.
// With none it may be a second line of the same order, so the planner is asked.
func dropRepeats(s *sheet) {
	line, numbered := s.find(meaning.Line, nil)
	hasLots := s.isCounted() && s.subject != meaning.Orders && s.subject != meaning.Sales &&
		slices.ContainsFunc(s.spare, func(c table.Column) bool { return lotWords.In(s.heading(c)) })
	if s.order == nil && !hasLots || s.IsMatrix() {
		return
	}
	answer := s.glossary.OfValue("", Repeated)
	if numbered = numbered && s.order != nil; numbered {
		s.take(line, meaning.Line, false)
	}
	repeats := s.repeats(line, numbered)
	switch {
	case len(repeats) == 0 || answer == names.Open:
	case numbered || answer == names.Ignore:
		s.leaveOut(func(row []grid.Cell) (grid.Cell, string) {
			if repeats[row[0].Row] == nil {
				return grid.Cell{}, ""
			}
			return row[0], "the same line again"
		})
	case s.subject != meaning.Sales || len(repeats) >= s.Rows()/fewRepeats:
		first := slices.Min(slices.Collect(maps.Keys(repeats)))
		where := s.Sheet.Where(grid.Cell{Row: first, Col: repeats[first][0].Col})
		s.Log.Alert(where, "this row is the same in every cell as row %d, and both count (%s in all). Say on a Names sheet that %s "+
			"means ignore, to count each once, or open, to keep them", repeats[first][0].Row, notes.Count(len(repeats), "such row"), Repeated)
		s.Log.Offer(notes.Offer{Where: where, Yours: Repeated, Means: names.Either, Taken: true})
	}
}

// repeats gives, by row, the earlier one that is the same in every cell. It warns of a numbered line that comes again with other cells.
func (s *sheet) repeats(line table.Column, numbered bool) map[int32][]grid.Cell {
	firsts, repeats, seed := make(map[uint64]int32, s.Rows()), map[int32][]grid.Cell{}, maphash.MakeSeed()
	var h maphash.Hash
	h.SetSeed(seed)
	for k := range s.Rows() {
		row := s.Row(k)
		if s.order != nil && s.text(row, *s.order) == "" || numbered && s.text(row, line.Header) == "" {
			continue
		}
		h.Reset()
		key := row
		if numbered {
			key = []grid.Cell{s.cell(row, *s.order), s.cell(row, line.Header)}
		} else if s.order != nil {
			key = append(slices.Clip(row), s.cell(row, *s.order))
		}
		for _, c := range key {
			if c.Kind() == grid.Number {
				maphash.WriteComparable(&h, c.Number())
			} else {
				maphash.WriteComparable(&h, s.Sheet.Text(c))
			}
		}
		first, again := firsts[h.Sum64()]
		switch {
		case !again:
			firsts[h.Sum64()] = int32(k)
		case slices.EqualFunc(row, s.Row(int(first)), func(a, b grid.Cell) bool { return a.Col == b.Col && s.Sheet.Text(a) == s.Sheet.Text(b) }):
			repeats[row[0].Row] = s.Row(int(first))
		case numbered && s.glossary.OfValue("", Repeated) != names.Open:
			s.Log.Alert(s.Sheet.Where(s.cell(row, line.Header)), "this line of the order is in row %d too, with other cells, and both count. "+
				"If one is out of date, delete it; if not, say on a Names sheet that %s means open", s.Row(int(first))[0].Row, Repeated)
		}
	}
	return repeats
}

var titleWords = names.NewVocabulary("title, handle, description, product name, item name")

// dropUnnamed leaves out a line with no product, such as a tip or a gift card, if something else shows it to be a line of its own.
// Products that lead the rows may instead be written only where they change, and such a blank is refused.
func dropUnnamed(s *sheet) {
	product := s.Field("Product")
	if product == nil || !s.isCounted() || s.IsMatrix() {
		return
	}
	var marks []grid.Cell
	for _, c := range s.spare {
		if titleWords.In(c.Heading) {
			marks = append(marks, c.Header)
		}
	}
	if s.order != nil && product.Header.Col > s.Headings[0].Cell.Col {
		marks = append(marks, *s.order)
	}
	if marks == nil {
		return
	}
	s.leaveOut(func(row []grid.Cell) (grid.Cell, string) {
		at := s.cell(row, product.Header)
		if at.Kind() != grid.Blank || !slices.ContainsFunc(marks, func(header grid.Cell) bool { return s.text(row, header) != "" }) {
			return at, ""
		}
		return at, "no " + product.Heading()
	})
}

// questionSpaces warns of keywords that differ only in their spaces, since those are one name here and two on an ad platform.
func questionSpaces(s *sheet) {
	f := s.Field("Demand")
	if f == nil || s.subject != meaning.Orders || f.Word != "Keyword" && f.Word != "Query" {
		return
	}
	firsts := map[string]grid.Cell{}
	for k := range s.Rows() {
		c := s.cell(s.Row(k), f.Header)
		key := names.Key(s.Sheet.Text(c))
		if first, again := firsts[key]; !again {
			firsts[key] = c
		} else if len(strings.Fields(s.Sheet.Text(first))) != len(strings.Fields(s.Sheet.Text(c))) {
			s.Log.Warn(s.Sheet.Where(c), "%s here and %s in %s count as one, since spaces in a name are ignored. To keep them apart, "+
				"write a hyphen for the space, on every sheet", s.quote(c), s.quote(first), s.Sheet.Where(first))
		}
	}
}
