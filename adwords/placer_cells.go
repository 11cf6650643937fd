package adwords

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/stock"
)

// fullTolerance is the share of a capacity that rounding can leave in what is on hand there.
const fullTolerance = 1e-13

// Cells lists each product at each site where it has a lane or a holding, with its units on hand: by product, and then by site.
func (p *Placer) Cells() []Holding {
	cells := make([]Holding, len(p.m.Cells))
	for c, cell := range p.m.Cells {
		cells[c] = Holding{Product: int32(cell.Product), Site: int32(cell.Site), Units: cell.Held}
	}
	return cells
}

func (p *Placer) check(x Allocation) error {
	cells := len(p.m.Products) * len(p.sizes)
	if p.sparse {
		cells = len(p.m.Cells)
	}
	if checkDemand(x, cells) != nil {
		return fmt.Errorf("adwords: a placement needs finite units of 0 or more for each of %d cells", cells)
	}
	return nil
}

// gather turns a caller's placement, which may be nil, into one over the model's cells.
func (p *Placer) gather(x Allocation) Allocation {
	if p.sparse || x == nil {
		return x
	}
	own := make(Allocation, len(p.m.Cells))
	for c, cell := range p.m.Cells {
		own[c] = x[cell.Product*len(p.sizes)+cell.Site]
	}
	return own
}

// scatter undoes gather for an answer.
func (p *Placer) scatter(own []float64, err error) (Allocation, error) {
	if p.sparse || err != nil {
		return own, err
	}
	x := make(Allocation, len(p.m.Products)*len(p.sizes))
	for c, cell := range p.m.Cells {
		x[cell.Product*len(p.sizes)+cell.Site] = own[c]
	}
	return x, nil
}

// gatherAll is gather for the placements of a tailoring, which it checks.
func (p *Placer) gatherAll(t Tailoring) (Tailoring, error) {
	err := t.check(p.check)
	if err == nil {
		t.Forecast, t.Advice, t.SAA = p.gather(t.Forecast), p.gather(t.Advice), p.gather(t.SAA)
	}
	return t, err
}

func (n *Network) productOf(demand int32) int {
	if n.Product == nil {
		return 0
	}
	return int(n.Product[demand])
}

func (n *Network) stockModel(supplies []Supply) *stock.Model {
	m := &stock.Model{Lanes: len(n.Lanes)}
	find := n.addCells(m)
	for product, s := range supplies {
		m.Products = append(m.Products, stock.Product{Units: s.Units, Volume: 1, Pack: s.Pack, First: find(product, 0), End: find(product+1, 0)})
		if n.Volume != nil {
			m.Products[product].Volume = n.Volume[product]
		}
	}
	held := make([]float64, len(n.Sites))
	for _, cell := range m.Cells {
		held[cell.Site] += cell.Held * m.Products[cell.Product].Volume
	}
	for j, site := range n.Sites {
		m.Room = append(m.Room, roomBeside(site.Capacity, held[j]))
	}
	cellOf := func(l Lane) int { return find(n.productOf(l.Demand), l.Site) }
	lanesOf := make([][]stock.Lane, len(n.Demand))
	for e, l := range n.Lanes {
		if c := cellOf(l); n.Sites[l.Site].Capacity > 0 {
			m.Cells[c].Open = true
			lanesOf[l.Demand] = append(lanesOf[l.Demand], stock.Lane{Index: e, Cell: c, Bid: l.Bid})
		}
	}
	for i, lanes := range lanesOf {
		if product := &m.Products[n.productOf(int32(i))]; lanes != nil {
			product.Demands = append(product.Demands, stock.Demand{Index: i, Lanes: lanes})
		}
	}
	for _, r := range n.Rules {
		rule := stock.Rule{Min: r.Min, Max: r.Max}
		for _, e := range r.Lanes {
			if c := cellOf(n.Lanes[e]); m.Cells[c].Open {
				rule.Cells = append(rule.Cells, c)
			}
		}
		slices.Sort(rule.Cells)
		rule.Cells = slices.Compact(rule.Cells)
		m.Rules = append(m.Rules, rule)
	}
	return m
}

// addCells gives a model its cells. The function that it returns finds one, or where it would be.
func (n *Network) addCells(m *stock.Model) (find func(product int, site int32) int) {
	key := func(product int, site int32) int64 { return int64(product)<<32 | int64(site) }
	keys := make([]int64, 0, len(n.Lanes)+len(n.OnHand))
	for _, l := range n.Lanes {
		keys = append(keys, key(n.productOf(l.Demand), l.Site))
	}
	for _, h := range n.OnHand {
		keys = append(keys, key(int(h.Product), h.Site))
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)
	for _, k := range keys {
		m.Cells = append(m.Cells, stock.Cell{Product: int(k >> 32), Site: int(int32(k))})
	}
	find = func(product int, site int32) int {
		c, _ := slices.BinarySearch(keys, key(product, site))
		return c
	}
	for _, h := range n.OnHand {
		m.Cells[find(int(h.Product), h.Site)].Held += h.Units
	}
	return find
}

// roomBeside is what a volume on hand leaves of a capacity. Where the two nearly cancel, it drops the digits that are only their
// rounding, so that 1,300,000 leaves 0.13 of 1,300,000.13.
func roomBeside(capacity, held float64) float64 {
	const cancelling = 1e-3
	room := capacity - held
	if math.Abs(room) >= cancelling*held {
		return room
	}
	scale := math.Pow(10, -math.Floor(math.Log10(fullTolerance*held)))
	return math.Round(room*scale) / scale
}
