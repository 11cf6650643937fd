package verify_test

import (
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// Each case is just feasible when by is 0, and infeasible when it is more, with the same duals as the proof.
func TestFarkasProofHoldsJustWhereThereIsNoSolution(t *testing.T) {
	for name, build := range map[string]func(a *answer, by float64){
		"a lane's minimum overfills a row": func(a *answer, by float64) {
			row := a.row(0, 8, 100, 0, 1)
			a.set(10, 0)
			a.lane(0, 4+by, inf, 0, in(row, 2))
		},
		"a lane's minimum leaves another too little": func(a *answer, by float64) {
			row := a.row(6, inf, 100, 0, -1)
			a.set(10, 0)
			a.lane(0, 4+by, inf, 0)
			a.lane(0, 0, inf, 0, in(row, 1))
		},
		"a lane's range is too short for a row's minimum": func(a *answer, by float64) {
			row := a.row(7, inf, 100, 0, -1)
			a.set(10, 0)
			a.lane(0, 3, 7-by, 0, in(row, 1))
		},
		"the best lanes come first": func(a *answer, by float64) {
			row := a.row(18+by, inf, 100, 0, -1)
			a.set(10, 0)
			a.lane(0, 0, inf, 0, in(row, 1))
			a.lane(0, 0, 4, 0, in(row, 3))
		},
		"two sets share a row": func(a *answer, by float64) {
			row := a.row(7+by, inf, 100, 0, -1)
			a.set(2, 0)
			a.lane(0, 0, inf, 0, in(row, 2))
			a.set(3, 0)
			a.lane(0, 0, inf, 0, in(row, 1))
		},
		"a column's minimum overfills a row": func(a *answer, by float64) {
			a.side(0, lp.Range{Lo: 4 + by, Up: inf, Size: 10}, 0, in(a.row(0, 4, 100, 0, 1), 1))
		},
		"a minimum above the column's size": func(a *answer, by float64) {
			a.side(0, lp.Range{Lo: 40, Up: inf, Size: 10}, 0, in(a.row(40+by, inf, 100, 0, -1), 1))
		},
		"the same, against a row's maximum": func(a *answer, by float64) {
			a.side(0, lp.Range{Lo: 40, Up: inf, Size: 10}, 0, in(a.row(0, 40-by, 100, 0, 1), 1))
		},
		"and the other way round": func(a *answer, by float64) {
			a.side(0, lp.Range{Lo: -inf, Up: -40, Size: 10}, 0, in(a.row(by-40, 0, 100, 0, -1), 1))
		},
		"a maximum below minus its size": func(a *answer, by float64) {
			a.side(0, lp.Range{Lo: -inf, Up: -40, Size: 10}, 0, in(a.row(-inf, -40-by, 100, 0, 1), 1))
		},
		"a column that may be negative": func(a *answer, by float64) {
			a.side(0, lp.Range{Lo: -4, Up: 3, Size: 10}, 0, in(a.row(-inf, -4-by, 100, 0, 1), 1))
		},
		"a column's maximum is too low": func(a *answer, by float64) {
			a.side(0, lp.Range{Up: 4 - by, Size: 10}, 0, in(a.row(4, 9, 100, 0, -1), 1))
		},
		"a free column goes as low as minus its size": func(a *answer, by float64) {
			a.side(0, lp.Range{Lo: -inf, Up: inf, Size: 10}, 0, in(a.row(-inf, -10-by, 100, 0, 1), 1))
		},
		"a set's minimums are over its quantity": func(a *answer, by float64) {
			a.set(10, 0)
			a.lane(0, 4, inf, 0)
			a.lane(0, 6+by, inf, 0)
		},
		"its maximums are under it": func(a *answer, by float64) {
			a.set(10, 0)
			a.Bound(a.Keys[0], 0, 4)
			a.lane(0, 1, 6-by, 0)
		},
	} {
		for by, proven := range map[float64]bool{-0.5: false, 0: false, 4e-15: false, 1e-12: true, 0.5: true} {
			a := emptyAnswer()
			build(a, by)
			if a.Status = lp.Infeasible; (a.check() == nil) != proven {
				t.Errorf("%s, by %v: %v", name, by, a.check())
			}
		}
	}
}
