package problem

import "math"

// A Calendar says on which days the later demand comes. Days are counted from today, which is 0 and the day of the first stage.
//
// With one, each later day keeps the flights, the daily budgets and the pace, and serves the commitments first.
// It is not for placing stock.
type Calendar struct {
	From, Until int      // the later days, both included. From is at least 1, and Until is From - 1 if none is left
	Flights     []Flight // at most one for each site, which must be among Problem.Pacing; a site with none is always open

	// Scenarios says, for each of Problem.Scenarios, how its orders fall on the days, and Actuals likewise. Only the proportions count.
	// Demand that they leave out falls as in the scenarios together or, failing that, evenly.
	Scenarios [][]DayOrder
	Actuals   []DayOrder

	ShippedDays []int // the day of each of Problem.Shipped; nil unless all are known

	_ struct{} // so that fields can be added
}

// The First and the Last of a flight that is open on that side.
const (
	OpenStart = math.MinInt32
	OpenEnd   = math.MaxInt32
)

// A Flight is the days on which a site takes demand, both included. An open end is the last later day.
type Flight struct {
	Site        int
	First, Last int
	Where       string
}

// A DayOrder is a quantity of one demand on one day.
type DayOrder struct {
	Day, Demand int
	Quantity    float64
}

// Flights are those of the Calendar, if there is one.
func Flights(p *Problem) []Flight {
	if p.Calendar == nil {
		return nil
	}
	return p.Calendar.Flights
}

// HasFlights reports whether the usual way is even pacing.
func HasFlights(p *Problem) bool { return len(Flights(p)) > 0 }

// MostLaterDays is the last day that a calendar may have.
const MostLaterDays = 3660

func (c *Calendar) sound(p *Problem) bool {
	if c == nil {
		return true
	}
	ok := p.Stock == nil && c.From >= 1 && c.Until >= c.From-1 && c.Until <= MostLaterDays &&
		(c.Scenarios == nil || len(c.Scenarios) == len(p.Scenarios)) && (c.ShippedDays == nil || len(c.ShippedDays) == len(p.Shipped))
	unflown := map[int]bool{}
	for _, pace := range p.Pacing {
		unflown[pace.Site] = true
	}
	for _, f := range c.Flights {
		ok = ok && unflown[f.Site] && f.First <= f.Last && f.First >= OpenStart && f.Last <= OpenEnd
		unflown[f.Site] = false
	}
	for _, orders := range append([][]DayOrder{c.Actuals}, c.Scenarios...) {
		for _, o := range orders {
			ok = ok && o.Demand >= 0 && o.Demand < len(p.Demands) && isAmount(o.Quantity)
		}
	}
	return ok
}
