package simplex

import (
	"context"
	"errors"
	"math"
)

const (
	// gainTolerance is the gain, relative to the terms that make it up, under which a move is not worth making.
	gainTolerance = 1e-11
	// fineTolerance replaces it when the first answer cannot be proven.
	fineTolerance = 2e-15
	// pivotsPerVariable caps the work of one descent, far above what any has needed.
	pivotsPerVariable = 2000
	// pollEvery is the number of pivots between looks at the context.
	pollEvery = 256
	// smallProblem is the number of variables up to which Lean has the same effort to spend.
	smallProblem = 100_000
)

var errStalled = errors.New("the search for the optimum did not end")

// Solve finds an optimum and proves it. At most one lane for each set and row lies strictly between its bounds.
// After an error, p is only good for Reset.
func (p *LP) Solve(ctx context.Context) error {
	if !p.started {
		p.start()
	}
	p.tolerance = gainTolerance
	for more := true; more; more = p.refine() {
		if err := p.descend(ctx); err != nil {
			return err
		}
	}
	err := p.finish(ctx)
	if err != nil && ctx.Err() == nil {
		p.tolerance = fineTolerance
		p.setLevels(finestLevels)
		p.correct()
		if err = p.descend(ctx); err == nil {
			err = p.finish(ctx)
		}
	}
	return err
}

// Lean is Solve, after Narrow, for a preference that is not worth any price: it gives up once its pivots have
// changed effort values for each variable. The solution is then feasible, and so still optimal for what came before.
func (p *LP) Lean(ctx context.Context, effort int) error {
	p.tolerance, p.effort = gainTolerance, effort*max(len(p.vars), smallProblem)
	err := p.descend(ctx)
	p.effort = math.MaxInt
	if err != nil && !errors.Is(err, errStalled) {
		return err
	}
	if _, err = p.misses(); err != nil {
		p.correct()
		_, err = p.misses()
	}
	return err
}

// descend pivots until no variable gains under freshly computed prices.
func (p *LP) descend(ctx context.Context) error {
	p.refactor()
	p.restartPricing()
	p.strain = 0
	fresh := true
	for tries := 0; tries < pivotsPerVariable*len(p.vars) && p.effort > 0; tries++ {
		if tries%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		v, direction := p.choose()
		switch {
		case v == none && fresh:
			return nil
		case v == none:
			p.refactor()
			p.restartPricing()
			fresh = true
		case p.pivot(v, direction, false):
			p.restartPricing()
			fresh, p.careful = false, false
			if p.watchPool() {
				p.levelPool(ctx)
			}
			if p.basis.Stale() {
				p.refactor()
			}
		case fresh && !p.careful: // the gain was only rounding, and may have hidden a real one
			p.careful = true
			p.restartPricing()
		}
	}
	return errStalled
}

// finish moves the lanes that a start left between their bounds, at no loss, to a vertex, and checks the result.
func (p *LP) finish(ctx context.Context) error {
	for v := p.sides; v < int32(len(p.vars)); v++ {
		if p.free[v] != canRise|canFall {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		p.pivot(v, -1, true)
		if p.basis.Stale() {
			p.refactor()
		}
	}
	return p.check()
}

// start makes the first basis: the activity of every row, and the largest lane of each set as its key.
func (p *LP) start() {
	p.started, p.effort = true, math.MaxInt
	p.sets = append(p.sets, set{first: int32(len(p.vars))})
	p.free = zeroed(p.free, int32(len(p.vars)))
	for k := range len(p.sets) - 1 {
		s := &p.sets[k]
		rest := s.quantity
		s.key = s.first
		for v := s.first + 1; v < p.sets[k+1].first; v++ {
			rest -= p.vars[v].x
			if p.vars[v].x > p.vars[s.key].x {
				s.key = v
			}
			p.release(v)
		}
		if over := &p.vars[s.first]; rest > slop*s.quantity {
			over.x = min(rest, over.up)
		}
		if p.vars[s.first].x >= p.vars[s.key].x {
			s.key = s.first
		}
		p.release(s.first)
		p.free[s.key] = 0
	}
	p.measure()
	p.basic, p.price = zeroed(p.basic, p.rows), zeroed(p.price, p.rows)
	for r, activity := range p.activities() {
		row := &p.vars[r]
		p.basic[r], row.place, row.x = int32(r), int32(r), max(row.lo, min(activity, row.up))
	}
	for v := p.rows; v < p.sides; v++ {
		p.release(v)
	}
	p.placeOnStairs()
}

// measure tightens the scale of the side variables to what the lanes can reach, so that a huge limit loosens no tolerance.
func (p *LP) measure() {
	reach := zeroed(p.rowSize, p.rows)
	for v := p.sides; v < int32(len(p.vars)); v++ {
		c, scale := &p.cols[v], p.vars[v].scale
		reach[c.row[0]] += c.coef[0] * scale
		reach[c.row[1]] += c.coef[1] * scale
	}
	for v := p.rows; v < p.sides; v++ {
		entries, useful := p.wide.Column(v-p.rows), 0.0
		for _, e := range entries {
			if e.Val < 0 {
				useful = max(useful, -reach[e.At]/e.Val)
			}
		}
		if useful > 0 {
			p.vars[v].scale = min(p.vars[v].scale, useful)
		}
		for _, e := range entries {
			reach[e.At] += math.Abs(e.Val) * p.vars[v].scale
		}
	}
	for r := range reach {
		if reach[r] > 0 {
			p.vars[r].scale = min(p.vars[r].scale, reach[r])
		}
		reach[r] = p.vars[r].scale
	}
	p.rowSize = reach
}

// release records which way the nonbasic variable v can move.
func (p *LP) release(v int32) {
	x, free := &p.vars[v], uint8(0)
	if x.x < x.up {
		free = canRise
	}
	if x.x > x.lo {
		free |= canFall
	}
	p.free[v] = free
}
