package input

import (
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// mergeRepeats makes one lane of the rows that give the same: one for each ad group or carrier, say.
// A row that is paused gives way, and one that excludes the lane does not.
// Of the others the best is taken, if a column of words shows them to be options. Any else are refused.
func (l *lanes) mergeRepeats(w *workbook, tables []*record.Table, byCost bool) {
	type lane struct{ product, demand, site int32 }
	kept, gone := map[lane]record.Entry{}, map[record.Place]bool{}
	tableOf := func(e record.Entry) *record.Table {
		return tables[slices.IndexFunc(tables, func(t *record.Table) bool { return t.Index == e.At.Sheet() })]
	}
	w.keys.EachRepeat(l.Entries, func(first, e record.Entry) {
		key := lane{e.Product, e.Demand, e.Other}
		if best, again := kept[key]; again {
			first = best
		}
		t := tableOf(e)
		reason, swap := "", false
		option, isOption := optionOf(t, first, e)
		switch {
		case t.IsMatrix() || t != tableOf(first):
		case t.Changes.IsOff(e.At.Row()) || t.Changes.IsOff(first.At.Row()):
			reason, swap = "-", !excludes(t, first, e) && (t.Changes.IsOff(first.At.Row()) || excludes(t, e, first))
		case t.Field("Max") != nil && textIn(t, first, t.Field("Max").Header)+textIn(t, e, t.Field("Max").Header) != "" && isOption:
		case e.Value == first.Value && (t.Field("Max") == nil || textIn(t, first, t.Field("Max").Header) == textIn(t, e, t.Field("Max").Header)):
			reason = "the same lane again"
		case isOption && e.Value != bid.BySite && first.Value != bid.BySite:
			reason, swap = "another row has a better rate for the same lane", first.Value == bid.Closed || e.Value != bid.Closed && (e.Value < first.Value) == byCost
			if !option.Stated && !w.log.Mentions(t.Sheet.Where(option.Header)) {
				option.Warn("%s tells apart rows for one lane, such as rows %d and %d, and the best rate of each lane is taken. If any may be "+
					"used, list the column as ignore on a Names sheet; if not, list there as ignore each value of it that may not", first.At.Row(), e.At.Row())
				option.Offer("ignore", true)
			}
		}
		if reason == "" {
			w.log.Refuse(w.keys.Where(e.At), "%s is given twice, here and in %s. Keep one%s", notes.Lazy(func() string { return w.keys.Lane(e) }),
				w.keys.Where(first.At), spellingHint(t, first, e))
			return
		}
		if swap {
			first, e = e, first
		}
		kept[key], gone[e.At] = first, true
		if reason != "-" {
			t.Changes.Note(table.Skip{At: grid.Cell{Row: e.At.Row(), Col: t.Demand.Header.Col}, Reason: reason, Rows: 1})
		}
	})
	if len(gone) > 0 {
		l.Entries = slices.DeleteFunc(l.Entries, func(e record.Entry) bool { return gone[e.At] })
	}
}

var excluding = names.NewVocabulary("negative, excluded, exclude, exclusion")

// excludes reports a row that is a negative keyword or the like, unless the other row is in another ad group.
func excludes(t *record.Table, e, other record.Entry) (found bool) {
	for _, c := range t.Others() {
		own, others := textIn(t, e, c.Header), textIn(t, other, c.Header)
		if t.Changes.RoleOf(c.Header.Col) == string(meaning.Status) {
			found = found || excluding.In(own) || excluding.In(c.Heading) && own != others
		} else if c.Holds == table.Texts && own != "" && others != "" && own != others {
			return false
		}
	}
	return found && t.Changes.IsOff(e.At.Row())
}

// textIn is that of an entry's row under a header.
func textIn(t *record.Table, e record.Entry, header grid.Cell) string {
	if row := t.RowAt(e.At.Row()); row != nil {
		return t.Sheet.Text(grid.At(row, header.Col))
	}
	return ""
}

// optionOf returns the column of words in which two rows differ. If they differ in a date, one may be out of date, and neither is an option.
func optionOf(t *record.Table, a, b record.Entry) (option table.Column, ok bool) {
	for _, c := range slices.Backward(t.Others()) {
		switch {
		case textIn(t, a, c.Header) == textIn(t, b, c.Header) || c.Role == string(meaning.Currency):
		case c.Holds == table.Dates:
			return option, false
		case c.Holds == table.Texts:
			option, ok = c, true
		}
	}
	return option, ok && textIn(t, a, t.Demand.Header) == textIn(t, b, t.Demand.Header)
}

// spellingHint is for two rows whose names differ only in what makes no difference.
func spellingHint(t *record.Table, a, b record.Entry) notes.Lazy {
	return func() string {
		for _, f := range []*table.Field{t.Demand, t.Site} {
			if x, y := textIn(t, a, f.Header), textIn(t, b, f.Header); x != y && !t.IsMatrix() && a.At.Sheet() == b.At.Sheet() {
				return fmt.Sprintf(". %s and %s are one name, since spaces and case are ignored. To keep them apart, write a hyphen for the "+
					"space, on every sheet", notes.Quoted(x), notes.Quoted(y))
			}
		}
		return ""
	}
}
