package carry

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
)

// moveOnHand adds what was placed and takes off what was sent. Stock that was placed starts the sheet, if there is none.
func (c *carrier) moveOnHand() {
	had := c.Sheet("On hand").Filled("Quantity")
	if !had && !c.placesStock() {
		return
	}
	s := c.sheet("On hand", "Site", "Quantity")
	c.byProduct(s)
	placed, sent := c.moved.placed, c.moved.sent
	keys, rows := grouped(s, "Site")
	for _, k := range placed.keys {
		if rows[k] == nil {
			keys, rows[k] = append(keys, k), [][]any{s.Add(map[string]any{"Product": k.product, "Site": k.name, "Quantity": 0.0})}
		}
	}
	s.Rows = nil
	var before, after, overdrawn float64
	for _, k := range sent.keys {
		if rows[k] == nil {
			overdrawn += sent.of[k]
		}
	}
	for _, k := range keys {
		held := 0.0
		for _, row := range rows[k] {
			held += s.Number(row, "Quantity")
		}
		left := less(plus(held, placed.of[k]), sent.of[k])
		before, after, overdrawn = before+held, after+left, overdrawn+less(sent.of[k], plus(held, placed.of[k]))
		if placed.of[k] > 0 || sent.of[k] > 0 {
			rows[k] = c.inOneRow(s, rows[k], left)
		}
		s.Rows = append(s.Rows, rows[k]...)
	}
	c.say("%s goes from %s to %s.", s.Name, figure(before), c.units(after))
	if overdrawn > 0 {
		c.say("%s more were really sent than it had, and no row goes below 0.", c.units(overdrawn))
		c.ask(s, "a fresh count, since more was sent than was thought to be there")
	}
	c.sayEstimate(s, "The stock carried over", "a fresh count, in place of the estimate")
	if !c.placesStock() {
		c.ask(s, "any deliveries since, in further rows")
	} else if !had && len(s.Rows) > 0 && c.period.Book.Origins["Policy"] == "" && c.period.Book.Problems[0].Inbound == nil {
		c.say("With units on hand, a blank Policy means tailored.")
	}
}

// sayEstimate is for what follows from our own allocation of the Actuals, which is not known to be what happened.
func (c *carrier) sayEstimate(s *transcript.Sheet, what, remedy string) {
	if units := c.moved.supposed(); units > 0 {
		c.say("%s is an estimate: it supposes the best allocation of %s for which %s names no %s.",
			what, c.units(units), c.Sheet("Actuals").Name, c.column("Site").Header)
		c.ask(s, "%s", remedy)
	}
}

// inOneRow is for the rows of a product at a site, of which there is no telling which sent the units.
func (c *carrier) inOneRow(s *transcript.Sheet, rows [][]any, units float64) [][]any {
	if len(rows) > 1 {
		for _, row := range rows {
			c.clearOwn(s, row, "rows that were added up")
		}
	}
	s.Set(rows[0], "Quantity", units)
	return rows[:1]
}

// addSpend makes Spent and Delivered grow, where Sites has them.
func (c *carrier) addSpend() {
	if c.placesStock() {
		return
	}
	s := c.Sheet("Sites")
	var before, after float64
	var dry []string
	for _, row := range s.Rows {
		k := key{s.Text(row, "Product"), s.Text(row, "Site")}
		before += s.Number(row, "Spent")
		if s.Index("Spent") >= 0 && spend(s, row, c.moved.spent.of[k]) {
			dry = append(dry, k.name)
		}
		after += s.Number(row, "Spent")
		if units := c.moved.delivered.of[k]; units > 0 {
			s.Set(row, "Delivered", plus(s.Number(row, "Delivered"), units))
		}
	}
	if s.Index("Spent") >= 0 {
		c.say("%s goes from %s to %s.", s.Columns[s.Index("Spent")].Header, figure(before), figure(after))
	}
	if s.Index("Spent") >= 0 || s.Index("Delivered") >= 0 {
		c.sayEstimate(s, "What each has spent or delivered", "the real figures so far, in place of the estimate")
	}
	c.questionLimits(s, dry)
}

// spend books money at a site, and reports whether its budget is used up.
func spend(s *transcript.Sheet, row []any, money float64) bool {
	budget, limited := s.Cell(row, "Budget").(float64)
	spent := plus(s.Number(row, "Spent"), money)
	isRemaining := limited && s.Columns[s.Index("Budget")].Remaining
	switch {
	case money == 0:
		return false
	case isRemaining:
		s.Set(row, "Budget", less(budget, money))
	case limited && less(budget, spent) == 0 && less(spent, budget) == 0:
		spent = budget // and not a hair over it
	}
	s.Set(row, "Spent", spent)
	return isRemaining && less(budget, money) == 0 || !isRemaining && limited && spent >= budget
}

// questionLimits says which limits start afresh, and which do not.
func (c *carrier) questionLimits(s *transcript.Sheet, dry []string) {
	var renewed, running []string
	for _, limit := range [][2]string{{"Capacity", ""}, {"Budget", "Spent"}, {"Commitment", "Delivered"}} {
		switch {
		case !s.Filled(limit[0]):
		case limit[1] != "" && s.Index(limit[1]) >= 0:
			running = append(running, s.Columns[s.Index(limit[1])].Header)
		default:
			renewed = append(renewed, s.Columns[s.Index(limit[0])].Header)
		}
	}
	if len(renewed) > 0 {
		c.ask(s, "any change to %s, which starts afresh: nothing has come off it", strings.Join(renewed, " or "))
	}
	if len(running) > 0 && c.settled {
		c.ask(s, "if a new flight or period of budgets starts, its limits, with %s cleared", strings.Join(running, " and "))
	}
	if dry = slices.Compact(dry); len(dry) > 0 {
		others := ""
		if len(dry) > 1 {
			others = ", as has that of " + notes.Count(len(dry)-1, "other")
		}
		c.say("The budget of %s has been used up%s.", notes.Quoted(dry[0]), others)
	}
}
