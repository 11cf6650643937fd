package input

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A DatedOrder is what the order lines of one day ask of one demand.
type DatedOrder struct {
	Day             time.Time
	Product, Demand string // the product is empty if the sheet has no such column
	Quantity        float64
}

// datedSpec describes Scenarios as a list of order lines: it has a Date in place of the Scenario, and no Weight.
func datedSpec() templates.Sheet {
	spec := describe("Scenarios")
	spec.Matrix = false
	spec.Columns = slices.DeleteFunc(spec.Columns, func(c templates.Column) bool { return c.Name == "Weight" })
	spec.Columns[slices.IndexFunc(spec.Columns, func(c templates.Column) bool { return c.Name == "Scenario" })].Names = templates.Names{
		Name:   "Date",
		Others: []string{"Order date", "Timestamp", "Date ordered", "Order timestamp"},
		Loose:  []string{"Day", "Date time", "Order time", "Ordered at", "Created", "Created at", "Created on", "Invoice date", "Sale date"},
	}
	return spec
}

// scenarioSheetIs reports whether a sheet of scenarios has the headings of a list.
func (r *reader) scenarioSheetIs(spec templates.Sheet) bool {
	return slices.ContainsFunc(r.sheets["Scenarios"], func(s *sheet) bool { return table.HasList(s.Sheet, spec, r.glossary) })
}

// readHistory makes the scenarios from dated order lines, or from a matrix with a day to each row or column.
func (r *reader) readHistory(ctx context.Context) {
	before, spec := r.log.Refusals(), datedSpec()
	if !r.scenarioSheetIs(spec) && slices.ContainsFunc(r.sheets["Scenarios"], r.isScenarioMatrix) {
		spec = describe("Scenarios")
	}
	tables := r.tables(spec)
	days := r.readDays(ctx, tables)
	switch {
	case r.log.Refusals() > before || r.window == nil || ctx.Err() != nil:
	case len(days) == 0:
		r.log.Warn(r.book.Origins[LaterFrom], "%s and %s are not used, since there are no dated order lines. "+
			"Put those on a sheet Scenarios, with the columns Date, Demand and Quantity", LaterFrom, LaterUntil)
		r.idleSettings = append(r.idleSettings, Unused{r.book.Origins[LaterFrom], LaterFrom}, Unused{r.book.Origins[LaterUntil], LaterUntil})
	default:
		r.keepHistory(days)
		found := r.makePeriods(days)
		r.book.Tables[tables[0].index].Layout += ", dated: " + found
	}
}

func (r *reader) isScenarioMatrix(s *sheet) bool {
	t := table.Find(s.Sheet, describe("Scenarios"), r.known(s), new(notes.Log))
	return t != nil && t.IsMatrix()
}

// readDays adds up the lines by day, which is the other of each entry. It is placed at its first line.
func (r *reader) readDays(ctx context.Context, tables []*records) []entry {
	var days []entry
	type key struct{ product, demand, day int32 }
	index := map[key]int32{}
	for _, t := range tables {
		when, quantity := t.Field("Date"), t.Field("Quantity")
		if t.IsMatrix() {
			when = t.Field("Scenario")
			when.Name = "Date"
		}
		for range t.Records(ctx) {
			e, named := t.names()
			day, dated := when.Day()
			if !t.IsMatrix() || !quantity.Marker() {
				e.value, _ = quantity.Number()
			}
			if !named || !dated {
				continue
			}
			e.other = int32(day)
			if k, again := index[key{e.product, e.demand, e.other}]; again {
				days[k].value += e.value
				continue
			}
			index[key{e.product, e.demand, e.other}], days = int32(len(days)), append(days, e)
		}
	}
	return days
}

func (r *reader) keepHistory(days []entry) {
	r.book.History = make([]DatedOrder, len(days))
	for k, e := range days {
		r.book.History[k] = DatedOrder{Day: date.Day(e.other).Time(), Demand: r.demands.Name(e.demand), Quantity: e.value}
		if e.product != everyProduct {
			r.book.History[k].Product = r.products.Name(e.product)
		}
	}
}

