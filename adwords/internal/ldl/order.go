package ldl

import (
	"math"
	"slices"
)

const (
	// crowded is how many times the mean degree a node must have to be left until last without a look.
	crowded = 12
	// lowDegree is the degree up to which a node is always taken before the late ones.
	lowDegree = 24
	// cheapWork is the multiplications for each edge under which no second order is tried.
	cheapWork = 50
)

// order returns the nodes of a graph in an order of elimination that makes little fill, or nil if that would take over mostWork.
//
// It takes nodes before late first, then the others, and last the few that have very many neighbours. Where the graph is like a map, only
// those of low degree should come first. Where it is well mixed, all should. So if the first is dear, both are tried.
func order(neighbours [][]int32, late, mostWork int) (best []int32) {
	edges := 0
	for _, list := range neighbours {
		edges += len(list)
	}
	last, isCrowded := findCrowded(neighbours, edges)
	for _, earlyDegree := range [...]int{lowDegree, math.MaxInt} {
		e := newElimination(neighbours, isCrowded)
		if e.take(0, late, earlyDegree, mostWork) && e.take(late, len(neighbours), math.MaxInt, mostWork) {
			best, mostWork = slices.Concat(e.sequence, last), e.work
		}
		if best != nil && mostWork <= cheapWork*edges {
			break
		}
	}
	return best
}

// findCrowded returns the nodes with very many neighbours, the most crowded last.
func findCrowded(neighbours [][]int32, edges int) (last []int32, isCrowded []bool) {
	isCrowded = make([]bool, len(neighbours))
	for node, list := range neighbours {
		if len(list)*len(neighbours) > crowded*max(edges, 10*len(neighbours)) {
			isCrowded[node], last = true, append(last, int32(node))
		}
	}
	slices.SortStableFunc(last, func(a, b int32) int { return len(neighbours[a]) - len(neighbours[b]) })
	return last, isCrowded
}

// An elimination takes nodes from a graph by approximate minimum degree (Amestoy, Davis and Duff, 1996), without supervariables.
// A node that is taken becomes an element, which stands for the clique of its neighbours.
type elimination struct {
	nodes    []vertex
	sequence []int32
	work     int
	byDegree [][]int32 // the open nodes, by their degree when they were filed; stale entries are skipped
	least    int
}

type vertex struct {
	neighbours []int32 // those that no element joins it to; of an element, its clique, or nil once another holds that
	elements   []int32
	degree     int
	outside    int   // of an element: how much of its clique is outside the newest
	met        int32 // the length of the sequence when it was last met
	open       bool  // it may be taken now
	crowded    bool
}

func newElimination(neighbours [][]int32, isCrowded []bool) *elimination {
	e, all := &elimination{nodes: make([]vertex, len(neighbours))}, slices.Concat(neighbours...)
	for node, list := range neighbours {
		own := slices.DeleteFunc(all[:len(list)], func(other int32) bool { return isCrowded[other] })
		e.nodes[node], all = vertex{neighbours: own, degree: len(own), crowded: isCrowded[node]}, all[len(list):]
	}
	return e
}

// take opens the nodes from first up to end, and eliminates open ones up to a degree. It reports false if the work passes mostWork.
func (e *elimination) take(first, end, degree, mostWork int) bool {
	for node := int32(end - 1); node >= int32(first); node-- {
		e.nodes[node].open = !e.nodes[node].crowded
		e.file(node)
	}
	for node := e.next(degree); node >= 0 && e.work <= mostWork; node = e.next(degree) {
		e.eliminate(node)
	}
	return e.work <= mostWork
}

func (e *elimination) file(node int32) {
	v := &e.nodes[node]
	if !v.open {
		return
	}
	for len(e.byDegree) <= v.degree {
		e.byDegree = append(e.byDegree, nil)
	}
	e.byDegree[v.degree], e.least = append(e.byDegree[v.degree], node), min(e.least, v.degree)
}

// next returns an open node of the least degree, or -1 if that is over most.
func (e *elimination) next(most int) int32 {
	for ; e.least < len(e.byDegree) && e.least <= most; e.least++ {
		for list := &e.byDegree[e.least]; len(*list) > 0; {
			node := (*list)[len(*list)-1]
			*list = (*list)[:len(*list)-1]
			if e.nodes[node].open && e.nodes[node].degree == e.least {
				return node
			}
		}
	}
	return -1
}

func (e *elimination) eliminate(node int32) {
	e.sequence = append(e.sequence, node)
	clique, now := e.gather(node), int32(len(e.sequence))
	e.work += len(clique) * len(clique) / 2
	for _, member := range clique {
		for _, k := range e.nodes[member].elements {
			element := &e.nodes[k]
			if element.met != now {
				element.outside, element.met = len(element.neighbours), now
			}
			element.outside--
		}
	}
	for _, member := range clique {
		v := &e.nodes[member]
		v.neighbours = slices.DeleteFunc(v.neighbours, func(other int32) bool { return e.nodes[other].met == now })
		v.elements = slices.DeleteFunc(v.elements, func(k int32) bool { return e.nodes[k].outside <= 0 })
		degree := len(v.neighbours) + len(clique) - 1
		for _, k := range v.elements {
			degree += e.nodes[k].outside
		}
		v.elements, v.degree = append(v.elements, node), min(degree, v.degree+len(clique)-2)
		e.file(member)
	}
}

// gather makes the last node of the sequence an element, which takes in its own elements, and returns its clique.
func (e *elimination) gather(node int32) []int32 {
	v, now := &e.nodes[node], int32(len(e.sequence))
	v.open, v.met = false, now
	clique := make([]int32, 0, v.degree)
	for _, k := range append(v.elements, node) {
		for _, other := range e.nodes[k].neighbours {
			if e.nodes[other].met != now {
				clique, e.nodes[other].met = append(clique, other), now
			}
		}
		e.nodes[k].neighbours = nil
	}
	v.neighbours, v.elements = clique, nil
	return clique
}
