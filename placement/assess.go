package placement

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// footprint identifies what x takes from the sites.
func (m *network) footprint(x adwords.Allocation) string {
	data := make([]byte, 0, 16*len(m.sites))
	for _, u := range m.in.Use(x) {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(u.Units))
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(u.Spend))
	}
	hash := sha256.Sum256(data)
	return string(hash[:])
}

func (m *network) robustness(ctx context.Context, x adwords.Allocation) (certificate, error) {
	robustness, worst, err := m.in.Robustness(ctx, x)
	hurts := make([]bool, len(m.sites))
	for _, at := range worst {
		hurts[at] = true
	}
	c := certificate{robustness: robustness, worst: make([]bool, len(m.sites))}
	for j, at := range m.siteAt {
		c.worst[j] = hurts[at]
	}
	return c, err
}

func (m *network) consistency(x, advice adwords.Allocation) (float64, error) {
	return m.in.Consistency(x, advice)
}

func (m *network) secondStage(ctx context.Context, x adwords.Allocation, later []float64) (adwords.Allocation, error) {
	return m.in.SecondStage(ctx, x, later)
}

func (m *network) salesLater(y adwords.Allocation) sales {
	return sales{m.in.Value(y), m.inProblemOrder(m.in.Use(y))}
}

func (m *network) laterLines(y, afterAdvice adwords.Allocation) []Line {
	return m.laneLines(y, afterAdvice)
}

func (m *network) laterUnserved(x, y adwords.Allocation, later []float64) []Unserved {
	return m.leftOver(later, y, m.taken(x, y), m.leastUnits(), BelowOneWhole)
}

// sitesUnder describes each site under a plan and its advice, with what the plan leaves of its limits as the room.
func (m *network) sitesUnder(plan, advice []SiteUse) []SiteResult {
	sites := make([]SiteResult, len(plan))
	for j, s := range m.problem.Sites {
		sites[j] = SiteResult{
			Plan: plan[j], Advice: advice[j], Closed: s.closed(), Idle: m.idle[j],
			RoomUnits: left(s.Capacity, plan[j].Units), RoomMoney: left(s.Budget, plan[j].Spend),
		}
	}
	return sites
}

// taken adds up the units and the spend of several stages, at each of the instance's sites.
func (m *network) taken(stages ...adwords.Allocation) []adwords.Use {
	total := make([]adwords.Use, len(m.sites))
	for _, stage := range stages {
		for j, u := range m.in.Use(stage) {
			total[j].Units += u.Units
			total[j].Spend += u.Spend
		}
	}
	return total
}

// roomAfter is what several stages leave of each of the instance's sites.
func (m *network) roomAfter(stages ...adwords.Allocation) []adwords.Site {
	room := make([]adwords.Site, len(m.sites))
	for j, u := range m.taken(stages...) {
		room[j] = adwords.Site{Capacity: left(m.sites[j].Capacity, u.Units), Budget: left(m.sites[j].Budget, u.Spend)}
	}
	return room
}

// laneLines lists the lanes that either allocation uses.
func (m *network) laneLines(x, advice adwords.Allocation) []Line {
	var lines []Line
	for e, l := range m.problem.Lanes {
		if at := m.laneAt[e]; x[at] > 0 || advice[at] > 0 {
			lines = append(lines, Line{Demand: int(l.Demand), Site: int(l.Site), Bid: l.Bid, Quantity: x[at], Advice: advice[at]})
		}
	}
	slices.SortFunc(lines, func(a, b Line) int { return cmp.Or(cmp.Compare(a.Demand, b.Demand), cmp.Compare(a.Site, b.Site)) })
	return lines
}

// The least that must fit in a site for it to have room: any part of a unit, or a whole one.
const (
	anyPart  = math.SmallestNonzeroFloat64
	oneWhole = 1 - rounding
)

func (m *network) leastUnits() float64 {
	if m.wholeUnits {
		return oneWhole
	}
	return anyPart
}

// leftOver lists what x leaves of demand, in the problem's order. Taken is all that is used of the instance's sites.
// A demand with a lane to a site that has room for least units gets the reason besideRoom.
func (m *network) leftOver(demand []float64, x adwords.Allocation, taken []adwords.Use, least float64, besideRoom Reason) []Unserved {
	open, room := make([]bool, len(demand)), make([]bool, len(demand))
	for _, l := range m.lanes {
		if s, u := m.sites[l.Site], taken[l.Site]; s.Capacity > 0 && s.Budget > 0 {
			open[l.Demand] = true
			if min(left(s.Capacity, u.Units), left(s.Budget, u.Spend)/l.Bid) >= least {
				room[l.Demand] = true
			}
		}
	}
	var list []Unserved
	served := m.in.Served(x)
	for i, at := range m.demandAt {
		u := Unserved{Demand: i, Quantity: left(demand[at], served[at]), Reason: besideRoom}
		if !open[at] {
			u.Reason = NoLane
		} else if !room[at] {
			u.Reason = SitesFull
		}
		if u.Quantity > 0 {
			list = append(list, u)
		}
	}
	return list
}
