package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// Review is recommend for rows that the planner may have edited. If it notes in refused what is wrong with them, there is no result.
func (p *Planner) Review(ctx context.Context, rows []problem.Committed, n, refused *note.List) (*result.Result, error) {
	edit, err := p.adopt(ctx, rows, refused)
	if err != nil || refused.Notes != nil {
		return nil, err
	}
	r, err := p.Recommend(ctx, n)
	if err != nil {
		return nil, err
	}
	if r.Edit = edit; edit.Units > 0 {
		r.Unrounded = nil
		reviewParts(rows, p.settings, n)
	}
	return r, nil
}

// An override is the planner's own first stage, with the request that it takes the place of.
type override struct {
	plan     adwords.Allocation
	replaces request
}

func (mk *maker) followOverride(context.Context, model.Solver, request) (adwords.Plan, error) {
	return withoutObjective(mk.override.plan, nil)
}

// adopt makes the rows the planner's recommendation, unless they are that already or are refused.
func (p *Planner) adopt(ctx context.Context, rows []problem.Committed, refused *note.List) (*result.Edit, error) {
	if p.settings.AutoRobustness {
		if _, err := p.applyAuto(ctx, &note.List{}); err != nil {
			return nil, err
		}
	}
	original := p.recommended()
	edit, before, err := p.beforeEdit(ctx, original)
	if err != nil {
		return nil, err
	}
	rows, edit.Units = byDeparture(rows, before)
	if edit.Units == 0 {
		return edit, nil
	}
	x := p.model.Settler.Commit(rows, refused)
	if refused.Notes == nil {
		p.model.Settler.RefuseBrokenRules(rows, p.model.Describer.Lines(x, x), before, refused)
	}
	if refused.Notes != nil {
		return nil, nil
	}
	p.override, p.settings.Policy, p.settings.AutoRobustness = &override{x, original}, problem.Edited, false
	if p.policy, err = policyNamed(problem.Edited); err != nil {
		return nil, err
	}
	edit.Expected, err = p.expectedChange(ctx)
	return edit, fatal(err)
}

// beforeEdit describes the plan of a request.
func (p *Planner) beforeEdit(ctx context.Context, r request) (edit *result.Edit, lines []result.Line, err error) {
	plan, err := p.maker.plan(ctx, r)
	if err != nil {
		return nil, nil, err
	}
	edit = &result.Edit{}
	if edit.Before, err = p.maker.judge(ctx, r); err != nil {
		return nil, nil, err
	}
	lines = p.model.Describer.Lines(plan.Allocation, plan.Allocation)
	edit.Freight = result.FreightOf(p.problem, lines)
	edit.OnSales, err = p.maker.onSales(ctx, r)
	return edit, lines, err
}

// expectedChange scores the override and the plan that it replaces, as they stand, on the same scenarios.
func (p *Planner) expectedChange(ctx context.Context) (float64, error) {
	if problem.ScenarioCount(p.problem) == 0 || !comparisonLimit.admits(p.problem) {
		return math.NaN(), nil
	}
	if p.scenarios == nil {
		p.loadScenarios()
	}
	return p.scorer.gain(ctx, p.recommended(), p.override.replaces)
}

// byDeparture puts last the rows that a refusal should name: those raised most over the lines, and before them those lowered most.
// It also counts the units that differ.
func byDeparture(rows []problem.Committed, lines []result.Line) ([]problem.Committed, float64) {
	change, size := map[[2]int]float64{}, map[[2]int]float64{}
	for _, row := range rows {
		change[[2]int{row.Demand, row.Site}] += row.Quantity
	}
	for _, l := range lines {
		change[[2]int{l.Demand, l.Site}] -= l.Quantity
		size[[2]int{l.Demand, l.Site}] = l.Quantity
	}
	var raised, lowered []float64
	for key, units := range change {
		switch {
		case math.Abs(units) <= 2*num.Rounding*size[key]:
			change[key] = 0
		case units < 0:
			lowered = append(lowered, -units)
		default:
			raised = append(raised, units)
		}
	}
	slices.Sort(raised) // so that the sums do not depend on the order of the map
	slices.Sort(lowered)
	rows = slices.Clone(rows)
	slices.SortStableFunc(rows, func(a, b problem.Committed) int {
		x, y := change[[2]int{a.Demand, a.Site}], change[[2]int{b.Demand, b.Site}]
		return cmp.Or(cmp.Compare(max(x, 0), max(y, 0)), cmp.Compare(y, x))
	})
	return rows, max(num.Sum(raised), num.Sum(lowered))
}

// reviewParts warns of the first row that has a part of a unit, where whole ones are asked for.
func reviewParts(rows []problem.Committed, s problem.Settings, n *note.List) {
	k := slices.IndexFunc(rows, func(row problem.Committed) bool {
		return num.Differ(row.Quantity, math.Round(row.Quantity), num.Rounding)
	})
	if s.WholeUnits && k >= 0 {
		n.Add(rows[k].Where, "Whole units is on, and the edited plan has %s here. It is certified as it stands.", note.Figure(rows[k].Quantity))
	}
}
