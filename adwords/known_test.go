package adwords_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*max(1, math.Abs(want))) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

func capacities(limits ...float64) []adwords.Site {
	sites := make([]adwords.Site, len(limits))
	for j, limit := range limits {
		sites[j] = adwords.Site{Capacity: limit, Budget: inf}
	}
	return sites
}

// illustration is the paper's worked example: four sites worth 1, 1, 2 and 4, and two demands.
func illustration(t *testing.T) sample {
	t.Helper()
	return newSample(t, capacities(1, 1, 1, 1), []float64{1, 1}, []adwords.Lane{{0, 0, 1}, {0, 1, 1}, {0, 2, 2}, {1, 2, 2}, {1, 3, 4}})
}

func TestKnownAnswers(t *testing.T) {
	root := math.Sqrt(0.4)
	tight := newSample(t, capacities(1, 1), []float64{1}, []adwords.Lane{{0, 0, 1/root - 1}, {0, 1, 1}})
	balanced := newSample(t, capacities(100, 100), []float64{100}, []adwords.Lane{{0, 0, 1}, {0, 1, 1}})
	mild, extreme := adwords.Allocation{0, 0, 1, 0, 1}, adwords.Allocation{0, 1, 0, 1, 0}
	for _, c := range []struct {
		name   string
		in     sample
		advice adwords.Allocation
		o      adwords.Options
		fills  []float64
		want   adwords.Guarantee
	}{
		{"mild advice is followed", illustration(t), mild, adwords.Options{Robustness: 5. / 9},
			[]float64{0, 0, 1, 1}, adwords.Guarantee{6. / 7, 1}},
		{"extreme advice is hedged", illustration(t), extreme, adwords.Options{Robustness: 5. / 9},
			[]float64{0, 5. / 9, 1, 4. / 9}, adwords.Guarantee{43. / 72, 59. / 63}},
		{"the same with the paper's penalty", illustration(t), extreme, adwords.Options{Robustness: 5. / 9, Penalty: adwords.Paper},
			[]float64{0, 5. / 9, 1, 4. / 9}, adwords.Guarantee{43. / 72, 59. / 63}},
		{"extreme advice is followed at R = 0", illustration(t), extreme, adwords.Options{},
			[]float64{0, 1, 1, 0}, adwords.Guarantee{3. / 8, 1}},
		{"the robust plan", illustration(t), extreme, adwords.Options{Penalty: adwords.Linear},
			[]float64{3. / 11, 3. / 11, 7. / 11, 9. / 11}, adwords.Guarantee{9. / 11, 9. / 11}},
		{"the hardness instance", tight, adwords.Allocation{1, 0}, adwords.Options{Robustness: 0.6},
			[]float64{root, 1 - root}, adwords.Guarantee{0.6, 2*root - 0.4}},
		{"a safe forecast is left alone", balanced, adwords.Allocation{49, 51}, adwords.Options{Robustness: 0.6},
			[]float64{0.49, 0.51}, adwords.Guarantee{0.745, 1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			x := must(c.in.Hedge(t.Context(), c.advice, c.o))(t).Allocation
			for j, u := range c.in.Use(x) {
				near(t, "a fill", u.Fill, c.fills[j])
			}
			got := c.in.certify(t, x, c.advice)
			near(t, "robustness", got.Robustness, c.want.Robustness)
			near(t, "consistency", got.Consistency, c.want.Consistency)
		})
	}

	near(t, "the objective", must(illustration(t).Hedge(t.Context(), extreme, adwords.Options{Robustness: 5. / 9}))(t).Objective, 2.8861588107)
	x := must(balanced.Hedge(t.Context(), adwords.Allocation{49, 51}, adwords.Options{Robustness: 0.6, Penalty: adwords.Paper}))(t).Allocation
	if math.Abs(x[0]-32.69) > 0.005 || math.Abs(x[1]-67.31) > 0.005 {
		t.Errorf("the paper's penalty turns 49/51 into %v, want 32.69/67.31", x)
	}
}

func TestServeAllHasAPrice(t *testing.T) {
	s := newSample(t, capacities(100), []float64{100, 0}, []adwords.Lane{{0, 0, 1}, {1, 0, 10}})
	advice := adwords.Allocation{40, 0}
	atFloor := (1000 - 640*adwords.Consistency(0.6)) / 9 // x + 10 (100 - x) is then just that share of the advice's 640
	for _, c := range []struct {
		serveAll          bool
		units, robustness float64
	}{{false, atFloor, atFloor / 100}, {true, 100, 0.1}} {
		x := must(s.Hedge(t.Context(), advice, adwords.Options{Robustness: 0.6, ServeAll: c.serveAll}))(t).Allocation
		near(t, "units", x[0], c.units)
		near(t, "robustness", s.certify(t, x, advice).Robustness, c.robustness)
	}
}

