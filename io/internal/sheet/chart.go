package sheet

import (
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/xuri/excelize/v2"
)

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
	Kind   Kind
	Title  string
	X, Y   Axis // X holds the categories, also where Bars draw them down the side
	Series []Series
	Rows   int // its height; 0 for one that suits the kind
}

// An Axis has a title and, if it is numeric, a scale.
type Axis struct {
	Title    string
	Percent  bool
	Min, Max float64 // the ends, if they differ
	Fit      bool    // otherwise: round ends close around the data, rather than from 0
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

// The markers. Points that no line joins are drawn larger.
const (
	Circle   Marker = ""
	Diamond  Marker = "diamond"
	Square   Marker = "square"
	Triangle Marker = "triangle"
	NoMarker Marker = "none"
)

const (
	chartRows      = 21
	pixelsPerRow   = 20
	pixelsPerDigit = 7
	maxSideLegend  = 4 // with more series than this, the legend moves to the side
)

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
	case c.Kind == Bars:
		return min(8+len(c.Series[0].Y.cells())*(len(c.Series)+1)/2, 2*chartRows)
	}
	return chartRows
}

// chartData holds the XML of every series' name and ranges. Excelize is given a placeholder for each, since it
// would write no cached values, which previews need, and would declare a scatter chart's X values to be text.
type chartData []string

var (
	placeholder = regexp.MustCompile(`<(?:str|num)Ref><f>data(\d+)</f>.*?</(?:str|num)Ref>`)
	// Excelize writes a scatter chart's X axis with these elements, which the schema allows only on a category axis.
	categoryOnly = regexp.MustCompile(`<auto val="\w+"></auto><lblAlgn .*?</noMultiLvlLbl></valAx>`)
)

func (d *chartData) add(xml string) string {
	*d = append(*d, xml)
	return "data" + strconv.Itoa(len(*d)-1)
}

// complete puts the data into a chart's part.
func (d *chartData) complete(part []byte) []byte {
	part = categoryOnly.ReplaceAll(part, []byte(`<crossBetween val="midCat"></crossBetween></valAx>`))
	return placeholder.ReplaceAllFunc(part, func(found []byte) []byte {
		n, _ := strconv.Atoi(string(placeholder.FindSubmatch(found)[1])) // the pattern admits only digits
		return []byte((*d)[n])
	})
}

// reference gives the XML of a range with its values, as far as it lies on its table's first sheet.
func (l *layout) reference(r Range, numeric bool) (string, bool) {
	p, it, ok := l.locate(r.table)
	if r.to = min(r.to, it.to); !ok || r.from >= r.to {
		return "", false
	}
	cells, column := r.cells(), columnName(r.column)
	address := fmt.Sprintf("%s!$%s$%d:$%s$%d", quoted(p.name), column, it.row+1+r.from, column, it.row+r.to)
	tag, code := "str", ""
	if numeric {
		tag, code = "num", "<formatCode>General</formatCode>"
	}
	b := fmt.Appendf(nil, `<%sRef><f>%s</f><%sCache>%s<ptCount val="%d"/>`, tag, appendText(nil, address), tag, code, len(cells))
	for i, c := range cells {
		if c.isNumber() {
			b = fmt.Appendf(b, `<pt idx="%d"><v>%s</v></pt>`, i, appendNumber(nil, c.number))
		} else if !numeric {
			b = fmt.Appendf(b, `<pt idx="%d"><v>%s</v></pt>`, i, appendText(nil, clip(c.words(), maxHint)))
		}
	}
	return string(fmt.Appendf(b, `</%sCache></%sRef>`, tag, tag)), true
}

