// Package sift makes plain records of the rows of an export, before they are read.
//
// It leaves out the rows that are no demand or stock, and corrects the cells of the others by the columns beside them.
// Each step takes the columns that it understands and counts what it did. A column that no step takes is left for Doubt to judge.
package sift

import (
	"context"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// A Sieve holds what the sheets of one input have in common.
type Sieve struct {
	Log      *notes.Log
	Keys     *record.Keys
	Today    func() (date.Day, bool)
	Pack     func(product string) float64 // the units in its case, or 0
	InBulk   func() string                // the noun, such as cases, if the sites' limits are counted in one
	InClicks func() bool                  // the demand is counted in them

	Questions []Question
	Changed   bool // some row was left out or changed
	Unpacked  bool // cases were turned into units

	units    map[string]unitSeen // by product
	currency seen                // the first that a column of them gave
}

// A Question is about a column that could change what its rows mean.
type Question struct {
	Where, Heading string
	Values         string // some of them, in words
	OfStatus       bool   // it is used, and these are the values that are not known
}

// A seen is a word and its cell.
type seen struct{ word, where string }

// A sheet is a table that is being sifted.
type sheet struct {
	*table.Table
	*Sieve
	glossary *names.Glossary
	subject  meaning.Subject
	spare    []table.Column // that no step has taken

	quantity *table.Field          // may be nil
	amount   table.Probe           // reads it
	order    *grid.Cell            // the header over the numbers of the orders, if any
	heads    map[int32][]grid.Cell // by the row of a continuation line, the first line of its order
	counts   map[meaning.Role][]table.Column
}

// Sift changes a table's rows. It stops early if the context ends.
func (v *Sieve) Sift(ctx context.Context, t *table.Table, glossary *names.Glossary) {
	name := t.Spec().Name
	if t.Rows() == 0 || name == "Settings" || name == "Names" || name == "Forecast" && t.Headings != nil && t.IsPastedPlan() {
		return
	}
	s := &sheet{Table: t, Sieve: v, glossary: glossary, subject: meaning.SubjectOf(name), quantity: t.Field("Quantity")}
	s.spare = slices.DeleteFunc(t.Columns(), func(c table.Column) bool { return c.Field != nil })
	if s.quantity != nil {
		s.amount = t.Probe(s.quantity, grid.Cell{})
	}
	t.Changes.Folded = s.isCounted()
	before := len(t.Changes.Skips)
	for _, step := range []func(*sheet){
		findOrders, dropSubtotals, continueOrders, dropRepeats, findCounts, applyStatuses, dropUnnamed, dropExpired,
		readNone, applyCounts, settleNegatives, convertUnits, dividePrices, applyRateTypes, readBudgets, questionSpaces,
	} {
		if ctx.Err() == nil {
			step(s)
		}
	}
	v.Changed = v.Changed || len(t.Changes.Skips) > before
}

// isCounted reports a sheet whose rows are units that add up.
func (s *sheet) isCounted() bool {
	return s.quantity != nil && s.subject != meaning.Other && s.subject != meaning.Sources
}

// heading is that of a column, or what the Names sheet says that it means. It is empty for one that is to be left alone.
func (s *sheet) heading(c table.Column) string {
	switch {
	case !c.Stated:
		return c.Heading
	case s.glossary.Ignores(c.Heading):
		return ""
	}
	return s.glossary.Meaning(c.Heading)
}

// find returns the first spare column whose heading is one for a role, and which passes a test.
func (s *sheet) find(role meaning.Role, test func(table.Column) bool) (table.Column, bool) {
	k := slices.IndexFunc(s.spare, func(c table.Column) bool { return role.Is(s.heading(c)) && (test == nil || test(c)) })
	if k < 0 {
		return table.Column{}, false
	}
	return s.spare[k], true
}

// take records what a column is used for. It is spent if it went into the cells of a field.
func (s *sheet) take(c table.Column, role meaning.Role, spent bool) {
	s.Changes.Explain(c, string(role), spent)
	s.spare = slices.DeleteFunc(s.spare, func(other table.Column) bool { return other.Header.Col == c.Header.Col })
}

// cell is the one of a row under a header, as it now stands.
func (s *sheet) cell(row []grid.Cell, header grid.Cell) grid.Cell {
	return s.Changes.Current(grid.At(row, header.Col))
}

func (s *sheet) text(row []grid.Cell, header grid.Cell) string {
	return s.Sheet.Text(s.cell(row, header))
}

// name is the key of a row's name in a field. It is empty if there is no such field.
func (s *sheet) name(row []grid.Cell, field string) string {
	if f := s.Field(field); f != nil && !s.IsMatrix() {
		return names.Key(s.text(row, f.Header))
	}
	return ""
}

// unitsOf is the Quantity of a row as it now stands, or 0.
func (s *sheet) unitsOf(row []grid.Cell) (sum float64) {
	if s.quantity == nil {
		return 0
	}
	var one [1]grid.Cell
	for _, c := range s.Amounts(row, s.quantity, one[:0]) {
		if v, ok := s.amount.Number(s.Changes.Current(c)); ok {
			sum += v
		}
	}
	return sum
}

// leaveOut drops each row for which there is a reason, at the cell that gives it. A site or a lane is closed instead.
func (s *sheet) leaveOut(why func(row []grid.Cell) (grid.Cell, string)) {
	s.Drop(func(k int) bool {
		row := s.Row(k)
		at, reason := why(row)
		if reason == "" || s.Changes.IsOff(row[0].Row) {
			return false
		}
		closes := s.subject == meaning.Sources
		if closes {
			s.Changes.SwitchOff(row[0].Row)
			reason = "closed, since " + reason
		}
		s.Changes.Note(table.Skip{At: at, Reason: reason, Rows: 1, Units: s.unitsOf(row), LeftOut: !closes})
		if !closes {
			s.remember(row)
		}
		return !closes
	})
}

// remember keeps the names of a row that is left out, since a rule or a forecast may still have them.
func (s *sheet) remember(row []grid.Cell) {
	for _, f := range s.Fields() {
		if c := s.cell(row, f.Header); (f.Name == "Product" || f.Name == "Demand") && c.Kind() != grid.Blank && !s.IsMatrix() {
			s.Keys.Gone.AddCell(s.Sheet, c)
		}
	}
}

// change has a number read in place of a cell, and counts that.
func (s *sheet) change(c grid.Cell, to float64, reason string, less float64) {
	s.Changes.Set(c, c.WithNumber(to))
	s.Changes.Note(table.Skip{At: c, Reason: reason, Rows: 1, Units: less})
}

// mostKinds is the number of different values beyond which a column is no status, unit or the like.
const mostKinds = 30

// kinds returns the first cell with each different text in a column, and reports whether those are all.
func (s *sheet) kinds(c table.Column) ([]grid.Cell, bool) { return kindsOf(s.Table, c, mostKinds) }

func kindsOf(t *table.Table, c table.Column, most int) (firsts []grid.Cell, all bool) {
	found, last := map[string]bool{}, ""
	for cell := range t.Cells(c) {
		text := t.Sheet.Text(cell)
		if text == last || found[text] {
			continue
		}
		if len(firsts) == most {
			return firsts, false
		}
		found[text], last, firsts = true, text, append(firsts, cell)
	}
	return firsts, true
}

// isNothing reports a cell that is blank, or has what an export writes for that.
func isNothing(sheet *grid.Sheet, c grid.Cell) bool {
	if c.Kind() != grid.Text {
		return c.Kind() == grid.Blank
	}
	const longest = len("0000-00-00 00:00:00")
	text := sheet.Text(c)
	return len(text) <= longest && (strings.Trim(text, "-–—") == "" || len(text) > len("0.00") && strings.Trim(text, "0-./: ") == "" ||
		strings.EqualFold(text, "n/a") || strings.EqualFold(text, "null"))
}

func (s *sheet) quote(c grid.Cell) notes.Quoted { return notes.Quoted(s.Sheet.Text(c)) }

// memo remembers what a function gives for each text, since a column has few.
func memo[T any](of func(string) T) func(string) T {
	known := map[string]T{}
	return func(text string) T {
		v, ok := known[text]
		if !ok {
			v = of(text)
			known[text] = v
		}
		return v
	}
}
