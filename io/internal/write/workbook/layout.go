package workbook

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Widths are in digits, heights in points.
const (
	minColumnWidth = 9
	maxColumnWidth = 52  // longer text wraps
	narrowWidth    = 30  // of a Narrow column
	cellPadding    = 3   // the indent and both margins
	boldFactor     = 1.1 // bold type is this much wider
	textPageWidth  = 112 // paragraphs and charts span this much, where the columns allow
	minRemarkWidth = 36  // of a Wide column
	rowHeight      = 15  // of one line of body text
	headingGap     = 14
	checkEvery     = 4096 // rows between looks at the context
)

// A page is one worksheet, laid out.
type page struct {
	name    string
	items   []item
	rows    int
	widths  []float64 // 0 for a hidden column
	span    int       // the columns that a paragraph covers
	links   int       // made so far
	drawing string    // the name of the part that places its charts
}

// An item is a block, or the part of a table that is on one page, with its first row (counted from 1).
type item struct {
	block    block
	row      int
	from, to int // of a table's rows
}

// A measure is what one column of a table needs.
type measure struct {
	width    float64
	decimals int8
	numeric  bool
	used     bool
}

// A layout is a book with everything in its place.
type layout struct {
	pages    []*page
	measures map[*Table][]measure
	charts   map[string][]byte   // the XML of each chart, by the name of its part
	corners  map[string][]string // where the charts of each drawing end, likewise
}

func (b *Book) layOut(ctx context.Context) (*layout, error) {
	l := &layout{measures: map[*Table][]measure{}, charts: map[string][]byte{}, corners: map[string][]string{}}
	for _, s := range b.sheets {
		for _, bl := range s.blocks {
			if t, ok := bl.(*Table); ok {
				m, err := t.measure(ctx)
				if err != nil {
					return nil, err
				}
				l.measures[t] = m
			}
		}
		l.pages = append(l.pages, s.paginate(max(2, min(b.MaxRows, excelize.TotalRows)))...)
	}
	for _, p := range l.pages {
		p.setWidths(l.measures)
	}
	return l, nil
}

// paginate gives each block its rows, and starts a further sheet whenever one is full.
func (s *Sheet) paginate(maxRows int) []*page {
	pages := []*page{{name: s.name}}
	// room returns the last page if it has n free rows, or else a new one.
	room := func(n int) *page {
		if last := pages[len(pages)-1]; last.rows > 0 && last.rows+n > maxRows {
			pages = append(pages, &page{name: fmt.Sprintf("%s %d", s.name, len(pages)+1)})
		}
		return pages[len(pages)-1]
	}
	for _, bl := range s.blocks {
		switch bl := bl.(type) {
		case text:
			room(1).place(item{block: bl}, 1)
		case *Chart:
			if bl.hasData() {
				room(bl.rows()).place(item{block: bl}, bl.rows())
			}
		case *Table:
			for from, done := 0, len(bl.columns) == 0; !done; {
				p := room(2)
				to := min(len(bl.rows), from+maxRows-p.rows-1)
				p.place(item{block: bl, from: from, to: to}, 1+to-from)
				from, done = to, to == len(bl.rows)
			}
		}
	}
	return pages
}

func (p *page) place(it item, rows int) {
	it.row = p.rows + 1
	p.items = append(p.items, it)
	p.rows += rows
}

// measure finds the decimals and the width of each column.
func (t *Table) measure(ctx context.Context) ([]measure, error) {
	measures := make([]measure, len(t.columns))
	columns := make([]amounts, len(measures))
	for _, row := range t.rows {
		for j, c := range row {
			columns[j].add(c)
		}
	}
	rough := slices.ContainsFunc(t.columns, func(c Column) bool { return c.Rough }) && t.isRough()
	for j, a := range columns {
		if !rough || !t.columns[j].Rough {
			measures[j].decimals = a.decimals()
		}
	}
	for i, row := range t.rows {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for j, c := range row {
			m := &measures[j]
			m.used = m.used || c.kind != kindEmpty
			m.numeric = m.numeric || c.isNumber()
			m.width = max(m.width, c.width(t.decimals(row, *m)))
		}
	}
	for j, c := range t.columns {
		m := &measures[j]
		limit := float64(maxColumnWidth)
		if c.Long {
			limit *= 2
		} else if c.Narrow {
			limit = narrowWidth
		}
		m.width = math.Ceil(min(max(m.width+cellPadding, headerWidth(c.Header), minColumnWidth), limit))
	}
	return measures, nil
}

