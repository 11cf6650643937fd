package pace

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// flightPace is the pace with flights, unless the planner sets one.
const flightPace = 1.25

// Days are a problem's calendar on the instance's indices. The methods that a model without one calls take a nil *Days.
type Days struct {
	*network.Network
	calendar *problem.Calendar
	sites    []schedule // in the instance's order
	spans    []span
	spanOf   []int     // of each later day
	blurred  bool      // some span has a day on which a site starts or ends
	usual    []float64 // how the scenarios together fall on the spans
	horizon  *adwords.Horizon
}

// A schedule is what one site may do on each day.
type schedule struct {
	site        int // the problem's index
	lanes       []int32
	first, last int
	where       string
	daily       float64
	even        float64 // the budget left for each of its days; +Inf with no budget
	pace, least float64 // money for a day, as of this morning
	owed        float64 // the units that fall on today and the later days
	mostNow     float64 // the pace today, as a commitment has raised it
}

// daysIn counts the site's days in a span.
func (s *schedule) daysIn(t span) int { return max(0, min(s.last, t.until)-max(s.first, t.from)+1) }

func (s *schedule) daysLeft() int { return s.daysIn(span{0, s.last}) }

func (s *schedule) isLive() bool { return s.daysIn(span{}) > 0 }

// schedules gives those of a problem's sites, in its order and without their lanes.
func schedules(p *problem.Problem, settings problem.Settings) []schedule {
	c, list := p.Calendar, make([]schedule, len(p.Sites))
	if settings.Pace == 0 && problem.HasFlights(p) {
		settings.Pace = flightPace
	}
	for j := range list {
		list[j] = schedule{site: j, first: problem.OpenStart, last: c.Until, where: p.Sites[j].Where, daily: math.Inf(1)}
	}
	for _, f := range c.Flights {
		s := &list[f.Site]
		if s.first, s.where = f.First, f.Where; f.Last != problem.OpenEnd {
			s.last = f.Last
		}
	}
	for _, pace := range p.Pacing {
		s := &list[pace.Site]
		s.daily, s.owed = pace.Daily, num.Left(pace.Commitment, pace.Delivered)
		if s.last > c.Until { // the days after the last later one take their share
			s.owed *= float64(s.daysIn(span{0, c.Until})) / float64(s.daysLeft())
		}
	}
	for j := range list {
		s := &list[j]
		s.even, s.pace = p.Sites[j].Budget/float64(max(1, s.daysLeft())), math.Inf(1)
		if settings.Pace > 0 && !math.IsInf(settings.Pace, 1) {
			s.pace = settings.Pace * s.even
		}
		if !math.IsInf(s.even, 1) {
			s.least = min(settings.LeastPace*s.even, s.daily)
		}
		s.mostNow = s.pace
	}
	return list
}

func newDays(n *network.Network, s problem.Settings) *Days {
	p := n.Problem
	if p.Calendar == nil {
		return nil
	}
	d := &Days{Network: n, calendar: p.Calendar, sites: make([]schedule, len(p.Sites))}
	for j, site := range schedules(p, s) {
		d.sites[n.SiteAt[j]] = site
	}
	for e, l := range n.Lanes {
		d.sites[l.Site].lanes = append(d.sites[l.Site].lanes, int32(e))
	}
	d.divide()
	d.usual = d.profile(p.Calendar.Scenarios...)
	d.horizon = &adwords.Horizon{Spans: make([][]adwords.Allowance, len(d.spans))}
	for _, site := range d.sites {
		d.horizon.Owed = append(d.horizon.Owed, site.owed)
		for t, span := range d.spans {
			var a adwords.Allowance
			if days := float64(site.daysIn(span)); days > 0 {
				a = adwords.Allowance{
					Share: days / float64(span.days()), Units: math.Inf(1), Spend: days * site.daily, Pace: days * site.pace, Least: days * site.least,
				}
				if s.WholeUnits && site.owed > 0 { // what is left of a daily budget after its whole units delivers nothing
					a.Units = days * d.dailyUnits(&site)
				}
			}
			d.horizon.Spans[t] = append(d.horizon.Spans[t], a)
		}
	}
	return d
}

// Horizon is the later days as an instance takes them.
func (d *Days) Horizon() *adwords.Horizon {
	if d == nil {
		return nil
	}
	return d.horizon
}

func (d *Days) later() span { return span{d.calendar.From, d.calendar.Until} }

func (d *Days) bound(s *schedule, origin network.Origin, least, most float64) network.Bound {
	rule := problem.Rule{Site: d.Problem.Sites[s.site].Name, Spend: origin != network.FromFlight, Min: least, Max: most, Where: s.where}
	return network.Bound{Rule: rule, Lanes: s.lanes, Origin: origin, Index: s.site}
}

