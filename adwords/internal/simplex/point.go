package simplex

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

const none = -1

// A variable is what a pivot needs of it. Phase 1 and the piecewise costs change its bounds and its cost as they go.
type variable struct {
	x, lo, up float64
	size      float64
	cost      float64
	set       int32 // of a lane; for a side variable, the complement of its index among them
	position  int32 // in the basis; none if nonbasic or a key
}

func (x *variable) isLane() bool { return x.set >= 0 }

// bound is the bound that x meets when it changes at rate.
func (x *variable) bound(rate float64) float64 {
	if rate > 0 {
		return x.up
	}
	return x.lo
}

func (x *variable) room(rate float64) float64 { return math.Abs(x.bound(rate) - x.x) }

// Which way a variable may enter the basis.
const (
	canRise uint8 = 1 << iota
	canFall
)

// A point is the value and the state of every variable.
type point struct {
	problem *lp.Problem
	columns []lp.Column // the problem's, or a copy with the costs of phase 1
	vars    []variable
	free    []uint8 // 0 if basic, a key, or fixed
	keys    []int32 // by set
	sides   int     // of the problem's, how many are loaded
}

func (pt *point) reset(p *lp.Problem) {
	*pt = point{problem: p, vars: pt.vars[:0], free: pt.free[:0], keys: pt.keys[:0]}
}

// load takes in the problem's costs and bounds, and any new variables, which start nonbasic at the given values.
// It returns the variables that are outside their bounds. The caller must mark the basic ones again.
func (pt *point) load(values []float64) (outside []int32) {
	p := pt.problem
	pt.columns = p.Columns
	pt.vars, pt.free = reuse.Resized(pt.vars, len(p.Columns)), reuse.Resized(pt.free, len(p.Columns))
	pt.keys = slices.Grow(pt.keys, len(p.Sets)-len(pt.keys))
	for k := len(pt.keys); k < len(p.Sets); k++ {
		pt.loadSet(int32(k), values)
	}
	for ; pt.sides < len(p.Sides); pt.sides++ {
		v := p.Sides[pt.sides]
		pt.vars[v] = variable{x: values[v], set: ^int32(pt.sides), position: none}
	}
	for v := range pt.vars {
		x, r := &pt.vars[v], &p.Ranges[v]
		x.lo, x.up, x.size, x.cost = r.Lo, r.Up, r.Size, p.Columns[v].Cost
		if x.x < x.lo || x.x > x.up {
			outside = append(outside, int32(v))
		}
		pt.free[v] = x.freedom()
	}
	for _, key := range pt.keys {
		pt.free[key] = 0
	}
	return outside
}

// loadSet gives the first lane of a set what the others leave, and makes the largest lane its key.
func (pt *point) loadSet(k int32, values []float64) {
	set := pt.problem.Sets[k]
	key, rest := set.First, set.Quantity
	values[key] = 0
	for v := set.First + 1; v < set.End; v++ {
		pt.vars[v] = variable{x: values[v], set: k, position: none}
		rest -= values[v]
		if values[v] > values[key] {
			key = v
		}
	}
	if math.Abs(rest) <= harrisTolerance*set.Quantity {
		rest = 0
	}
	if rest >= values[key] {
		key = set.First
	}
	values[set.First] = rest
	pt.vars[set.First] = variable{x: rest, set: k, position: none}
	pt.keys = append(pt.keys, key)
}

// release records which way the nonbasic variable v can move.
func (pt *point) release(v int32) { pt.free[v] = pt.vars[v].freedom() }

func (x *variable) freedom() (free uint8) {
	if x.x < x.up {
		free = canRise
	}
	if x.x > x.lo {
		free |= canFall
	}
	return free
}

// bound changes the working bounds of v.
func (pt *point) bound(v int32, lo, up float64) {
	x := &pt.vars[v]
	x.lo, x.up = lo, up
	if x.position == none && (!x.isLane() || pt.keys[x.set] != v) {
		pt.release(v)
	}
}

// advance goes length along a direction. A variable that reaches a bound, or a hair less, ends exactly on it.
func (pt *point) advance(movers []mover, length float64) {
	for _, m := range movers {
		x, change := &pt.vars[m.v], length*m.rate
		if x.room(m.rate) <= math.Abs(change)*(1+harrisTolerance) {
			x.x = x.bound(m.rate)
		} else {
			x.x += change
		}
	}
}

// values copies the values to out.
func (pt *point) values(out []float64) {
	for v := range pt.vars {
		out[v] = pt.vars[v].x
	}
}
