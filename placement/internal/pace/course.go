package pace

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// describe gives a flight its course, as far as that needs no scenario.
func (d *Days) describe(f flight, r *result.PaceResult) {
	s, nan := &d.sites[d.SiteAt[f.Site]], math.NaN()
	c := &result.Course{First: s.first, Last: s.last, DaysLeft: s.daysLeft(), Elapsed: nan, Spend: nan, Short: nan}
	if s.first != problem.OpenStart && s.first <= s.last {
		c.Elapsed = 1 - float64(c.DaysLeft)/float64(s.last-s.first+1)
	}
	r.Course, r.Pace = c, nan
	if s.isLive() {
		c.Most = min(s.daily, s.mostNow, d.Problem.Sites[f.Site].Budget)
		_, top := d.bids(s)
		c.UnderLeast = s.least-r.Planned > num.Noticeable*s.least && (!d.WholeUnits || s.least-r.Planned >= top*(1-num.Noticeable))
		if r.Owed > 0 {
			r.Pace = r.Units * float64(c.DaysLeft) / r.Owed
		} else if s.even > 0 && !math.IsInf(s.even, 1) {
			r.Pace = r.Planned / s.even
		}
	}
	low, _ := d.bids(s)
	most := 0.0 // that the later days could deliver
	if days := s.daysIn(d.later()); days > 0 && len(s.lanes) > 0 {
		most = min(d.roundedDown(r.Left/low), float64(days)*d.dailyUnits(s), num.Left(d.Problem.Sites[f.Site].Capacity, r.Units))
	}
	if short := s.owed - r.Units - most; short > d.allowance(f) {
		c.Short, r.MissChance, r.AtRisk = short, 1, true
	}
}

// roundedDown is the most that can be sent of some units.
func (d *Days) roundedDown(units float64) float64 {
	if d.WholeUnits {
		return math.Floor(units * (1 + num.Rounding))
	}
	return units
}

// dailyUnits is the most that a site's daily budget buys in a day.
func (d *Days) dailyUnits(s *schedule) float64 {
	if low, top := d.bids(s); top > 0 && low > 0 {
		return d.roundedDown(s.daily / low)
	}
	return math.Inf(1)
}

// ReviewLeast warns of each site that a plan leaves under its least pace.
func (d *Days) ReviewLeast(results []result.PaceResult, n *note.List) {
	under := n.Series()
	for k, r := range results {
		if s := &d.sites[d.SiteAt[d.Problem.Pacing[k].Site]]; r.Course.UnderLeast {
			under.Add(s.least-r.Planned, s.where, "%q spends %s today, and its Least pace asks for %s. "+
				"Lower the Least pace, or give it more of the demand.",
				note.Short(d.Problem.Sites[s.site].Name), note.Figure(r.Planned), note.Figure(s.least))
		}
	}
	under.End("", "%d more are under their Least pace, by %s in all.")
}

// allowance is the shortfall that is only rounding.
func (d *Days) allowance(f flight) float64 { return num.Noticeable * f.Commitment }

// Project plays out the later days of each scenario after x, and gives each flight where it ends, its risk and the cure.
func (m *Flights) Project(ctx context.Context, in *adwords.Instance, results []result.PaceResult, x adwords.Allocation) error {
	d := m.Days
	spend, short, missed, total := make([]float64, len(m.list)), make([]float64, len(m.list)), make([]float64, len(m.list)), 0.0
	futures := make([][]future, len(m.list))
	for _, s := range d.Scenarios(m.seed) {
		if len(m.list) == 0 {
			break
		}
		y, err := in.SecondStage(ctx, x, s.Demand)
		if err != nil {
			return err
		}
		uses := m.uses(y)
		for k, f := range m.list {
			spend[k] += s.Weight * uses[f.Site].Spend
			if lacks := d.sites[m.SiteAt[f.Site]].owed - results[f.index].Units - uses[f.Site].Units; lacks > d.allowance(f) {
				futures[k] = append(futures[k], future{d.reach(f, s.Demand), lacks})
				short[k], missed[k] = short[k]+s.Weight*lacks, missed[k]+s.Weight
			}
		}
		total += s.Weight
	}
	for k, f := range m.list {
		r := &results[f.index]
		if total > 0 {
			r.Course.Spend, r.Course.Short = f.Spent+r.Planned+spend[k]/total, short[k]/total
			if f.Commitment > 0 {
				r.MissChance, r.AtRisk = min(1, missed[k]/total), missed[k] > 0
			}
		}
		if r.AtRisk {
			m.findCure(f, r, futures[k])
		}
	}
	return nil
}
