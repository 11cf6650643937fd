package table

import (
	"math"
	"regexp"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A style says how the numbers of one field are written.
type style struct {
	style      number.Style
	hundredths bool // 40 means 40%
}

// A survey holds the first cell of each sort in a field.
type survey struct {
	only            [2]grid.Cell // text that is a number in just that style
	ambiguous       grid.Cell
	currency        [2]grid.Cell // two that differ
	date, percent   grid.Cell
	merged          grid.Cell
	shown           [2]grid.Cell // two numbers whose formats have different currencies
	largest, summed [2]float64   // by style, of the numbers that are not percentages
}

func first(c *grid.Cell, found grid.Cell) {
	if c.Kind() == grid.Blank {
		*c = found
	}
}

func (f *Field) survey() survey {
	var s survey
	var currency string
	sheet := f.table.Sheet
	for c := range f.table.cells(f) {
		r := number.Reading{Value: [2]float64{c.Number(), c.Number()}, Percent: sheet.Format(c).Percent}
		switch {
		case c.Kind() == grid.Text:
			r = number.Parse(sheet.Text(c))
		case c.Kind() != grid.Number:
			continue
		case sheet.Format(c).Date:
			first(&s.date, c)
		}
		if symbol := sheet.Format(c).Currency.Symbol; symbol != "" && s.shown[0].Kind() == grid.Blank {
			s.shown[0] = c
		} else if symbol != "" && symbol != sheet.Format(s.shown[0]).Currency.Symbol {
			first(&s.shown[1], c)
		}
		if c.Copied() {
			first(&s.merged, c)
		}
		if style, only := r.Only(); only {
			first(&s.only[style], c)
		} else if r.Ambiguous() {
			first(&s.ambiguous, c)
		}
		if r.Currency != "" && currency == "" {
			currency, s.currency[0] = r.Currency, c
		} else if r.Currency != "" && r.Currency != currency {
			first(&s.currency[1], c)
		}
		if r.Percent {
			first(&s.percent, c)
			continue
		}
		for i, v := range r.Value {
			if s.summed[i] += v; v > s.largest[i] {
				s.largest[i] = v
			}
		}
	}
	return s
}

func (f *Field) decideStyle() *style {
	t, s := f.table, f.survey()
	where, decided := t.Sheet.Where, new(style)
	point, comma := s.only[number.Point], s.only[number.Comma]
	switch {
	case point.Kind() != grid.Blank && comma.Kind() != grid.Blank:
		t.view.refuse(comma, "%s here has a decimal comma, but %s in %s has a decimal point. Write the whole column one way",
			t.view.quote(comma), t.view.quote(point), where(point))
	case comma.Kind() != grid.Blank:
		decided.style = number.Comma
	case point.Kind() == grid.Blank && s.ambiguous.Kind() != grid.Blank:
		decided.style = f.guessStyle(s.ambiguous)
	}
	if c := s.currency[1]; c.Kind() != grid.Blank {
		t.view.refuse(c, "%s here and %s in %s have different currency signs. Give the whole column in one currency",
			t.view.quote(c), t.view.quote(s.currency[0]), where(s.currency[0]))
	}
	if c := s.shown[1]; c.Kind() != grid.Blank && f.Money {
		t.view.log.Alert(where(c), "this %s is shown in %s, and that in %s in %s, but nothing is converted. Give the whole column in one currency",
			f.Name, t.Sheet.Format(c).Currency.Symbol, where(s.shown[0]), t.Sheet.Format(s.shown[0]).Currency.Symbol)
	}
	if c := s.date; c.Kind() != grid.Blank {
		t.view.warn(c, "this %s shows as the date %s, and is read as the number behind it, %v. Retype it if Excel made a date of it",
			f.Name, t.Sheet.Text(c), c.Number())
	}
	if c := s.percent; c.Kind() != grid.Blank && f.Kind == templates.Amount {
		t.view.warn(c, "this %s is a percentage, and is read as a plain number (40%% is 0.4). Enter units or money here", f.Name)
	}
	if c := s.merged; c.Kind() != grid.Blank && f.Kind == templates.Amount {
		t.view.warn(c, "the %s %s is in merged cells, and counts in full in each of them. If it is for them together, divide it",
			f.Name, t.view.quote(c))
	}
	if c, ok := f.scaledBy(); ok && !f.Scaled {
		t.view.warn(c, "the numbers under %s are read as they stand, not scaled. Make sure that every sheet uses the same units",
			t.view.quote(c))
	}
	if f.Kind == templates.Fraction {
		decided.hundredths = f.inHundredths(s.largest[decided.style], s.summed[decided.style])
	}
	return decided
}

// perThousand matches the scale that a CPM is read with.
var perThousand = regexp.MustCompile(`(?i)e?cpm|per (thousand|mille|1[., ]?000)`)

// scaledBy returns a heading with a word such as "thousands": the field's own, or a caption over a matrix.
func (f *Field) scaledBy() (grid.Cell, bool) {
	t, cells := f.table, []grid.Cell{f.Header}
	if f == t.value {
		cells = append(cells, t.captions()...)
	}
	for _, c := range cells {
		heading := t.Sheet.Text(c)
		if f.Name == "CPM" {
			heading = perThousand.ReplaceAllString(heading, "")
		}
		if c.Kind() == grid.Text && names.Scaled(heading) {
			return c, true
		}
	}
	return grid.Cell{}, false
}

// guessStyle is for a field whose only marks are followed by three digits, as in 1,250 or 1.250.
// It follows the rest of the table. Failing that, it needs the usual style of such a file to agree with the
// likely size of such a number: thousands for an amount, decimals for a rate.
func (f *Field) guessStyle(c grid.Cell) number.Style {
	t := f.table
	r := number.Parse(t.Sheet.Text(c))
	if t.Sheet.Separator == ',' && !strings.Contains(t.Sheet.Text(c), ",") || r.Currency == "$" || r.Currency == "£" {
		return number.Point
	}
	var used [2]bool
	for _, other := range t.fields {
		if other != f && other.Kind != templates.Label {
			for style, c := range other.survey().only {
				used[style] = used[style] || c.Kind() != grid.Blank
			}
		}
	}
	shown := used[number.Point] != used[number.Comma]
	style, other := number.Point, number.Comma
	if shown && used[number.Comma] || !shown && t.Sheet.Separator == ';' {
		style, other = other, style
	}
	if thousands := math.Abs(r.Value[style]) > math.Abs(r.Value[other]); shown || thousands == (f.Kind == templates.Amount) {
		t.view.warn(c, "%s is read as %v, not %v, and the rest of its column likewise. If that is wrong, enter plain numbers",
			t.view.quote(c), r.Value[style], r.Value[other])
	} else {
		t.view.refuse(c, "%s could be %v or %v, and nothing in its column tells which. Leave out the thousands separator, or write four "+
			"decimals", t.view.quote(c), r.Value[style], r.Value[other])
	}
	return style
}

// inHundredths decides whether fractions were typed as 40 for 40%: the heading must say so, or they must be
// shares that add up to whole hundreds (one for each product).
func (f *Field) inHundredths(largest, sum float64) bool {
	const slack = 1 // percentage points lost to rounding
	where := f.table.Sheet.Where(f.Header)
	switch hundreds := math.Round(sum / 100); {
	case largest <= 1+dust:
		if f.headedPercent() && largest > 0 {
			f.table.view.log.Warn(where, "no number under %s is over 1, so they are read as fractions (0.4 is 40%%)", f.table.view.quote(f.Header))
		}
		return false
	case f.headedPercent():
		return true
	case f.Name == "Share" && largest > 2 && hundreds > 0 && math.Abs(sum-100*hundreds) <= slack:
		f.table.view.log.Warn(where, "the numbers under %s add up to %.6g, so they are read as percentages", f.table.view.quote(f.Header), sum)
		return true
	}
	return false
}
