package maxflow

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

const (
	// dustTolerance is the share of its size by which a node may miss what it wants and be left alone.
	dustTolerance = 1e-14
	// balanceTolerance replaces it where the rounding of a whole group of nodes has to go somewhere.
	balanceTolerance = 1e-12
	// cutOff is the label of a node that has no way to pass anything on.
	cutOff = math.MaxInt32 - 1
	// activeCutOff is the same for one that has something to pass on.
	activeCutOff = cutOff + 1
	// mostWork is how many times, on average, an arc may be looked at in one solve.
	mostWork = 500
)

// An imbalance is a way in which a node misses what it wants. A shortage spreads as a surplus does, against the edges.
type imbalance int32

const (
	surplus imbalance = iota
	shortage
)

func (b imbalance) sign() float64 { return float64(1 - 2*b) }

// excess is how much of an imbalance a node has. If it is negative, the node can take up that much.
func (x *node) excess(b imbalance) float64 { return b.sign() * (x.kept - x.wanted[b]) }

func (x *node) isActive(b imbalance) bool { return x.excess(b) > dustTolerance*x.size }

// A preflow finds maximum flows by the push-relabel method, first in first out, with global relabelling (Goldberg and Tarjan, 1988).
// What cannot be passed on stays where it got to.
type preflow struct {
	*graph
	labels        []int32 // no more than the number of arcs to a node that can take some up; 0 at just those
	current       []int32 // the arc at which each node goes on
	active, later []int32
	work          int // arcs and nodes looked at
}

func (f *preflow) reset(n *graph) {
	f.graph, f.work = n, 0
	f.labels, f.current = reuse.Zeroed(f.labels, len(n.nodes)), reuse.Zeroed(f.current, len(n.nodes))
}

func (f *preflow) exhausted() bool { return f.work > mostWork*(len(f.arcs)+len(f.nodes)) }

// spread passes on as much of an imbalance as it can within a part, which no arc in use leaves. It moves to the front, and counts,
// the nodes in which the rest is stuck. If that may be only rounding, each of them first takes what its size can bear.
func (f *preflow) spread(part []int32, b imbalance) int {
	stuck := part[:f.maximise(part, b)]
	if !f.isRounding(stuck, b) {
		return len(stuck)
	}
	for _, v := range stuck {
		f.nodes[v].wanted[b] += b.sign() * balanceTolerance * f.nodes[v].size
	}
	still := f.maximise(stuck, b)
	for _, v := range stuck {
		f.setPrice(v, f.prices[v])
	}
	return still
}

// maximise finds a maximum flow, and returns its cut.
func (f *preflow) maximise(part []int32, b imbalance) int {
	for !f.exhausted() && f.relabelAll(part, b) {
		size := len(part)
		for _, v := range part {
			size += len(f.arcsOf(v))
		}
		f.work += size
		for limit := f.work + size/2; len(f.active) > 0 && f.work < limit; {
			for _, v := range f.active {
				f.discharge(v, b)
			}
			f.active, f.later = f.later, f.active[:0]
		}
	}
	return f.cut(part, b)
}

// relabelAll makes the labels exact, lists the active nodes that are not cut off, furthest first, and reports whether there are any.
func (f *preflow) relabelAll(part []int32, b imbalance) bool {
	queue, waiting := f.queue[:0], 0
	for _, v := range part {
		x := &f.nodes[v]
		f.labels[v], f.current[v] = cutOff, f.spans[v].first
		if x.excess(b) < 0 {
			queue, f.labels[v] = append(queue, v), 0
		} else if x.isActive(b) {
			f.labels[v] = activeCutOff
			waiting++
		}
	}
	f.active = f.active[:0]
	for k := 0; k < len(queue) && waiting > 0; k++ {
		v := queue[k]
		for _, a := range f.arcsOf(v) {
			if f.labels[a.to] < cutOff || !f.hasRoom[a.edge^1^int32(b)] {
				continue
			}
			if f.labels[a.to] == activeCutOff {
				f.active = append(f.active, a.to)
			}
			queue, f.labels[a.to] = append(queue, a.to), f.labels[v]+1
		}
	}
	f.queue = queue
	slices.Reverse(f.active)
	return len(f.active) > 0
}

// discharge pushes the excess of v to nodes with lower labels, and raises its own label when there are none.
func (f *preflow) discharge(v int32, b imbalance) {
	x := &f.nodes[v]
	for f.labels[v] < cutOff {
		below := f.labels[v] - 1
		for k := f.current[v]; k < f.spans[v].end; k++ {
			if a := f.arcs[k]; f.labels[a.to] == below && f.hasRoom[a.edge^int32(b)] {
				f.push(x, a, b)
				if !x.isActive(b) {
					f.current[v] = k
					return
				}
			}
		}
		f.relabel(v, b)
	}
}

// push gives a node that can take some up no more than that, so that little has to come back.
func (f *preflow) push(from *node, a arc, b imbalance) {
	to, edge := &f.nodes[a.to], a.edge^int32(b)
	units, wasActive := min(from.excess(b), f.room[edge]), to.isActive(b)
	if spare := -to.excess(b); f.labels[a.to] == 0 && spare <= units {
		units, to.kept, f.labels[a.to] = spare, to.wanted[b], 1
	} else {
		to.kept += b.sign() * units
	}
	if units == from.excess(b) {
		from.kept = from.wanted[b]
	} else {
		from.kept -= b.sign() * units
	}
	f.send(edge, units)
	if !wasActive && to.isActive(b) {
		f.later = append(f.later, a.to)
	}
	f.work++
}

func (f *preflow) relabel(v int32, b imbalance) {
	arcs, lowest := f.arcsOf(v), int32(cutOff-1)
	for _, a := range arcs {
		if f.labels[a.to] < lowest && f.hasRoom[a.edge^int32(b)] {
			lowest = f.labels[a.to]
		}
	}
	f.labels[v], f.current[v] = lowest+1, f.spans[v].first
	f.work += 1 + len(arcs)
}

// cut moves to the front of a part the nodes that the active ones can reach, and counts them.
func (f *preflow) cut(part []int32, b imbalance) int {
	queue := f.queue[:0]
	for _, v := range part {
		if f.nodes[v].isActive(b) {
			queue, f.seen[v] = append(queue, v), true
		}
	}
	for k := 0; k < len(queue); k++ {
		for _, a := range f.arcsOf(queue[k]) {
			if !f.seen[a.to] && f.hasRoom[a.edge^int32(b)] {
				queue, f.seen[a.to] = append(queue, a.to), true
			}
		}
	}
	reached := 0
	for k, v := range part {
		if f.seen[v] {
			part[reached], part[k], f.seen[v] = v, part[reached], false
			reached++
		}
	}
	f.queue, f.work = queue, f.work+len(part)
	return reached
}

// slack is the imbalance that rounding can leave in a group of nodes.
func (n *graph) slack(nodes []int32) float64 {
	largest := 0.0
	for _, v := range nodes {
		largest = max(largest, n.nodes[v].size)
	}
	return balanceTolerance * largest
}

// isRounding reports whether the imbalance that is stuck in some nodes is no more than their slack.
func (n *graph) isRounding(stuck []int32, b imbalance) bool {
	total := 0.0
	for _, v := range stuck {
		total += n.nodes[v].excess(b)
	}
	return total <= n.slack(stuck)
}
