// Package interior guesses the first stage of SAA with a primal-dual interior-point method (Mehrotra, 1992).
//
// The simplex method needs a pivot for every lane of every scenario that a change in the first stage upsets, so its
// time grows much faster than the problem. Here the number of steps barely grows. From a guess this good, few pivots remain.
//
// Nothing rests on the guess being right. The method starts feasible, never measures how far rounding takes it from that,
// and stops at the first sign of numerical trouble.
package interior

import (
	"context"
	"math"
)

const (
	// gapTarget is the duality gap, relative to the value, at which the guess is good enough.
	gapTarget = 1e-7
	// maxSteps caps a method that takes 20 to 80.
	maxSteps = 150
	// toBoundary is the share of the way to the nearest bound that a step goes.
	toBoundary = 0.9
)

// A Lane earns Bid for each unit, and puts Coef in each of two rows, whose limits are 1. An unused Coef is 0.
type Lane struct {
	Bid  float64
	Coef [2]float64
	Row  [2]int32
}

// A Network is what all stages share. The lanes of demand i are Lanes[First[i]:First[i+1]].
// The last of them stands for the part left over, and is the zero Lane.
type Network struct {
	Lanes []Lane
	First []int32
	Rows  int
}

// A Stage is a quantity for each demand, and a weight: 1 for the first stage, and adding up to 1 over the others.
type Stage struct {
	Demand []float64
	Weight float64
}

// A pairs is variables x with their dual slacks z, and the step being worked out. Each x z falls to 0 together.
type pairs struct {
	x, z, dx, dz []float64
}

func newPairs(n int) pairs {
	all := make([]float64, 4*n)
	return pairs{all[:n], all[n : 2*n], all[2*n : 3*n], all[3*n:]}
}

// A block is one stage. Its lanes of a demand with no quantity have x = z = 0, and take no part.
type block struct {
	Stage
	lanes pairs
	room  pairs // what is left of each row, and its price; none for the first stage
}

type method struct {
	Network
	blocks []block
	count  float64 // of the pairs that take part
	newton
}

// Guess returns the units on each lane in a nearly optimal first stage, which is stages[0]. It may break limits by a hair.
func Guess(ctx context.Context, n Network, stages []Stage) ([]float64, error) {
	m := start(n, stages)
	for range maxSteps {
		gap, value := m.gap(0, 0), m.value()
		if !(gap > gapTarget*value) || !m.factor(ctx) {
			break
		}
		m.direct(0, false)
		primal, dual := m.reach()
		m.direct(math.Pow(m.gap(primal, dual)/gap, 3)*gap/m.count, true)
		primal, dual = m.reach()
		if !(m.gap(toBoundary*primal, toBoundary*dual) < 2*gap) {
			break
		}
		m.each(func(p pairs) {
			for k := range p.x {
				p.x[k] += toBoundary * primal * p.dx[k]
				p.z[k] += toBoundary * dual * p.dz[k]
			}
		})
	}
	return m.blocks[0].lanes.x, ctx.Err()
}

// start finds a point strictly inside both the problem and its dual. Each stage spreads its demand evenly,
// cut back until it takes no more than a third of any row, and each row is priced at half of what fills it.
func start(n Network, stages []Stage) *method {
	m := &method{Network: n, blocks: make([]block, len(stages))}
	worth, coefs := make([]float64, n.Rows), make([]float64, n.Rows)
	for _, l := range n.Lanes {
		for k, r := range l.Row {
			if l.Coef[k] > 0 {
				worth[r], coefs[r] = worth[r]+l.Bid, coefs[r]+l.Coef[k]
			}
		}
	}
	for r := range worth {
		worth[r] /= 2 * coefs[r]
	}
	var first []float64
	for k, s := range stages {
		b := &m.blocks[k]
		b.Stage, b.lanes = s, newPairs(len(n.Lanes))
		load := m.spread(b, worth)
		if k == 0 {
			first = load
			continue
		}
		b.room, m.count = newPairs(n.Rows), m.count+float64(n.Rows)
		for r := range load {
			b.room.x[r], b.room.z[r] = 1-first[r]-load[r], s.Weight*worth[r]
		}
	}
	m.allocate()
	return m
}

// spread starts the lanes of b, and returns the load that they put on each row.
func (m *method) spread(b *block, worth []float64) []float64 {
	even, load := make([]float64, m.Rows), make([]float64, m.Rows)
	m.demands(b, func(quantity float64, lanes []Lane, _ pairs) {
		for k := range lanes {
			lanes[k].put(even, quantity/float64(len(lanes)))
		}
	})
	m.demands(b, func(quantity float64, lanes []Lane, p pairs) {
		top, rest := 0.0, quantity
		for _, l := range lanes {
			top = max(top, l.Bid)
		}
		for k := range lanes {
			l := &lanes[k]
			p.x[k] = quantity / float64(len(lanes)) / max(1, 3*even[l.Row[0]], 3*even[l.Row[1]])
			if k == len(lanes)-1 {
				p.x[k] = rest
			}
			p.z[k], rest = b.Weight*(top+l.dot(worth)-l.Bid), rest-p.x[k]
			l.put(load, p.x[k])
		}
		m.count += float64(len(lanes))
	})
	return load
}

// demands visits each demand of b that has a quantity and a lane.
func (m *method) demands(b *block, visit func(quantity float64, lanes []Lane, p pairs)) {
	for i, quantity := range b.Demand {
		if from, to := m.First[i], m.First[i+1]; quantity > 0 && to-from > 1 {
			p := b.lanes
			visit(quantity, m.Lanes[from:to], pairs{p.x[from:to], p.z[from:to], p.dx[from:to], p.dz[from:to]})
		}
	}
}

func (m *method) each(visit func(pairs)) {
	for _, b := range m.blocks {
		visit(b.lanes)
		visit(b.room)
	}
}

// gap is the duality gap after steps of the given lengths.
func (m *method) gap(primal, dual float64) (gap float64) {
	m.each(func(p pairs) {
		sum := 0.0
		for k, x := range p.x {
			sum += (x + primal*p.dx[k]) * (p.z[k] + dual*p.dz[k])
		}
		gap += sum
	})
	return gap
}

func (m *method) value() (value float64) {
	for _, b := range m.blocks {
		for k, x := range b.lanes.x {
			value += b.Weight * x * m.Lanes[k].Bid
		}
	}
	return value
}

// reach is how far, up to 1, the primal and the dual step can go.
func (m *method) reach() (primal, dual float64) {
	shorten := func(length float64, values, steps []float64) float64 {
		for k, v := range values {
			if v+length*steps[k] < 0 {
				length = -v / steps[k]
			}
		}
		return length
	}
	primal, dual = 1, 1
	m.each(func(p pairs) { primal, dual = shorten(primal, p.x, p.dx), shorten(dual, p.z, p.dz) })
	return primal, dual
}

func (l *Lane) put(rows []float64, units float64) {
	rows[l.Row[0]] += l.Coef[0] * units
	rows[l.Row[1]] += l.Coef[1] * units
}

func (l *Lane) dot(rows []float64) float64 {
	return l.Coef[0]*rows[l.Row[0]] + l.Coef[1]*rows[l.Row[1]]
}
