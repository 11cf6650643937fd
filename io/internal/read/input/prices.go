package input

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

const noPrice = -1

// pricing is what turns the entries of the lanes into bids, with what came of that.
type pricing struct {
	basis     basis
	price     float64    // from Settings
	priced    []*records // the tables of demand that have a Price, until it is known whether that is needed
	hasValues bool       // some site has a Value
	inClicks  bool       // the demand is counted in clicks
	standIn   float64    // the price of every unit, if there are costs and no price

	valueUsed, handlingUsed, bidsOfOne bool // on some lane
	unprofitable                       closures
}

// closures counts the lanes that cost as much as they earn, and describes the first.
type closures struct {
	lanes map[place]bool
	first place
	why   string
}

func (c *closures) add(at place, charge string, cost float64, gain string, earned float64) {
	if c.lanes == nil {
		c.lanes, c.first = map[place]bool{}, at
		c.why = fmt.Sprintf("the %s of %v is not below the %s of %v", charge, cost, gain, earned)
	}
	c.lanes[at] = true
}

func (r *reader) hasPrice() bool {
	return len(r.priced)+len(r.prices) > 0 || r.book.Origins["Price"] != "" || r.listsPrices
}

// priceIsBid reports whether a price is all that says what a unit is worth.
func (r *reader) priceIsBid() bool { return r.basis == byNothing && !r.hasValues && r.hasPrice() }

func (r *reader) needsPrices() bool { return r.basis == byCost || r.priceIsBid() }

// readPrices reads the Price column of the demand, if the lanes need it.
func (r *reader) readPrices(ctx context.Context) {
	defer func() { r.priced = nil }()
	if !r.needsPrices() {
		return
	}
	var quantities []float64 // beside prices
	for _, t := range r.priced {
		price, quantity := t.Field("Price"), t.Field("Quantity")
		for range t.Records(ctx) {
			if price.Blank() {
				continue
			}
			e, named := t.names()
			v, ok := price.Number()
			if !ok || !named {
				continue
			}
			var units float64
			if !quantity.Blank() {
				units, _ = quantity.Number()
			}
			e.value, e.at = v, t.at(price)
			r.prices, quantities = append(r.prices, e), append(quantities, units)
		}
	}
	r.reconcilePrices(quantities)
}

// reconcilePrices deals with order lines of one demand at different prices. Against a cost they are refused.
// As the bid itself they are averaged, which keeps the value of the demand as a whole.
func (r *reader) reconcilePrices(quantities []float64) {
	type sum struct{ money, units float64 }
	sums := map[demandKey]*sum{}
	r.eachRepeat(r.prices, func(first, e entry) {
		if e.value == first.value {
			return
		}
		name := later(func() string { return r.demandName(e.product, e.demand) })
		if r.basis == byCost {
			r.log.Refuse(r.where(e.at), "%s has the Price %v here but %v in %s. Give it one price, or give the two rows different names",
				name, e.value, first.value, r.where(first.at))
			return
		}
		sums[demandKey{e.product, e.demand}] = new(sum)
		r.log.Warn(r.where(e.at), "%s has the Price %v here but %v in %s, so its bid is the average over its units. "+
			"To keep them apart, give the rows different names",
			name, e.value, first.value, r.where(first.at))
	})
	for k, e := range r.prices {
		if s := sums[demandKey{e.product, e.demand}]; s != nil {
			s.money, s.units = s.money+e.value*quantities[k], s.units+quantities[k]
		}
	}
	for k, e := range r.prices {
		if s := sums[demandKey{e.product, e.demand}]; s != nil && s.units > 0 {
			r.prices[k].value = s.money / s.units
		}
	}
}

// listPrices returns the price of each demand of the problem, or nil if the lanes need none.
func (b *builder) listPrices() []float64 {
	if !b.needsPrices() {
		return nil
	}
	standard := cmp.Or(b.standIn, noPrice)
	if b.book.Origins["Price"] != "" {
		standard = b.price
	}
	prices := slices.Repeat([]float64{standard}, len(b.problem.Demands))
	for i, key := range b.index.keys {
		if row := b.productRow(key.product); row != nil && row.price != noPrice {
			prices[i] = row.price
		}
	}
	for _, k := range b.prices.of(b.product) {
		e := &b.prices.entries[k]
		for product, end := b.productsOf(e); product < end; product++ {
			prices[b.demandFor(product, e)] = e.value
		}
	}
	return prices
}

