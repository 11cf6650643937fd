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

// footprint identifies what x takes from the sites and their units on hand.
func (m *network) footprint(x adwords.Allocation) string {
	data := make([]byte, 0, 8+16*len(m.sites))
	data = binary.LittleEndian.AppendUint64(data, math.Float64bits(m.in.Value(x))) // its last digit depends on the lanes too
	for _, u := range m.in.Use(x) {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(u.Units))
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(u.Spend))
	}
	if m.productOf != nil {
		for _, amount := range m.in.Load(x) {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(amount))
		}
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
	s := sales{value: m.in.Value(y), uses: m.inProblemOrder(m.in.Use(y))}
	if m.productOf != nil {
		taken := m.taken(y)
		s.sent, s.space = taken.sent, make([]float64, len(m.sites))
		for j, at := range m.siteAt {
			s.space[j] = taken.space[at]
		}
	}
	return s
}

func (m *network) laterLines(y, afterAdvice adwords.Allocation) []Line {
	return m.laneLines(y, afterAdvice)
}

func (m *network) laterUnserved(x, y adwords.Allocation, later []float64) []Unserved {
	return m.leftOver(later, y, m.roomAfter(x, y), nil, m.leastUnits(), BelowOneWhole)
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
