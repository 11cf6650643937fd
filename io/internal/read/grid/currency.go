package grid

import (
	"regexp"
	"strings"
)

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
