package engine

import (
	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
	"github.com/hedgeplan/hedgeplan/placement/internal/why"
)

// explain accounts for the plan at each site, once the result has all else.
func (p *Planner) explain(r *result.Result, x model.FirstStages) (err error) {
	facts := why.Facts{
		Unrounded: p.model.Describer.SiteUses(x.Unrounded),
		Fitted:    (p.policy.needsScenarios || p.policy.keepsFloors) && len(p.scenarios) > 0,
	}
	o := adwords.Options{Robustness: p.settings.Robustness, Penalty: p.settings.Penalty}
	if p.policy.name == problem.Robust {
		o = adwords.Options{Penalty: adwords.Linear}
	}
	if p.policy.name == problem.Hedged || p.policy.name == problem.Robust {
		if facts.RoomWorth, err = p.model.Exact.RoomWorth(x.Plan, x.Advice, o); err != nil {
			return err
		}
	}
	r.Why = why.Sites(r, facts)
	return nil
}
