// Package words writes numbers, money, nouns and lists as a sentence gives them.
// A sentence or a clause that does not apply is the empty string, and whatever joins them leaves it out.
package words

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hedgeplan/hedgeplan/placement"
)

// namedInSentence is the most sites or products that FirstFew names.
const namedInSentence = 3

// Pick chooses between two wordings. Both are evaluated.
func Pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// If is a clause that applies only on a condition.
func If(condition bool, clause string) string { return Pick(condition, clause, "") }

// YesNo gives "yes" or "no".
func YesNo(b bool) string { return Pick(b, "yes", "no") }

// Sentences leaves out those that do not apply.
func Sentences(all ...string) []string {
	return slices.DeleteFunc(all, func(s string) bool { return s == "" })
}

// Paragraph joins the sentences that apply.
func Paragraph(all ...string) string { return strings.Join(Sentences(all...), " ") }

// Aside puts the remarks that apply in brackets.
func Aside(remarks ...string) string {
	all := strings.Join(Sentences(remarks...), "; ")
	return If(all != "", " ("+all+")")
}

// List gives "A, B and C".
func List(names []string) string {
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// FirstFew names as many items as suit a sentence, and counts the rest: "A, B, C and 4 more".
func FirstFew[T any](items []T, name func(T) string) string {
	var names []string
	for _, item := range items[:min(len(items), namedInSentence)] {
		names = append(names, name(item))
	}
	if more := len(items) - len(names); more > 0 {
		names = append(names, Amount(float64(more))+" more")
	}
	return List(names)
}

// Capital starts a text with a capital letter.
func Capital(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	return If(size > 0, string(unicode.ToUpper(first))+s[size:])
}

// Name spells a policy or a source of advice.
func Name[T placement.Policy | placement.Source](name T) string {
	return Pick(placement.Policy(name) == placement.FollowSAA, "SAA", string(name))
}

// Advice is the words for one source of advice.
type Advice struct {
	Header string // of its columns
	Name   string // within a sentence
	Gloss  string // after its first mention
}

// MixedAdvice stands for products that do not all take their advice from one source.
const MixedAdvice placement.Source = ""

// AdviceFrom has the words for each source.
var AdviceFrom = map[placement.Source]Advice{
	placement.FromForecast: {"Forecast", "the forecast", ""},
	placement.FromSAA:      {"Advised", "the SAA plan", " (the best on average over your scenarios)"},
	placement.FromRepeat:   {"Advised", "the repeat plan", " (the best if the same demand comes again)"},
	placement.FromRobust:   {"Advised", "the robust plan", " (which spreads the load and needs no forecast)"},
	placement.FromUsual:    {"Usual", "even pacing", " (the usual way)"},
	MixedAdvice:            {"Advised", "the advice", " (the forecast where there is one, and otherwise SAA or the robust plan)"},
}

// A Noun is a column header in the singular, such as "Warehouse" or "SKU".
type Noun string

// One is the noun within a sentence. An abbreviation keeps its capitals.
func (n Noun) One() string {
	const longestAbbreviation = 3
	words := strings.Fields(string(n))
	for i, w := range words {
		if w != strings.ToUpper(w) || utf8.RuneCountInString(w) > longestAbbreviation {
			words[i] = strings.ToLower(w)
		}
	}
	return strings.Join(words, " ")
}

// Many is the plural of One.
func (n Noun) Many() string {
	s := n.One()
	switch {
	case strings.HasSuffix(s, "y") && len(s) > 1 && !strings.ContainsRune("aeiou", rune(s[len(s)-2])):
		return s[:len(s)-1] + "ies"
	case strings.HasSuffix(s, "ss"), strings.HasSuffix(s, "x"), strings.HasSuffix(s, "ch"), strings.HasSuffix(s, "sh"):
		return s + "es"
	case strings.HasSuffix(s, "s"):
		return s
	}
	return s + "s"
}

// Count gives "1 site" or "1,200 sites".
func (n Noun) Count(k int) string { return Quantity(float64(k), n.One(), n.Many()) }

// Some gives "3 of the 8 sites", "all 8 sites" and the like.
func (n Noun) Some(k, of int) string {
	switch {
	case k == 0 && of > 1:
		return "none of the " + n.Count(of)
	case k == 0:
		return "no " + n.One()
	case of == 1:
		return "the one " + n.One()
	case k == of && of == 2:
		return "both " + n.Many()
	case k == of:
		return "all " + n.Count(of)
	}
	return Amount(float64(k)) + " of the " + n.Count(of)
}

// Named gives a name within a sentence, cut short if it is long. One that could pass for a figure gets the noun before it.
func (n Noun) Named(name string) string {
	name = CutShort(name)
	if first, _ := utf8.DecodeRuneInString(name); !unicode.IsLetter(first) {
		return n.One() + " " + name
	}
	return name
}

// CutShort makes a name fit for a sentence.
func CutShort(name string) string {
	const longestName = 60
	name = strings.Map(func(r rune) rune { return Pick(unicode.IsControl(r), ' ', r) }, name)
	if letters := []rune(name); len(letters) > longestName {
		name = string(letters[:longestName]) + "…"
	}
	return name
}

// Singular turns "pushes" into "push".
func Singular(plural string) string {
	for _, ending := range [][2]string{{"ies", "y"}, {"sses", "ss"}, {"shes", "sh"}, {"ches", "ch"}, {"xes", "x"}, {"ss", "ss"}, {"s", ""}} {
		if stem, ok := strings.CutSuffix(plural, ending[0]); ok {
			return stem + ending[1]
		}
	}
	return plural
}
