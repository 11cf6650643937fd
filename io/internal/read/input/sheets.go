package input

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// fullSheet is the row that a table must reach for a sheet such as "Bids 2" to be its continuation.
const fullSheet = 1_000_000

// tables returns the table of one of our sheets with its continuations, or nothing if it has no records.
// Of two sheets for one role, an empty one or one with a loose name gives way.
func (r *reader) tables(spec templates.Sheet) []*records {
	sheets := r.sheets[spec.Name]
	delete(r.sheets, spec.Name) // so that their cells are freed once they are read
	slices.SortStableFunc(sheets, func(a, b *sheet) int { return cmp.Or(cmp.Compare(a.page, b.page), cmp.Compare(b.fit, a.fit)) })
	var found []*records
	var last *sheet
	for _, s := range sheets {
		switch continues := last != nil && s.page == last.page+1 && last.Row(last.Len() - 1)[0].Row >= fullSheet; {
		case continues:
			r.log.Warn(s.Name, "read as the continuation of the %s sheet, which is full", last.Name)
		case s.page > 1:
			r.log.Warn(s.Name, "this sheet is not used. If it is the %s sheet, rename it; if it has further rows, move them there",
				spec.Name)
			continue
		case last != nil && s.fit < last.fit:
			r.log.Warn(s.Name, "this sheet is not used: %s is read as the %s sheet", notes.Quoted(last.Name), spec.Name)
			continue
		}
		t := r.table(s, spec)
		if t == nil {
			continue
		}
		if last != nil && s.page == last.page {
			r.log.Refuse(s.Name, "this sheet and %s could both be the %s sheet. Rename or remove the one that is not, "+
				"or list it as ignore on a Names sheet", notes.Quoted(last.Name), spec.Name)
			continue
		}
		if len(found) > 0 && (t.product == nil) != (found[0].product == nil) {
			r.log.Refuse(s.Name, "this sheet continues %s, but only one of them has products. Give both the same columns",
				notes.Quoted(last.Name))
			continue
		}
		found, last = append(found, t), s
		r.origin[spec.Name], r.accounted[s.index] = found[0].Sheet.Name, true
	}
	return found
}

// table understands one sheet, and says how in the Book. It is nil if there are no records.
func (r *reader) table(s *sheet, spec templates.Sheet) *records {
	t := table.Find(s.Sheet, spec, r.known(s), r.log)
	r.accounted[s.index] = s.Len() == 0 || t != nil && t.Rows() == 0 // it holds nothing that could be lost
	if t == nil {
		return nil
	}
	r.book.Tables[s.index] = Table{Sheet: s.Name, Role: spec.Name, Layout: t.Layout, Range: t.Range().String(), Rows: t.Rows()}
	rec := &records{t, r, uint16(s.index), t.Field("Product"), t.Field("Demand"), t.Field("Site"), s.called}
	r.open = append(r.open, rec)
	words := &r.book.Words
	for word, f := range map[*string]*table.Field{&words.Product: rec.product, &words.Demand: rec.demand, &words.Site: rec.site} {
		if f != nil && *word == "" {
			*word = f.Word
		}
	}
	if t.Rows() == 0 {
		return nil
	}
	limit := maxRows
	if spec.Name == "Scenarios" {
		limit = maxOrders
	}
	if r.records[spec.Name] += t.Len(); r.records[spec.Name] > limit {
		r.stop(s.Name, "the sheet has %d rows or matrix cells, over the limit of %d. Leave out zeros and closed lanes, "+
			"or split the input", r.records[spec.Name], limit)
		return nil
	}
	if s.Garbled {
		r.log.Warn(s.Name, "the file is read as Windows-1252, but seems to be in another encoding, so names may be garbled. "+
			"Save it as CSV UTF-8")
	}
	if s.Hidden {
		r.log.Warn(s.Name, "this sheet is hidden, and is read all the same. Delete or rename it if it should not count")
	}
	if s.Stale {
		r.log.Warn(s.Name, "the workbook was saved without being recalculated, so the formulas on this sheet may show old results. "+
			"Recalculate it (Ctrl+Alt+F9) and save it")
	} else if s.Formulas > 0 && s.ZeroFormulas == s.Formulas {
		r.log.Warn(s.Name, "every formula on this sheet gives 0. If it was never calculated, "+
			"recalculate the workbook (Ctrl+Alt+F9) and save it")
	}
	return rec
}

// firstSheet is the name of the first sheet for a role that is still to be read, with or without rows, or empty.
func (r *reader) firstSheet(role string) string {
	for _, s := range r.sheets[role] {
		if s.page == 1 {
			return s.Name
		}
	}
	return ""
}

// sheetList names the sheets for a message.
func (r *reader) sheetList() string {
	const most = 12
	var list []string
	for _, name := range r.named[:min(len(r.named), most)] {
		list = append(list, notes.Quoted(name).String())
	}
	if len(r.named) > most {
		list = append(list, "...")
	}
	return strings.Join(list, ", ")
}
