package view

import (
	"cmp"
	"iter"
	"math"

	"github.com/hedgeplan/hedgeplan/placement"
)

// A Key says what a row is about. A row type that embeds it can have the shared columns of package column.
type Key struct {
	Product, Demand, Site string
	Stock                 *placement.Stocked // what is placed of that product at that site; nil unless stock is
}

// About returns the key.
func (k Key) About() Key { return k }

// KeyOf names a demand, a site, or the lane between them. Either index may be -1.
func KeyOf(p *placement.Problem, demand, site int) Key {
	k := Key{Product: p.Product}
	if demand >= 0 {
		k.Product, k.Demand = cmp.Or(p.Demands[demand].Product, p.Product), p.Demands[demand].Name
	}
	if site >= 0 {
		k.Site = p.Sites[site].Name
	}
	return k
}

// Stocked yields every product at every site that has any of it, under the plan or the advice.
func Stocked(p *placement.Problem, s *placement.Stocking) iter.Seq[Key] {
	return func(yield func(Key) bool) {
		for _, product := range s.Products {
			for j, here := range product.Sites {
				k := Key{Product: cmp.Or(product.Name, p.Product), Site: p.Sites[j].Name, Stock: &product.Sites[j]}
				if here.OnHand+here.Sent+here.Advised > 0 && !yield(k) {
					return
				}
			}
		}
	}
}

// UnitCosts are the costs of a unit, by demand and site.
type UnitCosts map[[2]int]float64

// CostsOf looks up the lanes of some lines. It is nil if the problem has no costs.
func CostsOf(p *placement.Problem, lines []placement.Line) UnitCosts {
	if p.Costs == nil {
		return nil
	}
	costs := make(UnitCosts, len(lines))
	for _, l := range lines {
		costs[[2]int{l.Demand, l.Site}] = math.NaN()
	}
	for k, lane := range p.Lanes {
		key := [2]int{int(lane.Demand), int(lane.Site)}
		if _, ok := costs[key]; ok {
			costs[key] = p.Costs.PerUnit[k]
		}
	}
	return costs
}

// Freight is the cost of a line.
func (c UnitCosts) Freight(l placement.Line) float64 { return l.Quantity * c[[2]int{l.Demand, l.Site}] }
