package integer_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/integer"
)

// planted has 6 sets of 4 variables, and 4 rows with narrow bounds around a hidden point. It starts some moves away from there.
func planted(r *rand.Rand) (p *integer.Problem, keeps func() bool) {
	p = &integer.Problem{}
	for range 6 {
		for v := p.AddSet(4); int(v) < len(p.Values); v++ {
			p.Values[v] = float64(r.IntN(20))
		}
	}
	sums, entries, totals := make([]float64, 4), make([][]float64, 4), func() (totals [6]float64) {
		for v, x := range p.Values {
			totals[v/4] += x
		}
		return totals
	}
	dot := func(row int) (sum float64) {
		for v, x := range p.Values {
			sum += x * entries[row][v]
		}
		return sum
	}
	for row := range entries {
		for v := range p.Values {
			entries[row] = append(entries[row], float64(1+r.IntN(9))*float64(1-min(1, (v+row)%4)))
		}
		sums[row] = dot(row)
		at := p.AddRow(sums[row]-1, sums[row]+1)
		for v, amount := range entries[row] {
			p.Put(int32(v), at, amount)
		}
	}
	before := totals()
	for range 10 {
		if from := r.IntN(len(p.Values)); p.Values[from] > 0 {
			p.Values[from]--
			p.Values[from/4*4+r.IntN(4)]++
		}
	}
	for v, x := range p.Values {
		p.Aim(int32(v), x, 0)
	}
	return p, func() bool {
		off := slices.ContainsFunc([]int{0, 1, 2, 3}, func(row int) bool { return math.Abs(dot(row)-sums[row]) > 1 })
		return !off && totals() == before && slices.Min(p.Values) >= 0
	}
}

func TestRepairFindsAPlantedPointAndApproachKeepsIt(t *testing.T) {
	for seed := range uint64(100) {
		p, keeps := planted(rand.New(rand.NewPCG(seed, 1)))
		if !p.Repair() || !keeps() {
			t.Fatalf("seed %d: repaired to %v", seed, p.Values)
		}
		if p.Approach(); !keeps() {
			t.Fatalf("seed %d: approached to %v", seed, p.Values)
		}
	}
}

func TestApproachStopsAtARowAndAFailedRepairChangesNothing(t *testing.T) {
	var p integer.Problem
	p.AddSet(2)
	p.Put(1, p.AddRow(0, 7), 2)
	p.Values[0] = 10
	p.Aim(1, 10, 0)
	if p.Approach(); !slices.Equal(p.Values, []float64{7, 3}) {
		t.Errorf("approached to %v", p.Values)
	}
	p.Put(0, p.AddRow(15, 15), 2)
	if p.Repair() || !slices.Equal(p.Values, []float64{7, 3}) {
		t.Errorf("an even sum was made 15, by %v", p.Values)
	}
}
