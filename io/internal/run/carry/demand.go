package carry

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/templates"
)

// keepBacklog leaves on Demand what is still to be served. Each name keeps a row, if only of 0, since that may hold its price
// and other sheets may count on the name.
func (c *carrier) keepBacklog() {
	s := c.sheet("Demand", "Demand", "Quantity")
	if len(c.moved.waiting.keys)+len(c.moved.missed.keys) > 0 {
		c.byProduct(s)
	}
	keys, rows := grouped(s, "Demand")
	s.Rows = nil
	total := 0.0
	for _, k := range keys {
		c.keepLines(s, k, rows[k])
	}
	for _, k := range c.moved.missed.keys {
		if rows[k] == nil {
			s.Add(map[string]any{"Product": k.product, "Demand": k.name, "Quantity": plus(c.moved.missed.of[k], 0)})
		}
	}
	for _, row := range s.Rows {
		total += s.Number(row, "Quantity")
	}
	if total == 0 {
		c.ask(s, "the new demand. Every row is 0, since there is no backlog")
		return
	}
	c.say("%s went unserved, and are on %s as a backlog.", c.units(total), s.Name)
	c.ask(s, "the new demand, in further rows or on top of the backlog of %s. Set to 0 any of that which was sent, or cannot wait", c.units(total))
}

// keepLines adds the rows of one demand that are not done with: the numbered lines that wait, and one row for the rest.
func (c *carrier) keepLines(s *transcript.Sheet, k key, rows [][]any) {
	const booked = "lines that were served or added up"
	waiting, before := c.moved.waiting.of[k], len(s.Rows)
	rest := slices.Clone(rows[0])
	for _, row := range rows {
		if s.Cell(rest, "Price") == nil {
			s.Set(rest, "Price", s.Cell(row, "Price"))
		}
		line := orderKey{k, s.Text(row, "Order number")}
		units := min(c.moved.unsentLine[line], s.Number(row, "Quantity"), waiting)
		switch {
		case units > 0:
			c.moved.unsentLine[line], waiting = less(c.moved.unsentLine[line], units), less(waiting, units)
			s.Set(row, "Quantity", plus(units, 0))
			s.Rows = append(s.Rows, row)
		case len(rows) > 1 || line.number != "":
			c.clearOwn(s, row, booked)
		}
	}
	units := plus(waiting, c.moved.missed.of[k])
	if units == 0 && len(s.Rows) > before && s.Cell(s.Rows[before], "Price") == s.Cell(rest, "Price") {
		return
	}
	if len(rows) > 1 || s.Cell(rest, "Order number") != nil {
		for j, column := range s.Columns {
			if _, traits := templates.Describe(s.Role, column.Role); column.Role == "" || traits.Detail {
				rest[j] = nil
			}
		}
	}
	s.Set(rest, "Quantity", units)
	s.Rows = append(s.Rows, rest)
}

// emptyStock leaves a row for each product, with what was not placed: nothing, but for the part of a unit that whole units leave.
func (c *carrier) emptyStock() {
	s := c.Sheet("Stock")
	if len(c.Products) > 1 {
		c.byProduct(s)
	}
	placed := map[string]float64{}
	for _, k := range c.moved.placed.keys {
		placed[k.product] += c.moved.placed.of[k]
	}
	if !s.Filled("Product") {
		placed[""] = c.moved.planned
	}
	keys, rows := grouped(s, "")
	s.Rows = nil
	unplaced := 0.0
	for _, k := range keys {
		bought := 0.0
		for _, row := range rows[k] {
			bought += s.Number(row, "Quantity")
			c.clearOwn(s, row, "the purchase orders that were placed")
		}
		rest := less(bought, placed[k.product])
		s.Set(rows[k][0], "Quantity", rest)
		s.Rows, unplaced = append(s.Rows, rows[k][0]), unplaced+rest
	}
	if unplaced > 0 {
		c.ask(s, "the new purchase orders, on top of %s that the plan did not place", c.units(unplaced))
	} else {
		c.ask(s, "the new purchase orders. Every row is 0, since the last were placed")
	}
	missed := 0.0
	for _, k := range c.moved.missed.keys {
		missed += c.moved.missed.of[k]
	}
	if missed > 0 {
		c.leave(c.Sheet("Actuals").Name, "%s that could not be sold, since a placement of stock has no backlog", c.units(missed))
	}
}

// questionForecast asks for a new forecast, if it is in amounts that were meant for the last period.
func (c *carrier) questionForecast() {
	if s := c.Sheet("Forecast"); s.Filled("Quantity") || s.Filled("Spend") {
		c.ask(s, "the new forecast. It still has the last period's amounts; one in shares would need no redoing")
	}
}

// questionRules reminds of the rules that ask for something, since they may have been meant for one period.
func (c *carrier) questionRules() {
	if s := c.Sheet("Rules"); s.Filled("Min") || s.Filled("Fixed") || s.Filled("Min spend") {
		c.ask(s, "any change to a minimum or a fixed amount, which holds again in full")
	}
}
