package workbook

import (
	"math"
	"strings"
	"unicode"
)

const (
	maxDecimals = 6    // beyond this an exponent reads better
	hugeNumber  = 1e15 // Excel shows 15 digits; past them, an exponent
	wholeSlack  = 1e-9 // a number this close to a whole one, relatively, needs no decimals
	roughAmount = 1000 // from here, a rough amount needs no decimals
	exponent    = -1   // in place of a count of decimals
)

// A format is a numeric kind with its decimals.
type format struct {
	kind     kind
	decimals int8
	currency Currency
}

// amounts sums up cells that are to be shown alike.
type amounts struct {
	largest    float64
	fractional bool
}

func (a *amounts) add(c Cell) {
	if c.kind == kindNumber || c.kind == kindChange {
		a.largest, a.fractional = max(a.largest, math.Abs(c.number)), a.fractional || !isWhole(c.number)
	}
}

// decimals is none if all are whole, else two, or enough for three digits of a largest amount below 1.
func (a amounts) decimals() int8 {
	switch {
	case !a.fractional:
		return 0
	case a.largest >= 1:
		return 2
	}
	return int8(min(maxDecimals, 2-math.Floor(math.Log10(a.largest))))
}

// decimals is the number of decimals for an amount of a row, in a column with the given measure.
func (t *Table) decimals(row []Cell, m measure) int8 {
	if !t.ByRow {
		return m.decimals
	}
	var a amounts
	for _, c := range row {
		a.add(c)
	}
	if a.largest >= roughAmount {
		return 0
	}
	return a.decimals()
}

// isRough reports whether the rough columns can do without decimals.
func (t *Table) isRough() bool {
	for _, row := range t.rows {
		var a amounts
		for j, c := range row {
			if t.columns[j].Rough {
				a.add(c)
			}
		}
		if a.largest > 0 && a.largest < roughAmount {
			return false
		}
	}
	return true
}

func isWhole(v float64) bool {
	return math.Abs(v-math.Round(v)) <= wholeSlack*min(math.Abs(v), 1e3)
}

// format gives the format of a numeric cell in a column whose amounts have the given decimals.
func (c Cell) format(decimals int8) format {
	f := c.digits(decimals)
	f.currency = Currency{c.text}
	return f
}

// digits is the format without its currency.
func (c Cell) digits(decimals int8) format {
	size := math.Abs(c.number)
	switch {
	case size >= hugeNumber:
		return format{kind: c.kind, decimals: exponent}
	case c.kind == kindFixed || c.kind == kindPercent:
		return format{kind: c.kind, decimals: c.decimals}
	case size == 0:
		return format{kind: kindNumber, decimals: decimals} // no sign
	case decimals == 0 && size >= 0.5, size >= math.Pow10(-int(decimals)):
		return format{kind: c.kind, decimals: decimals}
	}
	if need := 1 - math.Floor(math.Log10(size)); need <= maxDecimals { // two digits of a small amount
		return format{kind: c.kind, decimals: int8(need)}
	}
	return format{kind: c.kind, decimals: exponent}
}

// code is Excel's number format.
func (f format) code() string {
	code := "#,##0"
	switch {
	case f.decimals == exponent:
		code = "0.00E+00"
	case f.decimals > 0:
		code += "." + strings.Repeat("0", int(f.decimals))
	}
	before, after, _ := strings.Cut(f.currency.marks, linkMark)
	if before != "" {
		code = `"` + before + `"` + code
	}
	if after != "" {
		code += `"` + after + `"`
	}
	switch f.kind {
	case kindPercent:
		return strings.TrimPrefix(code, "#,##") + "%"
	case kindChange:
		return "+" + code + ";-" + code
	default:
		return code
	}
}

// width is at least the number of characters that show v.
func (f format) width(v float64) float64 {
	marks := textWidth(f.currency.marks)
	if f.decimals == exponent {
		return marks + float64(len("-1.00E+100%"))
	}
	extra := 1 + int(f.decimals) + 1 // sign, decimals and point
	if f.kind == kindPercent {
		v, extra = v*100, extra+2
	}
	digits := 1
	for limit := 10.0; math.Abs(v)+0.5 >= limit; limit *= 10 {
		digits++
	}
	return marks + float64(digits+(digits-1)/3+extra)
}

// textWidth estimates the width of a line in Excel's unit, the width of a digit. It errs on the wide side.
func textWidth(s string) float64 {
	width := 0.0
	for _, r := range s {
		switch r {
		case ' ', 'i', 'j', 'l', 'I', '.', ',', ':', ';', '\'':
			width += 0.55
		case 'f', 'r', 't', '(', ')', '-':
			width += 0.75
		case 'm', 'w', 'M', 'W', '%', '@':
			width += 1.7
		default:
			switch {
			case r >= 0x2E80: // East Asian scripts and emoji
				width += 2.2
			case unicode.IsUpper(r):
				width += 1.25
			default:
				width += 1.05
			}
		}
	}
	return width
}

// lineCount is the number of lines that s takes when wrapped at spaces to the given width.
func lineCount(s string, width float64) int {
	lines := 0
	for line := range strings.SplitSeq(s, "\n") {
		lines++
		used := 0.0
		for word := range strings.SplitAfterSeq(line, " ") {
			w := textWidth(strings.TrimSuffix(word, " "))
			if used > 0 && used+w > width {
				lines, used = lines+1, 0
			}
			for used += w; used > width; used -= width {
				lines++
			}
			used += textWidth(" ")
		}
	}
	return lines
}
