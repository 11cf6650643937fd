package combined_test

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

var inf = math.Inf(1)

// A draw is an invented problem and its settings.
type draw struct {
	*placement.Problem
	settings placement.Settings
	*rand.Rand

	products  []string
	scale     float64 // of most quantities
	wild      bool    // each quantity has a scale of its own
	fractions bool
	// witness is a first stage that keeps every limit, as rows of a plan. Most rules and limits are drawn around it, and some
	// exactly on it, which is where rounding decides. Feasible says that it keeps every rule too.
	witness  []placement.Committed
	feasible bool
}

// A feature is a part of a problem that is there with some chance.
type feature struct {
	name   string
	chance float64
	add    func(*draw)
}

func newDraw(seed uint64) *draw {
	d := &draw{Problem: &placement.Problem{}, settings: placement.DefaultSettings(), products: []string{""}, feasible: true}
	for _, f := range features {
		series := fnv.New64a()
		_, _ = series.Write([]byte(f.name)) // a hash never fails
		if d.Rand = rand.New(rand.NewPCG(seed, series.Sum64())); d.chance(f.chance) {
			f.add(d)
		}
	}
	return d
}

func (d *draw) chance(p float64) bool { return d.Float64() < p }

func oneOf[T any](d *draw, options ...T) T { return options[d.IntN(len(options))] }

// quantity is from 1 to 10 million, and now and then 0.
func (d *draw) quantity() float64 {
	q := d.scale * (1 + 9*d.Float64())
	if d.wild {
		q = math.Pow(10, 7*d.Float64())
	}
	switch {
	case d.chance(0.1):
		return 0
	case d.fractions:
		return math.Round(q*1e4) / 1e4
	}
	return math.Round(q)
}

// above is an amount that is no less than least, and is often just that.
func (d *draw) above(least float64) float64 {
	return oneOf(d, least, math.Ceil(least), math.Ceil(least*(1+d.Float64())), least+d.quantity())
}

func (d *draw) below(most float64) float64 {
	return oneOf(d, most, math.Floor(most), math.Floor(most*d.Float64()), most*d.Float64())
}

func (d *draw) places() bool { return d.Stock != nil }

func (d *draw) product(name string) placement.Product {
	for _, p := range d.Products {
		if p.Name == name {
			return p
		}
	}
	return placement.Product{Name: name, Volume: 1, Pack: 1}
}

// laneOf finds the lane of a row; it is -1 if there is none.
func (d *draw) laneOf(row placement.Committed) int {
	for e, l := range d.Lanes {
		if int(l.Demand) == row.Demand && int(l.Site) == row.Site {
			return e
		}
	}
	return -1
}

// sum adds up the units, the volume and the spend of the rows that match some names, of which "" matches all.
func (d *draw) sum(rows []placement.Committed, product, demand, site string) (units, volume, spend float64) {
	for _, row := range rows {
		name := d.ProductOf(row.Demand)
		if product != "" && product != name || site != "" && site != d.Sites[row.Site].Name || demand != "" && demand != d.Demands[row.Demand].Name {
			continue
		}
		units, volume = units+row.Quantity, volume+row.Quantity*d.product(name).Volume
		if row.Demand >= 0 {
			spend += row.Quantity * d.Lanes[d.laneOf(row)].Bid
		}
	}
	return units, volume, spend
}

func (d *draw) ruleSum(rows []placement.Committed, r placement.Rule) float64 {
	units, _, spend := d.sum(rows, r.Product, r.Demand, r.Site)
	if r.Spend {
		return spend
	}
	return units
}

// held is what a site has on hand as rows of a plan that places stock.
func (d *draw) held(product string, site int) (units, volume float64) {
	if d.OnHand == nil {
		return 0, 0
	}
	for _, h := range d.OnHand.Holdings {
		if h.Site == site && (product == "" || h.Product == product) {
			units, volume = units+h.Units, volume+h.Units*d.product(h.Product).Volume
		}
	}
	return units, volume
}

func (d *draw) orders() (orders []placement.Order) {
	for i := range d.Demands {
		orders = append(orders, placement.Order{Demand: i, Quantity: d.quantity()})
	}
	return orders
}

func (d *draw) sells(product string, site int) bool {
	for _, l := range d.Lanes {
		if int(l.Site) == site && d.Demands[l.Demand].Product == product {
			return true
		}
	}
	return false
}

func lane(demand, site int, bid float64) adwords.Lane {
	return adwords.Lane{Demand: int32(demand), Site: int32(site), Bid: bid}
}

func (d *draw) String() string {
	p := d.Problem
	return fmt.Sprintf("settings %+v, consistency %v\nsites %v\ndemands %v\nlanes %v\nstock %v %v\nforecast %v\nscenarios %v %v\nactuals %v\n"+
		"products %v\non hand %v\nrules %v\ncosts %v\norders %v\npacing %v\nwitness %v", d.settings, valueOf(d.settings.Consistency), p.Sites, p.Demands,
		p.Lanes, p.Stock, p.Inbound, p.Forecast, p.Scenarios, p.Outlook, p.Actuals, p.Products, p.OnHand, p.Rules, p.Costs, p.Orders, p.Pacing, d.witness)
}

func valueOf(x *float64) any {
	if x == nil {
		return nil
	}
	return *x
}
