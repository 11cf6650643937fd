package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// A weighing holds the weight of each scenario, with where it was first given or left blank.
type weighing struct {
	weights []float64
	given   []bool
	at      []place
}

const setLater = "Set Later from and Later until, the first and last day of the later demand, on the Settings sheet"

func (r *reader) readScenarios(ctx context.Context) {
	if r.book.Origins[LaterFrom]+r.book.Origins[LaterUntil] != "" {
		r.readHistory(ctx)
		return
	}
	if !r.scenarioSheetIs(describe("Scenarios")) && r.scenarioSheetIs(datedSpec()) {
		r.log.Refuse(r.firstSheet("Scenarios"), "these are dated order lines, and nothing says which days make a scenario. %s", setLater)
		return
	}
	var w weighing
	for _, t := range r.tables(describe("Scenarios")) {
		r.orders = slices.Grow(r.orders, t.Len())
		r.readOrders(ctx, t, &w)
		r.questionDays(t)
		r.questionWeights(t)
	}
	r.weights = w.weights
	if !slices.Contains(w.given, true) {
		return
	}
	for k, weight := range w.weights {
		switch name := notes.Quoted(r.scenarios.Name(int32(k))); {
		case !w.given[k]:
			r.log.Refuse(r.where(w.at[k]), "the scenario %s has no Weight, though others have. Enter one, or clear them all", name)
		case weight == 0:
			r.log.Warn(r.where(w.at[k]), "the scenario %s has the Weight 0 and is left out", name)
		}
	}
	if slices.Max(w.weights) == 0 {
		r.log.Refuse(r.where(w.at[0]), "every scenario has the Weight 0. Give some a positive weight, or clear them all")
	}
}

func (r *reader) readOrders(ctx context.Context, t *records, w *weighing) {
	scenario, quantity, weight := t.Field("Scenario"), t.Field("Quantity"), t.Field("Weight")
	for c := range scenario.Across() { // in their order, whichever cells are blank
		r.scenarios.AddCell(t.Sheet, c)
	}
	for range t.Records(ctx) {
		e, named := t.names()
		k, ok := t.name(scenario, &r.scenarios, false)
		if r.scenarios.Len() > maxScenarios {
			r.stop(scenario.Where(), "there are more than the limit of %d scenarios. Keep the most recent, or a sample. "+
				"If these are dated order lines, set Later from and Later until", maxScenarios)
			return
		}
		if !t.IsMatrix() || !quantity.Marker() {
			e.value, _ = quantity.Number()
		}
		if !ok {
			continue
		}
		for len(w.weights) < r.scenarios.Len() {
			w.weights, w.given, w.at = append(w.weights, 1), append(w.given, false), append(w.at, t.at(scenario))
		}
		if weight != nil {
			r.weigh(t, w, k, weight)
		}
		if e.other = k; named {
			r.orders = append(r.orders, e)
		}
	}
}

func (r *reader) weigh(t *records, w *weighing, k int32, weight *table.Field) {
	if !w.given[k] {
		w.at[k] = t.at(weight)
	}
	if weight.Blank() {
		return
	}
	switch v, ok := weight.Number(); {
	case !ok:
	case !w.given[k]:
		w.weights[k] = v
	case v != w.weights[k]:
		r.log.Refuse(weight.Where(), "the scenario %s has the Weight %v here but %v in %s. "+
			"A weight is the likelihood of a whole scenario: give it once",
			notes.Quoted(r.scenarios.Name(k)), v, w.weights[k], r.where(w.at[k]))
	}
	w.given[k] = true
}

func (r *reader) readOutlook(ctx context.Context) {
	if r.has("Scenarios") {
		for _, t := range r.tables(describe("Outlook")) {
			r.log.Warn(t.Sheet.Name, "this sheet is not used, since there are Scenarios. Remove those to simulate from it")
			r.accounted[t.index] = false
		}
		delete(r.origin, "Outlook")
		return
	}
	for _, t := range r.tables(describe("Outlook")) {
		expected, spread := t.Field("Expected"), t.Field("Spread")
		for range t.Records(ctx) {
			e, named := t.names()
			e.value, _ = expected.Number()
			if deviation, _ := spread.Number(); named {
				r.expected, r.spread = append(r.expected, e), append(r.spread, deviation)
			}
		}
	}
	r.refuseRepeats(r.expected, func(e entry) string { return "the outlook of " + r.demandName(e.product, e.demand) })
}
