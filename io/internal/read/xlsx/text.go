package xlsx

import (
	"bytes"
	"errors"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// appendRichText appends the runs of the text element just started, without their phonetic guides.
func (s *scanner) appendRichText(dst []byte) []byte {
	for depth := s.depth(); s.child(depth); {
		if s.is("t") {
			dst = s.appendText(dst)
		} else if s.is("r") {
			for s.child(depth + 1) {
				if s.is("t") {
					dst = s.appendText(dst)
				}
			}
		}
	}
	if !utf8.Valid(dst) {
		s.fail(errors.New("it has text that is not UTF-8"))
	}
	return unescapeText(dst)
}

const escapeLength = len("_x000D_")

// unescapeText undoes, in place, the _x000D_ with which a workbook writes control characters.
// Some writers give an emoji as two of them, its UTF-16 surrogates.
func unescapeText(b []byte) []byte {
	if !bytes.Contains(b, []byte("_x")) {
		return b
	}
	out := b[:0]
	for len(b) > 0 {
		r, ok := leadingEscape(b)
		if ok && utf16.IsSurrogate(r) {
			low, _ := leadingEscape(b[escapeLength:])
			r = utf16.DecodeRune(r, low)
			ok = r != utf8.RuneError // half a pair stays as it is written, so that names stay apart
			if ok {
				b = b[escapeLength:]
			}
		}
		if ok {
			out, b = utf8.AppendRune(out, r), b[escapeLength:]
		} else {
			out, b = append(out, b[0]), b[1:]
		}
	}
	return out
}

func leadingEscape(b []byte) (rune, bool) {
	if len(b) < escapeLength || b[0] != '_' || b[1] != 'x' || b[escapeLength-1] != '_' {
		return 0, false
	}
	r, err := strconv.ParseUint(string(b[2:escapeLength-1]), 16, 16)
	return rune(r), err == nil
}
