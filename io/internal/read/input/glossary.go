package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// readGlossary reads the Names sheet. One that lacks our columns is about something else, and is left alone.
func (w *workbook) readGlossary(ctx context.Context) error {
	spec := describe("Names")
	var found []*sheet
	for i, name := range w.keys.Sheets {
		if id := identify(name); id.role == spec.Name {
			head, err := w.source.head(ctx, i)
			if err == nil && table.HasList(head, spec, nil) {
				found = append(found, &sheet{identity: id, index: i})
			}
		}
	}
	if err := loadAll(ctx, w.source, found); err != nil {
		return err
	}
	w.sheets[spec.Name] = found
	glossary := new(names.Glossary)
	for _, t := range w.tables(spec) {
		yours, means := t.Field("Yours"), t.Field("Means")
		for range t.Records(ctx) {
			if !means.Blank() && yours.Sound() && means.Sound() && isMeaning(means) {
				glossary.Add(names.Entry{Yours: yours.Text(), Means: means.Text(), Where: yours.Where()})
			}
		}
	}
	w.glossary = glossary
	return nil
}

// isMeaning reports whether a cell has one of our words, and refuses it if not.
func isMeaning(means *table.Field) bool {
	ours := []templates.Names{{Name: names.Ignore}}
	for _, s := range append(templates.Sheets(), datedSpec()) {
		ours = append(ours, s.Names)
		for _, c := range s.Columns {
			ours = append(ours, c.Names)
		}
	}
	for _, s := range templates.Settings() {
		ours = append(ours, s.Names)
	}
	var all []string
	word := names.Word(means.Text())
	for _, n := range ours {
		if fit, _ := names.NewTerm(n).Match(word); fit != names.None {
			return true
		}
		all = append(all, n.Name)
	}
	means.Refuse("%s is not the name of a sheet, column or setting.%s Use one such as Sites, Demand, Quantity or Cost, "+
		"or ignore",
		means.Quoted(), notes.Guess{Name: means.Text(), Among: all})
	return false
}

// questionGlossary warns of a row that applied to nothing, which is most often a slip.
func (w *workbook) questionGlossary() {
	var seen []string
	for _, t := range w.book.Tables {
		seen = append(seen, t.Sheet)
		for _, c := range t.Columns {
			seen = append(seen, c.Header)
		}
	}
	for _, e := range slices.DeleteFunc(slices.Clone(w.glossary.Entries), func(e *names.Entry) bool { return e.Found }) {
		w.log.Warn(e.Where, "no sheet, header or setting that is read is called %s.%s Correct the row, or delete it",
			notes.Quoted(e.Yours), notes.Guess{Name: e.Yours, Among: seen})
	}
}

// fit says how well a heading names a column, by what the Names sheet says that it means.
func (w *workbook) fit(heading string, column templates.Column) names.Fit {
	fit, _ := names.NewTerm(column.Names).Match(names.Word(w.glossary.Meaning(heading)))
	return fit
}
