package placement

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// addCommitments adds a minimum for each site that owes units, as far as the network n allows.
func (m *allocation) addCommitments(ctx context.Context, n adwords.Network) error {
	wanted := make([]float64, len(m.flights))
	for k := range m.flights {
		f := &m.flights[k]
		f.due = f.owed() * share(f.now, f.now+f.lowest)
		if m.wholeUnits {
			f.due = math.Ceil(f.due * (1 - rounding))
		}
		wanted[k] = f.due
	}
	possible, err := m.deliverable(ctx, n, wanted)
	if err != nil {
		return err
	}
	for k, units := range possible {
		f := &m.flights[k]
		f.possible = units
		if units > 0 {
			least := Rule{Site: m.problem.Sites[f.Site].Name, Min: units, Max: math.Inf(1), Where: f.CommitmentWhere}
			m.bounds = append(m.bounds, bound{least, f.lanes, fromCommitment, k})
		}
	}
	return nil
}

// deliverable is the most of the units wanted for each flight that one stage of n can send, in all.
//
// Each flight gets a further demand of the units wanted, with a lane to a site "met" and one to a site "short", and the rule that
// its own lanes and the short one make up those units. The stage that has the most in common with all being met is then the answer.
func (m *allocation) deliverable(ctx context.Context, n adwords.Network, wanted []float64) ([]float64, error) {
	total, units := sum(wanted), make([]float64, len(wanted))
	if total == 0 {
		return units, nil
	}
	met, short, firstLane := int32(len(n.Sites)), int32(len(n.Sites)+1), len(n.Lanes)
	ample := adwords.Site{Capacity: math.Inf(1), Budget: 2 * total}
	n.Sites = append(slices.Clip(n.Sites), ample, ample)
	if n.OnHand != nil {
		n.OnHand = append(slices.Clip(n.OnHand), adwords.Holding{Site: met, Units: total}, adwords.Holding{Site: short, Units: total})
	}
	if n.Product != nil {
		n.Product = slices.Concat(n.Product, make([]int32, len(wanted)))
	}
	n.Lanes, n.Rules = slices.Clip(n.Lanes), slices.Clip(n.Rules)
	allMet := make(adwords.Allocation, firstLane+2*len(wanted))
	for k, f := range m.flights {
		i, e := int32(len(n.Demand)+k), int32(len(n.Lanes))
		n.Lanes = append(n.Lanes, adwords.Lane{Demand: i, Site: met, Bid: 1}, adwords.Lane{Demand: i, Site: short, Bid: 1})
		n.Rules = append(n.Rules, adwords.Rule{Lanes: append(slices.Clip(f.lanes), e+1), Min: wanted[k], Max: math.Inf(1)})
		allMet[e] = wanted[k]
	}
	n.Demand = slices.Concat(n.Demand, wanted)
	in, err := yielding(ctx, n)
	if err != nil {
		return nil, err
	}
	x, err := in.Conform(ctx, allMet)
	if err != nil {
		return nil, err
	}
	for k := range units {
		units[k] = x[firstLane+2*k]
		if left(wanted[k], units[k]) == 0 {
			units[k] = wanted[k]
		}
		if m.wholeUnits {
			units[k] = floor(units[k])
		}
	}
	return units, nil
}

// reviewCommitments warns of the minimums that gave way.
func (m *allocation) reviewCommitments(n *notes) {
	unmet := series{notes: n}
	for _, f := range m.flights {
		if f.possible < f.due*(1-noticeable) {
			unmet.add(f.due-f.possible, f.CommitmentWhere, "%q still owes %s units and needs %s of them now, but beside the limits, the rules "+
				"and the other commitments only %s can be assured. Lower the commitment, or give it more demand or budget.",
				short(m.problem.Sites[f.Site].Name), figure(f.owed()), figure(f.due), figure(f.possible))
		}
	}
	unmet.end("", "%d more commitments cannot get what they need now, by %s units in all.")
}

// deliveringStage is the most valuable second stage after x of those that deliver as many of the units still owed as any can.
// It is y, the most valuable of all, if that delivers them.
func (m *allocation) deliveringStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if !slices.ContainsFunc(m.settledPaces(x, y), func(p SettledPace) bool { return p.Short > 0 }) {
		return y, nil
	}
	rest, owed := m.roomAfter(x), m.stillOwed(x)
	if m.wholeUnits {
		rest, later = m.wholeRest(rest, later)
		for k := range owed {
			owed[k] = math.Ceil(owed[k] * (1 - rounding))
		}
	}
	n := m.within(rest, later)
	possible, err := m.deliverable(ctx, n, owed)
	if err != nil {
		return nil, err
	}
	for k, f := range m.flights {
		n.Rules = append(n.Rules, adwords.Rule{Lanes: f.lanes, Min: possible[k], Max: math.Inf(1)})
	}
	in, err := yielding(ctx, n)
	if err != nil {
		return nil, err
	}
	y, err = in.Greedy(ctx)
	if err != nil || !m.wholeUnits {
		return y, err
	}
	return in.Round(y, m.seed)
}
