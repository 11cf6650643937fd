package model

import (
	"math"
	"testing"
)

// One site has a capacity of 10 and a budget of 30. Two demands of 8 bid 1 and 5, and a rule holds the first from 2 to 6.
func TestAnAllocationIsFeasibleJustUpToEachBound(t *testing.T) {
	first := Stage{Demand: []float64{8, 5.5}, Room: Amounts{30, 10, math.Inf(1)}, Rules: []Bounds{{2, 6}}}
	m := New(1, []Cell{{Volume: 1}}, []Lane{{0, 0, 1}, {1, 0, 5}}, []Rule{{Lanes: []int32{0}}}, first)
	for name, at := range map[string]func(by float64) []float64{
		"the rule's minimum": func(by float64) []float64 { return []float64{2 * (1 - by), 0} },
		"its maximum":        func(by float64) []float64 { return []float64{6 * (1 + by), 0} },
		"the demand":         func(by float64) []float64 { return []float64{2, 5.5 * (1 + by)} },
		"the budget":         func(by float64) []float64 { return []float64{4, 5.2 * (1 + by)} },
		"the capacity":       func(by float64) []float64 { return []float64{5.5, 4.5 * (1 + by)} },
	} {
		for by, feasible := range map[float64]bool{0: true, 9e-10: true, 3e-9: false, math.NaN(): false, math.Inf(1): false} {
			if err := m.Feasible(at(by), &m.First); (err == nil) != feasible {
				t.Errorf("%s, missed by %v: %v", name, by, err)
			}
		}
	}
	if err := m.Feasible([]float64{2 - 3e-9, 0}, &m.First); err != nil {
		t.Errorf("a minimum may lack the dust that is dropped from its lanes: %v", err)
	}
}
