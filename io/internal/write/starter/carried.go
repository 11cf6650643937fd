package starter

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/templates"
)

const (
	streamedRows = 20_000 // from which a sheet is streamed, to save memory
	widestMatrix = 200    // sites across; more make a list
	longestList  = 30     // lines under one heading of the instructions
	dateFormat   = "yyyy-mm-dd"
)

// A Cover is what the first sheet of a carried workbook says.
type Cover struct {
	Title, Booked      string
	Site, Demand       string // the planner's words
	FillIn, NotCarried []string
}

// Carried returns a workbook in the templates' layout with the tables of a transcript.
func Carried(ctx context.Context, book *transcript.Book, cover Cover) ([]byte, error) {
	w := workbook{title: cover.Title, purpose: cover.Booked, site: strings.ToLower(cover.Site), demand: strings.ToLower(cover.Demand)}
	w.addList("Still to fill in", cover.FillIn)
	w.addList("Not carried", cover.NotCarried)
	var sheets []*transcript.Sheet
	for _, s := range book.Sheets {
		s = asMatrix(s, book.Sheet("Sites"))
		t := table{role: s.Role, name: s.Name, about: describeSheet(s.Role).Hint}
		for _, c := range s.Columns {
			t.columns = append(t.columns, column{c.Role, c.Header})
		}
		if s.Role != "Settings" { // which the instructions have a line of their own for
			w.tables = append(w.tables, t)
		}
		sheets = append(sheets, s)
	}
	b := w.begin()
	for _, s := range sheets {
		b.addCarried(ctx, s, book.Currency)
	}
	b.check(ctx.Err())
	return b.finish()
}

func (w *workbook) addList(heading string, lines []string) {
	if len(lines) > longestList {
		lines = append(lines[:longestList:longestList], fmt.Sprintf("And %d more, which hedgeplan next printed.", len(lines)-longestList))
	}
	if len(lines) > 0 {
		w.lists = append(w.lists, append([]string{heading}, lines...))
	}
}

func describeSheet(role string) templates.Sheet {
	sheets := append(track.Sheets(), templates.Sheets()...)
	return sheets[slices.IndexFunc(sheets, func(s templates.Sheet) bool { return s.Name == role })]
}

// describe gives a column of a sheet, both by their roles. One of the planner's own has none.
func (b *builder) describe(sheet, role string) (templates.Column, templates.Traits) {
	column, traits := templates.Describe(sheet, role)
	if column.Name == "" {
		column, _ = describeSheet(sheet).Column(role)
	}
	switch {
	case role == "":
		column.Kind, column.Hint = templates.Choice, "A column of your own. The plan does not use it."
	case column.Name == "":
		b.check(fmt.Errorf("the sheet %s has no column %s", sheet, role))
	case track.IsSigned(role):
		column.Kind = templates.Choice
	}
	return column, traits
}

// widthOf is that of a column which shows its header whole.
func widthOf(header string) float64 {
	const padding, widest = 4, 40
	return min(float64(utf8.RuneCountInString(header)+padding), widest)
}

// titleOf cuts a header to the 32 UTF-16 units that Excel allows the title of a prompt.
func titleOf(header string) string {
	const longest = 32
	for len(header) > longest {
		_, size := utf8.DecodeLastRuneInString(header)
		header = header[:len(header)-size]
	}
	return header
}

// asMatrix lays out the lanes that were a matrix as one again, with the sites across in the order of their sheet.
func asMatrix(s, sites *transcript.Sheet) *transcript.Sheet {
	if !s.Matrix || len(s.Rows) == 0 {
		return s
	}
	site, value := s.Index("Site"), s.Columns[len(s.Columns)-1]
	m := &transcript.Sheet{Role: s.Role, Name: s.Name, Columns: slices.Clone(s.Columns[:site])}
	hasLane, columnOf, rowOf := map[any]bool{}, map[any]int{}, map[[2]any][]any{}
	for _, row := range s.Rows {
		hasLane[row[site]] = true
	}
	for _, row := range sites.Rows {
		if name := sites.Text(row, "Site"); hasLane[name] && columnOf[name] == 0 {
			value.Header = name
			columnOf[name], m.Columns = len(m.Columns), append(m.Columns, value)
		}
	}
	if len(columnOf) > widestMatrix {
		return s
	}
	for _, row := range s.Rows {
		key := [2]any{s.Cell(row, "Product"), s.Cell(row, "Demand")}
		if rowOf[key] == nil {
			rowOf[key] = m.Add(map[string]any{"Product": key[0], "Demand": key[1]})
		}
		rowOf[key][columnOf[row[site]]] = row[len(row)-1]
	}
	return m
}

// addCarried adds a sheet, and as many more as its rows need, which the reader takes as its continuation.
func (b *builder) addCarried(ctx context.Context, s *transcript.Sheet, currency transcript.Currency) {
	const perSheet = excelize.TotalRows - 1
	for from := 0; ctx.Err() == nil && (from == 0 || from < len(s.Rows)); from += perSheet {
		t := table{role: s.Role, name: s.Name}
		if from > 0 {
			t.name = fmt.Sprint(s.Role, " ", 1+from/perSheet)
		}
		b.ownStyles = map[int]int{}
		for j, c := range s.Columns {
			t.columns = append(t.columns, column{c.Role, c.Header})
			if format := formatOf(s, j, currency); format != "" {
				b.ownStyles[j] = b.numberStyle(format, "right")
			}
		}
		b.addTable(t)
		rows := s.Rows[from:min(from+perSheet, len(s.Rows))]
		b.check(b.file.SetSheetDimension(t.name, "A1:"+cell(len(s.Columns)-1, 1+len(rows))))
		b.fitColumns(t, rows)
		if len(rows) < streamedRows {
			b.setRows(t.name, rows)
		} else {
			b.streamRows(ctx, t, rows)
		}
	}
	if s.Role == "Settings" {
		b.checkSettings(s, currency)
	}
}

