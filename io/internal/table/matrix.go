package table

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/names"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A matrix is a row taken as the top edge of a matrix.
//
// One edge, the anchor, has names that earlier sheets gave: the sites, or for Scenarios the demands.
// The other edge is free to bring new names.
type matrix struct {
	row          int
	roles        map[string]role
	anchor, free string
	extra        map[string]match // the Product and Weight columns
	corner       match            // over the labels of the rows; its cell may be blank
	cornerRole   string           // what the corner calls those labels, if anything
	top, side    []grid.Cell      // the labels of the columns, and a sample of those of the rows
	anchorAcross bool
	unsure       bool // it could be read either way round
}

// findMatrix returns the first row that works as a top edge, or nil.
func (t *Table) findMatrix() *matrix {
	roles := map[string]role{}
	for _, r := range rolesOf(t.spec) {
		roles[r.Name] = r
	}
	for i := range min(t.Sheet.Len()-1, searchRows) {
		m := &matrix{row: i, roles: roles, anchor: "Site", free: "Demand", extra: map[string]match{}}
		if t.spec.Name == "Scenarios" {
			m.anchor, m.free = "Demand", "Scenario"
		}
		if !t.findEdges(m) {
			continue
		}
		if t.knows(m.anchor, m.corner.cell) && m.cornerRole == "" && m.corner.cell.Kind() == grid.Text {
			return nil // this is a record already
		}
		if t.spansBody(m) && t.orient(m) {
			return m
		}
	}
	return nil
}

// findEdges picks out the corner, the extra columns and the labels. It reports false for the header of a list.
func (t *Table) findEdges(m *matrix) bool {
	row := t.Sheet.Row(m.row)
	if !t.findCorner(m, row) {
		return false
	}
	for _, c := range row {
		if c.Col > m.corner.cell.Col && !m.isExtra(c) && !c.CopiedAcross() && !t.isSummary(c, m.anchor, m.free) {
			m.top = append(m.top, c)
		}
	}
	m.side = slices.DeleteFunc(t.below(m.row, m.corner.cell.Col), func(c grid.Cell) bool { return t.isSummary(c, m.anchor, m.free) })
	return len(m.top) > 0 && len(m.side) > 0
}

func (m *matrix) isExtra(c grid.Cell) bool {
	for _, e := range m.extra {
		if e.cell.Col == c.Col {
			return true
		}
	}
	return false
}

func (t *Table) findCorner(m *matrix, row []grid.Cell) bool {
	const cornerCells = 6 // the labels of the rows stand in one of the first few columns
	for k, c := range row {
		if !isHeading(t.Sheet, c) || t.knows(m.anchor, c) || t.knows(m.free, c) {
			continue
		}
		heading := t.Sheet.Text(c)
		if i := strings.IndexAny(heading, `\/`); i > 0 && k < cornerCells { // as in "Region \ Warehouse"
			heading = heading[:i]
		}
		word := names.Word(heading)
		for _, name := range []string{"Product", "Weight", m.anchor, m.free, "Quantity"} {
			r, ok := m.roles[name]
			found := r.match(heading, word)
			found.cell = c
			switch {
			case !ok || found.fit == names.None:
			case name == "Product" || name == "Weight":
				if found.rank > m.extra[name].rank {
					m.extra[name] = found
				}
			case t.spec.Name == "Scenarios" && m.cornerRole != "" && m.corner.cell != c && name != m.cornerRole:
				return false // a list with one heading that we do not know
			case name != "Quantity" && k < cornerCells && (m.cornerRole == "" || name == m.cornerRole && found.rank > m.corner.rank && !t.isNumeric(m.row, c.Col)):
				m.corner, m.cornerRole = found, name
			}
		}
	}
	if m.cornerRole == "" {
		t.guessCorner(m, row)
	}
	return true
}

// guessCorner takes the first column under the row as the labels, passing over one that only numbers the rows.
func (t *Table) guessCorner(m *matrix, row []grid.Cell) {
	first := slices.DeleteFunc(slices.Clone(t.Sheet.Row(m.row+1)), m.isExtra)
	if len(first) > 1 && isNumber(t.Sheet, first[0]) && !t.isValue(first[1]) {
		first = first[1:]
	}
	product, hasProduct := m.extra["Product"]
	switch {
	case hasProduct && t.spec.Name == "Forecast" && (len(first) == 0 || t.knows("Site", grid.At(row, first[0].Col))):
		delete(m.extra, "Product")
		m.corner, m.cornerRole, m.free = product, "Product", "Product"
	case len(first) > 0:
		m.corner.cell = grid.At(row, first[0].Col)
	}
}

// isValue reports whether a cell could be in the body of a matrix.
func (t *Table) isValue(c grid.Cell) bool {
	return c.Kind() == grid.Error || c.Kind() == grid.Uncalculated || isNumber(t.Sheet, c) || isMarker(t.Sheet, c)
}

func (t *Table) isNumeric(row int, col uint16) bool {
	cells := t.below(row, col)
	return 2*count(cells, t.isValue) > len(cells)
}

