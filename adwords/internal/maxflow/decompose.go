package maxflow

import (
	"context"
	"math"
	"slices"
)

// A part is connected nodes whose prices are known to lie in a range. The edges that leave it have their final flow.
type part struct {
	nodes  []int32
	lo, hi float64
}

// A decomposition gives each part the one price at which it wants just what it has, and lets the units flow to where they are wanted.
// Where a surplus is stuck the price must be lower, and where a shortage is, higher. Those are new parts, and the rest is done.
type decomposition struct {
	*preflow
	parts []part
	open  []bidder // working memory
}

func (d *decomposition) solve(ctx context.Context, f *preflow) bool {
	d.preflow, d.parts, d.open = f, d.parts[:0], slices.Grow(d.open[:0], len(f.all))
	whole := part{nodes: f.all}
	for _, u := range f.utilities {
		whole.lo, whole.hi = min(whole.lo, u.bottom), max(whole.hi, 2*u.top)
	}
	d.add(whole)
	for len(d.parts) > 0 {
		p := d.parts[len(d.parts)-1]
		d.parts = d.parts[:len(d.parts)-1]
		price, ok := d.balance(p)
		if !ok || d.exhausted() || ctx.Err() != nil {
			return false
		}
		d.split(p, price)
	}
	return true
}

func (d *decomposition) add(p part) {
	for _, nodes := range d.components(p.nodes) {
		d.parts = append(d.parts, part{nodes, p.lo, p.hi})
	}
}

func (d *decomposition) split(p part, price float64) {
	for _, v := range p.nodes {
		d.setPrice(v, price)
	}
	rest := p.nodes
	for b, beyond := range [...]part{surplus: {lo: p.lo, hi: price}, shortage: {lo: price, hi: p.hi}} {
		stuck := d.spread(rest, imbalance(b))
		beyond.nodes, rest = rest[:stuck], rest[stuck:]
		d.separate(beyond.nodes, rest)
		d.add(beyond)
	}
}

// separate takes the arcs between two halves of a part out of use.
func (d *decomposition) separate(one, other []int32) {
	if len(one) == 0 || len(other) == 0 {
		return
	}
	for _, v := range one {
		d.seen[v] = true
	}
	for _, v := range other {
		d.restrict(v, func(a arc) bool { return !d.seen[a.to] })
	}
	for _, v := range one {
		d.restrict(v, func(a arc) bool { return d.seen[a.to] })
	}
	for _, v := range one {
		d.seen[v] = false
	}
}

// A bidder is a node in the search for a balance.
type bidder struct {
	*utility
	kept   float64
	wanted [2]float64 // at the price being tried
	limits [2]float64 // the most and the least at any price that is still in question
}

// balance finds by bisection the price at which a part wants what it has. It reports false if there is none.
func (d *decomposition) balance(p part) (price float64, ok bool) {
	open, slack := d.open[:0], d.slack(p.nodes)
	for _, v := range p.nodes {
		u := &d.utilities[v]
		open = append(open, bidder{utility: u, kept: d.nodes[v].kept, limits: [2]float64{u.up, u.lo}})
	}
	settled := 0.0 // the surplus of those that want the same at all such prices
	for price = max(p.lo, min(0, p.hi)); !math.IsNaN(price); price = p.trial(open) {
		over, under := settled, -settled
		for k := range open {
			b := &open[k]
			b.wanted = b.utility.wanted(price)
			over, under = over+(b.kept-b.wanted[surplus]), under+(b.wanted[shortage]-b.kept)
		}
		known := surplus
		switch {
		case over > slack:
			p.hi, known = price, shortage
		case under > slack:
			p.lo = price
		default:
			return price, true
		}
		still := open[:0]
		for _, b := range open {
			b.limits[known] = b.wanted[1-known]
			if b.limits[surplus] == b.limits[shortage] {
				settled += b.kept - b.limits[known]
			} else {
				still = append(still, b)
			}
		}
		open = still
	}
	return 0, false
}

// trial is the next price to try, or NaN. What a first unit earns comes first, since the amount wanted can jump there.
func (p part) trial(open []bidder) float64 {
	if len(open) > 0 {
		if top := open[len(open)/2].top; p.lo < top && top < p.hi {
			return top
		}
	}
	if mid := (p.lo + p.hi) / 2; p.lo < mid && mid < p.hi {
		return mid
	}
	return math.NaN()
}