// words is the text that a cell shows.
func (c Cell) words() string {
	if c.isLink() {
		return c.text[:strings.LastIndex(c.text, linkMark)]
	}
	return c.text
}

func (c Cell) width(decimals int8) float64 {
	width := textWidth(c.words())
	if c.isNumber() {
		width = c.format(decimals).width(c.number)
	}
	if c.bold {
		width *= boldFactor
	}
	return width
}

// headerWidth is the least at which a header wraps, between words, onto two lines: three if it is long.
func headerWidth(header string) float64 {
	const long = 22
	width := textWidth(header)
	lines := 2
	if width > long {
		lines = 3
	}
	width /= float64(lines)
	for word := range strings.FieldsSeq(header) {
		width = max(width, textWidth(word))
	}
	for width < maxColumnWidth && lineCount(header, width+0.01) > lines {
		width++
	}
	return width*boldFactor + cellPadding
}

// setWidths gives each column the most that a table needs, and adds one if the text needs a wider page.
func (p *page) setWidths(measures map[*Table][]measure) {
	need := 0.0 // of the whole page
	var wide []int
	for _, it := range p.items {
		t, ok := it.block.(*Table)
		if !ok {
			need = textPageWidth
			continue
		}
		for j, m := range measures[t] {
			if j == len(p.widths) {
				p.widths = append(p.widths, 0)
			}
			if t.isWide(j) {
				wide = append(wide, j)
				m.width = minColumnWidth
			}
			if c := t.columns[j]; !c.Hidden && (m.used || !c.Optional) {
				p.widths[j] = max(p.widths[j], m.width)
			}
		}
	}
	for _, j := range wide {
		need = max(need, textPageWidth, p.width(0, j)+minRemarkWidth)
	}
	if len(p.widths) == 0 {
		p.widths = []float64{minColumnWidth} // LibreOffice does not shrink a lone column to the paper
	}
	for p.span < len(p.widths) && p.width(0, p.span) < need {
		p.span++
	}
	if short := need - p.width(0, p.span); short > 0 {
		p.widths = append(p.widths, max(short, 1))
		p.span++
	}
}

func (t *Table) isWide(column int) bool {
	return column == len(t.columns)-1 && t.columns[column].Wide
}

// width is that of the columns from first up to end.
func (p *page) width(first, end int) float64 {
	sum := 0.0
	for _, w := range p.widths[first:end] {
		sum += w
	}
	return sum
}

// cellWidth is the width of a cell of a table, with any columns that it runs on into.
func (p *page) cellWidth(t *Table, column int) float64 {
	if t.isWide(column) {
		return p.width(column, max(p.span, column+1))
	}
	return p.widths[column]
}

// height is that of a paragraph of the given width.
func (t text) height(width float64) float64 {
	if t.words == "" {
		return rowHeight / 2
	}
	scale, gap := t.look.size()/bodySize, 5.0
	switch t.look {
	case lookTitle:
		width /= boldFactor
	case lookHeading:
		width, gap = width/boldFactor, headingGap
	case lookLead:
		gap = 9
	default:
	}
	return math.Ceil(float64(lineCount(t.words, (width-cellPadding)/scale))*rowHeight*scale + gap)
}

// headerHeight is that of a table's headers.
func (p *page) headerHeight(t *Table) float64 {
	lines := 1
	for j, c := range t.columns {
		if width := p.cellWidth(t, j); width > 0 {
			lines = max(lines, lineCount(c.Header, (width-cellPadding)/boldFactor+0.01))
		}
	}
	if t.Filter {
		lines++ // for the buttons, which would cover the end of a header
	}
	return float64(lines*rowHeight + 3)
}

// lines is the number of lines in the highest cell of a row.
func (p *page) lines(t *Table, measures []measure, cells []Cell) int {
	lines := 1
	for j, c := range cells {
		if c.text == "" || c.isNumber() || p.cellWidth(t, j) <= cellPadding { // a hidden column has no width to wrap in
			continue
		}
		if measures[j].width >= maxColumnWidth || t.isWide(j) || t.columns[j].Narrow || strings.Contains(c.text, "\n") {
			width := p.cellWidth(t, j) - cellPadding
			if c.bold {
				width /= boldFactor
			}
			lines = max(lines, lineCount(c.words(), width))
		}
	}
	return lines
}

// locate finds the first part of a table.
func (l *layout) locate(t *Table) (*page, item, bool) {
	for _, p := range l.pages {
		for _, it := range p.items {
			if it.block == block(t) {
				return p, it, true
			}
		}
	}
	return nil, item{}, false
}
