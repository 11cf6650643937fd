package table

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/templates"
)

const (
	// Huge is the size from which a number is no real amount: beyond it a float64 cannot count single units.
	Huge = 1e15
	dust = 1e-12 // what a formula leaves of 0
)

// A Field is one column of a list, or one edge or the body of a matrix.
type Field struct {
	templates.Column
	templates.Traits
	Header grid.Cell
	Word   string    // our spelling of the heading; empty if it has none
	Loose  bool      // the heading is one of the column's loose names
	Stated bool      // the Names sheet gives its meaning
	Cell   grid.Cell // of the current record
	Sum    float64   // of the numbers that were read, each once
	Scaled bool      // the scale in its heading has been applied
	Spent  bool      // in a Copy: the column went into the cells of another

	table    *Table
	across   []grid.Cell // the row of a matrix that holds it
	style    *style      // decided at the first number
	calendar *calendar   // decided at the first date
	rank     int
	pass     int     // through the records, in which the Sum is made
	rivals   []match // other headings that fit, until they have been objected to
	read     bool    // a cell of it was asked for, so it plays a part
}

func (f *Field) inColumn() bool { return f.across == nil && f != f.table.value }

// Across gives the names along the top of a matrix, if that is where the field is.
func (f *Field) Across() iter.Seq[grid.Cell] {
	if f.across == nil {
		return func(func(grid.Cell) bool) {}
	}
	return f.table.cells(f)
}

// Where is the place of the current cell.
func (f *Field) Where() string { return f.table.Sheet.Where(f.Cell) }

// Text is the current cell as text.
func (f *Field) Text() string { return f.table.Sheet.Text(f.Cell) }

// Quoted is the current cell for a message.
func (f *Field) Quoted() notes.Quoted { return notes.Quoted(f.Text()) }

// Heading is the text of the field's header.
func (f *Field) Heading() string { return f.table.Sheet.Text(f.Header) }

// Warn notes a probable slip in the current cell.
func (f *Field) Warn(format string, args ...any) { f.table.view.warn(f.Cell, format, args...) }

// Refuse objects to the current cell.
func (f *Field) Refuse(format string, args ...any) { f.table.view.refuse(f.Cell, format, args...) }

// WarnColumn notes a probable slip at the header. The format begins with a %s for the column.
func (f *Field) WarnColumn(format string, args ...any) {
	f.table.view.warn(f.Header, format, append([]any{notes.Column(f.Heading())}, args...)...)
}

// Become gives the field the name and the traits of another column of its sheet.
func (f *Field) Become(name string) {
	column, traits := templates.Describe(f.table.Spec().Name, name)
	f.Name, f.Kind, f.Traits = name, column.Kind, traits
}

// Blank reports whether the current cell is empty, or the table has no such field.
func (f *Field) Blank() bool { return f == nil || f.Cell.Kind() == grid.Blank }

// Marker reports whether the current cell has one of the signs for "nothing here", such as a dash.
func (f *Field) Marker() bool { return f.isText() && f.table.view.isMarker(f.Cell) }

// Endless reports whether the current cell has a number such as 1e+30.
func (f *Field) Endless() bool {
	if f != nil {
		f.read = true
	}
	if f.Blank() || f.Cell.Kind() == grid.Number {
		return f != nil && f.Cell.Number() >= Huge && !math.IsInf(f.Cell.Number(), 0)
	}
	if _, plain := number.Plain(f.Text()); plain {
		return false
	}
	r := number.Parse(f.Text())
	v := max(r.Value[number.Point], r.Value[number.Comma])
	return v >= Huge && !math.IsInf(v, 0) && f.Cell.Kind() == grid.Text
}

// Sound reports whether the current cell has a value, and refuses it if not.
func (f *Field) Sound() bool {
	f.read = true
	switch f.Cell.Kind() {
	case grid.Number, grid.Text:
		return true
	case grid.Error:
		f.Refuse("the %s is the error value %s. Correct the formula, or type the value", f.Name, f.Text())
	case grid.Uncalculated:
		f.Refuse("the formula %s has never been calculated. Open the workbook in Excel, let it calculate, and save it", f.Quoted())
	case grid.Blank:
		if f.Kind == templates.Label {
			f.Refuse("the %s is blank. Enter its name, also where it is the same as above, or delete the row", f.Name)
		} else {
			f.Refuse("the %s is blank. Enter a number (0 if there is none), or delete the row", f.Name)
		}
	}
	return false
}

