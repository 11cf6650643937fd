package formulate

import (
	"context"
	"errors"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/solve"
)

const (
	// missCharge is what a unit of value that a floor lacks costs while the search is on its way there.
	missCharge = 10
	// metTolerance is how far under its floor a ratio that was only approached may end.
	metTolerance = 1e-8
	// floorMargin is how far the floors are lowered if they cannot be met as they are.
	floorMargin = 2e-7
)

// A Tailor is a two-stage program whose first stage keeps floors on its certificate. Each proof is added when it is first needed.
type Tailor struct {
	*twoStage
	begin, forecast []float64
	goal            []float64 // the costs of the mean
	robustness      *robustnessProof
	consistency     *proof
}

// NewTailor writes a program with no floors yet, to be solved from a feasible first stage. The forecast, for the floor of consistency,
// and the advice, for ties, may be nil. With no scenarios the mean is the value now. Call Close when finished.
func NewTailor(m *model.Model, s *model.Stage, scenarios []model.Scenario, begin, forecast, advice []float64) *Tailor {
	t := &Tailor{twoStage: newTwoStage(m, s, scenarios, advice), begin: begin, forecast: forecast}
	shape := solve.Coupled
	if len(scenarios) == 0 {
		shape = solve.CoupledStage
	}
	t.solver.Expect(shape)
	t.Held = true
	for _, c := range t.Columns {
		t.goal = append(t.goal, c.Cost)
	}
	return t
}

// prepare adds the proofs that positive floors need, and fixes their ratios there.
func (t *Tailor) prepare(ctx context.Context, robustness, consistency float64) error {
	if t.robustness == nil && robustness > 0 {
		t.solver.ExpectProof(len(t.first.routes), len(t.m.Sites), len(t.m.Cells))
	}
	if t.solution.Solution == nil && t.solver.Warm() {
		if err := t.keep(t.solver.SolveFrom(ctx, func() ([]lp.Entry, error) { return t.startAt(t.begin), nil })); err != nil {
			return err
		}
	}
	if t.robustness == nil && robustness > 0 {
		if err := t.addRobustness(ctx); err != nil {
			return err
		}
	}
	if t.consistency == nil && consistency > 0 {
		t.consistency = t.proveConsistency(t.forecast)
	}
	for f, floor := range t.floors(robustness, consistency) {
		t.Bound(f.ratio, floor, floor)
	}
	return nil
}

func (t *Tailor) addRobustness(ctx context.Context) error {
	if !t.solver.Warm() {
		t.robustness = t.proveRobustness(make([]float64, len(t.m.Lanes)))
		t.robustness.expandAll()
		return nil
	}
	good, err := Best(ctx, t.m, &t.m.First)
	if err == nil {
		t.robustness = t.proveRobustness(good)
		t.robustness.capPrices()
	}
	return err
}

// floors visits the proofs that there are, each with its floor.
func (t *Tailor) floors(robustness, consistency float64) func(func(*proof, float64) bool) {
	return func(yield func(*proof, float64) bool) {
		if (t.robustness == nil || yield(t.robustness.proof, robustness)) && t.consistency != nil {
			yield(t.consistency, consistency)
		}
	}
}

// solveAll solves with all the rows that the program turns out to need. A round that breaks the total row is charged for that at
// first, so that the search stays near the optimum; phase 1 would not.
func (t *Tailor) solveAll(ctx context.Context, how func(context.Context) (solve.Result, error)) error {
	for {
		err := t.keep(how(ctx))
		if errors.Is(err, ErrUnverified) && !errors.Is(err, ErrInfeasible) {
			// The solver's own attempts all begin at the values that earlier rounds left, and so keep their rounding.
			t.solver.Reset(&t.Problem)
			t.solver.Expect(solve.Coupled)
			err = t.keep(how(ctx))
		}
		if err != nil || t.robustness == nil {
			return err
		}
		if broken := t.robustness.expand(); broken > 0 {
			t.robustness.allowMiss(broken, missCharge)
		} else if !t.robustness.closeSlacks() {
			return nil
		}
	}
}

// MostRobust returns the highest robustness that can be proven, up to most, which is positive.
func (t *Tailor) MostRobust(ctx context.Context, most float64) (float64, error) {
	if err := t.prepare(ctx, most, 0); err != nil {
		return 0, err
	}
	return t.raise(ctx, t.robustness.proof, most)
}

