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
func (r *reader) readGlossary(ctx context.Context) error {
	spec := describe("Names")
	var found []*sheet
	for i, name := range r.named {
		if id := identify(name); id.role == spec.Name {
			head, err := r.source.head(ctx, i)
			if err == nil && table.HasList(head, spec, nil) {
				found = append(found, &sheet{identity: id, index: i})
			}
		}
	}
	if err := loadAll(ctx, r.source, found); err != nil {
		return err
	}
	r.sheets[spec.Name] = found
	glossary := new(names.Glossary)
	for _, t := range r.tables(spec) {
		yours, means := t.Field("Yours"), t.Field("Means")
		for range t.Records(ctx) {
			if !means.Blank() && yours.Sound() && means.Sound() && r.isMeaning(means) {
				glossary.Add(names.Entry{Yours: yours.Text(), Means: means.Text(), Where: yours.Where()})
			}
		}
	}
	r.glossary = glossary
	return nil
}

// isMeaning reports whether a cell has one of our words, and refuses it if not.
func (r *reader) isMeaning(means *table.Field) bool {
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
	r.log.Refuse(means.Where(), "%s is not the name of a sheet, column or setting.%s Use one such as Sites, Demand, Quantity or Cost, "+
		"or ignore",
		means.Quoted(), notes.Guess{Name: means.Text(), Among: all})
	return false
}

// identify says what a sheet is: what the Names sheet says, or else what its own name suggests.
func (r *reader) identify(name string) identity {
	for _, e := range r.glossary.Lookup(name) {
		id := identify(e.Means)
		// "Cost" and "Quantity" may be meant for a header that has the sheet's name too. A weak name for a sheet is not taken that way.
		if id.role != "" && (id.fit == names.Sure || identify(name).role == "") {
			e.OfSheet, id.fit = true, names.Stated
			return id
		}
	}
	return identify(name)
}

// questionGlossary warns of a row that applied to nothing, which is most often a slip.
func (r *reader) questionGlossary() {
	var seen []string
	for _, t := range r.book.Tables {
		seen = append(seen, t.Sheet)
		for _, c := range t.Columns {
			seen = append(seen, c.Header)
		}
	}
	for _, e := range slices.DeleteFunc(slices.Clone(r.glossary.Entries), func(e *names.Entry) bool { return e.Found }) {
		r.log.Warn(e.Where, "no sheet, header or setting that is read is called %s.%s Correct the row, or delete it",
			notes.Quoted(e.Yours), notes.Guess{Name: e.Yours, Among: seen})
	}
}
