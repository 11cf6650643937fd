// Package names decides when two spellings are one name, and which name a slip was meant to be.
package names

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
)

// Key is the same for names that differ only in case, spaces, Unicode form, or the shape of quotes and dashes.
// A space between two digits is kept, since "Bay 1 12" is not "Bay 11 2".
func Key(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		name = norm.NFKC.String(cases.Fold().String(norm.NFKC.String(name)))
	}
	var key strings.Builder
	key.Grow(len(name))
	last, gap := rune(0), false
	for _, r := range name {
		switch {
		case r >= 'A' && r <= 'Z':
			r += 'a' - 'A'
		case r > ' ' && r <= '~':
		case grid.Invisible(r):
			gap = gap || unicode.IsSpace(r)
			continue
		case r == '‘' || r == '’':
			r = '\''
		case r == '“' || r == '”':
			r = '"'
		case r == '−' || unicode.Is(unicode.Pd, r):
			r = '-'
		}
		if gap && unicode.IsDigit(last) && unicode.IsDigit(r) {
			key.WriteByte(' ')
		}
		key.WriteRune(r)
		last, gap = r, false
	}
	return key.String()
}

// A Set numbers names from 0 in the order of their first appearance, and keeps their first spelling.
// The zero value is empty.
type Set struct {
	list    []string
	ids     map[string]int32  // by Key
	spelled map[string]int32  // other spellings that were looked up, which saves making their keys again
	numbers map[float64]int32 // names that are stored as numbers, in whatever format
	last    int32
}

// Len is the number of names.
func (s *Set) Len() int { return len(s.list) }

// Name returns the first spelling of a name.
func (s *Set) Name(id int32) string { return s.list[id] }

// Names returns them all, in order. The slice is the set's own.
func (s *Set) Names() []string { return s.list }

// find returns the number of a name, or else its key.
func (s *Set) find(name string) (id int32, key string, ok bool) {
	// Tables repeat a name, or run through the names in their first order.
	for id := s.last; id <= s.last+1 && int(id) < len(s.list); id++ {
		if s.list[id] == name {
			s.last = id
			return id, "", true
		}
	}
	if id, ok = s.spelled[name]; !ok {
		key = Key(name)
		if id, ok = s.ids[key]; !ok {
			return 0, key, false
		}
		s.spelled[strings.Clone(name)] = id
	}
	s.last = id
	return id, "", true
}

// Has reports whether a name is in the set.
func (s *Set) Has(name string) bool {
	_, _, ok := s.find(name)
	return ok
}

// Add returns the number of a name, which it adds if it is new.
func (s *Set) Add(name string) int32 {
	id, key, ok := s.find(name)
	if ok {
		return id
	}
	if s.ids == nil {
		s.Grow(0)
	}
	s.last = int32(len(s.list))
	s.ids[key] = s.last
	s.list = append(s.list, tidy(name))
	return s.last
}

// Grow makes room for n names in a set that is still empty.
func (s *Set) Grow(n int) {
	if len(s.list) == 0 {
		*s = Set{list: make([]string, 0, n), ids: make(map[string]int32, n), spelled: map[string]int32{}, numbers: map[float64]int32{}}
	}
}

// tidy returns a copy of a name on one line, with single spaces and composed accents.
func tidy(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' }) || strings.Contains(name, "  ") {
		words := strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
		name = norm.NFC.String(strings.Join(words, " "))
	}
	return strings.Clone(name)
}

// FindCell returns the number of the name in a cell. A number is the name that it shows, or else the same number in another format.
func (s *Set) FindCell(sheet *grid.Sheet, c grid.Cell) (int32, bool) {
	id, _, ok := s.find(sheet.Text(c))
	if !ok && c.Kind() == grid.Number {
		id, ok = s.numbers[c.Number()]
	}
	return id, ok
}

// AddCell is Add for a cell.
func (s *Set) AddCell(sheet *grid.Sheet, c grid.Cell) int32 {
	if c.Kind() != grid.Number {
		return s.Add(sheet.Text(c))
	}
	id, ok := s.FindCell(sheet, c)
	if !ok {
		id = s.Add(sheet.Text(c))
		s.numbers[c.Number()] = id
	}
	return id
}

const (
	maxCompared = 20_000 // candidates whose distance is worked out for one suggestion
	maxNearName = 100    // bytes
)

// Near returns the candidate that a name is most likely a slip for: one a few edits away, or the same but for
// leading zeros. It is empty if none is close.
func Near(name string, candidates []string) string {
	key := strings.TrimLeft(Key(name), "0")
	if len(key) > maxNearName {
		return ""
	}
	best, least := "", min(3, (utf8.RuneCountInString(key)+2)/3)+1
	for _, c := range candidates[:min(len(candidates), maxCompared)] {
		other := strings.TrimLeft(Key(c), "0")
		if len(other) > maxNearName || len(other) > len(key)+2*least || len(key) > len(other)+2*least {
			continue
		}
		if d := distance(key, other); d < least && d < utf8.RuneCountInString(key) || d == 0 && least > 0 {
			best, least = c, d
		}
	}
	return best
}

// distance counts edits, with two neighbours swapped as one.
func distance(a, b string) int {
	d := levenshtein.ComputeDistance(a, b)
	if d == 2 && len(a) == len(b) {
		i := 0
		for a[i] == b[i] {
			i++
		}
		if i+1 < len(a) && a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:] {
			return 1
		}
	}
	return d
}
