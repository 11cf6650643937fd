package bid

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// Read gives the entry of the current record its bid or cost, and places it there.
// It returns the cell of a bid that was left blank, if any.
func (c *Columns) Read(e *record.Entry) (blank *table.Field) {
	basis, first := c.Basis(), cmp.Or(c.cost, c.gain, c.cpm, c.cpc)
	if first != nil {
		e.At = c.table.At(first)
	}
	switch {
	case basis == ByBid && c.gain.Blank() && (!c.cpm.Blank() || !c.cpc.Blank()):
		e.Value, e.At = c.readAdBid()
	case basis != ByCost && c.gain.Blank() && c.cost.Blank():
		e.Value = BySite
		return cmp.Or(c.gain, first)
	case basis == ByBid:
		e.Value = readBid(c.gain)
	case basis == ByCost:
		e.Value = c.readCost(c.cost)
	default:
		e.Value = c.readDifference(*e)
	}
	return nil
}

func readBid(f *table.Field) float64 {
	if f.Marker() || f.AccountingZero() {
		return Closed
	}
	if f.Endless() {
		f.Warn("the bid %s is read as a closed lane, as is any number from 1e+15. If it is real, give all money in larger units", f.Quoted())
		return Closed
	}
	if bid, _ := f.Number(); bid > 0 {
		return bid
	}
	return Closed
}

func (c *Columns) readCost(f *table.Field) float64 {
	if f.Marker() && !f.AccountingZero() || f.Endless() {
		if f.Dash() && c.table.Sheet.Separator != 0 && !c.table.IsMatrix() {
			f.Warn("the dash is read as a closed lane. If it stands for a cost of 0, enter 0")
		}
		return Closed
	}
	if cost, ok := f.Number(); ok {
		return cost
	}
	return Closed
}

// readDifference returns a lane's revenue less its cost.
func (c *Columns) readDifference(e record.Entry) float64 {
	revenue, cost := readBid(c.gain), c.readCost(c.cost)
	if revenue == Closed || cost == Closed {
		return Closed
	}
	if cost >= revenue {
		c.pricing.unprofitable.add(e.At, "Cost", cost, "Revenue", revenue)
		return Closed
	}
	return Margin(revenue, cost)
}

// readAdBid returns the price of one unit, from that of a thousand or of a click, and the cell that it comes from.
func (c *Columns) readAdBid() (float64, record.Place) {
	hasCPC := !c.cpc.Blank() && (c.cpm.Blank() || !c.cpc.Marker())
	switch {
	case hasCPC && c.pricing.InClicks:
		return readBid(c.cpc), c.table.At(c.cpc)
	case c.cpm.Blank() || hasCPC && c.cpm.Marker():
		return c.readPerClick(), c.table.At(c.cpc)
	}
	const thousand, slack = 1000, 0.1 // a report rounds each of its rates
	bid := scaleBid(readBid(c.cpm), 1.0/thousand)
	if c.pricing.InClicks {
		c.table.Warn(c.cpm.Header, "the demand is in clicks, so %s is read as the price of a thousand clicks. "+
			"If it is for impressions, give the CPC instead", notes.Column(c.cpm.Heading()))
	} else if hasCPC && bid > 0 && !c.clickRate.Blank() && !c.clickRate.Marker() {
		if other := c.readPerClick(); math.Abs(other-bid) > slack*bid {
			c.cpm.Warn("the bid is %v, from the CPM, but the CPC and the Click rate make it %v. Clear the one that is not paid", bid,
				max(other, 0))
		}
	}
	return bid, c.table.At(c.cpm)
}

func (c *Columns) readPerClick() float64 {
	price := readBid(c.cpc)
	switch {
	case price == Closed:
	case c.clickRate == nil:
		c.cpc.WarnColumn("%s is the price of a click, but is charged for every unit of demand, which may overstate " +
			"the spend many times. Add a column Click rate, or if the demand is clicks, head its quantity Clicks")
	case c.clickRate.Blank():
		c.clickRate.Refuse("the Click rate is blank, so the CPC gives no bid. Enter the rate, or 0 to close the lane")
	case c.clickRate.Marker():
		return Closed
	default:
		rate, _ := c.clickRate.Number()
		return scaleBid(price, rate)
	}
	return price
}

// scaleBid multiplies without the noise of binary fractions, so that equal products are equal bids.
func scaleBid(bid, factor float64) float64 {
	if bid == Closed || factor == 0 {
		return Closed
	}
	return Margin(bid*factor, 0)
}

