package sift

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// A mark is a column that says of each row whether it counts.
type mark struct {
	table.Column
	cellOf  func(row []grid.Cell) grid.Cell
	stateOf func(text string) meaning.State
	ends    bool // any date or reason in it is the mark
	aside   bool // it is a mark only by the Names sheet, and may be a unit or the like as well
	shipped bool // it may stand for just a part of the order
}

// applyStatuses leaves out the rows that any mark speaks against, and asks about the words that are not known.
func applyStatuses(s *sheet) {
	if s.subject == meaning.Other {
		return
	}
	s.findFirstLines()
	var marks []mark
	for _, c := range slices.Clone(s.spare) {
		if m, ok := s.markOf(c); ok {
			m.Column, m.cellOf, m.stateOf = c, s.ofOrder(c), memo(m.stateOf)
			marks = append(marks, m)
			if s.Changes.Explain(c, string(meaning.Status), false); !m.aside {
				s.take(c, meaning.Status, false)
			}
		}
	}
	if marks == nil {
		return
	}
	// What a line itself says of its units beats the day on which a part of its order went.
	byLine := s.counts[meaning.Shipped] != nil || s.counts[meaning.Open] != nil
	reasons := make([]func(string) string, len(marks))
	for i, m := range marks {
		reasons[i] = memo(func(text string) string {
			if m.ends && text == m.Heading {
				return fmt.Sprintf("%s is filled in", notes.Quoted(m.Heading))
			}
			return fmt.Sprintf("%s is %s", notes.Quoted(m.Heading), notes.Quoted(text))
		})
	}
	s.leaveOut(func(row []grid.Cell) (grid.Cell, string) {
		waits := byLine || s.says(marks, row, meaning.Waits) || s.says(marks, row, meaning.Partly)
		for i, m := range marks {
			c := m.cellOf(row)
			if text := m.textOf(s, c); text != "" && m.stateOf(text) == meaning.Out && (!m.shipped || !m.ends || !waits) {
				return c, reasons[i](text)
			}
		}
		return grid.Cell{}, ""
	})
	for _, m := range marks {
		s.askStatus(m, marks, byLine)
	}
}

// textOf is empty for a cell that says nothing.
func (m mark) textOf(s *sheet, c grid.Cell) string {
	switch {
	case isNothing(s.Sheet, c):
		return ""
	case m.ends && (c.Kind() == grid.Number && c.Number() == 0 || strings.EqualFold(s.Sheet.Text(c), "false")): // as Odoo writes no date
		return ""
	case m.ends && (m.Holds != table.Dates || strings.ContainsAny(s.Sheet.Text(c), "0123456789")): // and not a word such as TBD
		return m.Heading
	}
	return s.Sheet.Text(c)
}

func (s *sheet) says(marks []mark, row []grid.Cell, state meaning.State) bool {
	return slices.ContainsFunc(marks, func(m mark) bool {
		text := m.textOf(s, m.cellOf(row))
		return text != "" && m.stateOf(text) == state
	})
}

var (
	stageWords  = names.NewVocabulary("state, stage, delivery, fulfillment, fulfilment, type, match")
	methodWords = names.NewVocabulary("method, mode, carrier, service, option, via")
)

// markOf says what a column marks: by the Names sheet, by its heading, or by the words that it holds.
func (s *sheet) markOf(c table.Column) (mark, bool) {
	heading := s.heading(c)
	stated := meaning.Named(heading) == meaning.Status && c.Stated
	if stated {
		heading = c.Heading
	}
	kinds, few := s.kinds(c)
	kinds = slices.DeleteFunc(kinds, func(cell grid.Cell) bool { return isNothing(s.Sheet, cell) })
	all := func(test func(string) bool) bool {
		return !slices.ContainsFunc(kinds, func(cell grid.Cell) bool { return !test(s.Sheet.Text(cell)) })
	}
	isAnswer := func(text string) bool { _, ok := meaning.YesOrNo(text); return ok }
	flag, isStatus := s.subject.FlagOf(heading), stated || meaning.IsStatus(heading)
	answered := s.answers(c, heading != "" && (isStatus || !meaning.IsHarmless(heading)))
	known := func(text string) meaning.State { return firstKnown(answered(text), s.subject.StateOf(heading, text)) }
	ended := func(text string) meaning.State {
		if text == c.Heading {
			return meaning.Out
		}
		return answered(text)
	}
	switch {
	case flag.Yes != meaning.Unknown && few && (all(isAnswer) || c.Holds == table.Texts && !s.subject.Ends(heading)),
		isStatus && s.subject != meaning.Orders && s.subject != meaning.Sales && few && all(isAnswer) && s.subject.StateOf("", "0") == meaning.Out:
		if flag.Yes == meaning.Unknown {
			flag = meaning.Flag{Yes: meaning.Counts, No: meaning.Out}
		}
		return mark{shipped: flag.Shipped, stateOf: func(text string) meaning.State {
			if yes, ok := meaning.YesOrNo(text); ok {
				return firstKnown(answered(text), map[bool]meaning.State{true: flag.Yes, false: flag.No}[yes])
			}
			return known(text)
		}}, true
	case s.subject.Ends(heading) && (c.Holds == table.Dates || c.Holds == table.Texts && !flag.Shipped && meaning.IsHarmless(heading)):
		isVoid := meaning.Sales.Ends(heading)
		return mark{ends: true, shipped: !isVoid, stateOf: ended}, true
	case stated && (c.Holds == table.Dates || trackingWords.In(heading)):
		return mark{ends: true, stateOf: ended}, true
	case isStatus && c.Holds != table.Dates:
		return mark{stateOf: known}, true
	case !few || len(kinds) == 0:
		return mark{}, false
	case !all(func(text string) bool { return answered(text) != meaning.Out }):
		return mark{aside: true, stateOf: func(text string) meaning.State { return firstKnown(answered(text), meaning.Counts) }}, true
	case heading == "" || c.Holds != table.Texts || meaning.IsHarmless(heading) || methodWords.In(heading):
		return mark{}, false
	}
	return mark{stateOf: known}, s.holdsStatuses(c, kinds, known)
}