func (b *builder) numberStyle(format, side string) int {
	return b.style(excelize.Style{CustomNumFmt: &format, Alignment: &excelize.Alignment{Horizontal: side, Indent: 1}})
}

// formatOf is the number format of a column, or empty for the templates' own.
func formatOf(s *transcript.Sheet, j int, currency transcript.Currency) string {
	c := s.Columns[j]
	_, traits := templates.Describe(s.Role, c.Role)
	isDate := func(row []any) bool { _, ok := row[j].(time.Time); return ok }
	switch {
	case s.Role == "Settings":
		return ""
	case c.Role == "" && slices.ContainsFunc(s.Rows, isDate):
		return dateFormat
	case c.Percent:
		return "0.0#%"
	case track.IsSigned(c.Role), slices.Contains([]string{track.Earned, track.Advised, track.UsualEarned, track.Hindsight, track.Freight}, c.Role):
		return inCurrency("#,##0.00", currency)
	case showsCurrency(c.Role, traits) || c.Currency.Symbol != "":
		return inCurrency("#,##0.00##", cmp.Or(c.Currency, currency))
	}
	return ""
}

func inCurrency(digits string, c transcript.Currency) string {
	switch {
	case c.Symbol == "":
		return digits
	case c.After:
		return digits + `" ` + c.Symbol + `"`
	}
	return `"` + c.Symbol + `"` + digits
}

// checkSettings gives each value its drop-down or check, and its format.
func (b *builder) checkSettings(s *transcript.Sheet, currency transcript.Currency) {
	settings := templates.Settings()
	for i, name := range s.Settings {
		at, k := cell(s.Index("Value"), 2+i), slices.IndexFunc(settings, func(s templates.Setting) bool { return s.Name == name })
		if name == "Price" {
			b.check(b.file.SetCellStyle(s.Name, at, at, b.numberStyle(inCurrency("#,##0.00##", currency), "left")))
		} else if k >= 0 {
			b.validate(s.Name, at, b.settingRule(settings[k], at))
		}
		if isDay(name) {
			b.check(b.file.SetCellStyle(s.Name, at, at, b.numberStyle(dateFormat, "left")))
		}
	}
}

// fitColumns widens the columns whose texts, in the first rows, are longer than names usually are.
func (b *builder) fitColumns(t table, rows [][]any) {
	const sampled = 200
	for j := range t.columns {
		width, err := b.file.GetColWidth(t.name, letter(j))
		for _, row := range rows[:min(len(rows), sampled)] {
			text, _ := row[j].(string)
			width = max(width, min(float64(utf8.RuneCountInString(text)+2), remarkWidth))
		}
		b.check(err, b.file.SetColWidth(t.name, letter(j), letter(j), width))
	}
}

// stored gives the cells of a row with their dates as Excel's serial numbers.
func stored(row []any) []any {
	const unixEpoch, secondsADay = 25569, 24 * 60 * 60
	row = slices.Clone(row)
	for j, cell := range row {
		if t, ok := cell.(time.Time); ok {
			row[j] = unixEpoch + float64(t.Unix())/secondsADay
		}
	}
	return row
}

func (b *builder) setRows(sheet string, rows [][]any) {
	for i, row := range rows {
		for j, value := range stored(row) {
			switch v := value.(type) {
			case float64: // as digits, since excelize cuts a float to 15 of them
				b.check(b.file.SetCellDefault(sheet, cell(j, 2+i), strconv.FormatFloat(v, 'f', -1, 64)))
			case string:
				b.check(b.file.SetCellStr(sheet, cell(j, 2+i), v))
			}
		}
	}
}

// streamRows writes the header again, since a stream starts from no rows. Its numbers keep 15 digits, as many as Excel shows.
func (b *builder) streamRows(ctx context.Context, t table, rows [][]any) {
	header, styles := make([]any, len(t.columns)), make([]int, len(t.columns))
	for j, c := range t.columns {
		style, err := b.file.GetCellStyle(t.name, cell(j, 1))
		header[j] = excelize.Cell{StyleID: style, Value: c.header}
		b.check(err)
		styles[j], err = b.file.GetColStyle(t.name, letter(j))
		b.check(err)
	}
	stream, err := b.file.NewStreamWriter(t.name)
	if err == nil {
		err = stream.SetRow("A1", header)
	}
	for i := 0; i < len(rows) && err == nil; i++ {
		row := stored(rows[i])
		for j, value := range row {
			row[j] = excelize.Cell{StyleID: styles[j], Value: value}
		}
		err = cmp.Or(stream.SetRow(cell(0, 2+i), row), ctx.Err())
	}
	if err == nil {
		err = stream.Flush()
	}
	b.check(err)
}
