package pace

import (
	"math"

	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A future is a scenario in which a commitment falls short.
type future struct {
	reach []float64 // on its lanes, for a day of each span
	lacks float64
}

// reach is what a later demand has on a flight's lanes, for a day of each span.
func (d *Days) reach(f flight, later []float64) []float64 {
	reach := make([]float64, len(d.spans))
	for t, span := range d.spans {
		for _, e := range f.lanes {
			reach[t] += later[t*len(d.Demand)+int(d.Lanes[e].Demand)] / float64(max(1, span.days()))
		}
	}
	return reach
}

// covers reports whether the reach of each future could deliver a commitment at so many units a day, if no other site took any.
func (d *Days) covers(f flight, futures []future, daily float64) bool {
	s := &d.sites[d.SiteAt[f.Site]]
	return num.All(futures, func(later future) bool {
		units := float64(s.daysIn(span{})) * min(daily, f.now)
		for t, span := range d.spans {
			units += float64(s.daysIn(span)) * min(daily, later.reach[t])
		}
		return !num.Exceeds(s.owed, units)
	})
}

// dailyNeed is the fewest units a day that could deliver a commitment: an even share, or more where some days lack the reach for that.
func (m *Flights) dailyNeed(f flight, futures []future, days int) float64 {
	low, high := f.owed()/float64(days), f.owed()
	if m.Days.covers(f, futures, low) || !m.Days.covers(f, futures, high) {
		return m.roundedUp(low)
	}
	for high-low > num.Rounding*high {
		if middle := (low + high) / 2; m.Days.covers(f, futures, middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return m.roundedUp(high)
}

// moreDays is the fewest that could make up a shortfall in each future, at its mean reach or else at today's. It is 0 if none could.
func (d *Days) moreDays(f flight, futures []future, short float64) int {
	if futures == nil {
		futures = []future{{lacks: short}}
	}
	days := 0.0
	for _, later := range futures {
		rate := f.now
		if all := float64(d.later().days()); all > 0 && later.reach != nil {
			rate = 0
			for t, span := range d.spans {
				rate += later.reach[t] * float64(span.days()) / all
			}
		}
		days = max(days, math.Ceil(later.lacks/min(rate, d.dailyUnits(&d.sites[d.SiteAt[f.Site]]))*(1-num.Noticeable)))
	}
	if !(days <= problem.MostLaterDays) {
		return 0
	}
	return int(days)
}

// findCure names all that stands in a commitment's way by itself. Its figures are the least that could do.
func (m *Flights) findCure(f flight, r *result.PaceResult, futures []future) {
	d := m.Days
	s, c := &d.sites[d.SiteAt[f.Site]], r.Course
	if len(s.lanes) == 0 {
		if c.Cure = result.AddReach; c.DaysLeft == 0 {
			c.Cure, c.AlsoReach = result.Extend, true
		}
		return
	}
	low, _ := d.bids(s)
	budget, daily := 0.0, 0.0
	if cost := m.roundedUp(f.owed()) * low; num.Exceeds(cost, d.Problem.Sites[f.Site].Budget) {
		budget = f.Spent + cost
	}
	if c.DaysLeft == 0 {
		c.Cure, c.Amount = result.Extend, budget
		return
	}
	if cost := m.dailyNeed(f, futures, c.DaysLeft) * low; num.Exceeds(cost, s.daily) {
		daily = cost
	}
	lacksReach := !d.covers(f, futures, math.Inf(1))
	switch {
	case budget > 0:
		c.Cure, c.Amount, c.AlsoDaily, c.AlsoReach = result.RaiseBudget, budget, daily, lacksReach
	case daily > 0:
		c.Cure, c.Amount, c.AlsoReach, c.Days = result.RaiseDailyBudget, daily, lacksReach, d.moreDays(f, futures, c.Short)
		if s.last > d.calendar.Until { // the shortfall is only that of the later days
			c.Days = d.moreDays(f, nil, f.owed()-float64(c.DaysLeft)*min(f.now, d.dailyUnits(s)))
		}
	default:
		c.Cure, c.Days = result.AddReach, d.moreDays(f, futures, c.Short)
	}
}
