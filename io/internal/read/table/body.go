package table

import (
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/templates"
)

// useMatrix makes a field of each edge of the matrix, and one of its body.
func (t *Table) useMatrix(m *matrix) {
	if m.unsure {
		t.log.Refuse(t.Sheet.Where(m.corner.cell), "this matrix could be read either way round. Write %s or %s in this corner, "+
			"whichever is listed below it",
			m.anchor, m.free)
		return
	}
	across, down := m.free, m.anchor
	if m.anchorAcross {
		across, down = down, across
	}
	t.header, t.Layout = m.row, "matrix, "+strings.ToLower(across)+"s across"
	if m.cornerRole != down {
		m.corner.word = ""
	}
	t.addField(m.roles[down].Column, m.corner).Required = true
	for _, name := range []string{"Product", "Weight"} {
		if found, ok := m.extra[name]; ok {
			t.addField(m.roles[name].Column, found)
		}
	}
	header := t.Sheet.Row(m.row)
	t.addField(m.roles[across].Column, match{cell: m.top[0]}).across = header
	value := t.spec.Columns[slices.IndexFunc(t.spec.Columns, func(c templates.Column) bool { return c.Kind != templates.Label })]
	t.value = t.addField(value, match{cell: m.corner.cell})
	if across == "Scenario" {
		t.findWeights(m)
	}
	t.selectColumns(m, across)
	t.questionSums(across)
	if _, hasProduct := m.extra["Product"]; across == "Scenario" && !hasProduct {
		t.questionRepeats(m)
	}
	t.describe(across)
}

// questionRepeats warns of a demand on two rows, since a list with unknown headings can pass for such a matrix.
func (t *Table) questionRepeats(m *matrix) {
	var seen names.Set
	for k, c := range m.side {
		if int(seen.AddCell(t.Sheet, c)) < k {
			t.log.Warn(t.Sheet.Where(c), "%s is on two rows, which are added up. The sheet is read as a matrix with a scenario in each "+
				"column; "+
				"if it is a list, head its columns Scenario, Demand and Quantity", t.quote(c))
			return
		}
	}
}

// findWeights looks for a row of weights, above or below the names of the scenarios.
func (t *Table) findWeights(m *matrix) {
	weight := m.roles["Weight"]
	for i := range t.Sheet.Len() {
		row := t.Sheet.Row(i)
		for _, c := range row {
			if c.Col > m.corner.cell.Col || !isHeading(t.Sheet, c) || c.Col == m.corner.cell.Col && t.knows(m.anchor, c) {
				continue
			}
			text := t.Sheet.Text(c)
			if found := weight.match(text, names.Word(text)); found.fit != names.None && i != m.row {
				if first := t.Field("Weight"); first != nil {
					t.log.Refuse(t.Sheet.Where(c), "weights are given here and in %s. Keep one", t.Sheet.Where(first.Header))
					return
				}
				found.cell = c
				t.addField(weight.Column, found).across = row
			}
		}
	}
}

