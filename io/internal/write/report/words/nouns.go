package words

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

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
