package verify_test

import (
	"math"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/verify"
)

// An answer is a problem and a claim about it. It begins with an optimal variable that puts 1e6 at stake, so that a gap of 0.01 is allowed.
type answer struct {
	lp.Problem
	lp.Solution
}

const allowed = 0.01

var inf = math.Inf(1)

func newAnswer() *answer {
	a := emptyAnswer()
	a.side(1000, lp.Range{Lo: 1000, Up: 1000, Size: 1000}, 1000)
	return a
}

func emptyAnswer() *answer {
	a := &answer{Solution: lp.Solution{Values: []float64{0}, Duals: []float64{0}}}
	a.Reset(0)
	return a
}

func (a *answer) side(cost float64, r lp.Range, x float64, entries ...lp.Entry) int32 {
	a.Values = append(a.Values, x)
	return a.AddColumn(cost, r, entries...)
}

func (a *answer) row(lo, up, size, activity, dual float64) int32 {
	a.Values, a.Duals = append(a.Values, activity), append(a.Duals, dual)
	return a.AddRow(lo, up, size)
}

// set begins a set whose key is the part left over.
func (a *answer) set(quantity, leftOver float64) {
	a.Values, a.Keys = append(a.Values, leftOver), append(a.Keys, a.AddSet(quantity))
}

func (a *answer) lane(cost, lo, up, x float64, entries ...lp.Entry) int32 {
	v := a.AddLane(cost, entries...)
	a.Bound(v, lo, up)
	a.Values = append(a.Values, x)
	return v
}

func (a *answer) key(v int32) { a.Keys[len(a.Keys)-1] = v }

func (a *answer) check() error { return verify.Solution(&a.Problem, &a.Solution) }

func in(row int32, amount float64) lp.Entry { return lp.Entry{At: row, Val: amount} }

