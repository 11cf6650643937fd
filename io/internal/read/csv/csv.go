// Package csv reads a text file of separated values as a sheet, finding its encoding and its separator.
//
// Unlike encoding/csv it numbers rows as Excel does, takes any line end, and lets spaces stand around quotes.
package csv

import (
	"bytes"
	"context"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
)

const (
	sampleRows = 200     // that decide the separator
	checkEvery = 1 << 14 // rows between looks at the context
)

// A FileError says why a file cannot be read, and what to do about it.
type FileError struct {
	At      grid.Cell
	Message string
}

func (r *FileError) Error() string { return r.Message }

// Read reads one file. The error is a *FileError, grid.ErrTooLarge or that of the context.
func Read(ctx context.Context, name string, data []byte, budget *grid.Budget) (*grid.Sheet, error) {
	text, err := decode(data, budget)
	if err != nil {
		return nil, err
	}
	p := parser{rest: text}
	if len(text) > len("sep=;") && bytes.EqualFold(text[:4], []byte("sep=")) { // Excel's hint, which is not a row
		p.separator, p.rest = text[4], text[5:]
		p.endField()
	} else {
		p.separator = findSeparator(text)
	}
	sheet := grid.New(name, budget)
	sheet.Separator, sheet.Garbled = p.separator, isGarbled(data)
	if err := sheet.Reserve(len(text)); err != nil {
		return nil, err
	}
	for row := int32(1); len(p.rest) > 0; row++ {
		if row%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err := p.readRow(sheet, row); err != nil {
			return nil, err
		}
	}
	return sheet, nil
}

// decode returns the file as UTF-8.
func decode(data []byte, budget *grid.Budget) ([]byte, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	refuse := func(what string) error {
		return &FileError{grid.Cell{Row: 1}, "the file " + what + ". Save the sheet again from Excel as CSV UTF-8"}
	}
	var from encoding.Encoding
	switch {
	case starts("PK\x03\x04") || starts("\xd0\xcf\x11\xe0"):
		return nil, refuse("is a workbook under the name of a CSV file")
	case starts("\xff\xfe\x00\x00") || starts("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe") || starts("\xfe\xff") || len(data) > 1 && data[0] != 0 && data[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(data) > 1 && data[0] == 0 && data[1] != 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data) && starts("\xef\xbb\xbf"):
		return nil, refuse("is marked as UTF-8 but is damaged, or partly in another encoding")
	case !utf8.Valid(data):
		from = charmap.Windows1252
	}
	if from != nil {
		if err := budget.Spend(2 * len(data)); err != nil {
			return nil, err
		}
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil || bytes.HasSuffix(data, []byte("\ufffd")) {
			return nil, refuse("is damaged or only half copied")
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, refuse("is damaged or is not text: it has NUL characters")
	}
	return bytes.TrimSuffix(bytes.TrimPrefix(data, []byte("\ufeff")), []byte("\x1a")), nil
}

// isGarbled reports whether a file that is not Unicode has runs of high bytes, as Western text does not.
func isGarbled(data []byte) bool {
	const leastRun = 4 // "ção" and "größe" have two
	if utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return false
	}
	run := 0
	for i, c := range data {
		if run++; c < utf8.RuneSelf {
			run = 0
		} else if _, size := utf8.DecodeRune(data[i:]); run == leastRun || c == 0xc3 && size > 1 { // or some of it is UTF-8
			return true
		}
	}
	return false
}

// findSeparator returns the one that splits the most rows. A comma loses a tie, since it may be part of a number.
func findSeparator(text []byte) byte {
	best, most := byte(','), 0
	for _, separator := range []byte("\t;,") {
		p, split := parser{rest: text, separator: separator}, 0
		for row := 0; row < sampleRows && len(p.rest) > 0; row++ {
			fields := 0
			for more := true; more; fields++ {
				p.field()
				more = p.endField()
			}
			if fields > 1 {
				split++
			}
		}
		if split > most {
			best, most = separator, split
		}
	}
	return best
}

type parser struct {
	rest      []byte
	separator byte
	scratch   []byte
}

func (p *parser) readRow(sheet *grid.Sheet, row int32) error {
	for col := 0; ; col++ {
		at := grid.Cell{Row: row, Col: uint16(col)}
		if col == grid.MaxColumns {
			return &FileError{grid.Cell{Row: row, Col: at.Col - 1}, fmt.Sprintf("after this cell the row passes the limit of %d columns. "+
				"Lay the table out as a list", col)}
		}
		text, closed := p.field()
		if !closed {
			return &FileError{at, `a quotation mark (") opens here and is not closed at the end of a value. Remove it, or copy the file again if it was cut off`}
		}
		if bytes.HasPrefix(text, []byte(`="`)) && len(text) > 2 && bytes.HasSuffix(text, []byte(`"`)) { // how exports keep leading zeros
			text = text[2 : len(text)-1]
		}
		if err := sheet.AddText(row, at.Col, text); err != nil {
			return err
		}
		if !p.endField() {
			return sheet.EndRow(false, col+1)
		}
	}
}

// field reads up to the next separator or line end. It reports false if quotes do not close properly.
func (p *parser) field() (text []byte, closed bool) {
	quoted, ok := bytes.CutPrefix(bytes.TrimLeft(p.rest, " "), []byte(`"`))
	if !ok {
		return p.bare(), true
	}
	p.scratch = p.scratch[:0]
	for {
		text, p.rest, closed = bytes.Cut(quoted, []byte(`"`))
		p.scratch = append(p.scratch, text...)
		if quoted, ok = bytes.CutPrefix(p.rest, []byte(`"`)); !ok {
			break
		}
		p.scratch = append(p.scratch, '"')
	}
	// Text after the closing quote joins it, as in Excel; but across lines that is a stray quote swallowing rows.
	tail := grid.Trim(p.bare())
	closed = closed && (len(tail) == 0 || !bytes.ContainsAny(p.scratch, "\r\n"))
	if len(tail) > 0 {
		p.scratch = append(append(p.scratch, ' '), tail...)
	}
	return p.scratch, closed
}

func (p *parser) bare() []byte {
	n := 0
	for n < len(p.rest) && p.rest[n] != p.separator && p.rest[n] != '\n' && p.rest[n] != '\r' {
		n++
	}
	text := p.rest[:n]
	p.rest = p.rest[n:]
	return text
}

// endField passes over a separator or a line end, and reports whether the row goes on.
func (p *parser) endField() bool {
	if len(p.rest) > 0 && p.rest[0] == p.separator {
		p.rest = p.rest[1:]
		return true
	}
	p.rest = bytes.TrimPrefix(bytes.TrimPrefix(p.rest, []byte("\r")), []byte("\n"))
	return false
}
