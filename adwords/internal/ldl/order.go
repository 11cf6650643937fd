package ldl

import (
	"slices"
)

// crowded is how many times the mean degree a node must have to be left until last without a look.
const crowded = 12

// order returns the nodes of a graph in an order of elimination that makes little fill, by minimum degree (Tinney and Walker, 1967).
// It returns nil if that would take more than the given work. The lists of neighbours are used up.
func order(neighbours [][]int32, mostWork int) []int32 {
	last := setAsideCrowded(neighbours)
	var byDegree [][]int32 // nodes by their degree when they were filed; stale ones are skipped
	least, done := 0, make([]bool, len(neighbours))
	file := func(node int32) {
		degree := len(neighbours[node])
		for len(byDegree) <= degree {
			byDegree = append(byDegree, nil)
		}
		byDegree[degree], least = append(byDegree[degree], node), min(least, degree)
	}
	for _, node := range last {
		done[node] = true
	}
	for node := int32(len(neighbours)) - 1; node >= 0; node-- {
		if !done[node] {
			file(node)
		}
	}
	sequence, seen := make([]int32, 0, len(neighbours)), make([]int, len(neighbours))
	for stamp := 0; len(sequence)+len(last) < len(neighbours); {
		if len(byDegree[least]) == 0 {
			least++
			continue
		}
		list := byDegree[least]
		node := list[len(list)-1]
		byDegree[least] = list[:len(list)-1]
		if done[node] || len(neighbours[node]) != least {
			continue
		}
		done[node], sequence = true, append(sequence, node)
		for _, other := range neighbours[node] { // they become a clique
			stamp++
			seen[other] = stamp
			own := neighbours[other][:0]
			for _, n := range neighbours[other] {
				if n != node {
					own, seen[n] = append(own, n), stamp
				}
			}
			for _, n := range neighbours[node] {
				if seen[n] != stamp {
					own = append(own, n)
				}
			}
			neighbours[other], mostWork = own, mostWork-len(own)
			file(other)
		}
		if mostWork < 0 {
			return nil
		}
		neighbours[node] = nil
	}
	return append(sequence, last...)
}

// setAsideCrowded takes the nodes with very many neighbours out of the graph, and returns them, the most crowded last.
func setAsideCrowded(neighbours [][]int32) (last []int32) {
	total := 0
	for _, list := range neighbours {
		total += len(list)
	}
	isCrowded := make([]bool, len(neighbours))
	for node, list := range neighbours {
		if len(list)*len(neighbours) > crowded*max(total, 10*len(neighbours)) {
			isCrowded[node], last = true, append(last, int32(node))
		}
	}
	slices.SortStableFunc(last, func(a, b int32) int { return len(neighbours[a]) - len(neighbours[b]) })
	for node, list := range neighbours {
		neighbours[node] = slices.DeleteFunc(list, func(n int32) bool { return isCrowded[n] })
	}
	return last
}
