package ldl

import "slices"

// A pattern is the rows of each column of L, by step of elimination. The first row of a column is its diagonal, and the second is
// its parent in the elimination tree. Each subtree has consecutive steps.
type pattern struct {
	nodes       []int32 // at each step
	start, rows []int32
	work        int // the multiplications of a factorisation
}

func (p *pattern) column(step int32) []int32 { return p.rows[p.start[step]:p.start[step+1]] }

// parent is -1 for a root.
func (p *pattern) parent(step int32) int32 {
	if column := p.column(step); len(column) > 1 {
		return column[1]
	}
	return -1
}

// analyse returns nil if a factorisation would take more than mostWork.
func analyse(neighbours [][]int32, late, mostWork int) *pattern {
	n, sequence := len(neighbours), order(neighbours, late, mostWork)
	if sequence == nil {
		return nil
	}
	p := &pattern{nodes: postorder(neighbours, sequence), start: make([]int32, 1, n+1)}
	steps, seen := inverse(p.nodes), make([]int32, n)
	var orphans []int32 // the columns whose parents are still to come
	for step := range int32(n) {
		first := len(p.rows)
		add := func(row int32) {
			if row >= step && seen[row] != step+1 {
				p.rows, seen[row] = append(p.rows, row), step+1
			}
		}
		add(step)
		for ; len(orphans) > 0 && p.parent(orphans[len(orphans)-1]) == step; orphans = orphans[:len(orphans)-1] {
			for _, row := range p.column(orphans[len(orphans)-1]) {
				add(row)
			}
		}
		for _, node := range neighbours[p.nodes[step]] {
			add(steps[node])
		}
		slices.Sort(p.rows[first:])
		size := len(p.rows) - first
		p.start, orphans, p.work = append(p.start, int32(len(p.rows))), append(orphans, step), p.work+size*size/2
		if p.work > mostWork {
			return nil
		}
	}
	return p
}

func inverse(sequence []int32) []int32 {
	steps := make([]int32, len(sequence))
	for step, node := range sequence {
		steps[node] = int32(step)
	}
	return steps
}

// postorder returns an order with the same fill as sequence, in which each node comes just after its descendants (Liu, 1990).
func postorder(neighbours [][]int32, sequence []int32) []int32 {
	n, steps := int32(len(sequence)), inverse(sequence)
	parent, ancestor := slices.Repeat([]int32{n}, int(n)), slices.Repeat([]int32{n}, int(n))
	size := make([]int32, n+1)
	for step := range n {
		size[step] = 1
		for _, node := range neighbours[sequence[step]] {
			for at := steps[node]; at < step; {
				next := ancestor[at]
				if next == n {
					parent[at], size[step] = step, size[step]+size[at]
				}
				ancestor[at], at = step, next
			}
		}
	}
	ordered, free := make([]int32, n), make([]int32, n+1) // the last place not yet given out in each subtree
	free[n] = n - 1
	for step := n - 1; step >= 0; step-- {
		place := free[parent[step]]
		ordered[place], free[step], free[parent[step]] = sequence[step], place-1, place-size[step]
	}
	return ordered
}

// split takes the steps whose subtrees weigh more than a part as the border, and packs the subtrees under them into parts.
// The first part is left empty. It makes the parts heavier until the dense border costs no more than all the rest.
func (p *pattern) split(weights []int, partWeight int) (parts [][]int32, border []int32) {
	subtree := make([]int, len(p.nodes))
	for step, node := range p.nodes {
		subtree[step] += weights[node]
		if parent := p.parent(int32(step)); parent >= 0 {
			subtree[parent] += subtree[step]
		}
	}
	for ; ; partWeight *= 2 {
		parts, border = [][]int32{nil, nil}, nil
		packed := 0
		for step := range int32(len(subtree)) {
			if subtree[step] > partWeight {
				border = append(border, step)
				continue
			}
			if packed >= partWeight {
				parts, packed = append(parts, nil), 0
			}
			parts[len(parts)-1] = append(parts[len(parts)-1], step)
			if parent := p.parent(step); parent < 0 || subtree[parent] > partWeight {
				packed += subtree[step]
			}
		}
		if b := len(border); b*b*(b/6+2*len(parts)) <= p.work {
			return parts, border
		}
	}
}
