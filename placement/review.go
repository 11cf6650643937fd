package placement

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// Edited is the policy of a result whose first stage is the planner's own; see [Wording.Review].
const Edited Policy = "edited"

// An Edit sets a plan as the planner left it beside the one that its settings recommend.
type Edit struct {
	Units   float64           // that go another way, or are added or dropped; 0 if the two are the same
	Before  Totals            // of the recommendation
	OnSales adwords.Guarantee // likewise, as Stocking.Plan; NaN unless it places stock
	Freight float64           // likewise; 0 without costs
	// Expected is what the edit adds to the mean over the scenarios, of both stages. It is NaN if there are none to score it on.
	Expected float64

	_ struct{} // so that fields can be added
}

// Review is Plan for first stages that the planner may have edited; plans[k] belongs to problems[k].
//
// Each result describes and certifies its plan as given, and has an Edit. The error is an *InputError, placed at the row that
// departs most from the recommendation, if a plan breaks a limit, or a rule that the recommendation keeps.
func (w Wording) Review(
	ctx context.Context, problems []*Problem, plans [][]Committed, s Settings, progress func(done, total int),
) (*Outcome, error) {
	if len(plans) != len(problems) {
		return nil, fmt.Errorf("placement: %d plans for %d problems", len(plans), len(problems))
	}
	refusals := make([][]Note, len(problems))
	out, err := w.planEach(ctx, problems, s, progress, func(k int, p *planner, n *notes) (*Result, error) {
		refused := w.notesOn(p.problem)
		edit, err := p.adopt(ctx, plans[k], refused)
		if refusals[k] = refused.list; err != nil || refused.list != nil {
			return &Result{Problem: p.problem}, err
		}
		r, err := p.result(ctx, n)
		if err != nil {
			return nil, err
		}
		if r.Edit = edit; edit.Units > 0 {
			r.Unrounded = nil
			p.problem.reviewParts(plans[k], p.settings, n)
		}
		return r, nil
	})
	if err == nil {
		err = refusal(slices.Concat(refusals...))
	}
	if err != nil {
		return nil, err
	}
	out.Overall = overall(out.Results)
	return out, nil
}

// An override is the planner's own first stage, with the recipe that it takes the place of.
type override struct {
	plan     adwords.Allocation
	replaces recipe
}

func (p *planner) followOverride(context.Context, solver, recipe) (adwords.Plan, error) {
	return withoutObjective(p.override.plan, nil)
}

