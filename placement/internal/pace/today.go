package pace

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// Today is Commitments where the later days are known. It returns, in their order of rank, the pace as far as rules and commitments
// leave it, the least that each commitment needs now, and the least pace as far as the network n allows.
func (m *Flights) Today(ctx context.Context, n adwords.Network) ([]network.Bound, error) {
	d := m.Days
	needed, spend, err := m.due(ctx, n, 1)
	if err != nil {
		return nil, err
	}
	for k, f := range m.list {
		if s := &d.sites[m.SiteAt[f.Site]]; needed[k] > 0 {
			s.mostNow = max(s.pace, spend[k]+m.leeway(f))
		}
	}
	if err := m.yieldToRules(ctx, n); err != nil {
		return nil, err
	}
	bounds, rules := d.paces(), n.Rules
	n.Rules = slices.Concat(rules, network.RulesOf(bounds))
	careful, _, err := m.due(ctx, n, trustedReach)
	if err != nil {
		return nil, err
	}
	for k := range careful {
		careful[k] = max(careful[k], needed[k])
	}
	n.Later = nil
	owed, err := m.commit(ctx, n, needed, careful)
	if err != nil {
		return nil, err
	}
	bounds = append(bounds, owed...)
	n.Rules = slices.Concat(rules, network.RulesOf(bounds))
	least, err := d.leastPace(ctx, n)
	return append(bounds, least...), err
}

// paces returns a bound for each site whose pace could bind today.
func (d *Days) paces() (bounds []network.Bound) {
	for j := range d.sites {
		if s := &d.sites[j]; s.isLive() && s.mostNow < min(s.daily, d.Sites[j].Budget) {
			bounds = append(bounds, d.bound(s, network.FromPace, 0, s.mostNow))
		}
	}
	return bounds
}

// yieldToRules raises today's paces as far as the planner's own minimums need.
func (m *Flights) yieldToRules(ctx context.Context, n adwords.Network) error {
	d, paced := m.Days, n
	paced.Rules = slices.Concat(n.Rules, network.RulesOf(d.paces()))
	_, err := adwords.NewNetwork(ctx, paced)
	if _, conflicts := errors.AsType[*adwords.ConflictError](err); !conflicts {
		return err
	}
	in, err := network.Yielding(ctx, n)
	if err != nil {
		return err
	}
	least, err := in.Conform(ctx, make(adwords.Allocation, len(n.Lanes)))
	for j, money := range d.Taken(least).Spend {
		if s := &d.sites[j]; money > 0 {
			s.mostNow = max(s.mostNow, money*(1+num.Noticeable)+m.leeway(flight{lanes: s.lanes}))
		}
	}
	return err
}

// due gives the units that each flight needs now, and their spend, if so much of each scenario comes.
// With no scenarios that is an even share for each day.
func (m *Flights) due(ctx context.Context, n adwords.Network, trusted float64) (units, spend []float64, err error) {
	d := m.Days
	units, spend = make([]float64, len(m.list)), make([]float64, len(m.list))
	if !slices.ContainsFunc(d.sites, func(s schedule) bool { return s.owed > 0 && s.isLive() }) {
		return units, spend, nil
	}
	if problem.ScenarioCount(m.Problem) == 0 {
		for k, f := range m.list {
			if s := &d.sites[m.SiteAt[f.Site]]; s.isLive() && s.owed > 0 {
				_, top := d.bids(s)
				units[k] = m.roundedUp(s.owed / float64(1+s.daysIn(d.later())))
				spend[k] = units[k] * top
			}
		}
		return units, spend, nil
	}
	var scenarios []adwords.Scenario
	for _, s := range d.Scenarios(m.seed) {
		for k := range s.Demand {
			s.Demand[k] *= trusted
		}
		scenarios = append(scenarios, s)
	}
	pace := make([]float64, len(d.sites))
	for j := range pace {
		pace[j] = d.sites[j].mostNow
	}
	in, err := network.Yielding(ctx, n)
	if err != nil {
		return nil, nil, err
	}
	x, err := in.Due(ctx, scenarios, pace)
	if err != nil {
		return nil, nil, err
	}
	uses := m.uses(x)
	for k, f := range m.list {
		units[k], spend[k] = m.roundedUp(min(uses[f.Site].Units, f.owed())), uses[f.Site].Spend
	}
	return units, spend, nil
}

// leastPace returns a minimum spend for each open site, as far as one stage of n can meet them all.
func (d *Days) leastPace(ctx context.Context, n adwords.Network) (bounds []network.Bound, err error) {
	wanted := make([]float64, len(d.sites))
	for j := range d.sites {
		if d.sites[j].isLive() {
			wanted[j] = d.sites[j].least
		}
	}
	met, err := network.MostMet(ctx, n, wanted, func(j int, _, short int32) adwords.Rule {
		return adwords.Rule{Lanes: append(slices.Clip(d.sites[j].lanes), short), Spend: true, Min: wanted[j], Max: math.Inf(1)}
	})
	for j, money := range met {
		if money > num.Noticeable*wanted[j] {
			bounds = append(bounds, d.bound(&d.sites[j], network.FromLeastPace, money, math.Inf(1)))
		}
	}
	return bounds, err
}
