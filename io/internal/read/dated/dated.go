// Package dated turns dated order lines into scenarios: one for each earlier period on the weekdays of the later demand.
package dated

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
)

// The settings that give the days of the later demand.
const (
	FromSetting  = "Later from"
	UntilSetting = "Later until"
)

// A Window is the days of one period, both included.
type Window struct{ From, Until date.Day }

// Days is their number, which is 0 if none is left.
func (w Window) Days() int { return int(w.Until-w.From) + 1 }

func (w Window) holds(day date.Day) bool { return day >= w.From && day <= w.Until }

// step is the fewest whole weeks that keep two periods from overlapping, in days.
func (w Window) step() date.Day {
	const week = 7
	return date.Day((w.Days() + week - 1) / week * week)
}

// earlier returns, in their order, the periods before this one that lie wholly within a history, and those that lie partly so.
func (w Window) earlier(history Window) (whole, partial []Window) {
	step := w.step()
	for back := max(0, w.Until-history.From) / step * step; back > 0; back -= step {
		switch p := (Window{w.From - back, w.Until - back}); {
		case history.holds(p.From) && history.holds(p.Until):
			whole = append(whole, p)
		case p.From <= history.Until:
			partial = append(partial, p)
		}
	}
	return whole, partial
}

func (w Window) String() string {
	if w.From == w.Until {
		return w.From.String()
	}
	return fmt.Sprintf("%v to %v", w.From, w.Until)
}

// AreDays reports whether all the labels are dates in an order, and many are in the same week as another.
func AreDays(labels []string, order date.Order) bool {
	const shortWeek = 6 // a holiday can move the date of a week by a day
	var days []date.Day
	for _, label := range labels {
		r := date.Parse(label)
		if !r.Valid[order] {
			return false
		}
		days = append(days, r.Day[order])
	}
	slices.Sort(days)
	near := 0
	for k := 1; k < len(days); k++ {
		if days[k]-days[k-1] < shortWeek {
			near++
		}
	}
	return near > 0 && 2*near >= len(days)-1
}

// LastDay returns the latest of some labels, if they are days and can be read in just one way.
func LastDay(labels []string) (last date.Day, ok bool) {
	for _, order := range []date.Order{date.DayFirst, date.MonthFirst} {
		if !AreDays(labels, order) {
			continue
		}
		var latest date.Day
		for _, label := range labels {
			latest = max(latest, date.Parse(label).Day[order])
		}
		if ok && latest != last {
			return 0, false
		}
		last, ok = latest, true
	}
	return last, ok
}

// MaxScenarios is the limit on the scenarios of an input, however they are given.
const MaxScenarios = 1_000

// A History is order lines, added up by day.
type History struct {
	Later        Window
	Sheet, SetAt string // where the lines are, and the first day of Later
	Keys         *record.Keys
	Log          *notes.Log

	Orders  []record.Entry // of the scenarios, once it has been cut
	ByDay   []record.Entry // the same by day. The Other is the scenario times the later days, plus the day among those
	Periods string         // which those are, in words; empty if there are none

	days []record.Entry // the Other of each is its day, and its place that of its first line
}

// Read takes the lines of some lists, or of matrices with a day to each row or column. It reports whether there are any.
func (h *History) Read(ctx context.Context, tables []*record.Table) bool {
	index := map[[3]int32]int32{}
	for _, t := range tables {
		if t.IsMatrix() {
			t.Field("Scenario").Become("Date")
		}
		when, quantity := t.Field("Date"), t.Field("Quantity")
		for range t.Records(ctx) {
			e, named := t.Names()
			day, ok := when.Day()
			if e.Other, e.Value = int32(day), t.Quantity(quantity); named && ok {
				h.days = addUp(h.days, index, e)
			}
		}
	}
	return len(h.days) > 0
}

// addUp adds an entry to the one in the list that has its names, or else appends it.
func addUp(list []record.Entry, index map[[3]int32]int32, e record.Entry) []record.Entry {
	key := [3]int32{e.Product, e.Demand, e.Other}
	if k, again := index[key]; again {
		list[k].Value += e.Value
		return list
	}
	index[key] = int32(len(list))
	return append(list, e)
}

