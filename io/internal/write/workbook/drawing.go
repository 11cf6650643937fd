package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	maxBottomLegend = 5     // with more series than this, the legend moves to the side
	chartMargin     = 5     // pixels above a chart
	upright         = -90   // degrees, for the title of a vertical axis
	emuPerPoint     = 12700 // the unit of drawings
)

// addChart has excelize make a blank chart with its relationships, and keeps the XML that is to replace it.
func (l *layout) addChart(f *excelize.File, p *page, row int, c *Chart) error {
	if p.drawing == "" {
		p.drawing = fmt.Sprintf("xl/drawings/drawing%d.xml", len(l.corners)+1)
	}
	l.corners[p.drawing] = append(l.corners[p.drawing], fmt.Sprintf(
		"<xdr:to><xdr:col>%d</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>%d</xdr:row><xdr:rowOff>%d</xdr:rowOff></xdr:to>",
		p.span, row+c.rows()-2, rowHeight*emuPerPoint/2))
	l.charts[fmt.Sprintf("xl/charts/chart%d.xml", len(l.charts)+1)] = []byte(l.chartXML(c))
	return f.AddChart(p.name, cellName(0, row), &excelize.Chart{
		Type:   excelize.Col,
		Format: excelize.GraphicOptions{OffsetY: chartMargin, Positioning: "oneCell", AltText: clip(c.Title, maxHint), PrintObject: new(true)},
	})
}

var corner = regexp.MustCompile(`<xdr:to>.*?</xdr:to>`)

// placeCorners ends each chart of a drawing at a cell, so that it covers its own rows whatever the screen.
func placeCorners(drawing []byte, corners []string) []byte {
	k := -1
	return corner.ReplaceAllFunc(drawing, func([]byte) []byte {
		k++
		return []byte(corners[k])
	})
}

// chartXML writes the elements in the order of the schema, on which Excel insists.
func (l *layout) chartXML(c *Chart) string {
	var series []string
	var xs, ys []Cell
	across := labels
	if c.Kind == Scatter {
		across = numbers
	}
	for k, s := range c.Series {
		x, okX := l.reference(s.X, across)
		y, okY := l.reference(s.Y, numbers)
		if okX && okY && s.hasData() {
			if s.Colour == "" {
				s.Colour = palette[k%len(palette)]
			}
			series = append(series, s.xml(len(series), c.Kind, x, y))
			xs, ys = append(xs, s.X.cells()...), append(ys, s.Y.cells()...)
		}
	}
	all, axes := val("varyColors", 0)+strings.Join(series, ""), val("axId", 1)+val("axId", 2)
	var plot string
	switch c.Kind {
	case Bars:
		grouping, overlap := "clustered", ""
		if c.Stacked {
			grouping, overlap = "stacked", val("overlap", 100)
		}
		plot = tag("barChart", val("barDir", "bar"), val("grouping", grouping), all, val("gapWidth", 60), overlap, axes) +
			c.X.categoryXML("l", "maxMin") + c.Y.valueXML(2, "b", ys, "max", "between")
	case ColumnChart:
		plot = tag("barChart", val("barDir", "col"), val("grouping", "clustered"), all, val("gapWidth", 60), axes) +
			c.X.categoryXML("b", "minMax") + c.Y.valueXML(2, "l", ys, "autoZero", "between")
	case Lines:
		plot = tag("lineChart", val("grouping", "standard"), all, val("marker", 1), axes) +
			c.X.categoryXML("b", "minMax") + c.Y.valueXML(2, "l", ys, "autoZero", "between")
	case Scatter:
		plot = tag("scatterChart", val("scatterStyle", "lineMarker"), all, axes) +
			c.X.valueXML(1, "b", xs, "min", "midCat") + c.Y.valueXML(2, "l", ys, "min", "midCat")
	}
	legend := ""
	if len(series) > 1 {
		side := "b"
		if len(series) > maxBottomLegend {
			side = "r"
		}
		legend = tag("legend", val("legendPos", side), val("overlay", 0), labelsXML)
	}
	return `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n" +
		`<c:chartSpace xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart" ` +
		`xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main">` +
		val("roundedCorners", 0) +
		tag("chart", titleXML(c.Title, 12, 1, 0), val("autoTitleDeleted", bit(c.Title == "")), tag("plotArea", tag("layout"), plot),
			legend, val("plotVisOnly", 0), val("dispBlanksAs", "gap")) +
		tag("spPr", fillXML("FFFFFF"), lineXML(rule, 0.75, "solid")) + "</c:chartSpace>"
}

// A content is what a chart takes the cells of a range for.
type content int

const (
	labels content = iota
	numbers
)

// reference gives the XML of a range with its values, as far as it lies on its table's first sheet.
func (l *layout) reference(r Range, as content) (string, bool) {
	p, it, ok := l.locate(r.table)
	r.to = min(r.to, it.to)
	if !ok || r.from >= r.to {
		return "", false
	}
	cells, column := r.cells(), columnName(r.column)
	address := tag("f", escape(fmt.Sprintf("%s!$%s$%d:$%s$%d", quoted(p.name), column, it.row+1+r.from, column, it.row+r.to)))
	points := []string{val("ptCount", len(cells))}
	for i, c := range cells {
		value := escape(c.words())
		if c.isNumber() {
			value = string(appendNumber(nil, c.number))
		}
		if c.isNumber() || as == labels {
			points = append(points, fmt.Sprintf(`<c:pt idx="%d">%s</c:pt>`, i, tag("v", value)))
		}
	}
	if as == numbers {
		return tag("numRef", address, tag("numCache", tag("formatCode", "General"), strings.Join(points, ""))), true
	}
	return tag("strRef", address, tag("strCache", points...)), true
}

