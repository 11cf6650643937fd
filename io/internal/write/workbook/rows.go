package workbook

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

const flushSize = 128 << 10 // bytes of XML between writes, and between looks at the context

// A rowWriter streams the sheetData of one page.
type rowWriter struct {
	out     io.Writer
	page    *page
	styles  *styles
	buf     []byte
	letters []string // of each column
	row     []byte   // the number of the open row
	hidden  bool     // the next row is
	recent  []styleID
}

// A styleID remembers the last style of a column, which is nearly always its next.
type styleID struct {
	style style
	id    int
}

func (l *layout) writeRows(ctx context.Context, out io.Writer, p *page, st *styles) error {
	w := &rowWriter{out: out, page: p, styles: st, recent: make([]styleID, len(p.widths))}
	for j := range p.widths {
		w.letters = append(w.letters, columnName(j))
	}
	for _, it := range p.items {
		switch bl := it.block.(type) {
		case text:
			w.open(it.row, bl.height(p.width(0, p.span)))
			if bl.words != "" {
				w.text(0, bl.words, style{look: bl.look, wrap: true})
			}
			w.close()
		case *Chart:
			for i := range bl.rows() {
				w.open(it.row+i, rowHeight)
				w.close()
			}
		case *Table:
			w.header(bl, l.measures[bl], it.row)
			for i, cells := range bl.rows[it.from:it.to] {
				w.hidden = bl.hidden[it.from+i]
				w.body(bl, l.measures[bl], it.row+1+i, cells)
				if len(w.buf) >= flushSize {
					if err := w.flush(ctx); err != nil {
						return err
					}
				}
			}
		}
	}
	return w.flush(ctx)
}

func (w *rowWriter) flush(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	_, err := w.out.Write(w.buf)
	w.buf = w.buf[:0]
	return err
}

func (w *rowWriter) header(t *Table, measures []measure, row int) {
	w.open(row, w.page.headerHeight(t))
	for j, c := range t.columns {
		w.text(j, c.Header, style{look: lookHeader, wrap: true, right: measures[j].numeric})
	}
	w.runOn(t, style{look: lookHeader})
	w.close()
}

func (w *rowWriter) body(t *Table, measures []measure, row int, cells []Cell) {
	lines := w.page.lines(t, measures, cells)
	if lines > 1 {
		w.open(row, float64(lines*rowHeight+2))
	} else {
		w.open(row, 0)
	}
	for j := range t.columns {
		var c Cell
		if j < len(cells) {
			c = cells[j]
		}
		st := style{bold: c.bold, right: measures[j].numeric}
		if c.isNumber() {
			st.format = c.format(t.decimals(cells, measures[j]))
			w.number(j, c.number, st)
			continue
		}
		if c.isLink() {
			st.look = lookLink
		}
		st.wrap, st.text = lines > 1, !st.right && len(c.text) <= maxTextFormat
		w.text(j, c.words(), st)
	}
	w.runOn(t, style{})
	w.close()
}

// runOn styles the cells that a Wide column is merged with, since each draws its own border.
func (w *rowWriter) runOn(t *Table, st style) {
	if t.isWide(len(t.columns) - 1) {
		for j := len(t.columns); j < w.page.span; j++ {
			w.text(j, "", st)
		}
	}
}

// open starts a row; a height of 0 leaves it to Excel.
func (w *rowWriter) open(row int, height float64) {
	w.row = strconv.AppendInt(w.row[:0], int64(row), 10)
	w.buf = append(append(w.buf, `<row r="`...), w.row...)
	if w.hidden {
		w.buf = append(w.buf, `" hidden="1`...)
		w.hidden = false
	}
	if height > 0 {
		w.buf = append(w.buf, `" customHeight="1" ht="`...)
		w.buf = strconv.AppendFloat(w.buf, min(height, excelize.MaxRowHeight), 'f', -1, 64)
	}
	w.buf = append(w.buf, `">`...)
}

func (w *rowWriter) close() { w.buf = append(w.buf, `</row>`...) }

// start writes a cell's tag up to the closing quote of its style.
func (w *rowWriter) start(column int, st style) {
	recent := &w.recent[column]
	if recent.id == 0 || recent.style != st {
		*recent = styleID{st, w.styles.id(st)}
	}
	b := append(append(append(w.buf, `<c r="`...), w.letters[column]...), w.row...)
	w.buf = strconv.AppendInt(append(b, `" s="`...), int64(recent.id), 10)
}

func (w *rowWriter) number(column int, v float64, st style) {
	w.start(column, st)
	w.buf = append(appendNumber(append(w.buf, `"><v>`...), v), `</v></c>`...)
}

func (w *rowWriter) text(column int, s string, st style) {
	w.start(column, st)
	switch {
	case s == "":
		w.buf = append(w.buf, `"/>`...)
		return
	case s[0] <= ' ' || s[len(s)-1] <= ' ' || strings.Contains(s, "\n"):
		w.buf = append(w.buf, `" t="inlineStr"><is><t xml:space="preserve">`...)
	default:
		w.buf = append(w.buf, `" t="inlineStr"><is><t>`...)
	}
	w.buf = append(appendText(w.buf, clip(s, excelize.TotalCellChars)), `</t></is></c>`...)
}

// appendNumber writes the shortest digits that read back as v.
func appendNumber(b []byte, v float64) []byte {
	if v > -hugeNumber && v < hugeNumber && v == float64(int64(v)) {
		return strconv.AppendInt(b, int64(v), 10)
	}
	return strconv.AppendFloat(b, v, 'G', -1, 64)
}

// appendText escapes s for XML. Characters that XML forbids get Excel's own escape, _xHHHH_,
// and so does the underscore of text that looks like one.
func appendText(b []byte, s string) []byte {
	for i, r := range s {
		switch {
		case r == '&':
			b = append(b, "&amp;"...)
		case r == '<':
			b = append(b, "&lt;"...)
		case r == '>':
			b = append(b, "&gt;"...)
		case r < ' ' && r != '\t' && r != '\n', r == 0xFFFE, r == 0xFFFF, r == '_' && isEscape(s[i:]):
			b = fmt.Appendf(b, "_x%04X_", r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

func isEscape(s string) bool {
	if len(s) < len("_xHHHH_") || s[1] != 'x' || s[6] != '_' {
		return false
	}
	_, err := strconv.ParseUint(s[2:6], 16, 16)
	return err == nil
}

// clip cuts s to a limit in UTF-16 units, which is how Excel counts.
func clip(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	for i, r := range s {
		if limit -= utf16.RuneLen(r); limit < 0 {
			return s[:i]
		}
	}
	return s
}

// columnName gives the letters of a column counted from 0.
func columnName(column int) string {
	name := ""
	for n := column + 1; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}

// cellName gives the address of a cell by its column, counted from 0, and its row, counted from 1.
func cellName(column, row int) string { return columnName(column) + strconv.Itoa(row) }

// quoted is a sheet's name as a reference needs it.
func quoted(sheet string) string { return "'" + sheet + "'" }
