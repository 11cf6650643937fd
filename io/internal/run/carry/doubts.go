package carry

import (
	"fmt"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/placement"
)

// questionDelivery warns of what the limits should have made impossible. Each row has its spend by now.
func (c *carrier) questionDelivery(p *placement.Problem, rows []input.Delivered) {
	bySite, byDemand, reach := map[string][]input.Delivered{}, map[string][]input.Delivered{}, 0.0
	for _, row := range rows {
		if row.Quantity > 0 || row.Spend > 0 {
			bySite[row.Site], byDemand[row.Demand] = append(bySite[row.Site], row), append(byDemand[row.Demand], row)
		}
	}
	c.questionFlights(p, bySite)
	for _, site := range p.Sites {
		if where, sum := passes(bySite[site.Name], site.Budget, spendOf); where != "" {
			c.doubt(where, "%s spent %s, and had %s left of its Budget", notes.Quoted(site.Name), figure(sum), figure(site.Budget))
		}
		if where, sum := passes(bySite[site.Name], site.Capacity, unitsOf); where != "" {
			c.doubt(where, "%s delivered %s, and its Capacity is %s", notes.Quoted(site.Name), c.units(sum), figure(site.Capacity))
		}
	}
	for _, pace := range p.Pacing {
		name := p.Sites[pace.Site].Name
		if where, sum := passes(bySite[name], pace.Daily, spendOf); where != "" {
			c.doubt(where, "%s spent %s, and its Daily budget is %s", notes.Quoted(name), figure(sum), figure(pace.Daily))
		}
	}
	for _, d := range p.Demands {
		reach += d.Quantity
		if where, sum := passes(byDemand[d.Name], d.Quantity, unitsOf); where != "" && len(p.Demands) > 1 {
			c.doubt(where, "%s got %s, and had only %s today", notes.Quoted(d.Name), c.units(sum), figure(d.Quantity))
		}
	}
	if where, sum := passes(rows, reach, unitsOf); where != "" {
		c.doubt(where, "the report has %s in all, and there were only %s today", c.units(sum), figure(reach))
	}
}

func (c *carrier) questionFlights(p *placement.Problem, bySite map[string][]input.Delivered) {
	if !input.HasFlights(p) {
		return
	}
	today := date.Of(c.period.Book.Today)
	for _, f := range p.Calendar.Flights {
		switch name := p.Sites[f.Site].Name; {
		case bySite[name] == nil:
		case f.First > 0:
			c.doubt(bySite[name][0].Where, "%s delivered on %v, and does not start until %v", notes.Quoted(name), today, today+date.Day(f.First))
		case f.Last < 0:
			c.doubt(bySite[name][0].Where, "%s delivered on %v, and ended on %v", notes.Quoted(name), today, today+date.Day(f.Last))
		}
	}
}

func (c *carrier) doubt(where, format string, args ...any) {
	c.Doubts = append(c.Doubts, placement.Note{Where: where, Message: fmt.Sprintf(format, args...) +
		". It is booked as it is. If the report is wrong, correct it and run next again"})
}

func unitsOf(row input.Delivered) (float64, string) { return row.Quantity, row.Where }
func spendOf(row input.Delivered) (float64, string) { return row.Spend, row.SpendWhere }

// passes adds up rows, and gives the cell at which the sum passes a limit by more than a report's rounding, if it does.
func passes(rows []input.Delivered, limit float64, of func(input.Delivered) (float64, string)) (where string, sum float64) {
	const rounding = 0.005
	for _, row := range rows {
		amount, cell := of(row)
		if sum += amount; where == "" && less(sum, limit) > rounding {
			where = cell
		}
	}
	return where, sum
}
