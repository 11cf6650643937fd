package input

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A transcriber copies each table before its cells are let go. A nil one does nothing.
type transcriber struct {
	in      *workbook
	pricing *bid.Pricing
	sets    map[string]*names.Set // by the column that has their names
	pages   []page
}

// A page is the copy of one sheet, with what that lacks.
type page struct {
	*transcript.Sheet
	index int
	left  []placement.Note
}

func (p *page) leave(where, format string, args ...any) {
	p.left = append(p.left, placement.Note{Where: where, Message: fmt.Sprintf(format, args...)})
}

// add copies the table of the sheet with an index.
func (c *transcriber) add(ctx context.Context, original *table.Table, index int) {
	if c == nil || c.in.log.Refusals() > 0 {
		return
	}
	t, fields := original.Copy()
	role := cmp.Or(c.in.book.Tables[index].Role, t.Spec().Name)
	p := page{Sheet: &transcript.Sheet{Role: role, Name: c.sheetName(t, role)}, index: index}
	if t.IsMatrix() {
		fields = slices.SortedStableFunc(slices.Values(fields), func(a, b *table.Field) int { return placeInList(a) - placeInList(b) })
		p.Matrix = role == "Bids" || role == "Costs"
	}
	for _, f := range fields {
		p.Columns = append(p.Columns, transcript.Column{
			Role: f.Name, Header: c.header(t, f), Currency: transcript.Currency(f.Currency()), Percent: f.Name == "" && f.ShowsPercent(),
			Remaining: f.Name == "Budget" && leftWords.In(f.Heading()),
		})
	}
	for range t.Records(ctx) {
		row := make([]any, len(fields))
		for j, f := range fields {
			row[j] = c.value(t, f)
		}
		p.Rows = append(p.Rows, row)
		if role == "Settings" {
			c.copySetting(p.Sheet, row)
		}
	}
	if role == "Scenarios" && t.IsMatrix() && p.Index("Scenario") >= 0 {
		c.orderScenarios(p.Sheet)
	}
	c.nameEmpty(p.Sheet)
	p.listLeft(original)
	c.pages = append(c.pages, p)
}

// placeInList orders the fields of a matrix as the columns of a list: the names, the values and any weights.
func placeInList(f *table.Field) int {
	order := []string{"Product", "Scenario", "Date", "Demand", "Site", "", "Weight"}
	if !slices.Contains(order, f.Name) {
		return slices.Index(order, "")
	}
	return slices.Index(order, f.Name)
}

// sheetName is the planner's, if it says what the sheet is and Excel allows it.
func (c *transcriber) sheetName(t *table.Table, role string) string {
	const longest = 31
	name := t.Sheet.Name
	id := c.in.identify(name)
	fits := id.role == role && id.page == 1 || id.role == "Bids" && role == "Costs" && !t.IsMatrix() // its header says so
	if !fits || len(utf16.Encode([]rune(name))) > longest || strings.ContainsAny(name, `:\/?*[]'`) {
		return role
	}
	return name
}

// header is the planner's, unless the column's role was worked out from something else.
func (c *transcriber) header(t *table.Table, f *table.Field) string {
	heading := strings.Clone(f.Heading())
	if f.Name == "" {
		return heading
	}
	column, listed := t.Spec().Column(f.Name)
	if !listed && !t.IsMatrix() && f.Kind == templates.Label { // it was adopted by its heading
		return heading
	}
	if !t.IsMatrix() && heading != "" && (c.in.fit(heading, column) != names.None || f.Stated && column.Kind == f.Kind && f.Name != "Share") {
		return heading
	}
	words := c.in.book.Words
	word := map[string]string{"Site": words.Site, "Demand": words.Demand, "Product": words.Product, "Scenario": f.Word}[f.Name]
	return cmp.Or(c.statedHeader(f.Name), word, f.Name)
}

// statedHeader is the planner's word for a column of names, if the Names sheet gives one that is in use.
func (c *transcriber) statedHeader(role string) string {
	if c.in.glossary == nil || c.sets[role] == nil {
		return ""
	}
	for _, e := range c.in.glossary.Entries {
		if e.Found && !e.OfSheet && names.Word(e.Means) == names.Word(role) && len(c.in.glossary.Lookup(e.Yours)) == 1 {
			return e.Yours
		}
	}
	return ""
}

