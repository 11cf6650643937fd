package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/penalty"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

const (
	firstLevels = 1 << 4
	refinement  = 1 << 4
	lastLevels  = 1 << 36 // duals, and with them fills, are then good to about 1e-11
	// finestLevels is for when that proves nothing, as where the bids in use are 1e-11 of a site's top bid.
	finestLevels = 1 << 46
)

// A curve is the penalty on one side variable.
type curve struct {
	v     int32
	f     penalty.Func
	size  float64 // the value of the variable at a fill of 1
	base  float64 // what a unit earns before the penalty
	rate  float64 // the cost of a unit where f is 1; 0 if the variable has no curve
	level int64   // of the segment that it stands on, which sets its cost
}

// A piecewise stands in for each penalty f with a piecewise-linear cost whose slopes are the multiples of 1/levels, each segment
// lying where f is nearest to its slope. The problem is then linear. Its optimum is the start for finer segments, and is
// exactly optimal for a penalty within 1/levels of f. The breakpoints follow from the inverse of f as they are
// needed, so none is stored, flats and jumps are exact, and finer segments cost no more than coarse ones.
type piecewise struct {
	*point
	curves []curve // by side variable; empty if there are none
	levels int64
	step   float64 // 1/levels
}

// load takes in the problem's curves, with the coarsest segments.
func (pw *piecewise) load() {
	pw.clear()
	if len(pw.problem.Curves) == 0 {
		return
	}
	pw.curves = reuse.Extended(pw.curves, pw.sides)
	for _, c := range pw.problem.Curves {
		base := pw.problem.Columns[c.Variable].Cost
		pw.curves[^pw.vars[c.Variable].set] = curve{v: c.Variable, f: c.F, size: c.Size, base: base, rate: c.Weight / c.Size}
	}
	pw.setLevels(firstLevels)
}

func (pw *piecewise) clear() { pw.curves = pw.curves[:0] }

func (pw *piecewise) curveOf(x *variable) *curve {
	if side := uint(^x.set); side < uint(len(pw.curves)) && pw.curves[side].rate != 0 {
		return &pw.curves[side]
	}
	return nil
}

// refine moves to the next finer segments, and reports false if there are none.
func (pw *piecewise) refine() bool {
	if len(pw.curves) == 0 || pw.levels >= lastLevels {
		return false
	}
	pw.setLevels(pw.levels * refinement)
	return true
}

func (pw *piecewise) setLevels(levels int64) {
	pw.levels, pw.step = levels, 1/float64(levels)
	for k := range pw.curves {
		if c := &pw.curves[k]; c.rate != 0 {
			pw.standAt(c)
		}
	}
}

// standAt puts c on the segment that holds its value.
func (pw *piecewise) standAt(c *curve) { pw.setLevel(c, pw.levelAt(c, pw.vars[c.v].x, -1)) }

func (pw *piecewise) setLevel(c *curve, level int64) {
	c.level = level
	if 2*level < pw.levels {
		pw.vars[c.v].cost = c.base - c.rate*float64(level)*pw.step
	} else { // the same, without cancellation where the penalty takes nearly all
		pw.vars[c.v].cost = c.base - c.rate + c.rate*float64(pw.levels-level)*pw.step
	}
}

// breakpoint is the upper end of a segment. The lowest and the highest segment are exactly where f is 0 and 1.
func (pw *piecewise) breakpoint(c *curve, level int64) float64 {
	switch {
	case level < 0:
		return 0
	case level >= pw.levels:
		return c.size
	case level == 0:
		return c.size * c.f.Inverse(0)
	case level == pw.levels-1:
		return c.size * c.f.Inverse(1)
	}
	return c.size * c.f.Inverse((float64(level)+0.5)*pw.step)
}

// levelAt returns the segment that a variable at x is on when it sets off at rate.
func (pw *piecewise) levelAt(c *curve, x, rate float64) int64 {
	reaches := func(level int64) bool {
		end := pw.breakpoint(c, level)
		return end > x || end == x && rate < 0
	}
	// The answer is the lowest level that reaches x. Widen a bracket (lo, hi] from the height of f, then halve it.
	hi := min(max(int64(c.f.At(x/c.size)/pw.step+0.5), 0), pw.levels)
	lo := hi - 1
	for width := int64(1); hi < pw.levels && !reaches(hi); width *= 8 {
		lo, hi = hi, min(hi+width, pw.levels)
	}
	for width := int64(1); lo >= 0 && reaches(lo); width *= 8 {
		lo, hi = max(lo-width, -1), lo
	}
	for hi-lo > 1 {
		if mid := (lo + hi) / 2; reaches(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return hi
}

// height is the level, not always whole, at which the penalty takes all that a unit earns after its charge.
func (pw *piecewise) height(c *curve, charge float64) float64 {
	return max(-1, min((c.base-charge)/c.rate, 2)) * float64(pw.levels)
}

// price says which way a curved variable should go under its charge: 1, -1, or 0 to stay.
func (pw *piecewise) price(c *curve, x *variable, charge float64) float64 {
	level := pw.height(c, charge)
	blur := dualTolerance * min(math.Abs(charge)/c.rate, 2) * float64(pw.levels)
	switch {
	case pw.breakpoint(c, int64(math.Ceil(level-blur))-1) > x.x && x.x < x.up:
		return 1
	case pw.breakpoint(c, int64(math.Floor(level+blur))) < x.x && x.x > x.lo:
		return -1
	}
	return 0
}
