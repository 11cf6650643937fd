package integer

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// A search is the state of Repair.
type search struct {
	*Problem
	random *rand.Rand
	open   []int32 // the violated rows, and some that were
	left   int     // of its effort
	rated  []lp.Entry
}

// A candidate is a move with what it adds to the weighted violation, and its cost.
type candidate struct {
	move
	harm, cost float64
}

// step makes the best move that helps a violated row, if that does more good than harm. Otherwise the row weighs more from now on.
func (s *search) step(at int32) {
	r := &s.rows[at]
	best, kick, seen := candidate{harm: math.Inf(1)}, move{}, 0
	for k := range s.some(len(r.vars), widestRow) {
		v := r.vars[k]
		first, end := s.vars[v].first, s.vars[v].end
		for k := range s.some(int(end-first), widestSet) {
			for _, c := range s.candidates(at, v, first+int32(k)) {
				if c.steps == 0 {
					continue
				}
				if seen++; s.random.IntN(seen) == 0 {
					kick = c.move
				}
				if c.harm < best.harm-1e-9 || c.harm < best.harm+1e-9 && c.cost < best.cost {
					best = c
				}
			}
		}
	}
	if best.harm >= 0 {
		r.weight++
		if seen == 0 || s.random.Float64() > kickChance {
			return
		}
		best.move = kick
	}
	s.rated = s.rates(s.rated[:0], best.from, best.to)
	for _, e := range s.rated {
		if r := &s.rows[e.At]; r.miss(r.sum) == 0 && r.miss(r.sum+best.steps*e.Val) != 0 {
			s.open = append(s.open, e.At)
		}
	}
	s.take(best.move, s.rated)
}

// some visits the numbers under n, or a random run of at most so many of them.
func (s *search) some(n, most int) func(func(int) bool) {
	first := 0
	if n > most {
		first = s.random.IntN(n)
	}
	return func(yield func(int) bool) {
		for k := 0; k < min(n, most) && yield((first+k)%n); k++ {
			s.left--
		}
	}
}

// candidates are the moves between two variables that help a row: by enough to mend it, and by as much as breaks no other.
func (s *search) candidates(at, from, to int32) (found [2]candidate) {
	s.rated = s.rates(s.rated[:0], from, to)
	rate := s.rated[slices.IndexFunc(s.rated, func(e lp.Entry) bool { return e.At == at })].Val
	if rate == 0 {
		return found
	}
	needed, sign := s.rows[at].miss(s.rows[at].sum)/rate, 1.0
	if needed < 0 {
		from, to, needed, sign = to, from, -needed, -1
	}
	enough := min(math.Ceil(needed), s.Values[from])
	harmless := enough
	for _, e := range s.rated {
		if r := &s.rows[e.At]; e.Val != 0 {
			harmless = min(harmless, max(1, math.Floor(max((r.up-r.sum)/(sign*e.Val), (r.lo-r.sum)/(sign*e.Val)))))
		}
	}
	for k, steps := range [...]float64{enough, harmless} {
		c := candidate{move: move{from, to, steps}}
		for _, e := range s.rated {
			r := &s.rows[e.At]
			c.harm += r.violation(r.sum+sign*steps*e.Val) - r.violation(r.sum)
		}
		c.cost = s.cost(c.move)
		found[k] = c
	}
	return found
}
