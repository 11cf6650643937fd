package penalty

import (
	"math"
	"testing"
)

func forAll(test func(f Func, robustness, level float64)) {
	for _, robustness := range []float64{0, 1e-4, 0.15, 5. / 9, 0.6, 0.75} {
		for _, level := range []float64{0, 0.01, 0.3, 0.5, 0.51, 0.8, 1} {
			test(Closest(robustness, level), robustness, level)
			test(Paper(robustness, level), robustness, level)
		}
	}
	test(Func{}, 0.75, 0.5)
}

func TestInsideBothEnvelopes(t *testing.T) {
	forAll(func(f Func, robustness, a float64) {
		r := 1 - robustness
		c := math.Pow(1-math.Sqrt(r), 2)
		for s := 0.0005; s < 1; s += 0.001 {
			lo, hi := 1-r/s, r/(1-s)
			if s < a {
				hi = min(hi, a*c/(a-s))
			} else {
				lo = max(lo, 1-c/(s-a))
			}
			if y := f.At(s); !(y >= max(0, lo)-1e-12 && y <= min(1, hi)+1e-12) {
				t.Fatalf("%+v at %v is %v, outside [%v, %v]", f, s, y, lo, hi)
			}
		}
	})
}

func TestInverseAndIntegralAgreeWithTheFunction(t *testing.T) {
	const steps = 20000
	forAll(func(f Func, _, _ float64) {
		area, last := 0.0, 0.0
		for k := range steps + 1 {
			y := float64(k) / steps
			s := f.Inverse(y)
			if !(s >= last) || s > 1e-9 && f.At(s-1e-9) > y+1e-9 || s < 1-1e-9 && f.At(s+1e-9) < y-1e-9 {
				t.Fatalf("%+v: the inverse of %v is %v", f, y, s)
			}
			if got := f.Integral(y); !(math.Abs(got-area) <= 1.0/steps) {
				t.Fatalf("%+v: the integral up to %v is %v, want %v", f, y, got, area)
			}
			area, last = area+f.At(y+0.5/steps)/steps, s
		}
	})
}
