package why

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// reach is the demand that each site can serve: over a lane, if the site is open and has the product.
type reach struct {
	now       []float64 // the units known now
	sole      [][]int   // as in a Why
	soleUnits []float64
}

func newReach(p *problem.Problem) reach {
	const none, several = -1, -2
	r := reach{make([]float64, len(p.Sites)), make([][]int, len(p.Sites)), make([]float64, len(p.Sites))}
	only, has := slices.Repeat([]int{none}, len(p.Demands)), holds(p)
	for _, l := range p.Lanes {
		d, j := p.Demands[l.Demand], int(l.Site)
		if problem.Closed(p.Sites[j]) || !has(d.Product, j) {
			continue
		}
		r.now[j] += d.Quantity
		if only[l.Demand] != none {
			j = several
		}
		only[l.Demand] = j
	}
	later := meanLater(p)
	for i, j := range only {
		if j >= 0 && later[i] != 0 {
			r.sole[j], r.soleUnits[j] = append(r.sole[j], i), r.soleUnits[j]+later[i]
		}
	}
	for _, demands := range r.sole {
		slices.SortFunc(demands, func(a, b int) int {
			x, y := p.Demands[a], p.Demands[b]
			return cmp.Or(cmp.Compare(later[b], later[a]), cmp.Compare(y.Quantity, x.Quantity), cmp.Compare(x.Name, y.Name), cmp.Compare(x.Product, y.Product))
		})
	}
	return r
}

// holds returns a test of whether a site has a product to send. Where stock is placed, any can get it.
func holds(p *problem.Problem) func(product string, site int) bool {
	if p.OnHand == nil || p.Stock != nil {
		return func(string, int) bool { return true }
	}
	type cell struct {
		product string
		site    int
	}
	held := map[cell]bool{}
	for _, h := range p.OnHand.Holdings {
		if h.Units > 0 {
			held[cell{problem.OwnName(p, h.Product), h.Site}] = true
		}
	}
	return func(product string, site int) bool { return held[cell{problem.OwnName(p, product), site}] }
}

// meanLater is the weighted mean of each demand over the scenarios or the outlook. With neither it is NaN.
func meanLater(p *problem.Problem) []float64 {
	if problem.ScenarioCount(p) == 0 {
		return slices.Repeat([]float64{math.NaN()}, len(p.Demands))
	}
	means, total := make([]float64, len(p.Demands)), 0.0
	for _, s := range p.Scenarios {
		total += s.Weight
	}
	for _, s := range p.Scenarios {
		for _, o := range s.Orders {
			means[o.Demand] += o.Quantity * s.Weight / total
		}
	}
	if len(p.Scenarios) == 0 {
		for _, o := range p.Outlook {
			means[o.Demand] += o.Expected
		}
	}
	return means
}
