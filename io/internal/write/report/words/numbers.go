package words

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

const (
	// wholeAmount is the least amount that a sentence gives without decimals.
	wholeAmount = 100
	// largeAmount is the least beside which the decimals of another are clutter.
	largeAmount = 1000
)

// Amount gives a number to three digits or else whole: 12,346 and 12.3 and 0.00123.
// It uses an exponent only for what would be unreadable without.
func Amount(v float64) string {
	size, short := math.Abs(v), strconv.FormatFloat(v, 'G', 3, 64)
	switch rounded, err := strconv.ParseFloat(short, 64); {
	case size == 0:
		return "0"
	case err == nil && size >= 1e-9 && size < 1:
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	case size < wholeAmount || size >= 1e15:
		return short
	}
	return numeral.Amount(math.Round(v), 0) // a half goes up, as in Excel
}

// Quantity gives "1 case" or "2.5 cases".
func Quantity(v float64, one, many string) string {
	return Amount(v) + " " + Pick(Amount(v) == "1", one, many)
}

// Difference is a less b as a reader would work it out from the two in a sentence, unless that hides it.
func Difference(a, b float64) float64 {
	if min(a, b) >= wholeAmount && math.Abs(a-b) >= 1 {
		return math.Round(a) - math.Round(b)
	}
	return figure.Difference(a, b)
}

// Percent gives a share to a tenth of a percent, and never calls a small one 0.
func Percent(share float64) string {
	return Pick(figure.IsSlight(share), "under 0.1%", numeral.Percent(share, 1))
}

// Floor gives a share rounded down, as every guarantee must be.
func Floor(share float64) string { return Percent(figure.RoundDown(share)) }

// AtLeast gives "at least 72.3%".
func AtLeast(share float64) string { return "at least " + Floor(share) }

// Chance gives a share in whole percent.
func Chance(share float64) string { return Amount(math.Round(100*share)) + "%" }

// R gives a Robustness setting as the planner would type it.
func R(R float64) string { return numeral.Amount(R, 4) }

// Money writes amounts in one currency. The zero Money leaves them bare.
type Money struct {
	Currency      workbook.Currency // for cells
	before, after string
}

// NewMoney returns the Money of a symbol, which may be empty, and which stands before the number or after it.
func NewMoney(symbol string, after bool) Money {
	var m Money
	switch last, _ := utf8.DecodeLastRuneInString(symbol); {
	case symbol == "":
	case after:
		m.after = " " + symbol
	default:
		m.before = symbol + If(unicode.IsLetter(last), " ")
	}
	m.Currency = workbook.NewCurrency(m.before, m.after)
	return m
}

// Of gives an amount that is not negative: $12,346 and $12.30.
func (m Money) Of(v float64) string {
	const cent = 0.01
	digits := Amount(v)
	if m.before+m.after != "" && v >= cent && v < wholeAmount {
		digits = numeral.Amount(v, 2)
		if _, cents, _ := strings.Cut(digits, "."); len(cents) == 1 {
			digits += "0"
		}
	}
	return m.before + digits + m.after
}

// WithShare gives an amount and what share it is of a whole, if there is one. Beside a large whole it has no decimals.
func (m Money) WithShare(part, whole float64) string {
	size := m.Of(part)
	if whole >= largeAmount && part != 0 {
		size = Pick(part < 1, "under "+m.Of(1), m.Of(math.Round(part)))
	}
	return Pick(whole <= 0, size, size+" ("+Percent(part/whole)+")")
}

// MoreOrLess gives "$20 (5%) more" or "$20 (5%) less".
func (m Money) MoreOrLess(change, base float64) string {
	return m.WithShare(math.Abs(change), base) + Pick(change > 0, " more", " less")
}

// Cell is an amount on a sheet.
func (m Money) Cell(v float64) workbook.Cell { return workbook.Number(v).In(m.Currency) }
