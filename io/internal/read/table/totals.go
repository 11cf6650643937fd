package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/templates"
)

var (
	totalWords = strings.Fields("total totals subtotal subtotals grandtotal sum summe gesamt totaal totale")
	// wholeWords name a total only where the numbers bear that out.
	wholeWords = strings.Fields("all overall altogether combined ytd σ ∑")
	meanWords  = strings.Fields("average avg mean")
	// statistics and measures can head a line of a matrix without being one of its names.
	statistics = strings.Fields("average avg mean median min max minimum maximum stddev stdev standarddeviation count check change " +
		"difference variance")
	measures = strings.Fields("capacity budget supply demand quantity qty unit order price value margin bid cost spend stock " +
		"used left remaining available required requirement shipped received slack surplus limit")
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
	case slices.Contains(totalWords, words[0]) && strings.HasPrefix(strings.TrimSpace(strings.TrimPrefix(bare, words[0])), ":"):
		return surelyTotal, names.Word(strings.Join(words[1:], " ")) // "Total: Search", as ad platforms end a report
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

var boundWords = strings.Fields("min max minimum maximum limit")

// ifBound gives the remedy for a skipped row or column of a matrix of lanes that may have been meant to bound them.
func (t *Table) ifBound(label grid.Cell) string {
	if t.spec.Name != "Bids" && t.spec.Name != "Costs" || !slices.Contains(boundWords, names.Word(t.Sheet.Text(label))) {
		return ""
	}
	return ". If it is a limit, the plan does not keep to it: enter it on a Rules sheet"
}

// isTotal decides on a row whose label looks like that of a total, and notes the decision.
func (s *sieve) isTotal(i int, row []grid.Cell, total totalness, label *Field) bool {
	if s.hasLanes(label.Cell) {
		if total == surelyTotal {
			s.log.Warn(s.Sheet.Where(label.Cell), "%s is read as a %s, since it has lanes. Delete the row if it is a total",
				s.quote(label.Cell), strings.ToLower(label.Name))
		}
		return false
	}
	if s.skipSum(row, label.Cell) {
		return true
	}
	if s.startsFooter(i, label) {
		s.skipTotal(label.Cell)
		return true
	}
	atEdge := len(s.rows) == 0 || i == s.Sheet.Len()-1 || s.Sheet.Row(i + 1)[0].Row > row[0].Row+1
	partial := slices.ContainsFunc(s.labels, func(f *Field) bool { return f.Required && s.isNoName(f.Cell) })
	_, rest := totalnessOf(s.Sheet.Text(label.Cell))
	if len(s.rows) > 0 && rest != "" && rest == names.Word(s.Sheet.Text(grid.At(s.Sheet.Row(int(s.rows[len(s.rows)-1])), label.Cell.Col))) {
		partial = true // "North Total" under "North"
	}
	// There are companies called Total and places called Sum, so the word alone does not make a totals row.
	oneWord := strings.EqualFold(s.Sheet.Text(label.Cell), "total") || strings.EqualFold(s.Sheet.Text(label.Cell), "sum")
	couldBeName := oneWord && (s.isOutweighed(row) || s.spec.Name == "Sites" && !atEdge && s.hasNumber(s.Sheet.Row(i+1)))
	if partial || total == surelyTotal && !couldBeName {
		s.skipTotal(label.Cell)
		return true
	}
	if atEdge || couldBeName {
		s.log.Warn(s.Sheet.Where(label.Cell), "%s is read as a %s, since it is not the sum of the rows above. "+
			"Delete the row if it is a total",
			s.quote(label.Cell), strings.ToLower(label.Name))
	}
	return false
}

// startsFooter reports whether a row and all those under it look like totals, and either come straight after a totals row
// or are several, with labels such as "Total - Search".
func (s *sieve) startsFooter(i int, label *Field) bool {
	const longest = 50 // rows
	if len(s.rows) == 0 || s.Sheet.Len()-i > longest {
		return false
	}
	for k := i; k < s.Sheet.Len(); k++ {
		if look, _ := totalnessOf(s.Sheet.Text(grid.At(s.Sheet.Row(k), label.Header.Col))); look == notTotal {
			return false
		}
	}
	return s.hasTotals && s.sinceTotal == len(s.rows) || i+1 < s.Sheet.Len() && strings.ContainsAny(label.Text(), "-–—")
}

// isNoName reports a cell that holds no name: it is blank, or has the dashes that an export puts in place of one.
func (t *Table) isNoName(c grid.Cell) bool {
	return c.Kind() == grid.Blank || c.CopiedAcross() || c.Kind() == grid.Text && isDash(t.Sheet.Text(c))
}

// isTotalElsewhere skips a row that lacks a name, if any of its cells calls it a total or it has the sum of those above.
func (s *sieve) isTotalElsewhere(row []grid.Cell) bool {
	for _, c := range row {
		if look, _ := totalnessOf(s.Sheet.Text(c)); look != notTotal && c.Kind() == grid.Text && !s.repeatsHeader(row) {
			s.skipTotal(c)
			return true
		}
	}
	dashed := slices.IndexFunc(s.labels, func(f *Field) bool { return f.Dash() })
	return dashed >= 0 && s.skipSum(row, s.labels[dashed].Cell)
}

// questionDash warns of a record that has a dash for a name.
func (s *sieve) questionDash() {
	for _, f := range s.labels {
		if f.Required && f.Dash() && !s.knows(f.Name, f.Cell) {
			s.log.Warn(f.Where(), "%s is read as the name of a %s. Delete the row if it is a total", f.Quoted(), strings.ToLower(f.Name))
		}
	}
}

// isOutweighed reports whether a row of a list has less than one of the rows in view above it, and so is not their total.
// It says nothing after a totals row, since each total may then stand over its rows.
func (s *sieve) isOutweighed(row []grid.Cell) bool {
	if s.IsMatrix() || s.hasTotals || len(s.numbers) == 0 {
		return false
	}
	v, _ := s.roughly(grid.At(row, s.numbers[0]))
	return v > 0 && v < s.largest
}

// hasLanes reports whether a label that looks like a total is a name, by the evidence of the lanes.
func (s *sieve) hasLanes(c grid.Cell) bool {
	if s.known.Laned == nil {
		return false
	}
	_, ok := s.known.Laned().FindCell(s.Sheet, c)
	return ok
}

// AddTotalLike adds to the set the names in a list of lanes that look like a total, but stand beside an ordinary name.
func AddTotalLike(set *names.Set, sheet *grid.Sheet, spec templates.Sheet, glossary *names.Glossary) {
	l := findList(sheet, spec, glossary)
	if len(l.missing) > 0 {
		return
	}
	var ends []uint16 // the columns of the demand and the site
	for i, r := range l.roles {
		if r.Required && r.Kind == templates.Label {
			ends = append(ends, l.matches[i][0].cell.Col)
		}
	}
	for i := l.row + 1; i < sheet.Len(); i++ {
		a, b := grid.At(sheet.Row(i), ends[0]), grid.At(sheet.Row(i), ends[1])
		if !isHeading(sheet, a) || !isHeading(sheet, b) || isDash(sheet.Text(a)) || isDash(sheet.Text(b)) {
			continue
		}
		lookA, _ := totalnessOf(sheet.Text(a))
		if lookB, _ := totalnessOf(sheet.Text(b)); lookA == notTotal && lookB != notTotal {
			set.AddCell(sheet, b)
		} else if lookA != notTotal && lookB == notTotal {
			set.AddCell(sheet, a)
		}
	}
}
