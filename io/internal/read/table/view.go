package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A view says what the cells of a sheet hold, in the light of its description and of the other sheets.
type view struct {
	*grid.Sheet
	spec    templates.Sheet
	known   Known
	log     *notes.Log
	far     bool            // the header is looked for past its limit
	samples [][]grid.Cell   // by column; see sample
	ahead   map[string]bool // see isAhead
	sampled int             // the header that the samples are under
}

// reach is the number of rows in which the header is looked for.
func (v *view) reach() int {
	if v.far {
		return farRows
	}
	return searchRows
}

func (v *view) warn(c grid.Cell, format string, args ...any) { v.log.Warn(v.Where(c), format, args...) }

func (v *view) refuse(c grid.Cell, format string, args ...any) {
	v.log.Refuse(v.Where(c), format, args...)
}

// offer gives the Names row for a heading.
func (v *view) offer(heading grid.Cell, means string, taken bool) {
	if heading.Kind() == grid.Text {
		v.log.Offer(notes.Offer{Where: v.Where(heading), Sheet: v.Name, Yours: strings.Join(strings.Fields(strings.Clone(v.Text(heading))), " "),
			Means: means, Taken: taken})
	}
}

func (v *view) quote(c grid.Cell) notes.Quoted { return notes.Quoted(v.Text(c)) }

// isResult reports the Plan sheet of a result, whose headings are our own and are never guessed at.
func (v *view) isResult() bool { return v.spec.Name == "Plan" }

// knows reports whether a cell has a name that earlier sheets gave for that column.
func (v *view) knows(column string, c grid.Cell) bool {
	set := v.known.Names[column]
	if set == nil || c.Kind() == grid.Blank {
		return false
	}
	_, ok := set.FindCell(v.Sheet, c)
	return ok
}

// share is the part of the labels that are known names of a column.
func (v *view) share(column string, labels []grid.Cell) float64 {
	return float64(count(labels, func(c grid.Cell) bool { return v.knows(column, c) })) / float64(len(labels))
}

func (v *view) ignores(heading grid.Cell) bool {
	return heading.Kind() == grid.Text && v.known.Glossary.Ignores(v.Text(heading))
}

var markers = []string{"-", "--", "–", "—", "−", "*", "x", "×", "n/a", "na", "n.a.", "closed", "not stocked"}

func (v *view) isMarker(c grid.Cell) bool {
	if c.Kind() != grid.Text {
		return false
	}
	text := v.Text(c)
	return text[0]-'0' > 9 && slices.ContainsFunc(markers, func(m string) bool { return strings.EqualFold(m, text) })
}

func (v *view) isNumber(c grid.Cell) bool {
	return c.Kind() == grid.Number || c.Kind() == grid.Text && number.Parse(v.Text(c)).Valid != [2]bool{}
}

func (v *view) isAccountingZero(c grid.Cell) bool {
	if c.Kind() != grid.Text || c.AccountingZero() {
		return c.AccountingZero()
	}
	const longest = 16 // bytes
	text := v.Text(c)
	if len(text) > longest || text[0]-'0' <= 9 || !strings.ContainsAny(text, "-–—") {
		return false
	}
	symbol := grid.CurrencyIn(text).Symbol
	return symbol != "" && isDash(strings.TrimSpace(strings.Replace(text, symbol, "", 1)))
}

// isValue reports whether a cell could be in the body of a matrix.
func (v *view) isValue(c grid.Cell) bool {
	return c.Kind() == grid.Error || c.Kind() == grid.Uncalculated || v.isNumber(c) || v.isMarker(c) ||
		v.isAccountingZero(c)
}

func (v *view) isNumeric(row int, col uint16) bool {
	cells := v.below(row, col)
	return 2*count(cells, v.isValue) > len(cells)
}

// isNoName reports a cell that holds no name: it is blank, or has the dashes that an export puts in place of one.
func (v *view) isNoName(c grid.Cell) bool {
	return c.Kind() == grid.Blank || c.CopiedAcross() || c.Kind() == grid.Text && isDash(v.Text(c))
}

const maxHeading = 200 // bytes; a longer text is a remark

func (v *view) isHeading(c grid.Cell) bool {
	return c.Kind() == grid.Text && !c.CopiedAcross() && len(v.Text(c)) <= maxHeading
}

