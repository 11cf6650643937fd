package study

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestKnownEstimates(t *testing.T) {
	e := series{1, 2, 3, 6}.estimate()
	near(t, "mean", e.Mean, 3, 1e-12)
	near(t, "standard error", float64(e.SE), math.Sqrt(14.0/3/4), 1e-12)
	near(t, "ratio of means", ratio(series{1, 9}, series{2, 10}).mean(), 10.0/12, 1e-12)
	p := pool{{1, 2, 3, 4, 5}, {6, 7, 8, 9, 10}}
	near(t, "deviation", p.deviation().mean(), math.Sqrt(8.25), 1e-12)
	near(t, "top fifth", p.top(0.2).mean(), 9.5, 1e-12)
	near(t, "bottom fifth", p.bottom(0.2).mean(), 1.5, 1e-12)
	if text := string(must(json.Marshal(series{2}.estimate()))); text != `{"mean":2,"se":null}` {
		t.Errorf("one trial gives %s", text)
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		s    series
		want Verdict
	}{
		{series{4, 5, 6}, Reproduced},
		{series{-4, -5, -6}, Contradicted},
		{series{1, 2, 3}, Inconclusive}, // 3.5 standard errors, where three trials need 4.3
		{series{1e-12, 1e-12, 1e-12}, Inconclusive},
		{series{5}, Inconclusive},
	} {
		if got := finding("", "", "", c.s).Verdict; got != c.want {
			t.Errorf("%v is %s, want %s", c.s, got, c.want)
		}
	}
}

func TestAClaimAboutManyMarginsNeedsThemAll(t *testing.T) {
	good, noisy, bad := series{4, 5, 6}, series{-9, 30, 9}, series{-4, -5, -6}
	for want, margins := range map[Verdict][]series{
		Reproduced: {good, good}, Inconclusive: {good, noisy}, Contradicted: {good, noisy.negated(), bad},
	} {
		if f := finding("", "", "", margins...); f.Verdict != want || math.Abs(f.Mean) != 5 {
			t.Errorf("%v is %s at %v, want %s", margins, f.Verdict, f.Mean, want)
		}
	}
	if got := finding("", "", "", append(slices.Repeat([]series{good}, 30), bad)...).Verdict; got != Inconclusive {
		t.Errorf("one of 31 that three trials put under 0 makes the claim %s", got)
	}
}

// A standard error must match the scatter of its statistic over repeated studies, also where a trial's observations move together.
func TestStandardErrorsMatchRepeatedStudies(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for name, statistic := range map[string]func(pool) series{
		"ratio":     func(p pool) series { return ratio(p[0], p[1]) },
		"deviation": pool.deviation,
		"top":       func(p pool) series { return p.top(tail) },
	} {
		var means, errors []float64
		for range 500 {
			p := pool{make(series, 200), make(series, 200)}
			for trial := range p[0] {
				common := 10 + random.NormFloat64()
				p[0][trial], p[1][trial] = common+random.Float64(), common+random.Float64()
			}
			e := statistic(p).estimate()
			means, errors = append(means, e.Mean), append(errors, float64(e.SE))
		}
		near(t, name+": stated over actual", stat.Mean(errors, nil)/stat.StdDev(means, nil), 1, 0.12)
	}
}
