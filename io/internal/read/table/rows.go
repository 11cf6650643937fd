package table

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A rowFilter tells the records under a header from totals, remarks and repeated headers.
type rowFilter struct {
	table    *Table
	view     *view
	rows     []int32  // the records so far
	labels   []*Field // the columns of names
	numbers  []uint16 // the columns of numbers
	beyond   bool     // in a matrix, a row of figures such as the capacities has come after the first record
	gap      bool     // an empty row or a totals row has come after the first record
	nameless bool     // in this row, a name that every record needs is blank, or a dash

	totals     int       // rows that were skipped as such
	summed     int       // records that are in the sums
	hasTotals  bool      // a totals row has been skipped
	largest    float64   // of the first numbers of the summed records that are not hidden
	sinceTotal int       // records before the last totals row
	all, part  []float64 // by numbers: sums of every record, and of those since the last totals row
}

// selectRows returns the indices of the rows that hold records.
func selectRows(t *Table) []int32 {
	s := rowFilter{table: t, view: t.view}
	for _, f := range t.fields {
		switch {
		case !f.inColumn() || f.Detail:
		case f.Kind == templates.Label:
			s.labels = append(s.labels, f)
		default:
			s.numbers = append(s.numbers, f.Header.Col)
		}
	}
	for col, used := range t.body {
		if used {
			s.numbers = append(s.numbers, uint16(col))
		}
	}
	s.all, s.part = make([]float64, len(s.numbers)), make([]float64, len(s.numbers))
	s.rows = make([]int32, 0, t.Sheet.Len()-t.header)
	hidden, firstHidden := 0, grid.Cell{}
	for i := t.header + 1; i < t.Sheet.Len(); i++ {
		row := t.Sheet.Row(i)
		if totals := s.totals; !s.isRecord(i, row) {
			if w := t.Field("Weight"); s.totals == totals && (w == nil || w.across == nil || w.Header.Row != row[0].Row) {
				t.Changes.Note(Skip{At: row[0], Reason: "no data: a remark, a header or the like", Rows: 1, LeftOut: true})
			}
			continue
		}
		s.rows = append(s.rows, int32(i))
		if t.IsMatrix() && (s.beyond || s.gap && t.Field("Product") == nil && t.view.spec.Name != "Scenarios") {
			t.view.questionBeyond(s.labels[0].Cell, s.labels[0].Name)
		}
		if t.Sheet.RowHidden(i) {
			if hidden++; hidden == 1 {
				firstHidden = row[0]
			}
		}
		if s.nameless {
			s.questionDash()
		}
		if t.Sheet.Separator != 0 {
			s.checkWidth(i, row)
		}
	}
	s.questionLast()
	if hidden > 0 {
		t.view.warn(firstHidden, "read %s, of which this is the first. Delete any that should not count",
			notes.Count(hidden, "hidden or filtered row"))
	}
	return s.rows
}

// checkWidth refuses a line of a CSV file that a separator inside a value has split, as in North,1,200.
func (s *rowFilter) checkWidth(i int, row []grid.Cell) {
	if s.table.Headings == nil { // so the row above is no header
		return
	}
	width, last := s.view.Fields(s.table.header), row[len(row)-1]
	if s.view.Fields(i) <= width {
		return
	}
	// A remark past the header is harmless, and so is a separator at the end of every line.
	spills := int(last.Col) >= width
	longer := s.view.Fields(i) > min(s.view.Fields(s.table.header+1), s.view.Fields(s.view.Len()-1))
	if spills && s.view.isNumber(last) || (spills || longer) && s.view.Separator == ',' && s.hasSplitNumber(row) {
		s.view.refuse(last, "the row has %d values but the header has %d, so %s is out of place. Put quotes around a name or number that "+
			"contains %q", s.view.Fields(i), width, s.view.quote(last), s.view.Separator)
	}
}

func (s *rowFilter) hasSplitNumber(row []grid.Cell) bool {
	for k := 1; k < len(row); k++ {
		if row[k].Col == row[k-1].Col+1 && number.Parse(s.view.Text(row[k-1])+","+s.view.Text(row[k])).Valid != [2]bool{} {
			return true
		}
	}
	return false
}

