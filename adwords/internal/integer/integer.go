// Package integer looks for whole numbers that keep some linear rows, near a fractional target.
//
// The variables fall into sets with a fixed sum, such as the lanes of a demand or the cells of a product, and a move takes steps
// from one variable of a set to another. Repair is the breakout method (Morris, 1993): it makes the move that most lessens the
// weighted violation of the rows and, where there is none, weighs the violated rows more. A move that mends one row and breaks
// another is then made in time, and the next one mends that. It is a heuristic, and its failure proves nothing.
package integer

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

const (
	// effort is the moves that Repair may weigh, and effortPerRow how many more for each row that is violated at the start.
	effort, effortPerRow = 60_000, 4000
	// A step of Repair looks at so many variables of a row at the most, and so many partners for each.
	widestRow, widestSet = 48, 16
	// kickChance is how often a search that is stuck makes a move that only helps one row, which ends cycles.
	kickChance = 0.1
)

// A Problem has the present point, in Values. The zero value is empty.
type Problem struct {
	Values []float64
	vars   []variable
	rows   []row
}

type variable struct {
	first, end    int32 // its set
	target, worth float64
	entries       []lp.Entry
}

type row struct {
	lo, up      float64
	sum, weight float64
	scale       float64 // its largest entry
	vars        []int32
}

// AddRow adds an empty row. Its bounds must allow for rounding.
func (p *Problem) AddRow(lo, up float64) int32 {
	p.rows = append(p.rows, row{lo: lo, up: up})
	return int32(len(p.rows) - 1)
}

// AddSet adds so many variables, and returns the first.
func (p *Problem) AddSet(size int) int32 {
	first := int32(len(p.vars))
	for range size {
		p.vars, p.Values = append(p.vars, variable{first: first, end: first + int32(size)}), append(p.Values, 0)
	}
	return first
}

// Aim gives a variable its target, and what each step of it is worth beside a cost of 1 for each step from there.
func (p *Problem) Aim(v int32, target, worth float64) {
	p.vars[v].target, p.vars[v].worth = target, worth
}

// Put gives a variable an entry in a row that it is not yet in.
func (p *Problem) Put(v, at int32, amount float64) {
	if r := &p.rows[at]; amount != 0 {
		p.vars[v].entries = append(p.vars[v].entries, lp.Entry{At: at, Val: amount})
		r.vars, r.scale = append(r.vars, v), max(r.scale, math.Abs(amount))
	}
}

// miss is how far a sum is under the row's bounds or, if negative, over them.
func (r *row) miss(sum float64) float64 { return max(0, r.lo-sum) - max(0, sum-r.up) }

// violation counts a miss in steps, and one more, so that the slightest matters.
func (r *row) violation(sum float64) float64 {
	if miss := r.miss(sum); miss != 0 {
		return r.weight * (1 + math.Abs(miss)/r.scale)
	}
	return 0
}

// violated adds the rows up afresh, and lists those that are not kept.
func (p *Problem) violated() (rows []int32) {
	for k := range p.rows {
		p.rows[k].sum = 0
	}
	for v, x := range p.Values {
		for _, e := range p.vars[v].entries {
			p.rows[e.At].sum += x * e.Val
		}
	}
	for k := range p.rows {
		if r := &p.rows[k]; r.miss(r.sum) != 0 {
			rows = append(rows, int32(k))
		}
	}
	return rows
}

// A move takes so many steps from one variable to another.
type move struct {
	from, to int32
	steps    float64
}

// rates appends what one step of a move does to each row.
func (p *Problem) rates(out []lp.Entry, from, to int32) []lp.Entry {
	out = append(out, p.vars[to].entries...)
	gained := len(out)
	for _, e := range p.vars[from].entries {
		if k := slices.IndexFunc(out[:gained], func(other lp.Entry) bool { return other.At == e.At }); k >= 0 {
			out[k].Val -= e.Val
		} else {
			out = append(out, lp.Entry{At: e.At, Val: -e.Val})
		}
	}
	return out
}

// cost is what a move adds to the distance from the target, less what it adds to the worth.
func (p *Problem) cost(m move) float64 {
	change := func(v int32, steps float64) float64 {
		off := p.Values[v] - p.vars[v].target
		return math.Abs(off+steps) - math.Abs(off) - steps*p.vars[v].worth
	}
	return change(m.from, -m.steps) + change(m.to, m.steps)
}

func (p *Problem) take(m move, rates []lp.Entry) {
	p.Values[m.from] -= m.steps
	p.Values[m.to] += m.steps
	for _, e := range rates {
		p.rows[e.At].sum += m.steps * e.Val
	}
}

// Repair moves the values until they keep every row, and reports whether they do. If not, it leaves them as they were.
func (p *Problem) Repair() bool {
	s := search{Problem: p, random: rand.New(rand.NewPCG(1, 0)), open: p.violated()}
	before := slices.Clone(p.Values)
	for k := range p.rows {
		p.rows[k].weight = 1
	}
	for s.left = effort + effortPerRow*len(s.open); len(s.open) > 0 && s.left > 0; s.left-- {
		k := s.random.IntN(len(s.open))
		if r := &p.rows[s.open[k]]; r.miss(r.sum) != 0 {
			s.step(s.open[k])
		} else if s.open[k], s.open = s.open[len(s.open)-1], s.open[:len(s.open)-1]; len(s.open) == 0 {
			s.open = p.violated()
		}
	}
	if len(s.open) > 0 {
		copy(p.Values, before)
	}
	return len(s.open) == 0
}

// Approach moves values that keep every row towards the target, as far as single moves can that keep them all.
func (p *Problem) Approach() {
	p.violated()
	var rates []lp.Entry
	for moved := true; moved; {
		moved = false
		for from, x := range p.vars {
			for to := x.first; to < x.end && p.Values[from] > x.target; to++ {
				m := move{int32(from), to, math.Ceil(min(p.Values[from]-x.target, p.vars[to].target-p.Values[to]) - 0.5)}
				if m.steps < 1 {
					continue
				}
				rates = p.rates(rates[:0], m.from, to)
				for _, e := range rates {
					if r := &p.rows[e.At]; e.Val != 0 {
						m.steps = min(m.steps, math.Floor(max((r.up-r.sum)/e.Val, (r.lo-r.sum)/e.Val)))
					}
				}
				if m.steps >= 1 && p.cost(m) < 0 {
					p.take(m, rates)
					moved = true
				}
			}
		}
	}
}
