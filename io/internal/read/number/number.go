// Package number reads numbers that were typed as text.
package number

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A Style is a way to write numbers.
type Style int

// The styles.
const (
	Point Style = iota // 1,234.5
	Comma              // 1.234,5
)

// A Reading is what a text means in each style.
type Reading struct {
	Value    [2]float64 // by Style; a percentage is divided by 100
	Valid    [2]bool
	Percent  bool
	Currency string // its sign or code, if it has one
}

// Ambiguous reports whether the text is a different number in each style, as 1,234 is.
func (r Reading) Ambiguous() bool {
	return r.Valid[Point] && r.Valid[Comma] && r.Value[Point] != r.Value[Comma]
}

// Only returns the style of a text that is a number in just one.
func (r Reading) Only() (Style, bool) {
	if r.Valid[Point] {
		return Point, !r.Valid[Comma]
	}
	return Comma, r.Valid[Comma]
}

const (
	exactDigits = 15 // these, and their power of ten, are exact in a float64, so one division rounds correctly
	maxLength   = 100
)

var powers = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// Plain reads up to 15 digits with at most one point among them, faster than strconv and with the same result.
func Plain[T string | []byte](text T) (float64, bool) {
	var mantissa uint64
	digits, point := 0, len(text)-1
	for i := range len(text) {
		switch c := text[i]; {
		case c-'0' <= 9:
			mantissa = mantissa*10 + uint64(c-'0')
			digits++
		case c == '.' && digits == i:
			point = i
		default:
			return 0, false
		}
	}
	if digits == 0 || digits > exactDigits {
		return 0, false
	}
	return float64(mantissa) / powers[len(text)-1-point], true
}

// Parse reads a number with any sign, currency, percent sign and separators.
func Parse(text string) Reading {
	var r Reading
	if v, ok := Plain(text); ok {
		whole, decimals, hasPoint := strings.Cut(text, ".")
		r.Value, r.Valid = [2]float64{v, v}, [2]bool{true, !hasPoint}
		if len(decimals) == 3 && startsGroups(whole) {
			thousands, _ := Plain(whole)
			units, _ := Plain(decimals)
			r.Value[Comma], r.Valid[Comma] = 1000*thousands+units, true
		}
		return r
	}
	if len(text) > maxLength || strings.ContainsFunc(text, isScript) {
		return r
	}
	body, negative, ok := r.strip(norm.NFKC.String(text))
	if !ok {
		return Reading{}
	}
	for style, marks := range [...]string{Point: ".,", Comma: ",."} {
		r.Value[style], r.Valid[style] = r.parseDigits(body, marks[:1], marks[1:])
		if negative {
			r.Value[style] = -r.Value[style]
		}
	}
	return r
}

// isScript reports characters such as ² and ½, which normalising would turn into digits.
func isScript(r rune) bool { return unicode.Is(unicode.No, r) }

var (
	currencies = strings.Fields("usd eur gbp chf cad aud nzd jpy cny inr sek nok dkk pln czk brl mxn zar kr kr. zł kč rs rs. fr. us$ r$ a$ c$")
	counts     = strings.Fields("unit units pc pcs pcs. ea each")
)

// strip takes off what stands before and after the digits.
func (r *Reading) strip(text string) (body string, negative, ok bool) {
	first, last := strings.IndexAny(text, "0123456789"), strings.LastIndexAny(text, "0123456789")
	if first < 0 {
		return "", false, false
	}
	if first > 0 && strings.ContainsAny(text[first-1:first], ".,") && !slices.Contains(currencies, strings.ToLower(text[:first])) {
		first--
	}
	before, body, after := text[:first], text[first:last+1], text[last+1:]
	if strings.Count(before, "(") == 1 && strings.Count(after, ")") == 1 { // as accountants write a loss
		before, after = strings.Replace(before, "(", "-", 1), strings.Replace(after, ")", "", 1)
	}
	signs := 0
	for _, affix := range [...]string{before, after} {
		word := strings.Map(func(c rune) rune {
			switch c {
			case '-', '−', '–':
				negative = true
				signs++
			case '+':
				signs++
			case ' ', '\'':
			default:
				return unicode.ToLower(c)
			}
			return -1
		}, affix)
		if !r.takeUnit(word) {
			return "", false, false
		}
	}
	return body, negative, signs <= 1 && !strings.Contains(after, "+")
}

func (r *Reading) takeUnit(word string) bool {
	runes := []rune(word)
	switch {
	case word == "" || slices.Contains(counts, word):
	case r.Percent || r.Currency != "":
		return false
	case word == "%":
		r.Percent = true
	case len(runes) == 1 && unicode.Is(unicode.Sc, runes[0]) && word != "¢", slices.Contains(currencies, word):
		r.Currency = word
	default:
		return false
	}
	return true
}

func (r *Reading) parseDigits(body, point, separator string) (float64, bool) {
	exponent := 0
	if i := strings.IndexAny(body, "eE"); i >= 0 {
		e, err := strconv.ParseInt(body[i+1:], 10, 16)
		if err != nil {
			return 0, false
		}
		body, exponent, separator = body[:i], int(e), " "
	}
	if r.Percent {
		exponent -= 2
	}
	whole, decimals, _ := strings.Cut(body, point)
	whole, ok := ungroup(whole, separator)
	if !ok || !allDigits(whole+decimals) {
		return 0, false
	}
	v, err := strconv.ParseFloat(whole+"."+decimals+"e"+strconv.Itoa(exponent), 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

// ungroup removes thousands separators, if they stand where they should: 1,234,567 or India's 12,34,567.
func ungroup(whole, separator string) (string, bool) {
	for _, mark := range [...]string{separator, " ", "'", "’"} {
		if !strings.Contains(whole, mark) {
			continue
		}
		groups := strings.Split(whole, mark)
		last := len(groups) - 1
		for _, g := range groups[1:last] {
			if len(g) != len(groups[1]) || len(g) != 3 && (len(g) != 2 || mark != ",") {
				return "", false
			}
		}
		return strings.Join(groups, ""), startsGroups(groups[0]) && len(groups[last]) == 3
	}
	return whole, true
}

func startsGroups(digits string) bool { return digits != "" && len(digits) <= 3 && digits[0] != '0' }

func allDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }
