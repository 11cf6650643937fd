package report

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// edited reports whether the plan is the planner's own change to the recommendation.
func (v *view) edited() bool { return v.Edit != nil && v.Edit.Units > 0 }

// whatTheEditDoes opens the verdict of a review: what the edit costs in money, and in guarantee.
func (v *view) whatTheEditDoes() string {
	switch {
	case v.Edit == nil:
		return ""
	case !v.edited():
		return "The plan is as it was recommended: no quantity differs."
	}
	return paragraph(fmt.Sprintf("This is the plan as you edited it: it differs from the recommendation by %s, and keeps every limit.",
		v.units(v.Edit.Units)), v.editNow(), v.editLater(), v.editFloors())
}

func (v *view) editNow() string {
	e := v.Edit
	served := ""
	if more := difference(v.Plan.Units, e.Before.Units); more != 0 {
		served = fmt.Sprintf(", and serves %s %s", v.units(math.Abs(more)), pick(more > 0, "more", "fewer"))
	}
	switch change := difference(v.Plan.Value, e.Before.Value); {
	case v.stock:
		return ""
	case v.unpriced() && difference(v.Freight.Plan, e.Freight) != 0:
		return fmt.Sprintf("Its freight is %s than the recommendation's%s.", v.moreOrLess(v.Freight.Plan-e.Freight, e.Freight), served)
	case v.unpriced():
		return "Its freight is the same" + served + "."
	case change != 0:
		return fmt.Sprintf("Now it earns %s%s.", v.moreOrLess(change, e.Before.Value), served)
	}
	return "Now it earns the same" + served + "."
}

func (v *view) editLater() string {
	change, when := v.Edit.Expected, pick(v.stock, "In sales", "Now and later together")
	switch {
	case math.IsNaN(change):
		return "What it costs once later demand has come is not known: " +
			pick(v.count(hasScenarios) < len(v.results), "that needs scenarios.", "the scenarios could not be scored.")
	case change == 0:
		return when + ", the edit costs nothing on average over the scenarios."
	}
	return fmt.Sprintf("%s, the edit %s %s on average over the scenarios.", when, pick(change < 0, "costs", "gains"), v.cash(math.Abs(change)))
}

// An editedFloor is a guarantee before and after an edit.
type editedFloor struct {
	name, against string
	before, after float64
}

func (v *view) editedFloors() []editedFloor {
	before, after, names := v.Edit.Before.Certified, v.Plan.Certified, [2]string{"Robustness", "Consistency"}
	if v.stock {
		before, after, names = v.Edit.OnSales, v.Stock.Plan, [2]string{"Worst case of sales", "Sales consistency"}
	}
	return []editedFloor{
		{names[0], "the best in hindsight", before.Robustness, after.Robustness},
		{names[1], v.advice.name, before.Consistency, after.Consistency},
	}
}

func (v *view) editFloors() string {
	var parts []string
	for _, f := range v.editedFloors() {
		before, after := RoundDown(f.before), RoundDown(f.after)
		change := fmt.Sprintf("%s from %s to %s", pick(after < before, "falls", "rises"), percent(before), percent(after))
		parts = append(parts, fmt.Sprintf("against %s %s", f.against, pick(before == after, "stays at "+percent(after), change)))
	}
	return fmt.Sprintf("The guarantee %s, and that %s.", parts[0], parts[1])
}

// editTable sets the edited plan beside the recommendation.
func (v *view) editTable(s *workbook.Sheet) {
	if !v.edited() {
		return
	}
	s.Heading("What the edit changes")
	t := s.Table(workbook.Columns("Figure", "As edited", "Before the edit", "Change")...)
	t.ByRow = true
	money := func(name string, after, before float64) {
		t.Add(workbook.Text(name), v.cashCell(after).Bold(), v.cashCell(before), v.cashChange(difference(after, before)))
	}
	if !v.stock && !v.unpriced() {
		money("Value now", v.Plan.Value, v.Edit.Before.Value)
	}
	if v.Freight != nil && !v.stock {
		money("Freight now", v.Freight.Plan, v.Edit.Freight)
	}
	if c := v.Comparison; c != nil && !v.unpriced() && !math.IsNaN(v.Edit.Expected) {
		mean := headlineMean(c, recommendedRow)
		money(pick(v.stock, "Expected sales", "Expected total"), mean, mean-v.Edit.Expected)
	}
	for _, f := range v.editedFloors() {
		t.Add(workbook.Text(f.name+", at least"), guaranteeCell(f.after).Bold(), guaranteeCell(f.before),
			workbook.Percent(RoundDown(f.after)-RoundDown(f.before), 1))
	}
	s.Note(`Everywhere else in this workbook, "recommended" is the plan as you edited it.`)
}

type editJSON struct {
	Units     nullable       `json:"units"`
	Value     nullable       `json:"value_before"`
	Cost      nullable       `json:"cost_before"`
	Certified *guaranteeJSON `json:"certified_before"`
	Expected  nullable       `json:"expected_change"`
}

func newEditJSON(r *placement.Result) *editJSON {
	e := r.Edit
	if e == nil {
		return nil
	}
	return &editJSON{
		number(e.Units), number(e.Before.Value), pick(r.Freight == nil, nil, number(e.Freight)), newGuaranteeJSON(&e.Before.Certified),
		number(e.Expected),
	}
}
