package maxflow

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

const (
	// priceTolerance is the relative difference within which two prices are one.
	priceTolerance = 1e-13
	// startTolerance is the share of its size by which a start may miss the bounds of a node, and be taken to meet them.
	startTolerance = 1e-11
	// ample times its size is an upper bound that no solution meets. It keeps the rounding of a variable in step with its size.
	ample = 2
)

// A node is a row or a set. Its amounts are in units of demand.
type node struct {
	kept   float64
	wanted [2]float64 // the most and the least that it would keep at its price, by imbalance
	size   float64
}

// A span is the arcs of a node that are in use. The others follow, up to those of the next node.
type span struct {
	first, end int32
}

// A utility is what a node earns by the units that it keeps.
type utility struct {
	v           int32 // the variable that counts them
	takes       float64
	lo, up      float64
	top, bottom float64 // what the first and the last unit earn
	onLanes     float64 // the part of that which is the cost of its lanes
	curve       *lp.Curve
}

// An arc leads along an edge, or against it. The edge of lane v is 2v, and the way back 2v+1.
type arc struct {
	to, edge int32
}

// A graph is the residual network. It has a node for each row, and then one for each set. That of lp.NoRow has no arcs.
type graph struct {
	problem   *lp.Problem
	nodes     []node
	utilities []utility
	all       []int32 // the nodes but the first, in any order
	arcs      []arc   // of the lanes that are not fixed
	spans     []span  // by node, and one to end the last
	prices    []float64
	room      []float64 // by edge
	hasRoom   []bool    // the same for searches, in less memory
	rewards   bool      // the lanes of a row differ in cost, so their costs are not in the utilities

	seen  []bool // working memory, all false between calls
	queue []int32
}

// read reports false if the problem is not one for this package.
func (n *graph) read(p *lp.Problem, start []float64) bool {
	n.problem = p
	if len(p.Sides) > len(p.Rows) || !n.readLanes() || n.rewards && !n.onlyRewards() {
		return false
	}
	p.Measure()
	n.readUtilities()
	n.link(start)
	n.tally()
	n.admitStart()
	return true
}

// readLanes counts the arcs of each node, and finds what the lanes of each row take and cost.
func (n *graph) readLanes() bool {
	p := n.problem
	count := len(p.Rows) + len(p.Sets)
	n.utilities, n.spans, n.rewards = reuse.Zeroed(n.utilities, count), reuse.Zeroed(n.spans, count+1), false
	for k, set := range p.Sets {
		if p.Columns[set.First].Row[0] != lp.NoRow {
			return false
		}
		for v := set.First + 1; v < set.End; v++ {
			c := &p.Columns[v]
			u := &n.utilities[c.Row[0]]
			if c.Row[0] == lp.NoRow || c.Row[1] != lp.NoRow || c.Coef[0] <= 0 || u.takes != 0 && u.takes != c.Coef[0] {
				return false
			}
			u.takes = c.Coef[0]
			if !n.isEdge(v) {
				continue
			}
			if n.spans[c.Row[0]].end > 0 && u.onLanes != c.Cost {
				if c.Cost != 0 && c.Cost != 1 {
					return false
				}
				n.rewards = true
			}
			u.onLanes = c.Cost
			n.spans[c.Row[0]].end++
			n.spans[len(p.Rows)+k].end++
		}
	}
	return !slices.ContainsFunc(p.Rows, func(r lp.Row) bool { return p.Columns[r.Activity].Row[1] != lp.NoRow })
}

func (n *graph) isEdge(lane int32) bool {
	return n.problem.Ranges[lane].Lo < n.problem.Ranges[lane].Up
}

// onlyRewards reports whether all that earns anything is lanes with an upper bound, which earn 1.
func (n *graph) onlyRewards() bool {
	p := n.problem
	for v, c := range p.Columns {
		if c.Cost != 0 && (c.Cost != 1 || c.Row[0] == lp.NoRow || c.Coef[0] < 0 || math.IsInf(p.Ranges[v].Up, 1)) {
			return false
		}
	}
	return len(p.Curves) == 0
}

func (n *graph) readUtilities() {
	p := n.problem
	count := len(n.utilities)
	n.nodes, n.prices, n.seen = reuse.Zeroed(n.nodes, count), reuse.Zeroed(n.prices, count), reuse.Zeroed(n.seen, count)
	n.all, n.queue = slices.Grow(n.all[:0], count), slices.Grow(n.queue[:0], count)
	for k := range n.utilities {
		u := &n.utilities[k]
		if k < len(p.Rows) {
			u.v = p.Rows[k].Activity
		} else {
			u.v = p.Sets[k-len(p.Rows)].First
		}
		if u.takes == 0 {
			u.takes = 1
		}
		if n.rewards {
			u.onLanes = 0
		}
		r := p.Ranges[u.v]
		u.lo, u.up, n.nodes[k].size = r.Lo/u.takes, upper(r)/u.takes, r.Size/u.takes
		u.top = p.Columns[u.v].Cost*u.takes + u.onLanes
		u.bottom = u.top
		if k > 0 {
			n.all = append(n.all, int32(k))
		}
	}
	for k := range p.Curves {
		c := &p.Curves[k]
		u := &n.utilities[p.Columns[c.Variable].Row[0]]
		u.curve, u.bottom = c, u.top-c.Weight/c.Size*u.takes
		if math.Abs(u.bottom) <= priceTolerance*u.top { // the whole penalty takes the whole bid
			u.bottom = 0
		}
	}
}

