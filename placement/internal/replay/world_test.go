package replay_test

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

const week, pastWeeks = 7, 8

var inf = math.Inf(1)

type campaign struct {
	first, last         int
	budget, daily, owed float64
	spent, delivered    float64
}

// A world is invented campaigns, and the reach of each segment on each day. That has a weekly pattern, a drift and noise.
type world struct {
	campaigns []campaign
	lanes     []adwords.Lane
	reach     [][]float64 // by day, from the first of the history, and segment
	days      int
}

// newWorld books load times the usual reach. A quarter of the campaigns are commitments, and nearly half of the rest have a daily budget.
func newWorld(seed uint64, campaigns, segments, days int, load float64) *world {
	rng := rand.New(rand.NewPCG(seed, 24))
	w := &world{days: days, reach: make([][]float64, week*pastWeeks+days)}
	usual, total := make([]float64, segments), 0.0
	for i := range usual {
		usual[i] = 40_000 * math.Exp(0.5*rng.NormFloat64())
		total += usual[i]
		swing, phase, drift := 0.25*rng.Float64(), 2*math.Pi*rng.Float64(), 0.0
		for day := range w.reach {
			drift = 0.9*drift + 0.04*rng.NormFloat64()
			level := swing*math.Sin(phase+2*math.Pi*float64(day)/week) + drift + 0.08*rng.NormFloat64()
			w.reach[day] = append(w.reach[day], math.Round(usual[i]*math.Exp(level)))
		}
	}
	sizes, bids, booked := make([]float64, campaigns), make([]float64, campaigns), 0.0
	for j := range campaigns {
		c := campaign{first: rng.IntN(days*4/3) - days*2/3, daily: inf}
		c.last = min(days-1, max(c.first, 0)+2+rng.IntN(days))
		targets, cpm, reach := rng.Perm(segments)[:2+rng.IntN(5)], 9+13*rng.Float64(), 0.0
		for _, i := range targets {
			bid := cpm / 1000
			if j%4 == 0 {
				bid *= 0.75
			} else if j%2 == 1 {
				bid *= math.Exp(0.3 * rng.NormFloat64())
			}
			w.lanes = append(w.lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: bid})
			bids[j], reach = bids[j]+bid/float64(len(targets)), reach+usual[i]
		}
		sizes[j] = math.Exp(0.45*rng.NormFloat64()) * math.Sqrt(reach) * float64(c.last-max(c.first, 0)+1)
		w.campaigns, booked = append(w.campaigns, c), booked+sizes[j]
	}
	for j := range w.campaigns {
		c, units := &w.campaigns[j], math.Round(sizes[j]*load*total*float64(days)/booked)
		if c.budget = math.Ceil(units * bids[j]); j%4 == 0 {
			c.owed = units
		} else if rng.Float64() < 0.45 {
			c.daily = math.Round((1.2 + 0.4*rng.Float64()) * c.budget / float64(c.last-max(c.first, 0)+1))
		}
	}
	return w
}

// morning is the problem of a day. Each of the last eight weeks, repeated, is a scenario.
func (w *world) morning(today int) *placement.Problem {
	days := &placement.Calendar{From: 1, Until: w.days - 1 - today}
	p := &placement.Problem{Lanes: w.lanes, Calendar: days}
	for j, c := range w.campaigns {
		p.Sites = append(p.Sites, placement.Site{Name: fmt.Sprint("C", j), Capacity: inf, Budget: max(0, c.budget-c.spent)})
		p.Pacing = append(p.Pacing, placement.Pace{Site: j, Budget: c.budget, Spent: c.spent, Daily: c.daily, Commitment: c.owed, Delivered: c.delivered})
		days.Flights = append(days.Flights, placement.Flight{Site: j, First: c.first - today, Last: c.last - today})
	}
	for i, reach := range w.reach[week*pastWeeks+today] {
		p.Demands = append(p.Demands, placement.Demand{Name: fmt.Sprint("S", i), Quantity: reach})
	}
	for k := range pastWeeks {
		orders, dated := w.future(days.Until, func(day int) int { return today + week*k + day%week })
		p.Scenarios = append(p.Scenarios, placement.Scenario{Name: fmt.Sprint("W", k), Weight: 1, Orders: orders})
		days.Scenarios = append(days.Scenarios, dated)
	}
	p.Actuals, days.Actuals = w.future(days.Until, func(day int) int { return week*pastWeeks + today + day })
	return p
}

// future gives each later day the reach of some day of the world.
func (w *world) future(until int, source func(day int) int) (orders []placement.Order, dated []placement.DayOrder) {
	for day := 1; day <= until; day++ {
		for i, reach := range w.reach[source(day)] {
			orders = append(orders, placement.Order{Demand: i, Quantity: reach})
			dated = append(dated, placement.DayOrder{Day: day, Demand: i, Quantity: reach})
		}
	}
	return orders, dated
}

// defaults are the settings of a workbook with flights that sets none.
func defaults() placement.Settings {
	s := placement.DefaultSettings()
	s.Policy, s.RobustnessYields, s.Quick = placement.DefaultPolicy, true, true
	return s
}
