package grid

import (
	"math"
	"strconv"
)

// The size of an Excel sheet. A CSV file may have more rows.
const (
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
)

// A Kind says what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	Blank        Kind = iota
	Number            // as stored, whatever its format
	Text              // also TRUE and FALSE
	Error             // such as #N/A, which is its text
	Uncalculated      // a formula with no stored result
)

// The flags of a cell hold its Kind and format too: with 16 bytes in four fields, the compiler keeps it in registers.
const (
	kindMask    = 0x0f
	sharedText  = 0x10 // the text is in the workbook's table, not the sheet's
	copiedDown  = 0x20
	copiedOver  = 0x40
	paddedDash  = 0x80
	formatShift = 8 // the high byte is an index into Sheet.Formats
)

// A Cell is a value with its address. Its text is held by its Sheet.
type Cell struct {
	bits  uint64 // a float64, or the offset and length of a text
	Row   int32  // from 1
	Col   uint16 // from 0
	flags uint16
}

// Kind says what the cell holds.
func (c Cell) Kind() Kind { return Kind(c.flags & kindMask) }

// Number is the value of a cell of that kind.
func (c Cell) Number() float64 { return math.Float64frombits(c.bits) }

// WithNumber returns a number at the same address. It keeps the format of a cell that was one.
func (c Cell) WithNumber(v float64) Cell {
	if c.Kind() != Number {
		c.flags = uint16(Number)
	}
	c.bits = math.Float64bits(v)
	return c
}

// Copied reports whether the cell repeats the first cell of a merged range.
func (c Cell) Copied() bool { return c.flags&(copiedDown|copiedOver) != 0 }

// CopiedDown reports whether the cell repeats a merged cell above it.
func (c Cell) CopiedDown() bool { return c.flags&copiedDown != 0 }

// CopiedAcross reports whether the cell repeats a merged cell to its left.
func (c Cell) CopiedAcross() bool { return c.flags&copiedOver != 0 }

// AccountingZero reports a dash with the spaces that Excel's Accounting format puts around it when it writes 0 as text.
func (c Cell) AccountingZero() bool { return c.flags&paddedDash != 0 }

// Address is the place of the cell, such as B7.
func (c Cell) Address() string {
	var buf [16]byte
	return string(strconv.AppendInt(appendColumn(buf[:0], int(c.Col)), int64(c.Row), 10))
}

func appendColumn(b []byte, col int) []byte {
	if col >= 26 {
		b = appendColumn(b, col/26-1)
	}
	return append(b, byte('A'+col%26))
}

// At returns the cell in a column of a row, which must not be empty. A cell that is not there is Blank.
func At(row []Cell, col uint16) Cell {
	// Most rows have no gaps, which gives the index; with gaps it is an upper bound.
	hi := min(int(col)-int(row[0].Col), len(row)-1)
	if hi >= 0 && row[hi].Col == col {
		return row[hi]
	}
	for lo := 0; lo < hi; {
		switch mid := (lo + hi) / 2; {
		case row[mid].Col == col:
			return row[mid]
		case row[mid].Col < col:
			lo = mid + 1
		default:
			hi = mid
		}
	}
	return Cell{Row: row[0].Row, Col: col}
}

// A Range is a rectangle of cells, with its edges.
type Range struct {
	Top, Bottom int32
	Left, Right uint16
}

// String gives the range as A1:C9.
func (r Range) String() string {
	return Cell{Row: r.Top, Col: r.Left}.Address() + ":" + Cell{Row: r.Bottom, Col: r.Right}.Address()
}
