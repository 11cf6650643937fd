package study

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %v, want %v within %v", what, got, want, within)
	}
}

// The paper's hardness instance: one demand now for two equal sites, and then one for the site that the advice filled.
func TestPoliciesOnWrongAdvice(t *testing.T) {
	m := market{[]float64{1, 1}, graph{{0, 1}}}
	j := must(m.newJudge(t.Context(), graph{{0}}))
	out := must(j.try(t.Context(), adwords.Allocation{1, 0}, ridePolicies, adwords.Paper, bothPenalties))
	near(t, "hindsight", out.hindsight, 2, 1e-9)
	near(t, "advice", out.value[Advice], 1, 1e-9)
	near(t, "robust", out.value[Robust], 1.5, 1e-7)
	for _, p := range ridePolicies[R0:] {
		// With a fill of s at the advised site, the penalties meet where 1 - r/s = r/s, or s stays at 1.
		near(t, p.String(), out.value[p], 2-min(1, 2*(1-p.Robustness())), 1e-7)
		near(t, "the gap between the penalties on whole advice", out.closestLessPaper(p, adwords.Paper), 0, 1e-7)
	}
}

// At R = 0.6 the paper's penalty turns advice of 49/51 into 32.69/67.31, and closest leaves it alone.
func TestPenaltyGapHasOneSignWhicheverIsAskedFor(t *testing.T) {
	j := must(market{[]float64{1, 1}, graph{{0, 1}}}.newJudge(t.Context(), graph{{1}}))
	for penalty, want := range map[adwords.Penalty]float64{adwords.Paper: 1.3269, adwords.Closest: 1.49} {
		out := must(j.try(t.Context(), adwords.Allocation{0.49, 0.51}, hedged, penalty, bothPenalties))
		near(t, string(penalty), out.value[R60], want, 1e-4)
		near(t, "closest less paper", out.closestLessPaper(R60, penalty), 1.49-1.3269, 1e-4)
	}
}

func TestEachScenarioHasItsOwnLanes(t *testing.T) {
	m := market{[]float64{1, 1, 1}, graph{{0, 1, 2}}}
	x := must(m.bestFor(t.Context(), graph{{0}}, graph{{2}}))
	near(t, "units at the site that no scenario wants", x[1], 1, 1e-9)
}

func TestCorruptionLeavesAMatching(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := market{slices.Repeat([]float64{1}, 30), slices.Concat(randomGraphs(random, slices.Repeat([]float64{0.2}, 30), 3)...)}
	in, _, _, err := m.with()
	if err != nil {
		t.Fatal(err)
	}
	best := must(in.Greedy(t.Context()))
	const repeats = 300
	for _, p := range []float64{0, 0.3, 1} {
		changed := 0.0
		for range repeats {
			x := m.corrupt(random, best, p)
			for _, units := range append(in.Served(x), each(in.Use(x), func(u adwords.Use) float64 { return u.Units })...) {
				if units != 0 && units != 1 {
					t.Fatalf("at %v, a demand or a site has %v units", p, units)
				}
			}
			for e := range x {
				changed += max(0, best[e]-x[e])
			}
		}
		near(t, "the share of matches changed", changed/repeats/in.Value(best), p, 0.03)
	}
	x := (market{[]float64{1, 1}, graph{{0}, {0, 1}}}).corrupt(random, adwords.Allocation{1, 0, 1}, 1)
	if !slices.Equal(x, adwords.Allocation{0, 1, 0}) {
		t.Errorf("got %v, want the first demand left out and the second moved to its site", x)
	}
}

func TestTrialsPassOnFailures(t *testing.T) {
	_, err := runTrials(t.Context(), 9, nil, func(_ context.Context, trial int) (int, error) {
		if trial == 3 {
			return 0, adwords.ErrUnverified
		}
		return 0, nil
	})
	if !errors.Is(err, adwords.ErrUnverified) || !strings.Contains(err.Error(), "trial 4") {
		t.Errorf("got %v", err)
	}

	ctx, stop := context.WithCancel(t.Context())
	stop()
	if _, err := RunSynthetic(ctx, Options{Trials: MaxTrials}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("after an interrupt, got %v", err)
	}

	defer func() {
		if fault := recover(); fault != "trial 1: lost" {
			t.Errorf("the caller recovered %v", fault)
		}
	}()
	_, _ = runTrials(t.Context(), 1, nil, func(context.Context, int) (int, error) { panic("lost") })
}
