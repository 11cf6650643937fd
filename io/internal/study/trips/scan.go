package trips

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	maxLine    = 1 << 20 // bytes
	checkEvery = 1 << 12 // rows between looks at the context
)

// The two ends of a trip.
const (
	pickup = iota
	dropoff
	ends
)

// What a file says of each end.
const (
	when = iota
	latitude
	longitude
	parts
)

// headers are the names of the six columns. The first is the City of Chicago's, and the second New York's.
var headers = [ends][parts][]string{
	pickup: {
		{"Trip Start Timestamp", "pickup_datetime", "tpep_pickup_datetime", "lpep_pickup_datetime"},
		{"Pickup Centroid Latitude", "pickup_latitude"},
		{"Pickup Centroid Longitude", "pickup_longitude"},
	},
	dropoff: {
		{"Trip End Timestamp", "dropoff_datetime", "tpep_dropoff_datetime", "lpep_dropoff_datetime"},
		{"Dropoff Centroid Latitude", "dropoff_latitude"},
		{"Dropoff Centroid Longitude", "dropoff_longitude"},
	},
}

// notText tells from their first bytes the files that are given for a CSV file by mistake.
var notText = []struct{ start, what string }{
	{"PK\x03\x04", "is a workbook or a zip archive. Save the sheet as CSV, or unpack the archive"},
	{"\xd0\xcf\x11\xe0", "is an old or encrypted workbook. Save the sheet as CSV"},
	{"\x1f\x8b", "is compressed with gzip. Unpack it first"},
	{"PAR1", "is a Parquet file. Export it as CSV"},
}

// A scanner reads a file a line at a time. Unlike encoding/csv it never lets a quoted field run on to the next line,
// so that a stray quote costs one row and no memory.
type scanner struct {
	name      string
	lines     *bufio.Scanner
	line      int
	separator byte
	header    []string
	columns   [ends][parts]int
	fields    [][]byte // of the current row, until the next is read
}

func refuse(where, format string, args ...any) error {
	return &placement.InputError{Notes: []placement.Note{{Where: where, Message: fmt.Sprintf(format, args...)}}}
}

// newScanner reads the headers.
func newScanner(name string, r io.Reader) (*scanner, error) {
	buffered := bufio.NewReader(r)
	start, err := buffered.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, kind := range notText {
		if bytes.HasPrefix(start, []byte(kind.start)) {
			return nil, refuse(name, "the file %s", kind.what)
		}
	}
	s := &scanner{name: name, lines: bufio.NewScanner(transform.NewReader(buffered, utf.BOMOverride(transform.Nop)))}
	s.lines.Buffer(make([]byte, maxLine), maxLine)
	s.lines.Split(anyLineEnd)
	text, ok := s.nextLine()
	if ok && len(text) == len("sep=;") && bytes.EqualFold(text[:4], []byte("sep=")) { // Excel's hint
		text, ok = s.nextLine()
	}
	if err := s.err(); err != nil {
		return nil, err
	}
	if !ok {
		return nil, refuse(name, "the file is empty. Export the trips again")
	}
	s.separator = slices.MaxFunc([]byte(",;\t"), func(a, b byte) int { return bytes.Count(text, []byte{a}) - bytes.Count(text, []byte{b}) })
	s.split(text)
	for _, field := range s.fields {
		s.header = append(s.header, string(field))
	}
	return s, s.findColumns()
}

// anyLineEnd splits at LF, CR LF or CR.
func anyLineEnd(data []byte, atEOF bool) (advance int, line []byte, err error) {
	const near = 1 << 10 // the bytes searched at a time, so that a kind of line end that is absent costs little
	for from := 0; from < len(data); from += near {
		part := data[from:min(from+near, len(data))]
		end := bytes.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		cr := bytes.IndexByte(part, '\r')
		if cr >= 0 {
			end = cr
		}
		if end < 0 {
			continue
		}
		end += from
		switch {
		case bytes.HasPrefix(data[end:], []byte("\r\n")):
			return end + 2, data[:end], nil
		case data[end] == '\r' && end+1 == len(data) && !atEOF:
			return 0, nil, nil // an LF may follow
		}
		return end + 1, data[:end], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// nextLine skips lines with nothing but separators on them.
func (s *scanner) nextLine() ([]byte, bool) {
	for s.lines.Scan() {
		s.line++
		text := s.lines.Bytes()
		if len(bytes.TrimLeft(text, " ,;\t")) > 0 {
			return text, true
		}
	}
	return nil, false
}

func (s *scanner) err() error {
	if errors.Is(s.lines.Err(), bufio.ErrTooLong) {
		return refuse(s.place(s.line+1), "the line is over %d bytes long, so this is not a table of trips. "+
			"Give a CSV file with one trip to a line", maxLine)
	}
	return s.lines.Err()
}

func (s *scanner) place(line int) string { return fmt.Sprintf("%s line %d", s.name, line) }

// split cuts a line into fields, without the spaces and quotes around them.
func (s *scanner) split(text []byte) {
	s.fields = s.fields[:0]
	from, quoted := 0, false
	for i, c := range text {
		switch {
		case c == '"':
			quoted = !quoted
		case c == s.separator && !quoted:
			s.fields, from = append(s.fields, bare(text[from:i])), i+1
		}
	}
	s.fields = append(s.fields, bare(text[from:]))
}

func bare(field []byte) []byte {
	field = bytes.TrimSpace(field)
	n := len(field)
	if n >= 2 && field[0] == '"' && field[n-1] == '"' {
		return bytes.TrimSpace(field[1 : n-1])
	}
	return field
}

// key is a header without its case, spaces and punctuation.
func key(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, header)
}

func (s *scanner) findColumns() error {
	var log notes.Log
	for end := range ends {
		for part, names := range headers[end] {
			var found []int
			for k, header := range s.header {
				if slices.ContainsFunc(names, func(name string) bool { return key(name) == key(header) }) {
					found = append(found, k)
				}
			}
			switch len(found) {
			case 0:
				log.Refuse(s.place(s.line), "no column is headed %q or %q. Give that name to the right column, in the first line",
					names[0], names[1])
			case 1:
				s.columns[end][part] = found[0]
			default:
				log.Refuse(s.place(s.line), "columns %d (%v) and %d (%v) could be the same thing. Rename or remove one",
					found[0]+1, notes.Quoted(s.header[found[0]]), found[1]+1, notes.Quoted(s.header[found[1]]))
			}
		}
	}
	return log.Err()
}

// rows calls row for each row after the headers, until it returns false.
func (s *scanner) rows(ctx context.Context, row func() bool) error {
	for n := 0; ; n++ {
		if n%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		text, ok := s.nextLine()
		if !ok {
			return s.err()
		}
		s.split(text)
		if !row() {
			return nil
		}
	}
}