// value is the current cell of a field, as the reader took it.
func (c *transcriber) value(t *table.Table, f *table.Field) any {
	switch {
	case f.Blank() || f.Spent:
		return nil
	case f.Name == "" && c.in.book.Zone != nil:
		return inZone(f.AsTyped(), c.in.book.Zone)
	case f.Name == "" || f.Kind == templates.Choice:
		return f.AsTyped()
	case f.Date:
		day, _ := f.Day()
		return day.Time()
	case f.Kind != templates.Label && f.Kind != templates.Rate && t.IsMatrix() && f.Marker():
		return 0.0
	case f.Kind != templates.Label:
		return f.Amount()
	}
	if set := c.sets[f.Name]; set != nil {
		if id, ok := set.FindCell(t.Sheet, f.Cell); ok {
			return set.Name(id)
		}
	}
	return strings.Clone(f.Text())
}

// inZone writes a stamp that carries a zone as the planner's has it, so that it keeps its day wherever it is carried.
func inZone(cell any, zone *time.Location) any {
	text, _ := cell.(string)
	if clock, ok := date.ClockOf(text); ok && clock.Zone != nil {
		if day, err := ParseDay(text); err == nil {
			return clock.In(date.Of(day), zone).Format(time.RFC3339)
		}
	}
	return cell
}

// copySetting says which setting a row is, and spares a Price its number style.
func (c *transcriber) copySetting(s *transcript.Sheet, row []any) {
	setting, _ := findSetting(c.in.glossary.Meaning(s.Text(row, "Setting")))
	s.Settings = append(s.Settings, setting.Name)
	if setting.Name == "Price" && s.Cell(row, "Value") != nil {
		s.Set(row, "Value", c.pricing.Price)
	}
}

// orderScenarios lists the cells of a matrix a scenario at a time, with a row for each scenario that has no cell.
func (c *transcriber) orderScenarios(s *transcript.Sheet) {
	place, listed := map[string]int{}, map[string]bool{}
	for _, row := range s.Rows {
		listed[s.Text(row, "Scenario")] = true
	}
	for k, name := range c.in.keys.Scenarios.Names() {
		place[name] = k
		if !listed[name] && len(s.Rows) > 0 {
			row := slices.Clone(s.Rows[0])
			s.Set(row, "Scenario", name)
			s.Set(row, "Quantity", 0.0)
			s.Rows = append(s.Rows, row)
		}
	}
	slices.SortStableFunc(s.Rows, func(a, b []any) int { return place[s.Text(a, "Scenario")] - place[s.Text(b, "Scenario")] })
}

// nameEmpty gives its role to a tentative column that is yet to be filled in.
func (c *transcriber) nameEmpty(s *transcript.Sheet) {
	for _, ours := range describe(s.Role).Columns {
		if !traitsOf(s.Role, ours.Name).Tentative {
			continue
		}
		for j, column := range s.Columns {
			isEmpty := !slices.ContainsFunc(s.Rows, func(row []any) bool { return row[j] != nil })
			if column.Role == "" && isEmpty && s.Index(ours.Name) < 0 && c.in.fit(column.Header, ours) == names.Sure {
				s.Columns[j].Role = ours.Name
			}
		}
	}
}

func (p *page) listLeft(t *table.Table) {
	for _, c := range t.Columns() {
		if t.IsMatrix() && c.Field == nil {
			p.leave(t.Sheet.Where(c.Header), "%s, beside the matrix", notes.Column(c.Heading))
		}
	}
	for _, f := range t.Fields() {
		if f.Date && f.HasTimes() {
			p.leave(t.Sheet.Where(f.Header), "the time of day in this column; the dates are carried")
		}
	}
	if n := t.Changes.LeftOut; n > 0 {
		p.leave(t.Sheet.Name, "%s that did not count, such as orders that are done or stock that is not free", notes.Count(n, "row"))
	}
	for _, c := range t.Columns() {
		if t.Changes.IsSpent(c.Header.Col) {
			p.leave(t.Sheet.Where(c.Header), "the cells of %s, since the numbers that are carried allow for them", notes.Column(c.Heading))
		}
	}
	if n := t.OtherRows(); n > 0 {
		p.leave(t.Sheet.Name, "%s outside the table, such as titles, totals or remarks", notes.Count(n, "row"))
	}
	if t.Sheet.Formulas > 0 {
		p.leave(t.Sheet.Name, "its formulas; their results are carried as values")
	}
}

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
