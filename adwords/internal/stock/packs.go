package stock

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"
)

// ErrNoPacking says that no way was found to fit whole packs. That is bin packing, so in a very tight space there may yet be one.
var ErrNoPacking = errors.New("whole packs do not fit the space")

const (
	// overfillTolerance is the share of a free space by which a sum of volumes may exceed it, through rounding.
	overfillTolerance = 1e-10
	// progressTolerance is the change in a fault that is only rounding.
	progressTolerance = 1e-13
)

// The faults of a packing, the gravest first.
const (
	overfull = iota // volume beyond the space, as a share of all that is placed
	offRules        // units outside the rules, likewise
	short           // of the floors
	distance        // the squared distance from the placement before rounding
	kinds
)

// faults has an amount of each kind, or a change in it.
type faults [kinds]float64

// worsens reports whether a change adds to any fault that is graver than the given kind.
func (f faults) worsens(than int) bool {
	return slices.ContainsFunc(f[:than], func(change float64) bool { return change > progressTolerance })
}

// A packing is a placement in whole packs, but for one cell of each product that has the odd units.
type packing struct {
	*Model
	floors    Floors
	x, exact  []float64
	volumes   []float64  // by site
	sums      []float64  // by rule
	cellsAt   [][]int    // by site
	rulesOf   [][]int    // by cell
	all, bulk float64    // the units and the volume to place
	demandsOf [][]Demand // by cell; nil with no floor on the worst case
}

// InPacks rounds a feasible placement to whole packs. No space is exceeded. The rules, and after them the floors, are kept as far
// as a search can, and in any case as far as one of the other placements does. With a market, moves of single packs and exchanges
// between two products then go on while they raise its mean sales and break nothing further.
func (m *Model) InPacks(ctx context.Context, x []float64, floors Floors, market *Market, others ...[]float64) ([]float64, error) {
	k := newPacking(m, x, floors)
	if err := k.mendFrom(ctx, m.nearestPacks(x)); err != nil {
		return nil, err
	}
	for _, g := range k.goals() {
		found := slices.Clone(k.reach(g, others))
		if found == nil {
			continue
		}
		err := k.mendFrom(ctx, slices.Clone(found))
		if err == nil && market != nil {
			err = newSwapper(k, market).run(ctx)
		}
		if k.keeps(k.x, g) {
			return k.x, err
		}
		return found, err
	}
	return nil, ErrNoPacking
}

func newPacking(m *Model, exact []float64, floors Floors) *packing {
	k := &packing{Model: m, floors: floors, exact: exact, cellsAt: m.bySite()}
	k.rulesOf, k.demandsOf = make([][]int, len(exact)), make([][]Demand, len(exact))
	for _, good := range m.Products {
		k.all, k.bulk = k.all+good.Units, k.bulk+good.Units*good.Volume
		for i := 0; i < len(good.Demands) && floors.WorstCase > 0; i++ {
			for _, l := range good.Demands[i].Lanes {
				k.demandsOf[l.Cell] = append(k.demandsOf[l.Cell], good.Demands[i])
			}
		}
	}
	for r, rule := range m.Rules {
		for _, c := range rule.Cells {
			k.rulesOf[c] = append(k.rulesOf[c], r)
		}
	}
	return k
}

// mendFrom takes x as the packing, and lessens its faults for as long as one move or an exchange can.
func (k *packing) mendFrom(ctx context.Context, x []float64) error {
	k.x, k.volumes, k.sums = x, k.Volumes(x), k.sums[:0]
	for _, rule := range k.Rules {
		k.sums = append(k.sums, rule.Sum(x))
	}
	for mended := true; mended; {
		mended = false
		for kind, moves := range k.eachFault {
			if err := ctx.Err(); err != nil {
				return err
			}
			for k.mend(kind, moves) {
				mended = true
			}
		}
	}
	return nil
}

// nearestPacks rounds each product of a feasible placement down, and gives what is left to the largest remainders.
func (m *Model) nearestPacks(placement []float64) []float64 {
	packs := make([]float64, len(placement))
	for p, good := range m.Products {
		x, exact, rest := m.Of(p, packs), m.Of(p, placement), good.Units
		for j := range x {
			x[j] = min(math.Floor(exact[j]/good.Pack), math.Floor(rest/good.Pack)) * good.Pack
			rest -= x[j]
		}
		for ; rest > 0; rest -= good.Pack {
			best := 0
			for j := range x {
				if exact[j]-x[j] > exact[best]-x[best] {
					best = j
				}
			}
			x[best] += min(rest, good.Pack)
		}
	}
	return packs
}

func (m *Model) mostVolume(site int) float64 { return m.Free(site) * (1 + overfillTolerance) }

func (k *packing) excess(site int) float64 { return max(0, k.volumes[site]-k.mostVolume(site)) }

func (k *packing) shortAt(cell int) float64 {
	return k.shortfall(cell, k.demandsOf[cell], k.x, k.floors)
}

// eachFault visits each fault, the gravest kind first, with the moves that might mend it. These end once it is mended.
func (k *packing) eachFault(yield func(kind int, moves iter.Seq[move]) bool) {
	when := func(faulty func() bool, moves iter.Seq[move]) iter.Seq[move] {
		return func(yield func(move) bool) {
			if faulty() {
				moves(yield)
			}
		}
	}
	for j := range k.Room {
		if !yield(overfull, when(func() bool { return k.excess(j) > 0 }, k.movesFrom(j))) {
			return
		}
	}
	for r, rule := range k.Rules {
		var products []int
		for _, c := range rule.Cells {
			products = append(products, k.Cells[c].Product)
		}
		if !yield(offRules, when(func() bool { return rule.Miss(k.sums[r]) > 0 }, k.movesOf(slices.Compact(products)...))) {
			return
		}
	}
	for c := range k.x {
		if !yield(short, when(func() bool { return k.shortAt(c) > 0 }, k.movesInto(c))) {
			return
		}
	}
}

// mend lessens a kind of fault by one of the moves or, if none can alone, by one and an answer to it. It takes what does the least
// harm to the lesser kinds, and reports whether there was any.
func (k *packing) mend(kind int, moves iter.Seq[move]) bool {
	var best []move
	var least faults
	consider := func(change faults, moves ...move) {
		if change.worsens(kind) || change[kind] >= -progressTolerance {
			return
		}
		change[distance] /= -change[kind]
		if best == nil || slices.Compare(change[kind+1:], least[kind+1:]) < 0 {
			best, least = slices.Clone(moves), change
		}
	}
	var blocked []move
	for m := range moves {
		k.try(m, faults{}, func(change faults) {
			consider(change, m)
			if kind == overfull || change[kind] < -progressTolerance {
				blocked = append(blocked, m)
			}
		})
	}
	for next := 0; best == nil && next < len(blocked); next++ {
		first := blocked[next]
		k.try(first, faults{}, func(change faults) {
			for m := range k.movesFrom(k.Cells[first.to].Site) {
				k.try(m, change, func(change faults) { consider(change, first, m) })
				if larger, ok := k.answering(first, m); ok && larger != m {
					k.try(larger, change, func(change faults) { consider(change, first, larger) })
				}
			}
		})
	}
	for _, m := range best {
		k.shift(m, &faults{})
	}
	return best != nil
}
