package placement

import (
	"context"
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
		f.even, f.possible = even[k], max(assured[k], more[k])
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

// addReserves holds back a part of each budget that dear lanes could use up before its commitment is delivered,
// as far as the minimums allow.
func (m *allocation) addReserves(ctx context.Context, n adwords.Network) error {
	wanted := make([]float64, len(m.flights))
	budget := func(k int) float64 { return m.problem.Sites[m.flights[k].Site].Budget }
	for k, f := range m.flights {
		if most := m.affordable(f); !math.IsInf(most, 1) {
			wanted[k] = budget(k) - most
		}
	}
	n.Rules = rulesOf(m.bounds)
	reserved, err := mostMet(ctx, n, wanted, func(k int, met, _ int32) adwords.Rule {
		return adwords.Rule{Lanes: append(slices.Clip(m.flights[k].lanes), met), Spend: true, Max: budget(k)}
	})
	for k, money := range reserved {
		f := m.flights[k]
		if money < wanted[k] { // it only just fits the minimum, which rounding could then not meet
			money -= m.leeway(f)
		}
		if money > 0 {
			reserve := Rule{Site: m.problem.Sites[f.Site].Name, Spend: true, Max: budget(k) - money, Where: f.CommitmentWhere}
			m.bounds = append(m.bounds, bound{reserve, f.lanes, fromCommitment, f.Site})
		}
	}
	return err
}

// leeway is the spend of one unit on each of a flight's lanes with whole units, and else nothing.
func (m *allocation) leeway(f flight) (money float64) {
	if m.wholeUnits {
		for _, e := range f.lanes {
			money += m.lanes[e].Bid
		}
	}
	return money
}

// affordable is the most that a flight may spend now: what leaves enough for the later units at its top bid or, if that is more,
// the share of the budget that goes with the units due now. It is +Inf where the choice of lanes cannot cost the commitment.
func (m *allocation) affordable(f flight) float64 {
	budget, low, top := m.problem.Sites[f.Site].Budget, math.Inf(1), 0.0
	for _, e := range f.lanes {
		low, top = min(low, m.lanes[e].Bid), max(top, m.lanes[e].Bid)
	}
	if owed, due := f.owed(), f.due(); due < owed && low*owed < budget && budget < top*owed {
		return max(budget-top*(owed-due), budget*due/owed)
	}
	return math.Inf(1)
}

// deliverable is the most of the units wanted for each flight that one stage of n can send, in all.
func (m *allocation) deliverable(ctx context.Context, n adwords.Network, wanted []float64) ([]float64, error) {
	units, err := mostMet(ctx, n, wanted, func(k int, _, short int32) adwords.Rule {
		return adwords.Rule{Lanes: append(slices.Clip(m.flights[k].lanes), short), Min: wanted[k], Max: math.Inf(1)}
	})
	if m.wholeUnits {
		_, units = roundedDown(nil, units)
	}
	return units, err
}

// roundingRules are the rules with only the minimums that rounding must keep: each even share that can be had in full.
// The others take all that there is, so that a search for whole units to meet them would be long, and mostly in vain.
func (m *allocation) roundingRules() []adwords.Rule {
	needed := map[int]float64{}
	for _, f := range m.flights {
		if f.possible >= f.even {
			needed[f.Site] = f.even
		}
	}
	rules := rulesOf(m.bounds)
	for k, b := range m.bounds {
		if b.origin == fromCommitment {
			rules[k].Min = min(b.Min, needed[b.index])
		}
	}
	return rules
}

// reviewCommitments warns of the minimums that gave way.
func (m *allocation) reviewCommitments(n *notes) {
	unmet := series{notes: n}
	for _, f := range m.flights {
		if f.possible < f.even*(1-noticeable) {
			unmet.add(f.even-f.possible, f.CommitmentWhere, "%q still owes %s units and needs %s of them now, but beside the limits, the rules "+
				"and the other commitments only %s can be assured. Lower the commitment, or give it more demand or budget.",
				short(m.problem.Sites[f.Site].Name), figure(f.owed()), figure(f.even), figure(f.possible))
		}
	}
	unmet.end("", "%d more commitments cannot get what they need now, by %s units in all.")
}