func (l *layout) addChart(f *excelize.File, p *page, row int, c *Chart, data *chartData) error {
	chart := &excelize.Chart{
		Type:         [...]excelize.ChartType{excelize.Bar, excelize.Col, excelize.Line, excelize.Scatter}[c.Kind],
		Title:        chartTitle(c.Title, 12, true),
		Format:       excelize.GraphicOptions{OffsetY: pixelsPerRow / 4, Positioning: "oneCell", AltText: c.Title, PrintObject: new(true)},
		Legend:       excelize.ChartLegend{Position: "bottom", Font: &excelize.Font{Size: 10, Color: muted}},
		Border:       excelize.LineOptions{Type: excelize.LineSolid, Width: 0.75, Fill: solid(rule)},
		Fill:         solid("FFFFFF"),
		VaryColors:   new(false),
		ShowBlanksAs: "gap",
		Dimension: excelize.ChartDimension{
			Width:  uint(min(p.width(0, p.span), textPageWidth+minColumnWidth)*pixelsPerDigit - pixelsPerDigit),
			Height: uint(c.rows()*pixelsPerRow - pixelsPerRow/2),
		},
	}
	var xs, ys []Cell
	for k, s := range c.Series {
		x, okX := l.reference(s.X, c.Kind == Scatter)
		y, okY := l.reference(s.Y, true)
		if !okX || !okY || !s.hasData() {
			continue
		}
		if s.Colour == "" {
			s.Colour = palette[k%len(palette)]
		}
		series := s.definition(c.Kind)
		series.Name = data.add(fmt.Sprintf("<v>%s</v>", appendText(nil, clip(s.Name, maxHint))))
		series.Categories, series.Values = data.add(x), data.add(y)
		chart.Series = append(chart.Series, series)
		xs, ys = append(xs, s.X.cells()...), append(ys, s.Y.cells()...)
	}
	chart.XAxis, chart.YAxis = c.X.definition(xs, c.Kind == Scatter), c.Y.definition(ys, true)
	switch n := len(chart.Series); {
	case n == 0:
		return nil
	case n == 1:
		chart.Legend.Position = "none"
	case n > maxSideLegend:
		chart.Legend.Position = "right"
	}
	if c.Kind == Bars || c.Kind == ColumnChart {
		chart.GapWidth, chart.XAxis.ReverseOrder = new(uint(60)), c.Kind == Bars
		chart.XAxis.TickLabelPosition = excelize.ChartTickLabelLow
	}
	if c.Kind == Bars {
		chart.XAxis.TickLabelSkip = 1
	}
	return f.AddChart(p.name, cellName(0, row), chart)
}

func (s Series) definition(kind Kind) excelize.ChartSeries {
	series := excelize.ChartSeries{
		Fill:   solid(s.Colour),
		Line:   excelize.LineOptions{Type: excelize.LineSolid, Width: 2},
		Marker: excelize.ChartMarker{Symbol: "circle", Size: 6, Fill: solid(s.Colour)},
	}
	if s.Marker != Circle {
		series.Marker.Symbol = string(s.Marker)
	}
	if s.Dashed {
		series.Line.Dash = excelize.LineDashDash
	}
	if kind == Scatter && !s.Line {
		series.Line.Type, series.Marker.Size = excelize.LineNone, 11
	}
	return series
}

func (a Axis) definition(cells []Cell, numeric bool) excelize.ChartAxis {
	axis := excelize.ChartAxis{
		Title: chartTitle(a.Title, 10, false), Font: excelize.Font{Size: 10, Color: muted}, MajorGridLines: numeric,
	}
	if !numeric {
		return axis
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, c := range cells {
		if c.isNumber() {
			low, high = min(low, c.number), max(high, c.number)
		}
	}
	size, step := max(math.Abs(low), math.Abs(high)), 0.0
	switch {
	case a.Min < a.Max:
		axis.Minimum, axis.Maximum, step = &a.Min, &a.Max, roundStep(a.Max-a.Min)
	case !a.Fit && low >= 0:
		axis.Minimum = new(0.0) // left to itself, Excel starts close values far from 0, which makes bars lie
	case a.Fit && low <= high:
		low, high, step = fit(low, high, a.Percent)
		axis.Minimum, axis.Maximum = &low, &high
	}
	switch {
	case a.Percent && step > 0 && step < 0.01:
		axis.NumFmt.CustomNumFmt = "0.0%"
	case a.Percent:
		axis.NumFmt.CustomNumFmt = "0%"
	case size >= 1e3 && size < hugeNumber:
		axis.NumFmt.CustomNumFmt = "#,##0"
	default:
		axis.NumFmt.CustomNumFmt = "General"
	}
	return axis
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

func chartTitle(words string, size float64, bold bool) excelize.ChartTitle {
	if words == "" {
		return excelize.ChartTitle{}
	}
	font := &excelize.Font{Size: size, Bold: bold, Color: navy}
	return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: clip(words, maxHint), Font: font}}}
}
