package engine

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// inPlay marks the sites that are open and have a lane. The others have no bearing on a promise.
func inPlay(p *problem.Problem) []bool {
	plays := make([]bool, len(p.Sites))
	for _, l := range p.Lanes {
		plays[l.Site] = !problem.Closed(p.Sites[l.Site])
	}
	return plays
}

// hedging is the R of each site under Algorithm 2 at a setting.
func hedging(p *problem.Problem, setting float64) *result.Hedging {
	h := &result.Hedging{Sites: problem.RobustnessAt(p, setting), Least: setting, Most: setting}
	if len(p.Robustness) == 0 {
		return h
	}
	var used []float64
	for j, plays := range inPlay(p) {
		if plays {
			used = append(used, h.Sites[j])
		}
	}
	if used != nil {
		h.Least, h.Most = slices.Min(used), slices.Max(used)
	}
	return h
}

// promiseAt is what the theory says of a policy at a setting, or nil. With an R for each site, that is the least of them
// and the consistency of the greatest.
func (p *run) promiseAt(policy policy, setting float64) *adwords.Guarantee {
	if policy.promise == nil {
		return nil
	}
	g := policy.promise(p.model.Setting, setting)
	if g != nil && policy.bySite {
		h := hedging(p.problem, setting)
		g.Robustness, g.Consistency = h.Least, adwords.Consistency(h.Most)
	}
	return g
}

// reviewOwnRobustness says where the sites' own R plays no part, or leaves none to the setting. The settings are as applied.
func reviewOwnRobustness(p *problem.Problem, s problem.Settings, policy policy, n *note.List) {
	if len(p.Robustness) == 0 {
		return
	}
	const unused = "The sites' own Robustness or Trust is not used: "
	switch where := p.Robustness[0].Where; {
	case p.Inbound != nil:
		n.Add(where, unused+`only the policy "hedged" has one for each site, and it cannot place products that share the space. `+
			"Give each product its own space, or clear that column.")
	case s.Advice == problem.FromRobust:
		n.Add(where, unused+"it says how closely to follow the advice, and there is none. %s, or clear that column.",
			n.Say(note.AddForecastOrScenarios))
	case !policy.bySite:
		n.Add(where, unused+`only the policy "hedged" has one for each site, and this plan is %q. Change the policy, or clear that column.`, s.Policy)
	case leavesNoSite(p):
		n.Add(where, "Every site has its own Robustness or Trust, so the Robustness setting changes nothing, and nor does \"auto\".")
	}
}

func leavesNoSite(p *problem.Problem) bool {
	open := inPlay(p)
	for _, own := range p.Robustness {
		open[own.Site] = false
	}
	return !slices.Contains(open, true)
}
