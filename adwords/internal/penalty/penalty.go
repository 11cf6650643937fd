// Package penalty holds the penalty functions f of the first stage: increasing maps from a fill in [0, 1]
// to the share of a site's top bid that is held against using it.
//
// With r = 1 - R and c = 1 - C, all but the linear one are made of four pieces:
//
//	lower(s) = max(0, 1 - r/s)     upper(s) = min(1, r/(1-s))      the envelope of robustness
//	a c/(a-s) below a              1 - c/(s-a) above a             the envelope of consistency at advice level a
package penalty

import "math"

// paperSwitch is the advice level up to which Algorithm 2 takes the highest penalty, with room for rounding.
const paperSwitch = 0.5 + 1e-9

type shape uint8

const (
	linear shape = iota
	closest
	paperHigh
	paperLow
)

// A Func is one site's penalty. The zero value is the linear one, f(s) = s.
type Func struct {
	shape   shape
	r, c, a float64
}

// Closest is the lower envelope of robustness below the advice level and the upper one above it.
func Closest(robustness, level float64) Func {
	return Func{shape: closest, r: 1 - robustness, a: level}
}

// Paper is the penalty printed in Algorithm 2.
func Paper(robustness, level float64) Func {
	root := robustness / (1 + math.Sqrt(1-robustness)) // 1 - sqrt(1-R), without the cancellation
	f := Func{shape: paperLow, r: 1 - robustness, c: root * root, a: level}
	if level <= paperSwitch {
		f.shape = paperHigh
	}
	return f
}

// At is f(s). At a jump it is the value on one side.
func (f Func) At(s float64) float64 {
	switch {
	case f.shape == linear:
		return s
	case f.shape == closest && s < f.a, f.shape == paperLow && s <= f.a:
		return f.lower(s)
	case f.shape == paperLow:
		return max(f.lower(s), 1-f.c/(s-f.a))
	case f.shape == paperHigh && s < f.a:
		return min(f.upper(s), f.a*f.c/(f.a-s))
	}
	return f.upper(s)
}

// Inverse is the fill at which f passes y, for y in [0, 1]: at 0 the last fill with no penalty,
// and at 1 the first with all of it. It is increasing in floating point too.
func (f Func) Inverse(y float64) float64 {
	var s float64
	switch f.shape {
	case linear:
		s = y
	case closest:
		s = 1 - f.r/y
		if s <= f.a {
			s = f.r / (1 - y)
			if s > f.a {
				s = f.a
			}
		}
	case paperHigh:
		s = max(0, 1-f.r/y, f.a-over(f.a*f.c, y))
	case paperLow:
		s = min(1, f.r/(1-y), f.a+over(f.c, 1-y))
	}
	return s
}

// Integral is the integral of f from 0 to s.
func (f Func) Integral(s float64) float64 {
	switch f.shape {
	case closest:
		t := min(s, f.a)
		return f.lowerIntegral(t) + (f.upperIntegral(s) - f.upperIntegral(t))
	case paperHigh: // the envelope of consistency is the lower of the two until short of a
		ac := f.a * f.c
		short := max(ac, ac*(1-f.a)/(f.r-ac))
		t := min(s, max(0, f.a-short))
		total := f.upperIntegral(s) - f.upperIntegral(t)
		if ac > 0 {
			total += ac * math.Log1p(t/max(f.a-t, short))
		}
		return total
	case paperLow: // and the higher of the two from beyond a
		beyond := max(f.c, over(f.a*f.c, max(0, f.r-f.c)))
		past := s - f.a - beyond
		if past <= 0 {
			return f.lowerIntegral(s)
		}
		total := f.lowerIntegral(f.a+beyond) + past
		if f.c > 0 {
			total -= f.c * (math.Log(past+beyond) - math.Log(beyond))
		}
		return total
	default:
		return s * s / 2
	}
}

func (f Func) lower(s float64) float64 {
	if s <= f.r {
		return 0
	}
	return 1 - f.r/s
}

func (f Func) upper(s float64) float64 {
	if 1-s <= f.r {
		return 1
	}
	return f.r / (1 - s)
}

func (f Func) lowerIntegral(s float64) float64 {
	if s <= f.r {
		return 0
	}
	return s - f.r - f.r*math.Log(s/f.r)
}

func (f Func) upperIntegral(s float64) float64 {
	curved := min(s, 1-f.r)
	return s - curved - f.r*math.Log1p(-curved)
}

// over is x/y, with 0/0 = 0.
func over(x, y float64) float64 {
	if x == 0 {
		return 0
	}
	return x / y
}
