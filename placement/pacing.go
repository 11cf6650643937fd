package placement

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

const (
	// paceBand is how far from an even pace a site may be and still be on it.
	paceBand = 0.1
	// largeChange is the share of the forecast's spend at a site, and leastChange that of all sites, past which a change is large.
	largeChange, leastChange = 0.25, 0.01
	// riskyChance is the chance of missing a commitment from which it is at risk.
	riskyChance = 0.1
)

// A flight is the pace of a site, with the demand on its lanes.
type flight struct {
	Pace
	index                 int // into Problem.Pacing
	lanes                 []int32
	now, lowest, expected float64 // the last two are later, over the scenarios; 0 with none
	even                  float64 // the units owed that fall to now, against the lowest scenario
	possible              float64 // its minimum now: more than that to be careful, or less if there is no room
}

func (f flight) due() float64 { return max(f.even, f.possible) }

func (p Pace) owed() float64 { return left(p.Commitment, p.Delivered) }

// measureReach adds up the demand on the lanes of each flight.
func (m *allocation) measureReach(seed uint64) {
	if len(m.flights) == 0 {
		return
	}
	scenarios, _ := m.scenarios(seed)
	for k := range m.flights {
		f := &m.flights[k]
		reach := func(demand []float64) (units float64) {
			for _, e := range f.lanes {
				units += demand[m.lanes[e].Demand]
			}
			return units
		}
		f.now = reach(m.demand)
		weight := 0.0
		for at, s := range scenarios {
			later := reach(s.Demand)
			if at == 0 || later < f.lowest {
				f.lowest = later
			}
			weight += s.Weight
			f.expected += (later - f.expected) * s.Weight / weight
		}
	}
}

// paceResults describes each flight under the plan x, but for its chances. The forecast is nil unless it is the advice.
func (m *allocation) paceResults(x, forecast adwords.Allocation) []PaceResult {
	if len(m.flights) == 0 {
		return nil
	}
	uses, results := m.siteUses(x), make([]PaceResult, len(m.flights))
	for _, f := range m.flights {
		u, budget := uses[f.Site], m.problem.Sites[f.Site].Budget
		r := PaceResult{
			Planned: u.Spend, Left: left(budget, u.Spend), AtDaily: f.Daily > 0 && u.Spend >= f.Daily*(1-noticeable),
			Pace: math.NaN(), ForecastSpend: math.NaN(), MissChance: math.NaN(),
			Owed: f.owed(), Due: f.due(), Units: u.Units, AtRisk: u.Units < f.even*(1-noticeable),
		}
		if m.wholeUnits && !r.AtRisk { // rounding may take a little of the margin
			r.Due = min(r.Due, u.Units)
		}
		taken, target := u.Spend, budget
		if r.Owed > 0 {
			taken, target = u.Units, r.Owed
		}
		if m.problem.scenarioCount() > 0 && f.now > 0 && target > 0 && !math.IsInf(target, 1) {
			r.Pace = taken / (target * f.now / (f.now + f.expected))
		}
		r.Standing = standing(r.Pace)
		results[f.index] = r
	}
	if forecast != nil {
		before, all := m.siteUses(forecast), max(m.in.Value(x), m.in.Value(forecast))
		for _, f := range m.flights {
			r := &results[f.index]
			r.ForecastSpend = before[f.Site].Spend
			r.LargeChange = math.Abs(r.Planned-r.ForecastSpend) > max(largeChange*r.ForecastSpend, leastChange*all)
		}
	}
	return results
}

func standing(pace float64) Standing {
	switch {
	case math.IsNaN(pace):
		return PaceUnknown
	case pace < 1-paceBand:
		return Behind
	case pace > 1+paceBand:
		return Ahead
	}
	return OnPace
}

// stillOwed is what x leaves of each flight's commitment.
func (m *allocation) stillOwed(x adwords.Allocation) []float64 {
	uses, owed := m.siteUses(x), make([]float64, len(m.flights))
	for k, f := range m.flights {
		owed[k] = left(f.owed(), uses[f.Site].Units)
	}
	return owed
}

// addMissChances finds in each scenario whether the commitments, served first, can be delivered after x.
// Sites that compete for too little demand share the shortfall, so each of them counts as missed.
func (m *allocation) addMissChances(ctx context.Context, results []PaceResult, x adwords.Allocation, scenarios []adwords.Scenario) error {
	owed, rest, limits := m.stillOwed(x), m.roomAfter(x), make([]adwords.Site, len(m.sites))
	for k, f := range m.flights {
		limits[m.siteAt[f.Site]] = adwords.Site{Capacity: owed[k], Budget: math.Inf(1)}
	}
	missed, total := make([]float64, len(owed)), 0.0
	for _, s := range scenarios {
		total += s.Weight
		if !slices.ContainsFunc(owed, func(units float64) bool { return units > 0 }) {
			continue
		}
		_, y, err := m.mostWithin(ctx, rest, s.Demand, limits)
		if err != nil {
			return err
		}
		uses := m.siteUses(y)
		for k, f := range m.flights {
			if uses[f.Site].Units < owed[k]*(1-noticeable) {
				missed[k] += s.Weight
			}
		}
	}
	for k, f := range m.flights {
		if r := &results[f.index]; f.Commitment > 0 {
			r.MissChance = min(1, missed[k]/total)
			r.AtRisk = r.AtRisk || r.MissChance >= riskyChance-rounding
		}
	}
	return nil
}

func (m *allocation) settledPaces(x, y adwords.Allocation) []SettledPace {
	paces := make([]SettledPace, len(m.flights))
	first, second := m.siteUses(x), m.siteUses(y)
	for _, f := range m.flights {
		a, b := first[f.Site], second[f.Site]
		pace := SettledPace{Spent: f.Spent + a.Spend + b.Spend, Delivered: f.Delivered + a.Units + b.Units}
		if pace.Delivered < f.Commitment*(1-noticeable) {
			pace.Short = f.Commitment - pace.Delivered
		}
		paces[f.index] = pace
	}
	return paces
}
