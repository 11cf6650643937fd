// Package bid turns prices, costs and ad rates into the bid of each lane.
package bid

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// Values of a lane's entry that are neither a bid nor a cost.
const (
	Closed = -1
	BySite = -2 // the bid is the site's Value
)

// NoPrice is that of a demand which has none.
const NoPrice = -1

// A Basis says what the sheet of lanes gives for each.
type Basis int

// The bases.
const (
	ByNothing    Basis = iota // there is no such sheet, or it only says which lanes are open
	ByBid                     // a bid
	ByCost                    // a cost, to come off the price
	ByDifference              // a revenue and a cost
)

// A Pricing gathers what the sheets say of money as they are read, and then gives each lane its bid.
type Pricing struct {
	Keys *record.Keys
	Log  *notes.Log

	AsReleased bool // only 999 and the like close a lane
	ClosedHuge bool // another huge cost did

	Basis     Basis
	Price     float64         // from Settings
	PriceAt   string          // its cell; empty if it is not set
	Tables    []*record.Table // those of the demand that have a Price, until it is known whether that is needed
	Prices    record.List     // from those tables
	Listed    bool            // the Products sheet has prices
	HasValues bool            // some site has a Value
	InClicks  bool            // the demand is counted in clicks
	StandIn   float64         // the price of every unit, if there are costs and no price
	Unsure    bool            // some lanes were refused, so nothing is said of those that seem closed

	ValueUsed, HandlingUsed, BidsOfOne bool // on some lane
	unprofitable                       closures
}

// Terms are what a site's row says of money.
type Terms struct {
	Value, Handling float64
	HasValue        bool
}

// closures counts the lanes that cost as much as they earn, and describes the first.
type closures struct {
	lanes map[record.Place]bool
	first record.Place
	why   string
}

func (c *closures) add(at record.Place, charge string, cost float64, gain string, earned float64) {
	if c.lanes == nil {
		c.lanes, c.first = map[record.Place]bool{}, at
		c.why = fmt.Sprintf("the %s of %v is not below the %s of %v", charge, cost, gain, earned)
	}
	c.lanes[at] = true
}

// HasPrice reports whether any sheet gives one.
func (p *Pricing) HasPrice() bool {
	return len(p.Tables)+len(p.Prices.Entries) > 0 || p.PriceAt != "" || p.Listed
}

// LacksPrice reports costs with no price anywhere.
func (p *Pricing) LacksPrice() bool { return p.Basis == ByCost && !p.HasPrice() }

// HasNoBids reports that neither the lanes nor the sites say what a unit is worth.
func (p *Pricing) HasNoBids() bool { return p.Basis == ByNothing && !p.HasValues }

// NeedsPrices reports whether costs come off the prices, or those are the bids.
func (p *Pricing) NeedsPrices() bool { return p.Basis == ByCost || p.HasNoBids() && p.HasPrice() }

// ReadPrices reads the Price column of the demand, if the lanes need it.
func (p *Pricing) ReadPrices(ctx context.Context) {
	needed := p.NeedsPrices()
	var quantities []float64 // beside prices
	for _, t := range p.Tables {
		if t.Held = false; !needed {
			continue
		}
		price, quantity := t.Field("Price"), t.Field("Quantity")
		for range t.Records(ctx) {
			if price.Blank() {
				continue
			}
			e, named := t.NamesIfKnown()
			v, ok := price.Number()
			if !ok || !named {
				continue
			}
			var units float64
			if !quantity.Blank() {
				p.Log.Quietly(func() { units, _ = quantity.Number() })
			}
			e.Value, e.At = v, t.At(price)
			p.Prices.Entries, quantities = append(p.Prices.Entries, e), append(quantities, units)
		}
	}
	p.reconcilePrices(quantities)
	p.Tables = nil
}

// reconcilePrices averages the prices of the order lines of one demand, which keeps the value of the demand as a whole.
func (p *Pricing) reconcilePrices(quantities []float64) {
	type sum struct{ money, units float64 }
	sums := map[record.Key]*sum{}
	p.Keys.EachRepeat(p.Prices.Entries, func(first, e record.Entry) {
		if e.Value == first.Value {
			return
		}
		sums[e.Key()] = new(sum)
		for _, t := range p.Tables {
			if t.Index == e.At.Sheet() {
				at := grid.Cell{Row: e.At.Row(), Col: t.Field("Price").Header.Col}
				t.Changes.Note(table.Skip{At: at, Reason: "the lines of one demand are valued at their average Price", Rows: 1})
			}
		}
	})
	for k, e := range p.Prices.Entries {
		if s := sums[e.Key()]; s != nil {
			s.money, s.units = s.money+e.Value*quantities[k], s.units+quantities[k]
		}
	}
	for k, e := range p.Prices.Entries {
		if s := sums[e.Key()]; s != nil && s.units > 0 {
			p.Prices.Entries[k].Value = s.money / s.units
		}
	}
}

// ChooseStandIn sets the price for costs that have none anywhere: twice the dearest lane, so that every lane is worth using.
func (p *Pricing) ChooseStandIn(lanes []record.Entry, sites []Terms) {
	if !p.LacksPrice() {
		return
	}
	for _, e := range lanes {
		if e.Value != Closed {
			p.StandIn = max(p.StandIn, 2*(e.Value+sites[e.Other].Handling))
		}
	}
	p.StandIn = cmp.Or(p.StandIn, 1) // if every lane is free
}

// Bid returns that of a lane, which is closed unless it is positive, and whether it lacks any figure to rest on.
// If so, it is 0 for a cost and else 1. A lane that is closed for what it costs is noted at its entry, if its demand is wanted.
func (p *Pricing) Bid(lane *record.Entry, site *Terms, price float64, wanted bool) (bid float64, lacking bool) {
	switch bid = lane.Value; {
	case bid == Closed:
		return 0, false
	case p.Basis == ByCost && price == NoPrice:
		return 0, true
	case p.Basis == ByCost:
		if lane.Value >= price && wanted && !isMark(lane.Value) {
			p.unprofitable.add(lane.At, "Cost", lane.Value, "Price", price)
		}
		bid = Margin(price, lane.Value)
	case bid != BySite:
	case site.HasValue:
		bid, p.ValueUsed = site.Value, true
	case price != NoPrice:
		bid = price
	default:
		p.BidsOfOne = true
		return 1, true
	}
	if bid > 0 && site.Handling > 0 {
		p.HandlingUsed = true
		if site.Handling >= bid && wanted {
			p.unprofitable.add(lane.At, "site's Handling cost", site.Handling, "bid", bid)
		}
		bid = Margin(bid, site.Handling)
	}
	return bid, false
}

// QuestionClosed says, once all the bids are made, which lanes cost as much as they earn.
func (p *Pricing) QuestionClosed() {
	if c := p.unprofitable; len(c.lanes) > 0 {
		others := ""
		if len(c.lanes) > 1 {
			others = fmt.Sprintf(", as are %d more for a like reason", len(c.lanes)-1)
		}
		p.Log.Warn(p.Keys.Where(c.first), "%s, so this lane is closed%s. No demand goes that way, even if the site has room. "+
			"To use it, raise the price or lower the cost", c.why, others)
	}
}

// Margin is price less cost, without the noise of binary fractions, so that equal margins are equal bids.
func Margin(price, cost float64) float64 {
	const digits = 13
	if cost >= price {
		return 0
	}
	scale := math.Pow10(digits - int(math.Floor(math.Log10(price))))
	return math.Round((price-cost)*scale) / scale
}
