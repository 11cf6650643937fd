// Package network is what the models share: a problem on indices, with its lanes, products, rules and the room that stages leave.
package network

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A Network is a problem on indices, the instance's, with its sites and products in an order that follows from their data and
// its demands in that of their names, so that neither sorting a sheet nor renaming those changes which of two equal plans is chosen.
type Network struct {
	Problem    *problem.Problem
	WholeUnits bool
	Seed       uint64 // of the rounding

	Sites  []adwords.Site
	Demand []float64
	Lanes  []adwords.Lane
	goods
	Bounds []Bound // the rules of the instance

	SiteAt, DemandAt, LaneAt []int32 // from the problem's index to the instance's
	Idle                     []bool  // by the problem's index
	productAt                map[string]int32
}

// New returns a network with only its sites.
func New(p *problem.Problem, s problem.Settings) *Network {
	m := &Network{Problem: p, WholeUnits: s.WholeUnits, Seed: seed(p, s.Seed), Idle: IdleSites(p)}
	m.Sites = make([]adwords.Site, len(p.Sites))
	m.SiteAt, m.productAt = order(p)
	for j, site := range p.Sites {
		m.Sites[m.SiteAt[j]] = adwords.Site{Capacity: site.Capacity, Budget: site.Budget}
	}
	return m
}

// AddLanes adds the demands and the lanes.
func (m *Network) AddLanes() {
	p := m.Problem
	m.Demand = make([]float64, len(p.Demands))
	products, names := make([]int32, len(p.Demands)), make([]string, len(p.Demands))
	for i, d := range p.Demands {
		products[i], names[i] = m.productAt[problem.OwnName(p, d.Product)], strings.ToUpper(d.Name)
	}
	m.DemandAt = ranks(len(p.Demands), func(a, b int) int {
		return cmp.Or(cmp.Compare(products[a], products[b]), strings.Compare(names[a], names[b]))
	})
	for i, d := range p.Demands {
		m.Demand[m.DemandAt[i]] = d.Quantity
	}
	m.sortLanes()
}

// sortLanes orders the lanes by demand, then site.
func (m *Network) sortLanes() {
	lanes := m.Problem.Lanes
	next := make([]int32, len(m.Demand)+1)
	for _, l := range lanes {
		next[m.DemandAt[l.Demand]+1]++
	}
	for i := range m.Demand {
		next[i+1] += next[i]
	}
	keys := make([]uint64, len(lanes)) // the site, and below it the problem's index
	for e, l := range lanes {
		i := m.DemandAt[l.Demand]
		keys[next[i]] = uint64(m.SiteAt[l.Site])<<32 | uint64(e)
		next[i]++
	}
	m.Lanes, m.LaneAt = make([]adwords.Lane, 0, len(lanes)), make([]int32, len(lanes))
	for i := range m.Demand {
		own := keys[len(m.Lanes):next[i]]
		slices.Sort(own)
		for _, key := range own {
			m.LaneAt[uint32(key)] = int32(len(m.Lanes))
			m.Lanes = append(m.Lanes, adwords.Lane{Demand: int32(i), Site: int32(key >> 32), Bid: lanes[uint32(key)].Bid})
		}
	}
}

// IdleSites marks those that have no lane.
func IdleSites(p *problem.Problem) []bool {
	idle := slices.Repeat([]bool{true}, len(p.Sites))
	for _, l := range p.Lanes {
		idle[l.Site] = false
	}
	return idle
}

// Quantities adds up orders by demand, in the instance's order.
func (m *Network) Quantities(orders []problem.Order) []float64 {
	quantities := make([]float64, len(m.Demand))
	for _, o := range orders {
		quantities[m.DemandAt[o.Demand]] += o.Quantity
	}
	return quantities
}

// DemandNow is the quantities of the first stage.
func (m *Network) DemandNow() []float64 { return m.Demand }

// Inverse turns the instance's index of each of the problem's things into the problem's index of each of the instance's.
func Inverse(at []int32) []int {
	back := make([]int, len(at))
	for k, place := range at {
		back[place] = k
	}
	return back
}

// SitesUnder describes each site under a plan and its advice, with what the plan leaves of its limits as the room.
func (m *Network) SitesUnder(plan, advice []result.SiteUse) []result.SiteResult {
	sites := make([]result.SiteResult, len(plan))
	for j, s := range m.Problem.Sites {
		sites[j] = result.SiteResult{
			Plan: plan[j], Advice: advice[j], Closed: problem.Closed(s), Idle: m.Idle[j],
			RoomUnits: num.Left(s.Capacity, plan[j].Units), RoomMoney: num.Left(s.Budget, plan[j].Spend),
		}
	}
	return sites
}

// LaneLines lists the lanes that either allocation uses.
func (m *Network) LaneLines(x, advice adwords.Allocation) []result.Line {
	var lines []result.Line
	for e, l := range m.Problem.Lanes {
		if at := m.LaneAt[e]; x[at] > 0 || advice[at] > 0 {
			lines = append(lines, result.Line{Demand: int(l.Demand), Site: int(l.Site), Bid: l.Bid, Quantity: x[at], Advice: advice[at]})
		}
	}
	slices.SortFunc(lines, func(a, b result.Line) int {
		return cmp.Or(cmp.Compare(a.Demand, b.Demand), cmp.Compare(a.Site, b.Site))
	})
	return lines
}

// FreeLimits has a price of 0 for each limit of an open site.
func (m *Network) FreeLimits() *result.Prices {
	none := slices.Repeat([]float64{math.NaN()}, len(m.Sites))
	prices := &result.Prices{Capacity: none, Budget: slices.Clone(none)}
	for j, s := range m.Problem.Sites {
		if !problem.Closed(s) && !math.IsInf(s.Capacity, 1) {
			prices.Capacity[j] = 0
		}
		if !problem.Closed(s) && !math.IsInf(s.Budget, 1) {
			prices.Budget[j] = 0
		}
	}
	return prices
}