// open adds the lane of an entry if its bid is positive.
func (b *builder) open(demand int, site int32, e *entry, prices []float64) {
	bid, isMoney := b.bidOf(demand, site, e, prices)
	if row := &b.rows[site]; bid > 0 && isMoney && row.handling > 0 {
		b.handlingUsed = true
		if row.handling >= bid && b.index.wanted[demand] {
			b.unprofitable.add(cmp.Or(e.at, row.at), "site's Handling cost", row.handling, "bid", bid)
		}
		bid = margin(bid, row.handling)
	}
	if bid > 0 {
		b.problem.Lanes = append(b.problem.Lanes, adwords.Lane{Demand: int32(demand), Site: site, Bid: bid})
	}
}

// bidOf returns a lane's bid before handling. It is not money if it is the 1 that stands in where nothing is given.
func (b *builder) bidOf(demand int, site int32, e *entry, prices []float64) (bid float64, isMoney bool) {
	row, wanted := &b.rows[site], b.index.wanted[demand]
	switch {
	case e.value == closedLane:
		return 0, false
	case b.basis == byCost && prices[demand] == noPrice:
		if wanted {
			b.index.wanted[demand], b.lanesUnsure = false, true
			b.log.Refuse(b.problem.Demands[demand].Where, "%s has costs but no Price. %s", b.nameOf(demand), givePrice)
		}
		return 0, false
	case b.basis == byCost:
		if e.value >= prices[demand] && wanted && !isNines(e.value) {
			b.unprofitable.add(e.at, "Cost", e.value, "Price", prices[demand])
		}
		return margin(prices[demand], e.value), true
	case e.value != siteValue:
		return e.value, true
	case row.hasValue:
		b.valueUsed = true
		return row.value, true
	case prices != nil && prices[demand] != noPrice:
		return prices[demand], true
	}
	b.questionOne(demand, row, prices != nil)
	return 1, false
}

const givePrice = "Give it one on the Demand sheet (with Quantity 0 if it only comes later) " +
	"or on a Products sheet, or add a Price row to Settings"

func (b *builder) nameOf(demand int) later {
	key := b.index.keys[demand]
	return func() string { return b.demandName(key.product, key.demand) }
}

// questionOne warns of a lane that is worth 1 for want of a figure which others have.
func (b *builder) questionOne(demand int, row *siteRow, othersPriced bool) {
	b.bidsOfOne = true
	switch {
	case !b.index.wanted[demand] || b.lanesUnsure || min(row.capacity, row.budget) == 0:
	case othersPriced && b.unpriced != &b.problem.Demands[demand]:
		b.unpriced = &b.problem.Demands[demand]
		b.log.Warn(b.unpriced.Where, "%s has no Price, though others have, so a unit of it is worth 1. %s", b.nameOf(demand), givePrice)
	case b.hasValues && b.basis == byNothing && !row.questioned:
		row.questioned = true
		b.log.Warn(b.where(row.valueAt), "the Value of %s is blank, though others have one, so a unit there is worth 1. Enter its Value",
			b.siteName(row.other))
	}
}

// questionPricing says, once the lanes are made, which of them closed and which figures had no effect on any.
func (r *reader) questionPricing() {
	if c := r.unprofitable; len(c.lanes) > 0 {
		others := ""
		if len(c.lanes) > 1 {
			others = fmt.Sprintf(", as are %d more for a like reason", len(c.lanes)-1)
		}
		r.log.Warn(r.where(c.first), "%s, so this lane is closed%s. No demand goes that way, even if the site has room. "+
			"To use it, raise the price or lower the cost", c.why, others)
	}
	if !r.valueUsed {
		r.noEffect("Sites", "Value")
	}
	if !r.handlingUsed && slices.ContainsFunc(r.siteRows, func(row siteRow) bool { return row.handling > 0 }) {
		for _, c := range r.noEffect("Sites", "Handling cost") {
			r.log.Warn(c.where, "%s is not used, since there is no bid, Value or Price for it to come off. Enter one of those",
				describeColumn(c.heading))
		}
	}
	if at := r.book.Origins["Price"]; at != "" && !r.needsPrices() {
		r.idleSettings = append(r.idleSettings, Unused{at, "Price"})
	}
}

// margin is price less cost, without the noise of binary fractions, so that equal margins are equal bids.
func margin(price, cost float64) float64 {
	const digits = 13
	if cost >= price {
		return 0
	}
	scale := math.Pow10(digits - int(math.Floor(math.Log10(price))))
	return math.Round((price-cost)*scale) / scale
}
