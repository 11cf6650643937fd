package model

import "math"

// A Vertex is what the paper takes for a site, and charges a penalty on: an open site with a capacity or a budget,
// or else each of its cells by itself.
type Vertex struct {
	Site   int32
	Limits []int32 // those that cover all of it, in the order of their kinds
	Worth  float64 // the most that it could earn
}

func (m *Model) findVertices() {
	room, limits := m.First.Room, make([]int32, 0, len(m.Sites))
	add := func(site int32, candidates ...int32) {
		first, worth := len(limits), math.Inf(1)
		for _, r := range candidates {
			if _, top := m.BidRange(r); Limited(room[r]) {
				limits, worth = append(limits, r), min(worth, room[r]*top)
			}
		}
		m.Vertices = append(m.Vertices, Vertex{site, limits[first:len(limits):len(limits)], worth})
	}
	for j, s := range m.Sites {
		site := int32(j)
		budget, capacity := m.Limit(Budget, site), m.Limit(Capacity, site)
		switch {
		case len(s.Cells) == 0 || room[budget] == 0 || room[capacity] == 0:
		case len(s.Cells) > 1 && (Limited(room[budget]) || Limited(room[capacity])):
			add(site, budget, capacity)
		default:
			for _, c := range s.Cells {
				add(site, budget, capacity, m.Limit(OnHand, c))
			}
		}
	}
}

// Fill is the largest share of any of its limits that a load takes.
func (m *Model) Fill(v *Vertex, load Amounts) float64 {
	fill := 0.0
	for _, r := range v.Limits {
		fill = max(fill, load[r]/m.First.Room[r])
	}
	return min(1, fill)
}

// Plain reports whether a site is the paper's: no units on hand are counted there, and each unit takes 1 of its capacity.
func (m *Model) Plain(site int32) bool {
	s := &m.Sites[site]
	return len(s.Cells) > 0 && !s.Bulky && !Limited(m.First.Room[m.Limit(OnHand, s.Cells[0])])
}

// A Class is a set of models, from the narrowest. The paper's theorems hold in all but the last.
type Class string

// The classes.
const (
	Unweighted     Class = "unweighted"
	VertexWeighted Class = "vertex-weighted"
	Adwords        Class = "adwords"
	EdgeWeighted   Class = "edge-weighted"
)

// Classify returns the narrowest class that m falls in. Closed and idle sites do not count.
func (m *Model) Classify() Class {
	class, lowest, highest := VertexWeighted, math.Inf(1), 0.0
	for k := range m.Vertices {
		v := &m.Vertices[k]
		low, top, covered := m.vertexBids(v)
		if !covered {
			return EdgeWeighted
		}
		lowest, highest = min(lowest, low), max(highest, top)
		if low >= top*(1-SameBidTolerance) {
			continue
		}
		for _, r := range v.Limits {
			kind, _ := m.Owner(r)
			if least, _ := m.BidRange(r); kind == OnHand || m.First.Room[r]*least < v.Worth*(1-SameBidTolerance) {
				return EdgeWeighted
			}
		}
		class = Adwords
	}
	if lowest >= highest*(1-SameBidTolerance) {
		return Unweighted
	}
	return class
}

// vertexBids is the range of bids at a vertex. The paper does not cover one that shares a limit among
// cells with units on hand, or a capacity among unequal volumes.
func (m *Model) vertexBids(v *Vertex) (low, top float64, covered bool) {
	kind, owner := m.Owner(v.Limits[len(v.Limits)-1])
	if kind == OnHand {
		return m.Cells[owner].Low, m.Cells[owner].Top, true
	}
	cells := m.Sites[v.Site].Cells
	low = math.Inf(1)
	for _, c := range cells {
		if Limited(m.First.Room[m.Limit(OnHand, c)]) || kind == Capacity && m.Cells[c].Volume != m.Cells[cells[0]].Volume {
			return 0, 0, false
		}
		low, top = min(low, m.Cells[c].Low), max(top, m.Cells[c].Top)
	}
	return low, top, true
}

// NeverLoses reports whether a unit on a lane earns at least what later demand could earn in the room that it takes.
func (m *Model) NeverLoses(l Lane) bool {
	takes := m.Takes(l.Cell, l.Bid)
	for kind, r := range m.LimitsOf(l.Cell) {
		if _, top := m.BidRange(r); Limited(m.First.Room[r]) && l.Bid < top*takes[kind]*(1-SameBidTolerance) {
			return false
		}
	}
	return true
}
