package table

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
)

// A matrix is a row taken as the top edge of a matrix.
//
// One edge, the anchor, has names that earlier sheets gave: the sites, or for Scenarios the demands.
// The other edge is free to bring new names.
type matrix struct {
	view         *view
	row          int
	roles        map[string]role
	anchor, free string
	extra        map[string]match // the Product and Weight columns
	corner       match            // over the labels of the rows; its cell may be blank
	cornerRole   string           // what the corner calls those labels, if anything
	top, side    []grid.Cell      // the labels of the columns, and a sample of those of the rows
	from         uint16           // the first column that may be in the body
	anchorAcross bool
	anchors      float64 // the part of the anchor's labels that are known
	unsure       bool    // it could be read either way round
}

func newMatrix(v *view, row int) *matrix {
	m := &matrix{view: v, row: row, roles: map[string]role{}, anchor: "Site", free: "Demand", extra: map[string]match{}}
	for _, r := range v.roles() {
		m.roles[r.Name] = r
	}
	switch v.spec.Name {
	case "Scenarios":
		m.anchor, m.free = "Demand", "Scenario"
	case "On hand":
		m.free = "Product"
	}
	return m
}

// findMatrix returns the row that works best as a top edge, or nil. A title can pass for one, since the real
// edge puts a name under it, so unless most of its names are known, a later row of known names wins.
func findMatrix(v *view, last int) *matrix {
	var best *matrix
	for i := range min(v.Len()-1, v.reach(), last+1) {
		m := newMatrix(v, i)
		if !m.findEdges() || !m.spansBody() {
			continue
		}
		if m.cornerRole == "" && (m.isRecordOf() || m.isUnderHeader()) {
			break
		}
		switch {
		case !m.orient() || m.hasBothEdgesDown():
		case m.hasKnownTop() || best == nil && m.anchors > 0.5:
			return m
		case best == nil:
			best = m
		}
	}
	return best
}

// matrixUnder returns the matrix under a row that looks like the header of a list, as "From" and "To" do.
// It is nil if the row really is that.
func matrixUnder(v *view, row int) *matrix {
	if row+2 >= v.Len() {
		return nil
	}
	m := newMatrix(v, row+1)
	if m.findEdges() && (m.cornerRole != "" || m.corner.cell.Kind() == grid.Blank) && m.hasKnownTop() &&
		!m.isRecordOf() && m.spansBody() && m.orient() {
		return m
	}
	return nil
}

func (m *matrix) hasKnownTop() bool {
	return m.view.share(m.anchor, m.top)+m.view.share(m.free, m.top) > 0.5
}

// hasBothEdgesDown reports a list with headings that we do not know: none of the supposed top edge is a known name,
// and the names that belong there stand in a column under it.
func (m *matrix) hasBothEdgesDown() bool {
	return !m.anchorAcross && m.view.share(m.free, m.top) == 0 && slices.ContainsFunc(m.top, func(c grid.Cell) bool {
		return !m.view.isNumeric(m.row, c.Col) && m.view.share(m.free, m.view.below(m.row, c.Col)) > 0.5
	})
}

// isNameIn reports whether a cell has a known name for either edge.
func (m *matrix) isNameIn(c grid.Cell) bool {
	return m.view.knows(m.anchor, c) || m.view.knows(m.free, c)
}

// isRecordOf reports whether the supposed top edge is a row of data: it has a name in its corner, or more names
// stand under one of its names.
func (m *matrix) isRecordOf() bool {
	isName := func(c grid.Cell) bool { return !m.view.isValue(c) && m.isNameIn(c) }
	return isName(m.corner.cell) || slices.ContainsFunc(m.top, func(c grid.Cell) bool {
		return isName(c) && isName(grid.At(m.view.Row(m.row+1), c.Col))
	})
}