// adopt makes the rows the planner's recommendation, unless they are that already or are refused.
func (p *planner) adopt(ctx context.Context, rows []Committed, refused *notes) (*Edit, error) {
	if p.settings.AutoRobustness {
		if _, err := p.applyAuto(ctx, &notes{}); err != nil {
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
	x := p.model.commit(rows, refused)
	if refused.list == nil {
		p.problem.refuseBrokenRules(rows, p.model.lines(x, x), before, refused)
	}
	if refused.list != nil {
		return nil, nil
	}
	p.override, p.settings.Policy, p.settings.AutoRobustness = &override{x, original}, Edited, false
	if p.policy, err = policyNamed(Edited); err != nil {
		return nil, err
	}
	edit.Expected, err = p.expectedChange(ctx)
	return edit, fatal(err)
}

// beforeEdit describes the plan of a recipe.
func (p *planner) beforeEdit(ctx context.Context, r recipe) (edit *Edit, lines []Line, err error) {
	plan, err := p.plan(ctx, r)
	if err != nil {
		return nil, nil, err
	}
	edit = &Edit{}
	if edit.Before, err = p.judge(ctx, r); err != nil {
		return nil, nil, err
	}
	lines = p.model.lines(plan.Allocation, plan.Allocation)
	edit.Freight = p.problem.freightOf(lines)
	edit.OnSales, err = p.onSales(ctx, r)
	return edit, lines, err
}

// expectedChange scores the override and the plan that it replaces, as they stand, on the same scenarios.
func (p *planner) expectedChange(ctx context.Context) (float64, error) {
	if p.problem.scenarioCount() == 0 || p.problem.tooLarge(comparisonLimit) != "" {
		return math.NaN(), nil
	}
	if p.scenarios == nil {
		p.scenarios, p.names = p.model.scenarios(p.settings.Seed)
	}
	before, err := p.values(ctx, nil, p.override.replaces, 0, len(p.scenarios))
	if err != nil {
		return math.NaN(), err
	}
	after, err := p.values(ctx, nil, p.recommended(), 0, len(p.scenarios))
	if err != nil {
		return math.NaN(), err
	}
	return difference(after, before, p.weights()).Mean, nil
}

// overrideHeldOut is the value of the override in each scenario, less what the plan that it replaces owes to having been fitted
// to that scenario. An override cannot be fitted again, and most of it is that plan: scored as it stands, it would look better.
func (p *planner) overrideHeldOut(ctx context.Context) ([]float64, error) {
	values, err := p.heldOut(ctx, p.override.replaces)
	if err != nil {
		return nil, err
	}
	before, err := p.values(ctx, nil, p.override.replaces, 0, len(p.scenarios))
	if err != nil {
		return nil, err
	}
	after, err := p.values(ctx, nil, p.recommended(), 0, len(p.scenarios))
	for k := range after {
		values[k] += after[k] - before[k]
	}
	return values, err
}

// byDeparture puts last the rows that a refusal should name: those raised most over the lines, and before them those lowered most.
// It also counts the units that differ.
func byDeparture(rows []Committed, lines []Line) ([]Committed, float64) {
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
		case math.Abs(units) <= 2*rounding*size[key]:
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
	slices.SortStableFunc(rows, func(a, b Committed) int {
		x, y := change[[2]int{a.Demand, a.Site}], change[[2]int{b.Demand, b.Site}]
		return cmp.Or(cmp.Compare(max(x, 0), max(y, 0)), cmp.Compare(y, x))
	})
	return rows, max(sum(raised), sum(lowered))
}

// refuseBrokenRules notes each rule and daily budget that the lines miss by more than those before the edit do.
// The rows are in the order of byDeparture.
func (p *Problem) refuseBrokenRules(rows []Committed, lines, before []Line, n *notes) {
	var bounds []bound
	for _, r := range p.Rules {
		bounds = append(bounds, bound{Rule: r, origin: fromRule})
	}
	for _, pace := range p.Pacing {
		bounds = append(bounds, bound{
			Rule: Rule{Site: p.Sites[pace.Site].Name, Spend: true, Max: pace.Daily, Where: pace.DailyWhere}, origin: fromDailyBudget,
		})
	}
	covers := func(b bound, demand, site int) bool {
		name := ""
		if demand >= 0 {
			name = p.Demands[demand].Name
		}
		return b.matches(p, p.ProductOf(demand), name, p.Sites[site].Name)
	}
	total := func(b bound, lines []Line) (amount float64) {
		for _, l := range lines {
			if covers(b, l.Demand, l.Site) && b.Spend {
				amount += l.Quantity * l.Bid
			} else if covers(b, l.Demand, l.Site) {
				amount += l.Quantity
			}
		}
		return amount
	}
	for _, b := range bounds {
		after := total(b, lines)
		if b.missedBy(after) == 0 || b.missedBy(after) <= b.missedBy(total(b, before))+noticeable*max(after, b.Min) {
			continue
		}
		where := b.Where
		for _, row := range rows {
			if covers(b, row.Demand, row.Site) {
				where = row.Where
			}
		}
		n.add(where, "The plan comes to %s, and the %s in %s asks for %s. Change its rows in the plan, or correct the %[2]s.",
			b.amount(after), b.name(), b.Where, b.asks(after))
	}
}

// reviewParts warns of the first row that has a part of a unit, where whole ones are asked for.
func (p *Problem) reviewParts(rows []Committed, s Settings, n *notes) {
	k := slices.IndexFunc(rows, func(row Committed) bool { return differ(row.Quantity, math.Round(row.Quantity), rounding) })
	if s.WholeUnits && k >= 0 {
		n.add(rows[k].Where, "Whole units is on, and the edited plan has %s here. It is certified as it stands.", figure(rows[k].Quantity))
	}
}

// totalEdit adds up the edits of a review, with the lowest of each guarantee. It is nil for the results of Plan.
func totalEdit(results []*Result) *Edit {
	if len(results) == 0 || results[0].Edit == nil {
		return nil
	}
	total := &Edit{Before: noTotals(), OnSales: results[0].Edit.OnSales}
	for _, r := range results {
		total.Units += r.Edit.Units
		total.Before.add(r.Edit.Before)
		total.OnSales = lower(total.OnSales, r.Edit.OnSales)
		total.Freight += r.Edit.Freight
		total.Expected += r.Edit.Expected
	}
	return total
}
