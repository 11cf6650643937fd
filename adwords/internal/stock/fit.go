package stock

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/integer"
)

// A goal is what a packing is to keep, beside the space.
type goal struct {
	rules  bool
	floors Floors
}

// goals lists them from the most that is asked to the least.
func (k *packing) goals() []goal {
	consistency := Floors{Consistency: k.floors.Consistency, Forecast: k.floors.Forecast}
	all := []goal{{true, k.floors}, {true, consistency}, {true, Floors{WorstCase: k.floors.WorstCase}}, {rules: true}, {}}
	if k.floors.WorstCase == 0 || k.floors.Forecast == nil {
		return slices.Delete(all, 1, 3)
	}
	return all
}

// keeps reports whether x, which is in whole packs, reaches a goal.
func (m *Model) keeps(x []float64, g goal) bool {
	for j, volume := range m.Volumes(x) {
		if volume > m.mostVolume(j) {
			return false
		}
	}
	for p := range m.Products {
		if g.floors.WorstCase > 0 && m.WorstCase(p, x) < g.floors.WorstCase-floorTolerance ||
			g.floors.Forecast != nil && m.Consistency(p, x, g.floors.Forecast) < g.floors.Consistency-floorTolerance {
			return false
		}
	}
	return !g.rules || m.KeepsRules(x)
}

// reach returns a packing that reaches a goal, or nil. It repairs the present one by chains of moves. Failing that it takes
// one of the other placements, in whole packs, and goes from there towards the exact one.
func (k *packing) reach(g goal, others [][]float64) []float64 {
	if k.keeps(k.x, g) {
		return k.x
	}
	s := k.newSearch(g)
	if s.load(k.x); s.Repair() {
		return s.placement()
	}
	for _, other := range others {
		x := k.nearestPacks(other)
		if s.load(x); s.Repair() {
			s.Approach()
			return s.placement()
		}
		if k.keeps(x, g) { // by the bound on sales that is not linear
			return x
		}
	}
	return nil
}

// A search has a variable for the whole packs of each cell, and then one for its odd units: 1 at the cell that has them.
type search struct {
	integer.Problem
	*Model
}

func (k *packing) newSearch(g goal) *search {
	s := &search{Model: k.Model}
	for range 2 {
		for _, product := range k.Products {
			s.AddSet(product.End - product.First)
		}
	}
	for j := range k.Room {
		s.AddRow(math.Inf(-1), k.mostVolume(j))
	}
	for c, cell := range k.Cells {
		product := &k.Products[cell.Product]
		s.Aim(int32(c), k.exact[c]/product.Pack, 0)
		s.put(c, int32(cell.Site), product.Volume)
		if !cell.Open {
			s.put(c, s.AddRow(0, 0), 1)
		} else if least := k.Least(c, g.floors.less(floorTolerance/2)); least > 0 {
			s.put(c, s.AddRow(least, math.Inf(1)), 1)
		}
	}
	for r := 0; r < len(k.Rules) && g.rules; r++ {
		row := s.AddRow(k.Rules[r].Min*(1-feasibilityTolerance), k.Rules[r].Max*(1+feasibilityTolerance))
		for _, c := range k.Rules[r].Cells {
			s.put(c, row, 1)
		}
	}
	for p, product := range k.Products {
		for _, d := range product.Demands {
			if least := k.LeastReach(p, d, g.floors.less(floorTolerance/2).WorstCase); least > 0 {
				row := s.AddRow(least, math.Inf(1))
				for _, l := range d.Lanes {
					s.put(l.Cell, row, l.Bid)
				}
			}
		}
	}
	return s
}

func (f Floors) less(share float64) Floors {
	return Floors{f.WorstCase - share, f.Consistency - share, f.Forecast}
}

// sizes are the units that one step of each of a cell's variables stands for.
func (s *search) sizes(cell int) (pack, odd float64) {
	product := &s.Products[s.Cells[cell].Product]
	return product.Pack, math.Mod(product.Units, product.Pack)
}

func (s *search) put(cell int, row int32, perUnit float64) {
	pack, odd := s.sizes(cell)
	s.Put(int32(cell), row, pack*perUnit)
	s.Put(int32(len(s.Cells)+cell), row, odd*perUnit)
}

func (s *search) load(x []float64) {
	for c, units := range x {
		pack, _ := s.sizes(c)
		s.Values[c] = math.Floor(units / pack)
		s.Values[len(x)+c] = math.Ceil(units/pack) - s.Values[c]
	}
}

func (s *search) placement() []float64 {
	x := make([]float64, len(s.Cells))
	for c := range x {
		pack, odd := s.sizes(c)
		x[c] = pack*s.Values[c] + odd*s.Values[len(x)+c]
	}
	return x
}
