package carry

import (
	"math"
	"slices"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
)

func (c *carrier) isDated() bool { return !c.period.Book.Later.From.IsZero() }

// laterDays are the first and the last day of the later demand. If none is left, the first is the day after the last.
func (c *carrier) laterDays() (from, until date.Day) {
	later := c.period.Book.Later
	return date.Of(later.From), date.Of(later.Until)
}

// moveDates moves the later demand on by a period if it was settled, and else takes its first day off it.
func (c *carrier) moveDates() {
	const week = 7
	if c.hasFlights() {
		c.moveFlightDays()
		return
	}
	if !c.isDated() {
		c.moveToday(map[bool]date.Day{true: week, false: 1}[c.settled])
		if s := c.Sheet("Scenarios"); !c.settled && s.Filled("Quantity") {
			c.ask(s, "less later demand, if less of the period is left. With dated order lines and Later from, that is done for you")
		}
		return
	}
	from, until := c.laterDays()
	s, before := c.sheet("Settings", "Setting", "Value"), from
	switch {
	case c.settled:
		period := max(1, (until-from+week)/week) * week
		from, until = from+period, until+period
	case from <= until:
		from++
	}
	if from > until {
		c.say("No day of later demand is left after %v.", until)
		c.ask(s, "the next %s and %s, when a new period starts", input.LaterFrom, input.LaterUntil)
	} else {
		c.say("Later demand now runs from %v to %v.", from, until)
	}
	setDay(s, input.LaterFrom, from)
	setDay(s, input.LaterUntil, until)
	c.moveToday(max(1, from-before))
}

// moveToday is for a Today that was set, since one that follows from the later days moves with them.
func (c *carrier) moveToday(days date.Day) {
	book := c.period.Book
	if book.Origins[input.Today] == "" {
		return
	}
	today := date.Of(book.Today) + days
	setDay(c.sheet("Settings", "Setting", "Value"), input.Today, today)
	c.say("%s is now %v.", input.Today, today)
}

// keepZone writes down a Time zone that the plan had from the command line.
func (c *carrier) keepZone() {
	if zone := c.period.Book.Zone; zone != nil {
		set(c.sheet("Settings", "Setting", "Value"), input.TimeZone, zone.String())
	}
}

func setDay(s *transcript.Sheet, setting string, day date.Day) { set(s, setting, day.Time()) }

func set(s *transcript.Sheet, setting string, value any) {
	for i, name := range s.Settings {
		if name == setting {
			s.Set(s.Rows[i], "Value", nil)
		}
	}
	if !slices.Contains(s.Settings, setting) {
		s.Add(map[string]any{"Setting": setting})
		s.Settings = append(s.Settings, setting)
	}
	s.Set(s.Rows[slices.Index(s.Settings, setting)], "Value", value)
}

// addDays dates the Actuals within the days of the later demand, in place of any lines that the history has for those.
func (c *carrier) addDays(history, actuals *transcript.Sheet) {
	from, until := c.laterDays()
	lines := len(history.Rows)
	history.Rows = slices.DeleteFunc(history.Rows, func(row []any) bool {
		_, within := dayWithin(history.Cell(row, "Date"), from, until)
		return within
	})
	if lines > len(history.Rows) {
		c.leave(history.Name, "%s from %v to %v, since the Actuals are the demand of those days",
			notes.Count(lines-len(history.Rows), "line"), from, until)
	}
	from = min(from, until)
	dates := datesColumn(actuals, from, until)
	for _, row := range actuals.Rows {
		if dates < 0 {
			c.spread(history, actuals, row, from, until)
			continue
		}
		day, _ := dayWithin(row[dates], from, until)
		row[dates] = nil
		history.Set(c.addLine(history, actuals, row), "Date", day.Time())
	}
	for _, day := range []date.Day{from, until} { // a period counts only if the history is seen to cover it
		covers := func(row []any) bool {
			d, _ := history.Cell(row, "Date").(time.Time)
			return day == from && !d.After(day.Time()) || day != from && !d.Before(day.Time())
		}
		if len(actuals.Rows) > 0 && !slices.ContainsFunc(history.Rows, covers) {
			first := actuals.Rows[0]
			history.Add(map[string]any{
				"Product": actuals.Cell(first, "Product"), "Demand": actuals.Cell(first, "Demand"), "Date": day.Time(), "Quantity": 0.0,
			})
		}
	}
	switch {
	case from == until:
		c.say("The Actuals join %s, dated %v.", history.Name, from)
	case dates >= 0:
		c.say("The Actuals join %s, with their dates.", history.Name)
	default:
		c.say("The Actuals join %s, spread evenly from %v to %v, since no column dates them all within those days.", history.Name, from, until)
	}
}

// spread divides a row over the days, in whole units if it has those.
func (c *carrier) spread(history, actuals *transcript.Sheet, row []any, from, until date.Day) {
	units, given := actuals.Number(row, "Quantity"), 0.0
	for day := from; day <= until; day++ {
		soFar := units
		if day < until {
			soFar = units * float64(day-from+1) / float64(until-from+1)
		}
		if units == math.Trunc(units) {
			soFar = math.Round(soFar)
		}
		if part := less(soFar, given); part > 0 {
			line := c.addLine(history, actuals, row)
			history.Set(line, "Date", day.Time())
			history.Set(line, "Quantity", part)
			given += part
		}
	}
}

// datesColumn finds a column of the planner's own that gives each row one of the days, or returns -1.
func datesColumn(s *transcript.Sheet, from, until date.Day) int {
	for j, column := range s.Columns {
		outside := func(row []any) bool {
			_, within := dayWithin(row[j], from, until)
			return !within
		}
		if column.Role == "" && !slices.ContainsFunc(s.Rows, outside) {
			return j
		}
	}
	return -1
}

// dayWithin reads a cell as one of the days. They settle whether the day or the month comes first in a text.
func dayWithin(cell any, from, until date.Day) (date.Day, bool) {
	var days []date.Day
	switch v := cell.(type) {
	case time.Time:
		days = []date.Day{date.Of(v)}
	case string:
		r := date.Parse(v)
		for order, day := range r.Day {
			if r.Valid[order] {
				days = append(days, day)
			}
		}
	}
	days = slices.DeleteFunc(slices.Compact(days), func(day date.Day) bool { return day < from || day > until })
	if len(days) != 1 {
		return 0, false
	}
	return days[0], true
}
