package placement

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/hedgeplan/hedgeplan/placement/internal/engine"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/parallel"
	"github.com/hedgeplan/hedgeplan/placement/internal/ship"
	"github.com/hedgeplan/hedgeplan/placement/internal/stock"
)

// A Wording replaces phrases with the caller's own, which can name a sheet or a flag. The rest stay as they are.
type Wording map[Phrase]string

func (w Wording) notesOn(p *Problem) *note.List { return &note.List{Product: p.Product, Phrases: w} }

// kindOf is the one place that picks a model.
func kindOf(p *Problem) model.Kind {
	if p.Stock != nil {
		return stock.Kind()
	}
	return ship.Kind()
}

// settingsFor returns the settings with the policy that holds for a problem.
func settingsFor(p *Problem, s Settings) Settings {
	if s.Policy == DefaultPolicy {
		s.Policy = p.DefaultPolicy()
	}
	return s
}

// refuse returns everything that stops the problems from being worked on under s. Further checks get s as it was given.
func (w Wording) refuse(problems []*Problem, s Settings, further ...func(*Problem, Settings, *note.List)) error {
	if len(problems) == 0 {
		return engine.Validate(settingsFor(&Problem{}, s))
	}
	var list []Note
	for _, p := range problems {
		n := w.notesOn(p)
		if err := engine.Refuse(p, kindOf(p), settingsFor(p, s), n); err != nil {
			return err
		}
		for _, check := range further {
			check(p, s, n)
		}
		list = append(list, n.Notes...)
	}
	return note.Refusal(list)
}

// each works on the model of every problem, in parallel, once none was refused. It returns the warnings that the work puts in n,
// or an *InputError with all that it puts in refused.
func (w Wording) each(
	ctx context.Context, problems []*Problem, s Settings, work func(k int, m *model.Model, c parallel.Cores, n, refused *note.List) error,
) ([]Note, error) {
	c, warnings, refusals := parallel.NewCores(), make([][]Note, len(problems)), make([][]Note, len(problems))
	err := c.Each(ctx, len(problems), func(k int) error {
		p := problems[k]
		m, err := kindOf(p).Build(ctx, p, settingsFor(p, s))
		if err != nil {
			return err
		}
		n, refused := w.notesOn(p), w.notesOn(p)
		if err = work(k, m, c, n, refused); err != nil && p.Product != "" {
			return fmt.Errorf("product %s: %w", note.Short(p.Product), err)
		}
		warnings[k], refusals[k] = n.Notes, refused.Notes
		return err
	})
	if err == nil {
		err = note.Refusal(slices.Concat(refusals...))
	}
	return slices.Concat(warnings...), err
}

// A meter adds up the progress of all problems, each of which counts for the same.
type meter struct {
	lock        sync.Mutex
	report      func(done, total int)
	done, total int
}

// unitsPerProblem is the resolution of one problem's progress.
const unitsPerProblem = 1000

// advance moves a problem that stands at *at on by units, but not past its end.
func (m *meter) advance(at *int, units int) {
	if m.report == nil {
		return
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	units = min(units, unitsPerProblem-*at)
	*at, m.done = *at+units, m.done+units
	m.report(m.done, m.total)
}
