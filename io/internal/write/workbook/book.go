// Package workbook writes workbooks that are fit to forward: titles, paragraphs, tables and native charts,
// with number formats, widths, row heights and print set-up worked out from the content.
//
// A [Book] is only a description until [Book.Write], so calls may come in any order and none can fail.
// Each [Sheet] is a column of blocks, from top to bottom. Cells hold values, never formulas.
//
// Excelize builds the package: styles, panes, filters, links, drawings. Two things are then put into it from here.
// The rows, since excelize's stream writer cuts numbers to 15 digits, cannot share a sheet with a chart, spills to
// temporary files and is slow. And each chart's XML, since excelize stores no values for previews, declares a scatter
// chart's X values to be text, and turns axis titles the wrong way.
package workbook

import "github.com/xuri/excelize/v2"

// A Book is a workbook to be written. It opens on its first sheet.
type Book struct {
	// MaxRows is the number of rows after which a table continues on a further sheet. New sets Excel's limit.
	MaxRows int

	title  string
	sheets []*Sheet
}

// New returns an empty book. The title goes into the file's properties.
func New(title string) *Book {
	return &Book{MaxRows: excelize.TotalRows, title: title}
}

// A Sheet is a column of blocks. A table too long for it continues on "Name 2", "Name 3" and so on.
type Sheet struct {
	name   string
	blocks []block
}

// A block is a text, a *Table or a *Chart.
type block any

// A text is one row that spans the page.
type text struct {
	words string
	look  look
}

// Sheet adds a sheet. Write fails if the name is taken, has an apostrophe, or is one that Excel refuses.
func (b *Book) Sheet(name string) *Sheet {
	s := &Sheet{name: name}
	b.sheets = append(b.sheets, s)
	return s
}

// List adds a sheet that holds one table, with frozen headers in row 1 and a filter.
func (b *Book) List(name string, columns ...Column) *Table {
	t := b.Sheet(name).Table(columns...)
	t.Filter, t.Freeze = true, true
	return t
}

// Title adds the sheet's title.
func (s *Sheet) Title(words string) { s.text(words, lookTitle) }

// Heading starts a section, after some space.
func (s *Sheet) Heading(words string) { s.text(words, lookHeading) }

// Lead adds a paragraph that stands out: the finding.
func (s *Sheet) Lead(words string) { s.text(words, lookLead) }

// Paragraph adds wrapped text in a row that is high enough for it.
func (s *Sheet) Paragraph(words string) { s.text(words, lookParagraph) }

// Note adds a paragraph in small grey type.
func (s *Sheet) Note(words string) { s.text(words, lookNote) }

// Warning adds a paragraph on amber.
func (s *Sheet) Warning(words string) { s.text(words, lookWarning) }

// Space adds an empty row.
func (s *Sheet) Space() { s.blocks = append(s.blocks, text{}) }

// text adds nothing for an empty string, so that callers need not test for sentences that do not apply.
func (s *Sheet) text(words string, l look) {
	if words != "" {
		s.blocks = append(s.blocks, text{words, l})
	}
}

// Table adds a table that starts in column A. The tables of one sheet share their column widths.
func (s *Sheet) Table(columns ...Column) *Table {
	t := NewTable(columns...)
	s.Place(t)
	return t
}

// Place adds a table that was made by [NewTable].
func (s *Sheet) Place(t *Table) { s.blocks = append(s.blocks, t) }

// Chart adds a chart. It may draw on any table of the book, also one that comes later.
// A chart with no data is left out.
func (s *Sheet) Chart(c Chart) { s.blocks = append(s.blocks, &c) }
