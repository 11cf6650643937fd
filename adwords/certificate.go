package adwords

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

const (
	// ratioTolerance is how far below the best ratio so far a lower one is looked for. Looking at the ratio itself would
	// not do: a vast site that only just counts there dilutes the fall that the others show to less than rounding.
	ratioTolerance = 1e-12
	// maxRounds caps an iteration that takes a handful of rounds.
	maxRounds = 200
	// exposureTolerance is the share of a cell under which what is at risk there is only rounding.
	exposureTolerance = 1e-9
)

var errUnsettled = fmt.Errorf("%w: the certificate did not settle", ErrUnverified)

// Robustness returns a proven lower bound, over every second stage, on the value of plan and the best second stage
// after it, as a share of the best in hindsight. It also lists the sites where later demand would hurt most.
//
// Let a rival make the first stage z, and later get y_c units at the top bid of each product c at a site, all within the limits. The plan
// can serve a share k_c of those: the least share that it leaves of any limit there. With V its value, the bound is the least of 1 and
//
//	(V + sum of k_c top_c y_c) / (value(z) + sum of top_c y_c)
//
// It is found by Dinkelbach's iteration, a few linear programs. The bound is exact for one-unit matching,
// can be loose elsewhere, and is never below the promise of Hedge.
func (in *Instance) Robustness(ctx context.Context, plan Allocation) (rho float64, worst []int, err error) {
	load, err := in.load(plan)
	if err != nil {
		return 0, nil, err
	}
	c := in.againstHindsight()
	defer c.close()
	kept := c.kept(load)
	rho, rival, err := lowestRatio(ctx, c, in.Value(plan), kept)
	if err != nil || rho >= 1-exposureTolerance {
		return rho, nil, err
	}
	for k, cell := range in.m.Cells {
		exposed := rival.Later[k] > exposureTolerance*cell.Top*in.m.Fits(int32(k), cell.Top, in.m.First.Room)
		if exposed && rho-kept[k] > exposureTolerance {
			worst = append(worst, int(cell.Site))
		}
	}
	slices.Sort(worst)
	return rho, slices.Compact(worst), nil
}

// Consistency returns a proven lower bound, over every second stage, on the value of plan as a share of the value of
// advice, each with the best second stage after it. It is exact unless the instance is EdgeWeighted.
//
// It is the bound of Robustness for a rival whose first stage is the advice, with k_c the least share that the plan keeps
// of the room that the advice leaves.
func (in *Instance) Consistency(plan, advice Allocation) (float64, error) {
	load, err := in.load(plan)
	if err != nil {
		return 0, err
	}
	if _, err := in.load(advice); err != nil {
		return 0, err
	}
	c := in.againstAdvice(advice)
	defer c.close()
	ratio, _, err := lowestRatio(context.Background(), c, in.Value(plan), c.kept(load))
	return ratio, err
}

// A contest is the rivals behind one figure of the certificate.
type contest interface {
	// kept is the share of a rival's later demand in each cell that a plan with the load can serve.
	kept(load model.Amounts) []float64
	// worst is the rival by which such a plan falls furthest short of a trial ratio.
	worst(ctx context.Context, trial float64, kept []float64) (*formulate.Rival, error)
	close()
}

// lowestRatio is the figure of a plan that earns so much now, and the rival that holds it there if it is under 1.
func lowestRatio(ctx context.Context, c contest, earned float64, kept []float64) (float64, *formulate.Rival, error) {
	ratio := 1.0
	var worst *formulate.Rival
	for range maxRounds {
		trial := max(0, ratio-ratioTolerance)
		rival, err := c.worst(ctx, trial, kept)
		if err != nil {
			return 0, nil, err
		}
		lower := rival.Ratio(earned, kept)
		if lower >= trial {
			return ratio, worst, nil
		}
		ratio, worst = lower, rival
	}
	return 0, nil, errUnsettled
}

// keptShares is the least, over the limits of each cell, of 1 and the plan's room as a share of the rival's.
func keptShares(m *model.Model, ours, theirs model.Amounts) []float64 {
	kept := make([]float64, len(m.Cells))
	for c := range kept {
		kept[c] = 1
		for _, r := range m.LimitsOf(int32(c)) {
			if theirs[r] > 0 && model.Limited(theirs[r]) {
				kept[c] = min(kept[c], ours[r]/theirs[r])
			}
		}
	}
	return kept
}

type hindsightContest struct {
	m      *model.Model
	rivals *formulate.Rivals
}

func (in *Instance) againstHindsight() contest {
	return &hindsightContest{in.m, formulate.NewRivals(in.m, &in.m.First, func(int32) bool { return true })}
}

func (c *hindsightContest) kept(load model.Amounts) []float64 {
	return keptShares(c.m, c.m.First.Room.Left(load), c.m.First.Room)
}

func (c *hindsightContest) worst(ctx context.Context, trial float64, kept []float64) (*formulate.Rival, error) {
	return c.rivals.Worst(ctx, trial, kept)
}

func (c *hindsightContest) close() { c.rivals.Close() }

// An adviceContest needs no program at a plain site, where later demand takes all that the advice leaves, or nothing.
type adviceContest struct {
	m      *model.Model
	earned float64
	room   model.Amounts
	rivals *formulate.Rivals // at the other sites; nil if there are none
}

func (in *Instance) againstAdvice(advice Allocation) contest {
	m := in.m
	stage := m.Second(m.Load(advice), make([]float64, len(m.First.Demand)))
	c := &adviceContest{m: m, earned: m.Value(advice), room: stage.Room}
	if slices.ContainsFunc(m.Vertices, func(v model.Vertex) bool { return !m.Plain(v.Site) }) {
		c.rivals = formulate.NewRivals(m, stage, func(site int32) bool { return !m.Plain(site) })
	}
	return c
}

// plainRooms visits one cell of each plain site, with the most that the advice leaves to earn there.
func (c *adviceContest) plainRooms(yield func(cell int32, worth float64) bool) {
	for j, s := range c.m.Sites {
		if !c.m.Plain(int32(j)) {
			continue
		}
		limits := c.m.LimitsOf(s.Cells[0])
		if !yield(s.Cells[0], min(c.room[limits[model.Budget]], s.Top*c.room[limits[model.Capacity]])) {
			return
		}
	}
}

func (c *adviceContest) kept(load model.Amounts) []float64 {
	theirs := slices.Clone(c.room)
	for cell, worth := range c.plainRooms { // of the budget, the rival can spend only what its capacity allows
		if budget := c.m.LimitsOf(cell)[model.Budget]; model.Limited(theirs[budget]) {
			theirs[budget] = worth
		}
	}
	return keptShares(c.m, c.m.First.Room.Left(load), theirs)
}

func (c *adviceContest) worst(ctx context.Context, trial float64, kept []float64) (rival *formulate.Rival, err error) {
	if c.rivals == nil {
		rival = &formulate.Rival{Later: make([]float64, len(kept))}
	} else {
		rival, err = c.rivals.Worst(ctx, trial, kept)
	}
	if err != nil {
		return nil, err
	}
	rival.Now = c.earned
	for cell, worth := range c.plainRooms {
		if kept[cell] < trial {
			rival.Later[cell] = worth
		}
	}
	return rival, nil
}

func (c *adviceContest) close() {
	if c.rivals != nil {
		c.rivals.Close()
	}
}
