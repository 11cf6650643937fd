package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/penalty"
)

// A penalty f is stood in for by a staircase whose heights are the multiples of 1/levels, each tread lying where f
// is nearest to its height. The problem is then linear. Its optimum is the start for a finer staircase, and is
// exactly optimal for a penalty within 1/levels of f. The treads follow from the inverse of f as they are
// needed, so none is stored, flats and jumps are exact, and a finer staircase costs no more than a coarse one.
const (
	firstLevels = 1 << 4
	refinement  = 1 << 4
	lastLevels  = 1 << 36 // prices, and with them fills, are then good to about 1e-11
	// finestLevels is for when that proves nothing, as where the bids in use are 1e-11 of a site's top bid.
	finestLevels = 1 << 46
	// priceNoise is the relative rounding in a price.
	priceNoise = 1e-13
)

// A curve is the penalty on one side variable.
type curve struct {
	f     penalty.Func
	size  float64 // the value of the variable at a fill of 1
	base  float64 // what a unit earns before the penalty
	rate  float64 // the cost of a unit where f is 1; 0 if the variable has no curve
	level int64   // the tread that it stands on, which sets its cost
}

type stairs struct {
	curves []curve // by side variable; empty if there are none
	levels int64
	step   float64 // 1/levels
	bends  []bend
}

// SetCurve charges side variable v, which lies in [0, size], weight times the integral of f up to v/size.
// Its cost must be set first.
func (p *LP) SetCurve(v int32, f penalty.Func, size, weight float64) {
	for len(p.curves) <= int(v) {
		p.curves = append(p.curves, curve{})
	}
	p.curves[v] = curve{f: f, size: size, base: p.cols[v].cost, rate: weight / size}
	p.levels, p.step = firstLevels, 1.0/firstLevels
	if p.started {
		p.standAt(v)
	}
}

func (p *LP) curveOf(v int32) *curve {
	if int(v) < len(p.curves) && p.curves[v].rate != 0 {
		return &p.curves[v]
	}
	return nil
}

// refine moves to the next staircase, and reports false if there is none.
func (p *LP) refine() bool {
	if len(p.curves) == 0 || p.levels >= lastLevels {
		return false
	}
	p.setLevels(p.levels * refinement)
	return true
}

func (p *LP) setLevels(levels int64) {
	p.levels, p.step = levels, 1/float64(levels)
	p.placeOnStairs()
}

func (p *LP) placeOnStairs() {
	for v := range p.curves {
		if p.curves[v].rate != 0 {
			p.standAt(int32(v))
		}
	}
}

func (p *LP) standAt(v int32) { p.setLevel(v, p.levelAt(&p.curves[v], p.vars[v].x, -1)) }

func (p *LP) setLevel(v int32, level int64) {
	c := &p.curves[v]
	c.level = level
	if 2*level < p.levels {
		p.cols[v].cost = c.base - c.rate*float64(level)*p.step
	} else { // the same, without cancellation where the penalty takes nearly all
		p.cols[v].cost = c.base - c.rate + c.rate*float64(p.levels-level)*p.step
	}
}

// edge is the upper end of a tread. The lowest and the highest tread are exactly where f is 0 and 1.
func (s *stairs) edge(c *curve, level int64) float64 {
	switch {
	case level < 0:
		return 0
	case level >= s.levels:
		return c.size
	case level == 0:
		return c.size * c.f.Inverse(0)
	case level == s.levels-1:
		return c.size * c.f.Inverse(1)
	}
	return c.size * c.f.Inverse((float64(level)+0.5)*s.step)
}

// levelAt returns the tread that a variable at x is on when it sets off in direction.
func (s *stairs) levelAt(c *curve, x, direction float64) int64 {
	reaches := func(level int64) bool {
		edge := s.edge(c, level)
		return edge > x || edge == x && direction < 0
	}
	// The answer is the lowest level that reaches x. Widen a bracket (lo, hi] from the height of f, then halve it.
	hi := min(max(int64(c.f.At(x/c.size)/s.step+0.5), 0), s.levels)
	lo := hi - 1
	for width := int64(1); hi < s.levels && !reaches(hi); width *= 8 {
		lo, hi = hi, min(hi+width, s.levels)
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

// height is the level, not always whole, at which the penalty takes all that a unit earns.
func (s *stairs) height(c *curve, worth float64) float64 {
	return max(-1, min((c.base+worth)/c.rate, 2)) * float64(s.levels)
}

// priceCurve says which way a curved variable at x should go if the rows make a unit of it worth so much.
func (s *stairs) priceCurve(c *curve, x, worth float64) float64 {
	level := s.height(c, worth)
	blur := priceNoise * min(math.Abs(worth)/c.rate, 2) * float64(s.levels)
	switch {
	case s.edge(c, int64(math.Ceil(level-blur))-1) > x:
		return 1
	case s.edge(c, int64(math.Floor(level+blur))) < x:
		return -1
	}
	return 0
}
