package barrier

import "math"

const (
	// firstShare is how much of its size a variable starts with, unless it is in a simple set.
	firstShare = 0.3
	// leastStake keeps a column that nothing prices off its bound, beside a mean cost of 1.
	leastStake = 0.1
	// mostRounds caps the search for prices, which takes 2 to 5.
	mostRounds = 10
)

// stakes guesses how much each column could earn and be charged. A row's price is what the stakes of its columns would pay for it,
// starting from their costs. A dual slack that starts far under its stake holds every step short until it has grown.
func (f *form) stakes() []float64 {
	prices, stakes := make([]float64, len(f.b)), make([]float64, len(f.c))
	paid, sizes := make([]float64, len(f.b)), make([]float64, len(f.b))
	for round, more := 0, true; more && round < mostRounds; round++ {
		for j, c := range f.c {
			rows, values := f.column(int32(j))
			stake, unpriced := math.Abs(c), 0.0
			for k, row := range rows {
				stake += math.Abs(values[k]) * prices[row]
				if prices[row] == 0 {
					unpriced++
				}
			}
			stakes[j] = stake
			for k := 0; k < len(rows) && stake*unpriced > 0; k++ {
				paid[rows[k]] += stake / unpriced
				sizes[rows[k]] += math.Abs(values[k])
			}
		}
		more = false
		for row, price := range prices {
			if price == 0 && paid[row] > 0 && sizes[row] > 0 {
				prices[row] = paid[row] / sizes[row]
				more = more || prices[row] > 0
			}
		}
	}
	return stakes
}

// start puts the part well inside its bounds. The weights let the few columns with great stakes keep further from theirs.
func (s *assignment) start(stakes []float64) {
	columns, nodes := len(s.c), len(s.b)
	s.low, s.high = newPairs(columns), newPairs(len(s.upper))
	s.point, s.residual = make([]float64, nodes), make([]float64, nodes)
	s.dualResidual, s.theta = make([]float64, columns), make([]float64, columns)
	x, z := s.low.x[:0], s.low.z[:0]
	for _, set := range s.simple {
		for j := set.first; j < set.end; j++ {
			x, z = append(x, 1/float64(set.end-set.first)), append(z, stakes[j]+leastStake)
		}
	}
	for _, j := range s.others() {
		x, z = append(x, firstShare), append(z, stakes[j]+leastStake)
	}
	for k, j := range s.upper {
		s.high.x[k] = s.u[k] - x[j]
		s.high.z[k] = x[j] * z[j] / s.high.x[k]
	}
	for _, p := range [...]pairs{s.low, s.high} {
		for k := range p.x {
			p.weight[k] = math.Cbrt(p.x[k] * p.z[k])
		}
	}
	for _, node := range s.longNodes {
		s.point[node] = firstShare
	}
}
