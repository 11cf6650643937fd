// Package model says what a first or a second stage may do.
//
// A lane lets a demand go to a cell, which is a product at a site. A limit holds over both stages: a site's budget, its capacity,
// of which a unit takes its product's volume, or a cell's units on hand. A rule bounds the units or the spend of any group of lanes,
// in the first stage only. In the paper's model each site is one cell, with a capacity or a budget.
package model

import (
	"maps"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

// SameBidTolerance is the relative difference within which two bids are one, such as a price less a cost worked out twice.
const SameBidTolerance = 1e-12

// A Lane lets a demand go to a cell, and earns Bid for each unit.
type Lane struct {
	Demand, Cell int32
	Bid          float64
}

// A Cell is a product at a site. Products that no limit tells apart share one.
type Cell struct {
	Site, Product int32
	Volume        float64
	Low, Top      float64 // the range of its bids; 0 if it has no lane
}

// A Site is the cells that share a capacity and a budget.
type Site struct {
	Cells    []int32 // those that have a lane and are not out of stock
	Low, Top float64 // the range of their bids, for a unit of capacity; 1 if there are none
	Bulky    bool    // some volume is not 1
}

// A Kind is a kind of limit.
type Kind int32

// The kinds of limit, in the order in which a cell's value is put on them.
const (
	Budget Kind = iota
	Capacity
	OnHand
	Kinds
)

// Amounts has an amount for each limit that there could be; see Model.Limit. As sizes or room, +Inf is no limit and 0 closes.
type Amounts []float64

// A Rule adds up the units on some lanes, or what is spent on them.
type Rule struct {
	Lanes  []int32
	Spend  bool
	Least  float64 // the lowest sum at which it counts as met
	Reach  float64 // the most that the sum could be
	Shared bool    // its lanes are of several products
}

// A Model never changes once it is built.
type Model struct {
	Lanes    []Lane
	Cells    []Cell
	Sites    []Site
	Rules    []Rule
	Vertices []Vertex
	Sizes    Amounts  // of the limits, as they were given
	First    Stage    // whose room has none of the limits that cannot bind
	Horizon  *Horizon // nil if the second stage is one piece

	ends                  []bool
	byDemand, rulesByLane reuse.Index[int32]
}

// New builds a model from sound data. Cells need only their Site, Product and Volume, and rules their Lanes, Spend and Least.
// It keeps and changes the slices.
func New(sites int, cells []Cell, lanes []Lane, rules []Rule, first Stage) *Model {
	m := &Model{Lanes: lanes, Cells: cells, Sites: make([]Site, sites), Rules: rules, Sizes: first.Room, First: first}
	m.byDemand = reuse.NewIndex(len(first.Demand), func(add func(key, item int32)) {
		for e, l := range lanes {
			add(l.Demand, int32(e))
		}
	})
	m.measureBids()
	m.First.Room = m.Binding(first.Room)
	m.findVertices()
	if len(rules) > 0 {
		m.indexRules()
	}
	return m
}

func (m *Model) measureBids() {
	for _, l := range m.Lanes {
		c := &m.Cells[l.Cell]
		if c.Top == 0 || l.Bid < c.Low {
			c.Low = l.Bid
		}
		c.Top = max(c.Top, l.Bid)
	}
	stocked := reuse.NewIndex(len(m.Sites), func(add func(key, item int32)) {
		for c, cell := range m.Cells {
			if cell.Top > 0 && m.First.Room[m.Limit(OnHand, int32(c))] > 0 {
				add(cell.Site, int32(c))
			}
		}
	})
	for j := range m.Sites {
		s := Site{Cells: stocked.Of(int32(j)), Low: math.Inf(1)}
		for _, c := range s.Cells {
			cell := &m.Cells[c]
			s.Low, s.Top, s.Bulky = min(s.Low, cell.Low/cell.Volume), max(s.Top, cell.Top/cell.Volume), s.Bulky || cell.Volume != 1
		}
		if len(s.Cells) == 0 {
			s.Low, s.Top = 1, 1
		}
		m.Sites[j] = s
	}
}

func (m *Model) indexRules() {
	m.rulesByLane = reuse.NewIndex(len(m.Lanes), func(add func(key, item int32)) {
		for k, rule := range m.Rules {
			for _, e := range rule.Lanes {
				add(e, int32(k))
			}
		}
	})
	m.measureRules(&m.First)
}

func (m *Model) measureRules(s *Stage) {
	for k := range m.Rules {
		rule := &m.Rules[k]
		rule.Reach = 0
		for _, e := range rule.Lanes {
			rule.Reach += m.Most(m.Lanes[e], s) * rule.Takes(m.Lanes[e])
			rule.Shared = rule.Shared || m.Cells[m.Lanes[e].Cell].Product != m.Cells[m.Lanes[rule.Lanes[0]].Cell].Product
		}
	}
}

// WithHeadroom returns m with the reach that each rule would have if the capacities and budgets were larger by a share.
func (m *Model) WithHeadroom(share float64) *Model {
	roomy, s := *m, m.First
	roomy.Rules, s.Room = slices.Clone(m.Rules), slices.Clone(s.Room)
	for r := range m.Limit(OnHand, 0) {
		s.Room[r] *= 1 + share
	}
	roomy.measureRules(&s)
	return &roomy
}

// LanesOf lists the lanes of a demand.
func (m *Model) LanesOf(demand int) []int32 { return m.byDemand.Of(int32(demand)) }

// RulesOf lists the rules that a lane counts in.
func (m *Model) RulesOf(lane int32) []int32 {
	if len(m.Rules) == 0 {
		return nil
	}
	return m.rulesByLane.Of(lane)
}

// Takes is what a unit on one of the rule's lanes adds to its sum.
func (r *Rule) Takes(l Lane) float64 {
	if r.Spend {
		return l.Bid
	}
	return 1
}

// Limited reports whether an amount is finite.
func Limited(amount float64) bool { return amount <= math.MaxFloat64 }

// WithUnitCaps returns m with a further rule for each of the given sites: the most units that it may be sent.
func (m *Model) WithUnitCaps(most map[int32]float64) *Model {
	if len(most) == 0 {
		return m
	}
	capped := *m
	capped.Rules, capped.First.Rules = slices.Clone(m.Rules), slices.Clone(m.First.Rules)
	bySite := reuse.NewIndex(len(m.Sites), func(add func(key, item int32)) {
		for e, l := range m.Lanes {
			add(m.Cells[l.Cell].Site, int32(e))
		}
	})
	for _, j := range slices.Sorted(maps.Keys(most)) {
		capped.Rules = append(capped.Rules, Rule{Lanes: bySite.Of(j)})
		capped.First.Rules = append(capped.First.Rules, Bounds{Max: most[j]})
	}
	capped.indexRules()
	return &capped
}
