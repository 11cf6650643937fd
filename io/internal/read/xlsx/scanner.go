package xlsx

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"
)

const (
	maxToken = 512 << 10 // a cell holds 32,767 characters, which fit even if each is escaped
	maxDepth = 64
)

var errCutOff = errors.New("its XML is cut off")

type token int

const (
	end token = iota // of the document, or after an error
	startTag
	endTag
	charData
)

type attribute struct{ name, value []byte }

// A scanner reads XML without allocating, and checks that it is well formed: tags match, entities exist and the
// document is whole. It ignores namespaces, so Strict and Transitional workbooks read alike.
// The slices of a token are valid until the next one.
type scanner struct {
	next func() ([]byte, error) // the next block of the part; io.EOF after the last
	buf  []byte
	pos  int
	eof  bool
	err  error

	name  []byte // of the last start tag, without its prefix
	tag   []byte // all of it
	attrs []attribute
	data  []byte // the last text, unescaped

	open    []byte // the names of the open elements, end to end
	starts  []int  // where each begins in open
	closing bool   // the last start tag closes itself
	rooted  bool
	scratch []byte
}

func (s *scanner) fail(err error) token {
	if s.err == nil {
		s.err = err
	}
	return end
}

// ahead returns the unread bytes: at least maxToken of them, or the rest of the part.
func (s *scanner) ahead() []byte {
	if len(s.buf)-s.pos < maxToken && !s.eof {
		s.refill()
	}
	return s.buf[s.pos:]
}

func (s *scanner) refill() {
	s.buf, s.pos = s.buf[:copy(s.buf, s.buf[s.pos:])], 0
	for len(s.buf) < 3*maxToken && !s.eof {
		block, err := s.next()
		s.buf = append(s.buf, block...)
		if s.eof = err != nil; s.eof && !errors.Is(err, io.EOF) {
			s.fail(err)
		}
	}
}

// scan returns the next token. A tag that closes itself gives a start and an end.
func (s *scanner) scan() token {
	if s.closing {
		s.closing = false
		return s.pop()
	}
	for {
		b := s.ahead()
		b = b[:min(len(b), maxToken)]
		switch {
		case s.err != nil:
			return end
		case len(b) == 0 && s.rooted && len(s.starts) == 0:
			return end
		case len(b) > 0 && b[0] != '<':
			return s.scanText(b)
		case len(b) < 2:
			return s.fail(errCutOff)
		case b[1] == '/':
			return s.scanEnd(b)
		case b[1] == '?':
			s.until(b, "<?", "?>")
		case b[1] != '!':
			return s.scanStart(b)
		case bytes.HasPrefix(b, []byte("<!--")):
			s.until(b, "<!--", "-->")
		case bytes.HasPrefix(b, []byte("<![CDATA[")):
			s.data = s.until(b, "<![CDATA[", "]]>")
			return charData
		default:
			return s.fail(errors.New("its XML has a document type"))
		}
	}
}

// until passes over a construct and returns what is inside it.
func (s *scanner) until(b []byte, opening, closing string) []byte {
	inside, _, found := bytes.Cut(b[len(opening):], []byte(closing))
	if !found {
		s.fail(errCutOff)
		return nil
	}
	s.pos += len(opening) + len(inside) + len(closing)
	return inside
}

func (s *scanner) scanText(b []byte) token {
	n := bytes.IndexByte(b, '<')
	if n < 0 {
		if n = len(b); n == maxToken {
			return s.fail(errLongText)
		}
	}
	s.pos += n
	s.data = s.unescape(b[:n])
	return charData
}

func (s *scanner) scanEnd(b []byte) token {
	name := b[len("</"):skipName(b, len("</"))]
	last := skipSpace(b, len("</")+len(name))
	if last == len(b) {
		return s.fail(errCutOff)
	}
	if b[last] != '>' || len(s.starts) == 0 || !bytes.Equal(name, s.open[s.starts[len(s.starts)-1]:]) {
		return s.fail(fmt.Errorf("its XML closes %.20q, which is not open", name))
	}
	s.pos += last + 1
	return s.pop()
}

func (s *scanner) pop() token {
	last := len(s.starts) - 1
	s.open, s.starts = s.open[:s.starts[last]], s.starts[:last]
	return endTag
}

// endsName marks the bytes that cannot be part of a name.
var endsName = func() (table [256]bool) {
	for c := range table {
		table[c] = c <= ' ' || bytes.IndexByte([]byte(`<>/="'&`), byte(c)) >= 0
	}
	return table
}()

func skipName(b []byte, i int) int {
	for i < len(b) && !endsName[b[i]] {
		i++
	}
	return i
}

