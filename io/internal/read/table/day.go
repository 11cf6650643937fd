package table

import (
	"math"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
)

// A calendar is how a field writes its dates as text.
type calendar struct {
	order               date.Order
	refused             bool
	headedUTC, zoneSaid bool
	readings            map[string]date.Reading // by the text without its time
}

// StoredDay returns the day of a cell that holds a real date, with or without a time.
func (f *Field) StoredDay() (date.Day, bool) { return f.table.view.storedDay(f.Cell) }

// IsStored reports whether the current cell is a number, and not text.
func (f *Field) IsStored() bool { return f.Cell.Kind() == grid.Number }

// IsTime reports whether it is shown as a date or a time.
func (f *Field) IsTime() bool { return f.table.Sheet.Format(f.Cell).Date }

// roundoff is the part of a day by which a formula may miss midnight.
const roundoff = 1e-9

// HasTimes reports whether any date of the field has a time of day.
func (f *Field) HasTimes() bool {
	for c := range f.table.cells(f) {
		if c.Kind() == grid.Number && math.Abs(c.Number()-math.Round(c.Number())) > roundoff ||
			c.Kind() == grid.Text && strings.Contains(f.table.Sheet.Text(c), ":") {
			return true
		}
	}
	return false
}

// storedDay also takes a date that has lost its format, if its number is that of a day from 1982 to 2079.
func (v *view) storedDay(c grid.Cell) (date.Day, bool) {
	const firstBare, lastBare, lastDate = 30_000, 65_380, 2_958_465
	serial := c.Number()
	switch {
	case c.Kind() != grid.Number:
		return 0, false
	case serial >= firstBare && serial <= lastBare, v.Format(c).Date && serial >= 1 && serial <= lastDate:
		return epochs[v.From1904] + date.Day(math.Floor(serial+roundoff)), true
	}
	return 0, false
}

// epochs are the days that a workbook counts from, by whether it uses the 1904 system.
var epochs = map[bool]date.Day{
	false: date.Of(time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)),
	true:  date.Of(time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)),
}

// Day returns the current cell as a date, or refuses it.
func (f *Field) Day() (date.Day, bool) {
	if f.calendar == nil {
		f.calendar = f.decideCalendar()
	}
	if f.Blank() {
		f.Refuse("the %s is blank. Enter it, also where it is the same as above, or delete the row", f.Name)
		return 0, false
	}
	if !f.Sound() {
		return 0, false
	}
	if day, ok := f.StoredDay(); ok {
		return f.inZone(day), true
	}
	r := f.calendar.read(f.Text())
	if !r.IsDate() {
		f.Refuse("the %s %s is not a date. Enter a real date, or write it as year-month-day, such as 2024-01-31", f.Name, f.Quoted())
	}
	return f.inZone(r.Day[f.calendar.order]), r.Valid[f.calendar.order] && !f.calendar.refused
}

var utcWords = names.NewVocabulary("utc, gmt")

// inZone gives the day of the current stamp in the planner's time zone. With none set, it says once that UTC is taken as written.
func (f *Field) inZone(day date.Day) date.Day {
	cal, zone := f.calendar, f.table.view.known.Zone
	if zone == nil && cal.zoneSaid || f.Cell.Kind() == grid.Number && !cal.headedUTC {
		return day
	}
	text := f.Text()
	if zone == nil && !cal.headedUTC && !strings.ContainsAny(text[len(text)-1:], "ZzCT0") { // a quick test that most stamps in other zones pass
		return day
	}
	clock, ok := date.ClockOf(text)
	if clock.Zone == nil && cal.headedUTC {
		clock.Zone = time.UTC
	}
	switch {
	case !ok || clock.Zone == nil:
	case zone != nil:
		return date.Local(clock.In(day, zone))
	case clock.IsUTC():
		cal.zoneSaid = true
		f.Warn("the time stamps are in UTC, and each counts on the day that is written, which may not be yours. Set Time zone to " +
			"your own, such as America/Chicago or -06:00, or to UTC if that is it")
	}
	return day
}

func (c *calendar) read(text string) date.Reading {
	text = date.WithoutTime(text)
	r, ok := c.readings[text]
	if !ok {
		r = date.Parse(text)
		c.readings[strings.Clone(text)] = r
	}
	return r
}

const rewriteDates = "Make the column real dates, or write them as year-month-day, such as 2024-01-31"

// decideCalendar finds whether the day or the month comes first, and refuses a field that does not settle it.
func (f *Field) decideCalendar() *calendar {
	const months = 12
	t, cal := f.table, &calendar{readings: map[string]date.Reading{}, headedUTC: utcWords.In(f.Heading())}
	var proof [2]grid.Cell // by order: the first text that is a date only that way
	var unsure, stored grid.Cell
	swappable := true // the day of every real date could be a month
	for c := range t.cells(f) {
		if day, ok := t.view.storedDay(c); ok {
			stored, swappable = c, swappable && day.Time().Day() <= months
			continue
		}
		r := cal.read(t.Sheet.Text(c))
		if order, only := r.Only(); only && proof[order].Kind() == grid.Blank {
			proof[order], cal.order = c, order
		} else if r.Ambiguous() && unsure.Kind() == grid.Blank {
			unsure = c
		}
	}
	has := func(c grid.Cell) bool { return c.Kind() != grid.Blank }
	before := t.view.log.Refusals()
	switch dayFirst, monthFirst, settled := proof[date.DayFirst], proof[date.MonthFirst], proof[cal.order]; {
	case has(dayFirst) && has(monthFirst):
		t.view.refuse(monthFirst, "the date %s has the month first, but %s in %s has the day first. %s",
			t.view.quote(monthFirst), t.view.quote(dayFirst), t.Sheet.Where(dayFirst), rewriteDates)
	case has(unsure) && !has(settled):
		r := cal.read(t.Sheet.Text(unsure))
		t.view.refuse(unsure, "the date %s could be %v or %v, and no other in the column tells which. %s",
			t.view.quote(unsure), r.Day[date.DayFirst], r.Day[date.MonthFirst], rewriteDates)
	case has(settled) && !has(unsure) && has(stored) && swappable:
		t.view.refuse(settled, "the date %s is text, while all whose day is 12 or less are real dates, so Excel may have "+
			"swapped their day and month on opening the file. Import it again, with the order of its dates set", t.view.quote(settled))
	}
	cal.refused = t.view.log.Refusals() > before
	return cal
}
