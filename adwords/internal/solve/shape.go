package solve

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/decompose"
	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// The sizes from which a method beats pivots on the whole program. The benchmarks of package adwords have cases on both sides of each.
const (
	// Maximum flows, where bids tie.
	flowVariables = 1000
	// The barrier method: on several stages from so many variables on, or so many rows where products share some.
	barrierVariables, barrierRows = 10_000, 1000
	// The same for proving a robustness: from so many lanes on, where products or no more than so many sites keep its matrix sparse.
	proofLanes, proofSites = 400, 1500
	// The same for a floor of consistency on one stage that products share, whose pivots grow much faster than its rows.
	coupledRows = 250
	// Dantzig-Wolfe: from so many rows in the blocks on. With more shared rows than mostShared, the rounds grow too many.
	blockRows, mostShared = 4000, 64
)

// A Shape is what a caller knows of the solves to come, and the data does not show.
type Shape int

// The shapes.
const (
	OneStage      Shape = iota // solved once, with no start
	SeveralStages              // which meet in a few columns
	FewChanges                 // little is left to move from where the last solve ended
	ManyChanges                // every product may move, after all
	Coupled                    // rows will be added that tie all products together
	CoupledStage               // the same, to a single stage
)

// Expect picks the method for the solves to come of a program that has been written.
func (s *Solver) Expect(shape Shape) {
	p := s.problem
	manyProducts := func(rows int) bool {
		return len(p.Rows) >= rows && slices.ContainsFunc(p.Rows, func(r lp.Row) bool { return r.Shared })
	}
	switch shape {
	case OneStage:
		s.useBarrier = manyProducts(barrierRows)
	case SeveralStages:
		s.useBarrier = len(p.Columns) >= barrierVariables || manyProducts(barrierRows)
	case FewChanges:
		s.useBarrier, s.blocks, s.splitTried = false, nil, true
	case ManyChanges:
		s.splitTried = false
	case Coupled:
		s.blocks, s.splitTried = nil, true
	case CoupledStage:
		s.useBarrier, s.blocks, s.splitTried = manyProducts(coupledRows), nil, true
	}
}

// ExpectProof is Expect for a program that is about to get a row for each of its lanes, on the prices of the cells.
func (s *Solver) ExpectProof(lanes, sites, cells int) {
	s.useBarrier = s.useBarrier || lanes >= proofLanes && (cells > sites || sites <= proofSites)
}

// Warm reports whether a solve goes on from the last one. If not, each costs as much as the first, so rows are best added all at once.
func (s *Solver) Warm() bool { return !s.useBarrier }

// split returns the blocks of a problem, or nil if solving them apart would not pay.
func split(p *lp.Problem) *decompose.Decomposition {
	shared := 0
	for _, row := range p.Rows {
		if row.Shared {
			shared++
		}
	}
	if shared == 0 || shared >= mostShared || len(p.Rows)-shared <= blockRows {
		return nil
	}
	return decompose.Split(p)
}