// roughly reads a number before the style of its column is known.
func (v *view) roughly(c grid.Cell) (float64, bool) {
	if c.Kind() == grid.Number {
		return c.Number(), true
	}
	if c.Kind() != grid.Text {
		return 0, false
	}
	r := number.Parse(v.Text(c))
	if r.Valid[number.Point] && (v.Separator != ';' || !r.Valid[number.Comma]) {
		return r.Value[number.Point], true
	}
	return r.Value[number.Comma], r.Valid[number.Comma]
}

// width is the number of cells in a row, with a merged range as one.
func (v *view) width(i int) int {
	return count(v.Row(i), func(c grid.Cell) bool { return !c.CopiedAcross() })
}

// below returns the cells that are not blank in a column, in the sample of rows under row i.
func (v *view) below(i int, col uint16) []grid.Cell {
	var cells []grid.Cell
	for k := i + 1; k < min(v.Len(), i+1+sampleRows); k++ {
		if c := grid.At(v.Row(k), col); c.Kind() != grid.Blank {
			cells = append(cells, c)
		}
	}
	return cells
}

// sample returns, by column, the first cells under a header, however far down they are.
func (v *view) sample(header int) [][]grid.Cell {
	if v.samples != nil && v.sampled == header {
		return v.samples
	}
	v.samples, v.sampled = [][]grid.Cell{}, header
	full := 0 // the columns before this one have all their cells
	for i := header + 1; i < v.Len(); i++ {
		for full < len(v.samples) && len(v.samples[full]) == sampleRows {
			full++
		}
		row := v.Row(i)
		if int(row[len(row)-1].Col) < full {
			continue
		}
		for _, c := range row {
			for int(c.Col) >= len(v.samples) {
				v.samples = append(v.samples, nil)
			}
			if len(v.samples[c.Col]) < sampleRows && !c.CopiedAcross() {
				v.samples[c.Col] = append(v.samples[c.Col], c)
			}
		}
	}
	return v.samples
}

func (v *view) columnsUnder(header int) []Column {
	var columns []Column
	for col, sample := range v.sample(header) {
		if len(sample) == 0 {
			continue
		}
		c := Column{Header: grid.At(v.Row(header), uint16(col)), Holds: v.contentOf(sample), Sample: sample, view: v}
		c.Heading = strings.Join(strings.Fields(strings.Clone(v.Text(c.Header))), " ")
		c.Stated = slices.ContainsFunc(v.known.Glossary.Lookup(c.Heading), func(e *names.Entry) bool { return !e.OfSheet })
		columns = append(columns, c)
	}
	return columns
}

// textDate matches 2024-01-08, 8/1/24, 8 Jan 2024 and Jan 8, 2024, whatever follows.
var textDate = regexp.MustCompile(`^(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}[ -]\pL{3,9}\.?[ -]\d{2,4}|\pL{3,9}\.? \d{1,2}, \d{4})($|[ T])`)

func (v *view) contentOf(cells []grid.Cell) Content {
	var texts, numbers, dates int
	for _, c := range cells {
		switch {
		case v.Format(c).Date || c.Kind() == grid.Text && textDate.MatchString(v.Text(c)):
			dates++
		case v.isNumber(c) || c.Kind() == grid.Uncalculated:
			numbers++
		case !v.isValue(c):
			texts++
		}
	}
	switch {
	case texts+numbers+dates == 0:
		return Nothing
	case texts > numbers+dates:
		return Texts
	case dates > numbers:
		return Dates
	}
	return Numbers
}

func (v *view) areDates(labels []grid.Cell) bool {
	return 2*count(labels, func(c grid.Cell) bool { return v.Format(c).Date }) > len(labels)
}

func (v *view) currencyOf(header grid.Cell, cells []grid.Cell) grid.Currency {
	var found grid.Currency
	for _, c := range cells {
		if found.Symbol == "" && c.Kind() == grid.Number {
			found = v.Format(c).Currency
		} else if found.Symbol == "" && number.Parse(v.Text(c)).Currency != "" {
			found = grid.CurrencyIn(v.Text(c))
		}
	}
	if found.Symbol == "" {
		withoutDigits := strings.NewReplacer("0", "", "1", "", "#", "") // as in "Budget (000 $)"
		found = grid.CurrencyIn(withoutDigits.Replace(v.Text(header)))
	}
	found.Symbol = strings.Clone(found.Symbol)
	return found
}

func isDash(text string) bool { return text == "-" || text == "--" || text == "–" || text == "—" }

func count[T any](list []T, test func(T) bool) int {
	n := 0
	for _, item := range list {
		if test(item) {
			n++
		}
	}
	return n
}
