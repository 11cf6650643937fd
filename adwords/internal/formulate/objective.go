package formulate

import (
	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// An earning is an objective in the cells that one limit carries: so much for each unit of money spent there, and so much for each unit.
type earning struct {
	perMoney, perUnit float64
}

func value(int32) earning { return earning{perMoney: 1} }
func units(int32) earning { return earning{perUnit: 1} }

// earn sets the objective of the first block. As much of it as can be is put on the rows, not the lanes. Duals are then products
// of bids, not differences, and keep their digits however unequal the bids are.
func (p *program) earn(at func(carrier int32) earning) {
	p.earnOnRows(&p.first, at)
	onLanes := make([]earning, len(p.first.cells))
	for c, cell := range p.first.cells {
		if cell.closed() {
			continue
		}
		onLanes[c] = at(cell.carrier)
		if p.countsUnits(cell.carrier) {
			onLanes[c].perUnit = 0
		}
	}
	for _, r := range p.first.routes {
		l := p.m.Lanes[r.lane]
		p.SetCost(r.v, onLanes[l.Cell].perMoney*p.first.cells[l.Cell].uncarried(l.Bid)+onLanes[l.Cell].perUnit)
	}
}

func (p *program) earnOnRows(b *block, at func(carrier int32) earning) {
	for k := range b.cells {
		if cell := &b.cells[k]; !cell.closed() {
			p.SetCost(p.activity(b, cell.carrier), p.carried(cell.carrier, at(cell.carrier)))
		}
	}
}

// carried is what a unit of a carrier earns.
func (p *program) carried(carrier int32, e earning) float64 {
	low, _ := p.m.BidRange(carrier)
	if p.countsUnits(carrier) {
		return e.perMoney*low + e.perUnit
	}
	return e.perMoney * low
}

// uncarried is the part of a bid that the carrier leaves to the lane.
func (c *cellRows) uncarried(bid float64) float64 {
	if c.low < 0 {
		return 0
	}
	return bid - c.low
}

// countsUnits reports whether every unit takes 1 of a limit.
func (p *program) countsUnits(limit int32) bool {
	kind, owner := p.m.Owner(limit)
	return kind == model.OnHand || kind == model.Capacity && !p.m.Sites[owner].Bulky
}

// activity is the variable of a limit's row.
func (p *program) activity(b *block, limit int32) int32 { return p.Rows[b.limits[limit]].Activity }

// eachLimit visits the limits of a block that have a row.
func (b *block) eachLimit(yield func(limit, row int32) bool) {
	for r, row := range b.limits {
		if row != lp.NoRow && !yield(int32(r), row) {
			return
		}
	}
}

// boundPrice is the reduced cost of side variable v, if the bound that this presses on holds it, and otherwise 0.
// Duals that are not those of a basis can give one to a variable that is far from its bound but has next to no way to get there.
func (p *program) boundPrice(v int32) float64 {
	charge, _ := p.Charge(&p.Columns[v], p.solution.Duals)
	reduced, x, r := p.Columns[v].Cost-charge, p.solution.Values[v], p.Ranges[v]
	if reduced > 0 && x < r.Up || reduced < 0 && x > r.Lo {
		return 0
	}
	return reduced
}
