// Package column builds the tables of a result from typed columns. A column declares its header, its hint, whether it is
// present or hidden, and how to get its cell from a row, so that headers and cells cannot fall out of step.
package column

import (
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
)

// Of is a column for rows of type R. Its methods return a changed copy.
type Of[R any] struct {
	head           workbook.Column
	cell           func(R) workbook.Cell
	bold           func(R) bool
	currency       workbook.Currency
	absent, pinned bool
}

// New is a column whose cells may be of any kind.
func New[R any](header string, cell func(R) workbook.Cell) Of[R] {
	return Of[R]{head: workbook.Column{Header: header}, cell: cell}
}

// Text is a column of names or sentences.
func Text[R any](header string, get func(R) string) Of[R] {
	return New(header, func(r R) workbook.Cell { return workbook.Text(get(r)) })
}

// Number is a column of amounts. Here and in the other numeric columns, NaN and Inf are blank.
func Number[R any](header string, get func(R) float64) Of[R] {
	return New(header, func(r R) workbook.Cell { return workbook.Number(get(r)) })
}

// Change is a column of amounts that show their sign.
func Change[R any](header string, get func(R) float64) Of[R] {
	return New(header, func(r R) workbook.Cell { return workbook.Change(get(r)) })
}

// Fixed is a column of numbers with the given decimals.
func Fixed[R any](header string, decimals int, get func(R) float64) Of[R] {
	return New(header, func(r R) workbook.Cell { return workbook.Fixed(get(r), decimals) })
}

// Percent is a column of shares with the given decimals.
func Percent[R any](header string, decimals int, get func(R) float64) Of[R] {
	return New(header, func(r R) workbook.Cell { return workbook.Percent(get(r), decimals) })
}

// Floor is a column of guarantees.
func Floor[R any](header string, get func(R) float64) Of[R] {
	return New(header, func(r R) workbook.Cell { return FloorCell(get(r)) })
}

// FloorCell stores a guarantee rounded down, so that no other number format can show more than is proven.
func FloorCell(share float64) workbook.Cell { return workbook.Percent(figure.RoundDown(share), 1) }

// If leaves the column out of its table unless a condition holds. The cells of a column that is left out are never asked for.
func (c Of[R]) If(present bool) Of[R] { c.absent = c.absent || !present; return c }

// HiddenIf hides the column on a condition. It keeps its place and its values, for programs that read the sheet.
func (c Of[R]) HiddenIf(hidden bool) Of[R] { c.head.Hidden = hidden; return c }

// Optional hides the column if all its cells are blank.
func (c Of[R]) Optional() Of[R] { c.head.Optional = true; return c }

// Hint sets what is shown when the header is selected.
func (c Of[R]) Hint(hint string) Of[R] { c.head.Hint = hint; return c }

// Or gives the column another header and hint on a condition.
func (c Of[R]) Or(condition bool, header, hint string) Of[R] {
	if condition {
		c.head.Header, c.head.Hint = header, hint
	}
	return c
}

// Rough is for averages and totals; see [workbook.Column].
func (c Of[R]) Rough() Of[R] { c.head.Rough = true; return c }

// Long is for sentences.
func (c Of[R]) Long() Of[R] { c.head.Long = true; return c }

// Narrow is for remarks in a wide table.
func (c Of[R]) Narrow() Of[R] { c.head.Narrow = true; return c }

// Wide is for remarks in the last column of a short table.
func (c Of[R]) Wide() Of[R] { c.head.Wide = true; return c }

// Pinned keeps the column, and those before it, in view when a list is scrolled.
func (c Of[R]) Pinned() Of[R] { c.pinned = true; return c }

// In shows the column's amounts as money.
func (c Of[R]) In(m words.Money) Of[R] { c.currency = m.Currency; return c }

// Bold sets every cell in bold type.
func (c Of[R]) Bold() Of[R] { return c.BoldWhere(func(R) bool { return true }) }

// BoldWhere sets just the cells of the rows that pass a test in bold type.
func (c Of[R]) BoldWhere(test func(R) bool) Of[R] { c.bold = test; return c }

// Where leaves the cells blank but in the rows that pass a test. The others are never asked for.
func (c Of[R]) Where(test func(R) bool) Of[R] {
	get := c.cell
	c.cell = func(r R) (cell workbook.Cell) {
		if test(r) {
			cell = get(r)
		}
		return cell
	}
	return c
}

// BlankIf leaves every cell blank on a condition.
func (c Of[R]) BlankIf(blank bool) Of[R] { return c.Where(func(R) bool { return !blank }) }

// A Table takes rows of type R.
type Table[R any] struct {
	*workbook.Table
	columns []Of[R]
}

// NewTable returns a table of the columns that are present. It is on no sheet yet: see [workbook.Sheet.Place].
func NewTable[R any](columns ...Of[R]) Table[R] {
	var t Table[R]
	var heads []workbook.Column
	keys := 0
	for _, c := range columns {
		if !c.absent {
			heads, t.columns = append(heads, c.head), append(t.columns, c)
			keys = words.Pick(c.pinned, len(heads), keys)
		}
	}
	t.Table = workbook.NewTable(heads...)
	t.Keys = keys
	return t
}

// On adds a table to a sheet.
func On[R any](s *workbook.Sheet, columns ...Of[R]) Table[R] {
	t := NewTable(columns...)
	s.Place(t.Table)
	return t
}

// List adds a table with frozen headers and a filter to a sheet.
func List[R any](s *workbook.Sheet, columns ...Of[R]) Table[R] {
	t := On(s, columns...)
	t.Filter, t.Freeze = true, true
	return t
}

// Add appends rows.
func (t Table[R]) Add(rows ...R) {
	for _, r := range rows {
		cells := make([]workbook.Cell, len(t.columns))
		for j := range cells {
			c := &t.columns[j]
			if cells[j] = c.cell(r); c.currency != (workbook.Currency{}) {
				cells[j] = cells[j].In(c.currency)
			}
			if c.bold != nil && c.bold(r) {
				cells[j] = cells[j].Bold()
			}
		}
		t.Table.Add(cells...)
	}
}
