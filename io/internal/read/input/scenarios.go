package input

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/dated"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// scenarios is the Scenarios sheet. The Other of an entry is its scenario.
type scenarios struct {
	record.List
	weights []weight // by scenario
}

// A weight is that of a scenario, with where it was first given or left blank.
type weight struct {
	value float64
	given bool
	at    record.Place
}

const setLater = "Set Later from and Later until, the first and last day of the later demand, on the Settings sheet"

// read cuts a dated history by the later days of the calendar.
func (s *scenarios) read(ctx context.Context, w *workbook, c *calendar) {
	hasList := func(spec templates.Sheet) bool {
		return slices.ContainsFunc(w.sheets["Scenarios"], func(s *sheet) bool { return w.hasList(s, spec) })
	}
	isMatrix := func(s *sheet) bool { t := w.peek(s, "Scenarios"); return t != nil && t.IsMatrix() }
	switch plain, lines := describe("Scenarios"), datedSpec(); {
	case c.flights != nil && w.isDailyMatrix(ctx):
		s.readHistory(ctx, w, plain, c)
	case c.flights != nil && w.hasOrderLines():
		s.readHistory(ctx, w, lines, c)
	case c.flights != nil, w.book.Origins[LaterFrom]+w.book.Origins[LaterUntil] == "":
		if !hasList(plain) && hasList(lines) {
			w.log.Refuse(w.firstSheet("Scenarios"), "these are dated order lines, and nothing says which days make a scenario. %s", setLater)
			return
		}
		for _, t := range w.tables(plain) {
			s.readTable(ctx, t)
			questionDays(t)
			questionWeights(t)
		}
		if last, ok := dated.LastDay(w.keys.Scenarios.Names()); ok && w.book.Today.IsZero() {
			w.book.Today = (last + 1).Time()
		}
		s.checkWeights(w)
	case !hasList(lines) && slices.ContainsFunc(w.sheets["Scenarios"], isMatrix):
		s.readHistory(ctx, w, plain, c)
	default:
		s.readHistory(ctx, w, lines, c)
	}
}

// datedSpec describes Scenarios as a list of order lines: it has a Date in place of the Scenario, and no Weight.
func datedSpec() templates.Sheet {
	spec := describe("Scenarios")
	spec.Matrix = false
	spec.Columns = slices.DeleteFunc(spec.Columns, func(c templates.Column) bool { return c.Name == "Weight" })
	spec.Columns[slices.IndexFunc(spec.Columns,
		func(c templates.Column) bool { return c.Name == "Scenario" })], _ = templates.Describe(spec.Name, "Date")
	return spec
}

// readHistory makes the scenarios from dated order lines, or from a matrix with a day to each row or column.
func (s *scenarios) readHistory(ctx context.Context, w *workbook, spec templates.Sheet, c *calendar) {
	before, origins := w.log.Refusals(), w.book.Origins
	tables := w.tables(spec)
	history := dated.History{Sheet: w.origin["Scenarios"], SetAt: origins[LaterFrom], Keys: w.keys, Log: w.log}
	hasLines, cut := history.Read(ctx, tables), history.Cut
	if hasLines && c.flights != nil && w.log.Refusals() == 0 {
		c.fix(w, new(history.Last()+1))
		cut = history.CutFutures
	}
	switch later := c.later; {
	case w.log.Refusals() > before || later == nil || ctx.Err() != nil || !hasLines && c.flights != nil:
	case !hasLines:
		w.log.Warn(origins[LaterFrom], "%s and %s are not used, since there are no dated order lines. "+
			"Put those on a sheet Scenarios, with the columns Date, Demand and Quantity", LaterFrom, LaterUntil)
		w.idleSettings = append(w.idleSettings, Unused{origins[LaterFrom], LaterFrom}, Unused{origins[LaterUntil], LaterUntil})
	default:
		history.Later = *later
		w.book.Tables[tables[0].Index].Layout += ", dated: " + cut()
		c.byDay.Entries = history.ByDay
		s.Entries, w.book.Periods, s.weights = history.Orders, history.Periods, slices.Repeat([]weight{{value: 1}}, w.keys.Scenarios.Len())
	}
}