// isUnderHeader reports a supposed top edge that has a label, and numbers that name nothing, straight under a row of as many headings.
func (m *matrix) isUnderHeader() bool {
	v := m.view
	if m.row == 0 || v.known.AsReleased || m.corner.cell.Kind() == grid.Blank || v.width(m.row-1) != v.width(m.row) || slices.ContainsFunc(v.Row(m.row-1), v.isValue) {
		return false
	}
	return m.free == "Scenario" && slices.ContainsFunc(m.top, m.isNameIn) &&
		slices.ContainsFunc(m.top, func(c grid.Cell) bool { return v.isNumber(c) && !m.isNameIn(c) })
}

// findEdges picks out the corner, the extra columns and the labels. It reports false for the header of a list.
func (m *matrix) findEdges() bool {
	row := m.view.Row(m.row)
	if !m.findCorner(row) {
		return false
	}
	// Columns left of the labels are remarks, unless the labels come last or after some names.
	m.from = m.corner.cell.Col
	if m.cornerRole != "" && (row[len(row)-1].Col == m.from || slices.ContainsFunc(row, func(c grid.Cell) bool {
		return c.Col < m.from && m.isNameIn(c)
	})) {
		m.from = row[0].Col
	}
	for _, c := range row {
		if m.mayHold(c) && !c.CopiedAcross() && !m.view.isSummary(c, m.anchor, m.free) && !m.view.ignores(c) {
			m.top = append(m.top, c)
		}
	}
	m.side = slices.DeleteFunc(m.view.below(m.row, m.corner.cell.Col), func(c grid.Cell) bool { return m.view.isSummary(c, m.anchor, m.free) })
	return len(m.top) > 0 && len(m.side) > 0
}

// namesRows reports a heading such as "Region ID" beside the corner "Region": a second name for the rows.
func (m *matrix) namesRows(heading string) bool {
	return m.cornerRole != "" && m.roles[m.cornerRole].match(heading, names.Word(heading)).fit != names.None
}

// mayHold reports whether the column of a cell may be in the body.
func (m *matrix) mayHold(c grid.Cell) bool {
	return c.Col >= m.from && c.Col != m.corner.cell.Col && !m.isExtra(c)
}

func (m *matrix) isExtra(c grid.Cell) bool {
	for _, e := range m.extra {
		if e.cell.Col == c.Col {
			return true
		}
	}
	return false
}

// cornerText is what a corner calls the rows: the first half of "Region \ Warehouse".
func cornerText(heading string) string {
	if i := strings.IndexAny(heading, `\/`); i > 0 {
		return heading[:i]
	}
	return heading
}

// findCorner looks for headings over the labels of the rows. It reports false for the header of a list.
func (m *matrix) findCorner(row []grid.Cell) bool {
	for _, c := range row {
		if !m.view.isHeading(c) || m.isNameIn(c) {
			continue
		}
		heading := cornerText(m.view.Text(c))
		word := names.Word(heading)
		for _, name := range []string{"Product", "Weight", m.anchor, m.free, "Quantity"} {
			r, ok := m.roles[name]
			found := r.match(heading, word)
			found.cell = c
			switch {
			case !ok || found.fit == names.None:
			case name != m.free && (name == "Product" || name == "Weight"):
				if found.rank > m.extra[name].rank {
					m.extra[name] = found
				}
			case m.view.spec.Name == "Scenarios" && m.cornerRole != "" && m.corner.cell != c && name != m.cornerRole:
				return false // a list with one heading that we do not know
			case name == "Quantity" || m.view.isSummary(c) && c.Col > m.view.Row(m.row + 1)[0].Col && m.view.isNumeric(m.row, c.Col):
				// "Demand" over a column of totals, as in a transport tableau
			case m.cornerRole == "" || name == m.cornerRole && found.rank > m.corner.rank && !m.view.isNumeric(m.row, c.Col):
				m.corner, m.cornerRole = found, name
			}
		}
	}
	if m.cornerRole == "" {
		m.guessCorner(row)
	}
	return true
}