// Closed returns a bound for each site whose flight leaves out today.
func (d *Days) Closed() (bounds []network.Bound) {
	if d == nil {
		return nil
	}
	for j := range d.sites {
		if s := &d.sites[j]; !s.isLive() {
			bounds = append(bounds, d.bound(s, network.FromFlight, 0, 0))
		}
	}
	return bounds
}

// Within cuts some room down to what the later days still allow each site, after some later stages.
func (d *Days) Within(room network.Room, stages ...adwords.Allocation) network.Room {
	if d == nil {
		return room
	}
	spent := d.Taken(stages...).Spend
	for j := range d.sites {
		s, most := &d.sites[j], 0.0
		if days := s.daysIn(d.later()); days > 0 {
			most = float64(days) * min(s.daily, s.pace)
		}
		room.Sites[j].Budget = min(room.Sites[j].Budget, num.Left(most, spent[j]))
	}
	return room
}

// An EvenShare is what even pacing goes by at one site today. It is all 0 outside the site's flight.
type EvenShare struct {
	Lanes        []int32
	Spend, Units float64 // of the budget left, and of the commitment
	Pace         float64 // how many times those it may take
}

// EvenShares are in the instance's order.
func (d *Days) EvenShares() []EvenShare {
	shares := make([]EvenShare, len(d.sites))
	for j := range d.sites {
		s := &d.sites[j]
		if shares[j].Lanes = s.lanes; s.isLive() {
			shares[j] = EvenShare{s.lanes, s.even, s.owed / float64(s.daysIn(span{0, d.calendar.Until})), flightPace}
			if s.even > 0 && !math.IsInf(s.pace, 1) {
				shares[j].Pace = s.pace / s.even
			}
		}
	}
	return shares
}

// Review says where the later days are not taken as they are.
func (d *Days) Review(n *note.List) {
	if d.blurred {
		n.Add("", "There are too many days, lanes and scenarios to plan each later day apart, so the %d days are taken in %d spans. "+
			"A flight that covers a part of a span gets that part of it. Today is exact; what is expected later may be a little high.",
			d.later().days(), len(d.spans))
	}
	longer := n.Series()
	for _, f := range d.calendar.Flights {
		if f.Last != problem.OpenEnd && f.Last > d.calendar.Until {
			longer.Add(0, f.Where, "The flight of %q goes on after the last later day. It is paced to its end, "+
				"but projected only to that day, and owed only those days' share of any commitment.", note.Short(d.Problem.Sites[f.Site].Name))
		}
	}
	longer.EndCount("", "%d more flights go on after the last later day.")
	if d.calendar.Scenarios == nil && problem.ScenarioCount(d.Problem) > 0 && d.later().days() > 1 {
		n.Add("", "The scenarios have no days, so each is spread evenly over the %d later days. A dated history would show which are busy.",
			d.later().days())
	}
}

// RefuseFlights notes the flights that a problem cannot keep.
func RefuseFlights(p *problem.Problem, n *note.List) {
	if problem.HasFlights(p) && problem.ServesAll(p) {
		n.Add(p.Calendar.Flights[0].Where, "A flight is paced by what its lanes earn, and with costs and no price they earn nothing "+
			"that is known. Give a price, or clear the dates.")
	}
}

// Carry gives the calendar of p to rest, which is p after its plan and some later lines, and returns the settings for that.
// What those lines spent comes evenly off each later day.
func Carry(p, rest *problem.Problem, later []result.Line, s problem.Settings) problem.Settings {
	if p.Calendar == nil {
		return s
	}
	c, spent := *p.Calendar, make([]float64, len(p.Sites))
	for _, l := range later {
		spent[l.Site] += l.Quantity * l.Bid
	}
	for j, site := range schedules(p, s) {
		k := slices.IndexFunc(rest.Pacing, func(pace problem.Pace) bool { return pace.Site == j })
		most, days := site.daily, float64(max(1, site.daysIn(span{c.From, c.Until})))
		if site.owed == 0 {
			most = min(most, site.pace)
		}
		if k >= 0 {
			rest.Pacing[k].Daily = num.Left(most, spent[j]/days)
		} else {
			rest.Sites[j].Budget = min(rest.Sites[j].Budget, num.Left(most*days, spent[j]))
		}
	}
	for _, scenario := range p.Calendar.Scenarios {
		if p.Calendar.Actuals == nil {
			c.Actuals = append(c.Actuals, scenario...)
		}
	}
	c.Scenarios, c.ShippedDays, rest.Calendar = nil, nil, &c
	s.Pace, s.LeastPace = math.Inf(1), 0
	return s
}

// bids is the range of a site's bids; +Inf and 0 with no lane.
func (d *Days) bids(s *schedule) (low, top float64) {
	if len(s.lanes) == 0 {
		return math.Inf(1), 0
	}
	byBid := func(a, b int32) int { return cmp.Compare(d.Lanes[a].Bid, d.Lanes[b].Bid) }
	return d.Lanes[slices.MinFunc(s.lanes, byBid)].Bid, d.Lanes[slices.MaxFunc(s.lanes, byBid)].Bid
}
