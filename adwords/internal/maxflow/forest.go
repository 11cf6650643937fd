package maxflow

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

// ground is the node that the trees hang from. The edge from a node to it is that of the variable for what the node keeps.
const ground = lp.NoRow

// A forest takes an optimal flow to a vertex, at which the variables between their bounds form no cycle.
// A node with a curve stays as it is.
type forest struct {
	*graph
	up       []arc   // from each node to its parent
	visited  []int32 // by the last search for a cycle to pass each node
	children []int32
	targets  []float64
}

func (f *forest) span(n *graph) {
	f.graph = n
	f.up, f.visited = reuse.Zeroed(f.up, len(n.nodes)), reuse.Zeroed(f.visited, len(n.nodes))
	for _, v := range f.all {
		x, edge := &f.nodes[v], f.own(v)
		x.kept = max(x.wanted[shortage], min(x.kept, x.wanted[surplus]))
		if f.utilities[v].curve == nil {
			f.setRoom(edge, -x.excess(surplus), -x.excess(shortage))
		}
		f.reopen(v)
		f.restrict(v, func(a arc) bool { return f.isBetween(a.edge) })
	}
	for _, part := range f.components(f.all) {
		f.grow(part)
	}
	for k, lane := range f.chords() {
		f.cancel(lane.from, lane.arc, int32(k+1))
	}
	f.settle()
}

func (f *forest) own(v int32) int32 { return 2 * f.utilities[v].v }

func (f *forest) isBetween(edge int32) bool { return f.hasRoom[edge^1] && f.hasRoom[edge] }

// grow spans a part breadth first: from the nodes that may keep more or less or else from the largest, which can best bear the rounding.
func (f *forest) grow(part []int32) {
	queue := f.queue[:0]
	for _, v := range part {
		if f.isBetween(f.own(v)) {
			queue = append(queue, v)
		}
	}
	if len(queue) == 0 {
		queue = append(queue, slices.MaxFunc(part, func(v, w int32) int { return cmp.Compare(f.nodes[v].size, f.nodes[w].size) }))
	}
	for _, v := range queue {
		f.up[v] = arc{ground, f.own(v)}
	}
	for k := 0; k < len(queue); k++ {
		for _, a := range f.arcsOf(queue[k]) {
			if f.up[a.to] == (arc{}) {
				queue, f.up[a.to] = append(queue, a.to), arc{queue[k], a.edge ^ 1}
			}
		}
	}
	f.queue = queue
}

// A chord is the way back along a lane that is between its bounds, and not in the forest.
type chord struct {
	from int32
	arc
}

func (f *forest) chords() (chords []chord) {
	for site := range int32(len(f.problem.Rows)) {
		for _, a := range f.arcsOf(site) {
			if f.up[site] != a && f.up[a.to].edge != a.edge^1 {
				chords = append(chords, chord{site, a})
			}
		}
	}
	return chords
}

// cancel sends units round the cycle that a chord closes until an edge is full, and exchanges the two.
func (f *forest) cancel(from int32, a arc, search int32) {
	apex := f.apex(from, a.to, search)
	units, blocked, end, entering := f.room[a.edge], ground, ground, arc{}
	sides := [...]chord{{a.to, arc{from, a.edge ^ 1}}, {from, a}} // units go up the first, and down the second
	for down, side := range sides {
		for v := side.from; v != apex; v = f.up[v].to {
			if room := f.room[f.up[v].edge^int32(down)]; room < units {
				units, blocked, end, entering = room, v, side.from, side.arc
			}
		}
	}
	f.send(a.edge, units)
	for down, side := range sides {
		for v := side.from; v != apex; v = f.up[v].to {
			f.send(f.up[v].edge^int32(down), units)
		}
	}
	for v, last := end, ground; last != blocked; {
		old := f.up[v]
		f.up[v], entering = entering, arc{v, old.edge ^ 1}
		v, last = old.to, v
	}
}

