package workbook

import (
	"math"
	"slices"
	"strings"
)

// A Column is the head of one column of a table.
type Column struct {
	Header string
	Hint   string // shown when the header is selected; cut to Excel's 255 characters
	// Optional hides the column if it has no value at all. It keeps its place, for programs that read the sheet.
	// A column that another table of the sheet uses is never hidden.
	Optional bool
	// Hidden hides the column, with its values, on the same terms.
	Hidden bool
	// Narrow is for remarks in a wide table: their text wraps at about half the usual width.
	Narrow bool
	// Long is for sentences: the column may grow to twice the usual width before its text wraps.
	Long bool
	// Wide lets the last column run on to the edge of the page, for remarks in a short table.
	Wide bool
	// Rough is for averages and totals, whose last digits say nothing. The rough columns of a table show no
	// decimals if they reach the thousands in every row that is not all 0.
	Rough bool
}

// Columns returns plain columns with these headers.
func Columns(headers ...string) []Column {
	columns := make([]Column, len(headers))
	for i, h := range headers {
		columns[i].Header = h
	}
	return columns
}

// A Table is a row of headers over rows of cells.
type Table struct {
	Filter bool // put a filter on the headers; a sheet has one at most, on the first table that asks
	Freeze bool // keep the headers, and all above them, in view and on every printed page
	Keys   int  // with Freeze, the number of leading columns to keep in view
	ByRow  bool // choose the decimals of amounts for each row, not each column: for a list of unlike, rough figures

	columns []Column
	rows    [][]Cell
	hidden  map[int]bool // rows
	breaks  []int        // the rows that start a printed page
	scales  []scale
}

// NewTable returns a table that is on no sheet yet, so that a chart of it can come before it. See [Sheet.Place].
func NewTable(columns ...Column) *Table { return &Table{columns: columns} }

// A scale colours the columns from first to last.
type scale struct {
	first, last int
	low, high   float64
}

// Add appends a row, and keeps the slice. Missing cells are empty, and cells beyond the last column are ignored.
func (t *Table) Add(cells ...Cell) {
	t.rows = append(t.rows, cells[:min(len(cells), len(t.columns))])
}

// HideNext puts the next row out of view. Programs and charts still read it.
func (t *Table) HideNext() {
	if t.hidden == nil {
		t.hidden = map[int]bool{}
	}
	t.hidden[len(t.rows)] = true
}

// NewPage makes the next row start a printed page, unless it is the first. It is for a sheet with no chart.
func (t *Table) NewPage() {
	if len(t.rows) > 0 {
		t.breaks = append(t.breaks, len(t.rows))
	}
}

// Len is the number of rows added so far.
func (t *Table) Len() int { return len(t.rows) }

// ColourScale shades the columns from first to last (counted from 0), from red at low to green at high.
// Fixed ends keep differences that mean nothing from being painted as large.
func (t *Table) ColourScale(first, last int, low, high float64) {
	t.scales = append(t.scales, scale{first, last, low, high})
}

// A Range is a run of cells in one column of a table, for a chart.
type Range struct {
	table            *Table
	column, from, to int
}

// Column is the range of all the rows of a column (counted from 0), including those added later.
func (t *Table) Column(column int) Range { return Range{t, column, 0, math.MaxInt} }

// Rows is the range of a column from row from up to, but not including, row to (all counted from 0).
func (t *Table) Rows(column, from, to int) Range { return Range{t, column, from, to} }

// Index is the place of the last column with a header, counted from 0. It panics if there is none.
func (t *Table) Index(header string) int {
	for j, c := range slices.Backward(t.columns) {
		if c.Header == header {
			return j
		}
	}
	panic("workbook: no column is headed " + header)
}

// Under is the range of all the rows under a header, as [Table.Index] finds it.
func (t *Table) Under(header string) Range { return t.Column(t.Index(header)) }

// at returns a cell, which is empty if its row is short.
func (t *Table) at(row, column int) Cell {
	if column < len(t.rows[row]) {
		return t.rows[row][column]
	}
	return Cell{}
}

// A Cell is one value with its format. The zero Cell is empty.
type Cell struct {
	text     string // for a link, the words and the target with linkMark between them; for a number, its Currency
	number   float64
	kind     kind
	decimals int8
	bold     bool
}

type kind uint8

const (
	kindEmpty kind = iota
	kindText
	kindFileLink
	kindNumber // this kind and those after it hold a number
	kindChange
	kindFixed
	kindPercent
)

// linkMark cannot occur in a path.
const linkMark = "\x00"

// Text is a cell that stays text whatever it looks like, be it "=1+1" or "00501". Long text wraps.
func Text(s string) Cell {
	if s == "" {
		return Cell{}
	}
	return Cell{kind: kindText, text: s}
}

// Number is an amount, stored with all its digits. It is shown with as many decimals as suit its column, or
// with an exponent if it would look like 0 or is huge. Here and in the other numeric cells, NaN and Inf are empty.
func Number(v float64) Cell { return numeric(kindNumber, v, 0) }

// Change is a Number that shows its sign.
func Change(v float64) Cell { return numeric(kindChange, v, 0) }

// Count is a whole number.
func Count(n int) Cell { return Fixed(float64(n), 0) }

// Fixed is a number that is shown with the given decimals.
func Fixed(v float64, decimals int) Cell { return numeric(kindFixed, v, decimals) }

// Percent is a share, 1 being 100%, that is shown with the given decimals. Excel rounds to the nearest.
func Percent(v float64, decimals int) Cell { return numeric(kindPercent, v, decimals) }

func numeric(k kind, v float64, decimals int) Cell {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Cell{}
	}
	if v == 0 {
		v = 0 // not -0
	}
	return Cell{kind: k, number: v, decimals: int8(min(max(decimals, 0), maxDecimals))}
}

// FileLink opens a file. The path is absolute, or relative to the workbook's folder.
func FileLink(words, path string) Cell {
	return Cell{kind: kindFileLink, text: words + linkMark + path}
}

// A Currency marks amounts of money. The zero Currency leaves them bare.
type Currency struct{ marks string }

// NewCurrency returns the currency that puts these texts before and after the digits.
func NewCurrency(before, after string) Currency {
	if before+after == "" {
		return Currency{}
	}
	plain := strings.NewReplacer(`"`, "", linkMark, "")
	return Currency{plain.Replace(before) + linkMark + plain.Replace(after)}
}

// In returns a Number or a Change that is shown in a currency. It stays a number.
func (c Cell) In(currency Currency) Cell {
	if c.kind == kindNumber || c.kind == kindChange {
		c.text = currency.marks
	}
	return c
}

// Bold returns the cell in bold type.
func (c Cell) Bold() Cell {
	c.bold = true
	return c
}

func (c Cell) isNumber() bool { return c.kind >= kindNumber }
func (c Cell) isLink() bool   { return c.kind == kindFileLink }
