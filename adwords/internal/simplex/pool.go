package simplex

import (
	"context"
	"math"
	"slices"
)

const (
	// poolSize is the number of duals that a pivot must change to count as a pivot in a pool.
	poolSize = 256
	// mostWidePivots is the number of such pivots that cost about as much as levelling does.
	mostWidePivots = 4
	// starShape is the ratio of duals changed to values changed from which a pool counts as a star.
	starShape = 200
)

// A pool is sites that settle at one dual, as thousands do where bids tie. The segment of a single basic variable, the pool's root,
// sets that dual. Pivots would level a pool two sites at a time, changing every dual at every step. Instead,
// all its members move at once to the dual at which they balance. Like a pivot, that never loses.
type pool struct {
	*engine
	widePivots int
	members    []member
	row        []float64 // working memory
}

// needsLevelling counts the pivots that a curved variable entered and that changed very many duals, and reports whether they have
// cost as much as levelling would. The first segments are so wide that pivots do better, unless the pool is a star,
// such as the sites around one vast demand.
func (p *pool) needsLevelling() bool {
	bends, movers := p.longStep.bends, p.direction.movers
	if p.changedDuals < poolSize || len(bends) == 0 || bends[0].v != movers[0].v || p.safe {
		return false
	}
	if p.costs.levels == firstLevels && p.changedDuals < starShape*len(movers) {
		return false
	}
	p.widePivots++
	return p.widePivots >= mostWidePivots
}

// level levels the pool of the last pivot. Each lane that holds it back cuts a part off, and the rest goes on.
func (p *pool) level(ctx context.Context) {
	p.widePivots = 0
	var roots []*curve
	for _, b := range p.longStep.bends {
		roots = append(roots, b.curve)
	}
	isRoot := func(c *curve) bool { return p.point.vars[c.v].position != none && p.gather(c) >= poolSize/2 }
	for cuts := 0; cuts < len(p.costs.curves) && ctx.Err() == nil; cuts++ {
		k := slices.IndexFunc(roots, isRoot)
		if k < 0 {
			return
		}
		root := roots[k]
		rise, marginal := balance(&p.costs, p.members)
		blocker, moved := mover{}, false
		if marginal.curve != nil {
			blocker, moved = p.moveMembers(root)
		}
		switch {
		case !moved:
			p.widePivots = -mostWidePivots * mostWidePivots
			return
		case blocker.v == none:
			p.reroot(root, marginal, rise)
			return
		}
		p.costs.standAt(root)
		p.basis.breakEven(root.v)
		cut := p.cut(blocker)
		if cut == nil {
			return
		}
		roots = append(roots[:0], root, cut)
		p.refactorIfStale()
	}
}

// gather lists root and the nonbasic curved variables that it makes up for, and returns their number.
func (p *pool) gather(root *curve) int {
	b := &p.basis
	p.row = b.inverseRow(p.row, root.v)
	p.members = append(p.members[:0], member{curve: root, charge: b.vars[root.v].cost, pull: 1})
	for k := range p.costs.curves {
		c := &p.costs.curves[k]
		if c.rate == 0 || b.free[c.v] == 0 {
			continue
		}
		if pull, _ := b.problem.Charge(&b.columns[c.v], p.row); pull != 0 {
			charge, _ := b.problem.Charge(&b.columns[c.v], b.duals)
			p.members = append(p.members, member{curve: c, charge: charge, pull: pull})
		}
	}
	return len(p.members)
}

// reroot makes the member on whose segment a level pool's dual lies its root.
func (p *pool) reroot(root *curve, marginal member, rise float64) {
	c, pw := marginal.curve, &p.costs
	if c != root {
		p.direction.along(&p.basis, c.v, 1)
		p.basis.exchange(c.v, root.v, -marginal.pull, p.direction.column)
	}
	x, level := pw.vars[c.v].x, int64(math.Round(marginal.height(pw, rise)))
	pw.setLevel(c, max(pw.levelAt(c, x, -1), min(level, pw.levelAt(c, x, 1))))
	p.basis.breakEven(c.v)
}

// cut brings into the basis the member that pushes the blocker hardest against its bound, and returns it, or nil.
func (p *pool) cut(blocker mover) (best *curve) {
	b := &p.basis
	p.row = b.inverseRow(p.row, blocker.v)
	rate, hardest := 0.0, 0.0
	for _, m := range p.members {
		v := m.curve.v
		charge, _ := b.problem.Charge(&b.columns[v], p.row)
		push := -charge * blocker.rate
		if force := push * (m.probe - b.vars[v].x); b.free[v] != 0 && force > hardest {
			best, rate, hardest = m.curve, math.Copysign(1, push), force
		}
	}
	if best != nil {
		p.pivot(mover{best.v, rate})
	}
	return best
}

// moveMembers makes the move to the balance, or the part of it that no bound stops, and returns what stopped it.
// It does nothing, and reports false, if another curved variable would have to make up for it.
func (p *pool) moveMembers(root *curve) (blocker mover, moved bool) {
	b, d := &p.basis, &p.direction
	d.movers, d.entries = d.movers[:0], d.entries[:0]
	for _, m := range p.members {
		if change := m.probe - b.vars[m.curve.v].x; change != 0 && m.curve != root {
			d.movers, d.entries = append(d.movers, mover{m.curve.v, change}), b.problem.AppendEntries(d.entries, m.curve.v, change)
		}
	}
	members, length := len(d.movers), 1.0
	d.balance(b, d.entries, 1)
	blocker.v = none
	for _, m := range d.movers[members:] {
		x, speed := &b.vars[m.v], math.Abs(m.rate)
		switch {
		case m.v == root.v:
		case p.costs.curveOf(x) != nil:
			return mover{v: none}, false
		case x.room(m.rate)+harrisTolerance*x.size < length*speed:
			length, blocker = x.room(m.rate)/speed, m
		}
	}
	b.advance(d.movers, length)
	for _, m := range p.members {
		if m.curve == root {
			continue
		}
		if length == 1 {
			b.vars[m.curve.v].x = m.probe // exactly on the breakpoint
		}
		b.release(m.curve.v)
	}
	return blocker, true
}
