package input

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/sift"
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
	ofBudgets      bool               // its table says what kind each Budget is
	doubt          string             // some of its values, if it could change what a row means
	mayBe          string             // a role that it may have, with " or"
	sample         []string           // if it holds texts
	lacking        []templates.Column // the optional columns that its table does not have
}

func (c *column) hasFigures() bool { return c.holds == table.Numbers || c.holds == table.Dates }

// add records what was read from a table that is done with.
func (u *usage) add(t *record.Table) {
	info := &u.in.book.Tables[t.Index]
	if u.in.way.As == "" {
		u.in.sieve.Currencies(t.Table, u.in.glossary.On(t.Sheet.Name))
	}
	u.count(t)
	for _, h := range t.Headings {
		header := strings.Join(strings.Fields(strings.Clone(t.Sheet.Text(h.Cell))), " ")
		info.Columns = append(info.Columns, Column{t.Sheet.Origin(h.Cell).Address(), header, cmp.Or(h.Role, t.Changes.RoleOf(h.Cell.Col))})
	}
	if t.Rows() == 0 {
		return
	}
	u.learnWords(t)
	lacking := slices.DeleteFunc(slices.Clone(t.Spec().Columns), func(c templates.Column) bool { return t.Field(c.Name) != nil })
	ofBudgets := slices.ContainsFunc(info.Columns, func(c Column) bool { return c.Role == string(meaning.BudgetType) })
	for _, c := range t.Columns() {
		questionMarks(u.in, t, c)
		kept := &column{
			sheet: int(t.Index), role: info.Role, where: t.Sheet.Where(c.Header), heading: c.Heading, holds: c.Holds,
			used: c.Field.Used() || c.Role != "", stated: c.Stated, lacking: lacking, ofBudgets: ofBudgets, doubt: sift.Doubt(t.Table, c),
		}
		if role, values := sift.Hint(t.Table, c); role != "" {
			kept.doubt, kept.mayBe = values, string(role)+" or "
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

// count keeps what became of the rows of a table.
func (u *usage) count(t *record.Table) {
	book := u.in.book
	if f := t.Field("Quantity"); f != nil && (f.Used() || t.Changes.LeftOut > 0) {
		book.Tables[t.Index].Quantity = new(f.Sum)
	}
	for _, s := range t.Changes.Skips {
		book.Skipped = append(book.Skipped, Skipped{t.Sheet.Name, t.Sheet.Where(s.At), s.Reason, s.Rows, s.Units, s.LeftOut})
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
	ask(u.in.log, u.in.sieve.Questions)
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
	u.in.book.Unused = append(u.in.book.Unused, Unused{c.where, cmp.Or(c.heading, "no heading")})
	info := &u.in.book.Tables[c.sheet]
	for k, shown := range info.Columns {
		if info.Sheet+"!"+shown.Cell == c.where {
			info.Columns[k].Role = ""
		}
	}
}

// unitNouns are the things that quantities count, by the words that a heading may have for them.
var unitNouns = map[string]string{
	"push": "pushes", "notification": "notifications", "click": "clicks", "impression": "impressions", "impr": "impressions",
	"imp":   "impressions",
	"query": "queries", "view": "views", "visit": "visits", "email": "emails", "message": "messages", "install": "installs",
	"lead": "leads",
	"case": "cases", "pallet": "pallets", "carton": "cartons", "boxe": "boxes", "box": "boxes", "crate": "crates", "parcel": "parcels",
	"piece": "pieces", "pc": "pieces", "container": "containers", "truckload": "truckloads", "load": "loads", "bottle": "bottles",
	"keg":   "kegs",
	"tonne": "tonnes", "ton": "tons", "kg": "kg", "litre": "litres", "liter": "liters", "gallon": "gallons", "barrel": "barrels",
	"unit": "units",
}

// unitIn returns the noun that a heading gives its quantities: "pushes" for "Pushes" and "cases" for "Qty (cases)".
func unitIn(heading string) string {
	parts := names.Parts(heading)
	for _, part := range slices.Backward(parts) { // "Units (cases)" are cases
		if noun := unitNouns[part]; noun != "" {
			return noun
		}
	}
	if slices.Equal(parts, []string{"order"}) {
		return "orders"
	}
	return ""
}

// learnWords takes the unit and the currency from a table. The first stage's word for the unit beats that of any other sheet.
func (u *usage) learnWords(t *record.Table) {
	words, role := &u.in.book.Words, t.Spec().Name
	u.questionUnit(t)
	for _, name := range []string{"Quantity", "Capacity", "Expected"} {
		f := t.Field(name)
		if f == nil || t.IsMatrix() {
			continue
		}
		if unit := unitIn(f.Heading()); unit != "" && (words.Unit == "" || role == "Demand" || role == "Stock") {
			words.Unit = unit
		}
	}
	// What a lane earns is asked first. A bound is not asked at all, unless it is the Budget.
	for _, f := range append([]*table.Field{t.Field("Bid"), t.Field("CPM"), t.Field("CPC"), t.Field("Revenue")}, t.Fields()...) {
		if words.Currency.Symbol == "" && f != nil && f.Money && role != "Rules" && f.Name != "Daily budget" {
			words.Currency = f.Currency()
		}
	}
}

// bulkNouns are those of which one holds many of another.
var bulkNouns = []string{"cases", "pallets", "cartons", "boxes", "crates", "containers", "truckloads", "loads"}

// questionUnit warns if one sheet counts in cases or the like, and another in something else.
func (u *usage) questionUnit(t *record.Table) {
	f := t.Field("Quantity")
	if f == nil || t.IsMatrix() {
		return
	}
	unit, where := unitIn(f.Heading()), t.Sheet.Where(f.Header)
	switch {
	case unit == "" || unit == u.counted:
	case u.counted == "":
		u.counted, u.countedAt = unit, where
	case slices.Contains(bulkNouns, unit) || slices.Contains(bulkNouns, u.counted):
		u.in.log.Warn(where, "this column counts %s, and %s counts %s, but nothing is converted. Give every Quantity in the same unit",
			unit, u.countedAt, u.counted)
	}
}
