package problem

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
)

// Validate catches what a program may get wrong in building a problem, where adwords.New would not.
func Validate(p *Problem) error {
	ok := true
	check := func(index, count int, amounts ...float64) {
		ok = ok && index >= 0 && index < count
		for _, amount := range amounts {
			ok = ok && amount >= 0 && !math.IsInf(amount, 1)
		}
	}
	orders := func(list []Order) {
		for _, o := range list {
			check(o.Demand, len(p.Demands), o.Quantity)
		}
	}
	for _, l := range p.Lanes {
		check(int(l.Demand), len(p.Demands))
		check(int(l.Site), len(p.Sites))
	}
	orders(p.Actuals)
	for _, row := range p.Shipped {
		check(row.Demand, len(p.Demands), row.Quantity)
		check(row.Site, len(p.Sites))
	}
	for _, s := range p.Scenarios {
		orders(s.Orders)
		ok = ok && s.Weight > 0 && !math.IsInf(s.Weight, 1)
	}
	for _, o := range p.Outlook {
		check(o.Demand, len(p.Demands), o.Expected, o.Spread)
	}
	if p.Stock != nil {
		check(0, 1, p.Stock.Quantity)
	}
	if f := p.Forecast; f != nil {
		count := len(p.Sites)
		if IsByLane(f) {
			count = len(p.Lanes)
		}
		for _, row := range f.Rows {
			check(row.Index, count, row.Amount)
		}
	}
	if !ok || !p.soundTables() || !p.Inbound.sound(p) || !p.Calendar.sound(p) {
		return fmt.Errorf("placement: problem %q has an index out of range, "+
			"or an amount that is negative, not finite or at odds with another", p.Product)
	}
	return nil
}

func isAmount(amounts ...float64) bool {
	return !slices.ContainsFunc(amounts, func(amount float64) bool { return !(amount >= 0) || math.IsInf(amount, 1) })
}

// soundTables is validate for the side tables.
func (p *Problem) soundTables() bool {
	isSite := func(j int) bool { return j >= 0 && j < len(p.Sites) }
	paced, ordered := map[int]bool{}, map[int]float64{}
	holding := func(h Holding) bool { return isSite(h.Site) && isAmount(h.Units) }
	product := func(k Product) bool { return isAmount(k.Volume, k.Pack) && k.Volume > 0 && k.Pack > 0 }
	rule := func(r Rule) bool { return isAmount(r.Min) && r.Max >= 0 }
	cost := func(cost float64) bool { return isAmount(math.Abs(cost)) }
	line := func(o OrderLine) bool {
		ordered[o.Demand] += o.Quantity
		return o.Demand >= 0 && o.Demand < len(p.Demands) && isAmount(o.Quantity) && !num.Exceeds(ordered[o.Demand], p.Demands[o.Demand].Quantity)
	}
	pace := func(f Pace) bool {
		again := paced[f.Site]
		paced[f.Site] = true
		return isSite(f.Site) && !again && f.Daily >= 0 && isAmount(f.Spent, f.Commitment, f.Delivered) &&
			p.Sites[f.Site].Budget <= max(0, f.Budget-f.Spent)+num.Rounding*f.Budget
	}
	hasOwn := map[int]bool{}
	own := func(r SiteRobustness) bool {
		again := hasOwn[r.Site]
		hasOwn[r.Site] = true
		return isSite(r.Site) && !again && r.Robustness >= 0 && r.Robustness <= adwords.MaxRobustness
	}
	return num.All(p.Robustness, own) &&
		num.All(p.Products, product) && num.All(p.Rules, rule) && num.All(p.Orders, line) && num.All(p.Pacing, pace) &&
		(p.OnHand == nil || num.All(p.OnHand.Holdings, holding)) &&
		(p.Costs == nil || len(p.Costs.PerUnit) == len(p.Lanes) && num.All(p.Costs.PerUnit, cost) && isAmount(p.Costs.StandIn))
}

// sound is validate for the stock of several products.
func (in *Inbound) sound(p *Problem) bool {
	if in == nil {
		return true
	}
	total := 0.0
	purchase := func(order Purchase) bool {
		total += order.Quantity
		return isAmount(order.Quantity)
	}
	allotment := func(a Allotment) bool {
		return a.Site >= 0 && a.Site < len(p.Sites) && isAmount(a.Amount) && p.Forecast != nil
	}
	return p.Stock != nil && num.All(in.Purchases, purchase) && num.All(in.Forecast, allotment) &&
		!num.Differ(total, p.Stock.Quantity, num.Noticeable)
}
