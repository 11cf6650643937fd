package report

import (
	"cmp"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

// measures write quantities in the planner's unit, and money in their currency.
type measures struct {
	unit          string // in the plural
	before, after string // an amount of money
	currency      workbook.Currency
	standIn       float64 // the price that stands in for one that the input lacks, or 0
}

// unpriced reports whether values rest on a stand-in price. Their differences are then costs, and their totals mean nothing.
func (m measures) unpriced() bool { return m.standIn > 0 }

func newMeasures(w Words) measures {
	m := measures{unit: cmp.Or(w.Unit, "units")}
	last, _ := utf8.DecodeLastRuneInString(w.Currency.Symbol)
	switch symbol := w.Currency.Symbol; {
	case symbol == "":
	case w.Currency.After:
		m.after = " " + symbol
	case unicode.IsLetter(last):
		m.before = symbol + " "
	default:
		m.before = symbol
	}
	m.currency = workbook.NewCurrency(m.before, m.after)
	return m
}

// units gives "1 push" or "1,200 pushes".
func (m measures) units(v float64) string {
	return amount(v) + " " + pick(amount(v) == "1", singular(m.unit), m.unit)
}

func singular(plural string) string {
	for _, ending := range [][2]string{{"ies", "y"}, {"sses", "ss"}, {"shes", "sh"}, {"ches", "ch"}, {"xes", "x"}, {"ss", "ss"}, {"s", ""}} {
		if stem, ok := strings.CutSuffix(plural, ending[0]); ok {
			return stem + ending[1]
		}
	}
	return plural
}

// cash gives an amount of money that is not negative: $12,346 and $12.30. With no currency it is a bare amount.
func (m measures) cash(v float64) string {
	const cent = 0.01
	figure := amount(v)
	if m.before+m.after != "" && v >= cent && v < wholeAmount {
		figure = numeral.Amount(v, 2)
		if _, cents, _ := strings.Cut(figure, "."); len(cents) == 1 {
			figure += "0"
		}
	}
	return m.before + figure + m.after
}

// cashBeside gives a part with no more decimals than the large whole that it is read beside.
func (m measures) cashBeside(part, whole float64) string {
	switch {
	case whole < largeAmount || part == 0:
		return m.cash(part)
	case part < 1:
		return "under " + m.cash(1)
	}
	return m.cash(math.Round(part))
}

// cashAndShare gives an amount of money, and what share it is of a whole, if there is one.
func (m measures) cashAndShare(part, whole float64) string {
	if whole <= 0 {
		return m.cash(part)
	}
	return m.cashBeside(part, whole) + " (" + percent(part/whole) + ")"
}

// moreOrLess gives "$20 (5%) more" or "$20 (5%) less".
func (m measures) moreOrLess(change, base float64) string {
	return m.cashAndShare(math.Abs(change), base) + pick(change > 0, " more", " less")
}

// valueChange is cashAndShare for a change in value, which is no share of anything real if the price is a stand-in.
func (m measures) valueChange(part, whole float64) string {
	return pick(m.unpriced(), m.cash(part), m.cashAndShare(part, whole))
}

func (m measures) cashCell(v float64) workbook.Cell { return workbook.Number(v).In(m.currency) }

func (m measures) cashChange(v float64) workbook.Cell { return workbook.Change(v).In(m.currency) }
