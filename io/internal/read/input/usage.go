package input

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// usage keeps track of what played a part.
//
// A sheet has once tables returns it, and a column has once any cell of its field is read, so a new sheet or column needs
// no code here. Only a column that is read and may then turn out to change nothing needs a call to noEffect.
type usage struct {
	in        *workbook
	pricing   *bid.Pricing
	columns   []*column // of the tables that are closed
	counted   string    // the noun of the first Quantity whose heading gives one
	countedAt string    // the cell of that heading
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

// add records what was read from a table that is done with.
func (u *usage) add(t *record.Table) {
	info := &u.in.book.Tables[t.Index]
	for _, h := range t.Headings {
		header := strings.Join(strings.Fields(strings.Clone(t.Sheet.Text(h.Cell))), " ")
		info.Columns = append(info.Columns, Column{t.Sheet.Origin(h.Cell).Address(), header, h.Role})
	}
	if t.Rows() == 0 {
		return
	}
	u.learnWords(t)
	lacking := slices.DeleteFunc(slices.Clone(t.Spec().Columns), func(c templates.Column) bool { return t.Field(c.Name) != nil })
	for _, c := range t.Columns() {
		questionMarks(u.in, t, c)
		kept := &column{
			sheet: int(t.Index), role: info.Role, where: t.Sheet.Where(c.Header), heading: c.Heading, holds: c.Holds,
			used: c.Field.Used(), stated: c.Stated, lacking: lacking,
		}
		if c.Field != nil {
			kept.name = c.Field.Name
		}
		for _, cell := range c.Sample {
			if c.Field == nil && cell.Kind() == grid.Text {
				kept.sample = append(kept.sample, strings.Clone(t.Sheet.Text(cell)))
			}
		}
		u.columns = append(u.columns, kept)
	}
}

// noEffect records that a column was read but changed nothing. A warning, if there is one, has a %s for the column.
func (u *usage) noEffect(role, name, warning string) {
	for _, c := range u.columns {
		if c.role != role || c.name != name {
			continue
		}
		if c.used = false; warning != "" {
			u.in.log.Warn(c.where, warning, notes.Column(c.heading))
		}
	}
}

// account lists what played no part, and warns where that looks like a loss.
func (u *usage) account() {
	u.columns = slices.DeleteFunc(u.columns, func(c *column) bool { return c.used || !u.in.accounted[c.sheet] })
	for _, c := range u.columns {
		u.questionColumn(c)
	}
	if u.in.log.Refusals() > 0 { // then some were never reached
		return
	}
	u.in.questionGlossary()
	for i, name := range u.in.keys.Sheets {
		if !u.in.accounted[i] {
			u.in.book.Unused = append(u.in.book.Unused, Unused{name, name})
		}
		for _, c := range u.columns {
			if c.sheet == i && c.hasFigures() {
				u.listUnused(c)
			}
		}
	}
	u.in.book.Unused = append(u.in.book.Unused, u.in.idleSettings...)
}

func (u *usage) listUnused(c *column) {
	name := c.heading
	if name == "" {
		name = "no heading"
	}
	u.in.book.Unused = append(u.in.book.Unused, Unused{c.where, name})
	info := &u.in.book.Tables[c.sheet]
	for k, shown := range info.Columns {
		if info.Sheet+"!"+shown.Cell == c.where {
			info.Columns[k].Role = ""
		}
	}
}
