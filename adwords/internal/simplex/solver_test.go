package simplex

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

func forSeeds(t *testing.T, property func(*testing.T, *rand.Rand)) {
	t.Helper()
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, rand.New(rand.NewPCG(uint64(seed), 3))) })
	}
}

func TestAgreesWithGonumFromAnyStart(t *testing.T) {
	var c tally
	forSeeds(t, func(t *testing.T, r *rand.Rand) {
		p, _ := randomProblem(r)
		s := newSolver(p)
		for _, set := range p.Sets {
			s.Start(set.End-1, float64(r.IntN(3)*r.IntN(5))) // often outside its bounds
		}
		if solution := c.compare(t, s, p); solution.Restarts > 0 {
			t.Errorf("it took %d restarts", solution.Restarts)
		}
	})
	c.check(t)
}

func TestRowsAddedLaterGoOnFromTheLastBasis(t *testing.T) {
	var c tally
	warm, cold := 0, 0
	forSeeds(t, func(t *testing.T, r *rand.Rand) {
		p, _ := randomProblem(r)
		s := newSolver(p)
		if _, err := s.Solve(t.Context()); err != nil {
			t.Fatal(err)
		}
		row := addRandomRow(r, p)
		for _, set := range p.Sets {
			for v := set.First + 1; v < set.End; v++ {
				for _, e := range randomEntries(r, []int32{row}) {
					p.AddEntry(v, e)
				}
			}
		}
		warm += c.compare(t, s, p).Pivots
		afresh, err := newSolver(p).Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		cold += afresh.Pivots
	})
	c.check(t)
	if warm > cold/2 {
		t.Errorf("going on took %d pivots, and starting afresh %d", warm, cold)
	}
}

func TestADualLiesBetweenWhatMoreAddsAndLessCosts(t *testing.T) {
	priced := 0
	forSeeds(t, func(t *testing.T, r *rand.Rand) {
		p, rows := randomProblem(r)
		s, row := newSolver(p), rows[0]
		bounds := p.Ranges[p.Rows[row].Activity]
		optimum := func(shift float64) (value, dual float64) {
			p.BoundRow(row, bounds.Lo+shift, bounds.Up+shift)
			solution, err := s.Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if solution.Status == lp.Infeasible {
				return -inf, 0
			}
			return p.Objective(solution.Values), solution.Duals[row]
		}
		const step = 1e-3
		base, dual := optimum(0)
		more, _ := optimum(step)
		less, _ := optimum(-step)
		if dual != 0 {
			priced++
		}
		if base > -inf && (dual < (more-base)/step-1e-6 || dual > (base-less)/step+1e-6) {
			t.Errorf("the dual is %v; more adds %v and less costs %v", dual, (more-base)/step, (base-less)/step)
		}
	})
	if priced < *seeds/10 {
		t.Errorf("only %d rows had a price", priced)
	}
}

func TestLeastConflictNeedsEveryRow(t *testing.T) {
	conflicts := 0
	forSeeds(t, func(t *testing.T, r *rand.Rand) {
		p, rows := randomProblem(r)
		s := newSolver(p)
		status := func() lp.Status {
			solution, err := s.Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			return solution.Status
		}
		if status() != lp.Infeasible {
			return
		}
		conflicts++
		least, err := s.LeastConflict(t.Context(), rows)
		if err != nil || status() != lp.Infeasible {
			t.Fatalf("the rows %v do not conflict: %v", least, err)
		}
		for _, row := range rows {
			bounds := p.Ranges[p.Rows[row].Activity]
			if bounded := bounds.Lo > -inf || bounds.Up < inf; bounded != slices.Contains(least, row) {
				t.Fatalf("row %d has the bounds %+v, and the conflict is %v", row, bounds, least)
			}
			p.BoundRow(row, -inf, inf)
			if slices.Contains(least, row) && status() == lp.Infeasible {
				t.Errorf("the rows %v conflict without row %d", least, row)
			}
			p.BoundRow(row, bounds.Lo, bounds.Up)
		}
	})
	if conflicts < *seeds/10 {
		t.Errorf("only %d programs were infeasible", conflicts)
	}
}

// twoLanes has 10 units for two lanes into one row of 12. The first earns 3 and takes 2, and the second earns 2 and takes 1.
func twoLanes() (p *lp.Problem, lanes [2]int32) {
	p = new(lp.Problem)
	p.Reset(0)
	row := p.AddRow(0, 12, 12)
	p.AddSet(10)
	return p, [2]int32{p.AddLane(3, lp.Entry{At: row, Val: 2}), p.AddLane(2, lp.Entry{At: row, Val: 1})}
}

func TestLanesOfASetMayShareARow(t *testing.T) {
	p, lanes := twoLanes()
	solution, err := newSolver(p).Solve(t.Context())
	if err != nil || solution.Values[lanes[0]] != 2 || solution.Values[lanes[1]] != 8 || solution.Duals[1] != 1 {
		t.Errorf("got %+v and %v, want 2 and 8 units at a dual of 1", solution, err)
	}
}

func TestAStartOutsideItsBoundsIsBroughtBack(t *testing.T) {
	p, lanes := twoLanes()
	p.Bound(lanes[1], 0, 4)
	s := newSolver(p)
	s.Start(lanes[1], 10)
	solution, err := s.Solve(t.Context())
	if err != nil || solution.Values[lanes[1]] != 4 || solution.Values[lanes[0]] != 4 || solution.Phase1Pivots == 0 {
		t.Errorf("got %+v and %v, want 4 units on each lane after a phase 1", solution, err)
	}
}

// withAttempts replaces the attempts for one test.
func withAttempts(t *testing.T, others ...attempt) {
	t.Helper()
	usual := attempts
	attempts = others
	t.Cleanup(func() { attempts = usual })
}

// The engine is given costs that the problem does not have, so only the checker can know that its answer is wrong.
func TestNoAnswerIsReturnedUnproven(t *testing.T) {
	withAttempts(t, attempts[0])
	p, lanes := twoLanes()
	s := newSolver(p)
	_, err := s.persist(t.Context(), func(ctx context.Context) error {
		s.point.columns = slices.Clone(p.Columns)
		s.point.setCost(lanes[1], 0)
		return s.solve(ctx)
	})
	if err == nil || !strings.Contains(err.Error(), "duality gap") {
		t.Errorf("got %v, want a duality gap", err)
	}
	p.SetCost(lanes[0], math.NaN())
	if _, err := newSolver(p).Solve(t.Context()); err == nil {
		t.Error("a cost that is not a number was solved for")
	}
}

func TestAFailedAttemptIsFollowedByASaferOne(t *testing.T) {
	p, lanes := twoLanes()
	s := newSolver(p)
	solution, err := s.persist(t.Context(), func(ctx context.Context) error {
		if !s.safe {
			return errStalled
		}
		return s.solve(ctx)
	})
	if err != nil || solution.Restarts != 1 || solution.Values[lanes[0]] != 2 {
		t.Errorf("got %+v and %v, want the optimum after one restart", solution, err)
	}
}

func TestTheLastResortAgreesWithGonum(t *testing.T) {
	withAttempts(t, attempts[len(attempts)-1])
	var c tally
	forSeeds(t, func(t *testing.T, r *rand.Rand) {
		p, _ := randomProblem(r)
		c.compare(t, newSolver(p), p)
	})
	c.check(t)
}

func TestACancelledSolveSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p, _ := twoLanes()
	if _, err := newSolver(p).Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
