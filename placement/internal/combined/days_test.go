package combined_test

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/placement"
)

func (d *draw) addDays() {
	if !d.spends() {
		return
	}
	c := &placement.Calendar{From: 1, Until: d.IntN(5)}
	dated := func(orders []placement.Order) (list []placement.DayOrder) {
		for _, o := range orders {
			for range 2 {
				list = append(list, placement.DayOrder{Day: 1 + d.IntN(max(1, c.Until)), Demand: o.Demand, Quantity: o.Quantity / 2})
			}
		}
		return list
	}
	if d.chance(0.7) {
		for _, s := range d.Scenarios {
			c.Scenarios = append(c.Scenarios, dated(s.Orders))
		}
		c.Actuals = dated(d.Actuals)
	}
	d.Calendar = c
}

func (d *draw) addFlights() {
	for j := 0; j < len(d.Sites) && d.Calendar != nil; j++ {
		d.pace(j)
		f := placement.Flight{Site: j, First: oneOf(d, placement.OpenStart, -3, 0, 0, 2), Where: "rule flight " + d.Sites[j].Name}
		f.Last = max(f.First, oneOf(d, placement.OpenEnd, -1, 0, 1, 3, 9))
		d.Calendar.Flights = append(d.Calendar.Flights, f)
		if units, _, _ := d.sum(d.witness, "", "", d.Sites[j].Name); units > 0 && (f.First > 0 || f.Last < 0) {
			d.feasible = d.feasible && !slices.ContainsFunc(d.Rules, func(r placement.Rule) bool { return r.Min > 0 })
		}
	}
	d.settings.RobustnessYields = d.chance(0.5)
}

func (d *draw) choosePace() {
	if d.Calendar != nil {
		d.settings.Pace, d.settings.LeastPace = oneOf(d, 0, 1, 2, inf), oneOf(d, 0, 0, 0.25, 1)
	}
}

// owesLater reports whether something comes before earnings on the later days, which the certificate does not allow for.
func (d *draw) owesLater() bool {
	owes := func(p placement.Pace) bool { return p.Commitment > p.Delivered }
	return d.Calendar != nil && (d.settings.LeastPace > 0 || slices.ContainsFunc(d.Pacing, owes))
}

func (d *draw) flight(site int) placement.Flight {
	for _, f := range d.Calendar.Flights {
		if f.Site == site {
			return f
		}
	}
	return placement.Flight{Site: site, First: placement.OpenStart, Last: placement.OpenEnd}
}

func (d *draw) offFlights(rows []placement.Committed) (f faults) {
	for j := 0; j < len(d.Sites) && d.Calendar != nil; j++ {
		units, _, _ := d.sum(rows, "", "", d.Sites[j].Name)
		f.unless(units == 0 || d.flight(j).First <= 0 && d.flight(j).Last >= 0, "%v units go to %v today", units, d.flight(j))
	}
	return f
}

func (d *draw) overLaterDays(rows []placement.Committed) (f faults) {
	for k := 0; k < len(d.Pacing) && d.Calendar != nil; k++ {
		pace, most := d.Pacing[k], 0.0
		flight := d.flight(pace.Site)
		if days := min(flight.Last, d.Calendar.Until) - max(flight.First, 1) + 1; days > 0 {
			most = float64(days) * pace.Daily
		}
		_, _, spend := d.sum(rows, "", "", d.Sites[pace.Site].Name)
		f.unless(within(spend, most), "a spend of %v is over the %v that the days of %v allow", spend, most, flight)
	}
	return f
}
