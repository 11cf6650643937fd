package carry

import (
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/placement"
)

func TestUnsentFollowsTheReport(t *testing.T) {
	p := &placement.Problem{
		Sites:   []placement.Site{{Name: "A"}},
		Demands: []placement.Demand{{Name: "New", Quantity: 60}, {Name: "Loyal", Quantity: 30}, {Name: "Lapsed", Quantity: 10}},
		Lanes:   []adwords.Lane{{Demand: 0, Bid: 1}, {Demand: 1, Bid: 1}},
	}
	plan := []placement.Committed{{Demand: 0, Quantity: 20}, {Demand: 1, Quantity: 10}}
	for name, c := range map[string]struct {
		demand string
		units  float64
		want   []float64
	}{
		"named":            {"Loyal", 12, []float64{60, 18, 10}},
		"the plan's mix":   {"", 15, []float64{50, 25, 10}},
		"whole units":      {"", 10, []float64{53, 27, 10}},
		"beyond the plan":  {"", 60, []float64{20, 10, 10}},
		"beyond its lanes": {"", 95, []float64{0, 0, 5}},
		"beyond the day":   {"", 200, []float64{0, 0, 0}},
	} {
		if got := unsent(p, plan, []input.Delivered{{Site: "A", Demand: c.demand, Quantity: c.units}}); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v are left, want %v", name, got, c.want)
		}
	}
}