// Cut turns the days into scenarios, and says what it found.
func (h *History) Cut() string {
	first, last := slices.MinFunc(h.days, byDay), slices.MaxFunc(h.days, byDay)
	history, later, sheet := Window{date.Day(first.Other), date.Day(last.Other)}, h.Later, h.Sheet
	if later.Days() == 0 {
		h.Log.Warn(h.SetAt, "%s is the day after %s, so no day is left, and the plan expects no later demand", FromSetting, UntilSetting)
		h.addPeriods([]Window{later})
		return "no day left"
	}
	whole, partial := later.earlier(history)
	switch {
	case len(whole) == 0:
		h.Log.Refuse(sheet, "the order lines run from %v, and hold no whole earlier period on the weekdays of %v. "+
			"Add more history, or correct %s and %s", history, later, FromSetting, UntilSetting)
		return "no periods"
	case len(whole) > MaxScenarios:
		h.Log.Stop(h.Keys.Where(first.At), "the order lines run from this one's %v, which makes %d periods, over the limit of %d. "+
			"Correct its date, or delete the oldest lines", history, len(whole), MaxScenarios)
		return "too many periods"
	}
	found := fmt.Sprintf("%s of %s", notes.Count(len(whole), "period"), notes.Count(later.Days(), "day"))
	h.Periods = fmt.Sprintf("%s on the weekdays of %v, from %v to %v", found, later, whole[0].From, whole[len(whole)-1].Until)
	if len(partial) > 0 {
		h.Log.Warn(sheet, "the history covers only a part of %s, which is left out. That leaves %s", inParts(partial), found)
	}
	h.questionPeriods(whole, h.addPeriods(whole))
	return found
}

func inParts(partial []Window) string {
	var periods []string
	for _, p := range partial {
		periods = append(periods, p.String())
	}
	return strings.Join(periods, " and of ")
}

// addPeriods makes a scenario of each period, named by its first day, and returns the periods that have no line.
func (h *History) addPeriods(periods []Window) (empty []Window) {
	for _, p := range periods {
		h.Keys.Scenarios.Add(p.From.String())
	}
	step, index := max(1, periods[0].step()), map[[3]int32]int32{}
	hasLines, hasProduct := make([]bool, len(periods)), map[int32]bool{}
	for _, e := range h.days {
		k := int((date.Day(e.Other) - periods[0].From) / step)
		switch {
		case k >= 0 && k < len(periods) && periods[k].holds(date.Day(e.Other)):
			hasLines[k] = true
			onDay := e
			onDay.Other = h.slot(int32(k), date.Day(e.Other)-periods[k].From)
			h.ByDay = append(h.ByDay, onDay)
		case hasProduct[e.Product]:
			continue
		default: // a product that is ordered only on other days still has the scenarios, with nothing in them
			k, e.Value = 0, 0
		}
		e.Other, hasProduct[e.Product] = int32(k), true
		h.Orders = addUp(h.Orders, index, e)
	}
	for k, p := range periods {
		if !hasLines[k] {
			empty = append(empty, p)
		}
	}
	return empty
}

// questionPeriods objects to a history that has gaps, is weekly totals, or reaches into the days that are still to come.
func (h *History) questionPeriods(periods, empty []Window) {
	const week, fewDays = 7, 2
	sheet, later := h.Sheet, h.Later
	weekly := !slices.ContainsFunc(h.days, func(e record.Entry) bool { return (e.Other-h.days[0].Other)%week != 0 })
	switch {
	case len(empty) == len(periods):
		h.Log.Refuse(sheet, "no order line is on the weekdays of %v. Give each line the date of its order; if these are totals "+
			"for whole periods, clear %s and %s", later, FromSetting, UntilSetting)
	case len(empty) > 0:
		h.Log.Warn(sheet, "there is no order line in %s, the first being %v, so nothing comes later in those scenarios. "+
			"If the history has a gap or a stray date, fill it, or delete the lines before it", notes.Count(len(empty), "period"), empty[0])
	case weekly && len(periods) > fewDays && later.Days()%week != 0:
		h.Log.Warn(sheet, "every line is on a %v, and counts for that day alone. If these are totals for whole weeks, "+
			"they overstate the %s of later demand", date.Day(h.days[0].Other).Time().Weekday(), notes.Count(later.Days(), "day"))
	}
	if k := slices.IndexFunc(h.days, func(e record.Entry) bool { return date.Day(e.Other) >= later.From }); k >= 0 {
		h.Log.Warn(h.Keys.Where(h.days[k].At), "this line is dated %v, which is not before %s, so it is not used, nor is any like it. "+
			"If the history is right, move %s and %s on", date.Day(h.days[k].Other), FromSetting, FromSetting, UntilSetting)
	}
}
