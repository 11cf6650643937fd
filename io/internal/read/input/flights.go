package input

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A flight is the Start and the End of a row of Sites.
type flight struct {
	first, last date.Day // openStart and openEnd if they are blank
	where       string
}

const openStart, openEnd date.Day = math.MinInt32, math.MaxInt32

var flightColumns = [2]string{"Start", "End"}

// flightFields are those columns of a table. Either may be nil.
type flightFields [2]*table.Field

func (fields flightFields) any() *table.Field { return cmp.Or(fields[0], fields[1]) }

// flightsOf adopts the columns if they hold sound dates. Earlier releases planned such a workbook without them, so a slip is
// refused only beside a setting that those did not have.
func flightsOf(ctx context.Context, w *workbook, t *record.Table) (fields flightFields) {
	var found [2]*table.Column
	for k, name := range flightColumns {
		ours, _ := templates.Describe("Sites", name)
		for _, c := range t.Columns() {
			switch {
			case c.Field != nil || c.Holds == table.Nothing || w.fit(c.Heading, ours) == names.None || w.book.ReadAs != "":
			case w.firstSheet("Stock") != "" && w.firstSheet("Demand") == "":
				c.Warn("%s is not used, since placing stock has no days. List it as ignore on a Names sheet")
			case found[k] != nil:
				c.Warn("%s is not used: the %s is taken from %s. Remove one, or list it as ignore on a Names sheet", name, t.Sheet.Where(found[k].Header))
			case !holdsADate(ctx, t, c):
				c.Warn("%s holds no dates, so it is not used. If it is the %s of each flight, enter dates; if not, "+
					"list it as ignore on a Names sheet", name)
			default:
				found[k] = &c
			}
		}
	}
	if where, slip := slipIn(ctx, t, found); slip != "" {
		if w.book.Origins[Today]+w.book.Origins[paceSetting]+w.book.Origins[leastPaceSetting] != "" {
			w.log.Refuse(where, "%s", slip)
		} else {
			w.log.Alert(where, "%s. Until then no Start or End is used, and every site is open on every day", slip)
		}
		return fields
	}
	for k, c := range found {
		if c != nil {
			ours, _ := templates.Describe("Sites", flightColumns[k])
			fields[k] = t.Adopt(*c, ours)
		}
	}
	return fields
}

// fieldUnder is the one of a copy's fields that has a column's header.
func fieldUnder(fields []*table.Field, c table.Column) *table.Field {
	return fields[slices.IndexFunc(fields, func(f *table.Field) bool { return f.Header.Col == c.Header.Col })]
}

func isDate(f *table.Field) bool {
	_, stored := f.StoredDay()
	return stored || !f.IsStored() && date.Parse(date.WithoutTime(f.Text())).IsDate()
}

func holdsADate(ctx context.Context, t *record.Table, c table.Column) bool {
	silent, fields := t.Copy()
	f := fieldUnder(fields, c)
	for range silent.Records(ctx) {
		if !f.Blank() && isDate(f) {
			return true
		}
	}
	return false
}

var openWords = []string{"ongoing", "open", "noenddate", "noend", "openended", "never", "evergreen", "notset", "none"}

func isOpen(f *table.Field) bool {
	return f.Blank() || f.Marker() || !f.IsStored() && slices.Contains(openWords, names.Word(f.Text()))
}

// slipIn returns the first cell of the columns that makes no flight, and what is wrong with it. It refuses nothing.
func slipIn(ctx context.Context, t *record.Table, columns [2]*table.Column) (where, slip string) {
	if columns[0] == nil && columns[1] == nil {
		return "", ""
	}
	silent, all := t.Copy()
	var fields flightFields
	for k, c := range columns {
		if c != nil {
			fields[k] = fieldUnder(all, *c)
			fields[k].Become(flightColumns[k])
		}
	}
	for range silent.Records(ctx) {
		for k, f := range fields {
			if isOpen(f) {
				continue
			}
			if !isDate(f) {
				return f.Where(), fmt.Sprintf("the %s %s is not a date. Enter a real date, or leave it blank", flightColumns[k], f.Quoted())
			}
			if _, sure := f.Day(); !sure {
				return f.Where(), fmt.Sprintf("the %s %s is in a column that does not settle whether the day or the month comes first. "+
					"Make them real dates, or write them as year-month-day, such as 2024-01-31", flightColumns[k], f.Quoted())
			}
		}
		if f := fields.read(); f.last < f.first {
			return fields[1].Where(), fmt.Sprintf("the End %v is before the Start, %v. Correct one of the two", f.last, f.first)
		}
	}
	return "", ""
}

// read gives the flight of the current record, or nil if there are no such columns.
func (fields flightFields) read() *flight {
	if fields.any() == nil {
		return nil
	}
	f := &flight{first: openStart, last: openEnd, where: cmp.Or(fields[1], fields[0]).Where()}
	for k, day := range [...]*date.Day{&f.first, &f.last} {
		if !isOpen(fields[k]) {
			*day, _ = fields[k].Day()
		}
	}
	return f
}

var budgetTypeWords = names.NewVocabulary("budget, type, period")

// dailyBudgets says of each record whether a column of types makes its Budget a daily one. It is nil without flights, when that counts once.
func (fields flightFields) dailyBudgets(ctx context.Context, t *record.Table) map[int]bool {
	if fields.any() == nil || t.Field("Budget") == nil {
		return nil
	}
	silent, all := t.Copy()
	types := slices.DeleteFunc(all, func(f *table.Field) bool { return !budgetTypeWords.In(f.Heading()) })
	daily := map[int]bool{}
	for k := range silent.Records(ctx) {
		daily[k] = slices.ContainsFunc(types, func(f *table.Field) bool { return !f.Blank() && meaning.IsDaily(f.Text()) })
	}
	return daily
}
