package adwords

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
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
	rho, rival, err := c.lowestRatio(ctx, in.Value(plan), kept)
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
	ratio, _, err := c.lowestRatio(context.Background(), in.Value(plan), c.kept(load))
	return ratio, err
}

// An adversary picks the rivals behind one figure of the certificate. Call close when finished.
type adversary struct {
	m      *model.Model
	earned float64           // by the rival's first stage, if that is given
	room   model.Amounts     // what the rival has for the rest
	plain  []lp.Entry        // a cell of each site that needs no program, with the most that later demand can earn there
	rivals *formulate.Rivals // at the other sites; nil if there are none
}

func (in *Instance) againstHindsight() *adversary {
	return &adversary{m: in.m, room: in.m.First.Room, rivals: formulate.NewRivals(in.m, &in.m.First, func(int32) bool { return true })}
}

// againstAdvice needs no program at a plain site, where later demand takes all that the advice leaves, or nothing.
func (in *Instance) againstAdvice(advice Allocation) *adversary {
	m := in.m
	stage := m.Second(m.Load(advice), make([]float64, len(m.First.Demand)))
	a := &adversary{m: m, earned: m.Value(advice), room: slices.Clone(stage.Room)}
	if slices.ContainsFunc(m.Vertices, func(v model.Vertex) bool { return !m.Plain(v.Site) }) {
		a.rivals = formulate.NewRivals(m, stage, func(site int32) bool { return !m.Plain(site) })
	}
	for j, s := range m.Sites {
		if !m.Plain(int32(j)) {
			continue
		}
		budget, capacity := m.Limit(model.Budget, int32(j)), m.Limit(model.Capacity, int32(j))
		worth := min(a.room[budget], s.Top*a.room[capacity])
		a.plain = append(a.plain, lp.Entry{At: s.Cells[0], Val: worth})
		if model.Limited(a.room[budget]) { // of the budget, the rival can spend only what its capacity allows
			a.room[budget] = worth
		}
	}
	return a
}

// kept is the share of a rival's later demand in each cell that a plan with the load can serve: the least, over the cell's
// limits, of 1 and the plan's room as a share of the rival's.
func (a *adversary) kept(load model.Amounts) []float64 {
	kept, ours := slices.Repeat([]float64{1}, len(a.m.Cells)), a.m.First.Room.Left(load)
	for c := range kept {
		for _, r := range a.m.LimitsOf(int32(c)) {
			if a.room[r] > 0 && model.Limited(a.room[r]) && !a.m.Ends(a.m.Cells[c].Site) {
				kept[c] = min(kept[c], ours[r]/a.room[r])
			}
		}
	}
	return kept
}

// worst is the rival by which a plan that keeps those shares falls furthest short of a trial ratio.
func (a *adversary) worst(ctx context.Context, trial float64, kept []float64) (rival *formulate.Rival, err error) {
	if a.rivals == nil {
		rival = &formulate.Rival{Later: make([]float64, len(kept))}
	} else if rival, err = a.rivals.Worst(ctx, trial, kept); err != nil {
		return nil, err
	}
	rival.Now += a.earned
	for _, cell := range a.plain {
		if kept[cell.At] < trial {
			rival.Later[cell.At] = cell.Val
		}
	}
	return rival, nil
}

// linearise returns a condition that a plan must meet to keep a ratio against a rival: its value, less its load at some prices,
// is at least so much. That is exact at the given load.
func (a *adversary) linearise(rival *formulate.Rival, load model.Amounts, ratio float64) (prices model.Amounts, least float64) {
	prices, least = make(model.Amounts, len(load)), ratio*rival.Now
	sizes, kept := a.m.First.Room, a.kept(load)
	for c, later := range rival.Later {
		limits := a.m.LimitsOf(int32(c))
		tightest := slices.IndexFunc(limits[:], func(r int32) bool { return model.Remainder(sizes[r], load[r])/a.room[r] == kept[c] })
		if least += ratio * later; tightest < 0 {
			least -= later
			continue
		}
		r := limits[tightest]
		prices[r], least = prices[r]+later/a.room[r], least-later*sizes[r]/a.room[r]
	}
	return prices, least
}

// lowestRatio is the figure of a plan that earns so much now, and the rival that holds it there if it is under 1.
func (a *adversary) lowestRatio(ctx context.Context, earned float64, kept []float64) (ratio float64, worst *formulate.Rival, err error) {
	ratio = 1
	for range maxRounds {
		trial := max(0, ratio-ratioTolerance)
		rival, err := a.worst(ctx, trial, kept)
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

func (a *adversary) close() {
	if a.rivals != nil {
		a.rivals.Close()
	}
}