// spansBody reports whether the row heads most of the values below it, as a title does not.
func (t *Table) spansBody(m *matrix) bool {
	header := t.Sheet.Row(m.row)
	headed, all := 0, 0
	for i := m.row + 1; i < min(t.Sheet.Len(), m.row+1+sampleRows); i++ {
		for _, c := range t.Sheet.Row(i) {
			if c.Col <= m.corner.cell.Col || !t.isValue(c) {
				continue
			}
			if h := grid.At(header, c.Col); h.Kind() != grid.Blank && !h.CopiedAcross() {
				headed++
			}
			all++
		}
	}
	// A line such as "Exported | 3 May" spans a narrow matrix, but the next row is then the real top edge.
	next := t.Sheet.Row(m.row + 1)
	label := grid.At(next, m.corner.cell.Col)
	word := names.Word(t.Sheet.Text(label))
	isCorner := label.Kind() == grid.Blank || label.Copied() && label.Row == m.corner.cell.Row+1 ||
		m.roles[m.anchor].match("", word).fit != names.None && !t.knows(m.anchor, label) ||
		m.roles[m.free].match("", word).fit != names.None && !t.knows(m.free, label)
	return 2*headed > all && (!isCorner || t.share(m.anchor, m.top)+t.share(m.free, m.top) > 0)
}

// share is the part of the labels that are known names of a column.
func (t *Table) share(column string, labels []grid.Cell) float64 {
	return float64(count(labels, func(c grid.Cell) bool { return t.knows(column, c) })) / float64(len(labels))
}

// orient decides which way round the matrix is: by the names, and where they do not tell, by the corner.
func (t *Table) orient(m *matrix) bool {
	if _, has := m.extra["Product"]; !has && t.spec.Name == "Forecast" &&
		max(t.share("Product", m.top), t.share("Product", m.side)) > max(t.share("Demand", m.top), t.share("Demand", m.side)) {
		m.free = "Product"
	}
	anchorTop, anchorSide := t.share(m.anchor, m.top), t.share(m.anchor, m.side)
	freeTop, freeSide := t.share(m.free, m.top), t.share(m.free, m.side)
	// Names that are numbers, or that sites and regions share, can fit both ways.
	both := anchorTop > 0.5 && anchorSide > 0.5
	switch across, down := anchorTop+freeSide, anchorSide+freeTop; {
	case m.cornerRole != "" && (both && max(across, down) < 2 || across == down):
		m.anchorAcross = m.cornerRole != m.anchor
	case across == down && anchorTop == 0 && m.free == "Scenario" && t.areDates(m.top) != t.areDates(m.side):
		m.anchorAcross = t.areDates(m.side)
		return t.known[m.anchor].Len() == 0
	case across == down || both && max(across, down) < 2:
		m.unsure = true
	default:
		m.anchorAcross = across > down
	}
	anchors, frees := anchorSide, freeTop
	if m.anchorAcross {
		anchors, frees = anchorTop, freeSide
	}
	if anchors == 0 && t.known[m.anchor].Len() > 0 {
		return false
	}
	// A forecast has only known names, so with none it is a list with a heading that we do not know.
	return frees > 0 || m.free == "Scenario" || t.spec.Name != "Forecast" && (len(m.top) > 1 || m.anchorAcross || t.known[m.free].Len() == 0)
}

func (t *Table) areDates(labels []grid.Cell) bool {
	return 2*count(labels, func(c grid.Cell) bool { return t.Sheet.Format(c).Date }) > len(labels)
}

func (t *Table) useMatrix(m *matrix) {
	if m.unsure {
		t.log.Refuse(t.Sheet.Where(m.corner.cell), "this matrix could be read either way round. Write %s or %s in this corner, whichever is listed below it",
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
	t.describe(func(c grid.Cell) string {
		if t.inBody(c) {
			return across
		}
		return ""
	})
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
	for col := m.corner.cell.Col + 1; col < grid.MaxColumns; col++ {
		h, hasValues := grid.At(header, col), first[col].Kind() != grid.Blank
		switch {
		case m.isExtra(h) || h.Kind() == grid.Blank && !hasValues:
		case h.Kind() == grid.Blank && int(col) < len(t.body):
			t.log.Refuse(t.Sheet.Where(h), "this column of the matrix has numbers but no name. Write its %s here", across)
		case h.Kind() == grid.Blank:
			t.log.Warn(t.Sheet.Where(h), "this column beside the matrix has numbers but no name, and is not used")
		case t.isSummary(h, across):
			t.log.Warn(t.Sheet.Where(h), "skipped the column %s, which is not a %s", t.quote(h), strings.ToLower(across))
		case !hasValues && !t.knows(across, h) && !slices.ContainsFunc(t.below(m.row, col), t.isValue):
			if across == "Scenario" && len(t.below(m.row, col)) == 0 {
				t.log.Warn(t.Sheet.Where(h), "the scenario %s is empty and is left out. Enter a 0 if nothing was ordered", t.quote(h))
			}
		default:
			t.body[col] = true
			if id := seen.AddCell(t.Sheet, h); int(id) < len(cells) {
				t.log.Refuse(t.Sheet.Where(h), "%s heads two columns of the matrix, this one and %s. Keep one", t.quote(h), t.Sheet.Where(cells[id]))
			} else {
				cells = append(cells, h)
			}
		}
	}
}