func (s *scenarios) checkWeights(w *workbook) {
	if !slices.ContainsFunc(s.weights, func(x weight) bool { return x.given }) {
		return
	}
	for k, x := range s.weights {
		switch name := notes.Quoted(w.keys.Scenarios.Name(int32(k))); {
		case !x.given:
			w.log.Refuse(w.keys.Where(x.at), "the scenario %s has no Weight, though others have. Enter one, or clear them all", name)
		case x.value == 0:
			w.log.Warn(w.keys.Where(x.at), "the scenario %s has the Weight 0 and is left out", name)
		}
	}
	if !slices.ContainsFunc(s.weights, func(x weight) bool { return x.value > 0 }) {
		w.log.Refuse(w.keys.Where(s.weights[0].at), "every scenario has the Weight 0, or one under the limit of 1e-12. "+
			"Give some a larger weight, or clear them all")
	}
}

func (s *scenarios) readTable(ctx context.Context, t *record.Table) {
	s.Entries = slices.Grow(s.Entries, t.Len())
	scenario, quantity, likelihood := t.Field("Scenario"), t.Field("Quantity"), t.Field("Weight")
	for c := range scenario.Across() { // in their order, whichever cells are blank
		t.Keys.Scenarios.AddCell(t.Sheet, c)
	}
	for range t.Records(ctx) {
		e, named := t.Names()
		k, ok := t.Name(scenario, &t.Keys.Scenarios, false)
		if t.Keys.Scenarios.Len() > dated.MaxScenarios {
			t.Log.Stop(scenario.Where(), "there are more than the limit of %d scenarios. Keep the most recent, or a sample. "+
				"If these are dated order lines, set Later from and Later until", dated.MaxScenarios)
			return
		}
		if e.Value = t.Quantity(quantity); !ok {
			continue
		}
		for len(s.weights) < t.Keys.Scenarios.Len() {
			s.weights = append(s.weights, weight{value: 1, at: t.At(scenario)})
		}
		if likelihood != nil {
			s.weights[k].read(t, k, likelihood)
		}
		if e.Other = k; named {
			s.Entries = append(s.Entries, e)
		}
	}
}

func (w *weight) read(t *record.Table, k int32, f *table.Field) {
	if !w.given {
		w.at = t.At(f)
	}
	if f.Blank() {
		return
	}
	switch v, ok := f.Number(); {
	case !ok:
	case !w.given:
		w.value = v
	case v != w.value:
		f.Refuse("the scenario %s has the Weight %v here but %v in %s. A weight is the likelihood of a whole scenario: give it once",
			notes.Quoted(t.Keys.Scenarios.Name(k)), v, w.value, t.Keys.Where(w.at))
	}
	w.given = true
}

// questionDays warns of a list whose scenarios are dates less than a week apart. It is likely to be order lines, and later demand
// is then taken to be that of one day.
func questionDays(t *record.Table) {
	scenario, labels := t.Field("Scenario"), t.Keys.Scenarios.Names()
	if t.IsMatrix() || scenario.Word == "Day" || !dated.AreDays(labels, date.DayFirst) && !dated.AreDays(labels, date.MonthFirst) {
		return
	}
	t.Warn(scenario.Header, "each of the %d dates under %s is read as a scenario of its own, as if all the later demand came on one day. "+
		"If these are order lines, set Later from and Later until, or name each line's week in a column Week; if one day is right, "+
		"head this column Day", t.Keys.Scenarios.Len(), notes.Quoted(scenario.Heading()))
}

