package pace

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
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
		if r.Owed > 0 {
			r.Pace = r.Units * float64(c.DaysLeft) / r.Owed
		} else if s.even > 0 && !math.IsInf(s.even, 1) {
			r.Pace = r.Planned / s.even
		}
	}
	low, _ := d.bids(s)
	most := 0.0 // that the later days could deliver
	if days := s.daysIn(d.later()); days > 0 && len(s.lanes) > 0 {
		most = min(min(r.Left, float64(days)*s.daily)/low, num.Left(d.Problem.Sites[f.Site].Capacity, r.Units))
	}
	if short := s.owed - r.Units - most; short > d.allowance(f) {
		c.Short, r.MissChance, r.AtRisk = short, 1, true
	}
}

// allowance is the shortfall that is only rounding.
func (d *Days) allowance(f flight) float64 { return num.Noticeable * f.Commitment }

// Project plays out the later days of each scenario after x, and gives each flight where it ends, its risk and the cure.
func (m *Flights) Project(ctx context.Context, in *adwords.Instance, results []result.PaceResult, x adwords.Allocation) error {
	d := m.Days
	spend, short, missed, total := make([]float64, len(m.list)), make([]float64, len(m.list)), make([]float64, len(m.list)), 0.0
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
			d.findCure(f, r)
		}
	}
	return nil
}

// findCure names the first thing that stands in a commitment's way.
func (d *Days) findCure(f flight, r *result.PaceResult) {
	s, c := &d.sites[d.SiteAt[f.Site]], r.Course
	low, _ := d.bids(s)
	cost, days := f.owed()*low, float64(c.DaysLeft)
	switch {
	case c.DaysLeft == 0:
		c.Cure = result.Extend
	case len(s.lanes) == 0:
		c.Cure = result.AddReach
	case num.Exceeds(cost, d.Problem.Sites[f.Site].Budget):
		c.Cure, c.Amount = result.RaiseBudget, f.Spent+cost
	case num.Exceeds(cost, days*s.daily):
		if c.Cure, c.Amount = result.RaiseDailyBudget, cost/days; s.daily > 0 {
			c.Days = int(min(math.Ceil(cost/s.daily*(1-num.Rounding)-days), problem.MostLaterDays))
		}
	default:
		if c.Cure = result.AddReach; s.owed > c.Short && r.MissChance > 0 {
			short := c.Short / r.MissChance // where it falls short
			c.Days = int(min(math.Ceil(short/max(s.owed-short, 1)*days), problem.MostLaterDays))
		}
	}
}