func (s *rowFilter) isRecord(i int, row []grid.Cell) bool {
	s.gap = s.gap || len(s.rows) > 0 && row[0].Row > s.view.Row(i - 1)[0].Row+1
	named, total, label := 0, notTotal, (*Field)(nil)
	s.nameless = false
	if s.isPlainRecord(row) {
		return true
	}
	if s.view.spec.Name == "Names" && len(row) > 1 && !row[1].Copied() && !s.repeatsHeader(row) { // an export may well have a column Total
		return true
	}
	for _, f := range s.labels {
		f.Cell = grid.At(row, f.Header.Col)
		s.nameless = s.nameless || f.Required && s.view.isNoName(f.Cell)
		if f.Cell.Kind() == grid.Blank || f.Cell.CopiedAcross() {
			continue
		}
		if named++; f.Cell.Kind() == grid.Text {
			if look, _ := totalnessOf(s.view.Text(f.Cell)); look > total && !s.view.knows(f.Name, f.Cell) {
				total, label = look, f
			}
		}
	}
	switch {
	case s.continuesRow(row):
		return false
	case s.view.spec.Name == "Rules" && s.hasNumber(row): // a rule needs no name, and is never the total of others
		return true
	case total != notTotal:
		return !s.isTotal(i, row, total, label)
	case s.nameless && s.isTotalElsewhere(row):
		return false
	case s.table.IsMatrix() && s.isAside(row):
		return false
	case named == len(s.labels) && !s.table.IsMatrix() && len(s.numbers) > 0 && s.view.isNumber(grid.At(row, s.numbers[0])):
		return true
	case s.repeatsHeader(row):
		if s.gap {
			s.view.warn(row[0], "the header comes again here, and the rows under it are read as more of the same table. "+
				"If they are another, move it to a sheet of its own")
		}
		return false
	case named == 0 && s.isFiller(row):
		return false
	case s.hasNumber(row):
		return named > 0 || s.hasDetail(row) || !s.skipSum(row, row[0])
	}
	return !s.isRemark(row, named)
}

// hasDetail reports a row with an order number of its own, which a total lacks.
func (s *rowFilter) hasDetail(row []grid.Cell) bool {
	return !s.view.known.AsReleased && slices.ContainsFunc(s.table.fields, func(f *Field) bool {
		return f.Detail && f.inColumn() && grid.At(row, f.Header.Col).Kind() != grid.Blank
	})
}

// isPlainRecord is a short cut for nearly every row of a long list: a stored number, and names that are nothing but names.
func (s *rowFilter) isPlainRecord(row []grid.Cell) bool {
	if s.table.IsMatrix() || len(s.numbers) == 0 || grid.At(row, s.numbers[0]).Kind() != grid.Number {
		return false
	}
	for _, f := range s.labels {
		c := grid.At(row, f.Header.Col)
		if c.Kind() != grid.Text || c.Copied() {
			return false
		}
		text := s.view.Text(c)
		if text[0] < '0' || text[0] > 'z' || mentionsTotal(text) {
			return false
		}
	}
	return true
}

// continuesRow reports the lower part of a record whose names and numbers are all merged downwards.
func (s *rowFilter) continuesRow(row []grid.Cell) bool {
	if len(s.labels) == 0 || !s.labels[0].Cell.CopiedDown() {
		return false
	}
	own := func(c grid.Cell) bool { return c.Kind() != grid.Blank && !c.CopiedDown() }
	return !slices.ContainsFunc(s.labels, func(f *Field) bool { return !f.Cell.CopiedDown() }) &&
		!slices.ContainsFunc(s.numbers, func(col uint16) bool { return own(grid.At(row, col)) })
}

// isFiller reports a row with only zeros where a record would need a name, as formulas leave when they are filled down too far.
func (s *rowFilter) isFiller(row []grid.Cell) bool {
	return slices.ContainsFunc(s.labels, func(f *Field) bool { return f.Required }) && !slices.ContainsFunc(s.numbers,
		func(col uint16) bool {
			c := grid.At(row, col)
			v, ok := s.view.roughly(c)
			return c.Kind() != grid.Blank && (!ok || v != 0)
		})
}

