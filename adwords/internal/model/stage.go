package model

import (
	"fmt"
	"math"
	"slices"
)

const (
	// OverrunTolerance is the share of a limit, a quantity or a rule by which an allocation may miss it.
	OverrunTolerance = 1e-9
	// RuleTolerance is the share of its bound by which a rule that cannot be met gives way.
	RuleTolerance = 1e-6
	// RemainderTolerance is the share of a limit or a quantity under which what remains of it is only rounding.
	RemainderTolerance = 1e-13
	// UnitsTolerance is the share of the most that a lane could carry under which its units are dropped.
	UnitsTolerance = 1e-10
	// wholeTolerance is the relative distance from a whole number within which units are taken to be it.
	wholeTolerance = 1e-12
)

// Bounds are those of a rule.
type Bounds struct {
	Min, Max float64
}

// A Stage is the allocations that are feasible at one time.
type Stage struct {
	Demand []float64
	Room   Amounts
	Rules  []Bounds // nil if the rules do not apply
	Face   *Face    // nil, or a further restriction
}

// A Scenario is one possible second stage. The weights of a list add up to 1.
type Scenario struct {
	Demand []float64
	Weight float64
}

// Normalised scales the weights of some scenarios to add up to 1, and returns them.
func Normalised(scenarios []Scenario) []Scenario {
	total := 0.0
	for _, s := range scenarios {
		total += s.Weight
	}
	for k := range scenarios {
		scenarios[k].Weight /= total
	}
	return scenarios
}

// A Face is the allocations that are optimal for some goal, by complementary slackness.
type Face struct {
	Closed []bool // lanes that carry nothing
	Served []bool // demands that are served in full
	Full   []bool // limits that are used up
}

// Forbids reports whether the face or a rule of a stage leaves a lane nothing.
func (m *Model) Forbids(s *Stage, lane int32) bool {
	if s.Face != nil && s.Face.Closed[lane] {
		return true
	}
	return len(s.Rules) > 0 && slices.ContainsFunc(m.RulesOf(lane), func(k int32) bool { return s.Rules[k].Max == 0 })
}

// Second is the stage in which later demand gets the room that a load leaves.
func (m *Model) Second(load Amounts, later []float64) *Stage {
	return &Stage{Demand: later, Room: m.First.Room.Left(load)}
}

// Rest is what may still be added to x in stage s.
func (m *Model) Rest(x []float64, s *Stage) *Stage {
	left := func(limit, used float64) float64 { return remainder(limit, used, UnitsTolerance) }
	rest := &Stage{Demand: m.Served(x), Room: m.Load(x)}
	for i, served := range rest.Demand {
		rest.Demand[i] = left(s.Demand[i], served)
	}
	for r, load := range rest.Room {
		rest.Room[r] = left(s.Room[r], load)
	}
	for k, bounds := range s.Rules {
		rest.Rules = append(rest.Rules, Bounds{Max: left(bounds.Max, m.RuleSum(k, x))})
	}
	return rest
}

// Value is what x earns.
func (m *Model) Value(x []float64) float64 {
	total := 0.0
	for e, units := range x {
		total += units * m.Lanes[e].Bid
	}
	return total
}

// Served is the units that x allocates of each demand.
func (m *Model) Served(x []float64) []float64 {
	served := make([]float64, len(m.First.Demand))
	for e, units := range x {
		served[m.Lanes[e].Demand] += units
	}
	return served
}

// RuleSum is what rule k adds up to under x.
func (m *Model) RuleSum(k int, x []float64) float64 {
	rule, total := &m.Rules[k], 0.0
	for _, e := range rule.Lanes {
		total += x[e] * rule.Takes(m.Lanes[e])
	}
	return total
}

// BrokenRules lists the rules of a stage that x does not keep.
func (m *Model) BrokenRules(x []float64, s *Stage) (broken []int) {
	for k, bounds := range s.Rules {
		sum, slack := m.RuleSum(k, x), 2*UnitsTolerance*m.Rules[k].Reach // what Clean may have dropped
		if sum < bounds.Min*(1-OverrunTolerance)-slack || sum > bounds.Max*(1+OverrunTolerance) {
			broken = append(broken, k)
		}
	}
	return broken
}

