package input

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// fullSheet is the row that a table must reach for a sheet such as "Bids 2" to be its continuation.
const fullSheet = 1_000_000

// tables returns the table of one of our sheets with its continuations, or nothing if it has no records.
// Of two sheets for one role, an empty one or one with a loose name gives way. A tentative column is left for its sheet to adopt.
func (w *workbook) tables(spec templates.Sheet) []*record.Table {
	spec.Columns = slices.DeleteFunc(slices.Clone(spec.Columns), func(c templates.Column) bool { return traitsOf(spec.Name, c.Name).Tentative })
	sheets := w.sheets[spec.Name]
	delete(w.sheets, spec.Name) // so that their cells are freed once they are read
	slices.SortStableFunc(sheets, func(a, b *sheet) int { return cmp.Or(cmp.Compare(a.page, b.page), cmp.Compare(b.fit, a.fit)) })
	var found []*record.Table
	var last *sheet
	for _, s := range sheets {
		switch continues := last != nil && s.page == last.page+1 && last.Row(last.Len() - 1)[0].Row >= fullSheet; {
		case continues:
			w.log.Warn(s.Name, "read as the continuation of the %s sheet, which is full", last.Name)
		case s.page > 1:
			w.log.Warn(s.Name, "this sheet is not used. If it is the %s sheet, rename it; if it has further rows, move them there",
				spec.Name)
			continue
		case last != nil && s.fit < last.fit:
			w.log.Warn(s.Name, "this sheet is not used: %s is read as the %s sheet", notes.Quoted(last.Name), spec.Name)
			continue
		}
		t := w.table(s, spec)
		if t == nil {
			continue
		}
		if last != nil && s.page == last.page {
			w.log.Refuse(s.Name, "this sheet and %s could both be the %s sheet. Rename or remove the one that is not, "+
				"or list it as ignore on a Names sheet", notes.Quoted(last.Name), spec.Name)
			continue
		}
		if len(found) > 0 && (t.Product == nil) != (found[0].Product == nil) {
			w.log.Refuse(s.Name, "this sheet continues %s, but only one of them has products. Give both the same columns",
				notes.Quoted(last.Name))
			continue
		}
		found, last = append(found, t), s
		w.origin[spec.Name], w.accounted[s.index] = found[0].Sheet.Name, true
	}
	return found
}

// table understands one sheet, and says how in the Book. It is nil if there are no records.
func (w *workbook) table(s *sheet, spec templates.Sheet) *record.Table {
	known := w.known(s)
	known.Sure = true
	if s.isAdded() && s.fit == names.Loose {
		w.weak[s.Name] = true
	}
	t := table.Find(s.Sheet, spec, known, w.log)
	if t != nil && s.isAdded() && s.fit != names.Stated && t.HoldsOnlyWords() {
		w.log.Alert(s.Name, "this sheet is left alone, so the plan may not keep to it: it has words where the %s sheet has numbers. "+
			"If it is that sheet, enter those; if not, list it as ignore on a Names sheet", spec.Name)
		return nil
	}
	w.accounted[s.index] = s.Len() == 0 || t != nil && t.Rows() == 0 // it holds nothing that could be lost
	if t == nil {
		return nil
	}
	hadRows := t.Rows() > 0 // if none is left, the sheet still says that there is no stock or demand
	if w.sift(t); hadRows && t.Rows() == 0 {
		w.log.Alert(s.Name, "every row is left out, some since %s. If they should count, list that column as ignore on a Names sheet",
			t.Changes.Skips[len(t.Changes.Skips)-1].Reason)
	}
	if w.weak[s.Name] && hadRows {
		w.log.Alert(s.Name, "this sheet is read as the %s sheet, so the plan keeps to it. To confirm that, rename it to %[1]s or say so on a "+
			"Names sheet; if it is about something else, list it there as ignore", spec.Name)
		w.log.Offer(notes.Offer{Where: s.Name, Yours: s.Name, Means: spec.Name + " or " + names.Ignore, Taken: true})
	}
	w.book.Tables[s.index] = summaryOf(t)
	rec := &record.Table{Table: t, Keys: w.keys, Log: w.log, Index: uint16(s.index), Called: s.called,
		Product: t.Field("Product"), Demand: t.Field("Demand"), Site: t.Field("Site")}
	w.open = append(w.open, rec)
	words := &w.book.Words
	for word, f := range map[*string]*table.Field{&words.Product: rec.Product, &words.Demand: rec.Demand, &words.Site: rec.Site} {
		if f != nil && *word == "" {
			*word = f.Word
		}
	}
	if !hadRows {
		return nil
	}
	questionKeys(w, rec)
	limit := maxRows
	if spec.Name == "Scenarios" {
		limit = maxOrders
	}
	if w.records[spec.Name] += t.Len(); w.records[spec.Name] > limit {
		w.log.Stop(t.WhereIs(t.Len()-(w.records[spec.Name]-limit)), "here the sheet passes the limit of %d rows or matrix cells, and it has %d. "+
			"Leave out zeros and closed lanes, or split the input", limit, w.records[spec.Name])
		return nil
	}
	if s.Garbled {
		w.log.Warn(s.Name, "the file is read as Windows-1252, but seems to be in another encoding, so names may be garbled. "+
			"Save it as CSV UTF-8")
	}
	if s.Hidden {
		w.log.Warn(s.Name, "this sheet is hidden, and is read all the same. Delete or rename it if it should not count")
	}
	if s.Stale {
		w.log.Warn(s.Name, "the workbook was saved without being recalculated, so the formulas on this sheet may show old results. "+
			"Recalculate it (Ctrl+Alt+F9) and save it")
	} else if s.Formulas > 0 && s.ZeroFormulas == s.Formulas {
		w.log.Warn(s.Name, "every formula on this sheet gives 0. If it was never calculated, "+
			"recalculate the workbook (Ctrl+Alt+F9) and save it")
	}
	return rec
}

