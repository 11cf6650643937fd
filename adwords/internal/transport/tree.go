package transport

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

const (
	root = lp.NoRow
	none = -1
	// dualTolerance is the size, relative to its terms, under which a dual is what rounding left of zero.
	dualTolerance = 1e-13
	// hubChildren is the number of children from which a node is a hub.
	hubChildren = 256
)

// A link is the arc between a node and its parent. It points up from a set, and down to a row.
type link struct {
	cost, flow       float64 // a slack's cost is not used
	parent, variable int32
}

// A node is a row or a set.
type node struct {
	link
	depth                 int32 // out of date for a set with no children
	child, next, previous int32 // its first child, and its siblings
}

// A tree is a basis, with its flows and its duals.
type tree struct {
	nodes []node // the rows, and then the sets
	rows  int32
	duals []float64
	floor []float64 // by row, the dual at which its slack breaks even
	cheap []int32   // rows whose duals have fallen below that, and may since have risen
	queue []int32

	hubWork int // children of hubs that were visited since loadCosts
}

// plant begins with every set left over, and every row empty.
func (t *tree) plant(p *lp.Problem) {
	t.rows, t.nodes = int32(len(p.Rows)), reuse.Resized(t.nodes[:0], len(p.Rows)+len(p.Sets))
	for r, row := range p.Rows {
		t.nodes[r] = node{link: link{flow: p.Ranges[row.Activity].Up, parent: root, variable: row.Activity}, child: none}
	}
	for k, set := range p.Sets {
		t.nodes[len(p.Rows)+k] = node{link: link{flow: set.Quantity, parent: root, variable: set.First}, child: none}
	}
}

// loadCosts gives the links their costs, and computes every dual.
func (t *tree) loadCosts(p *lp.Problem) {
	t.duals, t.floor, t.cheap = reuse.Resized(t.duals[:0], len(p.Rows)), reuse.Resized(t.floor[:0], len(p.Rows)), t.cheap[:0]
	for n := range t.nodes {
		t.nodes[n].cost = p.Columns[t.nodes[n].variable].Cost
	}
	for r, row := range p.Rows {
		t.floor[r] = -p.Columns[row.Activity].Cost
	}
	t.duals[root], t.hubWork = 0, 0
	for n := root + 1; int(n) < len(t.nodes); n++ {
		if t.nodes[n].parent == root && t.isListed(n) {
			t.updateDuals(n)
		}
	}
}

func (t *tree) isRow(n int32) bool { return n < t.rows }

// isListed reports whether n belongs among its parent's children.
func (t *tree) isListed(n int32) bool { return t.isRow(n) || t.nodes[n].child != none }

// pivot sends all that it can round the cycle of an arc, which takes the place of one that this empties.
// It returns the number of nodes whose duals it had to compute.
func (t *tree) pivot(tail int32, entering arc) int {
	apex, leaving, onTailSide := t.ratioTest(tail, entering.head)
	flow := t.nodes[leaving].flow
	if flow > 0 {
		t.push(entering.head, apex, flow)
		t.push(tail, apex, -flow)
	}
	top, parent := entering.head, tail
	if onTailSide {
		top, parent = parent, top
	}
	t.rehang(top, leaving, link{entering.cost, flow, parent, entering.variable})
	return t.updateDuals(top)
}

// ratioTest returns where the paths up from the ends of an arc meet, and the node whose link empties first.
// Of several it takes the last round the cycle from the apex, which keeps the tree strongly feasible.
func (t *tree) ratioTest(tail, head int32) (apex, leaving int32, onTailSide bool) {
	nodes, least := t.nodes, math.Inf(1)
	if tail != root {
		nodes[tail].depth = nodes[nodes[tail].parent].depth + 1
	}
	for tail != head {
		if a, b := &nodes[tail], &nodes[head]; a.depth > b.depth {
			if !t.isRow(tail) && a.flow < least {
				least, leaving, onTailSide = a.flow, tail, true
			}
			tail = a.parent
		} else {
			if t.isRow(head) && b.flow <= least {
				least, leaving, onTailSide = b.flow, head, false
			}
			head = b.parent
		}
	}
	return tail, leaving, onTailSide
}

// push sends flow from a node up to an ancestor.
func (t *tree) push(n, apex int32, flow float64) {
	for ; n != apex; n = t.nodes[n].parent {
		if t.isRow(n) {
			t.nodes[n].flow -= flow
		} else {
			t.nodes[n].flow += flow
		}
	}
}

// rehang cuts off the subtree of leaving, and hangs it from its node n by a new link. The path between the two turns over.
func (t *tree) rehang(n, leaving int32, by link) {
	for {
		old := t.nodes[n].link
		listed := t.isListed(n)
		if listed {
			t.unlist(n)
		}
		t.nodes[n].link = by
		if listed {
			t.list(n)
		}
		if n == leaving {
			return
		}
		n, by = old.parent, link{old.cost, old.flow, n, old.variable}
	}
}

// list makes n the first of its parent's children. The root keeps no list, since its dual never changes.
func (t *tree) list(n int32) {
	x := &t.nodes[n]
	if x.parent == root {
		return
	}
	parent := &t.nodes[x.parent]
	x.previous, x.next, parent.child = none, parent.child, n
	if x.next != none {
		t.nodes[x.next].previous = n
	} else if !t.isRow(x.parent) {
		t.list(x.parent)
	}
}

// unlist undoes list.
func (t *tree) unlist(n int32) {
	x := &t.nodes[n]
	if x.parent == root {
		return
	}
	if x.next != none {
		t.nodes[x.next].previous = x.previous
	}
	if x.previous != none {
		t.nodes[x.previous].next = x.next
		return
	}
	t.nodes[x.parent].child = x.next
	if x.next == none && !t.isRow(x.parent) {
		t.unlist(x.parent)
	}
}

// updateDuals computes the depths and the duals in the subtree of top, and returns its size.
func (t *tree) updateDuals(top int32) int {
	nodes, queue := t.nodes, t.queue[:0]
	queue = append(queue, top)
	for k := 0; k < len(queue); k++ {
		n := queue[k]
		x := &nodes[n]
		parent := &nodes[x.parent]
		x.depth = parent.depth + 1
		if t.isRow(n) {
			t.setDual(n, x, parent)
		}
		before := len(queue)
		for child := x.child; child != none; child = nodes[child].next {
			queue = append(queue, child)
		}
		if children := len(queue) - before; children >= hubChildren {
			t.hubWork += children
		}
	}
	t.queue = queue
	return len(queue)
}

// setDual makes the link of a row break even.
func (t *tree) setDual(row int32, x, parent *node) {
	if x.parent == root {
		t.duals[row] = t.floor[row]
		return
	}
	t.duals[row] = sum(x.cost-parent.cost, t.duals[parent.parent])
	if t.duals[row] < t.floor[row] {
		t.cheap = append(t.cheap, row)
	}
}

// sum is a+b, or 0 if that is only rounding, which would make every lane of a row seem to gain.
func sum(a, b float64) float64 {
	if math.Abs(a+b) < dualTolerance*math.Abs(a) {
		return 0
	}
	return a + b
}
