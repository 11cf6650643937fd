package workbook

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// Past these limits Excel offers to repair the file.
const (
	maxHintTitle = 32
	maxHint      = 255
	maxLinks     = 65000 // on one sheet
)

// maxFrozenWidth is the most that key columns may take, or they would leave no room to scroll.
const maxFrozenWidth = 60

// setUp tells excelize everything about a page but its rows.
func (l *layout) setUp(f *excelize.File, p *page) error {
	var errs []error
	for j, width := range p.widths {
		if name := columnName(j); width == 0 {
			errs = append(errs, f.SetColWidth(p.name, name, name, 2*minColumnWidth), f.SetColVisible(p.name, name, false))
		} else {
			errs = append(errs, f.SetColWidth(p.name, name, name, width))
		}
	}
	filtered, frozen := false, false
	for _, it := range p.items {
		switch bl := it.block.(type) {
		case text:
			if bl.words != "" {
				errs = append(errs, p.merge(f, 0, it.row))
			}
		case *Chart:
			errs = append(errs, l.addChart(f, p, it.row, bl))
		case *Table:
			errs = append(errs, p.decorate(f, bl, it), p.link(f, bl, it))
			if bl.Filter && !filtered {
				filtered = true
				errs = append(errs, f.AutoFilter(p.name, it.area(0, len(bl.columns)-1, 0), nil))
			}
			if bl.Freeze && !frozen {
				frozen = true
				errs = append(errs, p.freeze(f, bl, it.row))
			}
		}
	}
	all := "A1:" + cellName(max(len(p.widths), 1)-1, max(p.rows, 1))
	return errors.Join(append(errs,
		f.SetSheetDimension(p.name, all),
		f.AddIgnoredErrors(p.name, all, excelize.IgnoredErrorsNumberStoredAsText),
		f.SetSheetView(p.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		l.setPrinting(f, p))...)
}

// area is the address of some columns of a table's part, less skip rows at the top.
func (it item) area(first, last, skip int) string {
	return cellName(first, it.row+skip) + ":" + cellName(last, it.row+it.to-it.from)
}

// merge joins the cells of a row from a column to the edge of the text.
func (p *page) merge(f *excelize.File, column, row int) error {
	if column >= p.span-1 {
		return nil
	}
	return f.MergeCell(p.name, cellName(column, row), cellName(p.span-1, row))
}

// decorate adds a table's hints, colour scales and wide remarks.
func (p *page) decorate(f *excelize.File, t *Table, it item) error {
	var errs []error
	for j, c := range t.columns {
		if c.Hint != "" {
			hint := &excelize.DataValidation{AllowBlank: true, Sqref: cellName(j, it.row)}
			hint.SetInput(clip(c.Header, maxHintTitle), clip(c.Hint, maxHint))
			errs = append(errs, f.AddDataValidation(p.name, hint))
		}
		if t.isWide(j) {
			for row := it.row; row <= it.row+it.to-it.from; row++ {
				errs = append(errs, p.merge(f, j, row))
			}
		}
	}
	digits := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	for _, s := range t.scales {
		if it.to > it.from && s.low < s.high {
			errs = append(errs, f.SetConditionalFormat(p.name, it.area(s.first, s.last, 1), []excelize.ConditionalFormatOptions{{
				Type: "3_color_scale", Criteria: "=",
				MinType: "num", MinValue: digits(s.low), MinColor: scaleLow,
				MidType: "num", MidValue: digits((s.low + s.high) / 2), MidColor: scaleMid,
				MaxType: "num", MaxValue: digits(s.high), MaxColor: scaleHigh,
			}}))
		}
	}
	return errors.Join(errs...)
}

// link makes a table's links work. Those past the limit stay as text.
func (p *page) link(f *excelize.File, t *Table, it item) error {
	for i, row := range t.rows[it.from:it.to] {
		for j := range row {
			c := &row[j]
			if !c.isLink() || p.links == maxLinks {
				continue
			}
			p.links++
			target := c.text[len(c.words())+len(linkMark):]
			if err := f.SetCellHyperLink(p.name, cellName(j, it.row+1+i), fileURL(target), "External"); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *page) freeze(f *excelize.File, t *Table, row int) error {
	keys, pane := min(t.Keys, len(t.columns)), "bottomLeft"
	if p.width(0, keys) > maxFrozenWidth {
		keys = 0
	}
	if keys > 0 {
		pane = "bottomRight"
	}
	corner := cellName(keys, row+1)
	return errors.Join(
		f.SetPanes(p.name, &excelize.Panes{
			Freeze: true, XSplit: keys, YSplit: row, TopLeftCell: corner, ActivePane: pane,
			Selection: []excelize.Selection{{SQRef: corner, ActiveCell: corner, Pane: pane}},
		}),
		f.SetDefinedName(&excelize.DefinedName{
			Name: "_xlnm.Print_Titles", Scope: p.name, RefersTo: fmt.Sprintf("%s!$%d:$%d", quoted(p.name), row, row),
		}))
}
