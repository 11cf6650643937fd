// Package carry turns the tables of one period's input into those of the next, by booking what was carried out.
package carry

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

// A Period is an input with what became of it.
type Period struct {
	Book        *input.Book // with its Transcript
	PlanName    string
	Fingerprint string                  // of the plan
	Plan        [][]placement.Committed // for each problem
	Settlements []*placement.Settlement // likewise; without Actuals, only what they say of the plan counts
	Promised    *float64                // the gain over the usual way that the plan gave; nil or NaN if none
}

// Next is the input of the period after.
type Next struct {
	*transcript.Book
	Booked     []string         // sentences on what changed
	FillIn     []placement.Note // placed in the next input
	NotCarried []placement.Note // placed in the old one
	Doubts     []placement.Note // on what was booked though it should not have been possible
}

// A carrier makes a Next.
type carrier struct {
	Next
	period  Period
	settled bool
	moved   movements
}

// Over books a period. It changes the transcript of its book, which becomes that of the next.
func Over(p Period) Next {
	c := &carrier{Next: Next{Book: p.Book.Transcript, NotCarried: p.Book.Transcript.Left}, period: p, settled: p.Book.HasActuals}
	c.moved = c.movements()
	c.sayBooked()
	if c.placesStock() {
		c.emptyStock()
	} else {
		c.addToday()
		if c.expires() {
			c.expire()
		}
		c.keepBacklog()
		c.keepAccounts()
	}
	c.moveOnHand()
	c.addSpend()
	c.questionForecast()
	c.questionRules()
	c.addHistory()
	c.moveDates()
	c.keepZone()
	c.emptyActuals()
	c.emptyDelivery()
	c.addTrack()
	c.pruneNames()
	return c.Next
}

func (c *carrier) placesStock() bool { return c.period.Book.Problems[0].Stock != nil }

func (c *carrier) say(format string, args ...any) {
	c.Booked = append(c.Booked, fmt.Sprintf(format, args...))
}

func (c *carrier) ask(s *transcript.Sheet, format string, args ...any) {
	c.FillIn = append(c.FillIn, placement.Note{Where: s.Name, Message: fmt.Sprintf(format, args...)})
}

func (c *carrier) leave(where, format string, args ...any) {
	note := placement.Note{Where: where, Message: fmt.Sprintf(format, args...)}
	if !slices.Contains(c.NotCarried, note) {
		c.NotCarried = append(c.NotCarried, note)
	}
}

// clearOwn empties the planner's own columns in a row that they no longer describe, and says so.
func (c *carrier) clearOwn(s *transcript.Sheet, row []any, why string) {
	for j, column := range s.Columns {
		if column.Role == "" && row[j] != nil {
			row[j] = nil
			c.leave(s.Name, "what the column %s says of %s", notes.Quoted(cmp.Or(column.Header, "with no heading")), why)
		}
	}
}

func figure(v float64) string {
	const decimals = 2
	return numeral.Amount(v, decimals)
}

// units gives such as "1,200 pushes".
func (c *carrier) units(v float64) string {
	if figure(v) == "1" {
		return "1 unit"
	}
	return figure(v) + " " + cmp.Or(c.period.Book.Words.Unit, "units")
}

func (c *carrier) sayBooked() {
	m, name := c.moved, c.period.PlanName
	switch {
	case c.placesStock() && c.settled:
		c.say("Booked %s and the Actuals: %s placed and %s sold.", name, c.units(m.planned), figure(m.later))
	case c.placesStock():
		c.say("Booked %s, with no Actuals: %s placed.", name, c.units(m.planned))
	case c.settled && m.backlog > 0:
		c.say("Booked %s and the Actuals: %s sent by the plan, %s for the Actuals and %s of the plan's backlog.",
			name, c.units(m.planned), figure(m.later), figure(m.backlog))
	case c.settled:
		c.say("Booked %s and the Actuals: %s sent by the plan and %s for the Actuals.", name, c.units(m.planned), figure(m.later))
	case len(c.period.Book.Delivery) > 0:
		c.say("Booked %s.", name)
	default:
		c.say("Booked %s, with no Actuals: %s sent.", name, c.units(m.planned))
	}
}

// column heads a role in the planner's word for it.
func (c *carrier) column(role string) transcript.Column {
	words := c.period.Book.Words
	word := map[string]string{"Site": words.Site, "Demand": words.Demand, "Product": words.Product}[role]
	for _, s := range c.Sheets {
		if word == role && s.Filled(role) { // it may be one that only the Names sheet explains
			word = s.Columns[s.Index(role)].Header
		}
	}
	return transcript.Column{Role: role, Header: cmp.Or(word, role)}
}

// sheet returns the sheet with a role, which it makes if need be, with at least these columns.
func (c *carrier) sheet(role string, columns ...string) *transcript.Sheet {
	s := c.Sheet(role)
	if s == nil {
		s = &transcript.Sheet{Role: role, Name: role}
		c.Sheets = append(c.Sheets, s)
	}
	for _, column := range columns {
		s.Insert(len(s.Columns), c.column(column))
	}
	return s
}

// byProduct names the product in every row. A row that named none counted for each, so it is repeated for each.
func (c *carrier) byProduct(s *transcript.Sheet) {
	if len(c.Products) == 0 || s.Filled("Product") {
		return
	}
	s.Insert(0, c.column("Product"))
	rows := s.Rows
	s.Rows = nil
	for _, product := range c.Products {
		for _, row := range rows {
			row = slices.Clone(row)
			s.Set(row, "Product", product)
			s.Rows = append(s.Rows, row)
		}
	}
}

// grouped returns the rows by their product and the name in another column, in the order of first mention.
func grouped(s *transcript.Sheet, role string) (keys []key, rows map[key][][]any) {
	rows = map[key][][]any{}
	for _, row := range s.Rows {
		k := key{s.Text(row, "Product"), s.Text(row, role)}
		if role == "" {
			k.name = ""
		}
		if rows[k] == nil {
			keys = append(keys, k)
		}
		rows[k] = append(rows[k], row)
	}
	return keys, rows
}

// pruneNames drops the rows of the Names sheet that only told the reader to ignore a sheet which is now gone.
func (c *carrier) pruneNames() {
	s := c.Sheet("Names")
	if s == nil {
		return
	}
	gone := map[string]bool{}
	for _, t := range c.period.Book.Tables {
		gone[names.Key(t.Sheet)] = t.Role == ""
	}
	for _, other := range c.Sheets {
		for _, column := range other.Columns {
			delete(gone, names.Key(column.Header))
		}
	}
	s.Rows = slices.DeleteFunc(s.Rows, func(row []any) bool {
		return gone[names.Key(s.Text(row, "Yours"))] && names.Word(s.Text(row, "Means")) == names.Ignore
	})
}
