package grid

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A Format is what a number format says about the meaning of a number. The zero value is General.
type Format struct {
	Date     bool
	From1904 bool // dates count from 1904
	Percent  bool
	Currency Currency
	// A code such as "W"00 or 000-000 pads a whole number with zeros.
	// It is kept with a NUL for each digit, and the rest as it is shown.
	code string
}

const (
	digit       = "\x00"
	lastDate    = 2958466 // the day after 31 December 9999
	secondsADay = 24 * 60 * 60
)

// ParseFormat interprets the format code of a positive number.
func ParseFormat(code string) Format {
	f := Format{Currency: formatCurrency(code)}
	var shown strings.Builder
	plain := true // only zeros and literal text
	for i := 0; i < len(code) && code[i] != ';'; i++ {
		switch c := code[i]; c {
		case '"':
			text, _, _ := strings.Cut(code[i+1:], `"`)
			shown.WriteString(text)
			i += len(text) + 1
		case '[': // a colour, a condition, a currency or a language
			text, _, _ := strings.Cut(code[i+1:], "]")
			i += len(text) + 1
		case '\\':
			if i++; i < len(code) {
				shown.WriteByte(code[i])
			}
		case '_', '*': // padding
			i++
		case '0':
			shown.WriteString(digit)
		case '%':
			f.Percent, plain = true, false
		case 'y', 'Y', 'm', 'M', 'd', 'D', 'h', 'H':
			f.Date, plain = true, false
		case '#', '?', '.', ',', '@', 'E', 'e', 'G':
			plain = false
		default:
			shown.WriteByte(c)
		}
	}
	if plain && strings.Count(shown.String(), digit) > 1 {
		f.code = strings.TrimSpace(shown.String())
	}
	return f
}

func (f Format) show(v float64) string {
	whole := v == math.Trunc(v) && math.Abs(v) < 1e18
	switch {
	case f.Date && v >= 0 && v < lastDate:
		return f.date(v)
	case f.code != "" && whole && v >= 0:
		return f.pad(strconv.FormatInt(int64(v), 10))
	case whole:
		return strconv.FormatInt(int64(v), 10)
	}
	return strconv.FormatFloat(v, 'g', 15, 64) // Excel's own precision
}

func (f Format) date(days float64) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if f.From1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	seconds := int64(math.Round(days * secondsADay))
	t := time.Unix(epoch.Unix()+seconds, 0).UTC()
	switch {
	case seconds < secondsADay:
		return t.Format(time.TimeOnly)
	case seconds%secondsADay == 0:
		return t.Format(time.DateOnly)
	}
	return t.Format(time.DateTime)
}

// pad puts digits into the code from the right. The first place takes any that are left over.
func (f Format) pad(digits string) string {
	parts := strings.Split(f.code, digit)
	places := len(parts) - 1
	digits = strings.Repeat("0", max(0, places-len(digits))) + digits
	extra := len(digits) - places
	parts[0] += digits[:extra]
	for i := range places {
		parts[i] += digits[extra+i:][:1]
	}
	return strings.Join(parts, "")
}

// A Currency is the sign or code that money is shown with. The zero value is none.
type Currency struct {
	Symbol string
	After  bool // it follows the number
}

const currencyCodes = "USD|EUR|GBP|CHF|CAD|AUD|NZD|JPY|CNY|INR|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR|SGD|HKD|HUF|kr|zł|Kč"

var (
	currency = regexp.MustCompile(`((?:\b(?:US|CA|AU|NZ|HK|[ACRS]))?\$|[^\P{Sc}¢])|(?:^|[^\pL])(?i:(` + currencyCodes + `))(?:$|[^\pL])`)
	// bracket matches a part of a format such as [Red], [$-409] or [$€-407], and captures its currency.
	bracket = regexp.MustCompile(`\[(?:\$([^\]-]*))?[^\]]*\]`)
	padding = regexp.MustCompile(`[_*].|["\\]`)
)

// CurrencyIn finds the currency in a text such as "12,50 €" or "Budget (USD)". With no digits to go by, a code follows the number.
func CurrencyIn(text string) Currency {
	at := currency.FindStringSubmatchIndex(text)
	if at == nil {
		return Currency{}
	}
	start, end := max(at[2], at[4]), max(at[3], at[5])
	found := Currency{Symbol: text[start:end], After: at[4] >= 0}
	if code := strings.ToUpper(found.Symbol); strings.Contains(currencyCodes, code) {
		found.Symbol = code
	}
	if digit := strings.IndexAny(text, "0123456789#"); digit >= 0 {
		found.After = digit < start
	}
	return found
}

// formatCurrency finds the currency in the code of a number format.
func formatCurrency(code string) Currency {
	code, _, _ = strings.Cut(code, ";")
	for _, at := range bracket.FindAllStringSubmatchIndex(code, -1) {
		if at[3] > at[2] {
			return Currency{code[at[2]:at[3]], strings.ContainsAny(code[:at[0]], "0#")}
		}
	}
	return CurrencyIn(padding.ReplaceAllString(bracket.ReplaceAllString(code, ""), ""))
}
