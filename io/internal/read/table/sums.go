package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
)

const sumTolerance = 1e-6 // relative, for a total to be that of the rows above

// neverSummed are the sheets whose numbers nobody adds up, so that a row with the sum of the others has it by chance.
var neverSummed = []string{"Rules", "Settings", "Products"}

// sum brings the sums up to date. Most tables never need them.
func (s *sieve) sum() {
	for ; s.summed < len(s.rows); s.summed++ {
		for k, col := range s.numbers {
			v, _ := s.roughly(grid.At(s.Sheet.Row(int(s.rows[s.summed])), col))
			s.all[k] += v
			s.part[k] += v
			if k == 0 && v < Huge && !s.Sheet.RowHidden(int(s.rows[s.summed])) {
				s.largest = max(s.largest, v)
			}
		}
	}
}

// skipSum skips a row that has the sum of two or more records above it, and reports whether it did.
func (s *sieve) skipSum(row []grid.Cell, at grid.Cell) bool {
	s.sum()
	for k, col := range s.numbers {
		v, ok := s.roughly(grid.At(row, col))
		is := func(sum float64, rows int) bool { return rows > 1 && math.Abs(v-sum) <= sumTolerance*v }
		if ok && v > 0 && (is(s.all[k], s.summed) || is(s.part[k], s.summed-s.sinceTotal)) {
			s.skipTotal(at)
			return true
		}
	}
	return false
}

func (s *sieve) skipTotal(at grid.Cell) {
	s.sum()
	s.log.Warn(s.Sheet.Where(at), "skipped a totals row (%s)", s.quote(at))
	s.gap, s.hasTotals, s.sinceTotal = true, true, len(s.rows)
	clear(s.part)
}

// roughly reads a number before the style of its column is known.
func (t *Table) roughly(c grid.Cell) (float64, bool) {
	if c.Kind() == grid.Number {
		return c.Number(), true
	}
	if c.Kind() != grid.Text {
		return 0, false
	}
	r := number.Parse(t.Sheet.Text(c))
	if r.Valid[number.Point] && (t.Sheet.Separator != ';' || !r.Valid[number.Comma]) {
		return r.Value[number.Point], true
	}
	return r.Value[number.Comma], r.Valid[number.Comma]
}

// questionLast looks at a last record with a new name and the sum of the others. It is skipped if its name suggests a total, and else warned of.
func (s *sieve) questionLast() {
	const leastRows = 3
	labels := slices.DeleteFunc(slices.Clone(s.labels), func(f *Field) bool { return f.Name == "Product" })
	if len(labels) != 1 || len(s.numbers) == 0 || len(s.rows) < leastRows || slices.Contains(neverSummed, s.spec.Name) {
		return
	}
	last := s.Sheet.Row(int(s.rows[len(s.rows)-1]))
	name := grid.At(last, labels[0].Header.Col)
	if v, _ := s.roughly(grid.At(last, s.numbers[0])); v > 0 && name.Kind() == grid.Text && !s.knows(labels[0].Name, name) {
		switch s.sum(); {
		case math.Abs(s.all[0]-2*v) > sumTolerance*v:
		case hasWord(s.Sheet.Text(name), totalWords, wholeWords) && !s.hasLanes(name):
			s.skipTotal(name)
			s.rows = s.rows[:len(s.rows)-1]
		case len(s.rows) > leastRows: // with fewer, such a sum is often chance
			s.log.Warn(s.Sheet.Where(name), "%s is read as a %s, but its number is the sum of those above. If it is their total, "+
				"name it Total",
				s.quote(name), strings.ToLower(labels[0].Name))
		}
	}
}

// hasWord reports whether one of the words of a label is on one of the lists.
func hasWord(label string, lists ...[]string) bool {
	words := strings.FieldsFunc(strings.ToLower(label), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) })
	return slices.ContainsFunc(slices.Concat(lists...), func(w string) bool { return slices.Contains(words, w) })
}
