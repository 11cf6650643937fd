package names

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/hedgeplan/hedgeplan/templates"
)

// Bare returns a heading without what it has in brackets, and that.
func Bare(heading string) (bare, unit string) {
	var outside, inside strings.Builder
	depth := 0
	for _, r := range norm.NFKC.String(heading) {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth = max(0, depth-1)
			inside.WriteByte(' ')
		case depth > 0:
			inside.WriteRune(r)
		default:
			outside.WriteRune(r)
		}
	}
	return strings.Join(strings.Fields(outside.String()), " "), strings.TrimSpace(inside.String())
}

// Word is the same for headings that differ only as names do, or in punctuation, a plural or a unit in brackets.
func Word(heading string) string {
	bare, _ := Bare(heading)
	return Singular(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, Key(bare)))
}

// Singular drops the ending of an English plural in lower case.
func Singular(word string) string {
	switch {
	case strings.HasSuffix(word, "ies"):
		return strings.TrimSuffix(word, "ies") + "y"
	case strings.HasSuffix(word, "shes"):
		return strings.TrimSuffix(word, "es")
	}
	return strings.TrimSuffix(word, "s")
}

// A Fit says how well a heading names something.
type Fit int

// The fits, from the worst.
const (
	None Fit = iota
	Loose
	Sure
	Stated // the planner said so, in a Glossary
)

// A Term is one sheet, column or setting, ready to be matched with headings.
type Term struct {
	sure  []string
	words map[string]spelling // by Word
}

type spelling struct {
	text string
	fit  Fit
}

// NewTerm prepares the names of one thing.
func NewTerm(n templates.Names) Term {
	t := Term{sure: append([]string{n.Name}, n.Others...), words: map[string]spelling{}}
	for _, text := range n.Loose {
		t.words[Word(text)] = spelling{text, Loose}
	}
	for _, text := range t.sure {
		t.words[Word(text)] = spelling{text, Sure}
	}
	return t
}

// Match says how well a Word fits, and gives our spelling of it.
func (t Term) Match(word string) (Fit, string) {
	s := t.words[word]
	return s.fit, s.text
}

// Resembles reports whether a heading is a slip for one of the term's names, or has one among its words.
func (t Term) Resembles(heading string) bool {
	word := Word(heading)
	parts := strings.FieldsFunc(heading, func(r rune) bool { return !unicode.IsLetter(r) })
	for i, p := range parts {
		parts[i] = Word(p)
	}
	return len(word) <= maxNearName && slices.ContainsFunc(t.sure, func(name string) bool {
		ours := Word(name)
		edits := min(2, (utf8.RuneCountInString(ours)+1)/4)
		if len(ours) <= 3 && len(word) <= len(ours) { // "Bin" and "ID" are not slips for "Bid"
			edits = 0
		}
		return slices.Contains(parts, ours) || distance(word, ours) <= edits
	})
}
