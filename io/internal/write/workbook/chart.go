package workbook

import "math"

// A Kind is a kind of chart.
type Kind int

// The kinds of chart.
const (
	Bars        Kind = iota // horizontal, in the table's order from the top: good for names
	ColumnChart             // upright, as for a histogram
	Lines                   // over evenly spaced categories
	Scatter                 // both axes are numbers
)

// A Chart is a native chart, as wide as the sheet's text.
type Chart struct {
	Kind    Kind
	Title   string
	X, Y    Axis // X holds the categories, also where Bars draw them down the side
	Series  []Series
	Stacked bool // Bars are laid end to end
	Rows    int  // its height; 0 for one that suits the kind
}

// An Axis has a title and, if it is numeric, a scale.
type Axis struct {
	Title    string
	Percent  bool
	Min, Max float64 // the ends, if they differ
	Fit      bool    // otherwise: round ends close around the data, rather than from 0
	Names    bool    // the categories are names, of which none may be skipped
}

// A Series is one set of bars, one line, or one set of points. Empty cells leave gaps.
type Series struct {
	Name   string
	X, Y   Range
	Colour Colour // empty for the next of the palette
	Line   bool   // join the points of a Scatter
	Dashed bool
	Marker Marker
}

// A Marker is the shape of a series' points.
type Marker string

// The markers. Points that no line joins are drawn larger, and diamonds largest: they show behind any other.
const (
	Circle   Marker = ""
	Diamond  Marker = "diamond"
	Square   Marker = "square"
	Triangle Marker = "triangle"
	NoMarker Marker = "none"
)

const chartRows = 21

var palette = []Colour{Blue, Orange, Green, Grey, Purple, Red, Sky, Black}

// cells returns the cells of a range.
func (r Range) cells() []Cell {
	var cells []Cell
	if r.table != nil {
		for i := r.from; i < min(r.to, len(r.table.rows)); i++ {
			cells = append(cells, r.table.at(i, r.column))
		}
	}
	return cells
}

func (s Series) hasData() bool {
	for _, c := range s.Y.cells() {
		if c.isNumber() {
			return true
		}
	}
	return false
}

func (c *Chart) hasData() bool {
	for _, s := range c.Series {
		if s.hasData() {
			return true
		}
	}
	return false
}

func (c *Chart) rows() int {
	switch {
	case c.Rows > 0:
		return c.Rows
	case c.Stacked:
		return min(8+len(c.Series[0].Y.cells()), 2*chartRows)
	case c.Kind == Bars:
		return min(8+len(c.Series[0].Y.cells())*(len(c.Series)+2)/3, 2*chartRows)
	}
	return chartRows
}

// ends gives the ends of a numeric axis, each NaN if it is left to Excel, and the number format of its labels.
func (a Axis) ends(cells []Cell) (from, to float64, code string) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, c := range cells {
		if c.isNumber() {
			low, high = min(low, c.number), max(high, c.number)
		}
	}
	from, to = math.NaN(), math.NaN()
	size := max(math.Abs(low), math.Abs(high))
	step := size / 10
	switch {
	case a.Min < a.Max:
		from, to, step = a.Min, a.Max, roundStep(a.Max-a.Min)
	case a.Fit && low <= high:
		from, to, step = fit(low, high, a.Percent)
	case low >= 0:
		from = 0 // left to itself, Excel starts close values far from 0, which makes bars lie
	}
	switch {
	case a.Percent && step < 0.01:
		return from, to, "0.0%"
	case a.Percent:
		return from, to, "0%"
	case size >= 1e3 && size < hugeNumber:
		return from, to, "#,##0"
	}
	return from, to, "General"
}

// roundStep is 1, 2 or 5 times a power of ten, and divides span into at most ten parts.
func roundStep(span float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(span))) - 1)
	for _, k := range []float64{1, 2, 5} {
		if span <= 10*k*unit {
			return k * unit
		}
	}
	return 10 * unit
}

// fit gives round ends around the data. They span at least a hundredth of it, so that noise does not fill the chart.
// Data that is not negative, and shares of at most 100%, get no end beyond those bounds.
func fit(low, high float64, percent bool) (from, to, step float64) {
	span := max(high-low, 0.01*max(math.Abs(low), math.Abs(high)))
	if span == 0 {
		span = 1
	}
	step = roundStep(1.2 * span)
	margin := max(span-(high-low), span/20)
	from, to = math.Floor((low-margin)/step)*step, math.Ceil((high+margin)/step)*step
	if low >= 0 {
		from = max(from, 0)
	}
	if percent && high <= 1+wholeSlack {
		to = min(to, 1)
	}
	return from, to, step
}