func (s Series) xml(index int, kind Kind, x, y string) string {
	head := val("idx", index) + val("order", index) + tag("tx", tag("v", escape(s.Name)))
	if kind == Bars || kind == ColumnChart {
		return tag("ser", head, tag("spPr", fillXML(s.Colour)), val("invertIfNegative", 0), tag("cat", x), tag("val", y))
	}
	line, symbol, size := lineXML(s.Colour, 2, "solid"), string(s.Marker), 6
	if s.Dashed {
		line = lineXML(s.Colour, 2, "dash")
	}
	if kind == Scatter && !s.Line {
		line, size = "<a:ln><a:noFill/></a:ln>", 10
		if s.Marker == Diamond {
			size = 16
		}
	}
	if s.Marker == Circle {
		symbol = "circle"
	}
	marker := tag("marker", val("symbol", symbol), val("size", size), tag("spPr", fillXML(s.Colour), lineXML(s.Colour, 0.75, "solid")))
	if kind == Scatter {
		return tag("ser", head, tag("spPr", line), marker, tag("xVal", x), tag("yVal", y), val("smooth", 0))
	}
	return tag("ser", head, tag("spPr", line), marker, tag("cat", x), tag("val", y), val("smooth", 0))
}

// categoryXML is axis 1, on the left (l) or at the bottom (b).
func (a Axis) categoryXML(side, orientation string) string {
	every := ""
	if side == "l" || a.Names {
		every = val("tickLblSkip", 1)
	}
	return tag("catAx", val("axId", 1), tag("scaling", val("orientation", orientation)), val("delete", 0), val("axPos", side),
		a.labelXML(side, "low", `formatCode="General" sourceLinked="1"`), val("crossAx", 2), val("crosses", "autoZero"),
		val("auto", 0), val("lblAlgn", "ctr"), val("lblOffset", 100), every, val("noMultiLvlLbl", 0))
}

// valueXML is axis 1 or 2, and says where it crosses the other.
func (a Axis) valueXML(id int, side string, cells []Cell, crosses, between string) string {
	from, to, code := a.ends(cells)
	scaling := val("orientation", "minMax")
	for _, end := range []struct {
		name  string
		value float64
	}{{"max", to}, {"min", from}} {
		if !math.IsNaN(end.value) {
			scaling += val(end.name, strconv.FormatFloat(end.value, 'G', 12, 64))
		}
	}
	return tag("valAx", val("axId", id), tag("scaling", scaling), val("delete", 0), val("axPos", side),
		tag("majorGridlines", tag("spPr", lineXML(rule, 0.75, "solid"))),
		a.labelXML(side, "nextTo", `formatCode="`+code+`" sourceLinked="0"`),
		val("crossAx", 3-id), val("crosses", crosses), val("crossBetween", between))
}

// labelXML is what both kinds of axis have, from the title to the labels' font.
func (a Axis) labelXML(side, place, format string) string {
	angle := 0
	if side == "l" {
		angle = upright
	}
	return titleXML(a.Title, 10, 0, angle) + "<c:numFmt " + format + "/>" + val("majorTickMark", "none") + val("minorTickMark", "none") +
		val("tickLblPos", place) + tag("spPr", lineXML(Grey, 0.75, "solid")) + labelsXML
}

var labelsXML = tag("txPr", `<a:bodyPr/><a:lstStyle/><a:p><a:pPr><a:defRPr sz="1000">`, fillXML(muted),
	`</a:defRPr></a:pPr><a:endParaRPr lang="en-US"/></a:p>`)

func titleXML(words string, size, bold, angle int) string {
	if words == "" {
		return ""
	}
	font := fmt.Sprintf(`sz="%d" b="%d">%s`, 100*size, bold, fillXML(navy))
	return tag("title", tag("tx", tag("rich", fmt.Sprintf(
		`<a:bodyPr rot="%d" vert="horz"/><a:lstStyle/><a:p><a:pPr><a:defRPr %s</a:defRPr></a:pPr>`+
			`<a:r><a:rPr lang="en-US" %s</a:rPr><a:t>%s</a:t></a:r></a:p>`,
		60000*angle, font, font, escape(words)))), val("overlay", 0))
}

func fillXML(c Colour) string {
	return `<a:solidFill><a:srgbClr val="` + string(c) + `"/></a:solidFill>`
}

func lineXML(c Colour, points float64, dash string) string {
	return fmt.Sprintf(`<a:ln w="%d">%s<a:prstDash val="%s"/></a:ln>`, int(points*emuPerPoint), fillXML(c), dash)
}

func tag(name string, content ...string) string {
	return "<c:" + name + ">" + strings.Join(content, "") + "</c:" + name + ">"
}

func val(name string, value any) string { return fmt.Sprintf(`<c:%s val="%v"/>`, name, value) }

func escape(s string) string { return string(appendText(nil, clip(s, maxHint))) }

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