// Number returns the current cell as a number of the field's kind, or refuses it.
func (f *Field) Number() (float64, bool) {
	if f.style == nil {
		f.questionRivals()
		f.style = f.decideStyle()
	}
	if f.Cell.Kind() == grid.Number && !f.style.hundredths { // the usual cell
		f.read = true
		return f.inRange(f.Cell.Number())
	}
	if !f.Sound() {
		return 0, false
	}
	if f.AccountingZero() || f.Kind != templates.Rate && f.Kind != templates.Choice && f.Dash() {
		f.Warn("the %s %s is read as 0", f.Name, f.Quoted())
		return 0, true
	}
	v, percent := f.Cell.Number(), f.table.Sheet.Format(f.Cell).Percent
	if f.Cell.Kind() == grid.Text {
		r := number.Parse(f.Text())
		if !r.Valid[f.style.style] {
			if r.Valid == [2]bool{} { // else the column was refused for mixing styles
				f.Refuse("the %s %s is not a number. Enter just a number, such as 1250 or 0.75", f.Name, f.Quoted())
			}
			return 0, false
		}
		v, percent = r.Value[f.style.style], r.Percent
	}
	if f.style.hundredths && !percent {
		v /= 100
	}
	return f.inRange(v)
}

// Peek returns the current cell as a number, roughly, and notes nothing.
func (f *Field) Peek() (float64, bool) {
	if f.AccountingZero() {
		return 0, true
	}
	return f.table.view.roughly(f.Cell)
}

// Value returns the current cell as the traits of its column say: as a limit, as the number of a day, or as a plain number.
// Blank, or a sign for nothing, is 0 unless it is a limit. So is a cell that is refused.
func (f *Field) Value() float64 {
	switch {
	case f != nil && f.Limit:
		return f.AsLimit()
	case f.Blank() || f.Marker():
		return 0
	case f.Date:
		day, _ := f.Day()
		return float64(day)
	}
	v, _ := f.Number()
	return v
}

var noLimit = []string{"unlimited", "nolimit", "uncapped", "∞"}

// AsLimit returns the current cell as an upper bound, which is +Inf if there is none and 0 if it is refused.
func (f *Field) AsLimit() float64 {
	switch {
	case f.Blank():
		return math.Inf(1)
	case f.Endless():
		f.Warn("the %s %s is read as no limit, as is any number from 1e+15", f.Name, f.Quoted())
		return math.Inf(1)
	case slices.Contains(noLimit, names.Key(f.Text())):
		f.Warn("the %s %s is read as no limit", f.Name, f.Quoted())
		return math.Inf(1)
	case strings.HasPrefix(names.Key(f.Text()), "using"):
		f.Refuse("the %s %s says that it is set at another level of the account. Export that level, such as the campaigns in place of "+
			"their ad sets, or enter the amount here", f.Name, f.Quoted())
		return 0
	case f.Marker() && !f.AccountingZero():
		f.Refuse("the %s %s could mean no limit or nothing at all. Leave it blank for no limit, or enter 0 to allow none", f.Name, f.Quoted())
		return 0
	}
	v, _ := f.Number()
	return v
}

// Dash reports whether the current cell has just a dash, or the two with which ad platforms write "no data".
func (f *Field) Dash() bool { return f.isText() && isDash(f.Text()) }

// AccountingZero reports a dash with padding or a currency sign, which is how Excel's Accounting format writes 0.
func (f *Field) AccountingZero() bool { return f.isText() && f.table.view.isAccountingZero(f.Cell) }

func (f *Field) isText() bool { return f != nil && f.Cell.Kind() == grid.Text }

