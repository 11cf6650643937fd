package table

import (
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/templates"
)

// fill makes a field of each edge of the matrix, and one of its body.
func (m *matrix) fill(t *Table) {
	if m.unsure {
		m.view.refuse(m.corner.cell, "this matrix could be read either way round. Write %s or %s in this corner, whichever is listed "+
			"below it", m.anchor, m.free)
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
	header := m.view.Row(m.row)
	t.addField(m.roles[across].Column, match{cell: m.top[0]}).across = header
	value := m.view.spec.Columns[slices.IndexFunc(m.view.spec.Columns, func(c templates.Column) bool { return c.Kind != templates.Label })]
	t.value = t.addField(value, match{cell: m.corner.cell})
	if across == "Scenario" {
		m.findWeights(t)
	}
	m.selectColumns(t, across)
	m.questionSums(t, across)
	if _, hasProduct := m.extra["Product"]; across == "Scenario" && !hasProduct {
		m.questionRepeats()
	}
	t.describe(across)
}

// questionRepeats warns of a demand on two rows, since a list with unknown headings can pass for such a matrix.
func (m *matrix) questionRepeats() {
	var seen names.Set
	for k, c := range m.side {
		if int(seen.AddCell(m.view.Sheet, c)) < k {
			m.view.warn(c, "%s is on two rows, which are added up. The sheet is read as a matrix with a scenario in each column; "+
				"if it is a list, head its columns Scenario, Demand and Quantity", m.view.quote(c))
			return
		}
	}
}

// findWeights looks for a row of weights, above or below the names of the scenarios.
func (m *matrix) findWeights(t *Table) {
	weight := m.roles["Weight"]
	for i := range m.view.Len() {
		row := m.view.Row(i)
		for _, c := range row {
			if c.Col > m.corner.cell.Col || !m.view.isHeading(c) || c.Col == m.corner.cell.Col && m.view.knows(m.anchor, c) {
				continue
			}
			text := m.view.Text(c)
			if found := weight.match(text, names.Word(text)); found.fit != names.None && i != m.row {
				if first := t.Field("Weight"); first != nil {
					m.view.refuse(c, "weights are given here and in %s. Keep one", m.view.Where(first.Header))
					return
				}
				found.cell = c
				t.addField(weight.Column, found).across = row
			}
		}
	}
}

// selectColumns decides which columns are the body: not totals, and not remarks.
func (m *matrix) selectColumns(t *Table, across string) {
	header := m.view.Row(m.row)
	first := make([]grid.Cell, grid.MaxColumns) // value of each column
	for i := m.row + 1; i < m.view.Len(); i++ {
		for _, c := range m.view.Row(i) {
			if first[c.Col].Kind() == grid.Blank && (m.view.isNumber(c) || c.Kind() != grid.Text) {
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
		case !m.mayHold(h) || h.Kind() == grid.Blank && !hasValues || m.view.ignores(h):
		case h.Kind() == grid.Blank && m.isMargin(t, col):
		case h.Kind() == grid.Blank && int(col) < len(t.body):
			m.view.refuse(h, "this column of the matrix has numbers but no name. Write its %s here", across)
		case h.Kind() == grid.Blank:
			m.view.warn(h, "this column beside the matrix has numbers but no name, and is not used")
		case m.view.isSummary(h, across) || hasValues && !m.view.knows(across, h) && m.namesRows(m.view.Text(h)):
			beyond = len(cells) > 0
			m.view.warn(h, "skipped the column %s, which does not look like a %s. Rename it if it is one%s", m.view.quote(h),
				strings.ToLower(across), m.view.ifBound(h))
		case !hasValues && !m.view.knows(across, h) && !slices.ContainsFunc(m.view.below(m.row, col), m.view.isValue):
			if across == "Scenario" && len(m.view.below(m.row, col)) == 0 {
				m.view.warn(h, "the scenario %s is empty and is left out. Enter a 0 if nothing was ordered", m.view.quote(h))
			}
		default:
			t.body[col] = true
			if beyond {
				m.view.questionBeyond(h, across)
			} else if across == "Scenario" && m.isOddOneOut(h, cells) {
				m.view.warn(h, "%s is read as a scenario, but is not named like the others. If it is not one, "+
					"move it to another sheet", m.view.quote(h))
			}
			if id := seen.AddCell(m.view.Sheet, h); int(id) < len(cells) {
				m.view.refuse(h, "%s heads two columns of the matrix, this one and %s. Keep one", m.view.quote(h), m.view.Where(cells[id]))
			} else {
				cells = append(cells, h)
			}
		}
	}
}

// isMargin reports a column with no name whose only numbers are the totals of rows that have no known name, as in the corner of a tableau.
func (m *matrix) isMargin(t *Table, col uint16) bool {
	rows := map[int32]bool{}
	for i := m.row + 1; i < m.view.Len(); i++ {
		row, sum := m.view.Row(i), 0.0
		total, ok := m.view.roughly(grid.At(row, col))
		if !ok {
			continue
		}
		for _, c := range row {
			if v, ok := m.view.roughly(c); ok && c.Col < col && t.inBody(c) {
				sum += v
			}
		}
		label := grid.At(row, m.corner.cell.Col)
		if m.isNameIn(label) || label.Kind() != grid.Blank && !m.view.isSummary(label) && math.Abs(total-sum) > sumTolerance*sum {
			return false
		}
		rows[row[0].Row] = label.Kind() != grid.Blank
	}
	t.margins = rows
	return len(rows) > 0
}

// isOddOneOut reports whether a label is words alone, or a percentage, after labels that are all numbered or dated.
func (m *matrix) isOddOneOut(label grid.Cell, before []grid.Cell) bool {
	numbered := func(c grid.Cell) bool {
		return c.Kind() != grid.Text || strings.ContainsAny(m.view.Text(c), "0123456789") && !strings.Contains(m.view.Text(c), "%")
	}
	return len(before) > 1 && !numbered(label) && !hasWord(m.view.Text(label), totalWords, wholeWords) &&
		!slices.ContainsFunc(before, func(c grid.Cell) bool { return !numbered(c) })
}

// questionSums looks for a column of a matrix, with a new name, that holds the sums or averages of those since the last such column.
// It is skipped if its name suggests a total, and else warned of.
func (m *matrix) questionSums(t *Table, across string) {
	var sums [sampleRows]float64 // by row
	columns := 0
	for _, h := range m.view.Row(t.header) {
		if !t.inBody(h) {
			continue
		}
		isSum, filled, parts := columns > 1 && !m.view.knows(across, h), 0, 1.0
		if hasWord(m.view.Text(h), meanWords) {
			parts = float64(columns)
		}
		for k := range min(sampleRows, m.view.Len()-t.header-1) {
			v, _ := m.view.roughly(grid.At(m.view.Row(t.header+1+k), h.Col))
			if v > 0 {
				filled++
			}
			isSum = isSum && math.Abs(parts*v-sums[k]) <= sumTolerance*sums[k]
			sums[k] += v
		}
		switch columns++; {
		case isSum && filled > 0 && hasWord(m.view.Text(h), totalWords, wholeWords):
			m.view.warn(h, "skipped a totals column (%s)", m.view.quote(h))
			t.body[h.Col] = false
		case isSum && filled > 1 && across == "Scenario":
			m.view.warn(h, "%s is read as a scenario, but it is the sum or average of the columns before it. "+
				"If that is all it is, name it Total or Average", m.view.quote(h))
		default:
			continue
		}
		sums, columns = [sampleRows]float64{}, 0
	}
}

// questionBeyond warns of a new name that comes after the totals of a matrix, where other figures often stand.
func (v *view) questionBeyond(label grid.Cell, column string) {
	if column != "Site" && label.Kind() == grid.Text && !v.knows(column, label) { // an unknown site is refused
		v.warn(label, "%s stands apart from the rest of the matrix, but is read as a %s. If it is not one, move it to another sheet",
			v.quote(label), strings.ToLower(column))
	}
}
