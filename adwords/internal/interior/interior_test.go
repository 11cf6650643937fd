package interior

import (
	"math"
	"testing"
)

// Ten units now can go to two sites of 10. Later, 7 units that only the first can take are worth 3 each, in one of two
// scenarios. A unit now earns 2 at the first site and 1 at the second, so the first is filled up to the 3 that are never needed.
func TestGuessIsNearTheOptimum(t *testing.T) {
	lane := func(row int32, bid float64) Lane {
		return Lane{Bid: bid, Coef: [2]float64{0.1}, Row: [2]int32{row, row}}
	}
	n := Network{Lanes: []Lane{lane(0, 2), lane(1, 1), {}, lane(0, 3), {}}, First: []int32{0, 3, 5}, Rows: 2}
	for weight, want := range map[float64]float64{0.5: 3, 0.25: 10} { // at the lower weight, waiting does not pay
		x, err := Guess(t.Context(), n, []Stage{{[]float64{10, 0}, 1}, {[]float64{0, 7}, weight}, {[]float64{0, 0}, 1 - weight}})
		if err != nil || math.Abs(x[0]-want) > 1e-4 || math.Abs(x[1]-(10-want)) > 1e-4 {
			t.Errorf("at weight %v: got %v and %v, want %v at the first site", weight, x, err, want)
		}
	}
}
