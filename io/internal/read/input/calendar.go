package input

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/dated"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

const (
	paceSetting      = "Pace"
	leastPaceSetting = "Least pace"
	// aYear is the furthest that the later days go by themselves, and mostLaterDays the furthest that they can be set.
	aYear, mostLaterDays = 366, 3660
)

func applyPace(s *placement.Settings, value string) error {
	const mostPace = 20 // a larger number is a percentage that has lost its sign
	if names.Word(value) == "none" {
		s.Pace = math.Inf(1)
		return nil
	}
	r := number.Parse(value)
	for style, v := range r.Value {
		if r.Valid[style] && r.Currency == "" && v >= 1 && v <= mostPace {
			s.Pace = v
			return nil
		}
	}
	return fmt.Errorf("%s is not a pace. Use a percentage of 100%% or more with its sign, such as 125%%, a number such as 1.25, or none",
		notes.Quoted(value))
}

// A calendar finds the later days, and gives them to each problem that depends on them.
type calendar struct {
	later   *dated.Window // nil until they are known
	flights []*flight     // none if the sites have no dates
	datesAt string        // the header of a column of those

	byDay   record.List // of the scenarios; the Other is as in dated.History
	actuals record.List // the Other is the day

	served *actuals
}

// fix settles Today and the later days of flights, as far as they are not set. After is the day after the history, or nil.
func (c *calendar) fix(w *workbook, after *date.Day) {
	book := w.book
	if c.later != nil || c.flights == nil {
		return
	}
	switch {
	case !book.Today.IsZero():
	case !book.Later.From.IsZero():
		book.Today = book.Later.From.AddDate(0, 0, -1)
	case after != nil:
		book.Today = after.Time()
	default:
		return
	}
	today := date.Of(book.Today)
	later := dated.Window{From: today + 1, Until: date.Of(book.Later.Until)}
	if !book.Later.From.IsZero() {
		later.From = date.Of(book.Later.From)
	}
	if book.Later.Until.IsZero() {
		later.Until = c.lastEnd(w, later.From)
	}
	switch where := cmp.Or(book.Origins[LaterUntil], book.Origins[LaterFrom]); {
	case later.From <= today:
		w.log.Refuse(book.Origins[LaterFrom], "%s is %v, which is not after %s, %v. Move it on, or clear it", LaterFrom, later.From, Today, today)
	case later.Until < later.From-1 || later.Until > today+mostLaterDays:
		w.log.Refuse(where, "the later days would run from %v to %v. Enter a %s within ten years after %s, or clear it",
			later.From, later.Until, LaterUntil, Today)
	default:
		c.later, book.Later = &later, Later{later.From.Time(), later.Until.Time()}
	}
}

// lastEnd is the last later day where none is set: the last End, or else a week on.
func (c *calendar) lastEnd(w *workbook, from date.Day) date.Day {
	const week = 7
	last := openStart
	for _, f := range c.flights {
		if f.last != openEnd {
			last = max(last, f.last)
		}
	}
	open := slices.IndexFunc(c.flights, func(f *flight) bool { return f.last == openEnd })
	switch {
	case last < from-1 && open >= 0:
		last = from + week - 1
	case last < from-1:
		w.log.Alert(c.datesAt, "every flight ended by %v, and %s is %v, so nothing can be sent. Correct %[2]s, or the dates", last, Today, date.Of(w.book.Today))
	}
	last = min(max(last, from-1), from+aYear-1)
	if open >= 0 {
		w.log.Warn(c.flights[open].where, "a flight with no End is paced to end on %v. To change that, enter its End, or set %s", last, LaterUntil)
	}
	return last
}

// finish comes after the scenarios, which are the last that could tell Today.
func (c *calendar) finish(w *workbook) {
	switch c.fix(w, nil); {
	case c.flights == nil || w.log.Refusals() > 0 || w.book.Origins[Today] != "": // which shows that the planner knows
	case c.later != nil:
		w.log.Warn(c.datesAt, "these dates are read as flights: a site takes nothing outside its own, and is paced over it. %s is taken to be %v. "+
			"To confirm that, set it on the Settings sheet; if they mean something else, list them as ignore on a Names sheet", Today, date.Of(w.book.Today))
	default:
		w.log.Alert(c.datesAt, "no Start or End is used, and every site is open on every day, since nothing says which day it is. "+
			"Set %s on the Settings sheet, or with --today", Today)
	}
}

