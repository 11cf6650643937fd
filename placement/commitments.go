package placement

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// trustedReach is the share of the lowest scenario that a commitment counts on, where there is room to be careful.
const trustedReach = 0.75

// addCommitments adds a minimum for each site that owes units, as far as the network n allows:
// first its even share against the lowest scenario, and then what it needs if less than that comes.
func (m *allocation) addCommitments(ctx context.Context, n adwords.Network) error {
	even, careful := m.shares(1), m.shares(trustedReach)
	assured, err := m.deliverable(ctx, n, even)
	if err != nil {
		return err
	}
	more := assured
	if !slices.Equal(careful, even) {
		n.Rules = slices.Concat(n.Rules, m.minimums(assured))
		more, err = m.deliverable(ctx, n, careful)
		if err != nil {
			return err
		}
	}
	for k := range m.flights {
		f := &m.flights[k]
		f.possible = max(assured[k], more[k])
		f.due = max(even[k], f.possible)
		if f.possible > 0 {
			least := Rule{Site: m.problem.Sites[f.Site].Name, Min: f.possible, Max: math.Inf(1), Where: f.CommitmentWhere}
			m.bounds = append(m.bounds, bound{least, f.lanes, fromCommitment, f.Site})
		}
	}
	return m.addReserves(ctx, n)
}

// shares is the part of each commitment that falls to now, if so much of the lowest scenario comes later.
func (m *allocation) shares(trusted float64) []float64 {
	units := make([]float64, len(m.flights))
	for k, f := range m.flights {
		units[k] = m.roundedUp(f.owed() * share(f.now, f.now+trusted*f.lowest))
	}
	return units
}

// roundedUp is the least that can be sent to make up some units.
func (m *network) roundedUp(units float64) float64 {
	if m.wholeUnits {
		return math.Ceil(units * (1 - 1e-13))
	}
	return units
}

// minimums are the rules that each flight gets so many units.
func (m *allocation) minimums(units []float64) []adwords.Rule {
	rules := make([]adwords.Rule, len(units))
	for k, f := range m.flights {
		rules[k] = adwords.Rule{Lanes: f.lanes, Min: units[k], Max: math.Inf(1)}
	}
	return rules
}

// addReserves holds back a part of each budget that dear lanes could use up before its commitment is delivered.
// A reserve gives way to the minimums.
func (m *allocation) addReserves(ctx context.Context, n adwords.Network) error {
	first := len(m.bounds)
	for _, f := range m.flights {
		if most := m.affordable(f); !math.IsInf(most, 1) {
			reserve := Rule{Site: m.problem.Sites[f.Site].Name, Spend: true, Max: most, Where: f.CommitmentWhere}
			m.bounds = append(m.bounds, bound{reserve, f.lanes, fromCommitment, f.Site})
		}
	}
	for len(m.bounds) > first {
		n.Rules = rulesOf(m.bounds)
		_, err := adwords.NewNetwork(ctx, n)
		conflict, is := errors.AsType[*adwords.ConflictError](err)
		if !is {
			return err
		}
		k := slices.Max(conflict.Rules)
		if k < first { // the other rules conflict in whole units
			m.bounds = m.bounds[:first]
		} else {
			m.bounds = slices.Delete(m.bounds, k, k+1)
		}
	}
	return nil
}

// affordable is the most that a flight may spend now: what leaves enough for the later units at its top bid or, if that is more,
// the share of the budget that goes with the units due now. It is +Inf where the choice of lanes cannot cost the commitment.
func (m *allocation) affordable(f flight) float64 {
	budget, low, top := m.problem.Sites[f.Site].Budget, math.Inf(1), 0.0
	for _, e := range f.lanes {
		low, top = min(low, m.lanes[e].Bid), max(top, m.lanes[e].Bid)
	}
	if owed := f.owed(); f.due < owed && low*owed < budget && budget < top*owed {
		return max(budget-top*(owed-f.due), budget*f.due/owed)
	}
	return math.Inf(1)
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
