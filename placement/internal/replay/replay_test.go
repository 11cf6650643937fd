package replay_test

import (
	"flag"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

var seeds = flag.Uint64("seeds", 1, "how many fortnights to replay at each load")

const campaigns, segments, fortnight = 25, 12, 14

// play plans each morning and books the plan. It returns the revenue, and the commitments that are missed by over 1%.
func play(t *testing.T, w *world, s placement.Settings) (revenue float64, missed int) {
	t.Helper()
	for today := range w.days {
		out, err := placement.Plan(t.Context(), []*placement.Problem{w.morning(today)}, s, nil)
		if err != nil {
			t.Fatal(err)
		}
		for j, site := range out.Results[0].Sites {
			c, spend := &w.campaigns[j], site.Plan.Spend
			if spend > min(c.daily, c.budget-c.spent)+1e-6 || spend > 0 && (today < c.first || today > c.last) {
				t.Errorf("on day %d, %+v spends %v", today, *c, spend)
			}
			c.spent, c.delivered, revenue = c.spent+spend, c.delivered+site.Plan.Units, revenue+spend
		}
	}
	for _, c := range w.campaigns {
		if c.delivered < 0.99*c.owed {
			missed++
		}
	}
	return revenue, missed
}

// hindsight knows every day, serves the commitments first, and has no pace.
func hindsight(t *testing.T, w *world) float64 {
	t.Helper()
	p, s := w.morning(0), defaults()
	p.Scenarios, p.Calendar.Scenarios = []placement.Scenario{{Weight: 1, Orders: p.Actuals}}, [][]placement.DayOrder{p.Calendar.Actuals}
	s.Pace = inf
	settled, _, err := placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{nil}, s)
	if err != nil {
		t.Fatal(err)
	}
	return settled[0].Hindsight
}

func TestFortnights(t *testing.T) {
	even := defaults()
	even.Policy = placement.Usual
	for _, load := range []float64{0.95, 1.4} {
		var shares [2]float64
		var misses [2]int
		for seed := range *seeds {
			best := hindsight(t, newWorld(seed, campaigns, segments, fortnight, load))
			for k, s := range []placement.Settings{defaults(), even} {
				revenue, missed := play(t, newWorld(seed, campaigns, segments, fortnight, load), s)
				shares[k], misses[k] = shares[k]+revenue/best/float64(*seeds), misses[k]+missed
			}
		}
		t.Logf("load %v: the plan earns %.1f%% of hindsight and misses %d commitments; even pacing %.1f%% and %d",
			load, 100*shares[0], misses[0], 100*shares[1], misses[1])
		if shares[0] < shares[1]-0.003 || misses[0] > misses[1] {
			t.Errorf("load %v: the plan does worse than even pacing", load)
		}
	}
}

func BenchmarkSixtyDays(b *testing.B) {
	problems := []*placement.Problem{newWorld(1, 200, 100, 61, 1.1).morning(0)}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := placement.Plan(b.Context(), problems, defaults(), nil); err != nil {
			b.Fatal(err)
		}
	}
}
