package sift

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// Doubt gives some values of a column that is not used, if it could change what its rows mean: it has amounts, flags or a few
// different words. It is empty for one that is plainly harmless, such as a description, an address or a time stamp.
func Doubt(t *table.Table, c table.Column) string {
	const shown, longest = 4, 40 // values; bytes of one that is no sentence
	name, subject := t.Spec().Name, meaning.SubjectOf(t.Spec().Name)
	if c.Field != nil || c.Role != "" || c.Stated || c.Heading == "" || c.Holds == table.Dates || c.Holds == table.Nothing && subject == meaning.Other ||
		name == "Settings" || name == "Names" || name == "Forecast" && t.IsPastedPlan() {
		return ""
	}
	kinds, few := kindsOf(t, c, mostKinds)
	var texts []string
	for _, cell := range kinds {
		if !isNothing(t.Sheet, cell) {
			texts = append(texts, t.Sheet.Text(cell))
		}
	}
	switch {
	case len(texts) == 0:
		return ""
	case t.IsMatrix() && (c.Holds == table.Numbers || t.Field("Site") != nil && t.Rows() == 1): // a margin, or the caption of its one row
		return ""
	case c.Holds == table.Numbers && meaning.IsHarmlessNumber(c.Heading):
		return ""
	case c.Holds == table.Numbers:
	case meaning.IsHarmless(c.Heading) || !few:
		texts = slices.DeleteFunc(texts, func(text string) bool { return subject.StateOf(c.Heading, text) != meaning.Out }) // a note that says Cancelled
	case !slices.ContainsFunc(kinds, func(cell grid.Cell) bool {
		text := t.Sheet.Text(cell)
		return len(text) <= longest && !strings.Contains(text, "@") && !strings.Contains(text, "://")
	}):
		return ""
	}
	return inWords(texts, shown, c.Holds != table.Numbers)
}

var (
	trackingWords = names.NewVocabulary("tracking, waybill, consignment")
	overWords     = names.NewVocabulary("cancel, fulfillment, fulfilment, ship, shipping, shipment, dispatch, despatch, close, return, refund, goods issue, gi, actual")
	untilWords    = names.NewVocabulary("until, valid, exp, expire, life, end, removal")
)

// Hint gives the role that a column of dates or numbers of parcels may have, though such columns are harmless as a rule.
// On orders, one that only some rows have may show those to be over.
func Hint(t *table.Table, c table.Column) (role meaning.Role, values string) {
	if c.Field != nil || c.Role != "" || c.Stated {
		return "", ""
	}
	switch subject := meaning.SubjectOf(t.Spec().Name); {
	case (subject == meaning.Holdings || isLanes(t)) && c.Holds == table.Dates && untilWords.In(c.Heading):
		return meaning.Expiry, "dates"
	case subject == meaning.Orders && (trackingWords.In(c.Heading) || c.Holds == table.Dates && overWords.In(c.Heading)):
		filled := 0
		for cell := range t.Cells(c) {
			if !isNothing(t.Sheet, cell) {
				filled++
			}
		}
		if filled > 0 && filled < t.Rows() {
			return meaning.Status, "filled in on " + notes.Count(filled, "row") + ", which as a Status would be left out"
		}
	}
	return "", ""
}

// inWords lists the first of some values.
func inWords(texts []string, most int, quoted bool) string {
	list := slices.Clone(texts[:min(len(texts), most)])
	for i, text := range list {
		if list[i] = strings.Clone(text); quoted {
			list[i] = notes.Quoted(text).String()
		}
	}
	if len(texts) > most {
		list = append(list, "...")
	}
	return strings.Join(list, ", ")
}
