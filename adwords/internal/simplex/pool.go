package simplex

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
)

// Where bids tie, thousands of sites settle at one price, which the tread of a single basic variable sets: the root
// of their pool. Pivots would level such a pool two sites at a time, changing every price at every step. Instead,
// all its members move at once to the price at which they balance. Like a pivot, that never loses.
const (
	// poolSize is the number of prices that a pivot must change to count as stirring a pool.
	poolSize = 256
	// poolStrain is the number of such pivots that cost about as much as levelling does.
	poolStrain = 4
	// starShape is the ratio of prices changed to values changed from which a pool counts as a star.
	starShape = 200
	// poolGrain is the part of a step of the staircase to which the balancing price is found.
	poolGrain = 1.0 / 4096
)

type pool struct {
	strain  int
	members []member
	row     []float64
}

// A member is a curved variable whose price follows the root's.
type member struct {
	v         int32
	price     float64
	pull      float64 // how its price changes with the root's, and so what a unit of it takes from the root
	low, high float64 // where it would stand at the two ends of the search for the balance
	probe     float64 // where it stands at the price being tried, and at last at the balance
}

// watchPool counts the last pivot if it stirred a pool. On the first staircase the treads are so wide
// that pivots do better, unless the pool is a star, such as the sites around one vast demand.
func (p *LP) watchPool() bool {
	if len(p.solved) < poolSize || len(p.bends) == 0 || p.bends[0].v != p.movers[0].v {
		return false
	}
	if p.levels == firstLevels && len(p.solved) < starShape*len(p.movers) {
		return false
	}
	p.strain++
	return p.strain >= poolStrain
}

// levelPool levels the pool that the last pivot stirred. Each lane that holds it back cuts a part off, and the rest goes on.
func (p *LP) levelPool(ctx context.Context) {
	p.strain = 0
	var roots []int32
	for _, b := range p.bends {
		roots = append(roots, b.v)
	}
	for cuts := 0; cuts < len(p.curves) && ctx.Err() == nil; cuts++ {
		k := slices.IndexFunc(roots, func(v int32) bool { return p.vars[v].place != none && p.gatherPool(v) >= poolSize/2 })
		if k < 0 {
			return
		}
		root := roots[k]
		rise, marginal := p.balance()
		blocker, moved := mover{}, false
		if marginal.v != none {
			blocker, moved = p.moveMembers(root)
		}
		switch {
		case !moved:
			p.strain = -poolStrain * poolStrain
			return
		case blocker.v == none:
			p.reroot(root, marginal, rise)
			return
		}
		p.standAt(root)
		p.breakEven(root)
		cut := p.cutPool(blocker)
		if cut == none {
			return
		}
		if roots = append(roots[:0], root, cut); p.basis.Stale() {
			p.refactor()
		}
	}
}

// reroot makes the member on whose tread a level pool's price lies its root.
func (p *LP) reroot(root int32, marginal member, rise float64) {
	if marginal.v != root {
		p.rhs = p.workingColumn(p.rhs[:0], marginal.v)
		p.solved = p.basis.Solve(p.rhs, p.solved[:0])
		p.exchange(marginal.v, root, -marginal.pull)
	}
	c, x := &p.curves[marginal.v], p.vars[marginal.v].x
	p.setLevel(marginal.v, max(p.levelAt(c, x, -1), min(int64(math.Round(p.heightOf(marginal, rise))), p.levelAt(c, x, 1))))
	p.breakEven(marginal.v)
}

// cutPool brings into the basis the member that pushes the blocker hardest against its bound, and returns it, or none.
func (p *LP) cutPool(blocker mover) int32 {
	p.rhs = p.rhs[:0]
	if x := &p.vars[blocker.v]; x.place != none {
		p.rhs = append(p.rhs, lu.Entry{At: x.place, Val: blocker.rate})
	} else {
		p.rhs = p.placesOf(p.rhs, x.set, -blocker.rate)
	}
	p.solveRow()
	best, direction, hardest := int32(none), 0.0, 0.0
	for _, m := range p.members {
		if push, _ := p.worth(m.v, p.row); p.free[m.v] != 0 && push*(m.probe-p.vars[m.v].x) > hardest {
			best, direction, hardest = m.v, math.Copysign(1, push), push*(m.probe-p.vars[m.v].x)
		}
	}
	if best != none {
		p.pivot(best, direction, true)
	}
	return best
}

// solveRow sets p.row to the combination of the inverse's rows that p.rhs gives.
func (p *LP) solveRow() {
	p.solved = p.basis.SolveTransposed(p.rhs, p.solved[:0])
	p.row = zeroed(p.row, p.rows)
	for _, e := range p.solved {
		p.row[e.At] = e.Val
	}
}

// breakEven changes the prices to match the cost of basic variable v.
func (p *LP) breakEven(v int32) {
	gain, _ := p.gain(v)
	p.rhs = append(p.rhs[:0], lu.Entry{At: p.vars[v].place, Val: gain})
	p.reprice()
}

