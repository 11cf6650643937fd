package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/hedgeplan/hedgeplan/io/internal/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/names"
	"github.com/hedgeplan/hedgeplan/io/internal/number"
)

const sumTolerance = 1e-6 // relative, for a total to be that of the rows above

var (
	totalWords = strings.Fields("total totals subtotal subtotals grandtotal sum summe gesamt totaal totale")
	// statistics and measures can head a line of a matrix without being one of its names.
	statistics = strings.Fields("average avg mean median min max minimum maximum stddev stdev standarddeviation count check")
	measures   = strings.Fields("capacity budget supply demand quantity qty unit order price value margin bid cost spend stock")
)

// A totalness says how much a label looks like that of a totals row.
type totalness int

const (
	notTotal    totalness = iota
	likeTotal             // "North total", but also "Total Recall"
	surelyTotal           // "Total", "Grand total:", "Total demand"
)

// totalnessOf also returns the label without its word for a total.
func totalnessOf(label string) (totalness, string) {
	if !mentionsTotal(label) {
		return notTotal, ""
	}
	bare, _ := names.Bare(strings.ToLower(label))
	words := strings.FieldsFunc(bare, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	var rest string
	switch last := len(words) - 1; {
	case last < 0:
		return notTotal, ""
	case slices.Contains(totalWords, strings.Join(words, "")):
		return surelyTotal, ""
	case slices.Contains(totalWords, words[0]):
		rest = names.Word(strings.Join(words[1:], " "))
	case slices.Contains(totalWords, words[last]):
		rest = names.Word(strings.Join(words[:last], " "))
	default:
		return notTotal, ""
	}
	if slices.Contains(measures, rest) || rest == "all" || rest == "overall" || rest == "result" {
		return surelyTotal, rest
	}
	return likeTotal, rest
}

// mentionsTotal is a quick test that nearly every name fails.
func mentionsTotal(label string) bool {
	for i := 0; i+3 <= len(label); i++ {
		const lower = 'a' - 'A'
		a, b, c := label[i]|lower, label[i+1]|lower, label[i+2]|lower
		if a == 't' && b == 'o' && c == 't' || a == 's' && (b == 'u' || b == 'a') && c == 'm' {
			return true
		}
	}
	return false
}

// isSummary reports whether a label of a matrix heads totals or other figures, and is no known name of those columns.
func (t *Table) isSummary(c grid.Cell, columns ...string) bool {
	if !isHeading(t.Sheet, c) || slices.ContainsFunc(columns, func(column string) bool { return t.knows(column, c) }) {
		return false
	}
	total, _ := totalnessOf(t.Sheet.Text(c))
	word := names.Word(t.Sheet.Text(c))
	return total == surelyTotal || slices.Contains(statistics, word) || slices.Contains(measures, word)
}

// isTotal decides on a row whose label looks like that of a total, and notes the decision.
func (s *sieve) isTotal(i int, row []grid.Cell, total totalness, label *Field) bool {
	if s.skipSum(row, label.Cell) {
		return true
	}
	atEdge := len(s.rows) == 0 || i == s.Sheet.Len()-1 || s.Sheet.Row(i + 1)[0].Row > row[0].Row+1
	partial := slices.ContainsFunc(s.labels, func(f *Field) bool { return f.Required && (f.Cell.Kind() == grid.Blank || f.Cell.CopiedAcross()) })
	_, rest := totalnessOf(s.Sheet.Text(label.Cell))
	if len(s.rows) > 0 && rest != "" && rest == names.Word(s.Sheet.Text(grid.At(s.Sheet.Row(int(s.rows[len(s.rows)-1])), label.Cell.Col))) {
		partial = true // "North Total" under "North"
	}
	// There are companies called Total, so among the sites only the place or the sum makes a totals row.
	couldBeSite := s.spec.Name == "Sites" && !atEdge && strings.EqualFold(s.Sheet.Text(label.Cell), "total") && s.hasNumber(s.Sheet.Row(i+1))
	if partial || total == surelyTotal && !couldBeSite {
		s.skipTotal(label.Cell)
		return true
	}
	if atEdge || couldBeSite {
		s.log.Warn(s.Sheet.Where(label.Cell), "%s is read as a %s, since it is not the sum of the rows above. Delete the row if it is a total",
			s.quote(label.Cell), strings.ToLower(label.Name))
	}
	return false
}

// sum brings the sums up to date. Most tables never need them.
func (s *sieve) sum() {
	for ; s.summed < len(s.rows); s.summed++ {
		for k, col := range s.numbers {
			v, _ := s.roughly(grid.At(s.Sheet.Row(int(s.rows[s.summed])), col))
			s.all[k] += v
			s.part[k] += v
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
	s.gap, s.sinceTotal = true, len(s.rows)
	clear(s.part)
}

// roughly reads a number before the style of its column is known.
func (s *sieve) roughly(c grid.Cell) (float64, bool) {
	if c.Kind() != grid.Text {
		return c.Number(), c.Kind() == grid.Number
	}
	r := number.Parse(s.Sheet.Text(c))
	if r.Valid[number.Point] && (s.Sheet.Separator != ';' || !r.Valid[number.Comma]) {
		return r.Value[number.Point], true
	}
	return r.Value[number.Comma], r.Valid[number.Comma]
}

// questionLast warns if the last record has a new name and the sum of the others: a total in a word we do not know.
func (s *sieve) questionLast() {
	const leastRows = 4 // with fewer, such a sum is often chance
	labels := slices.DeleteFunc(slices.Clone(s.labels), func(f *Field) bool { return f.Name == "Product" })
	if len(labels) != 1 || len(s.numbers) == 0 || len(s.rows) < leastRows {
		return
	}
	last := s.Sheet.Row(int(s.rows[len(s.rows)-1]))
	name := grid.At(last, labels[0].Header.Col)
	if v, _ := s.roughly(grid.At(last, s.numbers[0])); v > 0 && name.Kind() == grid.Text && !s.knows(labels[0].Name, name) {
		if s.sum(); math.Abs(s.all[0]-2*v) <= sumTolerance*v {
			s.log.Warn(s.Sheet.Where(name), "%s is read as a %s, but its number is the sum of those above. If it is their total, name it Total",
				s.quote(name), strings.ToLower(labels[0].Name))
		}
	}
}
