package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/templates"
)

var (
	totalWords = strings.Fields("total totals subtotal subtotals grandtotal sum summe gesamt totaal totale " +
		"zwischensumme gesamtsumme gesamtergebnis ergebnis soustotal subtotale subtotaal")
	// wholeWords name a total only where the numbers bear that out.
	wholeWords = strings.Fields("all overall altogether combined ytd σ ∑")
	meanWords  = strings.Fields("average avg mean")
	// statistics and measures can head a line of a matrix without being one of its names.
	statistics = strings.Fields("average avg mean median min max minimum maximum stddev stdev standarddeviation count check change " +
		"difference variance")
	measures = strings.Fields("capacity budget supply demand quantity qty unit order price value margin bid cost spend stock " +
		"storage space used left remaining available required requirement shipped received slack surplus limit")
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
		if a == 't' && b == 'o' && c == 't' || a == 's' && (b == 'u' || b == 'a') && c == 'm' || a == 'e' && b == 'b' && c == 'n' {
			return true
		}
	}
	return false
}

// hasWord reports whether one of the words of a label is on one of the lists.
func hasWord(label string, lists ...[]string) bool {
	words := strings.FieldsFunc(strings.ToLower(label), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) })
	return slices.ContainsFunc(slices.Concat(lists...), func(w string) bool { return slices.Contains(words, w) })
}

// isSummary reports whether a label of a matrix heads totals or other figures, and is no known name of those columns.
func (v *view) isSummary(c grid.Cell, columns ...string) bool {
	if !v.isHeading(c) || slices.ContainsFunc(columns, func(column string) bool { return v.knows(column, c) }) {
		return false
	}
	total, _ := totalnessOf(v.Text(c))
	word := names.Word(v.Text(c))
	return total == surelyTotal || slices.Contains(statistics, word) || slices.Contains(measures, word)
}

var boundWords = strings.Fields("min max minimum maximum limit")

// ifBound gives the remedy for a skipped row or column of a matrix of lanes that may have been meant to bound them.
func (v *view) ifBound(label grid.Cell) string {
	if v.spec.Name != "Bids" && v.spec.Name != "Costs" || !slices.Contains(boundWords, names.Word(v.Text(label))) {
		return ""
	}
	return ". If it is a limit, the plan does not keep to it: enter it on a Rules sheet"
}

// isTotal decides on a row whose label looks like that of a total, and notes the decision.
func (s *rowFilter) isTotal(i int, row []grid.Cell, total totalness, label *Field) bool {
	if s.hasLanes(label.Cell) {
		if total == surelyTotal {
			s.view.warn(label.Cell, "%s is read as a %s, since it has lanes. Delete the row if it is a total",
				s.view.quote(label.Cell), strings.ToLower(label.Name))
		}
		return false
	}
	if s.skipSum(row, label.Cell) {
		return true
	}
	if s.startsFooter(i, label) {
		s.skipTotal(label.Cell, true)
		return true
	}
	atEdge := len(s.rows) == 0 || i == s.view.Len()-1 || s.view.Row(i + 1)[0].Row > row[0].Row+1
	partial := slices.ContainsFunc(s.labels, func(f *Field) bool { return f.Required && s.view.isNoName(f.Cell) })
	_, rest := totalnessOf(s.view.Text(label.Cell))
	if len(s.rows) > 0 && rest != "" && rest == names.Word(s.view.Text(grid.At(s.view.Row(int(s.rows[len(s.rows)-1])), label.Cell.Col))) {
		if !partial && !s.view.known.AsReleased && !s.sumsRun(row, label) {
			s.view.warn(label.Cell, "%s is read as a %s, since it is not the sum of the rows above. Delete the row if it is a total",
				s.view.quote(label.Cell), strings.ToLower(label.Name))
			return false
		}
		partial = true // "North Total" under "North"
	}
	// There are companies called Total and places called Sum, so the word alone does not make a totals row.
	oneWord := strings.EqualFold(s.view.Text(label.Cell), "total") || strings.EqualFold(s.view.Text(label.Cell), "sum")
	couldBeName := oneWord && (s.isOutweighed(row) || s.view.spec.Name == "Sites" && !atEdge && s.hasNumber(s.view.Row(i+1)))
	if partial || total == surelyTotal && !couldBeName {
		s.skipTotal(label.Cell, partial || !oneWord || s.view.spec.Name == "Sites" && atEdge)
		return true
	}
	if atEdge || couldBeName {
		s.view.warn(label.Cell, "%s is read as a %s, since it is not the sum of the rows above. Delete the row if it is a total",
			s.view.quote(label.Cell), strings.ToLower(label.Name))
	}
	return false
}