func (f *Field) inRange(v float64) (float64, bool) {
	const roundoff = 1e-9
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		f.Refuse("the %s %s is not a finite number. Enter an ordinary number", f.Name, f.Quoted())
	case math.Abs(v) < dust:
		return 0, true
	case v < 0:
		f.Refuse("the %s %s is negative. Enter 0 or more", f.Name, f.Quoted())
	case v >= Huge:
		f.Refuse("the %s %s is too large. Enter less than 1e+15, in larger units if need be", f.Name, f.Quoted())
	case f.Kind == templates.Fraction && v > 1+roundoff:
		f.Refuse("the %s %s is more than 100%%. Enter a number from 0 to 1, or a percentage with its sign, such as 40%%",
			f.Name, f.Quoted())
	case f.Kind == templates.Fraction:
		return min(v, 1), true
	default:
		if f.pass == 0 || f.pass == f.table.passes {
			f.pass, f.Sum = f.table.passes, f.Sum+v
		}
		return v, true
	}
	return 0, false
}

// InPercent reports whether the heading or the first number of the field has a percent sign.
func (f *Field) InPercent() bool {
	sheet := f.table.Sheet
	for c := range f.table.cells(f) {
		return f.headedPercent() || sheet.Format(c).Percent || c.Kind() == grid.Text && number.Parse(sheet.Text(c)).Percent
	}
	return false
}

func (f *Field) headedPercent() bool {
	heading := names.Key(f.table.Sheet.Text(f.Header))
	return strings.Contains(heading, "%") || strings.Contains(heading, "percent") || strings.Contains(heading, "pct")
}

// RefusePercent refuses a share where an amount belongs: 40% would be read as 0.4 of one unit.
func (f *Field) RefusePercent() {
	if f.table.Sheet.Format(f.Cell).Percent || strings.Contains(f.Heading(), "%") || f.isText() && strings.Contains(f.Text(), "%") {
		f.Refuse("the %s is a percentage, but has to be an amount. Work out the units or the money, and enter that", f.Name)
	}
}

// ShowsPercent reports whether the first cell of the field is a number in that format.
func (f *Field) ShowsPercent() bool {
	for c := range f.table.cells(f) {
		return f.table.Sheet.Format(c).Percent
	}
	return false
}

// Currency is that of the field's first cell, or else of its heading. The table need not have the field.
func (f *Field) Currency() grid.Currency {
	if f == nil {
		return grid.Currency{}
	}
	for c := range f.table.cells(f) {
		if f.table.view.isNumber(c) {
			return f.table.view.currencyOf(f.Header, []grid.Cell{c})
		}
	}
	return grid.Currency{}
}

// Alone returns the current cell as a field of its own, for a column that holds values of different kinds.
func (f *Field) Alone(column templates.Column) *Field {
	t := *f.table
	i := slices.IndexFunc(t.rows, func(i int32) bool { return t.Sheet.Row(int(i))[0].Row == f.Cell.Row })
	t.rows, t.fields = t.rows[i:i+1], nil
	return &Field{Column: column, Header: f.Header, Cell: f.Cell, table: &t}
}

// Amount returns the current cell of a column of numbers as nil, a float64 or, if it is no number, its text.
func (f *Field) Amount() any {
	switch {
	case f.Blank():
		return nil
	case f.AccountingZero():
		return 0.0
	case f.Marker():
		return strings.Clone(f.Text())
	}
	if v, ok := f.Number(); ok {
		return v
	}
	if r := number.Parse(f.Text()); f.Cell.Kind() == grid.Text && r.Valid[f.style.style] && f.Kind != templates.Fraction {
		return r.Value[f.style.style] // out of range, which a column that is not used may be
	}
	return f.AsTyped()
}

// AsTyped returns the current cell as nil, a float64, a time.Time or a string. A number that is shown as a code is that code,
// and text in a CSV file is a number only where nothing is lost by that.
func (f *Field) AsTyped() any {
	if f.Blank() {
		return nil
	}
	sheet, text := f.table.Sheet, f.Text()
	if sheet.Format(f.Cell).Date {
		for _, layout := range []string{time.DateOnly, time.DateTime} {
			if t, err := time.Parse(layout, text); err == nil {
				return t
			}
		}
	}
	v, err := strconv.ParseFloat(text, 64)
	isCode := err != nil || len(text) > 1 && text[0] == '0' && text[1] != '.'
	switch {
	case f.Cell.Kind() == grid.Number && !isCode:
		return f.Cell.Number()
	case sheet.Separator != 0 && !isCode && v < Huge && v > -Huge && !number.Parse(text).Ambiguous():
		return v
	}
	return strings.Clone(text)
}
