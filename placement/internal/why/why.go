// Package why accounts for a plan site by site, from the finished result and its problem. It solves nothing.
//
// A site's course is put down to its largest move: the lane on which the plan differs most from the advice in that direction,
// paired with the largest opposite change of the same demand. The bids of the two, the penalty and the policy then give the cause.
package why

import (
	"cmp"
	"math"

	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

const (
	// slightWorth is the penalty under which room counts as not held back.
	slightWorth = 1e-3
	// slightGain is the share of a bid under which a higher one is no reason for a move that also keeps room.
	slightGain = 0.02
)

// Facts are what a result does not hold.
type Facts struct {
	Unrounded []result.SiteUse // the plan before any rounding
	RoomWorth []float64        // the penalty at each site; nil if the policy has none
	Fitted    bool             // the policy does its best on the scenarios
}

// An account is one result that is being explained.
type account struct {
	*result.Result
	Facts
	stock bool
}

// Sites gives a Why for each site of a result that is otherwise complete.
func Sites(r *result.Result, f Facts) []result.Why {
	a := account{r, f, r.Problem.Stock != nil}
	moves, reach := newMoves(r.Lines, len(r.Sites)), newReach(r.Problem)
	whys := make([]result.Why, len(r.Sites))
	for j, s := range r.Sites {
		w := &whys[j]
		course := a.course(s.Plan, s.Advice)
		m := moves.largest(j, course)
		*w = result.Why{
			Course: course, Mixed: course == 0 && moves.anyAt(j), Cause: a.cause(j, course, m),
			Demand: m.demand, Other: m.other, Units: m.units, Gain: m.gain, Sole: reach.sole[j], SoleUnits: reach.soleUnits[j], RoomWorth: math.NaN(),
		}
		if f.RoomWorth != nil && !s.Closed && !s.Idle {
			w.RoomWorth = f.RoomWorth[j]
		}
	}
	a.addStops(whys, reach)
	return whys
}

// size is the measure of a course.
func (a account) size(u result.SiteUse) float64 {
	if a.stock {
		return u.Units
	}
	return u.Fill
}

func (a account) course(u, from result.SiteUse) int {
	if !num.Differ(a.size(u), a.size(from), num.Noticeable) {
		return 0
	}
	return cmp.Compare(a.size(u), a.size(from))
}

func (a account) cause(j, course int, m move) result.Cause {
	optimises := a.RoomWorth != nil || a.Fitted || a.Tailoring != nil || a.Settings.Policy == problem.Greedy
	loser := j
	if course > 0 {
		loser = m.other
	}
	switch {
	case course == 0:
		return result.NoChange
	case a.course(a.Facts.Unrounded[j], a.Sites[j].Advice) != course:
		return result.ByRounding
	case !optimises:
		return result.ByPolicy
	case a.stock:
		return a.stockCause(j, course)
	case m.demand < 0:
	case loser < 0:
		return result.ServesMore
	case m.gain <= slightGain*m.bid && a.keepsRoom(loser, m):
		return result.KeepsRoom
	case m.gain > 0:
		return result.EarnsMore
	}
	return result.ByPolicy
}

// keepsRoom reports whether a site that loses demand, for a bid that is hardly higher, does so to have room later.
func (a account) keepsRoom(j int, m move) bool {
	s := a.Sites[j]
	switch {
	case a.course(s.Plan, s.Advice) >= 0: // other demand takes the room now
		return false
	case a.RoomWorth != nil:
		return a.RoomWorth[j] > slightWorth
	case a.Tailoring != nil: // it breaks ties towards the advice
		return true
	}
	return a.Fitted && (m.gain < 0 || m.other < 0 || s.RunOutChance > 0) // else SAA may only have broken a tie
}

func (a account) stockCause(j, course int) result.Cause {
	switch {
	case a.RoomWorth != nil:
		return result.KeepsRoom
	case a.Tailoring == nil:
		return result.FitsScenarios
	case !a.Fitted || a.Settings.Advice == problem.FromSAA:
		return result.KeepsFloors
	case a.Tailoring.Floors.Robustness > 0 && a.Comparison != nil && a.course(a.Comparison.SAA[j], a.Sites[j].Advice) != course:
		return result.KeepsFloors
	}
	return result.FitsScenarios
}
