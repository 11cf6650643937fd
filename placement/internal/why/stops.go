package why

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// clearlyApart is the relative difference from which SAA's plan is worth setting beside a tailored one.
const clearlyApart = 0.01

// addStops gives each site the first of the things that bind there, in the direction of its course. One that follows can go either way.
func (a account) addStops(whys []result.Why, reach reach) {
	stop := func(j, direction int, cause result.Stop, binds bool) bool {
		w, s := &whys[j], a.Sites[j]
		stops := binds && w.Stop == result.NoStop && w.Course*direction >= 0 && !s.Closed && !s.Idle
		if stops {
			w.Stop = cause
		}
		return stops
	}
	named := map[string]int{}
	for j, s := range a.Sites {
		named[a.Problem.Sites[j].Name] = j
		stop(j, 1, result.AtLimit, a.isFull(s))
	}
	for k, pace := range a.Pacing {
		j := a.Problem.Pacing[k].Site
		c := pace.Course
		stop(j, 1, result.OutOfFlight, c != nil && (c.First > 0 || c.DaysLeft == 0))
		stop(j, 1, result.AtDailyBudget, pace.AtDaily)
		stop(j, 1, result.AtPace, c != nil && pace.Planned >= c.Most*(1-num.Noticeable))
		stop(j, -1, result.AtCommitment, pace.Due > 0 && !num.Differ(pace.Units, pace.Due, num.Noticeable))
	}
	for k, rule := range a.Problem.Rules {
		j, ok := named[rule.Site]
		if got := a.Rules[k]; ok && got.Binding && !got.Broken && a.covers(rule, whys[j]) {
			if stop(j, 1, result.AtMaximum, got.Plan >= rule.Max*(1-num.Noticeable)) ||
				stop(j, -1, result.AtMinimum, rule.Min > 0 && got.Plan <= rule.Min*(1+num.Noticeable)) {
				whys[j].Rule = rule.Where
			}
		}
	}
	floor := a.floorThatSAABreaks()
	for j, s := range a.Sites {
		stop(j, 1, result.AtAllDemand, !a.stock && s.Plan.Units >= reach.now[j]*(1-num.Noticeable))
		if floor != result.NoStop {
			saa := a.Comparison.SAA[j]
			stop(j, a.course(saa, s.Plan), floor, num.Differ(a.size(saa), a.size(s.Plan), clearlyApart))
		}
	}
}

func (a account) isFull(s result.SiteResult) bool {
	if a.stock {
		return s.Plan.Fill <= num.Noticeable
	}
	return s.Plan.Fill >= 1-num.Noticeable
}

// covers reports whether a rule on a site bounds all of it, or else the move that its course is put down to.
func (a account) covers(rule problem.Rule, w result.Why) bool {
	p := a.Problem
	product := problem.OwnName(p, rule.Product)
	if product == "" && rule.Demand == "" {
		return true
	}
	if w.Course == 0 || !a.stock && w.Demand < 0 {
		return false
	}
	return (product == "" || product == p.ProductOf(w.Demand)) && (rule.Demand == "" || !a.stock && rule.Demand == p.Demands[w.Demand].Name)
}

// floorThatSAABreaks is the stop of a tailored plan that could not be SAA's.
func (a account) floorThatSAABreaks() result.Stop {
	if a.Tailoring == nil || a.Comparison == nil {
		return result.NoStop
	}
	scores := a.Comparison.Scores
	k := slices.IndexFunc(scores, func(s result.Score) bool { return s.Policy == problem.FollowSAA })
	if k < 0 {
		return result.NoStop
	}
	got, floors := scores[k].Certified, a.Tailoring.Floors
	if a.stock {
		got = scores[k].OnSales
	}
	switch {
	case got.Consistency < floors.Consistency-num.Noticeable:
		return result.AtConsistency
	case got.Robustness < floors.Robustness-num.Noticeable:
		return result.AtRobustness
	}
	return result.NoStop
}
