// Package stock is the model of placing stock: what may be sent where, the two guarantees on sales, and whole packs.
//
// A cell is a product at a site where it has a lane or units on hand. With h on hand, a placement x gives the units sent to each cell.
// Those of a product add up to its N, their volume fits each site's free space, and later demand is served from h + x.
package stock

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

const (
	// feasibilityTolerance is the share by which a placement may miss a total, a space or a rule.
	feasibilityTolerance = 1e-9
	// floorTolerance is how far a figure may be under its floor, which a solve found, and still keep it.
	floorTolerance = 1e-7
	// dustTolerance is the share of the most that a cell can be sent within which its units are taken for a round number.
	dustTolerance = 1e-11
)

// A Model never changes once it is made.
type Model struct {
	Lanes int // all, the closed ones too
	// Room is each site's capacity less the volume on hand. It is negative at a site that is already over, and +Inf with no limit.
	Room     []float64
	Products []Product
	Cells    []Cell // by product, and then site
	Rules    []Rule
}

// A Cell is a product at a site.
type Cell struct {
	Product, Site int
	Held          float64
	Open          bool // it has a lane to sell on
}

// A Product has so many units to place.
type Product struct {
	Units, Volume, Pack float64
	First, End          int      // its cells
	Demands             []Demand // those that have an open lane
}

// A Demand is one region's demand for one product.
type Demand struct {
	Index int
	Lanes []Lane
}

// A Lane is a way to sell.
type Lane struct {
	Index, Cell int
	Bid         float64
}

// A Rule bounds the units sent to some open cells.
type Rule struct {
	Cells    []int
	Min, Max float64
}

// Mean is the mean demand of some scenarios.
func Mean(scenarios []model.Scenario) []float64 {
	mean := make([]float64, len(scenarios[0].Demand))
	for _, s := range scenarios {
		for i, quantity := range s.Demand {
			mean[i] += s.Weight * quantity
		}
	}
	return mean
}

// Of is the part of a vector over the cells that belongs to one product.
func (m *Model) Of(product int, cells []float64) []float64 {
	return cells[m.Products[product].First:m.Products[product].End]
}

func (m *Model) cellsOf(product int) []Cell {
	return m.Cells[m.Products[product].First:m.Products[product].End]
}

// bySite lists the cells of each site.
func (m *Model) bySite() [][]int {
	cells := make([][]int, len(m.Room))
	for c, cell := range m.Cells {
		cells[cell.Site] = append(cells[cell.Site], c)
	}
	return cells
}

// Free is the volume that a site can take.
func (m *Model) Free(site int) float64 { return max(0, m.Room[site]) }

// Most is the most that a cell could be sent.
func (m *Model) Most(cell int) float64 {
	if !m.Cells[cell].Open {
		return 0
	}
	good := &m.Products[m.Cells[cell].Product]
	return min(good.Units, m.Free(m.Cells[cell].Site)/good.Volume)
}

// Supply is what one product has to sell in each of its cells, with x or, if that is nil, with nothing sent.
func (m *Model) Supply(product int, x []float64) []float64 {
	first, end := m.Products[product].First, m.Products[product].End
	supply := make([]float64, end-first)
	for k := range supply {
		if supply[k] = m.Cells[first+k].Held; x != nil {
			supply[k] += x[first+k]
		}
	}
	return supply
}

// Volumes is the space that x takes at each site.
func (m *Model) Volumes(x []float64) []float64 {
	volumes := make([]float64, len(m.Room))
	for c, units := range x {
		volumes[m.Cells[c].Site] += units * m.Products[m.Cells[c].Product].Volume
	}
	return volumes
}

// Sum is the units that x sends to the rule's cells.
func (r *Rule) Sum(x []float64) (sum float64) {
	for _, c := range r.Cells {
		sum += x[c]
	}
	return sum
}

