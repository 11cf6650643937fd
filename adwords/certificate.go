package adwords

import (
	"context"
	"fmt"
)

const (
	// settled is how far below the best ratio so far a lower one is looked for. Looking at the ratio itself would
	// not do: a vast site that only just counts there dilutes the fall that the others show to less than rounding.
	settled = 1e-12
	// maxRounds caps an iteration that takes a handful of rounds.
	maxRounds = 200
	// exposure is the share of a site under which what is at risk there is only rounding.
	exposure = 1e-9
)

// Robustness returns a proven lower bound, over every second stage, on the value of plan and the best second stage
// after it, as a share of the best in hindsight. It also lists the sites where later demand would hurt most.
//
// With V the plan's value, the bound is the largest rho such that, for every first stage z,
//
//	V >= rho value(z) + sum over j of max(0, rho - 1 + s_j) rest_j(z)
//
// where rest_j(z) is what z leaves of the worth of j. It is found by Dinkelbach's iteration, a few linear programs.
// The bound is exact for one-unit matching, can be loose elsewhere, and is never below the promise of Hedge.
func (in *Instance) Robustness(ctx context.Context, plan Allocation) (rho float64, worst []int, err error) {
	uses, err := in.firstStage(plan)
	if err != nil {
		return 0, nil, err
	}
	p := in.oneStage(in.demand, in.limits)
	defer p.done()
	earned, rest := in.Value(plan), make([]float64, len(uses))
	rho = 1
	for range maxRounds {
		trial := max(0, rho-settled)
		p.earn(func(j int) earning {
			s := &in.sites[j]
			if limited(in.limits[j].Budget) || s.low == s.top {
				return earning{perMoney: min(trial, remainder(1, uses[j].Fill))}
			}
			return earning{perMoney: trial, perUnit: -max(0, trial-1+uses[j].Fill) * s.top}
		})
		if err := p.solve(ctx); err != nil {
			return 0, nil, err
		}
		top, bottom := earned, p.rival(rest)
		for j, u := range uses {
			if trial-1+u.Fill > 0 {
				top, bottom = top+rest[j]*(1-u.Fill), bottom+rest[j]
			}
		}
		if bottom <= 0 || top/bottom >= trial {
			return rho, worst, nil
		}
		rho, worst = top/bottom, worst[:0]
		for j, u := range uses {
			if rho-1+u.Fill > exposure && rest[j] > exposure*in.sites[j].worth && rho < 1-exposure {
				worst = append(worst, j)
			}
		}
	}
	return 0, nil, fmt.Errorf("%w: the robustness did not settle", ErrUnverified)
}

// worthUsed is how much of its site's worth a unit on l takes away from later demand, at the least.
func (in *Instance) worthUsed(l Lane) float64 {
	if limited(in.limits[l.Site].Budget) {
		return l.Bid
	}
	return in.sites[l.Site].top
}

// rival returns the value of the solution, and sets rest to what it leaves of each site's worth.
func (p *program) rival(rest []float64) (earned float64) {
	for j, s := range p.in.sites {
		rest[j] = s.worth
	}
	for _, r := range p.routes {
		if units := p.Value(r.v); units != 0 {
			l := p.in.lanes[r.lane]
			earned += units * l.Bid
			rest[l.Site] -= units * p.in.worthUsed(l)
		}
	}
	return earned
}

// Consistency returns a proven lower bound, over every second stage, on the value of plan as a share of the value of
// advice, each with the best second stage after it. It is exact unless the instance is EdgeWeighted.
//
// With room_j the most that the advice leaves to earn at j, and k_j the share of it that the plan keeps, it is the least of 1 and,
// over sets T of sites, (value(plan) + sum over T of k_j room_j) / (value(advice) + sum over T of room_j).
func (in *Instance) Consistency(plan, advice Allocation) (float64, error) {
	uses, err := in.firstStage(plan)
	if err != nil {
		return 0, err
	}
	advised, err := in.firstStage(advice)
	if err != nil {
		return 0, err
	}
	room, kept := make([]float64, len(uses)), make([]float64, len(uses))
	left, adviceLeft := in.room(uses), in.room(advised)
	for j, a := range adviceLeft {
		room[j], kept[j] = min(a.Budget, in.sites[j].top*a.Capacity), 1
		if room[j] > 0 {
			kept[j] = min(1, left[j].Budget/room[j])
			if limited(a.Capacity) {
				kept[j] = min(kept[j], left[j].Capacity/a.Capacity)
			}
		}
	}
	earned, adviceEarned, ratio := in.Value(plan), in.Value(advice), 1.0
	for range len(room) + 2 { // the set shrinks in every round but the last
		top, bottom := earned, adviceEarned
		for j, k := range kept {
			if k < ratio-settled {
				top, bottom = top+k*room[j], bottom+room[j]
			}
		}
		if bottom <= 0 || top/bottom >= ratio-settled {
			break
		}
		ratio = top / bottom
	}
	return ratio, nil
}