// makePeriods turns the days into scenarios, and says what it found.
func (r *reader) makePeriods(days []entry) string {
	byDay := func(a, b entry) int { return int(a.other - b.other) }
	first, last := slices.MinFunc(days, byDay), slices.MaxFunc(days, byDay)
	history, later, sheet := window{date.Day(first.other), date.Day(last.other)}, *r.window, r.origin["Scenarios"]
	if later.days() == 0 {
		r.log.Warn(r.book.Origins[LaterFrom], "%s is the day after %s, so no day is left, and the plan expects no later demand",
			LaterFrom, LaterUntil)
		r.addPeriods(days, []window{later})
		return "no day left"
	}
	whole, partial := later.earlier(history)
	switch {
	case len(whole) == 0:
		r.log.Refuse(sheet, "the order lines run from %v, and hold no whole earlier period on the weekdays of %v. "+
			"Add more history, or correct %s and %s", history, later, LaterFrom, LaterUntil)
		return "no periods"
	case len(whole) > maxScenarios:
		r.stop(r.where(first.at), "the order lines run from this one's %v, which makes %d periods, over the limit of %d. "+
			"Correct its date, or delete the oldest lines", history, len(whole), maxScenarios)
		return "too many periods"
	}
	found := fmt.Sprintf("%s of %s", notes.Count(len(whole), "period"), notes.Count(later.days(), "day"))
	r.book.Periods = fmt.Sprintf("%s on the weekdays of %v, from %v to %v", found, later, whole[0].from, whole[len(whole)-1].until)
	if len(partial) > 0 {
		r.log.Warn(sheet, "the history covers only a part of %s, which is left out. That leaves %s", inParts(partial), found)
	}
	r.questionPeriods(days, whole, r.addPeriods(days, whole))
	return found
}

func inParts(partial []window) string {
	var periods []string
	for _, p := range partial {
		periods = append(periods, p.String())
	}
	return strings.Join(periods, " and of ")
}

// addPeriods makes a scenario of each period, named by its first day, and returns the periods that have no line.
func (r *reader) addPeriods(days []entry, periods []window) (empty []window) {
	for _, p := range periods {
		r.scenarios.Add(p.from.String())
	}
	r.weights = slices.Repeat([]float64{1}, len(periods))
	step, index := max(1, periods[0].step()), map[entry]int{}
	hasLines, hasProduct := make([]bool, len(periods)), map[int32]bool{}
	for _, e := range days {
		k := int((date.Day(e.other) - periods[0].from) / step)
		switch {
		case k >= 0 && k < len(periods) && periods[k].holds(date.Day(e.other)):
			hasLines[k] = true
		case hasProduct[e.product]:
			continue
		default: // a product that is ordered only on other days still has the scenarios, with nothing in them
			k, e.value = 0, 0
		}
		e.other, hasProduct[e.product] = int32(k), true
		key := entry{product: e.product, demand: e.demand, other: e.other}
		if at, again := index[key]; again {
			r.orders[at].value += e.value
		} else {
			index[key], r.orders = len(r.orders), append(r.orders, e)
		}
	}
	for k, p := range periods {
		if !hasLines[k] {
			empty = append(empty, p)
		}
	}
	return empty
}

// questionPeriods objects to a history that has gaps, is weekly totals, or reaches into the days that are still to come.
func (r *reader) questionPeriods(days []entry, periods, empty []window) {
	const week, fewDays = 7, 2
	sheet, later := r.origin["Scenarios"], *r.window
	weekly := !slices.ContainsFunc(days, func(e entry) bool { return (e.other-days[0].other)%week != 0 })
	switch {
	case len(empty) == len(periods):
		r.log.Refuse(sheet, "no order line is on the weekdays of %v. Give each line the date of its order; if these are totals "+
			"for whole periods, clear %s and %s", later, LaterFrom, LaterUntil)
	case len(empty) > 0:
		r.log.Warn(sheet, "there is no order line in %s, the first being %v, so nothing comes later in those scenarios. "+
			"If the history has a gap or a stray date, fill it, or delete the lines before it", notes.Count(len(empty), "period"), empty[0])
	case weekly && len(periods) > fewDays && later.days()%week != 0:
		r.log.Warn(sheet, "every line is on a %v, and counts for that day alone. If these are totals for whole weeks, "+
			"they overstate the %s of later demand", date.Day(days[0].other).Time().Weekday(), notes.Count(later.days(), "day"))
	}
	if k := slices.IndexFunc(days, func(e entry) bool { return date.Day(e.other) >= later.from }); k >= 0 {
		r.log.Warn(r.where(days[k].at), "this line is dated %v, which is not before %s, so it is not used, nor is any like it. "+
			"If the history is right, move %s and %s on", date.Day(days[k].other), LaterFrom, LaterFrom, LaterUntil)
	}
}
