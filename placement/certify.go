package placement

import (
	"cmp"
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func (p *planner) robustness(ctx context.Context, x adwords.Allocation) (certificate, error) {
	return p.certificates.get(p.model.footprint(x), func() (certificate, error) {
		defer p.tick()
		return p.model.robustness(ctx, x)
	})
}

// totals describes the first stage x, with its consistency to advice.
func (p *planner) totals(ctx context.Context, x, advice adwords.Allocation) (Totals, error) {
	c, err := p.robustness(ctx, x)
	if err != nil {
		return Totals{}, err
	}
	t := p.model.measure(x)
	t.Certified.Robustness = c.robustness
	t.Certified.Consistency, err = p.model.consistency(x, advice)
	return t, err
}

// judge is totals for a recipe, against its own advice or, if it takes none, that of the settings.
func (p *planner) judge(ctx context.Context, r recipe) (Totals, error) {
	_, r, err := r.resolve()
	if err != nil {
		return Totals{}, err
	}
	plan, err := p.plan(ctx, r)
	if err != nil {
		return Totals{}, err
	}
	advice, err := p.plan(ctx, following(cmp.Or(r.advice, p.settings.Advice), everything))
	if err != nil {
		return Totals{}, err
	}
	return p.totals(ctx, plan.Allocation, advice.Allocation)
}

// grid is the values of R that the sweep, the comparison and the automatic choice go through.
var grid = [...]float64{0, 0.15, 0.3, 0.45, 0.6, 0.75}

func (p *planner) sweeps() bool { return !p.settings.Quick && !p.problem.judgedOnSales() }

// sweep is the hedged plan at each R, under the other settings as they are.
func (p *planner) sweep(ctx context.Context) ([]SweepPoint, error) {
	hedged, err := policyNamed(Hedged)
	if err != nil {
		return nil, err
	}
	points, setting := make([]SweepPoint, len(grid)), p.model.setting()
	err = p.cores.each(ctx, len(grid), func(k int) error {
		r := p.recommended()
		r.policy, r.robustness = Hedged, grid[k]
		t, err := p.judge(ctx, r)
		points[k] = SweepPoint{
			R: grid[k], Certified: t.Certified, Value: t.Value, Curve: paperCurve(grid[k]), CoinFlip: *coinFlipLine(setting, grid[k]),
		}
		points[k].Promised, _ = hedged.promised(setting, grid[k], t.Certified)
		return err
	})
	if err != nil {
		return nil, err
	}
	return points, nil
}
