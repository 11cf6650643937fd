package xlsx

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
)

// Sheet reads the sheet with that index in Names. Its errors are those of Open, and the sheet is then incomplete.
func (w *Workbook) Sheet(ctx context.Context, index int) (*grid.Sheet, error) {
	return w.read(ctx, index, w.budget)
}

// Head reads as many of the first rows of a sheet as fit a budget of their own.
func (w *Workbook) Head(ctx context.Context, index int, budget *grid.Budget) (*grid.Sheet, error) {
	sheet, err := w.read(ctx, index, budget)
	if err != nil && !errors.Is(err, grid.ErrTooLarge) {
		return nil, err
	}
	return sheet, nil
}

func (w *Workbook) read(ctx context.Context, index int, budget *grid.Budget) (*grid.Sheet, error) {
	part := w.sheets[index]
	sheet := grid.New(part.name, budget)
	sheet.Hidden, sheet.Shared, sheet.Formats = part.hidden, w.shared, w.formats
	sheet.From1904 = w.from1904
	r := sheetReader{book: w, sheet: sheet, budget: budget}
	err := w.scanPart(ctx, part.part, func(s *scanner) {
		switch r.scanner = s; {
		case s.is("sheetData"):
			for s.child(2) {
				if s.is("row") {
					r.readRows()
				}
			}
		case s.is("mergeCells"):
			for s.child(2) {
				r.readMerge()
			}
		}
	})
	if errors.Is(err, errLongText) {
		err = FileError(fmt.Sprintf("%s: %v", sheet.Where(grid.Cell{Row: int32(r.row), Col: uint16(r.next)}), err))
	}
	if err != nil {
		return sheet, err
	}
	return sheet, sheet.Merge(r.merges)
}

type sheetReader struct {
	*scanner
	book    *Workbook
	sheet   *grid.Sheet
	budget  *grid.Budget
	merges  []grid.Range
	row     int
	col     int // of the last cell; -1 at the start of a row
	next    int // the column of the cell that is being read
	value   []byte
	source  []byte
	rowTail []byte // the start tag of the row, after its number
}

// A rawCell is a cell as the XML has it.
type rawCell struct {
	style             int
	kind              byte // the first letter of its type, with 't' for a formula's text and 'n' by default
	value             []byte
	formula, hasValue bool
}

const rowDepth = 3

func (r *sheetReader) check(err error) {
	if err != nil {
		r.fail(err)
	}
}

// readRows reads the row just started, and any that follow it in the same form.
func (r *sheetReader) readRows() {
	row := r.row + 1
	if ref := r.attr("r"); ref != nil {
		row = whole(ref)
	}
	hidden := r.flag("hidden")
	r.rowTail = r.rowTail[:0]
	if tail, ok := cutPrefix(r.tag, `<row r="`); ok && !r.closing {
		_, n := leadingWhole(tail)
		r.rowTail = append(r.rowTail, tail[n:]...)
	}
	for r.startRow(row) {
		for r.readPlainCell() {
			continue
		}
		var follows bool
		if row, follows = r.nextPlainRow(); !follows {
			r.readCells()
		}
		if r.check(r.sheet.EndRow(hidden, 0)); !follows {
			return
		}
	}
}

func (r *sheetReader) startRow(row int) bool {
	if row > grid.MaxRows {
		r.fail(FileError(fmt.Sprintf("%s!A%d passes Excel's limit of %d rows. Export the sheets as CSV files, and give their folder",
			r.sheet.Name, row, grid.MaxRows)))
	} else if row <= r.row {
		r.fail(fmt.Errorf("the row after row %d is out of order", r.row))
	}
	r.row, r.col = row, -1
	return r.err == nil
}

// nextPlainRow is a short cut past the end of a row and the start of the next, if only its number differs.
func (r *sheetReader) nextPlainRow() (row int, ok bool) {
	b, ok := cutPrefix(r.ahead(), `</row><row r="`)
	row, n := leadingWhole(b)
	if !ok || len(r.rowTail) == 0 || r.rowTail[0] != '"' || !bytes.HasPrefix(b[n:], r.rowTail) {
		return 0, false
	}
	r.pos = len(r.buf) - len(b) + n + len(r.rowTail)
	return row, true
}

// readCells reads the rest of a row, and its end.
func (r *sheetReader) readCells() {
	for {
		if r.readPlainCell() {
			continue
		}
		if !r.child(rowDepth) {
			return
		}
		if r.is("c") {
			r.readCell()
		}
	}
}

// readPlainCell is a short cut for the form that nearly every cell has, <c r="B7" s="1" t="s"><v>42</v></c>.
// It reads nothing if the next bytes are anything else.
func (r *sheetReader) readPlainCell() bool {
	if r.closing || r.depth() != rowDepth || r.err != nil {
		return false
	}
	b, ok := cutPrefix(r.ahead(), `<c r="`)
	if !ok {
		return false
	}
	row, col, n := parseAddress(b)
	b = b[n:]
	c := rawCell{kind: 'n', hasValue: true}
	if b, ok = cutPrefix(b, `" s="`); ok {
		c.style, n = leadingWhole(b)
		b = b[n:]
	}
	if b, ok = cutPrefix(b, `" t="s`); ok {
		c.kind = 's'
	} else {
		b, _ = cutPrefix(b, `" t="n`)
	}
	if b, ok = cutPrefix(b, `"><v>`); !ok {
		return false
	}
	for n = 0; n < len(b) && b[n] >= '-' && b[n] <= '9'; {
		n++
	}
	c.value = b[:n]
	if b, ok = cutPrefix(b[n:], `</v></c>`); !ok {
		return false
	}
	r.pos = len(r.buf) - len(b)
	r.add(row, col, &c)
	return true
}

