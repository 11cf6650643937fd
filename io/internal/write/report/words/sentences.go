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
	MixedAdvice:            {"Advised", "the advice", " (the forecast where there is one, and otherwise SAA or the robust plan)"},
}