// gatherPool lists root and the nonbasic curved variables that it makes up for, and returns their number.
func (p *LP) gatherPool(root int32) int {
	p.rhs = append(p.rhs[:0], lu.Entry{At: p.vars[root].place, Val: 1})
	p.solveRow()
	p.members = append(p.members[:0], member{v: root, price: -p.cols[root].cost, pull: 1})
	for v := range int32(len(p.curves)) {
		if p.free[v] == 0 || p.curves[v].rate == 0 {
			continue
		}
		if pull, _ := p.worth(v, p.row); pull != 0 {
			price, _ := p.worth(v, p.price)
			p.members = append(p.members, member{v: v, price: price, pull: -pull})
		}
	}
	return len(p.members)
}

// heightOf is the height of m when the root's price has risen by rise.
func (p *LP) heightOf(m member, rise float64) float64 {
	return p.height(&p.curves[m.v], m.price+rise*m.pull)
}

// balance finds the rise in the root's price at which the members together take what they do now. It leaves in
// each probe where that member then stands. Marginal is the one with the most to give there, if any has.
func (p *LP) balance() (rise float64, marginal member) {
	step := p.step * p.curves[p.members[0].v].rate
	lo, hi, open, settled := math.Inf(-1), math.Inf(1), p.members, 0.0
	var atLo, atHi float64
	for stride := step; hi-lo > poolGrain*step; stride *= 4 {
		if math.Abs(rise) > 4*step*float64(p.levels) { // the root is at a bound, and no price moves enough
			return 0, member{v: none}
		}
		excess := settled
		for k, m := range open {
			open[k].probe = p.edge(&p.curves[m.v], int64(math.Floor(p.heightOf(m, rise))))
			excess += m.pull * (open[k].probe - p.vars[m.v].x)
		}
		if excess < 0 {
			lo, atLo = rise, excess
		} else {
			hi, atHi = rise, excess
		}
		bounded, kept := !math.IsInf(hi-lo, 1), 0
		for k := range open {
			m := &open[k]
			if excess < 0 {
				m.low = m.probe
			} else {
				m.high = m.probe
			}
			if bounded && m.low == m.high {
				settled += m.pull * (m.low - p.vars[m.v].x)
				continue
			}
			open[kept], open[k] = open[k], open[kept]
			kept++
		}
		if open = open[:kept]; bounded {
			rise = (lo + hi) / 2
		} else {
			rise -= math.Copysign(stride, excess)
		}
	}
	if len(open) == 0 {
		return 0, member{v: none}
	}
	p.shareOut(open, atLo, atHi)
	return rise, slices.MaxFunc(open, func(a, b member) int {
		return cmp.Compare(a.pull*(a.high-a.low), b.pull*(b.high-b.low))
	})
}

// shareOut places the members that may stand anywhere from their low to their high, where the pool's excess is atLo
// and atHi. They move as little as will cancel it, since each move may be stopped by a lane.
func (p *LP) shareOut(open []member, atLo, atHi float64) {
	excess := atLo
	for k, m := range open {
		open[k].probe = max(min(m.low, m.high), min(p.vars[m.v].x, max(m.low, m.high)))
		excess += m.pull * (open[k].probe - m.low)
	}
	for k, m := range open {
		if excess > 0 {
			open[k].probe += (m.low - m.probe) * excess / (excess - atLo)
		} else if excess < 0 {
			open[k].probe += (m.high - m.probe) * min(1, excess/(excess-atHi))
		}
	}
}

// moveMembers makes the move to the balance, or the part of it that no bound stops, and returns what stopped it.
// It does nothing, and reports false, if another curved variable would have to make up for it.
func (p *LP) moveMembers(root int32) (blocker mover, moved bool) {
	p.movers, p.rhs = p.movers[:0], p.rhs[:0]
	for _, m := range p.members {
		if change := m.probe - p.vars[m.v].x; change != 0 && m.v != root {
			p.movers, p.rhs = append(p.movers, mover{m.v, change}), p.entries(p.rhs, m.v, change)
		}
	}
	members, length := len(p.movers), 1.0
	p.follow(1, none)
	blocker.v = none
	for _, m := range p.movers[members:] {
		if m.v != root && p.curveOf(m.v) != nil {
			return mover{v: none}, false
		}
		if x, speed := &p.vars[m.v], math.Abs(m.rate); m.v != root && x.room(m.rate)+slop*x.scale < length*speed {
			length, blocker = x.room(m.rate)/speed, m
		}
	}
	p.advance(length)
	for _, m := range p.members {
		if m.v == root {
			continue
		}
		if length == 1 {
			p.vars[m.v].x = m.probe // exactly on the edge
		}
		p.release(m.v)
	}
	return blocker, true
}