// isDailyMatrix reports whether Scenarios has a day to each row or column.
func (w *workbook) isDailyMatrix(ctx context.Context) bool {
	if len(w.sheets["Scenarios"]) == 0 {
		return false
	}
	t := w.peek(w.sheets["Scenarios"][0], "Scenarios")
	if t == nil || !t.IsMatrix() {
		return false
	}
	silent, _ := t.Copy()
	f, days := silent.Field("Scenario"), map[string]bool{}
	f.Become("Date")
	for range silent.Records(ctx) {
		if f.Blank() || !isDate(f) {
			return false
		}
		day, sure := f.Day()
		if !sure { // reading it as dates then says why
			return true
		}
		days[day.String()] = true
	}
	return dated.AreDays(slices.Collect(maps.Keys(days)), date.DayFirst)
}

// daysOf gives the day of each record of the Actuals, if a spare column has one for them all. It is nil where days play no part.
func (c *calendar) daysOf(ctx context.Context, w *workbook, t *record.Table) (days []date.Day) {
	when, _ := templates.Describe("Scenarios", "Date")
	k := slices.IndexFunc(t.Columns(), func(c table.Column) bool { return c.Field == nil && w.fit(c.Heading, when) != names.None })
	if c.later == nil || k < 0 || t.IsMatrix() {
		return nil
	}
	silent, fields := t.Copy()
	f := fieldUnder(fields, t.Columns()[k])
	for range silent.Records(ctx) {
		day, ok := f.Day()
		if !ok {
			return nil
		}
		days = append(days, day)
	}
	return days
}

// addTo gives a calendar to a problem that has flights, or a daily budget and a dated history. It comes after its demands.
func (c *calendar) addTo(b *builder, book *Book) {
	p := b.problem
	hasDaily := slices.ContainsFunc(p.Pacing, func(pace placement.Pace) bool { return !math.IsInf(pace.Daily, 1) })
	if c.later == nil || book.ReadAs != "" || p.Stock != nil || c.flights == nil && (!hasDaily || c.byDay.Entries == nil) {
		return
	}
	today := date.Of(book.Today)
	if c.later.From <= today || c.later.Until > today+mostLaterDays {
		return
	}
	days := &placement.Calendar{From: int(c.later.From - today), Until: int(c.later.Until - today)}
	for j, row := range b.rows {
		if row.flight != nil {
			days.Flights = append(days.Flights, row.flight.from(today, j))
			row.fitBudget(p, j, days)
		}
	}
	if len(p.Scenarios) > 0 && len(b.of(&c.byDay)) > 0 {
		days.Scenarios = make([][]placement.DayOrder, len(p.Scenarios))
		b.each(&c.byDay, func(_ int32, e *record.Entry, i int) {
			k, ahead := int(e.Other)/c.later.Days(), int(e.Other)%c.later.Days()
			days.Scenarios[k] = append(days.Scenarios[k], placement.DayOrder{Day: days.From + ahead, Demand: i, Quantity: e.Value})
		})
	}
	b.each(&c.actuals, func(_ int32, e *record.Entry, i int) {
		days.Actuals = append(days.Actuals, placement.DayOrder{Day: int(date.Day(e.Other) - today), Demand: i, Quantity: e.Value})
	})
	days.ShippedDays = c.served.shippedDays(b, today)
	p.Calendar = days
	book.Settings.RobustnessYields = c.flights != nil && book.Origins["Robustness"] == ""
}

// from counts the days of a site's flight from today.
func (f *flight) from(today date.Day, site int) placement.Flight {
	own := placement.Flight{Site: site, First: placement.OpenStart, Last: placement.OpenEnd, Where: f.where}
	if f.first != openStart {
		own.First = int(f.first - today)
	}
	if f.last != openEnd {
		own.Last = int(f.last - today)
	}
	return own
}

// fitBudget gives a site that has only a Daily budget that much for each day of its flight. Its flight is the last of the calendar.
func (row *siteRow) fitBudget(p *placement.Problem, site int, days *placement.Calendar) {
	if !row.dailyOnly {
		return
	}
	f := days.Flights[len(days.Flights)-1]
	pace := &p.Pacing[slices.IndexFunc(p.Pacing, func(pace placement.Pace) bool { return pace.Site == site })]
	if f.Last == placement.OpenEnd {
		f.Last = days.Until
	}
	p.Sites[site].Budget = pace.Daily * float64(max(0, f.Last-max(f.First, 0)+1))
	pace.Budget = pace.Spent + p.Sites[site].Budget
}

// HasFlights reports whether the sites of a problem have a Start or an End that is used.
func HasFlights(p *placement.Problem) bool { return p.Calendar != nil && len(p.Calendar.Flights) > 0 }