// sumsRun reports whether a row has the sum of the last records, which have one name in a field.
func (s *rowFilter) sumsRun(row []grid.Cell, label *Field) bool {
	if len(s.numbers) == 0 || s.table.IsMatrix() {
		return true
	}
	nameOf := func(i int32) string { return s.view.Text(grid.At(s.view.Row(int(i)), label.Header.Col)) }
	total, _ := s.view.roughly(grid.At(row, s.numbers[0]))
	sum := 0.0
	for _, i := range slices.Backward(s.rows) {
		if nameOf(i) != nameOf(s.rows[len(s.rows)-1]) {
			break
		}
		v, _ := s.view.roughly(grid.At(s.view.Row(int(i)), s.numbers[0]))
		if sum += v; math.Abs(sum-total) <= sumTolerance*total {
			return true
		}
	}
	return false
}

// IsStatistic reports a label such as Average or Count that is no known name.
func (t *Table) IsStatistic(c grid.Cell) bool {
	return t.view.isHeading(c) && slices.Contains(statistics, names.Word(t.Sheet.Text(c))) &&
		!t.view.knows("Demand", c) && !t.view.knows("Site", c) && !t.view.knows("Product", c) && !t.view.isAhead(t.Sheet.Text(c))
}

// GrandTotal returns the cell of a field in the last row of the sheet, if that was skipped and is labelled as the total of all.
func (t *Table) GrandTotal(f *Field) grid.Cell {
	last := t.Sheet.Len() - 1
	if len(t.rows) == 0 || int(t.rows[len(t.rows)-1]) == last {
		return grid.Cell{}
	}
	row := t.Sheet.Row(last)
	alone := slices.ContainsFunc(t.Changes.Skips, func(s Skip) bool { return s.Reason == TotalReason && s.Rows == 1 })
	if word := names.Word(t.Sheet.Text(row[0])); word == "grandtotal" || word == "total" && alone {
		return grid.At(row, f.Header.Col)
	}
	return grid.Cell{}
}

// startsFooter reports whether a row and all those under it look like totals, and either come straight after a totals row
// or are several, with labels such as "Total - Search".
func (s *rowFilter) startsFooter(i int, label *Field) bool {
	const longest = 50 // rows
	if len(s.rows) == 0 || s.view.Len()-i > longest {
		return false
	}
	for k := i; k < s.view.Len(); k++ {
		if look, _ := totalnessOf(s.view.Text(grid.At(s.view.Row(k), label.Header.Col))); look == notTotal {
			return false
		}
	}
	return s.hasTotals && s.sinceTotal == len(s.rows) || i+1 < s.view.Len() && strings.ContainsAny(label.Text(), "-–—")
}

// isTotalElsewhere skips a row that lacks a name, if any of its cells calls it a total or it has the sum of those above.
func (s *rowFilter) isTotalElsewhere(row []grid.Cell) bool {
	for _, c := range row {
		if look, _ := totalnessOf(s.view.Text(c)); look != notTotal && c.Kind() == grid.Text && !s.repeatsHeader(row) {
			s.skipTotal(c, true)
			return true
		}
	}
	dashed := slices.IndexFunc(s.labels, func(f *Field) bool { return f.Dash() })
	return dashed >= 0 && s.skipSum(row, s.labels[dashed].Cell)
}

// questionDash warns of a record that has a dash for a name.
func (s *rowFilter) questionDash() {
	for _, f := range s.labels {
		if f.Required && f.Dash() && !s.view.knows(f.Name, f.Cell) {
			s.view.log.Warn(f.Where(), "%s is read as the name of a %s. Delete the row if it is a total", f.Quoted(), strings.ToLower(f.Name))
		}
	}
}

// isOutweighed reports whether a row of a list has less than one of the rows in view above it, and so is not their total.
// It says nothing after a totals row, since each total may then stand over its rows.
func (s *rowFilter) isOutweighed(row []grid.Cell) bool {
	if s.table.IsMatrix() || s.hasTotals || len(s.numbers) == 0 {
		return false
	}
	v, _ := s.view.roughly(grid.At(row, s.numbers[0]))
	return v > 0 && v < s.largest
}

// hasLanes reports whether a label that looks like a total is a name, by the evidence of the lanes.
func (s *rowFilter) hasLanes(c grid.Cell) bool {
	if s.view.known.Laned == nil {
		return false
	}
	_, ok := s.view.known.Laned().FindCell(s.view.Sheet, c)
	return ok
}