func (s *rowFilter) hasNumber(row []grid.Cell) bool {
	if s.table.IsMatrix() {
		return slices.ContainsFunc(row, func(c grid.Cell) bool {
			return s.table.inBody(c) && s.view.isValue(c) && (!s.view.isMarker(c) || s.labels[0].Cell.Kind() != grid.Blank)
		})
	}
	return slices.ContainsFunc(s.numbers, func(col uint16) bool {
		return s.view.isValue(grid.At(row, col)) && !s.view.isMarker(grid.At(row, col))
	})
}

// isUnit reports whether a row has no digit where the numbers go.
func (s *rowFilter) isUnit(row []grid.Cell) bool {
	return !slices.ContainsFunc(s.numbers, func(col uint16) bool { return strings.ContainsAny(s.view.Text(grid.At(row, col)), "0123456789") })
}

// isAside reports a row of a matrix that holds its weights, or figures such as the capacities.
func (s *rowFilter) isAside(row []grid.Cell) bool {
	if w := s.table.Field("Weight"); w != nil && w.across != nil && w.Header.Row == row[0].Row {
		return true
	}
	down := s.labels[0]
	if s.view.ignores(down.Cell) && !s.view.knows(down.Name, down.Cell) {
		return true
	}
	if !s.view.isSummary(down.Cell, down.Name) && !s.table.margins[row[0].Row] || s.repeatsHeader(row) {
		return false
	}
	s.beyond = len(s.rows) > 0
	s.view.warn(down.Cell, "skipped the row %s, which does not look like a %s. Rename it if it is one%s", s.view.quote(down.Cell),
		strings.ToLower(down.Name), s.view.ifBound(down.Cell))
	return true
}

// repeatsHeader finds the header again, as where pages were pasted together or its cells are merged downwards.
func (s *rowFilter) repeatsHeader(row []grid.Cell) bool {
	return s.table.header >= 0 && !slices.ContainsFunc(s.table.Headings, func(h Heading) bool {
		return h.Role != "" && !strings.EqualFold(s.view.Text(h.Cell), s.view.Text(grid.At(row, h.Cell.Col)))
	}) && grid.At(row, s.table.fields[0].Header.Col).Kind() == s.table.fields[0].Header.Kind()
}

// isRemark is for a row with no number: a line of units under the header, a footnote, or text beside the table.
// Any other is a record, to be refused for what it lacks.
func (s *rowFilter) isRemark(row []grid.Cell, named int) bool {
	filled := named + count(s.numbers, func(col uint16) bool {
		c := grid.At(row, col)
		return c.Kind() != grid.Blank && !c.CopiedAcross()
	})
	alone := count(row, func(c grid.Cell) bool { return !c.CopiedAcross() }) == 1 && row[0].Kind() == grid.Text
	switch {
	case filled == 0:
		return true
	case s.view.spec.Name == "Settings" && named > 0:
		return alone && len(row) > 1
	case len(s.rows) == 0 && named == 0 && (len(s.labels) > 0 || s.view.Len() > s.table.header+2 && s.isUnit(row)):
		s.view.warn(row[0], "skipped this row under the header, which has no name and no number")
		return true
	case s.table.IsMatrix() && filled == named:
		if down := s.labels[0]; down.Name == "Scenario" && down.Cell.Kind() != grid.Blank {
			s.view.warn(down.Cell, "the scenario %s is empty and is left out. Enter a 0 if nothing was ordered", s.view.quote(down.Cell))
		}
		return true
	case alone && (len(row) > 1 || s.gap && s.isProse(row[0])):
		s.view.warn(row[0], "skipped %s, which looks like a remark", s.view.quote(row[0]))
		return true
	}
	return false
}

// isProse tells "Source: ERP" or a sentence from a name whose number was forgotten.
func (s *rowFilter) isProse(c grid.Cell) bool {
	const nameWords = 3
	text := s.view.Text(c)
	for column := range s.view.known.Names {
		if s.view.knows(column, c) {
			return false
		}
	}
	return len(strings.Fields(text)) > nameWords || strings.ContainsAny(text, ":*#") || strings.HasSuffix(text, ".")
}