// apex is where the ways from two nodes to the ground meet.
func (f *forest) apex(v, w, search int32) int32 {
	for ; v != ground || w != ground; v, w = w, f.up[v].to {
		if v != ground && f.visited[v] == search {
			return v
		}
		f.visited[v] = search
	}
	return ground
}

// settle passes what rounding has left at each node to its parent, from the leaves up, unless the node can bear it.
func (f *forest) settle() {
	f.targets, f.children = reuse.Zeroed(f.targets, len(f.nodes)), reuse.Zeroed(f.children, len(f.nodes))
	for _, v := range f.all {
		f.targets[v] = f.target(v)
		f.children[f.up[v].to]++
	}
	f.tally()
	for _, v := range f.all {
		for f.children[v] == 0 && f.up[v].to != ground {
			x, a := &f.nodes[v], f.up[v]
			if miss := x.kept - f.targets[v]; math.Abs(miss) > ample*balanceTolerance*x.size {
				units := max(-f.room[a.edge^1], min(miss, f.room[a.edge]))
				f.send(a.edge, units)
				f.nodes[a.to].kept += units
			}
			x.kept = f.targets[v]
			f.children[v]--
			f.children[a.to]--
			v = a.to
		}
	}
}

// target is what a node keeps once the cycles are gone.
func (f *forest) target(v int32) float64 {
	switch x, edge := &f.nodes[v], f.own(v); {
	case f.utilities[v].curve != nil:
		return x.kept
	case f.room[edge] == 0:
		return x.wanted[surplus]
	default:
		return x.wanted[shortage] + f.room[edge^1]
	}
}

// write reads off the values, the duals and the basis.
func (f *forest) write(out *Vertex) {
	p := f.problem
	out.Values, out.Duals = reuse.Zeroed(out.Values, len(p.Columns)), reuse.Zeroed(out.Duals, len(p.Rows))
	out.Keys, out.Basic = reuse.Zeroed(out.Keys, len(p.Sets)), reuse.Zeroed(out.Basic, len(p.Rows))
	for _, set := range p.Sets {
		for v := set.First + 1; v < set.End; v++ {
			out.Values[v] = f.value(v)
		}
	}
	for _, v := range f.all {
		x, u := &f.nodes[v], &f.utilities[v]
		r := p.Ranges[u.v]
		out.Values[u.v] = max(r.Lo, min(u.takes*max(x.wanted[shortage], min(x.kept, x.wanted[surplus])), r.Up))
		if int(v) < len(p.Rows) {
			out.Duals[v], out.Basic[v] = (u.onLanes-f.prices[v])/u.takes, f.up[v].edge/2
		}
	}
	for k := range p.Sets {
		out.Keys[k] = f.key(int32(k), out)
	}
}

// key is the lane that ties a set to the forest. What is left over will not do at the root of a tree, unless it breaks even.
func (f *forest) key(k int32, out *Vertex) int32 {
	p := f.problem
	v := int32(len(p.Rows)) + k
	if f.up[v].to != ground || f.prices[v] == f.utilities[v].top {
		return f.up[v].edge / 2
	}
	for _, a := range f.arcsOf(v) {
		if f.up[a.to].edge == a.edge^1 {
			out.Basic[a.to] = f.utilities[a.to].v
			return a.edge / 2
		}
	}
	return marginalLane(p, p.Sets[k], &out.Solution)
}

// marginalLane is the worst lane of a set that can fall or, if none can, the best that can rise.
func marginalLane(p *lp.Problem, set lp.Set, s *lp.Solution) int32 {
	worst, least, best, most := set.First, math.Inf(1), set.First, math.Inf(-1)
	for v := set.First; v < set.End; v++ {
		charge, _ := p.Charge(&p.Columns[v], s.Duals)
		gain := p.Columns[v].Cost - charge
		if s.Values[v] > p.Ranges[v].Lo && gain < least {
			worst, least = v, gain
		}
		if s.Values[v] < p.Ranges[v].Up && gain > most {
			best, most = v, gain
		}
	}
	if math.IsInf(least, 1) {
		return best
	}
	return worst
}
