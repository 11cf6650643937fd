// Package grid holds the cells of a sheet, whatever file they came from, in flat blocks without pointers.
package grid

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"unicode"
)

// ErrTooLarge is returned when the cells of an input pass its Budget.
var ErrTooLarge = errors.New("too many cells")

// A Budget is the memory, in bytes, that all the sheets of an input may still take.
type Budget struct{ left atomic.Int64 }

// NewBudget returns a budget of n bytes.
func NewBudget(n int64) *Budget {
	b := new(Budget)
	b.left.Store(n)
	return b
}

// Spend takes n bytes, or returns ErrTooLarge.
func (b *Budget) Spend(n int) error {
	if b.left.Add(-int64(n)) < 0 {
		return ErrTooLarge
	}
	return nil
}

const (
	blockCells = 1 << 16 // a row is never split between blocks
	cellBytes  = 16
	blockRows  = 1 << 14
	rowBytes   = 24 // with what the reader of the table keeps for each
	spendEvery = 1 << 16
)

// TextCost is what a byte of text takes from a Budget, with the copies left behind as its store grows.
const TextCost = 3

// A Span is a piece of a long string.
type Span struct{ Offset, Length uint32 }

type row struct {
	start, length uint32 // start counts through the blocks
	fields        uint16
	hidden        bool
}

// A Sheet holds the rows that are not empty. Fill it row by row and left to right, with EndRow after each.
type Sheet struct {
	Name      string
	Hidden    bool
	Separator byte     // of a CSV file, else 0
	Garbled   bool     // it was read as Windows-1252, but seems to be in another encoding
	Shared    string   // the workbook's texts
	From1904  bool     // its workbook counts days from 1904
	Formats   []Format // the first is General
	// Formulas counts the formulas with a numeric result, and ZeroFormulas those where that is 0.
	Formulas, ZeroFormulas int
	Stale                  bool // it has formulas, and the workbook was saved without calculating them

	budget  *Budget
	prepaid int // bytes of text
	owed    int
	text    strings.Builder
	blocks  [][]Cell
	rows    [][]row // in blocks too
	length  int
	pending []Cell
	right   uint16
	turned  bool // its rows are the columns of the file
}

// New returns an empty sheet.
func New(name string, budget *Budget) *Sheet {
	return &Sheet{Name: name, Formats: []Format{{}}, budget: budget}
}

// Reserve makes room for n bytes of text at once, which costs less than growing to that.
func (s *Sheet) Reserve(n int) error {
	if err := s.budget.Spend(n); err != nil {
		return err
	}
	s.text.Grow(n)
	s.prepaid = n
	return nil
}

// AddNumber adds a number, shown in the format of that index.
func (s *Sheet) AddNumber(row int32, col uint16, v float64, format uint8) {
	s.pending = append(s.pending, Cell{math.Float64bits(v), row, col, uint16(Number) | uint16(format)<<formatShift})
}

// AddShared adds a piece of Shared, which must have been trimmed. An empty one is left out.
func (s *Sheet) AddShared(row int32, col uint16, span Span) {
	if span.Length > 0 {
		s.addText(row, col, span, uint16(kindOf(s.Shared[span.Offset:][:span.Length]))|sharedText)
	}
}

// AddText adds a copy of the text without the spaces around it. An empty one is left out.
func (s *Sheet) AddText(row int32, col uint16, text []byte) error {
	var flags uint16
	if isPaddedDash(text) {
		flags = paddedDash
	}
	text = Trim(text)
	if len(text) == 0 {
		return nil
	}
	at := s.text.Len()
	if at+len(text) > s.prepaid {
		if err := s.spend(TextCost * len(text)); err != nil {
			return err
		}
	}
	s.text.Write(text)
	s.addText(row, col, Span{uint32(at), uint32(len(text))}, flags|uint16(kindOf(s.text.String()[at:])))
	return nil
}

// isPaddedDash matches " -   ", and " - " as it comes with no decimals.
func isPaddedDash(text []byte) bool {
	return len(text) > 2 && text[0] == ' ' && text[len(text)-1] == ' ' && string(bytes.Trim(text, " ")) == "-"
}

// AddError adds an error value, or with Uncalculated a formula that has no result.
func (s *Sheet) AddError(row int32, col uint16, kind Kind, text []byte) error {
	at := s.text.Len()
	s.text.Write(text)
	s.addText(row, col, Span{uint32(at), uint32(len(text))}, uint16(kind))
	return s.spend(TextCost * len(text))
}

