package input

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/placement"
)

// finish puts the pages in the order of the input, and names the sheets that have none.
func (c *transcriber) finish(ctx context.Context) {
	if c == nil || c.in.log.Refusals() > 0 {
		return
	}
	book := &transcript.Book{Products: c.in.keys.Products.Names(), Currency: transcript.Currency(c.in.book.Words.Currency)}
	pages := c.pages
	slices.SortStableFunc(pages, func(a, b page) int { return cmp.Compare(min(len(b.Rows), 1), min(len(a.Rows), 1)) })
	carried, place := map[int][]placement.Note{}, map[*transcript.Sheet]int{}
	for _, p := range pages {
		carried[p.index] = p.left
		switch first := book.Sheet(p.Role); {
		case first == nil && (len(p.Rows) > 0 || !slices.ContainsFunc(book.Sheets, isLanes) || !isLanes(p.Sheet)):
			book.Sheets, place[p.Sheet] = append(book.Sheets, p.Sheet), p.index
		case len(p.Rows) > 0:
			p.continues(first)
		}
	}
	slices.SortStableFunc(book.Sheets, func(a, b *transcript.Sheet) int { return place[a] - place[b] })
	for i, name := range c.in.keys.Sheets {
		left, ok := carried[i]
		if !ok && c.holdsOwn(ctx, i) {
			left = []placement.Note{{Where: name, Message: "this sheet, which hedgeplan does not use"}}
		}
		if ok && c.in.source.hasComments != nil && c.in.source.hasComments(ctx, i) {
			left = append(left, placement.Note{Where: name, Message: "the comments and notes on its cells"})
		}
		book.Left = append(book.Left, left...)
	}
	c.in.book.Transcript = book
}

func isLanes(s *transcript.Sheet) bool { return s.Role == "Bids" || s.Role == "Costs" }

// continues adds the rows of a page to the sheet that it continues.
func (p *page) continues(first *transcript.Sheet) {
	var places []int
	for _, c := range p.Columns {
		same := func(other transcript.Column) bool {
			return c.Role == other.Role && (c.Role != "" || c.Header == other.Header)
		}
		if !slices.ContainsFunc(first.Columns, same) {
			first.Columns = append(first.Columns, c)
			for i, row := range first.Rows {
				first.Rows[i] = append(row, nil)
			}
		}
		places = append(places, slices.IndexFunc(first.Columns, same))
	}
	for _, cells := range p.Rows {
		row := first.Add(nil)
		for j, cell := range cells {
			row[places[j]] = cell
		}
	}
}

// holdsOwn reports a sheet that is neither empty nor the instructions of a starter workbook.
func (c *transcriber) holdsOwn(ctx context.Context, index int) bool {
	head, err := c.in.source.head(ctx, index)
	if err != nil {
		return true
	}
	isOurs := func(c grid.Cell) bool { return strings.Contains(head.Text(c), "hedgeplan plan NAME.xlsx") }
	return head.Len() > 0 && (names.Word(head.Name) != instructions || !anyCell(head, isOurs))
}