// AddTotalLike adds to the set the names in a list of lanes that look like a total, but stand beside an ordinary name.
func AddTotalLike(set *names.Set, sheet *grid.Sheet, spec templates.Sheet, glossary *names.Glossary) {
	v := &view{Sheet: sheet, spec: spec, known: Known{Glossary: glossary}}
	l := findList(v)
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
		if !v.isHeading(a) || !v.isHeading(b) || isDash(sheet.Text(a)) || isDash(sheet.Text(b)) {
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

const sumTolerance = 1e-6 // relative, for a total to be that of the rows above

// neverSummed are the sheets whose numbers nobody adds up, so that a row with the sum of the others has it by chance.
var neverSummed = []string{"Rules", "Settings", "Products"}

// sum brings the sums up to date. Most tables never need them.
func (s *rowFilter) sum() {
	for ; s.summed < len(s.rows); s.summed++ {
		for k, col := range s.numbers {
			v, _ := s.view.roughly(grid.At(s.view.Row(int(s.rows[s.summed])), col))
			s.all[k] += v
			s.part[k] += v
			if k == 0 && v < Huge && !s.view.RowHidden(int(s.rows[s.summed])) {
				s.largest = max(s.largest, v)
			}
		}
	}
}

// skipSum skips a row that has the sum of two or more records above it, and reports whether it did.
func (s *rowFilter) skipSum(row []grid.Cell, at grid.Cell) bool {
	s.sum()
	for k, col := range s.numbers {
		v, ok := s.view.roughly(grid.At(row, col))
		is := func(sum float64, rows int) bool { return rows > 1 && math.Abs(v-sum) <= sumTolerance*v }
		if ok && v > 0 && (is(s.all[k], s.summed) || is(s.part[k], s.summed-s.sinceTotal)) {
			s.skipTotal(at, true)
			return true
		}
	}
	return false
}

// TotalReason is that of a row which adds up others.
const TotalReason = "a total or subtotal"

var allWords = strings.Fields("all overall altogether combined everything everywhere account company network global")

// CallsTotal reports a text with a word for a total, or just the stars that SAP marks one with, unless the other sheets have it as a name.
// It is not sure of a word for all, such as Network.
func (t *Table) CallsTotal(c grid.Cell) (calls, sure bool) {
	label, v := t.Sheet.Text(c), t.view
	if !mentionsTotal(label) && label[len(label)-1] != 't' && strings.IndexByte("*aAoOcCeEnNgGR", label[0]) < 0 { // as nearly every name
		return false, false
	}
	first, _, _ := strings.Cut(label, " ")
	look, _ := totalnessOf(label)
	sure = look == surelyTotal || label[0] == '*' && strings.Trim(label, "* ") == "" || strings.HasSuffix(label, "esult") || first == "Results"
	if !sure && look == notTotal && !slices.ContainsFunc(allWords, func(w string) bool { return len(w) == len(first) && strings.EqualFold(w, first) }) ||
		v.knows("Demand", c) || v.knows("Site", c) || v.knows("Product", c) {
		return false, false
	}
	if sure || look != notTotal {
		return !(&rowFilter{view: v}).hasLanes(c), sure
	}
	return !v.isAhead(label), false
}

// isAhead reports a name that the sheets still to be read have. Each takes a pass over them, so after a few any is taken to be one.
func (v *view) isAhead(name string) bool {
	const most = 10
	found, asked := v.ahead[name]
	if asked || v.known.Ahead == nil || len(v.ahead) == most {
		return found || !asked && v.known.Ahead != nil
	}
	var set names.Set
	if set.Add(name); v.ahead == nil {
		v.ahead = map[string]bool{}
	}
	v.ahead[name] = v.known.Ahead("Site", &set) > 0
	return v.ahead[name]
}

// skipTotal warns unless it is sure: a lone word over a number that is no sum could be a name.
func (s *rowFilter) skipTotal(at grid.Cell, sure bool) {
	s.sum()
	if !sure {
		s.view.warn(at, "skipped a totals row (%s)", s.view.quote(at))
	}
	s.totals++
	s.table.Changes.Note(Skip{At: at, Reason: TotalReason, Rows: 1, LeftOut: true})
	s.gap, s.hasTotals, s.sinceTotal = true, true, len(s.rows)
	clear(s.part)
}

// questionLast looks at a last record with a new name and the sum of the others. It is skipped if its name suggests a total, and else warned of.
func (s *rowFilter) questionLast() {
	const leastRows = 3
	labels := slices.DeleteFunc(slices.Clone(s.labels), func(f *Field) bool { return f.Name == "Product" })
	if len(labels) != 1 || len(s.numbers) == 0 || len(s.rows) < leastRows || slices.Contains(neverSummed, s.view.spec.Name) {
		return
	}
	last := s.view.Row(int(s.rows[len(s.rows)-1]))
	name := grid.At(last, labels[0].Header.Col)
	if v, _ := s.view.roughly(grid.At(last, s.numbers[0])); v > 0 && name.Kind() == grid.Text && !s.view.knows(labels[0].Name, name) {
		switch s.sum(); {
		case math.Abs(s.all[0]-2*v) > sumTolerance*v:
		case hasWord(s.view.Text(name), totalWords, wholeWords) && !s.hasLanes(name):
			s.skipTotal(name, true)
			s.rows = s.rows[:len(s.rows)-1]
		case len(s.rows) > leastRows: // with fewer, such a sum is often chance
			s.view.warn(name, "%s is read as a %s, but its number is the sum of those above. If it is their total, name it Total",
				s.view.quote(name), strings.ToLower(labels[0].Name))
		}
	}
}