// guessCorner takes the first column under the row as the labels, passing over one that only numbers the rows
// or is a caption beside them.
func (m *matrix) guessCorner(row []grid.Cell) {
	first := slices.DeleteFunc(slices.Clone(m.view.Row(m.row+1)), m.isExtra)
	if len(first) > 1 && !m.view.isValue(first[1]) && (m.view.isNumber(first[0]) ||
		!m.isNameIn(first[0]) && m.isNameIn(first[1]) && grid.At(row, first[1].Col).Kind() == grid.Blank) {
		first = first[1:]
	}
	product, hasProduct := m.extra["Product"]
	switch {
	case hasProduct && m.view.spec.Name == "Forecast" && (len(first) == 0 || m.view.knows("Site", grid.At(row, first[0].Col))):
		delete(m.extra, "Product")
		m.corner, m.cornerRole, m.free = product, "Product", "Product"
	case len(first) > 0:
		m.corner.cell = grid.At(row, first[0].Col)
	}
}

// spansBody reports whether the row heads most of the values below it, as a title does not.
func (m *matrix) spansBody() bool {
	header := m.view.Row(m.row)
	headed, all := 0, 0
	for i := m.row + 1; i < min(m.view.Len(), m.row+1+sampleRows); i++ {
		for _, c := range m.view.Row(i) {
			if !m.mayHold(c) || !m.view.isValue(c) {
				continue
			}
			if h := grid.At(header, c.Col); h.Kind() != grid.Blank && !h.CopiedAcross() {
				headed++
			}
			all++
		}
	}
	// A line such as "Exported | 3 May" spans a narrow matrix, but the next row is then the real top edge.
	next := m.view.Row(m.row + 1)
	label := grid.At(next, m.corner.cell.Col)
	heading := cornerText(m.view.Text(label))
	word := names.Word(heading)
	isCorner := label.Kind() == grid.Blank || label.Copied() && label.Row == m.corner.cell.Row+1 ||
		m.roles[m.anchor].match(heading, word).fit != names.None && !m.view.knows(m.anchor, label) ||
		m.roles[m.free].match(heading, word).fit != names.None && !m.view.knows(m.free, label)
	return 2*headed > all && (!isCorner || m.view.share(m.anchor, m.top)+m.view.share(m.free, m.top) > 0)
}

// orient decides which way round the matrix is: by the names, and where they do not tell, by the corner.
func (m *matrix) orient() bool {
	if _, has := m.extra["Product"]; !has && m.view.spec.Name == "Forecast" &&
		max(m.view.share("Product", m.top), m.view.share("Product", m.side)) > max(m.view.share("Demand", m.top), m.view.share("Demand", m.side)) {
		m.free = "Product"
	}
	anchorTop, anchorSide := m.view.share(m.anchor, m.top), m.view.share(m.anchor, m.side)
	freeTop, freeSide := m.view.share(m.free, m.top), m.view.share(m.free, m.side)
	// Names that are numbers, or that sites and regions share, can fit both ways.
	both := anchorTop > 0.5 && anchorSide > 0.5
	switch across, down := anchorTop+freeSide, anchorSide+freeTop; {
	case m.cornerRole != "" && (both && max(across, down) < 2 || across == down):
		m.anchorAcross = m.cornerRole != m.anchor
	case across == down && anchorTop == 0 && m.free == "Scenario" && m.view.areDates(m.top) != m.view.areDates(m.side):
		m.anchorAcross = m.view.areDates(m.side)
		return m.view.known.Names[m.anchor].Len() == 0
	case across == down || both && max(across, down) < 2:
		m.unsure = true
	default:
		m.anchorAcross = across > down
	}
	frees := freeTop
	if m.anchors = anchorSide; m.anchorAcross {
		m.anchors, frees = anchorTop, freeSide
	}
	if m.anchors == 0 && m.view.known.Names[m.anchor].Len() > 0 {
		return false
	}
	if m.view.spec.Name == "On hand" {
		return frees > 0 || m.anchorAcross && m.cornerRole == m.free
	}
	// A forecast has only known names, so with none it is a list with a heading that we do not know.
	return frees > 0 || m.free == "Scenario" || m.view.spec.Name != "Forecast" && (len(m.top) > 1 || m.anchorAcross ||
		m.view.known.Names[m.free].Len() == 0)
}