// Each case has one flaw, built to be worth exactly gap. Just under what is allowed it must pass, and just over it must not.
func TestEveryTermOfTheGapCountsInFull(t *testing.T) {
	for name, build := range map[string]func(a *answer, gap float64){
		"a lane that loses is used":   func(a *answer, g float64) { a.set(10, 6); a.lane(-g/4, 0, inf, 4) },
		"the same above its minimum":  func(a *answer, g float64) { a.set(10, 3); a.lane(-g/4, 3, inf, 7) },
		"the same at its maximum":     func(a *answer, g float64) { a.set(10, 6); a.lane(-g/4, 0, 4, 4) },
		"a lane that gains is unused": func(a *answer, g float64) { a.set(10, 10); a.lane(g/10, 0, inf, 0) },
		"the same, partly used":       func(a *answer, g float64) { a.set(10, 6); a.lane(g/6, 0, inf, 4) },
		"the same, up to its maximum": func(a *answer, g float64) { a.set(10, 9); a.lane(g/2, 0, 3, 1) },
		"two such lanes add up":       func(a *answer, g float64) { a.set(10, 10); a.lane(g/4, 0, 2, 0); a.lane(g/6, 0, 3, 0) },
		"but only to the quantity":    func(a *answer, g float64) { a.set(10, 10); a.lane(g/10, 0, inf, 0); a.lane(g/20, 0, inf, 0) },
		"a lane that gains is full":   func(a *answer, g float64) { a.set(10, 7); a.lane(1, 0, 3, 3); a.lane(g/2, 0, 2, 0) },
		"a key that loses is used":    func(a *answer, g float64) { a.set(10, 0); a.key(a.lane(-g/10, 0, inf, 10)) },
		"two sets add up":             func(a *answer, g float64) { a.set(5, 5); a.lane(g/10, 0, inf, 0); a.set(5, 5); a.lane(g/10, 0, inf, 0) },
		"a column could rise":         func(a *answer, g float64) { a.side(g/5, lp.Range{Lo: 1, Up: 8, Size: 10}, 3) },
		"a column could fall":         func(a *answer, g float64) { a.side(-g/2, lp.Range{Lo: 1, Up: 8, Size: 10}, 3) },
		"it could rise to its size":   func(a *answer, g float64) { a.side(g/7, lp.Range{Up: inf, Size: 10}, 3) },
		"it could fall to minus that": func(a *answer, g float64) { a.side(-g/13, lp.Range{Lo: -inf, Up: 8, Size: 10}, 3) },
		"a row with room has a price": func(a *answer, g float64) { a.row(0, 4, 10, 0, g/4) },
		"a row over its minimum too":  func(a *answer, g float64) { a.row(-4, 4, 10, 0, -g/4) },
		"a column past its size helps none": func(a *answer, g float64) {
			a.side(1e-3, lp.Range{Up: inf, Size: 10}, 20)
			a.side(-1e-3, lp.Range{Lo: -inf, Size: 10}, -20)
			a.side(g, lp.Range{Up: 1, Size: 1}, 0)
		},
		"the same, at its minimum":                func(a *answer, g float64) { a.set(10, 7); a.lane(-1, 3, inf, 3); a.lane(g/2, 0, 2, 0) },
		"the same, at 0 under a negative minimum": func(a *answer, g float64) { a.set(10, 10); a.lane(-g/2, -2, inf, 0) },
		"a lane gains only as far as its row allows": func(a *answer, g float64) {
			row := a.row(0, 2, 2, 0, 0)
			a.set(10, 10)
			a.lane(g/2, 0, inf, 0, in(row, 1))
		},
		"a full lane sets no pace for the others": func(a *answer, g float64) {
			a.set(10, 7)
			a.lane(1, 0, 3, 3)
			a.lane(g/10, 0, inf, 0)
			a.lane(g/10, 0, inf, 0)
		},
		"one that is past that helps none": func(a *answer, g float64) {
			row := a.row(0, 5, 2, 5, 0)
			a.set(10, 5)
			a.lane(g, 0, inf, 5, in(row, 1))
			a.lane(g/2, 0, 2, 0)
		},
		"a steep penalty": func(a *answer, g float64) {
			a.curve(5-math.Sqrt(2*g), 5, 0, 10)
			a.Curves[0].Weight = 100
		},
		"a lane pays for all its rows": func(a *answer, g float64) {
			rows := [...]lp.Entry{in(a.row(2, 2, 20, 2, 1), 1), in(a.row(4, 4, 20, 4, 2), 2), in(a.row(2, 2, 20, 2, 3), 1)}
			a.set(10, 8)
			a.lane(8+g/8, 0, inf, 2, rows[:]...)
		},
		"and so does the key": func(a *answer, g float64) {
			row := a.row(10, 10, 20, 10, 3)
			a.set(10, 0)
			a.key(a.lane(3-g/10, 0, inf, 10, in(row, 1)))
		},
		"and a column": func(a *answer, g float64) {
			a.side(6+g/5, lp.Range{Up: 8, Size: 10}, 3, in(a.row(6, 6, 20, 6, 3), 2))
		},
		"a row is missed, at its dual": func(a *answer, g float64) { a.row(0x1p-10, 0x1p-10, 1e8, 0x1p-10, g*0x1p10) },
		"the same, the other way":      func(a *answer, g float64) { a.row(-0x1p-10, -0x1p-10, 1e8, -0x1p-10, -g*0x1p10) },
		"a set is missed, at its dual": func(a *answer, g float64) {
			const quantity, miss = 0x1p26, 0x1p-10
			row := a.row(quantity-miss, quantity-miss, inf, quantity-miss, g/miss)
			a.set(quantity, 0)
			a.Bound(a.Keys[0], 0, 0)
			a.key(a.lane(0, 0, inf, quantity-miss, in(row, 1)))
		},
		"and not at its key's cost": func(a *answer, g float64) {
			row := a.row(0x1p-10, 0x1p-10, 0x1p26, 0x1p-10, 100)
			a.set(0x1p26, 0x1p26)
			a.key(a.lane(100, 0x1p-10, 0x1p-10, 0x1p-10, in(row, 1)))
			a.side(g, lp.Range{Up: 1, Size: 1}, 0)
		},
		"a fill is under its best":       func(a *answer, g float64) { a.curve(5-math.Sqrt(20*g), 0.5, 0, 10) },
		"a fill is over its best":        func(a *answer, g float64) { a.curve(5+math.Sqrt(20*g), 0.5, 0, 10) },
		"a fill should be at its top":    func(a *answer, g float64) { a.curve(10+10*(1-math.Sqrt(1+g/5)), 2, 0, 10) },
		"a fill should be at its bottom": func(a *answer, g float64) { a.curve(10*(math.Sqrt(1+g/5)-1), -1, 0, 10) },
		"its best is over its bounds":    func(a *answer, g float64) { a.curve(9-math.Sqrt(25+20*g), 0.9, 0, 4) },
		"its best is under its bounds":   func(a *answer, g float64) { a.curve(1+math.Sqrt(25+20*g), 0.1, 6, 10) },
	} {
		for share, proven := range map[float64]bool{0: true, 0.98: true, 1.02: false, 50: false} {
			a := newAnswer()
			build(a, share*allowed)
			if err := a.check(); (err == nil) != proven {
				t.Errorf("%s, by %v of what is allowed: %v", name, share, err)
			}
		}
	}
}

// curve adds a variable that earns cost x - x²/20.
func (a *answer) curve(x, cost, lo, up float64) {
	a.Curves = append(a.Curves, lp.Curve{Variable: a.side(cost, lp.Range{Lo: lo, Up: up, Size: 10}, x), Size: 10, Weight: 10})
}

