package names

import "slices"

// The meanings that are none of our sheets, columns or settings.
const (
	Ignore = "ignore"         // of a sheet or header that is to be left alone, or a status whose rows are left out
	Open   = "open"           // of a status whose rows count
	Either = "open or ignore" // what is offered for a status that is not known, for the planner to choose from
)

// A Glossary holds what the planner says that their own sheet names and headers mean. A nil one is empty.
type Glossary struct {
	Entries []*Entry
	byKey   map[string][]*Entry
	sheet   string // whose own entries come first
}

// An Entry is one row of a Glossary.
type Entry struct {
	Yours, Means string
	Where        string
	Found        bool // something was looked up that it applies to
	OfSheet      bool // it named a sheet
}

// Ignored reports whether the entry says to leave the thing alone.
func (e *Entry) Ignored() bool { return Word(e.Means) == Ignore }

// Add adds an entry. One word may have several meanings, for different sheets.
func (g *Glossary) Add(e Entry) {
	if g.byKey == nil {
		g.byKey = map[string][]*Entry{}
	}
	g.Entries = append(g.Entries, &e)
	g.byKey[Key(e.Yours)] = append(g.byKey[Key(e.Yours)], &e)
}

// OnSheet is how Yours names a header of just one sheet.
func OnSheet(sheet, heading string) string { return sheet + "!" + heading }

// Under is how Yours names a value of just one column.
func Under(heading, value string) string { return heading + ": " + value }

// On returns the glossary as it holds for the headers of one sheet.
func (g *Glossary) On(sheet string) *Glossary {
	if g == nil {
		return nil
	}
	return &Glossary{g.Entries, g.byKey, sheet}
}

// OfValue returns Open or Ignore if the planner says so of a value under a heading, and else nothing.
func (g *Glossary) OfValue(heading, value string) string {
	if g == nil || len(g.Entries) == 0 {
		return ""
	}
	for _, key := range []string{OnSheet(g.sheet, Under(heading, value)), Under(heading, value), OnSheet(g.sheet, value), value} {
		for _, e := range g.byKey[Key(key)] {
			if means := Word(e.Means); (means == Open || means == Ignore) && !e.OfSheet {
				e.Found = true
				return means
			}
		}
	}
	return ""
}

// Lookup returns the entries for a text as it stands, or else for the text without what it has in brackets.
func (g *Glossary) Lookup(text string) []*Entry {
	if g == nil || len(g.Entries) == 0 {
		return nil
	}
	bare, _ := Bare(text)
	var found []*Entry
	for _, key := range []string{OnSheet(g.sheet, text), text, OnSheet(g.sheet, bare), bare} {
		if found == nil {
			found = g.byKey[Key(key)]
		}
	}
	for _, e := range found {
		e.Found = true
	}
	return found
}

// Meaning returns the first meaning of a text, or the text if it has none.
func (g *Glossary) Meaning(text string) string {
	if found := g.Lookup(text); len(found) > 0 {
		return found[0].Means
	}
	return text
}

// Ignores reports whether the planner asked for a sheet or header to be left alone, and gave it no other meaning.
func (g *Glossary) Ignores(text string) bool {
	found := g.Lookup(text)
	return len(found) > 0 && !slices.ContainsFunc(found, func(e *Entry) bool { return !e.Ignored() })
}
