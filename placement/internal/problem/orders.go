package problem

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/placement/internal/num"
)

// A Shipment is the units of one of Problem.Orders that a site sends. Site is -1 for those left unserved.
type Shipment struct {
	Line, Site int
	Quantity   float64
}

// The search for a way to keep the lines of one demand whole stops after so many steps, and so many more for each line.
const packingSteps, packingStepsPerLine = 5000, 20

// unservedSite stands for a site in a Shipment that none sends.
const unservedSite = -1

// A bin is the units of one demand that a site sends.
type bin struct {
	site  int
	units float64
}

// Shipments divides a committed plan among the order lines, as Result.Shipments does. The plan must have passed Settle.
// The lines of one order go to the same site where that splits no more of them.
func (p *Problem) Shipments(plan []Committed) []Shipment {
	if len(p.Orders) == 0 {
		return nil
	}
	lines, bins := make([][]int, len(p.Demands)), make([][]bin, len(p.Demands))
	for k, o := range p.Orders {
		if o.Quantity > 0 {
			lines[o.Demand] = append(lines[o.Demand], k)
		}
	}
	for _, l := range plan {
		if l.Quantity > 0 {
			bins[l.Demand] = append(bins[l.Demand], bin{l.Site, l.Quantity})
		}
	}
	var all []Shipment
	siteOf := map[string]int{}
	for i, d := range p.Demands {
		if lines[i] == nil {
			continue
		}
		slices.SortStableFunc(bins[i], func(a, b bin) int { return cmp.Compare(a.site, b.site) })
		served := 0.0
		for _, b := range bins[i] {
			served += b.units
		}
		if rest := num.Left(d.Quantity, served); rest > 0 {
			bins[i] = append(bins[i], bin{unservedSite, rest})
		}
		k := packing{orders: p.Orders, bins: bins[i], siteOf: siteOf, tolerance: 2 * num.Rounding * d.Quantity}
		all = append(all, k.divide(lines[i])...)
	}
	slices.SortFunc(all, func(a, b Shipment) int { return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Site, b.Site)) })
	return all
}

// A packing puts the order lines of one demand into its bins.
type packing struct {
	orders    []OrderLine
	bins      []bin
	siteOf    map[string]int // where an order's earlier lines went
	tolerance float64

	whole  []int // the lines to keep whole, the largest first
	chosen []int // the bin of each
	steps  int
	failed map[packingState]bool
}

// A packingState is the lines placed so far, and a hash of what they leave of the bins, in any order.
type packingState struct {
	placed int
	rest   uint64
}

// divide splits as few lines as it can. If any k lines can be kept whole then so can the k smallest, so it splits
// none, then the largest, and so on. With one fewer split than there are bins, the others fit at the first try.
func (k *packing) divide(lines []int) []Shipment {
	slices.SortStableFunc(lines, func(a, b int) int {
		return cmp.Or(cmp.Compare(k.orders[b].Quantity, k.orders[a].Quantity), cmp.Compare(k.orders[a].Number, k.orders[b].Number))
	})
	split := 0
	for ; ; split++ {
		k.whole, k.chosen = lines[split:], make([]int, len(lines)-split)
		k.steps, k.failed = packingSteps+packingStepsPerLine*len(lines), nil
		if k.place(0) {
			break
		}
	}
	var list []Shipment
	for at, line := range k.whole {
		o, site := k.orders[line], k.bins[k.chosen[at]].site
		list = append(list, Shipment{line, site, o.Quantity})
		if site != unservedSite {
			k.siteOf[o.Number] = site
		}
	}
	for _, line := range lines[:split] {
		list = append(list, k.pour(line)...)
	}
	return list
}

// place finds a bin for each whole line from the given one on, by depth-first search.
func (k *packing) place(at int) bool {
	if at == len(k.whole) {
		return true
	}
	state, o := k.state(at), k.orders[k.whole[at]]
	if k.steps <= 0 || k.failed[state] {
		return false
	}
	k.steps--
	first := 0
	if site, known := k.siteOf[o.Number]; known {
		first = max(0, slices.IndexFunc(k.bins, func(b bin) bool { return b.site == site }))
	}
	for offset := range k.bins {
		k.chosen[at] = (first + offset) % len(k.bins)
		b := &k.bins[k.chosen[at]]
		before := b.units
		if before+k.tolerance < o.Quantity {
			continue
		}
		b.units -= o.Quantity
		if k.place(at + 1) {
			return true
		}
		b.units = before
	}
	if k.failed == nil {
		k.failed = map[packingState]bool{}
	}
	k.failed[state] = true
	return false
}

func (k *packing) state(placed int) packingState {
	const odd = 0x9e3779b97f4a7c15 // spreads the bits
	s := packingState{placed: placed}
	for _, b := range k.bins {
		bits := math.Float64bits(b.units)
		bits = (bits ^ bits>>32) * odd
		s.rest += (bits ^ bits>>32) * odd
	}
	return s
}

// pour spreads a line over what is left of the bins, the fullest first.
func (k *packing) pour(line int) (list []Shipment) {
	slices.SortStableFunc(k.bins, func(a, b bin) int { return cmp.Compare(b.units, a.units) })
	rest := k.orders[line].Quantity
	for at := range k.bins {
		b := &k.bins[at]
		units := min(rest, b.units)
		if rest <= b.units+k.tolerance {
			units = rest
		}
		if units > 0 && (units == rest || units > k.tolerance) {
			list = append(list, Shipment{line, b.site, units})
			rest, b.units = rest-units, b.units-units
		}
	}
	return list
}
