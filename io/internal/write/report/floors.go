package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// promiseOf is the promise of a plan, or the floors that a tailored one has in its place.
func (v *view) promiseOf(r *placement.Result) *adwords.Guarantee {
	if v.tailored && r.Tailoring != nil {
		return &r.Tailoring.Floors
	}
	return r.Promised
}

// floorsKept says what a tailored plan was chosen from.
func (v *view) floorsKept() string {
	if !v.tailored || v.Floors == nil {
		return ""
	}
	floors := "a floor of " + percent(RoundDown(v.Floors.Robustness)) + " of hindsight"
	if !math.IsNaN(v.Floors.Consistency) {
		floors = fmt.Sprintf("floors of %s of hindsight and %s of the forecast",
			percent(RoundDown(v.Floors.Robustness)), percent(RoundDown(v.Floors.Consistency)))
	}
	floors += pick(v.many, " or more", "")
	proven := v.Plan.Certified
	if RoundDown(proven.Robustness) < RoundDown(v.Floors.Robustness) || RoundDown(proven.Consistency) < RoundDown(v.Floors.Consistency) {
		floors += pick(v.Unrounded == nil, "", ", before rounding")
	}
	switch {
	case v.count(hasScenarios) > 0:
		return fmt.Sprintf("The plan was tailored to do best on your scenarios while keeping %s.", floors)
	case v.Source == placement.FromForecast:
		return fmt.Sprintf("The plan was tailored to risk the least against the forecast while keeping %s.", floors)
	}
	return fmt.Sprintf("The plan was tailored to keep %s.", floors)
}

func hasScenarios(r *placement.Result) bool {
	return len(r.Problem.Scenarios)+len(r.Problem.Outlook) > 0
}

// floorsMissed says which floor gave way, and which one rounding took the plan under.
func (v *view) floorsMissed() string {
	if !v.tailored {
		return ""
	}
	robustness := func(g adwords.Guarantee) float64 { return g.Robustness }
	consistency := func(g adwords.Guarantee) float64 { return g.Consistency }
	return paragraph(
		v.gaveWay("robustness", robustness, ""), v.gaveWay("consistency", consistency, " beside that robustness"),
		v.roundedUnder("robustness", robustness), v.roundedUnder("consistency", consistency))
}

// isUnder reports whether a figure falls short of a floor. It is false if there is no floor.
func isUnder(figure, floor float64) bool { return figure < floor-guaranteeSlack }

func (v *view) gaveWay(name string, of func(adwords.Guarantee) float64, beside string) string {
	gave := func(r *placement.Result) bool {
		return r.Tailoring != nil && isUnder(of(r.Tailoring.Floors), of(r.Tailoring.Asked))
	}
	first := slices.IndexFunc(v.results, gave)
	if first < 0 {
		return ""
	}
	r := v.results[first]
	plans := "No plan" + pick(r.Settings.ServeAll || v.unpriced(), " that serves all it can", "")
	opening := fmt.Sprintf("%s is proven to reach a %s of %s%s", plans, name, percent(RoundDown(of(r.Tailoring.Asked))), beside)
	if v.many {
		return fmt.Sprintf("%s for %s, so there that floor gave way to the most that can be had.",
			opening, v.product.some(v.count(gave), len(v.results)))
	}
	return fmt.Sprintf("%s, so that floor gave way to the most that can be had, %s.", opening, percent(RoundDown(of(r.Tailoring.Floors))))
}

func (v *view) roundedUnder(name string, of func(adwords.Guarantee) float64) string {
	under := func(r *placement.Result) bool {
		return r.Tailoring != nil && r.Unrounded != nil && isUnder(of(r.Plan.Certified), of(r.Tailoring.Floors))
	}
	first := slices.IndexFunc(v.results, under)
	switch {
	case first < 0:
		return ""
	case v.many:
		return fmt.Sprintf("Rounding to whole %s took the proven %s under its floor for %s.",
			v.unit, name, v.product.some(v.count(under), len(v.results)))
	}
	floor, proven := percent(RoundDown(of(v.results[first].Tailoring.Floors))), percent(RoundDown(of(v.Plan.Certified)))
	if floor == proven {
		return ""
	}
	return fmt.Sprintf("Rounding to whole %s took the proven %s to %s, under its floor of %s.", v.unit, name, proven, floor)
}

func (v *view) floorFigures() []figure {
	if v.Floors == nil {
		return nil
	}
	meaning := "What the plan was held to: the Robustness setting, or the most that can be had."
	if v.count(choseR) > 0 {
		meaning = "What the plan was held to: the R that did best on the scenarios."
	}
	figures := []figure{{"Floor of robustness", guaranteeCell(v.Floors.Robustness), meaning}}
	if math.IsNaN(v.Floors.Consistency) {
		return figures
	}
	return append(figures, figure{"Floor of consistency", guaranteeCell(v.Floors.Consistency),
		"Likewise, from the Consistency setting; if that is blank, it follows from Robustness."})
}

func floorColumns() []workbook.Column {
	const hint = "What the tailored plan was held to, before any rounding."
	columns := guaranteeColumns("Plan")
	columns[1] = workbook.Column{Header: "Floor of robustness", Hint: hint}
	columns[2] = workbook.Column{Header: "Floor of consistency", Hint: hint}
	return columns
}
