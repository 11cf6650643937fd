package formulate

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// missCharge is what a unit of value that a floor lacks costs while rows are still being added.
const missCharge = 10

// A Tailor is a two-stage program whose first stage keeps floors on its certificate.
type Tailor struct {
	*twoStage
	robustness  *robustnessProof
	consistency *proof    // nil without a forecast
	goal        []float64 // the costs of the mean
}

// NewTailor solves a program with no floors yet, from a feasible first stage. The forecast, for the floor of consistency,
// and the advice, for ties, may be nil. With no scenarios the mean is the value now. Call Close when finished.
func NewTailor(ctx context.Context, m *model.Model, s *model.Stage, scenarios []Scenario, start, forecast, advice []float64) (*Tailor, error) {
	good, err := Best(ctx, m, &m.First)
	if err != nil {
		return nil, err
	}
	t := &Tailor{twoStage: newTwoStage(m, s, scenarios, advice)}
	if err := t.solveFrom(ctx, start); err != nil {
		t.done()
		return nil, err
	}
	t.twins.open()
	for _, c := range t.Columns {
		t.goal = append(t.goal, c.Cost)
	}
	t.Held = true
	t.robustness = t.proveRobustness(good)
	if forecast != nil {
		t.consistency = t.proveConsistency(forecast)
	}
	return t, nil
}

// Close gives up the program's memory.
func (t *Tailor) Close() { t.done() }

// MostRobust returns the highest robustness that can be proven, up to most.
func (t *Tailor) MostRobust(ctx context.Context, most float64) (float64, error) {
	return t.raise(ctx, t.robustness.proof, most)
}

// MostConsistent returns the highest consistency that can be proven, up to most, beside a robustness that can be had.
func (t *Tailor) MostConsistent(ctx context.Context, robustness, most float64) (float64, error) {
	t.Bound(t.robustness.ratio, robustness, robustness)
	return t.raise(ctx, t.consistency, most)
}

func (t *Tailor) raise(ctx context.Context, f *proof, most float64) (float64, error) {
	t.ClearCosts()
	t.Bound(f.ratio, 0, most)
	t.SetCost(f.ratio, f.stake)
	if err := t.robustness.solve(ctx, missCharge); err != nil {
		return 0, err
	}
	return t.solution.Values[f.ratio], nil
}

// Best returns the best mean within floors that can be had.
func (t *Tailor) Best(ctx context.Context, robustness, consistency float64) (float64, error) {
	t.ClearCosts()
	for v, cost := range t.goal {
		t.SetCost(int32(v), cost)
	}
	for f, floor := range t.floors(robustness, consistency) { // they rise at a charge, so that the search stays near the optimum
		t.Bound(f.ratio, 0, floor)
		t.SetCost(f.ratio, missCharge*f.stake)
	}
	if err := t.robustness.solve(ctx, missCharge); err != nil {
		return 0, err
	}
	for f, floor := range t.floors(robustness, consistency) {
		t.Bound(f.ratio, floor, floor)
		t.SetCost(f.ratio, 0)
	}
	if err := t.robustness.solve(ctx, missCharge); err != nil {
		return 0, err
	}
	return t.objective(), nil
}

func (t *Tailor) floors(robustness, consistency float64) func(func(*proof, float64) bool) {
	return func(yield func(*proof, float64) bool) {
		if yield(t.robustness.proof, robustness) && t.consistency != nil && !math.IsNaN(consistency) {
			yield(t.consistency, consistency)
		}
	}
}

// Plan returns the first stage of the last solve or, of those that tie with it, the nearest to the advice. It ends the program's use.
func (t *Tailor) Plan(ctx context.Context) ([]float64, error) {
	x, err := t.twins.allocation()
	if err != nil || len(t.twins.routes) == 0 || !t.solver.FixOptimalFace() {
		return x, err
	}
	t.twins.reward()
	for more := true; more; more = t.robustness.expand() > 0 {
		if err := t.keep(t.solver.Improve(ctx, earlyEffort)); err != nil {
			return x, ctx.Err() // a preference is not worth the plan
		}
	}
	return t.twins.allocation()
}
