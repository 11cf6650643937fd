package adwords_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

// takes is what a unit on a lane, at a bid, takes of a limit.
func (n network) takes(limit adwords.Limit, l adwords.Lane, bid float64) float64 {
	switch product := n.data.Product[l.Demand]; {
	case limit.Site != int(l.Site), limit.Kind == adwords.OnHandLimit && limit.Product != int(product):
		return 0
	case limit.Kind == adwords.BudgetLimit:
		return bid
	case limit.Kind == adwords.CapacityLimit:
		return n.data.Volume[product]
	}
	return 1
}

func (n network) roomAfter(x adwords.Allocation) (room []float64) {
	for _, limit := range n.Limits() {
		left := limit.Size
		for e, l := range n.lanes {
			left -= x[e] * n.takes(limit, l, l.Bid)
		}
		if left < 1e-13*limit.Size {
			left = 0
		}
		room = append(room, left)
	}
	return room
}

// byDefinition works out a figure as the manual defines it, as one linear program with a variable for each lane in each stage
// (Charnes and Cooper, 1962). The rival follows the advice or, if that is nil, makes any first stage.
func (n network) byDefinition(t *testing.T, plan, advice adwords.Allocation) float64 {
	t.Helper()
	given := advice
	if advice == nil {
		given = make(adwords.Allocation, len(plan))
	}
	limits, ours, theirs := n.Limits(), n.roomAfter(plan), n.roomAfter(given)
	var p lp.Problem
	p.Reset(0)
	free := lp.Range{Up: inf, Size: 1}
	scale, total := p.AddColumn(-n.Value(plan), free), p.AddRow(1, 1, inf)
	p.AddEntry(scale, lp.Entry{At: total, Val: n.Value(given)})
	bounded := func(lo, up, amount float64) int32 {
		row := p.AddRow(lo, up, inf)
		p.AddEntry(scale, lp.Entry{At: row, Val: -amount})
		return row
	}
	rows := func(amounts []float64) (rows []int32) {
		for _, amount := range amounts {
			rows = append(rows, bounded(-inf, 0, amount))
		}
		return rows
	}
	limitRows, demandRows, now := rows(theirs), rows(n.demand), []int32{}
	add := func(l adwords.Lane, cost float64, entries ...lp.Entry) int32 {
		for r, limit := range limits {
			if amount := n.takes(limit, l, l.Bid); amount > 0 {
				entries = append(entries, lp.Entry{At: limitRows[r], Val: amount})
			}
		}
		return p.AddColumn(cost, free, append(entries, lp.Entry{At: total, Val: l.Bid})...)
	}
	for _, l := range n.lanes {
		if advice == nil {
			now = append(now, add(l, 0, lp.Entry{At: demandRows[l.Demand], Val: 1}))
		}
		for _, other := range n.lanes {
			if other.Site == l.Site && n.data.Product[other.Demand] == n.data.Product[l.Demand] {
				l.Bid = max(l.Bid, other.Bid)
			}
		}
		kept := 1.0
		for r, limit := range limits {
			if n.takes(limit, l, 1) > 0 && theirs[r] > 0 {
				kept = min(kept, ours[r]/theirs[r])
			}
		}
		add(l, -kept*l.Bid)
	}
	for k := 0; k < len(n.data.Rules) && advice == nil; k++ {
		rule := n.data.Rules[k]
		for _, row := range []int32{bounded(0, inf, rule.Min), bounded(-inf, 0, min(rule.Max, 1e4))} {
			for _, e := range rule.Lanes {
				p.AddEntry(now[e], lp.Entry{At: row, Val: map[bool]float64{false: 1, true: n.lanes[e].Bid}[rule.Spend]})
			}
		}
	}
	var s simplex.Solver
	s.Reset(&p)
	solution := must(s.Solve(t.Context()))(t)
	if solution.Status == lp.Infeasible { // the rival can earn nothing
		return 1
	}
	return min(1, -p.Objective(solution.Values))
}

// A figure that is too low is sound, and so passes every test against second stages.
func TestCertificateIsWhatItsDefinitionGives(t *testing.T) {
	property := func(t *testing.T, r *rand.Rand, n network) {
		plan, advice := n.forecast(t, r), n.forecast(t, r)
		got := n.certify(t, plan, advice)
		near(t, "robustness", got.Robustness, n.byDefinition(t, plan, nil))
		want := n.byDefinition(t, plan, advice)
		bothLimits := slices.ContainsFunc(n.sites, func(s adwords.Site) bool { return max(s.Capacity, s.Budget) < inf })
		if n.data.OnHand == nil && bothLimits { // see the next test
			want = math.Max(want, got.Consistency)
		}
		near(t, "consistency", got.Consistency, want)
	}
	forNetworks(t, anyNetwork, property)
	forNetworks(t, func(_ *testing.T, r *rand.Rand) adwords.Network { // products that share nothing but space
		n := smallNetwork(r)
		n.OnHand, n.Rules = nil, nil
		for j := range n.Sites {
			n.Sites[j] = adwords.Site{Capacity: float64(5 + r.IntN(40)), Budget: inf}
		}
		for k := range n.Volume {
			n.Volume[k] = []float64{0.2, 1, 1, 5}[r.IntN(4)]
		}
		return n
	}, property)
}

// The advice leaves 3 units of capacity, which can use 15 of its 23 in money. The plan leaves 4 units and 12, so it keeps 12/15.
func TestABudgetCountsAsFarAsTheAdvicesCapacityCouldUseIt(t *testing.T) {
	s := newSample(t, []adwords.Site{{Capacity: 10, Budget: 30}, {Capacity: 20, Budget: inf}}, []float64{8, 5, 11},
		[]adwords.Lane{{0, 0, 1}, {1, 0, 5}, {2, 1, 1}})
	plan, advice := adwords.Allocation{3, 3, 0}, adwords.Allocation{7, 0, 11}
	near(t, "consistency", must(s.Consistency(plan, advice))(t), (18+12.)/(18+15))
}

// Each of the two products at the middle site is at risk there. The last site is left empty, and the first has no lane.
func TestTheWorstSitesAreThoseAtRiskInOrderAndOnce(t *testing.T) {
	n := adwords.Network{Sites: capacities(inf, inf, inf, inf), Demand: []float64{4, 4, 4}, Product: []int32{0, 1, 2}}
	for product, site := range []int32{2, 1, 2} {
		for _, j := range []int32{site, 3} {
			n.Lanes = append(n.Lanes, adwords.Lane{Demand: int32(product), Site: j, Bid: 2})
			n.OnHand = append(n.OnHand, adwords.Holding{Product: int32(product), Site: j, Units: 4})
		}
	}
	in := must(adwords.NewNetwork(t.Context(), n))(t)
	rho, worst, err := in.Robustness(t.Context(), adwords.Allocation{4, 0, 4, 0, 4, 0})
	if err != nil || rho != 0.5 || !slices.Equal(worst, []int{1, 2}) {
		t.Errorf("got %v at the sites %v: %v", rho, worst, err)
	}
}
