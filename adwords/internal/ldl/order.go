package ldl

import (
	"slices"
)

const (
	// crowded is how many times the mean degree a node must have to be left until last without a look.
	crowded = 12
	// earlyDegree is the degree up to which a node is taken before the late ones, whatever their degree.
	earlyDegree = 24
)

// An elimination is a graph from which nodes are taken, one by one, with their neighbours joined in their place.
type elimination struct {
	neighbours [][]int32
	sequence   []int32
	work       int // that may still be spent
	seen       []int
	stamp      int

	open     []bool    // nodes that may be taken now
	byDegree [][]int32 // those, by their degree when they were filed; stale entries are skipped
	least    int
}

// order returns the nodes of a graph in an order of elimination that makes little fill, by minimum degree (Tinney and Walker, 1967):
// those before late first, while their degree is low, then the others, and last the few that have very many neighbours.
// It returns nil if that would take more than the given work. The lists of neighbours are used up.
func order(neighbours [][]int32, late, mostWork int) []int32 {
	n := len(neighbours)
	last, isCrowded := setAsideCrowded(neighbours)
	e := &elimination{neighbours: neighbours, sequence: make([]int32, 0, n), work: mostWork, seen: make([]int, n), open: make([]bool, n)}
	for _, round := range [...]struct{ from, to, degree int }{{0, late, earlyDegree}, {late, n, n}} {
		for node := int32(round.to - 1); node >= int32(round.from); node-- {
			e.open[node] = !isCrowded[node]
			e.file(node)
		}
		for node := e.next(round.degree); node >= 0; node = e.next(round.degree) {
			e.eliminate(node)
			if e.work < 0 {
				return nil
			}
		}
	}
	return append(e.sequence, last...)
}

func (e *elimination) file(node int32) {
	if !e.open[node] {
		return
	}
	degree := len(e.neighbours[node])
	for len(e.byDegree) <= degree {
		e.byDegree = append(e.byDegree, nil)
	}
	e.byDegree[degree], e.least = append(e.byDegree[degree], node), min(e.least, degree)
}

// next returns an open node of the least degree, or -1 if that is over most.
func (e *elimination) next(most int) int32 {
	for ; e.least < len(e.byDegree) && e.least <= most; e.least++ {
		for list := &e.byDegree[e.least]; len(*list) > 0; {
			node := (*list)[len(*list)-1]
			*list = (*list)[:len(*list)-1]
			if e.open[node] && len(e.neighbours[node]) == e.least {
				return node
			}
		}
	}
	return -1
}

func (e *elimination) eliminate(node int32) {
	e.open[node], e.sequence = false, append(e.sequence, node)
	for _, other := range e.neighbours[node] {
		e.stamp++
		e.seen[other] = e.stamp
		own := e.neighbours[other][:0]
		for _, n := range e.neighbours[other] {
			if n != node {
				own, e.seen[n] = append(own, n), e.stamp
			}
		}
		for _, n := range e.neighbours[node] {
			if e.seen[n] != e.stamp {
				own = append(own, n)
			}
		}
		e.neighbours[other], e.work = own, e.work-len(own)
		e.file(other)
	}
	e.neighbours[node] = nil
}

// setAsideCrowded takes the nodes with very many neighbours out of the graph, and returns them, the most crowded last.
func setAsideCrowded(neighbours [][]int32) (last []int32, isCrowded []bool) {
	total := 0
	for _, list := range neighbours {
		total += len(list)
	}
	isCrowded = make([]bool, len(neighbours))
	for node, list := range neighbours {
		if len(list)*len(neighbours) > crowded*max(total, 10*len(neighbours)) {
			isCrowded[node], last = true, append(last, int32(node))
		}
	}
	slices.SortStableFunc(last, func(a, b int32) int { return len(neighbours[a]) - len(neighbours[b]) })
	for node, list := range neighbours {
		neighbours[node] = slices.DeleteFunc(list, func(n int32) bool { return isCrowded[n] })
	}
	return last, isCrowded
}
