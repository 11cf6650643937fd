package pace

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// trustedReach is the share of the lowest scenario that a commitment counts on, where there is room to be careful.
const trustedReach = 0.75

// Commitments returns a minimum for each site that owes units, as far as the network n allows:
// first its even share against the lowest scenario, and then what it needs if less than that comes. After them come the reserves.
func (m *Flights) Commitments(ctx context.Context, n adwords.Network) (bounds []network.Bound, err error) {
	return m.commit(ctx, n, m.shares(1), m.shares(trustedReach))
}

func (m *Flights) commit(ctx context.Context, n adwords.Network, even, careful []float64) (bounds []network.Bound, err error) {
	assured, err := m.deliverable(ctx, n, even)
	if err != nil {
		return nil, err
	}
	more := assured
	if !slices.Equal(careful, even) {
		assuring := n
		assuring.Rules = slices.Concat(n.Rules, m.minimums(assured))
		more, err = m.deliverable(ctx, assuring, careful)
		if err != nil {
			return nil, err
		}
	}
	for k := range m.list {
		f := &m.list[k]
		f.even, f.possible = even[k], max(assured[k], more[k])
		if f.possible > 0 {
			least := problem.Rule{Site: m.Problem.Sites[f.Site].Name, Min: f.possible, Max: math.Inf(1), Where: f.CommitmentWhere}
			bounds = append(bounds, network.Bound{Rule: least, Lanes: f.lanes, Origin: network.FromCommitment, Index: f.Site})
		}
	}
	if m.Days != nil && problem.ScenarioCount(m.Problem) > 0 { // the later days themselves keep the budget
		return bounds, nil
	}
	n.Rules = slices.Concat(n.Rules, network.RulesOf(bounds))
	reserves, err := m.reserves(ctx, n)
	return append(bounds, reserves...), err
}

// shares is the part of each commitment that falls to now, if so much of the lowest scenario comes later.
func (m *Flights) shares(trusted float64) []float64 {
	units := make([]float64, len(m.list))
	for k, f := range m.list {
		units[k] = m.roundedUp(f.owed() * num.Share(f.now, f.now+trusted*f.lowest))
	}
	return units
}

// roundedUp is the least that can be sent to make up some units.
func (m *Flights) roundedUp(units float64) float64 {
	if m.WholeUnits {
		return math.Ceil(units * (1 - 1e-13))
	}
	return units
}

// minimums are the rules that each flight gets so many units.
func (m *Flights) minimums(units []float64) []adwords.Rule {
	rules := make([]adwords.Rule, len(units))
	for k, f := range m.list {
		rules[k] = adwords.Rule{Lanes: f.lanes, Min: units[k], Max: math.Inf(1)}
	}
	return rules
}

// reserves hold back a part of each budget that dear lanes could use up before its commitment is delivered,
// as far as the minimums allow.
func (m *Flights) reserves(ctx context.Context, n adwords.Network) (bounds []network.Bound, err error) {
	wanted := make([]float64, len(m.list))
	budget := func(k int) float64 { return m.Problem.Sites[m.list[k].Site].Budget }
	for k, f := range m.list {
		if most := m.affordable(f); !math.IsInf(most, 1) {
			wanted[k] = budget(k) - most
		}
	}
	reserved, err := network.MostMet(ctx, n, wanted, func(k int, met, _ int32) adwords.Rule {
		return adwords.Rule{Lanes: append(slices.Clip(m.list[k].lanes), met), Spend: true, Max: budget(k)}
	})
	for k, money := range reserved {
		f := m.list[k]
		if money < wanted[k] { // it only just fits the minimum, which rounding could then not meet
			money -= m.leeway(f)
		}
		if money > 0 {
			reserve := problem.Rule{Site: m.Problem.Sites[f.Site].Name, Spend: true, Max: budget(k) - money, Where: f.CommitmentWhere}
			bounds = append(bounds, network.Bound{Rule: reserve, Lanes: f.lanes, Origin: network.FromCommitment, Index: f.Site})
		}
	}
	return bounds, err
}

// leeway is the spend of one unit on each of a flight's lanes with whole units, and else nothing.
func (m *Flights) leeway(f flight) (money float64) {
	if m.WholeUnits {
		for _, e := range f.lanes {
			money += m.Lanes[e].Bid
		}
	}
	return money
}

// affordable is the most that a flight may spend now: what leaves enough for the later units at its top bid or, if that is more,
// the share of the budget that goes with the units due now. It is +Inf where the choice of lanes cannot cost the commitment.
func (m *Flights) affordable(f flight) float64 {
	budget, low, top := m.Problem.Sites[f.Site].Budget, math.Inf(1), 0.0
	for _, e := range f.lanes {
		low, top = min(low, m.Lanes[e].Bid), max(top, m.Lanes[e].Bid)
	}
	if owed, due := f.owed(), f.due(); due < owed && low*owed < budget && budget < top*owed {
		return max(budget-top*(owed-due), budget*due/owed)
	}
	return math.Inf(1)
}