// holdsStatuses reports a column that is mostly such words. If it leaves out rows under a heading that does not say so, that is a guess.
func (s *sheet) holdsStatuses(c table.Column, kinds []grid.Cell, known func(string) meaning.State) bool {
	var out []grid.Cell
	unknown := 0
	for _, cell := range kinds {
		switch known(s.Sheet.Text(cell)) {
		case meaning.Unknown:
			unknown++
		case meaning.Out:
			out = append(out, cell)
		}
	}
	if unknown > 0 && (out == nil || 2*unknown > len(kinds)) {
		return false
	}
	if out != nil && !stageWords.Ends(c.Heading) {
		c.Warn("%s is read as a Status, by what it holds, so the rows that say %s are left out. To confirm that, list it as Status on a "+
			"Names sheet; if it is none, list it as ignore", s.quote(out[0]))
		c.Offer(string(meaning.Status), true)
	}
	return true
}

// answers gives what the Names sheet says of the values of a column. A value that is named without its column counts only where
// a status may be, and not if it is the name of a header or a sheet too.
func (s *sheet) answers(c table.Column, bare bool) func(string) meaning.State {
	return func(text string) meaning.State {
		means := s.glossary.OfValue("", names.Under(c.Heading, text))
		if means == "" && bare && !s.isTaken(text) {
			means = s.glossary.OfValue(c.Heading, text)
		}
		return map[string]meaning.State{names.Open: meaning.Waits, names.Ignore: meaning.Out}[means]
	}
}

func (s *sheet) isTaken(text string) bool {
	if s.glossary == nil {
		return false
	}
	key := names.Key(text)
	return slices.ContainsFunc(s.Keys.Sheets, func(name string) bool { return names.Key(name) == key }) ||
		slices.ContainsFunc(s.Headings, func(h table.Heading) bool { return names.Key(s.Sheet.Text(h.Cell)) == key })
}

func firstKnown(a, b meaning.State) meaning.State {
	if a != meaning.Unknown {
		return a
	}
	return b
}

// askStatus asks about the words of a mark that decide a row and are not known, and warns of rows that are partly shipped.
func (s *sheet) askStatus(m mark, marks []mark, byLine bool) {
	var unknown []string
	var partly *grid.Cell
	for k := range s.Rows() {
		row := s.Row(k)
		c := m.cellOf(row)
		text := m.textOf(s, c)
		switch {
		case text == "" || s.Changes.IsOff(row[0].Row):
		case m.stateOf(text) == meaning.Unknown && len(unknown) < mostKinds && !slices.Contains(unknown, text):
			unknown = append(unknown, strings.Clone(text))
		case m.stateOf(text) == meaning.Partly && partly == nil && !byLine && !s.says(marks, row, meaning.Waits):
			partly = &c
		}
	}
	if partly != nil {
		s.Log.Alert(s.Sheet.Where(*partly), "a row that says %s counts in full, since no column says how much of it has gone. "+
			"Add one headed %s; or if the Quantity is what is left, say on a Names sheet that %[1]s means open", s.quote(*partly), meaning.Shipped)
	}
	if unknown == nil {
		return
	}
	where := s.Sheet.Where(m.Header)
	s.Questions = append(s.Questions, Question{Where: where, Heading: m.Heading, Values: inWords(unknown, mostKinds, true), OfStatus: true})
	for _, text := range unknown {
		if _, isAnswer := meaning.YesOrNo(text); isAnswer || len(names.Parts(text)) == 0 || len(text) == 1 || s.isTaken(text) {
			text = names.Under(m.Heading, text)
		}
		s.Log.Offer(notes.Offer{Where: where, Yours: text, Means: names.Either, Taken: true})
	}
}

func isLanes(t *table.Table) bool { return t.Spec().Name == "Bids" || t.Spec().Name == "Costs" }

var neverWords = names.NewVocabulary("never, none, no, not, false")

// dropExpired leaves out the stock, and closes the lanes, that are past their day. Without Today there is no telling which is.
func dropExpired(s *sheet) {
	c, ok := s.find(meaning.Expiry, nil)
	if !ok || s.subject != meaning.Holdings && s.subject != meaning.Supplies && !isLanes(s.Table) {
		return
	}
	s.take(c, meaning.Expiry, false)
	today, known := s.Today()
	if !known {
		s.Log.Alert(s.Sheet.Where(c.Header), "%s is not used, so what has expired counts as any other. Set Today on the Settings sheet, or "+
			"with --today, to leave out what expires before it; or list the column as ignore on a Names sheet", notes.Column(c.Heading))
		return
	}
	days, reason := s.Probe(nil, c.Header), fmt.Sprintf("%s is before %v", notes.Quoted(c.Heading), today)
	s.leaveOut(func(row []grid.Cell) (grid.Cell, string) {
		at := s.cell(row, c.Header)
		if isNothing(s.Sheet, at) || at.Kind() == grid.Text && neverWords.In(s.Sheet.Text(at)) {
			return at, ""
		}
		day, ok := days.Field(at).Day()
		if !ok {
			s.Log.Alert(s.Sheet.Where(at), "%s is no date, or could be two, so this row counts as if it had not expired. "+
				"Enter a real date, or write it as year-month-day", s.quote(at))
		}
		if !ok || day >= today {
			return at, ""
		}
		return at, reason
	})
}
