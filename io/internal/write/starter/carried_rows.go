package starter

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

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
