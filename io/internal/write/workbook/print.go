package workbook

import (
	"errors"

	"github.com/xuri/excelize/v2"
)

const (
	paperA4       = 9
	portraitWidth = 135 // digits; a wider page prints in landscape
	// chartedWidth replaces portraitWidth on a page with charts, whose height matters more.
	chartedWidth = 230
	// The printable part of the paper in points: the smaller of A4 and Letter, and of either way round, less the margins.
	shortSide, longSide = 500, 690
	// pointsPerDigit is on the low side, so that the scale, and thus the number of pages, errs on the high side.
	pointsPerDigit = 5.25
	shortTable     = 12   // so many rows stay on a page with their headers
	maxBreaks      = 1000 // Excel allows 1,023
)

// setPrinting fits the columns to the paper's width. It comes after the filter, which resets the sheet's properties.
func (l *layout) setPrinting(f *excelize.File, p *page) error {
	width := p.width(0, len(p.widths))
	orientation, across, down := "portrait", float64(shortSide), float64(longSide)
	if width > chartedWidth || width > portraitWidth && p.drawing == "" {
		orientation, across, down = "landscape", longSide, shortSide
	}
	errs := []error{
		f.SetSheetProps(p.name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		f.SetPageLayout(p.name, &excelize.PageLayoutOptions{
			Size: new(paperA4), Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0),
		}),
		f.SetPageMargins(p.name, &excelize.PageLayoutMarginsOptions{
			Left: new(0.5), Right: new(0.5), Top: new(0.6), Bottom: new(0.7), Header: new(0.3), Footer: new(0.3),
		}),
		f.SetHeaderFooter(p.name, &excelize.HeaderFooterOptions{OddFooter: "&L&F: &A&RPage &P of &N"}),
	}
	breaks := append(l.breaks(p, down*max(1, width*pointsPerDigit/across)), p.askedBreaks()...)
	for _, row := range breaks[:min(len(breaks), maxBreaks)] {
		errs = append(errs, f.InsertPageBreak(p.name, cellName(0, row)))
	}
	return errors.Join(errs...)
}

// breaks lists the rows that start a printed page of the given height, as far as the last chart,
// so that no chart is cut in two or parted from its heading. After that, Excel's own breaks will do.
func (l *layout) breaks(p *page, height float64) []int {
	end := len(p.items)
	for end > 0 && !isChart(p.items[end-1]) {
		end--
	}
	var rows []int
	used := 0.0
	heading, headingHeight := 0, 0.0 // a heading that waits for what it heads
	put := func(row int, h float64) {
		if heading > 0 {
			row, h, heading = heading, h+headingHeight, 0
		}
		if used > 0 && used+h > height {
			rows, used = append(rows, row), 0
		}
		used += h
	}
	for _, it := range p.items[:end] {
		switch bl := it.block.(type) {
		case text:
			if h := bl.height(p.width(0, p.span)); bl.look == lookHeading && heading == 0 {
				heading, headingHeight = it.row, h
			} else {
				put(it.row, h)
			}
		case *Chart:
			put(it.row, float64(bl.rows()*rowHeight))
		case *Table:
			row, waiting := it.row, p.headerHeight(bl) // the rows that have yet to be put
			for i, cells := range bl.rows[it.from:it.to] {
				if !bl.hidden[it.from+i] {
					waiting += float64(p.lines(bl, l.measures[bl], cells)*rowHeight + 1)
				}
				if i >= shortTable {
					put(row, waiting)
					row, waiting = it.row+2+i, 0
				}
			}
			put(row, waiting)
		}
	}
	return rows
}

// askedBreaks lists the rows of [Table.NewPage].
func (p *page) askedBreaks() []int {
	var rows []int
	for _, it := range p.items {
		if t, ok := it.block.(*Table); ok {
			for _, i := range t.breaks {
				if i > it.from && i < it.to {
					rows = append(rows, it.row+1+i-it.from)
				}
			}
		}
	}
	return rows
}

func isChart(it item) bool {
	_, ok := it.block.(*Chart)
	return ok
}