// Each case is optimal, and puts exactly 1e6 at stake.
func TestTheGapIsHeldAgainstWhatIsAtStake(t *testing.T) {
	priced := func(a *answer, sum, dual float64) lp.Entry { return in(a.row(sum, sum, inf, sum, dual), 1) }
	for name, build := range map[string]func(a *answer){
		"what lanes earn": func(a *answer) { a.set(1000, 0); a.lane(1000, 500, 500, 500); a.lane(1000, 500, 500, 500) },
		"what they lose":  func(a *answer) { a.set(1000, 0); a.lane(-1000, 1000, 1000, 1000) },
		"what columns lose": func(a *answer) {
			a.side(-1000, lp.Range{Lo: 500, Up: 500, Size: 500}, 500)
			a.side(1000, lp.Range{Lo: -500, Up: -500, Size: 500}, -500)
		},
		"a penalty": func(a *answer) {
			a.Curves = append(a.Curves, lp.Curve{Variable: a.side(0, lp.Range{Lo: 10, Up: 10, Size: 10}, 10), Size: 10, Weight: 2e6})
		},
		"what one lane could earn": func(a *answer) {
			row := priced(a, 0, 1000)
			a.set(1000, 1000)
			a.lane(1000, 0, inf, 0, row)
			a.lane(900, 0, inf, 0, row)
			a.lane(5000, 0, 0, 0, row) // this one could not
		},
		"what one column could earn": func(a *answer) {
			row := priced(a, 0, 5000)
			a.side(1000, lp.Range{Up: 1000, Size: 2000}, 0, row)
			a.side(900, lp.Range{Up: inf, Size: 1000}, 0, row)
		},
		"but not a fixed one": func(a *answer) {
			a.side(1000, lp.Range{Lo: 1000, Up: 1000, Size: 1000}, 1000)
			a.set(1000, 1000)
			a.lane(5000, 0, 0, 0)
			a.side(5000, lp.Range{Size: 1000}, 0)
		},
	} {
		for share, proven := range map[float64]bool{0.98: true, 1.02: false} {
			a := emptyAnswer()
			build(a)
			a.row(0, 1, 1, 0, share*allowed)
			if err := a.check(); (err == nil) != proven {
				t.Errorf("%s, with %v of the gap that is allowed: %v", name, share, err)
			}
		}
	}
}

// Duals of 2^50 have their last digit at 0.25, so a reduced cost of 1 is rounding, and one of 8 is not.
func TestOnlyAHeldProblemIsForgivenItsRounding(t *testing.T) {
	const vast = 0x1p50
	cancelling := func(a *answer, reduced float64) []lp.Entry {
		return []lp.Entry{in(a.row(0, 0, inf, 0, vast), 1), in(a.row(0, 0, inf, 0, -vast-reduced), 1)}
	}
	for name, build := range map[string]func(a *answer, reduced float64){
		"a column": func(a *answer, r float64) { a.side(0, lp.Range{Up: 1, Size: 1}, 0, cancelling(a, r)...) },
		"a column that loses": func(a *answer, r float64) {
			a.side(0, lp.Range{Lo: -1, Size: 1}, 0, cancelling(a, -r)...)
		},
		"a lane": func(a *answer, r float64) { entries := cancelling(a, r); a.set(1, 1); a.lane(0, 0, inf, 0, entries...) },
		"a lane that loses as much as it costs": func(a *answer, r float64) {
			row := a.row(0, 0, inf, 0, -vast-r)
			a.set(1, 1)
			a.lane(-vast, 0, inf, 0, in(row, 1))
		},
		"a key that does": func(a *answer, r float64) {
			row := a.row(0, 0, inf, 0, -vast-r)
			a.set(1, 1)
			a.key(a.lane(-vast, 0, inf, 0, in(row, 1)))
		},
		"a key": func(a *answer, r float64) {
			entries := cancelling(a, r)
			a.set(1, 1)
			a.key(a.lane(0, 0, inf, 0, entries...))
		},
	} {
		for _, c := range []struct {
			held, proven bool
			reduced      float64
		}{{true, true, 4}, {true, false, 5}, {false, false, 1}} {
			a := newAnswer()
			build(a, c.reduced)
			a.Held = c.held
			if err := a.check(); (err == nil) != c.proven {
				t.Errorf("%s, %+v: %v", name, c, err)
			}
		}
	}
	a := newAnswer()
	a.row(0x1p-10, 0x1p-10, 1e8, 0x1p-10, 1e6)
	if a.Held = true; a.check() != nil {
		t.Errorf("a held problem is charged for its residuals: %v", a.check())
	}
}

func TestRowsAndSetsMustAddUp(t *testing.T) {
	for share, proven := range map[float64]bool{0.9: true, -0.9: true, 1.1: false, -1.1: false} {
		for _, status := range []lp.Status{lp.Optimal, lp.Feasible} {
			row, set := newAnswer(), newAnswer()
			row.row(-1, 1, 50, share*50e-10, 0)
			set.set(50, 50+share*50e-10)
			row.Status, set.Status = status, status
			if (row.check() == nil) != proven || (set.check() == nil) != proven {
				t.Errorf("missed by %v of what is allowed: a row %v; a set %v", share, row.check(), set.check())
			}
		}
	}
}

func TestAFeasibleAnswerNeedNotBeOptimalButKeepsItsBounds(t *testing.T) {
	for x, proven := range map[float64]bool{1: true, 8: true, math.Nextafter(1, 0): false, math.Nextafter(8, 9): false} {
		a := newAnswer()
		a.side(100, lp.Range{Lo: 1, Up: 8, Size: 10}, x)
		if a.Status = lp.Feasible; (a.check() == nil) != proven {
			t.Errorf("%v, within 1 and 8: %v", x, a.check())
		}
	}
}