func TestSettings(t *testing.T) {
	both := func(capacity, budget float64) []adwords.Site { return []adwords.Site{{capacity, budget}, {0, inf}} }
	differing := []adwords.Lane{{0, 0, 1}, {1, 0, 2}}
	for _, c := range []struct {
		want  adwords.Setting
		sites []adwords.Site
		lanes []adwords.Lane
	}{
		{adwords.Unweighted, capacities(1, 1), nil},
		{adwords.Unweighted, capacities(1, 0), []adwords.Lane{{0, 0, 3}, {1, 0, 3}, {0, 1, 7}, {1, 1, 8}}},
		{adwords.VertexWeighted, capacities(1, 1), []adwords.Lane{{0, 0, 1}, {0, 1, 2}}},
		{adwords.Adwords, both(inf, 10), differing},
		{adwords.Adwords, both(10, 10), differing},
		{adwords.EdgeWeighted, both(9, 10), differing},
		{adwords.EdgeWeighted, both(9, inf), differing},
	} {
		if got := newSample(t, c.sites, []float64{1, 1}, c.lanes).Setting(); got != c.want {
			t.Errorf("%v with %v is %s, want %s", c.sites, c.lanes, got, c.want)
		}
	}
}

func TestWithinSharesAShortfallEvenly(t *testing.T) {
	s := newSample(t, capacities(100, 200), []float64{90}, []adwords.Lane{{0, 0, 1}, {0, 1, 1}})
	x := must(s.WithinLevels(t.Context(), []float64{0.5, 0.5}))(t)
	near(t, "the first site", x[0], 30)
	near(t, "the second site", x[1], 60)
}

func TestWithinCanPutUnitsBeforeValue(t *testing.T) {
	s := newSample(t, capacities(1, 1), []float64{1, 1}, []adwords.Lane{{0, 0, 10}, {0, 1, 1}, {1, 0, 1}})
	for unitsFirst, want := range map[bool]adwords.Allocation{false: {1, 0, 0}, true: {0, 1, 1}} {
		if x := must(s.Within(t.Context(), s.sites, unitsFirst))(t); !slices.Equal(x, want) {
			t.Errorf("units first %v: got %v, want %v", unitsFirst, x, want)
		}
	}
}

func TestBadInputIsAnError(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]sample{
		"no limit":           {sites: []adwords.Site{{inf, inf}}},
		"negative limit":     {sites: []adwords.Site{{-1, inf}}},
		"NaN limit":          {sites: []adwords.Site{{1, nan}}},
		"infinite demand":    {demand: []float64{inf}},
		"unknown site":       {sites: capacities(1), demand: []float64{1}, lanes: []adwords.Lane{{0, 1, 1}}},
		"zero bid":           {sites: capacities(1), demand: []float64{1}, lanes: []adwords.Lane{{0, 0, 0}}},
		"a lane given twice": {sites: capacities(1), demand: []float64{1}, lanes: []adwords.Lane{{0, 0, 1}, {0, 0, 2}}},
	} {
		if _, err := adwords.New(c.sites, c.demand, c.lanes); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	s, fine := illustration(t), adwords.Allocation{0, 1, 0, 1, 0}
	for _, advice := range []adwords.Allocation{nil, {1}, {1, 1, 0, 0, 0}, {0, 0, 1, 1, 0}, {-1, 0, 0, 0, 0}, {nan, 0, 0, 0, 0}} {
		if _, err := s.Hedge(t.Context(), advice, adwords.Options{}); err == nil {
			t.Errorf("the advice %v was accepted", advice)
		}
	}
	for _, o := range []adwords.Options{{Robustness: 0.8}, {Robustness: nan}, {Penalty: "steep"}} {
		if _, err := s.Hedge(t.Context(), fine, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Hedge(ctx, fine, adwords.Options{}); !errors.Is(err, context.Canceled) || errors.Is(err, adwords.ErrUnverified) {
		t.Errorf("a cancelled solve gave %v", err)
	}
}

// Hundreds of tied sites settle at one price, which the solver treats as a pool.
func TestPoolsOfTiedSitesKeepThePromise(t *testing.T) {
	for _, kind := range kinds[:2] {
		s, levels := large(t, kind, 1200, 2400, 5, 4.5)
		advice := must(s.WithinLevels(t.Context(), levels))(t)
		for _, o := range []adwords.Options{
			{Robustness: 0.6, Penalty: adwords.Closest}, {Robustness: 0.75, Penalty: adwords.Paper}, {Penalty: adwords.Linear},
		} {
			x := must(s.Hedge(t.Context(), advice, o))(t).Allocation
			s.checkFeasible(t, x)
			s.checkNoDemandGains(t, x, advice, o)
		}
	}
}

// With thousands of single orders at one site, the best first stage is simply the dearest that fit.
func TestManySingleOrdersAtOneSite(t *testing.T) {
	const orders, room = 5000, 2000
	lanes := make([]adwords.Lane, orders)
	for i := range lanes {
		lanes[i] = adwords.Lane{Demand: int32(i), Bid: float64(1 + i*7919%orders)} // each of 1 to 5000 once
	}
	s := newSample(t, capacities(room), slices.Repeat([]float64{1}, orders), lanes)
	near(t, "the value", s.Value(must(s.Greedy(t.Context()))(t)), room*(2*orders-room+1)/2)
}
