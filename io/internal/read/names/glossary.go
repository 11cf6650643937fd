package names

import "slices"

// Ignore is the meaning of a sheet or header that is to be left alone.
const Ignore = "ignore"

// A Glossary holds what the planner says that their own sheet names and headers mean. A nil one is empty.
type Glossary struct {
	Entries []*Entry
	byKey   map[string][]*Entry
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

// Lookup returns the entries for a text as it stands, or else for the text without what it has in brackets.
func (g *Glossary) Lookup(text string) []*Entry {
	if g == nil || len(g.Entries) == 0 {
		return nil
	}
	found := g.byKey[Key(text)]
	if found == nil {
		bare, _ := Bare(text)
		found = g.byKey[Key(bare)]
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
