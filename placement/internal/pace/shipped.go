package pace

import (
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// ReviewShipped warns once of each flight and daily budget that the lines of p.Shipped break, at the first row that does so.
// Without their days, it goes by the later days together.
func ReviewShipped(p *problem.Problem, plan, shipped []result.Line, n *note.List) {
	c := p.Calendar
	if c == nil {
		return
	}
	type siteDays struct {
		site int
		span
	}
	sites, spent, broken := schedules(p, problem.Settings{}), map[siteDays]float64{}, n.Series()
	outside, over := make([]bool, len(sites)), make([]bool, len(sites))
	for _, l := range plan {
		spent[siteDays{site: l.Site}] += l.Quantity * l.Bid
	}
	for j := range sites { // an open end stays open
		sites[j].last = problem.OpenEnd
	}
	for _, f := range c.Flights {
		sites[f.Site].last = f.Last
	}
	for k, l := range shipped {
		at, s, name := siteDays{l.Site, span{c.From, max(c.From, c.Until)}}, &sites[l.Site], note.Short(p.Sites[l.Site].Name)
		if c.ShippedDays != nil {
			at.span = span{c.ShippedDays[k], c.ShippedDays[k]}
		}
		spent[at] += l.Quantity * l.Bid
		switch days := s.daysIn(at.span); {
		case l.Quantity == 0:
		case days == 0 && !outside[l.Site]:
			outside[l.Site] = true
			broken.Add(0, p.Shipped[k].Where, "%q served %s outside its flight. That is booked as it happened. "+
				"Check these rows, and that its Start and End were right.", name, note.Figure(l.Quantity))
		case days > 0 && !over[l.Site] && num.Exceeds(spent[at], float64(days)*s.daily):
			over[l.Site] = true
			broken.Add(0, p.Shipped[k].Where, "What was really sent takes %q over its daily budget of %s. That is booked as it happened. "+
				"Check these rows, and that the daily budget was right.", name, note.Figure(s.daily))
		}
	}
	broken.EndCount("", "What was really sent breaks %d more flights and daily budgets.")
}
