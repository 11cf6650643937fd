package stock

import (
	"math"
	"strings"
	"testing"
)

// twoSites has 10 units of one product, of volume 2, for two sites with room for 6 and for 8, and one that has no lane.
// One demand can be served from either at 3 or at 1, and another only from the second.
func twoSites() *Model {
	demands := []Demand{{0, []Lane{{0, 0, 3}, {1, 1, 1}}}, {1, []Lane{{2, 1, 2}}}}
	return &Model{
		Lanes: 3, Room: []float64{12, 16, 100}, Products: []Product{{Units: 10, Volume: 2, Pack: 1, End: 3, Demands: demands}},
		Cells: []Cell{{Open: true}, {Site: 1, Open: true}, {Site: 2, Held: 5}},
	}
}

func TestAPlacementThatIsNotFeasibleIsRefused(t *testing.T) {
	for _, c := range []struct {
		x    []float64
		rule Rule
		want string
	}{
		{x: []float64{6, 4, 0}},
		{x: []float64{6 + 3e-9, 4 + 3e-9, 0}},
		{x: []float64{2, 8 - 8e-9, 0}},
		{x: []float64{5, 4, 1}, want: "site 2 cannot be sent"},
		{x: []float64{6, 5, -1}, want: "site 2 cannot be sent"},
		{x: []float64{math.NaN(), 4, 0}, want: "site 0 cannot be sent"},
		{x: []float64{5, 5 - 2e-8, 0}, want: "is placed, not 10"},
		{x: []float64{5, 5 + 2e-8, 0}, want: "is placed, not 10"},
		{x: []float64{6 + 1e-8, 4 - 1e-8, 0}, want: "site 0 is sent a volume"},
		{x: []float64{5 - 4e-9, 5 + 4e-9, 0}, rule: Rule{[]int{0}, 5, 5}},
		{x: []float64{5 + 4e-9, 5 - 4e-9, 0}, rule: Rule{[]int{0}, 5, 5}},
		{x: []float64{5 - 2e-8, 5 + 2e-8, 0}, rule: Rule{[]int{0}, 5, 9}, want: "rule 0"},
		{x: []float64{5 + 2e-8, 5 - 2e-8, 0}, rule: Rule{[]int{0}, 0, 5}, want: "rule 0"},
		{x: []float64{2 - 2.9e-9, 8, 0}, rule: Rule{[]int{0}, 2, 9}}, // by the rounding of the 10 units that it could be sent
		{x: []float64{2 - 3.1e-9, 8, 0}, rule: Rule{[]int{0}, 2, 9}, want: "rule 0"},
		{x: []float64{6, 4, 0}, rule: Rule{[]int{2}, 1e-10, 9}, want: "rule 0"},
		{x: []float64{6, 4, 0}, rule: Rule{[]int{0, 1}, 0, 9}, want: "rule 0"},
	} {
		m := twoSites()
		m.Rules = []Rule{c.rule}
		if err := m.Feasible(c.x); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v under %v: got %v, want %q", c.x, c.rule, err, c.want)
		}
	}
}

func TestTheFiguresOnSalesAreThoseOfTheManual(t *testing.T) {
	x := []float64{6, 4, 0}
	for name, c := range map[string]struct {
		change func(*Model)
		want   float64
	}{
		"alone, the second site has 4 of the 8 that it could":      {func(*Model) {}, 4. / 8},
		"with units on hand, only the lanes count":                 {func(m *Model) { m.Cells[0].Held = 1 }, 4. / 10},
		"and those at a site count towards its lanes":              {func(m *Model) { m.Cells[1].Held = 5 }, (5. + 4) / (5 + 10)},
		"beside another product too":                               {func(m *Model) { m.Cells[2] = Cell{Product: 1, Open: true} }, 4. / 10},
		"the dearer lane is the worse, as it has only its own bid": {func(m *Model) { m.Cells[1].Held = 90 }, (3.*6 + 4) / (3 * 10)},
	} {
		m := twoSites()
		c.change(m)
		if got := m.WorstCase(0, x); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
	if got := twoSites().WorstCase(0, []float64{3, 7, 0}); got != (3.*3+7)/(3*10) {
		t.Errorf("the first site has only half of what it could, so the lanes give the better bound: %v", got)
	}
	m := twoSites()
	m.Cells[1].Held = 1
	for want, forecast := range map[float64][]float64{(1. + 4) / (1 + 7): {3, 7, 0}, 1: {0, 0, 10}} {
		if got := m.Consistency(0, x, forecast); got != want {
			t.Errorf("against %v: %v, want %v", forecast, got, want)
		}
	}
	if got := m.Consistency(0, []float64{0, 10, 0}, []float64{0, 10, 0}); got != 1 {
		t.Errorf("a site that gets nothing either way gives %v", got)
	}
}