func (s *Sheet) addText(row int32, col uint16, span Span, flags uint16) {
	s.pending = append(s.pending, Cell{uint64(span.Offset)<<32 | uint64(span.Length), row, col, flags})
}

// EndRow closes the row. Fields is the number that a line of a CSV file has, with the empty ones.
func (s *Sheet) EndRow(hidden bool, fields int) error {
	if len(s.pending) == 0 {
		return nil
	}
	if s.length%blockRows == 0 {
		s.rows = append(s.rows, make([]row, 0, min(s.length, blockRows)))
	}
	block := &s.rows[s.length/blockRows]
	*block = append(*block, row{fields: uint16(fields), hidden: hidden})
	s.length++
	return s.store(s.row(s.length - 1))
}

func (s *Sheet) row(i int) *row { return &s.rows[uint(i)/blockRows][uint(i)%blockRows] }

// store makes the pending cells those of a row.
func (s *Sheet) store(r *row) error {
	n, last := len(s.pending), len(s.blocks)-1
	if last < 0 {
		s.blocks, last = append(s.blocks, nil), 0 // the first block grows, since most sheets are small
	} else if len(s.blocks[last])+n > blockCells {
		s.blocks, last = append(s.blocks, make([]Cell, 0, blockCells)), last+1
	}
	r.start, r.length = uint32(last*blockCells+len(s.blocks[last])), uint32(n)
	s.blocks[last] = append(s.blocks[last], s.pending...)
	s.right = max(s.right, s.pending[n-1].Col)
	s.pending = s.pending[:0]
	return s.spend(rowBytes + n*cellBytes)
}

// spend charges the budget in batches, since the other sheets share it.
func (s *Sheet) spend(n int) error {
	if s.owed += n; s.owed < spendEvery {
		return nil
	}
	n, s.owed = s.owed, 0
	return s.budget.Spend(n)
}

// Len is the number of rows that are not empty.
func (s *Sheet) Len() int { return s.length }

// Row returns the cells of the i-th row that is not empty, from left to right.
func (s *Sheet) Row(i int) []Cell {
	r := s.row(i)
	return s.blocks[r.start/blockCells][r.start%blockCells:][:r.length]
}

// RowHidden reports whether the i-th row is hidden or filtered out.
func (s *Sheet) RowHidden(i int) bool { return s.row(i).hidden }

// Fields is the number of fields in the i-th row of a CSV file.
func (s *Sheet) Fields(i int) int { return int(s.row(i).fields) }

// Text returns a cell as a name or a message would have it: a number as stored, unless its format makes it
// a date or a code. The result keeps the sheet's memory alive, so clone it to keep it.
func (s *Sheet) Text(c Cell) string {
	switch {
	case c.flags&sharedText != 0:
		return s.Shared[c.bits>>32:][:uint32(c.bits)]
	case c.Kind() == Number:
		return s.Format(c).show(c.Number())
	}
	return s.text.String()[c.bits>>32:][:uint32(c.bits)]
}

// Format returns the number format of a cell.
func (s *Sheet) Format(c Cell) Format { return s.Formats[c.flags>>formatShift] }

// Where is the place of a cell, such as Sites!B7.
func (s *Sheet) Where(c Cell) string { return s.Name + "!" + s.Origin(c).Address() }

// errorValues are Excel's, in English and as its commonest translations write them to a CSV file.
var errorValues = strings.Fields(`#N/A #DIV/0! #REF! #VALUE! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR!
	#NV #WERT! #BEZUG! #ZAHL! #VALEUR! #NOM? #N/D #¡VALOR! #¡REF! #¡DIV/0! #N/B #WAARDE!`)

func kindOf(text string) Kind {
	if text[0] == '#' && slices.Contains(errorValues, text) {
		return Error
	}
	return Text
}

// Invisible reports whether a character is a space or shows as nothing.
func Invisible(r rune) bool {
	return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Cf, r)
}

// Trim removes the invisible characters around a text.
func Trim(text []byte) []byte {
	if n := len(text); n > 0 && text[0] > ' ' && text[0] <= '~' && text[n-1] > ' ' && text[n-1] <= '~' {
		return text
	}
	return bytes.TrimFunc(text, Invisible)
}
