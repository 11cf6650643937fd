// Package ldl factorises a sparse symmetric quasi-definite matrix as L D Lᵀ, again and again with the same pattern.
// Such a matrix has factors in any order of elimination (Vanderbei, 1995), so the order is chosen once, for sparseness alone.
//
// The matrix is a sum of parts that meet only in a border: the few nodes that are eliminated last. Each part eliminates its own
// nodes, on any core, and what they all leave on the border is added up and factorised as a dense matrix.
// The parts depend on the pattern alone, so the result does not depend on the cores.
package ldl

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A System is the parts of a matrix, and their border.
//
// To factorise it, Clear and fill each part, Factor each, and call FactorBorder.
// To solve, set each part's X, go Forward in each, call SolveBorder, and go Backward in each.
type System struct {
	Parts []*Matrix // the first has no nodes but the border

	border *Matrix
	partOf []int32 // of each node; -1 in the border
	rank   []int32 // of each node, among those of its part or of the border
}

// New finds the pattern of the factors, from the neighbours of each node. The nodes from negative on have negative pivots.
// Each part has about partWeight of the weights of the nodes, or more where the border would otherwise be too large.
// It returns nil if a factorisation would take more than mostWork multiplications.
func New(neighbours [][]int32, negative int, weights []int, partWeight, mostWork int) *System {
	p := analyse(neighbours, negative, mostWork)
	if p == nil {
		return nil
	}
	parts, border := p.split(weights, partWeight)
	s := &System{partOf: make([]int32, len(neighbours)), rank: make([]int32, len(neighbours))}
	for k, steps := range append([][]int32{border}, parts...) {
		for rank, step := range steps {
			s.partOf[p.nodes[step]], s.rank[p.nodes[step]] = int32(k-1), int32(rank)
		}
	}
	build := func(own []int32, eliminated int) *Matrix {
		m := &Matrix{Own: eliminated}
		for _, step := range slices.Concat(own, border) {
			m.Nodes = append(m.Nodes, p.nodes[step])
		}
		m.lay(negative, len(own), func(column int, rows []int32) []int32 {
			for _, step := range p.column(own[column]) {
				rows = append(rows, s.index(len(own), p.nodes[step]))
			}
			return rows
		})
		return m
	}
	for _, own := range parts {
		s.Parts = append(s.Parts, build(own, len(own)))
	}
	s.border = build(nil, len(border))
	return s
}

// PartOf returns a part that has all the given nodes, which are neighbours. The border counts as the first part's.
func (s *System) PartOf(nodes ...int32) int {
	for _, node := range nodes {
		if part := s.partOf[node]; part >= 0 {
			return int(part)
		}
	}
	return 0
}

// Index is the place of a node in the Nodes of a part that has it.
func (s *System) Index(part *Matrix, node int32) int32 { return s.index(part.Own, node) }

func (s *System) index(own int, node int32) int32 {
	if s.partOf[node] < 0 {
		return int32(own) + s.rank[node]
	}
	return s.rank[node]
}

// FactorBorder finishes what the parts' Factor began.
func (s *System) FactorBorder() {
	s.border.Clear()
	for _, m := range s.Parts {
		floats.Add(s.border.Values, m.Values[m.start[m.Own]:])
		floats.Add(s.border.terms, m.terms[m.Own:])
	}
	s.border.Factor()
}

// SolveBorder adds up the right-hand sides that the parts leave on the border, and gives each the solution there.
func (s *System) SolveBorder() {
	clear(s.border.X)
	for _, m := range s.Parts {
		floats.Add(s.border.X, m.X[m.Own:])
	}
	s.border.Forward()
	s.border.Backward()
	for _, m := range s.Parts {
		copy(m.X[m.Own:], s.border.X)
	}
}