func upper(r lp.Range) float64 { return min(r.Up, max(r.Lo, 0)+ample*r.Size) }

// link makes the edges, with the flow of start.
func (n *graph) link(start []float64) {
	p, total := n.problem, int32(0)
	for k, counted := range n.spans {
		n.spans[k], total = span{total, total}, total+counted.end
	}
	n.arcs, n.room, n.hasRoom = reuse.Zeroed(n.arcs, int(total)), reuse.Zeroed(n.room, 2*len(p.Columns)), reuse.Zeroed(n.hasRoom, 2*len(p.Columns))
	for k, set := range p.Sets {
		demand := int32(len(p.Rows) + k)
		for v := set.First + 1; v < set.End; v++ {
			if !n.isEdge(v) {
				continue
			}
			x, site := 0.0, p.Columns[v].Row[0]
			if int(v) < len(start) {
				x = start[v]
			}
			n.setValue(v, x)
			n.addArc(demand, arc{site, 2 * v})
			n.addArc(site, arc{demand, 2*v + 1})
		}
	}
}

func (n *graph) addArc(from int32, a arc) {
	n.arcs[n.spans[from].end] = a
	n.spans[from].end++
}

// setValue gives a lane the value within its bounds that is nearest to x.
func (n *graph) setValue(lane int32, x float64) {
	r := n.problem.Ranges[lane]
	up := upper(r)
	x = max(r.Lo, min(x, up))
	n.setRoom(2*lane, up-x, x-r.Lo)
}

func (n *graph) setRoom(edge int32, along, back float64) {
	n.room[edge], n.room[edge^1] = along, back
	n.hasRoom[edge], n.hasRoom[edge^1] = along > 0, back > 0
}

func (n *graph) value(lane int32) float64 {
	r := &n.problem.Ranges[lane]
	return min(r.Lo+n.room[2*lane+1], r.Up)
}

// tally works out what each node keeps from the flow.
func (n *graph) tally() {
	p := n.problem
	for r := range p.Rows {
		n.nodes[r].kept = 0
	}
	for k, set := range p.Sets {
		left := set.Quantity
		for v := set.First + 1; v < set.End; v++ {
			if x := n.value(v); x != 0 {
				n.nodes[p.Columns[v].Row[0]].kept += x
				left -= x
			}
		}
		n.nodes[len(p.Rows)+k].kept = left
	}
}

// admitStart moves the bounds that the start misses only by rounding. Those that an earlier solve has fixed would not quite add up.
func (n *graph) admitStart() {
	for _, v := range n.all {
		x, u := &n.nodes[v], &n.utilities[v]
		switch miss := max(u.lo-x.kept, x.kept-u.up); {
		case miss > startTolerance*x.size:
		case u.lo == u.up:
			u.lo, u.up = x.kept, x.kept
		default:
			u.lo, u.up = min(u.lo, x.kept), max(u.up, x.kept)
		}
	}
}

func (n *graph) send(edge int32, units float64) {
	n.setRoom(edge, n.room[edge]-units, n.room[edge^1]+units)
}

func (n *graph) arcsOf(v int32) []arc { return n.arcs[n.spans[v].first:n.spans[v].end] }

// restrict leaves in use those arcs of v that pass a test. The others move behind them.
func (n *graph) restrict(v int32, passes func(arc) bool) {
	arcs, kept := n.arcsOf(v), 0
	for k, a := range arcs {
		if passes(a) {
			arcs[kept], arcs[k] = a, arcs[kept]
			kept++
		}
	}
	n.spans[v].end = n.spans[v].first + int32(kept)
}

// reopen puts all the arcs of v in use.
func (n *graph) reopen(v int32) { n.spans[v].end = n.spans[v+1].first }

// components reorders nodes, which no arc in use leaves, and returns the connected parts.
func (n *graph) components(nodes []int32) (parts [][]int32) {
	queue := n.queue[:0]
	for _, v := range nodes {
		if n.seen[v] {
			continue
		}
		first := len(queue)
		queue, n.seen[v] = append(queue, v), true
		for k := first; k < len(queue); k++ {
			for _, a := range n.arcsOf(queue[k]) {
				if !n.seen[a.to] {
					queue, n.seen[a.to] = append(queue, a.to), true
				}
			}
		}
		parts = append(parts, nodes[first:len(queue)])
	}
	for k, v := range queue {
		nodes[k], n.seen[v] = v, false
	}
	n.queue = queue
	return parts
}

// setPrice also sets what the node wants.
func (n *graph) setPrice(v int32, price float64) {
	n.prices[v], n.nodes[v].wanted = price, n.utilities[v].wanted(price)
}

// wanted is the most and the least that are best kept at a price.
func (u *utility) wanted(price float64) [2]float64 {
	blur := priceTolerance * math.Abs(price)
	most, least := u.up, u.lo
	if price-blur > u.bottom {
		most = u.until(price - blur)
	}
	if price+blur < u.top {
		least = u.until(price + blur)
	}
	return [2]float64{most, least}
}

// until is the amount at which the next unit comes to earn no more than price.
func (u *utility) until(price float64) float64 {
	switch {
	case price > u.top:
		return u.lo
	case price < u.bottom:
		return u.up
	}
	fill := u.curve.F.Inverse((u.top - price) / (u.top - u.bottom))
	return max(u.lo, min(fill*u.curve.Size/u.takes, u.up))
}
