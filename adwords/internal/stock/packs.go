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
	rulesOf   [][]int    // by cell
	all, bulk float64    // the units and the volume to place
	demandsOf [][]Demand // by cell; nil with no floor on the worst case
}

// InPacks rounds a feasible placement to whole packs. No space is exceeded. The rules, and after them the floors, are kept
// as far as moves of single packs and exchanges between two products can. With a market, such moves then go on while they raise
// its mean sales and break nothing further.
func (m *Model) InPacks(ctx context.Context, x []float64, floors Floors, market *Market) ([]float64, error) {
	k := newPacking(m, x, floors)
	for mended := true; mended; {
		mended = false
		for kind, moves := range k.eachFault {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for k.mend(kind, moves) {
				mended = true
			}
		}
	}
	for j := range m.Sites {
		if k.excess(j) > 0 {
			return nil, ErrNoPacking
		}
	}
	if market == nil {
		return k.x, nil
	}
	return k.x, newSwapper(k, market).run(ctx)
}

func newPacking(m *Model, exact []float64, floors Floors) *packing {
	k := &packing{Model: m, floors: floors, exact: exact, x: make([]float64, len(exact))}
	k.rulesOf, k.demandsOf = make([][]int, len(exact)), make([][]Demand, len(exact))
	for p, good := range m.Products {
		k.all, k.bulk = k.all+good.Units, k.bulk+good.Units*good.Volume
		k.roundToNearest(p)
		for i := 0; i < len(good.Demands) && floors.WorstCase > 0; i++ {
			for _, l := range good.Demands[i].Lanes {
				k.demandsOf[p*m.Sites+l.Site] = append(k.demandsOf[p*m.Sites+l.Site], good.Demands[i])
			}
		}
	}
	for r, rule := range m.Rules {
		k.sums = append(k.sums, rule.Sum(k.x))
		for _, c := range rule.Cells {
			k.rulesOf[c] = append(k.rulesOf[c], r)
		}
	}
	k.volumes = m.Volumes(k.x)
	return k
}

// roundToNearest rounds one product down, and gives what is left to the largest remainders.
func (k *packing) roundToNearest(product int) {
	x, exact, good := k.Of(product, k.x), k.Of(product, k.exact), &k.Products[product]
	rest := good.Units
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

func (k *packing) excess(site int) float64 {
	return max(0, k.volumes[site]-k.Free(site)*(1+overfillTolerance))
}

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
	for j := range k.Sites {
		if !yield(overfull, when(func() bool { return k.excess(j) > 0 }, k.movesFrom(j))) {
			return
		}
	}
	for r, rule := range k.Rules {
		var products []int
		for _, c := range rule.Cells {
			products = append(products, c/k.Sites)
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
			for m := range k.movesFrom(first.to) {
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
