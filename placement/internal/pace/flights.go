// Package pace turns daily budgets and commitments into rules of a network, and says how each site stands against them.
package pace

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A flight is the pace of a site, with the demand on its lanes.
type flight struct {
	problem.Pace
	index                 int // into Problem.Pacing
	lanes                 []int32
	now, lowest, expected float64 // the last two are later, over the scenarios; 0 with none
	even                  float64 // the units owed that fall to now, against the lowest scenario
	possible              float64 // its minimum now: more than that to be careful, or less if there is no room
}

func (f flight) due() float64 { return max(f.even, f.possible) }

func (f flight) owed() float64 { return num.Left(f.Commitment, f.Delivered) }

// Flights are the paced sites of a network, in the order of the instance.
type Flights struct {
	*network.Network
	list []flight
	Days *Days  // nil without a calendar
	seed uint64 // of the scenarios
}

// NewFlights finds them in a network that has its lanes.
func NewFlights(n *network.Network, s problem.Settings) *Flights {
	m := &Flights{Network: n, Days: newDays(n, s), seed: s.Seed}
	if len(n.Problem.Pacing) == 0 {
		return m
	}
	lanes := make([][]int32, len(n.Sites))
	for e, l := range n.Lanes {
		lanes[l.Site] = append(lanes[l.Site], int32(e))
	}
	for k, site := range n.Problem.Pacing {
		m.list = append(m.list, flight{Pace: site, index: k, lanes: lanes[n.SiteAt[site.Site]]})
	}
	slices.SortFunc(m.list, func(a, b flight) int { return cmp.Compare(n.SiteAt[a.Site], n.SiteAt[b.Site]) })
	m.measureReach(s.Seed)
	return m
}

// DailyBudgets returns a bound for each.
func (m *Flights) DailyBudgets() (bounds []network.Bound) {
	for _, f := range m.list {
		if b := network.DailyBudget(m.Problem, f.Pace); !math.IsInf(b.Max, 1) {
			b.Lanes = f.lanes
			bounds = append(bounds, b)
		}
	}
	return bounds
}

// Owes reports whether any commitment is not yet delivered.
func (m *Flights) Owes() bool {
	return slices.ContainsFunc(m.list, func(f flight) bool { return f.owed() > 0 })
}

// uses is what a stage takes from each of the problem's sites, without the fill.
func (m *Flights) uses(x adwords.Allocation) []result.SiteUse {
	uses, sites := make([]result.SiteUse, len(m.Sites)), network.Inverse(m.SiteAt)
	for e, l := range m.Lanes {
		u := &uses[sites[l.Site]]
		u.Units, u.Spend = u.Units+x[e], u.Spend+x[e]*l.Bid
	}
	return uses
}

// measureReach adds up the demand on the lanes of each flight.
func (m *Flights) measureReach(seed uint64) {
	reach := func(f *flight, demand []float64) (units float64) {
		for _, e := range f.lanes {
			units += demand[m.Lanes[e].Demand]
		}
		return units
	}
	for k := range m.list {
		m.list[k].now = reach(&m.list[k], m.Demand)
	}
	weight := 0.0
	for _, s := range m.Scenarios(seed) {
		first := weight == 0
		weight += s.Weight
		for k := range m.list {
			f := &m.list[k]
			later := reach(f, s.Demand)
			if first || later < f.lowest {
				f.lowest = later
			}
			f.expected += (later - f.expected) * s.Weight / weight
		}
	}
}

const (
	// paceBand is how far from an even pace a site may be and still be on it.
	paceBand = 0.1
	// largeChange is the share of the forecast's spend at a site, and leastChange that of all sites, past which a change is large.
	largeChange, leastChange = 0.25, 0.01
	// riskyChance is the chance of missing a commitment from which it is at risk.
	riskyChance = 0.1
)