// Miss is how far a sum is outside the rule's bounds, beyond rounding.
func (r *Rule) Miss(sum float64) float64 {
	return max(0, r.Min*(1-feasibilityTolerance)-sum, sum-r.Max*(1+feasibilityTolerance))
}

// KeepsRules reports whether x misses none.
func (m *Model) KeepsRules(x []float64) bool {
	return !slices.ContainsFunc(m.Rules, func(r Rule) bool { return r.Miss(r.Sum(x)) > 0 })
}

// Feasible returns an error unless x places exactly the stock, in open cells, within the space and the rules.
// A rule may be missed by the rounding of the far larger amounts that its cells could be sent.
func (m *Model) Feasible(x []float64) error {
	for p, good := range m.Products {
		total := 0.0
		for k, units := range m.Of(p, x) {
			if cell := m.Cells[good.First+k]; !(units >= 0) || units > 0 && !cell.Open {
				return fmt.Errorf("site %d cannot be sent %g of product %d", cell.Site, units, p)
			}
			total += units
		}
		if math.Abs(total-good.Units) > feasibilityTolerance*good.Units {
			return fmt.Errorf("%g of product %d is placed, not %g", total, p, good.Units)
		}
	}
	for j, volume := range m.Volumes(x) {
		if volume > m.Free(j)*(1+feasibilityTolerance) {
			return fmt.Errorf("site %d is sent a volume of %g, and has %g free", j, volume, m.Free(j))
		}
	}
	for k, r := range m.Rules {
		reach := 0.0
		for _, c := range r.Cells {
			reach += m.Products[m.Cells[c].Product].Units
		}
		if sum := r.Sum(x); r.Miss(sum) > min(model.UnitsTolerance*reach, model.RuleTolerance*sum) {
			return fmt.Errorf("rule %d has the sum %g", k, sum)
		}
	}
	return nil
}

// Clean takes a solver's last digits off x, where they alone keep it from the target's units or a whole number. The target may be nil.
func (m *Model) Clean(x, target []float64) {
	for c, units := range x {
		dust := dustTolerance * m.Most(c)
		switch {
		case dust == 0:
			x[c] = 0
		case units <= dust:
			x[c] = 0
		case target != nil && math.Abs(units-target[c]) <= dust:
			x[c] = target[c]
		case math.Abs(units-math.Round(units)) <= dust:
			x[c] = math.Abs(math.Round(units))
		}
	}
	for _, r := range m.Rules {
		for k := 0; k < len(r.Cells) && r.Max == 0; k++ {
			x[r.Cells[k]] = 0
		}
	}
}

// ByDemand is the placement that a planner would make from a mean demand alone, with no regard for space or rules: each product
// tops up its sites to one multiple of the demand that they serve best.
func (m *Model) ByDemand(demand []float64) []float64 {
	x := make([]float64, len(m.Cells))
	for p, good := range m.Products {
		home := make([]float64, good.End-good.First)
		for _, d := range good.Demands {
			best := slices.DeleteFunc(slices.Clone(d.Lanes), func(l Lane) bool {
				return slices.ContainsFunc(d.Lanes, func(other Lane) bool { return other.Bid > l.Bid })
			})
			for _, l := range best {
				home[l.Cell-good.First] += demand[d.Index] / float64(len(best))
			}
		}
		topUp(m.Of(p, x), home, m.Supply(p, nil), good.Units)
	}
	return x
}

// topUp shares out units so that, with what is held, the sites that get any have one multiple of their weights.
func topUp(x, weights, held []float64, units float64) {
	for again := true; again; {
		total, weight := units, 0.0
		for j, w := range weights {
			if w > 0 {
				total, weight = total+held[j], weight+w
			}
		}
		again = false
		for j, w := range weights {
			x[j] = 0
			if w > 0 {
				x[j] = w/weight*total - held[j]
			}
			if x[j] < 0 {
				weights[j], again = 0, true
			}
		}
	}
}
