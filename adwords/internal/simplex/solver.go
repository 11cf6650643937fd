package simplex

import (
	"context"
	"errors"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
	"github.com/hedgeplan/hedgeplan/adwords/internal/verify"
)

const (
	// reducedCostTolerance is the reduced cost, relative to the terms that make it up, under which a pivot is not worth making.
	reducedCostTolerance = 1e-11
	// fineTolerance replaces it when the first answer cannot be proven.
	fineTolerance = 2e-15
	// pivotsPerVariable caps the work of one optimisation, far above what any has needed.
	pivotsPerVariable = 2000
	// pollEvery is the number of pivots between looks at the context.
	pollEvery = 256
	// smallProblem is the number of variables up to which Improve has the same effort to spend.
	smallProblem = 100_000
)

var errStalled = errors.New("the search for the optimum did not end")

// An attempt is one way to go about a solve.
type attempt struct {
	tolerance float64
	afresh    bool // with no basis, and by the safe pivot rule
	goBack    bool // to the values that the solve began with
}

// attempts are made in turn until one is proven. The last resorts are slow, but gather no rounding in the basis.
var attempts = []attempt{
	{tolerance: reducedCostTolerance},
	{tolerance: reducedCostTolerance, afresh: true},
	{tolerance: reducedCostTolerance, afresh: true, goBack: true},
	{tolerance: 1e-9, afresh: true, goBack: true},
}

// A Solver solves one problem, again and again as it changes. Call Reset first.
type Solver struct {
	engine
	pool        pool
	solution    lp.Solution
	start       []float64 // the values at the beginning of the present solve
	crossed     bool      // the duals are those of Crossover or Accept, under which a basic variable at a bound need not break even
	nearOptimum bool      // so the next solve needs no coarse segments
}

// Reset turns to a new problem, and keeps the solver's memory.
func (s *Solver) Reset(p *lp.Problem) {
	s.reset(p)
	s.pool.engine, s.solution.Values = &s.engine, s.solution.Values[:0]
	s.safe, s.nearOptimum = false, false
}

// Start gives a lane or column that has not yet been solved for its starting value, in place of 0.
// The first lane of each set takes the rest.
func (s *Solver) Start(v int32, x float64) {
	if int(v) >= len(s.solution.Values) {
		s.solution.Values = reuse.Extended(s.solution.Values, len(s.point.problem.Columns))
	}
	s.solution.Values[v] = x
}

// Solve finds an optimum, or that the problem is infeasible, and proves it. It goes on from the last basis. At most one lane
// for each set and row lies strictly between its bounds. The solution is valid until the next call.
func (s *Solver) Solve(ctx context.Context) (*lp.Solution, error) {
	return s.persist(ctx, s.solve)
}

// Improve is Solve for a secondary objective that is not worth any price: it gives up once its pivots have
// changed effort values for each variable. The solution is only proven feasible.
func (s *Solver) Improve(ctx context.Context, effort int) (*lp.Solution, error) {
	return s.persist(ctx, func(ctx context.Context) error {
		err := s.optimise(ctx, s.work+effort*max(len(s.point.vars), smallProblem))
		if err != nil && !errors.Is(err, errStalled) {
			return err
		}
		if s.prove(lp.Feasible) == nil {
			return nil
		}
		s.refine(s.solution.Values)
		return s.prove(lp.Feasible)
	})
}

// persist runs phase 1 and then phase2, in one attempt after another.
func (s *Solver) persist(ctx context.Context, phase2 func(context.Context) error) (*lp.Solution, error) {
	p, solution := s.point.problem, &s.solution
	solution.Values = reuse.Extended(solution.Values, len(p.Columns))
	s.start = append(s.start[:0], solution.Values...)
	s.pivots, solution.Phase1Pivots, s.crossed = 0, 0, false
	var err error
	feasible := false
	for k, a := range attempts {
		s.prepare(a, random(k))
		err = s.phase1(ctx, s.load(solution.Values))
		if err == nil {
			feasible, err = true, phase2(ctx)
		} else if errors.Is(err, errInfeasible) && !feasible {
			err = s.prove(lp.Infeasible)
		}
		if err == nil {
			solution.Pivots, solution.Restarts = s.pivots, k
			return solution, nil
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return nil, err
}

func (s *Solver) prepare(a attempt, seed random) {
	s.safe = a.afresh
	if a.afresh {
		s.point.values(s.solution.Values)
		s.reset(s.point.problem)
		s.random = seed
	}
	if a.goBack {
		copy(s.solution.Values, s.start)
	}
	s.pricing.tolerance = a.tolerance
}

// solve is phase 2, on ever finer segments. If the answer cannot be proven, it is polished once.
func (s *Solver) solve(ctx context.Context) error {
	s.costs.load()
	if s.nearOptimum {
		s.costs.setLevels(lastLevels)
		s.nearOptimum = false
	}
	for more := true; more; more = s.costs.refine() {
		if err := s.optimise(ctx, math.MaxInt); err != nil {
			return err
		}
	}
	if err := s.finish(ctx); err == nil || ctx.Err() != nil {
		return err
	}
	s.pricing.tolerance = fineTolerance
	s.costs.setLevels(finestLevels)
	s.refine(s.solution.Values)
	if err := s.optimise(ctx, math.MaxInt); err != nil {
		return err
	}
	return s.finish(ctx)
}

// optimise pivots until no variable gains under freshly computed duals, or the engine's work reaches mostWork.
func (s *Solver) optimise(ctx context.Context, mostWork int) error {
	s.basis.refactor()
	s.pricing.restart()
	s.pool.widePivots = 0
	fresh := true
	for tries := 0; tries < pivotsPerVariable*len(s.point.vars) && s.work < mostWork; tries++ {
		if tries%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		s.mayCycle = s.safe || tries > len(s.point.vars)
		switch entering := s.pricing.choose(); {
		case entering.v == none && fresh:
			return nil
		case entering.v == none:
			s.basis.refactor()
			s.pricing.restart()
			fresh = true
		case s.pivotIfGains(entering):
			s.pricing.restart()
			fresh, s.pricing.takeFirst = false, false
			if s.pool.needsLevelling() {
				s.pool.level(ctx)
			}
			s.refactorIfStale()
		case fresh && !s.pricing.takeFirst: // the gain was only rounding, and may have hidden a real one
			s.pricing.takeFirst = true
			s.pricing.restart()
		}
	}
	return errStalled
}

// finish moves the lanes that a start left between their bounds, at no loss, to a vertex, and proves the result.
func (s *Solver) finish(ctx context.Context) error {
	for v, free := range s.point.free {
		if free != canRise|canFall || !s.point.vars[v].isLane() {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		s.pivot(mover{int32(v), -1})
		s.refactorIfStale()
	}
	return s.prove(lp.Optimal)
}

// prove writes the answer down, and has it checked.
func (s *Solver) prove(status lp.Status) error {
	s.point.values(s.solution.Values)
	s.solution.Status, s.solution.Duals, s.solution.Keys = status, s.basis.duals, s.point.keys
	return verify.Solution(s.point.problem, &s.solution)
}