// Results describes each flight under the plan x, but for its chances. The forecast is nil unless it is the advice.
func (m *Flights) Results(x, forecast adwords.Allocation) []result.PaceResult {
	if len(m.list) == 0 {
		return nil
	}
	uses, results := m.uses(x), make([]result.PaceResult, len(m.list))
	for _, f := range m.list {
		u, budget := uses[f.Site], m.Problem.Sites[f.Site].Budget
		r := result.PaceResult{
			Planned: u.Spend, Left: num.Left(budget, u.Spend), AtDaily: f.Daily > 0 && u.Spend >= f.Daily*(1-num.Noticeable),
			Pace: math.NaN(), ForecastSpend: math.NaN(), MissChance: math.NaN(),
			Owed: f.owed(), Due: f.due(), Units: u.Units, AtRisk: u.Units < f.even*(1-num.Noticeable),
		}
		if m.WholeUnits && !r.AtRisk { // rounding may take a little of the margin
			r.Due = min(r.Due, u.Units)
		}
		taken, target := u.Spend, budget
		if r.Owed > 0 {
			taken, target = u.Units, r.Owed
		}
		if problem.ScenarioCount(m.Problem) > 0 && f.now > 0 && target > 0 && !math.IsInf(target, 1) {
			r.Pace = taken / (target * f.now / (f.now + f.expected))
		}
		if m.Days != nil {
			m.Days.describe(f, &r)
		}
		r.Standing = standing(r.Pace)
		results[f.index] = r
	}
	if forecast != nil {
		before, all := m.uses(forecast), max(num.Sum(m.Taken(x).Spend), num.Sum(m.Taken(forecast).Spend))
		for _, f := range m.list {
			r := &results[f.index]
			r.ForecastSpend = before[f.Site].Spend
			r.LargeChange = math.Abs(r.Planned-r.ForecastSpend) > max(largeChange*r.ForecastSpend, leastChange*all)
		}
	}
	return results
}

func standing(pace float64) result.Standing {
	switch {
	case math.IsNaN(pace):
		return result.PaceUnknown
	case pace < 1-paceBand:
		return result.Behind
	case pace > 1+paceBand:
		return result.Ahead
	}
	return result.OnPace
}

// AddMissChances finds in each scenario whether the commitments, served first, can be delivered after x.
// Sites that compete for too little demand share the shortfall, so each of them counts as missed.
func (m *Flights) AddMissChances(ctx context.Context, results []result.PaceResult, x adwords.Allocation, scenarios []adwords.Scenario) error {
	if len(m.list) == 0 {
		return nil
	}
	owed, rest, limits := m.stillOwed(x), m.RoomAfter(x), make([]adwords.Site, len(m.Sites))
	for k, f := range m.list {
		limits[m.SiteAt[f.Site]] = adwords.Site{Capacity: owed[k], Budget: math.Inf(1)}
	}
	missed, total := make([]float64, len(owed)), 0.0
	for _, s := range scenarios {
		total += s.Weight
		if !slices.ContainsFunc(owed, func(units float64) bool { return units > 0 }) {
			continue
		}
		_, y, err := m.MostWithin(ctx, rest, s.Demand, limits)
		if err != nil {
			return err
		}
		uses := m.uses(y)
		for k, f := range m.list {
			if uses[f.Site].Units < owed[k]*(1-num.Noticeable) {
				missed[k] += s.Weight
			}
		}
	}
	for k, f := range m.list {
		if r := &results[f.index]; f.Commitment > 0 {
			r.MissChance = min(1, missed[k]/total)
			r.AtRisk = r.AtRisk || r.MissChance >= riskyChance-num.Rounding
		}
	}
	return nil
}

// Settled gives each flight after both stages.
func (m *Flights) Settled(x, y adwords.Allocation) []result.SettledPace {
	if len(m.list) == 0 {
		return nil
	}
	paces := make([]result.SettledPace, len(m.list))
	first, second := m.uses(x), m.uses(y)
	for _, f := range m.list {
		a, b := first[f.Site], second[f.Site]
		pace := result.SettledPace{Spent: f.Spent + a.Spend + b.Spend, Delivered: f.Delivered + a.Units + b.Units}
		if pace.Delivered < f.Commitment*(1-num.Noticeable) {
			pace.Short = f.Commitment - pace.Delivered
		}
		paces[f.index] = pace
	}
	return paces
}
