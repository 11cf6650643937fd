package pace

import (
	"iter"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// mostVariables is the open lanes, over all spans and scenarios, up to which later days are kept apart.
const mostVariables = 40_000

// A span is some days that are taken together, both included.
type span struct{ from, until int }

func (t span) days() int { return t.until - t.from + 1 }

// divide makes a span of each later day, and joins neighbours while the program is too large: first those in which the same sites
// are open, and then any. The shortest and furthest go first, since today's plan depends least on them.
func (d *Days) divide() {
	later := d.later()
	for day := later.from; day <= later.until; day++ {
		d.spans = append(d.spans, span{day, day})
	}
	if d.spans == nil {
		d.spans = []span{later} // of no days, in which every site is closed
	}
	changes := map[int]bool{} // the days that differ from the one before
	for j := range d.sites {
		changes[d.sites[j].first], changes[min(d.sites[j].last, later.until)+1] = true, true
	}
	lanesIn := func(t span) (lanes int) {
		for j := range d.sites {
			lanes += len(d.sites[j].lanes) * min(1, d.sites[j].daysIn(t))
		}
		return max(lanes, len(d.Demand))
	}
	size, most := 0, mostVariables/max(1, problem.ScenarioCount(d.Problem))
	for _, t := range d.spans {
		size += lanesIn(t)
	}
	for size > most && len(d.spans) > 1 {
		best, least := 0, 0.0
		for k := range len(d.spans) - 1 {
			loss := float64(d.spans[k].days()+d.spans[k+1].days()) / float64(d.spans[k].from-later.from+aWeek)
			if changes[d.spans[k+1].from] {
				loss += float64(later.days())
			}
			if k == 0 || loss <= least {
				best, least = k, loss
			}
		}
		a, b := d.spans[best], d.spans[best+1]
		joined := span{a.from, b.until}
		size, d.blurred = size+lanesIn(joined)-lanesIn(a)-lanesIn(b), d.blurred || changes[b.from]
		d.spans = slices.Replace(d.spans, best, best+2, joined)
	}
	for k, t := range d.spans {
		d.spanOf = append(d.spanOf, slices.Repeat([]int{k}, t.days())...)
	}
}

const aWeek = 7

// profile adds up dated orders by span and demand. It leaves out those on other days.
func (d *Days) profile(lists ...[]problem.DayOrder) []float64 {
	sums := make([]float64, len(d.spans)*len(d.Demand))
	for _, orders := range lists {
		for _, o := range orders {
			if day := o.Day - d.calendar.From; day >= 0 && day < len(d.spanOf) {
				sums[d.spanOf[day]*len(d.Demand)+int(d.DemandAt[o.Demand])] += o.Quantity
			}
		}
	}
	return sums
}

// Totals adds up a later demand over the spans.
func (d *Days) Totals(later []float64) []float64 {
	totals := make([]float64, len(d.Demand))
	for k, quantity := range later {
		totals[k%len(totals)] += quantity
	}
	return totals
}

// Spread divides each total among the spans: as the dated orders do, or else the scenarios, or else by their days.
func (d *Days) Spread(totals []float64, dated []problem.DayOrder) []float64 {
	later := d.profile(dated)
	own, usual := d.Totals(later), d.Totals(d.usual)
	for k := range later {
		switch i := k % len(totals); {
		case own[i] > 0:
			later[k] *= totals[i] / own[i]
		case usual[i] > 0:
			later[k] = totals[i] * d.usual[k] / usual[i]
		default:
			later[k] = totals[i] * float64(max(1, d.spans[k/len(totals)].days())) / float64(max(1, d.later().days()))
		}
	}
	return later
}

// Scenarios yields those of the network, span by span.
func (d *Days) Scenarios(seed uint64) iter.Seq2[string, adwords.Scenario] {
	return func(yield func(string, adwords.Scenario) bool) {
		k := 0
		for name, s := range d.Network.Scenarios(seed) {
			var dated []problem.DayOrder
			if k < len(d.calendar.Scenarios) {
				dated = d.calendar.Scenarios[k]
			}
			if k, s.Demand = k+1, d.Spread(s.Demand, dated); !yield(name, s) {
				return
			}
		}
	}
}