// known is what the other sheets say while one is read.
func (w *workbook) known(current *sheet) table.Known {
	return table.Known{
		Names:    w.keys.ByColumn(),
		Glossary: w.glossary.On(current.Name),
		Ahead:    w.ahead, Zone: w.book.Zone, AsReleased: w.way.As != "", AsFirst: w.way.As == FirstRelease,
		Laned: sync.OnceValue(func() *names.Set {
			laned := new(names.Set)
			for _, s := range slices.Concat(w.sheets["Bids"], w.sheets["Costs"], []*sheet{current}) {
				if s.role == "Bids" || s.role == "Costs" {
					table.AddTotalLike(laned, s.Sheet, describe(s.role), w.glossary)
				}
			}
			return laned
		}),
	}
}

// firstSheet is the name of the first sheet for a role that is still to be read, with or without rows, or empty.
func (w *workbook) firstSheet(role string) string {
	if k := slices.IndexFunc(w.sheets[role], func(s *sheet) bool { return s.page == 1 }); k >= 0 {
		return w.sheets[role][k].Name
	}
	return ""
}

// sheetList names the sheets for a message.
func (w *workbook) sheetList() string {
	const most = 12
	var list []string
	for _, name := range w.keys.Sheets[:min(len(w.keys.Sheets), most)] {
		list = append(list, notes.Quoted(name).String())
	}
	if len(w.keys.Sheets) > most {
		list = append(list, "...")
	}
	return strings.Join(list, ", ")
}

func summaryOf(t *table.Table) Table {
	return Table{Sheet: t.Sheet.Name, Role: t.Spec().Name, Layout: t.Layout, Range: t.Range().String(), Rows: t.Rows()}
}

func traitsOf(sheet, column string) templates.Traits {
	_, traits := templates.Describe(sheet, column)
	return traits
}

// hasList reports whether a sheet has all the headings of a list.
func (w *workbook) hasList(s *sheet, spec templates.Sheet) bool {
	return table.HasList(s.Sheet, spec, w.glossary.On(s.Name))
}

// peek returns the table that a sheet would have, or nil, and notes nothing.
func (w *workbook) peek(s *sheet, role string) *table.Table {
	return table.Find(s.Sheet, describe(role), w.known(s), new(notes.Log))
}

// tryAs returns the table that another sheet would have in a role, if the names in it are those of the other sheets.
func (w *workbook) tryAs(ctx context.Context, s *sheet, role string) *table.Table {
	log := new(notes.Log)
	t := table.Find(s.Sheet, describe(role), w.known(s), log)
	if t == nil || t.Rows() == 0 || log.Refusals() > 0 {
		return nil
	}
	for name, known := range map[string]*names.Set{"Site": &w.keys.Sites, "Demand": &w.keys.Demands} {
		f := t.Field(name)
		// Beside Stock no demand is known yet, so a heading or the sheet's name has to vouch for it.
		vouched := f != nil && name == "Demand" && known.Len() == 0 && (f.Word != "" || names.SenseOf(s.Name).IsMoney())
		if f != nil && !vouched && !overlaps(ctx, t, f, known) {
			return nil
		}
	}
	return t
}

// overlaps reports whether most names in a field are known, or most known names are in it.
func overlaps(ctx context.Context, t *table.Table, f *table.Field, known *names.Set) bool {
	var own names.Set
	for range t.Records(ctx) {
		own.AddCell(t.Sheet, f.Cell)
	}
	common := own.Len() - len(slices.DeleteFunc(slices.Clone(own.Names()), known.Has))
	return common > 0 && (2*common > own.Len() || 2*common >= known.Len())
}

// namesAny reports whether some text on a sheet is in one of the sets.
func namesAny(s *sheet, sets ...*names.Set) bool {
	return anyCell(s.Sheet, func(c grid.Cell) bool {
		return c.Kind() == grid.Text && slices.ContainsFunc(sets, func(set *names.Set) bool { return set.Has(s.Text(c)) })
	})
}
