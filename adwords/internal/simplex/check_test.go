package simplex

import (
	"math"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/penalty"
)

// solved splits 10 units between two rows of 10 that pay 1 and 2, under the linear penalty: 10/3 and 20/3.
func solved(t *testing.T) (p *LP, rows, lanes [2]int32) {
	t.Helper()
	p = new(LP)
	p.Reset(0)
	for k := range rows {
		rows[k] = p.AddRow(0, 10, 10)
		p.SetCost(rows[k], float64(k+1))
		p.SetCurve(rows[k], penalty.Func{}, 10, float64(10*(k+1)))
	}
	p.AddSet(10)
	for k, row := range rows {
		lanes[k] = p.AddLane(0, NoRow, 0, row)
	}
	if err := p.Solve(t.Context()); err != nil {
		t.Fatal(err)
	}
	if got := p.Value(lanes[0]); math.Abs(got-10.0/3) > 1e-9 {
		t.Fatalf("the first lane has %v, want 10/3", got)
	}
	return p, rows, lanes
}

func TestCheckRefusesAWrongAnswer(t *testing.T) {
	for want, changes := range map[string][4]float64{ // to the two rows and the two lanes
		"a limit is missed":  {0, 0, 1e-6, -1e-6},
		"a demand is missed": {1e-6, 0, 1e-6, 0},
		"the duality gap":    {0.01, -0.01, 0.01, -0.01},
	} {
		p, rows, lanes := solved(t)
		for k, v := range append(rows[:], lanes[:]...) {
			p.vars[v].x += changes[k]
		}
		if err := p.check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	p, rows, _ := solved(t)
	p.price[rows[0]] = math.NaN()
	if p.check() == nil {
		t.Error("a price that is not a number passed")
	}
}