const (
	leastNines = 999 // the smallest of 999, 9999 and so on, which by habit close a lane
	// standsOut is how many times every other bid or cost such a number must be to be read that way.
	standsOut = 10
)

func isNines(v float64) bool {
	return v >= leastNines && v == math.Trunc(v) && v+1 == math.Pow(10, math.Round(math.Log10(v+1)))
}

// isMark also takes 10000 and 9999.99, which are as often typed for a cost that nobody is to pay.
func isMark(v float64) bool {
	return v >= leastNines && math.Abs(v-math.Pow(10, math.Round(math.Log10(v)))) <= 1 && v <= math.Pow(10, math.Round(math.Log10(v)))
}

// dwarfs is how many times every other cost one must be to be taken for such a mark, or warned of as a likely one.
const dwarfs = 100

// CloseHuge closes the lanes whose cost is such a mark, and warns of any other that is out of all proportion.
func (p *Pricing) CloseHuge(lanes []record.Entry) {
	if p.AsReleased || !slices.ContainsFunc(lanes, func(e record.Entry) bool { return e.Value >= leastNines }) {
		return
	}
	ordinary := map[int32]float64{} // by product, the largest cost below the first wide gap
	var large []int
	for i, e := range lanes {
		if e.Value >= leastNines {
			large = append(large, i)
		} else {
			ordinary[e.Product] = max(ordinary[e.Product], e.Value)
		}
	}
	slices.SortStableFunc(large, func(a, b int) int { return cmp.Compare(lanes[a].Value, lanes[b].Value) })
	for _, i := range large {
		switch e, most := lanes[i], ordinary[lanes[i].Product]; {
		case most == 0 || e.Value < dwarfs*most:
			if most > 0 && e.Value >= standsOut*most && isMark(e.Value) && !isNines(e.Value) && !p.HasPrice() {
				p.Log.Warn(p.Keys.Where(e.At), "the Cost %.10g is read as real. If it stands for a closed lane, enter a dash instead", e.Value)
			}
			ordinary[e.Product] = e.Value
		case isNines(e.Value) || p.HasPrice(): // which closes it, or shows it to be real
		case isMark(e.Value):
			lanes[i].Value, p.ClosedHuge = Closed, true
			p.Log.Warn(p.Keys.Where(e.At), "the Cost %.10g is read as a closed lane, since no other is over %v. If it is real, enter %.10g",
				e.Value, most, math.Ceil(e.Value)+0.01)
		default:
			p.Log.Alert(p.Keys.Where(e.At), "the Cost %.10g is read as real, though no other is over %v, so demand may go that way. "+
				"If it stands for a closed lane, enter a dash instead", e.Value, most)
		}
	}
}

// CloseNines closes the lanes marked 999 or the like, if that stands far above all the product's real bids or costs.
// It warns wherever the number could also have been meant.
func (p *Pricing) CloseNines(lanes []record.Entry, column string, matrix bool) {
	if !slices.ContainsFunc(lanes, func(e record.Entry) bool { return isNines(e.Value) }) {
		return
	}
	largest := map[int32]float64{}    // by product, of the other values
	ordinary := map[record.Key]bool{} // whether each demand has one of those
	for _, e := range lanes {
		key, other := e.Key(), e.Value > 0 && !isNines(e.Value)
		if ordinary[key] = ordinary[key] || other; other {
			largest[e.Product] = max(largest[e.Product], e.Value)
		}
	}
	// A list that closes lanes by leaving them out has no need of a mark.
	marks := matrix || len(lanes) >= len(ordinary)*p.Keys.Sites.Len()
	price := p.Price
	for _, e := range p.Prices.Entries {
		price = max(price, e.Value)
	}
	if price == 0 || p.Listed { // none that is known yet closes the lane
		price = math.Inf(1)
	}
	for i, e := range lanes {
		most := largest[e.Product]
		switch {
		case !isNines(e.Value) || e.Value <= most || column == "Cost" && e.Value >= price:
		case most > 0 && e.Value >= standsOut*most && (column == "Cost" || marks && ordinary[e.Key()]):
			lanes[i].Value = Closed
			p.Log.Warn(p.Keys.Where(e.At), "the %s %v is read as a closed lane, since no other is over %v. If it is real, enter %v.01", column,
				int64(e.Value), most, int64(e.Value))
		default:
			p.Log.Warn(p.Keys.Where(e.At), "the %s %v is read as real. If it stands for a closed lane, enter a dash instead", column,
				int64(e.Value))
		}
	}
}
