package input

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// usage keeps track of what played a part.
//
// A sheet has once tables returns it, and a column has once any cell of its field is read, so a new sheet or column needs
// no code here. Only a column that is read and may then turn out to change nothing needs a call to noEffect.
type usage struct {
	accounted    []bool     // by sheet: it was read, or holds nothing
	open         []*records // the tables that may still be read from
	columns      []*column  // of the tables that are closed
	idleSettings []Unused
	counted      string // the noun of the first Quantity whose heading gives one
	countedAt    string // the cell of that heading
}

// A column is what is kept of one column of a table, once its cells are gone.
type column struct {
	sheet          int
	role           string // of its sheet
	name           string // canonical; empty if it has none
	where, heading string
	holds          table.Content
	used, stated   bool
	sample         []string           // if it holds texts
	lacking        []templates.Column // the optional columns that its table does not have
}

func (c *column) hasFigures() bool { return c.holds == table.Numbers || c.holds == table.Dates }

// closeTables records what was read from the tables that are done with, and lets go of their cells.
func (r *reader) closeTables() {
	r.open = slices.DeleteFunc(r.open, func(t *records) bool {
		if slices.Contains(r.priced, t) || slices.Contains(r.productTables, t) {
			return false
		}
		r.close(t)
		return true
	})
}

func (r *reader) close(t *records) {
	r.transcribe(t)
	info := &r.book.Tables[t.index]
	for _, h := range t.Headings {
		header := strings.Join(strings.Fields(strings.Clone(t.Sheet.Text(h.Cell))), " ")
		info.Columns = append(info.Columns, Column{t.Sheet.Origin(h.Cell).Address(), header, h.Role})
	}
	if t.Rows() == 0 {
		return
	}
	r.learnWords(t)
	lacking := slices.DeleteFunc(slices.Clone(t.Spec().Columns), func(c templates.Column) bool { return t.Field(c.Name) != nil })
	for _, c := range t.Columns() {
		r.questionMarks(t, c)
		kept := &column{
			sheet: int(t.index), role: info.Role, where: t.Sheet.Where(c.Header), heading: c.Heading, holds: c.Holds,
			used: c.Used(), stated: c.Stated, lacking: lacking,
		}
		if c.Field != nil {
			kept.name = c.Field.Name
		}
		for _, cell := range c.Sample {
			if c.Field == nil && cell.Kind() == grid.Text {
				kept.sample = append(kept.sample, strings.Clone(t.Sheet.Text(cell)))
			}
		}
		r.columns = append(r.columns, kept)
	}
}

// noEffect records that a column was read but changed nothing, and returns it.
func (r *reader) noEffect(role, name string) []*column {
	var found []*column
	for _, c := range r.columns {
		if c.role == role && c.name == name {
			c.used, found = false, append(found, c)
		}
	}
	return found
}

// account lists what played no part, and warns where that looks like a loss.
func (r *reader) account() {
	r.priced, r.productTables = nil, nil
	r.closeTables()
	r.columns = slices.DeleteFunc(r.columns, func(c *column) bool { return c.used || !r.accounted[c.sheet] })
	for _, c := range r.columns {
		r.questionColumn(c)
	}
	if r.log.Refusals() > 0 { // then some were never reached
		return
	}
	r.questionGlossary()
	for i, name := range r.named {
		if !r.accounted[i] {
			r.book.Unused = append(r.book.Unused, Unused{name, name})
		}
		for _, c := range r.columns {
			if c.sheet == i && c.hasFigures() {
				r.listUnused(c)
			}
		}
	}
	r.book.Unused = append(r.book.Unused, r.idleSettings...)
}

func (r *reader) listUnused(c *column) {
	name := c.heading
	if name == "" {
		name = "no heading"
	}
	r.book.Unused = append(r.book.Unused, Unused{c.where, name})
	info := &r.book.Tables[c.sheet]
	for k, shown := range info.Columns {
		if info.Sheet+"!"+shown.Cell == c.where {
			info.Columns[k].Role = ""
		}
	}
}
