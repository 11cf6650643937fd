package placement_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// fewestSplits tries each line in each site, and split.
func fewestSplits(lines []placement.OrderLine, room []float64) int {
	if len(lines) == 0 {
		return 0
	}
	fewest := 1 + fewestSplits(lines[1:], room)
	for j := range room {
		if units := lines[0].Quantity; room[j] >= units {
			room[j] -= units
			fewest = min(fewest, fewestSplits(lines[1:], room))
			room[j] += units
		}
	}
	return fewest
}

func TestOrderLinesAddUpToThePlanAndAreSplitAsSeldomAsCanBe(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 15))
		p := &placement.Problem{Demands: []placement.Demand{{Name: "Town"}}}
		for k := range 1 + r.IntN(7) {
			line := placement.OrderLine{Number: fmt.Sprint(k / 2), Quantity: float64(1 + r.IntN(12))}
			p.Orders, p.Demands[0].Quantity = append(p.Orders, line), p.Demands[0].Quantity+line.Quantity
		}
		for j := range 3 {
			p.Sites = append(p.Sites, placement.Site{Name: fmt.Sprint(j), Capacity: float64(1+r.IntN(36)) / 2, Budget: inf})
			p.Lanes = append(p.Lanes, adwords.Lane{Site: int32(j), Bid: float64(1 + j)})
		}
		result, _ := plan(t, p, with(func(s *placement.Settings) { s.Policy, s.Quick = placement.Greedy, true }))
		planned := []float64{p.Demands[0].Quantity - result.Plan.Units, sent(result, 0, 0), sent(result, 0, 1), sent(result, 0, 2)}
		bySite, byLine, parts, split := make([]float64, 4), map[int]float64{}, map[int]int{}, 0
		for _, s := range result.Shipments {
			bySite[s.Site+1] += s.Quantity
			byLine[s.Line] += s.Quantity
			parts[s.Line]++
		}
		for k, line := range p.Orders {
			near(t, "a line", byLine[k], line.Quantity)
			split += min(1, parts[k]-1)
		}
		for j, units := range planned {
			near(t, "a site", bySite[j], units)
		}
		if want := fewestSplits(p.Orders, planned); split != want {
			t.Errorf("seed %d: %d lines are split, and %d would do", seed, split, want)
		}
	}
}
