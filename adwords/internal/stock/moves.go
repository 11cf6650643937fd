package stock

import (
	"iter"
	"math"
)

// A move takes units of a product from one of its cells to another.
type move struct {
	product, from, to int
	units             float64
}

// An end is what a move adds to one cell.
type end struct {
	cell  int
	units float64
}

func (m move) ends() [2]end { return [2]end{{m.from, -m.units}, {m.to, m.units}} }

func (k *packing) movesOf(products ...int) iter.Seq[move] {
	return func(yield func(move) bool) {
		for _, p := range products {
			for from := k.Products[p].First; from < k.Products[p].End; from++ {
				if !k.eachMove(from, yield) {
					return
				}
			}
		}
	}
}

func (k *packing) movesFrom(site int) iter.Seq[move] {
	return func(yield func(move) bool) {
		for _, from := range k.cellsAt[site] {
			if !k.eachMove(from, yield) {
				return
			}
		}
	}
}

func (k *packing) movesInto(cell int) iter.Seq[move] {
	return func(yield func(move) bool) {
		product := &k.Products[k.Cells[cell].Product]
		for from := product.First; from < product.End; from++ {
			if !k.eachSize(from, cell, yield) {
				return
			}
		}
	}
}

// eachMove visits the least moves out of a cell.
func (k *packing) eachMove(from int, yield func(move) bool) bool {
	product := &k.Products[k.Cells[from].Product]
	for to := product.First; to < product.End && k.x[from] > 0; to++ {
		if !k.eachSize(from, to, yield) {
			return false
		}
	}
	return true
}

// eachSize visits the least moves between two cells: of a pack, of the odd units, or of what makes the odd units there a pack.
func (k *packing) eachSize(from, to int, yield func(move) bool) bool {
	product := k.Cells[from].Product
	x, pack := k.x, k.Products[product].Pack
	if to == from || k.Most(to) == 0 {
		return true
	}
	sizes := [...]float64{pack, math.Mod(x[from], pack)}
	if odd := math.Mod(x[to], pack); odd > 0 {
		sizes[1] = pack - odd
	}
	for _, units := range sizes {
		if units > 0 && units <= x[from] && !yield(move{product, from, to, units}) {
			return false
		}
	}
	return true
}

// shift makes a move, and adds to change what that does to the faults.
func (k *packing) shift(m move, change *faults) {
	for _, end := range m.ends() {
		c, site := end.cell, k.Cells[end.cell].Site
		before := k.excess(site)
		change[distance] += end.units * (end.units + 2*(k.x[c]-k.exact[c]))
		change[short] -= k.shortAt(c)
		k.x[c] += end.units
		change[short] += k.shortAt(c)
		k.volumes[site] += end.units * k.Products[m.product].Volume
		change[overfull] += (k.excess(site) - before) / k.bulk
		for _, r := range k.rulesOf[c] {
			change[offRules] += (k.Rules[r].Miss(k.sums[r]+end.units) - k.Rules[r].Miss(k.sums[r])) / k.all
			k.sums[r] += end.units
		}
	}
}

// try makes a move for as long as then runs, which is given the change in the faults, with that so far.
func (k *packing) try(m move, change faults, then func(change faults)) {
	from, to := &k.volumes[k.Cells[m.from].Site], &k.volumes[k.Cells[m.to].Site]
	fromBefore, toBefore := *from, *to
	k.shift(m, &change)
	then(change)
	for _, end := range m.ends() {
		c := end.cell
		k.x[c] -= end.units
		for _, r := range k.rulesOf[c] {
			k.sums[r] -= end.units
		}
	}
	*from, *to = fromBefore, toBefore
}

// answering enlarges a move out of a site that first has just sent units to: to as many packs as clear the excess there or,
// with none, as make up those units. It reports whether the cell has so many.
func (k *packing) answering(first, m move) (move, bool) {
	good := &k.Products[m.product]
	units := first.units
	if excess := k.excess(k.Cells[m.from].Site); excess > 0 {
		units = excess / good.Volume
	}
	m.units += good.Pack * max(0, math.Ceil((units-m.units)/good.Pack))
	return m, m.units <= k.x[m.from]
}