func cutPrefix(b []byte, prefix string) ([]byte, bool) {
	if len(b) >= len(prefix) && string(b[:len(prefix)]) == prefix {
		return b[len(prefix):], true
	}
	return b, false
}

func (r *sheetReader) readCell() {
	row, col := r.row, r.col+1
	if ref := r.attr("r"); ref != nil {
		var n int
		if row, col, n = parseAddress(ref); n < len(ref) {
			row = -1
		}
	}
	r.next = col
	c := rawCell{style: whole(r.attr("s")), kind: 'n'}
	if kind := r.attr("t"); string(kind) == "str" {
		c.kind = 't'
	} else if len(kind) > 0 {
		c.kind = kind[0]
	}
	r.value, r.source = r.value[:0], append(r.source[:0], '=')
	for r.child(rowDepth + 1) {
		switch {
		case r.is("f"):
			c.formula, r.source = true, r.appendText(r.source)
		case r.is("v"):
			c.hasValue, r.value = true, r.appendText(r.value[:0])
		case r.is("is"):
			c.hasValue, c.kind, r.value = true, 'i', r.appendRichText(r.value[:0])
		}
	}
	c.value = bytes.TrimSpace(r.value)
	r.add(row, col, &c)
}

func (r *sheetReader) add(row, col int, c *rawCell) {
	if col >= grid.MaxColumns {
		r.fail(FileError(fmt.Sprintf("after %s!XFD%d the row passes Excel's limit of %d columns. Lay the table out as a list",
			r.sheet.Name, r.row, grid.MaxColumns)))
		return
	} else if row != r.row || col <= r.col {
		r.fail(fmt.Errorf("a cell of row %d is out of order", r.row))
		return
	}
	r.col = col
	if err := r.addValue(int32(row), uint16(col), c); errors.Is(err, grid.ErrTooLarge) {
		r.fail(err)
	} else if err != nil {
		r.fail(fmt.Errorf("%s %w", r.sheet.Where(grid.Cell{Row: int32(row), Col: uint16(col)}), err))
	}
}

func (r *sheetReader) addValue(row int32, col uint16, c *rawCell) error {
	if c.formula && r.book.stale {
		r.sheet.Stale = true
	}
	if c.formula && r.uncalculated(c) {
		return r.sheet.AddError(row, col, grid.Uncalculated, r.source)
	}
	if len(c.value) == 0 {
		return nil
	}
	switch c.kind {
	case 'n':
		return r.addNumber(row, col, c)
	case 's':
		i := whole(c.value)
		if i < 0 || i >= len(r.book.spans) {
			return errors.New("refers to a text that is not there")
		}
		r.sheet.AddShared(row, col, r.book.spans[i])
		return nil
	case 't':
		return r.sheet.AddText(row, col, unescapeText(c.value))
	case 'i':
		return r.sheet.AddText(row, col, c.value)
	case 'd':
		return r.sheet.AddText(row, col, isoDate(c.value))
	case 'b':
		if string(c.value) == "1" || string(c.value) == "true" {
			return r.sheet.AddText(row, col, []byte("TRUE"))
		}
		return r.sheet.AddText(row, col, []byte("FALSE"))
	case 'e':
		return r.sheet.AddError(row, col, grid.Error, c.value)
	}
	return errors.New("has an unknown type")
}

// uncalculated reports whether a formula has no result, or only the 0 that some writers store in place of one.
func (r *sheetReader) uncalculated(c *rawCell) bool {
	if len(c.value) == 0 {
		isText := c.kind == 't' || c.kind == 'i'
		return !c.hasValue || !isText
	}
	return r.book.recalculate && c.kind != 's' && string(c.value) == "0"
}

func (r *sheetReader) addNumber(row int32, col uint16, c *rawCell) error {
	v, ok := number.Plain(c.value)
	if !ok {
		var err error
		if v, err = strconv.ParseFloat(string(c.value), 64); err != nil && !errors.Is(err, strconv.ErrRange) {
			return fmt.Errorf("has %.20q for a number", c.value)
		}
	}
	if c.formula {
		if r.sheet.Formulas++; v == 0 {
			r.sheet.ZeroFormulas++
		}
	}
	var format uint8
	if c.style >= 0 && c.style < len(r.book.styles) {
		format = r.book.styles[c.style]
	}
	r.sheet.AddNumber(row, col, v, format)
	return nil
}

// isoDate writes the date of a Strict workbook as grid writes one that is stored as a number.
func isoDate(b []byte) []byte {
	b, _, _ = bytes.Cut(bytes.TrimSuffix(b, []byte("Z")), []byte("."))
	return bytes.Replace(bytes.TrimSuffix(b, []byte("T00:00:00")), []byte("T"), []byte(" "), 1)
}

func (r *sheetReader) readMerge() {
	const rangeBytes = 32
	from, to, isRange := bytes.Cut(r.attr("ref"), []byte(":"))
	if !isRange {
		return
	}
	top, left, _ := parseAddress(from)
	bottom, right, _ := parseAddress(to)
	if top < 1 || bottom < top || bottom > grid.MaxRows || left < 0 || right < left || right >= grid.MaxColumns {
		r.fail(fmt.Errorf("%.20q is not a range to merge", r.attr("ref")))
		return
	}
	r.merges = append(r.merges, grid.Range{Top: int32(top), Bottom: int32(bottom), Left: uint16(left), Right: uint16(right)})
	r.check(r.budget.Spend(rangeBytes))
}