// questionWeights warns of an unused column that has one number for each scenario, where those add up to 1 or 100.
func questionWeights(t *record.Table) {
	if t.IsMatrix() || t.Field("Weight") != nil {
		return
	}
	for _, c := range t.Spare() {
		if sum, ok := t.SumByName(c, t.Field("Scenario")); ok && isWhole(sum) && names.SenseOf(c.Heading) != names.Aside {
			c.Warn("%s is not used, so all scenarios are equally likely. If it says how likely each is, head it Weight")
		}
	}
}

func isWhole(sum float64) bool {
	const rounding = 0.02
	return math.Abs(sum-1) <= rounding || math.Abs(sum/100-1) <= rounding
}

// addTo gives the problem every scenario of the workbook, unless the sheet never mentions its product.
func (s *scenarios) addTo(b *builder, outlook *outlook) {
	rows := b.of(&s.List)
	if len(rows) == 0 {
		for _, role := range []string{"Scenarios", "Outlook"} {
			if b.origin.has(role) && b.keys.Separate && len(b.of(&outlook.List)) == 0 && b.log.Refusals() == 0 {
				b.warn(b.rows[0].At, "the product %s is not on the %s sheet, so it has no scenarios",
					notes.Quoted(b.problem.Product), b.origin[role])
			}
		}
		return
	}
	counts, total := make([]int, len(s.weights)), 0
	b.each(&s.List, func(_ int32, e *record.Entry, _ int) {
		if e.Value > 0 && int(e.Other) < len(counts) {
			counts[e.Other]++
			total++
		}
	})
	if b.log.Refusals() > 0 || len(b.index.keys) > maxDemands {
		return
	}
	all, scenarios := make([]placement.Order, total), make([]placement.Scenario, len(counts))
	for k, n := range counts {
		scenarios[k], all = placement.Scenario{Name: b.keys.Scenarios.Name(int32(k)), Weight: s.weights[k].value, Orders: all[:0:n]}, all[n:]
	}
	b.each(&s.List, func(_ int32, e *record.Entry, i int) {
		if to := &scenarios[e.Other]; e.Value > 0 {
			to.Orders = append(to.Orders, placement.Order{Demand: i, Quantity: e.Value})
		}
	})
	for _, s := range scenarios { // as with the lanes, whatever the layout
		slices.SortStableFunc(s.Orders, func(a, b placement.Order) int { return cmp.Compare(a.Demand, b.Demand) })
	}
	b.problem.Scenarios = slices.DeleteFunc(scenarios, func(s placement.Scenario) bool { return s.Weight == 0 })
}

// outlook is the Outlook sheet. The Value of an entry is what is Expected.
type outlook struct {
	record.List
	spread []float64 // beside the entries
}

func (o *outlook) read(ctx context.Context, w *workbook) {
	if w.origin.has("Scenarios") {
		for _, t := range w.tables(describe("Outlook")) {
			w.log.Warn(t.Sheet.Name, "this sheet is not used, since there are Scenarios. Remove those to simulate from it")
			w.accounted[t.Index] = false
		}
		delete(w.origin, "Outlook")
		return
	}
	for _, t := range w.tables(describe("Outlook")) {
		expected, spread := t.Field("Expected"), t.Field("Spread")
		for range t.Records(ctx) {
			e, named := t.Names()
			e.Value, _ = expected.Number()
			if deviation, _ := spread.Number(); named {
				o.Entries, o.spread = append(o.Entries, e), append(o.spread, deviation)
			}
		}
	}
	w.keys.RefuseRepeats(w.log, o.Entries, func(e record.Entry) string { return "the outlook of " + w.keys.Demand(e.Key()).String() })
}

func (o *outlook) addTo(b *builder) {
	b.each(&o.List, func(k int32, e *record.Entry, i int) {
		b.problem.Outlook = append(b.problem.Outlook, placement.Outlook{Demand: i, Expected: e.Value, Spread: o.spread[k]})
	})
}
