package carry

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/placement"
)

// addHistory makes the Actuals a part of Scenarios.
func (c *carrier) addHistory() {
	if !c.settled {
		return
	}
	actuals := c.Sheet("Actuals")
	had := c.Sheet("Scenarios").Filled("Quantity")
	if !had && c.Sheet("Outlook").Filled("Expected") {
		c.leave(actuals.Name, "its rows, since as a first scenario they would take the place of %s", c.Sheet("Outlook").Name)
		c.ask(c.Sheet("Outlook"), "any change to the later demand that you expect")
		return
	}
	when := "Scenario"
	byDay := c.isDated() && (!c.hasFlights() || !c.Sheet("Scenarios").Filled("Scenario"))
	if byDay {
		when = "Date"
	}
	history := c.sheet("Scenarios", when, "Demand", "Quantity")
	if actuals.Filled("Product") || history.Filled("Product") {
		c.byProduct(actuals)
		c.byProduct(history)
	}
	if had {
		c.dropUnknownProducts(actuals)
	}
	if byDay {
		c.addDays(history, actuals)
	} else {
		c.addScenario(history, actuals)
	}
}

// dropUnknownProducts is for products planned on their own that have no history where others do.
// With a first row there, each earlier scenario would count as one in which nothing was ordered.
func (c *carrier) dropUnknownProducts(actuals *transcript.Sheet) {
	unknown := map[string]bool{}
	for _, p := range c.period.Book.Problems {
		unknown[p.Product] = p.Product != "" && len(p.Scenarios) == 0
	}
	actuals.Rows = slices.DeleteFunc(actuals.Rows, func(row []any) bool {
		product := actuals.Text(row, "Product")
		if unknown[product] {
			c.leave(actuals.Name, "the rows of %s, which has no history: its earlier periods would count as having had no orders",
				notes.Quoted(product))
		}
		return unknown[product]
	})
}

// addLine copies a row of the Actuals, with the planner's own columns that the history has too.
func (c *carrier) addLine(history, actuals *transcript.Sheet, row []any) []any {
	line := history.Add(map[string]any{
		"Product": actuals.Cell(row, "Product"), "Demand": actuals.Cell(row, "Demand"), "Quantity": actuals.Cell(row, "Quantity"),
	})
	for j, column := range actuals.Columns {
		if column.Role != "" && column.Role != "Site" || row[j] == nil {
			continue
		}
		k := slices.IndexFunc(history.Columns, func(other transcript.Column) bool { return other.Role == "" && other.Header == column.Header })
		if k >= 0 {
			line[k] = row[j]
		} else if column.Role == "" {
			c.leave(actuals.Name, "the column %s, which %s does not have", notes.Quoted(column.Header), history.Name)
		}
	}
	return line
}

func (c *carrier) addScenario(history, actuals *transcript.Sheet) {
	if len(actuals.Rows) == 0 {
		return
	}
	var past names.Set
	for _, row := range history.Rows {
		past.Add(history.Text(row, "Scenario"))
	}
	name := nextName(&past)
	var weight any
	if history.Filled("Weight") {
		weight = meanWeight(c.period.Book.Problems)
		c.ask(history, "the Weight of %s, if it is not to be the average", notes.Quoted(name))
	}
	for _, row := range actuals.Rows {
		line := c.addLine(history, actuals, row)
		history.Set(line, "Scenario", name)
		history.Set(line, "Weight", weight)
	}
	c.say("The Actuals join %s as %s.", history.Name, notes.Quoted(name))
}

func meanWeight(problems []*placement.Problem) float64 {
	for _, p := range problems {
		sum := 0.0
		for _, s := range p.Scenarios {
			sum += s.Weight
		}
		if sum > 0 {
			return plus(sum/float64(len(p.Scenarios)), 0)
		}
	}
	return 1
}

var lastNumber = regexp.MustCompile(`^(.*?)(\d{1,9})$`)

// nextName goes on from the names of the past scenarios: from "Week 09" to "Week 10", or from a date to a later one.
func nextName(past *names.Set) string {
	if name, ok := nextDate(past.Names()); ok {
		return name
	}
	prefix, digits, n := "Period ", 1, past.Len()
	if past.Len() > 0 {
		last := past.Name(int32(past.Len() - 1))
		if parts := lastNumber.FindStringSubmatch(last); parts != nil && !date.Parse(last).IsDate() {
			prefix, digits = parts[1], len(parts[2])
			n, _ = strconv.Atoi(parts[2]) // it has few digits
		}
	}
	for {
		n++
		if name := fmt.Sprintf("%s%0*d", prefix, digits, n); !past.Has(name) {
			return name
		}
	}
}

// nextDate is as far from the latest date as that is from the one before: by default a week, and a month if that is how they go.
func nextDate(labels []string) (string, bool) {
	const week, shortestMonth, longestMonth = 7, 28, 31
	var days []date.Day
	for _, label := range labels {
		r := date.Parse(label)
		if !r.IsDate() || r.Ambiguous() {
			return "", false
		}
		order, _ := r.Only()
		days = append(days, r.Day[order])
	}
	slices.Sort(days)
	days = slices.Compact(days)
	if len(days) == 0 {
		return "", false
	}
	last := days[len(days)-1]
	if len(days) == 1 {
		return (last + week).String(), true
	}
	before := days[len(days)-2]
	if gap := last - before; gap >= shortestMonth && gap <= longestMonth && last.Time().Day() == before.Time().Day() {
		return last.Time().AddDate(0, 1, 0).Format(time.DateOnly), true
	}
	return (2*last - before).String(), true
}
