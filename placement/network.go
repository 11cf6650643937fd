package placement

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A network is a problem as an instance, with its sites and demands in the order of their names,
// so that sorting a sheet never changes which of two equal plans is chosen. It is what allocation and stock have in common.
type network struct {
	problem    *Problem
	wholeUnits bool
	seed       uint64 // of the rounding

	sites  []adwords.Site
	demand []float64
	lanes  []adwords.Lane
	goods
	bounds []bound // the rules of the instance

	siteAt, demandAt, laneAt []int32 // from the problem's index to the instance's
	idle                     []bool  // by the problem's index

	in *adwords.Instance
	// whole is the instance with its capacities and quantities rounded down. It is in itself, unless whole units change one.
	whole *adwords.Instance
}

// newNetwork returns a network with only its sites, and no instance yet.
func newNetwork(p *Problem, s Settings) *network {
	m := &network{problem: p, wholeUnits: s.WholeUnits, seed: p.seed(s.Seed), idle: idleSites(p)}
	m.sites = make([]adwords.Site, len(p.Sites))
	m.siteAt = ranks(len(p.Sites), func(j int) string { return p.Sites[j].Name })
	for j, site := range p.Sites {
		m.sites[m.siteAt[j]] = adwords.Site{Capacity: site.Capacity, Budget: site.Budget}
	}
	return m
}

// addLanes adds the demands and the lanes.
func (m *network) addLanes() {
	p := m.problem
	m.demand = make([]float64, len(p.Demands))
	m.demandAt = ranks(len(p.Demands), func(i int) string {
		if d := p.Demands[i]; d.Product != "" {
			return d.Product + "\x00" + d.Name
		}
		return p.Demands[i].Name
	})
	for i, d := range p.Demands {
		m.demand[m.demandAt[i]] = d.Quantity
	}
	m.sortLanes()
}

// ranks gives the place of each of n names in their sorted order, whatever their case.
func ranks(n int, name func(int) string) []int32 {
	type entry struct {
		key   string
		index int32
	}
	entries := make([]entry, n)
	for k := range entries {
		entries[k] = entry{strings.ToUpper(name(k)), int32(k)}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(strings.Compare(a.key, b.key), cmp.Compare(a.index, b.index)) })
	rank := make([]int32, n)
	for k, e := range entries {
		rank[e.index] = int32(k)
	}
	return rank
}

// sortLanes orders the lanes by demand, then site.
func (m *network) sortLanes() {
	lanes := m.problem.Lanes
	next := make([]int32, len(m.demand)+1)
	for _, l := range lanes {
		next[m.demandAt[l.Demand]+1]++
	}
	for i := range m.demand {
		next[i+1] += next[i]
	}
	keys := make([]uint64, len(lanes)) // the site, and below it the problem's index
	for e, l := range lanes {
		i := m.demandAt[l.Demand]
		keys[next[i]] = uint64(m.siteAt[l.Site])<<32 | uint64(e)
		next[i]++
	}
	m.lanes, m.laneAt = make([]adwords.Lane, 0, len(lanes)), make([]int32, len(lanes))
	for i := range m.demand {
		own := keys[len(m.lanes):next[i]]
		slices.Sort(own)
		for _, key := range own {
			m.laneAt[uint32(key)] = int32(len(m.lanes))
			m.lanes = append(m.lanes, adwords.Lane{Demand: int32(i), Site: int32(key >> 32), Bid: lanes[uint32(key)].Bid})
		}
	}
}

func idleSites(p *Problem) []bool {
	idle := slices.Repeat([]bool{true}, len(p.Sites))
	for _, l := range p.Lanes {
		idle[l.Site] = false
	}
	return idle
}

// quantities adds up orders by demand, in the instance's order.
func (m *network) quantities(orders []Order) []float64 {
	quantities := make([]float64, len(m.demand))
	for _, o := range orders {
		quantities[m.demandAt[o.Demand]] += o.Quantity
	}
	return quantities
}

func (m *network) inProblemOrder(uses []adwords.Use) []SiteUse {
	ordered := make([]SiteUse, len(uses))
	for j, at := range m.siteAt {
		ordered[j] = SiteUse(uses[at])
	}
	return ordered
}

// left is what remains of a limit, without the crumbs that rounding leaves.
func left(limit, used float64) float64 {
	if used >= limit*(1-rounding) {
		return 0
	}
	return limit - used
}

func (m *network) demandNow() []float64 { return m.demand }

func (s Site) closed() bool { return s.Capacity == 0 || s.Budget == 0 }

func (d Demand) label() string {
	if d.Product != "" {
		return fmt.Sprintf("%q (%s)", short(d.Name), short(d.Product))
	}
	return fmt.Sprintf("%q", short(d.Name))
}