// MostConsistent returns the highest consistency that can be proven, up to most, which is positive, beside a robustness that can be had.
func (t *Tailor) MostConsistent(ctx context.Context, robustness, most float64) (float64, error) {
	if err := t.prepare(ctx, robustness, most); err != nil {
		return 0, err
	}
	return t.raise(ctx, t.consistency, most)
}

func (t *Tailor) raise(ctx context.Context, f *proof, most float64) (float64, error) {
	t.ClearCosts()
	t.Bound(f.ratio, 0, most)
	t.SetCost(f.ratio, f.stake)
	if err := t.solveAll(ctx, t.solver.SolveAny); err != nil {
		return 0, err
	}
	return t.solution.Values[f.ratio], nil
}

// Best returns the best mean within floors that can be had.
func (t *Tailor) Best(ctx context.Context, robustness, consistency float64) (float64, error) {
	if err := t.prepare(ctx, robustness, consistency); err != nil {
		return 0, err
	}
	t.ClearCosts()
	for v, cost := range t.goal {
		t.SetCost(int32(v), cost)
	}
	for _, charge := range t.charges() {
		met, err := t.approach(ctx, robustness, consistency, charge)
		if err != nil {
			return 0, err
		}
		if met {
			return t.objective(), nil
		}
	}
	err := t.solveAll(ctx, t.solver.Solve)
	if errors.Is(err, ErrUnverified) { // a floor that is the very most that can be had has the rounding of the solve that found it
		for f, floor := range t.floors(robustness, consistency) {
			t.Bound(f.ratio, max(0, floor-floorMargin), max(0, floor-floorMargin))
		}
		err = t.solveAll(ctx, t.solver.Solve)
	}
	if err != nil {
		return 0, err
	}
	return t.objective(), nil
}

// charges are those at which to approach the floors before they are simply imposed. Pivots then stay near the optimum, as phase 1
// would not. A method that starts afresh needs that only without scenarios, where a floor is the very most that can be had and leaves no interior.
func (t *Tailor) charges() []float64 {
	switch {
	case t.solver.Warm():
		return []float64{missCharge}
	case len(t.later) == 0:
		return []float64{1e2, 1e4}
	}
	return nil
}

// approach solves with a charge for what the floors are missed by, and reports whether they are met. It leaves them imposed.
func (t *Tailor) approach(ctx context.Context, robustness, consistency, charge float64) (met bool, err error) {
	for f, floor := range t.floors(robustness, consistency) {
		t.Bound(f.ratio, 0, floor)
		t.SetCost(f.ratio, charge*f.stake)
	}
	if err := t.solveAll(ctx, t.solver.Solve); err != nil {
		return false, err
	}
	met = !t.solver.Warm() // pivots go on for a few steps, so that the gap is proven against the mean alone
	for f, floor := range t.floors(robustness, consistency) {
		if ratio := t.solution.Values[f.ratio]; !t.solver.Warm() && ratio >= floor-metTolerance {
			floor = ratio
		} else {
			met = false
		}
		t.Bound(f.ratio, floor, floor)
		t.SetCost(f.ratio, 0)
	}
	return met, nil
}

// Plan returns the first stage of the last solve.
func (t *Tailor) Plan() ([]float64, error) { return t.twins.allocation() }

// Nearest returns, of the first stages that tie with that one, the one that serves the most now, and then is the nearest to the advice.
// It ends the program's use.
func (t *Tailor) Nearest(ctx context.Context) ([]float64, error) {
	x, err := t.Plan()
	t.twins.open()
	if err != nil || !t.solver.FixOptimalFace() {
		return x, err
	}
	improve := func() bool { // a preference is not worth the plan, so a failure leaves that as it was
		for more := true; more; more = t.robustness != nil && t.robustness.expand() > 0 {
			if t.keep(t.solver.Improve(ctx, earlyEffort)) != nil {
				return false
			}
		}
		better, err := t.Plan()
		if err == nil {
			x = better
		}
		return err == nil
	}
	if (!t.rewardServing() || improve() && t.solver.FixOptimalFace()) && len(t.twins.routes) > 0 {
		t.twins.reward()
		improve()
	}
	return x, ctx.Err()
}
