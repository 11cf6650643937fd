package placement

import (
	"context"
	"fmt"
	"sync"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/engine"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/parallel"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
	"github.com/hedgeplan/hedgeplan/placement/internal/shipped"
)

// Plan recommends a first stage for each problem, and certifies it. The problems are solved in parallel.
//
// Progress, which may be nil, is called by one goroutine at a time. The error is an *InputError for what Check refuses,
// and wraps adwords.ErrUnverified if a solve for the plan, its advice or their certificates could not prove its answer.
// Such a failure in the sweep, the choice of R or the comparison costs only that part, with a warning.
// A panic in any of its goroutines, which is a bug, is raised again in the caller's.
func Plan(ctx context.Context, problems []*Problem, s Settings, progress func(done, total int)) (*Outcome, error) {
	return Wording{}.Plan(ctx, problems, s, progress)
}

// Plan is the function [Plan], in these words.
func (w Wording) Plan(ctx context.Context, problems []*Problem, s Settings, progress func(done, total int)) (*Outcome, error) {
	return w.planEach(ctx, problems, s, progress, func(_ int, p *engine.Planner, n, _ *note.List) (*Result, error) { return p.Recommend(ctx, n) })
}

// Review is Plan for first stages that the planner may have edited; plans[k] belongs to problems[k].
//
// Each result describes and certifies its plan as given, and has an Edit. The error is an *InputError, placed at the row that
// departs most from the recommendation, if a plan breaks a limit, or a rule that the recommendation keeps.
func (w Wording) Review(
	ctx context.Context, problems []*Problem, plans [][]Committed, s Settings, progress func(done, total int),
) (*Outcome, error) {
	if len(plans) != len(problems) {
		return nil, fmt.Errorf("placement: %d plans for %d problems", len(plans), len(problems))
	}
	return w.planEach(ctx, problems, s, progress, func(k int, p *engine.Planner, n, refused *note.List) (*Result, error) {
		return p.Review(ctx, plans[k], n, refused)
	})
}

// planEach gives each problem a planner, from which work gets its result.
func (w Wording) planEach(
	ctx context.Context, problems []*Problem, s Settings, progress func(done, total int),
	work func(k int, p *engine.Planner, n, refused *note.List) (*Result, error),
) (*Outcome, error) {
	if err := w.refuse(problems, s, engine.RefuseTooLarge); err != nil {
		return nil, err
	}
	results, bar := make([]*Result, len(problems)), &meter{report: progress, total: unitsPerProblem * len(problems)}
	warnings, err := w.each(ctx, problems, s, func(k int, m *model.Model, c parallel.Cores, n, refused *note.List) error {
		p, err := engine.New(problems[k], m, settingsFor(problems[k], s), c, n)
		if err != nil {
			return err
		}
		at := 0
		p.OnProgress(func(steps int) { bar.advance(&at, unitsPerProblem/steps) })
		if results[k], err = work(k, p, n, refused); err == nil {
			bar.advance(&at, unitsPerProblem)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return &Outcome{Results: results, Warnings: warnings, Overall: result.Overall(results)}, nil
}

// Settle allocates each problem's Actuals in the room that its committed plan leaves, and offers the room that is left
// after them to the demand that the plan did not serve; committed[k] belongs to problems[k].
//
// What a problem has as Shipped is booked first. If that is all of the Actuals, nothing is sent of the backlog.
//
// A plan is checked, not solved again: one that breaks a limit gives an *InputError, and one that breaks a rule a warning.
// Of the settings, Advice, Seed,
// WholeUnits and ServeAll count, and should be those that the plan was made with.
func Settle(ctx context.Context, problems []*Problem, committed [][]Committed, s Settings) ([]*Settlement, []Note, error) {
	return Wording{}.Settle(ctx, problems, committed, s)
}

// Settle is the function [Settle], in these words.
func (w Wording) Settle(ctx context.Context, problems []*Problem, committed [][]Committed, s Settings) ([]*Settlement, []Note, error) {
	if len(committed) != len(problems) {
		return nil, nil, fmt.Errorf("placement: %d plans for %d problems", len(committed), len(problems))
	}
	if s.Advice == FromRobust {
		s.Advice = ""
	}
	s.Policy, s.AutoRobustness, s.Quick = Robust, false, true
	s.Robustness = min(s.Robustness, adwords.MaxRobustness)
	if err := w.refuse(problems, s); err != nil {
		return nil, nil, err
	}
	settlements, how := make([]*Settlement, len(problems)), sync.OnceValue(func() shipped.Extent { return shipped.ExtentOf(problems) })
	warnings, err := w.each(ctx, problems, s, func(k int, m *model.Model, c parallel.Cores, n, refused *note.List) error {
		x := m.Settler.Commit(committed[k], refused)
		if refused.Notes != nil {
			return nil
		}
		p, err := engine.New(problems[k], m, s, c, &note.List{}) // the plan has given these warnings
		if err != nil {
			return err
		}
		best, err := p.Settle(ctx, x, n)
		if err == nil {
			settlements[k], err = shipped.Settle(ctx, best, committed[k], how(), s, n)
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return settlements, warnings, nil
}

// Check returns the warnings that need no plan, and an *InputError for whatever would stop Plan.
func Check(problems []*Problem, s Settings) ([]Note, error) { return Wording{}.Check(problems, s) }

// Check is the function [Check], in these words.
func (w Wording) Check(problems []*Problem, s Settings) ([]Note, error) {
	if err := w.refuse(problems, s, engine.RefuseTooLarge); err != nil {
		return nil, err
	}
	var warnings []Note
	for _, p := range problems {
		n := w.notesOn(p)
		if err := engine.Check(context.Background(), p, kindOf(p), settingsFor(p, s), n); err != nil {
			return nil, err
		}
		warnings = append(warnings, n.Notes...)
	}
	return warnings, nil
}