// selectColumns decides which columns are the body: not totals, and not remarks.
func (t *Table) selectColumns(m *matrix, across string) {
	header := t.Sheet.Row(m.row)
	first := make([]grid.Cell, grid.MaxColumns) // value of each column
	for i := m.row + 1; i < t.Sheet.Len(); i++ {
		for _, c := range t.Sheet.Row(i) {
			if first[c.Col].Kind() == grid.Blank && (isNumber(t.Sheet, c) || c.Kind() != grid.Text) {
				first[c.Col] = c
			}
		}
	}
	t.body = make([]bool, header[len(header)-1].Col+1)
	var seen names.Set
	var cells []grid.Cell // by id in seen
	beyond := false       // the body has had a column of totals or the like
	for col := m.from; col < grid.MaxColumns; col++ {
		h, hasValues := grid.At(header, col), first[col].Kind() != grid.Blank
		switch {
		case !m.mayHold(h) || h.Kind() == grid.Blank && !hasValues || t.ignores(h):
		case h.Kind() == grid.Blank && int(col) < len(t.body):
			t.log.Refuse(t.Sheet.Where(h), "this column of the matrix has numbers but no name. Write its %s here", across)
		case h.Kind() == grid.Blank:
			t.log.Warn(t.Sheet.Where(h), "this column beside the matrix has numbers but no name, and is not used")
		case t.isSummary(h, across) || hasValues && !t.knows(across, h) && m.namesRows(t.Sheet.Text(h)):
			beyond = len(cells) > 0
			t.log.Warn(t.Sheet.Where(h), "skipped the column %s, which does not look like a %s. Rename it if it is one%s", t.quote(h),
				strings.ToLower(across), t.ifBound(h))
		case !hasValues && !t.knows(across, h) && !slices.ContainsFunc(t.below(m.row, col), t.isValue):
			if across == "Scenario" && len(t.below(m.row, col)) == 0 {
				t.log.Warn(t.Sheet.Where(h), "the scenario %s is empty and is left out. Enter a 0 if nothing was ordered", t.quote(h))
			}
		default:
			t.body[col] = true
			if beyond {
				t.questionBeyond(h, across)
			} else if across == "Scenario" && len(cells) > 1 && t.isOddOneOut(h, cells) && !hasWord(t.Sheet.Text(h), totalWords,
				wholeWords) {
				t.log.Warn(t.Sheet.Where(h), "%s is read as a scenario, but is not named like the others. If it is not one, "+
					"move it to another sheet", t.quote(h))
			}
			if id := seen.AddCell(t.Sheet, h); int(id) < len(cells) {
				t.log.Refuse(t.Sheet.Where(h), "%s heads two columns of the matrix, this one and %s. Keep one", t.quote(h),
					t.Sheet.Where(cells[id]))
			} else {
				cells = append(cells, h)
			}
		}
	}
}

// isOddOneOut reports whether a label is words alone, or a percentage, after labels that are all numbered or dated.
func (t *Table) isOddOneOut(label grid.Cell, before []grid.Cell) bool {
	numbered := func(c grid.Cell) bool {
		return c.Kind() != grid.Text || strings.ContainsAny(t.Sheet.Text(c), "0123456789") && !strings.Contains(t.Sheet.Text(c), "%")
	}
	return !numbered(label) && !slices.ContainsFunc(before, func(c grid.Cell) bool { return !numbered(c) })
}

// questionBeyond warns of a new name that comes after the totals of a matrix, where other figures often stand.
func (t *Table) questionBeyond(label grid.Cell, column string) {
	if column != "Site" && label.Kind() == grid.Text && !t.knows(column, label) { // an unknown site is refused
		t.log.Warn(t.Sheet.Where(label), "%s stands apart from the rest of the matrix, but is read as a %s. If it is not one, "+
			"move it to another sheet",
			t.quote(label), strings.ToLower(column))
	}
}

// questionSums looks for a column of a matrix, with a new name, that holds the sums or averages of those since the last such column.
// It is skipped if its name suggests a total, and else warned of.
func (t *Table) questionSums(across string) {
	var sums [sampleRows]float64 // by row
	columns := 0
	for _, h := range t.Sheet.Row(t.header) {
		if !t.inBody(h) {
			continue
		}
		isSum, filled, parts := columns > 1 && !t.knows(across, h), 0, 1.0
		if hasWord(t.Sheet.Text(h), meanWords) {
			parts = float64(columns)
		}
		for k := range min(sampleRows, t.Sheet.Len()-t.header-1) {
			v, _ := t.roughly(grid.At(t.Sheet.Row(t.header+1+k), h.Col))
			if v > 0 {
				filled++
			}
			isSum = isSum && math.Abs(parts*v-sums[k]) <= sumTolerance*sums[k]
			sums[k] += v
		}
		switch columns++; {
		case isSum && filled > 0 && hasWord(t.Sheet.Text(h), totalWords, wholeWords):
			t.log.Warn(t.Sheet.Where(h), "skipped a totals column (%s)", t.quote(h))
			t.body[h.Col] = false
		case isSum && filled > 1 && across == "Scenario":
			t.log.Warn(t.Sheet.Where(h), "%s is read as a scenario, but it is the sum or average of the columns before it. "+
				"If that is all it is, name it Total or Average", t.quote(h))
		default:
			continue
		}
		sums, columns = [sampleRows]float64{}, 0
	}
}