// WithinLimits returns the load of x, or an error unless it keeps the quantities and the room of a stage.
func (m *Model) WithinLimits(x []float64, s *Stage) (Amounts, error) {
	if len(x) != len(m.Lanes) {
		return nil, fmt.Errorf("an allocation of %d lanes for an instance of %d", len(x), len(m.Lanes))
	}
	served, load := make([]float64, len(s.Demand)), make(Amounts, len(s.Room))
	for e, units := range x {
		if units == 0 {
			continue
		}
		if !(units > 0 && Limited(units)) {
			return nil, fmt.Errorf("lane %d has %v units", e, units)
		}
		served[m.Lanes[e].Demand] += units
		m.AddLoad(load, m.Lanes[e], units)
	}
	for i, quantity := range s.Demand {
		if served[i] > quantity*(1+OverrunTolerance) {
			return nil, fmt.Errorf("%v units are allocated of demand %d, which has %v", served[i], i, quantity)
		}
	}
	for r, room := range s.Room {
		if load[r] > room*(1+OverrunTolerance) {
			return nil, fmt.Errorf("%v is taken of %s, which has room for %v", load[r], m.limitName(int32(r)), room)
		}
	}
	return load, nil
}

func (m *Model) limitName(limit int32) string {
	switch kind, owner := m.Owner(limit); kind {
	case Budget:
		return fmt.Sprintf("the budget of site %d", owner)
	case Capacity:
		return fmt.Sprintf("the capacity of site %d", owner)
	default:
		return fmt.Sprintf("the stock of product %d at site %d", m.Cells[owner].Product, m.Cells[owner].Site)
	}
}

// Feasible returns an error unless x keeps the quantities, the room and the rules of a stage.
func (m *Model) Feasible(x []float64, s *Stage) error {
	if _, err := m.WithinLimits(x, s); err != nil {
		return err
	}
	if broken := m.BrokenRules(x, s); len(broken) > 0 {
		return fmt.Errorf("rule %d comes to %v, outside %+v", broken[0], m.RuleSum(broken[0], x), s.Rules[broken[0]])
	}
	return nil
}

// Fit returns x within the quantities and the limits of the first stage. It scales down the lanes of each demand that is exceeded,
// then those of each cell that still is, and then those of each site.
func (m *Model) Fit(x []float64) []float64 {
	x = slices.Clone(x)
	served := m.Served(x)
	for e, l := range m.Lanes {
		x[e] = shrink(x[e], served[l.Demand], m.First.Demand[l.Demand])
	}
	for _, kinds := range [...][]Kind{{OnHand}, {Budget, Capacity}} {
		load := m.Load(x)
		for e, units := range x {
			if units == 0 {
				continue
			}
			limits := m.LimitsOf(m.Lanes[e].Cell)
			for _, kind := range kinds {
				x[e] = min(x[e], shrink(units, load[limits[kind]], m.First.Room[limits[kind]]))
			}
		}
	}
	return x
}

// shrink scales part so that a total becomes limit, if it is more.
func shrink(part, total, limit float64) float64 {
	if total <= limit*(1+RemainderTolerance) {
		return part
	}
	return part * limit / total
}

// mostUnderRules is Most within the maximums of the lane's rules too.
func (m *Model) mostUnderRules(lane int32, s *Stage) float64 {
	most := m.Most(m.Lanes[lane], s)
	for _, k := range m.RulesOf(lane) {
		if len(s.Rules) > 0 && s.Rules[k].Max > 0 {
			most = min(most, s.Rules[k].Max/m.Rules[k].Takes(m.Lanes[lane]))
		}
	}
	return most
}

// Clean drops from x the units that are only rounding, and makes whole those that are a hair off.
func (m *Model) Clean(x []float64, s *Stage) {
	for e, units := range x {
		if units == 0 {
			continue
		}
		l, near := m.Lanes[e], math.Round(units)
		if units < UnitsTolerance*s.Demand[l.Demand] && units < UnitsTolerance*m.mostUnderRules(int32(e), s) { // the first test is far quicker
			x[e] = 0
		} else if math.Abs(near-units) <= wholeTolerance*units {
			x[e] = near
		}
	}
}
