package verify_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/verify"
)

// The variables of the example.
const (
	firstRow = 1 + iota
	secondRow
	leftOver
	firstLane
	secondLane
)

// example splits 10 units between two rows of 10 that pay 1 and 2, under the linear penalty: 10/3 and 20/3.
func example() (*lp.Problem, *lp.Solution) {
	p := new(lp.Problem)
	p.Reset(0)
	for pay := 1.0; pay <= 2; pay++ {
		row := p.AddRow(0, 10, 10)
		p.SetCost(row, pay)
		p.Curves = append(p.Curves, lp.Curve{Variable: row, Size: 10, Weight: 10 * pay})
	}
	p.AddSet(10)
	p.AddLane(0, lp.Entry{At: firstRow, Val: 1})
	p.AddLane(0, lp.Entry{At: secondRow, Val: 1})
	values := []float64{0, 10. / 3, 20. / 3, 0, 10. / 3, 20. / 3}
	return p, &lp.Solution{Values: values, Duals: []float64{0, -2. / 3, -2. / 3}, Keys: []int32{secondLane}}
}

func TestAWrongAnswerIsRefused(t *testing.T) {
	if err := verify.Solution(example()); err != nil {
		t.Fatal(err)
	}
	shift := func(amount float64, variables ...int) func(*lp.Problem, *lp.Solution) {
		return func(_ *lp.Problem, s *lp.Solution) {
			for k, v := range variables {
				s.Values[v] += amount * float64(1-k%2*2)
			}
		}
	}
	for _, c := range []struct {
		want  string
		spoil func(*lp.Problem, *lp.Solution)
	}{
		{"a limit is missed", shift(1e-6, firstLane, secondLane)},
		{"a demand is missed", shift(1e-6, leftOver)},
		{"the duality gap", shift(0.01, firstLane, secondLane, firstRow, secondRow)},
		{"the duality gap", func(_ *lp.Problem, s *lp.Solution) { s.Duals[firstRow] = math.NaN() }},
		{"outside its bounds", func(p *lp.Problem, _ *lp.Solution) { p.Bound(secondLane, 0, 4) }},
		{"outside its bounds", func(p *lp.Problem, _ *lp.Solution) { p.BoundRow(firstRow, 4, 10) }},
		{"outside its bounds", shift(math.NaN(), leftOver)},
		{"do not prove", func(_ *lp.Problem, s *lp.Solution) { s.Status = lp.Infeasible }},
		{"not one of its lanes", func(_ *lp.Problem, s *lp.Solution) { s.Keys[0] = firstRow }},
		{"not one of its lanes", func(_ *lp.Problem, s *lp.Solution) { s.Keys[0] = secondLane + 1 }},
		{"not the size", func(_ *lp.Problem, s *lp.Solution) { s.Keys = nil }},
		{"not the size", func(_ *lp.Problem, s *lp.Solution) { s.Values = s.Values[1:] }},
		{"not the size", func(_ *lp.Problem, s *lp.Solution) { s.Duals = nil }},
	} {
		p, s := example()
		c.spoil(p, s)
		if err := verify.Solution(p, s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