// deliverable is the most of the units wanted for each flight that one stage of n can send, in all.
func (m *Flights) deliverable(ctx context.Context, n adwords.Network, wanted []float64) ([]float64, error) {
	units, err := network.MostMet(ctx, n, wanted, func(k int, _, short int32) adwords.Rule {
		return adwords.Rule{Lanes: append(slices.Clip(m.list[k].lanes), short), Min: wanted[k], Max: math.Inf(1)}
	})
	if m.WholeUnits {
		_, units = network.RoundedDown(nil, units)
	}
	return units, err
}

// RoundingRules are the rules with only the minimums that rounding must keep: each even share that can be had in full.
// The others take all that there is, so that a search for whole units to meet them would be long, and mostly in vain.
func (m *Flights) RoundingRules() []adwords.Rule {
	needed := map[int]float64{}
	for _, f := range m.list {
		if f.possible >= f.even {
			needed[f.Site] = f.even
		}
	}
	rules := network.RulesOf(m.Bounds)
	for k, b := range m.Bounds {
		switch b.Origin {
		case network.FromCommitment:
			rules[k].Min = min(b.Min, needed[b.Index])
		case network.FromLeastPace:
			rules[k].Min = 0
		default:
		}
	}
	return rules
}

// Review warns of the minimums that gave way.
func (m *Flights) Review(n *note.List) {
	unmet := n.Series()
	for _, f := range m.list {
		if f.possible < f.even*(1-num.Noticeable) {
			unmet.Add(f.even-f.possible, f.CommitmentWhere, "%q still owes %s units and needs %s of them now, but beside the limits, the rules "+
				"and the other commitments only %s can be assured. Lower the commitment, or give it more demand or budget.",
				note.Short(m.Problem.Sites[f.Site].Name), note.Figure(f.owed()), note.Figure(f.even), note.Figure(f.possible))
		}
	}
	unmet.End("", "%d more commitments cannot get what they need now, by %s units in all.")
}

// stillOwed is what x leaves of each flight's commitment.
func (m *Flights) stillOwed(x adwords.Allocation) []float64 {
	uses, owed := m.uses(x), make([]float64, len(m.list))
	for k, f := range m.list {
		owed[k] = num.Left(f.owed(), uses[f.Site].Units)
	}
	return owed
}

// DeliveringStage is the most valuable second stage after x of those that deliver as many of the units still owed as any can.
// It is y, the most valuable of all, if that delivers them.
func (m *Flights) DeliveringStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if !slices.ContainsFunc(m.Settled(x, y), func(p result.SettledPace) bool { return p.Short > 0 }) {
		return y, nil
	}
	rest, owed := m.RoomAfter(x), m.stillOwed(x)
	if m.WholeUnits {
		rest, later = m.WholeRest(rest, later)
		for k := range owed {
			owed[k] = m.roundedUp(owed[k])
		}
	}
	n := m.Within(rest, later)
	possible, err := m.deliverable(ctx, n, owed)
	if err != nil {
		return nil, err
	}
	n.Rules = m.minimums(possible)
	in, err := network.Yielding(ctx, n)
	if err != nil {
		return nil, err
	}
	y, err = in.Greedy(ctx)
	if err != nil || !m.WholeUnits {
		return y, err
	}
	for k := range owed { // rounding need only keep the commitments that can be met
		if possible[k] < owed[k] {
			possible[k] = 0
		}
	}
	n.Rules = m.minimums(possible)
	in, err = network.Yielding(ctx, n)
	if err != nil {
		return nil, err
	}
	return in.Round(y, m.Seed)
}

// DeliveringHindsight is the most that both stages can earn when later is known, and each commitment gets what x and y gave it.
func (m *Flights) DeliveringHindsight(ctx context.Context, x, y adwords.Allocation, later []float64) (float64, error) {
	// The later demand is a second copy of each demand and lane, which the rules of the first stage do not cover.
	n, lanes := m.Within(m.Limits(), slices.Concat(m.Demand, later)), int32(len(m.Lanes))
	n.Product, n.Lanes, n.Rules = slices.Concat(m.ProductOf, m.ProductOf), slices.Concat(m.Lanes, m.Lanes), network.RulesOf(m.Bounds)
	for e := range m.Lanes {
		n.Lanes[int(lanes)+e].Demand += int32(len(m.Demand))
	}
	for k, b := range m.Bounds { // so that x is among them, even if it was rounded or edited out of a rule
		sum := m.SumOf(b, x)
		n.Rules[k].Min, n.Rules[k].Max = min(b.Min, sum), max(b.Max, sum)
	}
	first, second := m.uses(x), m.uses(y)
	for _, f := range m.list {
		least := adwords.Rule{Min: min(f.owed(), first[f.Site].Units+second[f.Site].Units), Max: math.Inf(1)}
		for _, e := range f.lanes {
			least.Lanes = append(least.Lanes, e, lanes+e)
		}
		n.Rules = append(n.Rules, least)
	}
	in, err := network.Yielding(ctx, n)
	if err != nil {
		return 0, err
	}
	best, err := in.Greedy(ctx)
	if err != nil {
		return 0, err
	}
	return in.Value(best), nil
}