func skipSpace(b []byte, i int) int {
	for i < len(b) && (b[i] == ' ' || b[i] == '\n' || b[i] == '\r' || b[i] == '\t') {
		i++
	}
	return i
}

func (s *scanner) scanStart(b []byte) token {
	i := skipName(b, 1)
	if i == 1 || len(s.starts) == maxDepth || s.rooted && len(s.starts) == 0 {
		return s.fail(errors.New("its XML has a tag out of place"))
	}
	s.name, s.attrs, s.rooted = local(b[1:i]), s.attrs[:0], true
	s.open, s.starts = append(s.open, b[1:i]...), append(s.starts, len(s.open))
	for i >= 0 {
		switch i = skipSpace(b, i); {
		case i < len(b) && b[i] == '>':
			s.tag, s.pos = b[:i+1], s.pos+i+1
			return startTag
		case i+1 < len(b) && b[i] == '/' && b[i+1] == '>':
			s.tag, s.pos, s.closing = b[:i+2], s.pos+i+2, true
			return startTag
		}
		i = s.scanAttribute(b, i)
	}
	return s.fail(fmt.Errorf("its XML has a broken %.20q tag", s.name))
}

// scanAttribute reads name="value" at i, and returns the index after it, or -1.
func (s *scanner) scanAttribute(b []byte, i int) int {
	nameEnd := skipName(b, i)
	equals := skipSpace(b, nameEnd)
	quote := skipSpace(b, equals+1)
	if nameEnd == i || quote >= len(b) || b[equals] != '=' || b[quote] != '"' && b[quote] != '\'' {
		return -1
	}
	for j := quote + 1; j < len(b) && b[j] != '<'; j++ {
		if b[j] == b[quote] {
			s.attrs = append(s.attrs, attribute{local(b[i:nameEnd]), b[quote+1 : j]})
			return j + 1
		}
	}
	return -1
}

func local(name []byte) []byte {
	for i, c := range name {
		if c == ':' {
			return name[i+1:]
		}
	}
	return name
}

// attr returns an attribute of the last start tag, valid until the next call.
func (s *scanner) attr(name string) []byte {
	for _, a := range s.attrs {
		if string(a.name) == name {
			return s.unescape(a.value)
		}
	}
	return nil
}

// flag returns a boolean attribute.
func (s *scanner) flag(name string) bool {
	v := s.attr(name)
	return string(v) == "1" || string(v) == "true"
}

var entities = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}

func (s *scanner) unescape(b []byte) []byte {
	if bytes.IndexByte(b, '&') < 0 {
		return b
	}
	s.scratch = s.scratch[:0]
	for {
		before, after, found := bytes.Cut(b, []byte("&"))
		if s.scratch = append(s.scratch, before...); !found {
			return s.scratch
		}
		name, rest, closed := bytes.Cut(after, []byte(";"))
		r, known := entity(name)
		if !closed || !known {
			s.fail(errors.New("its XML has a stray &"))
			return nil
		}
		s.scratch, b = utf8.AppendRune(s.scratch, r), rest
	}
}

func entity(name []byte) (rune, bool) {
	digits, numeric := bytes.CutPrefix(name, []byte("#"))
	if !numeric {
		r, known := entities[string(name)]
		return r, known
	}
	base := 10
	if hex, ok := bytes.CutPrefix(digits, []byte("x")); ok {
		digits, base = hex, 16
	}
	n, err := strconv.ParseUint(string(digits), base, 21)
	return rune(n), err == nil
}

// child moves to the next child of the element open at that depth, passing over what is left of the one
// before, and reports whether there is one. The root has depth 1.
func (s *scanner) child(depth int) bool {
	for len(s.starts) >= depth {
		switch s.scan() {
		case end:
			return false
		case startTag:
			if len(s.starts) == depth+1 {
				return true
			}
		case endTag, charData:
		}
	}
	return false
}

// depth is that of the element just started.
func (s *scanner) depth() int { return len(s.starts) }

func (s *scanner) is(name string) bool { return string(s.name) == name }

// appendText appends the text of the element just started, and passes over its end.
func (s *scanner) appendText(dst []byte) []byte {
	for depth := s.depth(); s.depth() >= depth; {
		switch s.scan() {
		case end:
			return dst
		case charData:
			if dst = append(dst, s.data...); len(dst) > maxToken {
				s.fail(errLongText)
			}
		case startTag, endTag:
		}
	}
	return dst
}

// document calls visit at each child of the root, and then checks the rest of the part.
func (s *scanner) document(visit func()) error {
	for s.err == nil && !s.rooted {
		s.scan()
	}
	for s.child(1) {
		visit()
	}
	for s.scan() != end { //nolint:revive // reading to the end verifies the checksum
	}
	return s.err
}
