package adwords

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// A fractions graph has the demands and then the cells as its nodes, and the lanes that are not yet whole as its edges.
type fractions struct {
	m     *model.Model
	x     Allocation
	edges [][]int32 // at each node; whole ones are dropped as they are met
	step  []int     // 1 + the node's place in the present walk, or 0
	nodes []int
	path  []int32
}

// roundDependently shifts units along cycles and maximal paths of fractional lanes, up and down in turn, until none is left.
// A shift changes no total but those at the two ends of a path, where it is the only fraction.
func roundDependently(m *model.Model, x Allocation, random *rand.Rand) Allocation {
	nodes := len(m.First.Demand) + len(m.Cells)
	g := &fractions{m: m, x: slices.Clone(x), edges: make([][]int32, nodes), step: make([]int, nodes)}
	for e := range int32(len(x)) {
		g.set(e, x[e])
		if !g.whole(e) {
			demand, cell := g.ends(e)
			g.edges[demand], g.edges[cell] = append(g.edges[demand], e), append(g.edges[cell], e)
		}
	}
	for node := range nodes {
		for g.next(node, -1) >= 0 {
			path, end := g.walk(node)
			if end >= 0 {
				path, _ = g.walk(end)
			}
			g.shift(path, random)
		}
	}
	return g.x
}

func (g *fractions) ends(e int32) (demand, cell int) {
	return int(g.m.Lanes[e].Demand), len(g.m.First.Demand) + int(g.m.Lanes[e].Cell)
}

func (g *fractions) whole(e int32) bool { return g.x[e] == math.Floor(g.x[e]) }

func (g *fractions) set(e int32, units float64) {
	if near := math.Round(units); math.Abs(units-near) <= formulate.WholeTolerance {
		units = near
	}
	g.x[e] = units
}

// next returns a fractional lane at node other than from, or -1.
func (g *fractions) next(node int, from int32) int32 {
	for k := 0; k < len(g.edges[node]); {
		list := g.edges[node]
		switch e := list[k]; {
		case g.whole(e):
			list[k] = list[len(list)-1]
			g.edges[node] = list[:len(list)-1]
		case e == from:
			k++
		default:
			return e
		}
	}
	return -1
}

// walk follows fractional lanes from node. It returns a cycle and -1, or a path and the dead end where it stops.
func (g *fractions) walk(node int) (path []int32, end int) {
	for _, visited := range g.nodes {
		g.step[visited] = 0
	}
	g.nodes, g.path = g.nodes[:0], g.path[:0]
	for e := int32(-1); g.step[node] == 0; {
		g.nodes = append(g.nodes, node)
		g.step[node] = len(g.nodes)
		e = g.next(node, e)
		if e < 0 {
			return g.path, node
		}
		g.path = append(g.path, e)
		demand, cell := g.ends(e)
		node = demand + cell - node
	}
	return g.path[g.step[node]-1:], -1
}

// shift moves the lanes of path one way or the other until one is whole, with chances that keep each expectation.
func (g *fractions) shift(path []int32, random *rand.Rand) {
	forth, back := 1.0, 1.0
	for k, e := range path {
		down := g.x[e] - math.Floor(g.x[e])
		up := 1 - down
		if k%2 == 1 {
			up, down = down, up
		}
		forth, back = min(forth, up), min(back, down)
	}
	change := -back
	if random.Float64()*(forth+back) < back {
		change = forth
	}
	for k, e := range path {
		units, floor := g.x[e]+change*float64(1-k%2*2), math.Floor(g.x[e])
		g.set(e, max(floor, min(units, floor+1)))
	}
}
