package maxflow

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

// An ascent is the primal-dual method. It sets out with every rewarded lane full and all prices 0. Units flow only along the edges
// that break even, and the price moves by 1 wherever an imbalance is stuck.
type ascent struct {
	*preflow
	gains []int8 // by edge
}

func (m *ascent) solve(ctx context.Context, f *preflow) bool {
	m.preflow = f
	m.fillRewarded()
	for _, part := range m.components(m.all) {
		if !m.clear(ctx, part, surplus) || !m.clear(ctx, part, shortage) {
			return false
		}
	}
	return true
}

func (m *ascent) fillRewarded() {
	m.gains = reuse.Zeroed(m.gains, len(m.room))
	for v, c := range m.problem.Columns {
		if edge := int32(2 * v); c.Cost > 0 {
			m.gains[edge], m.gains[edge^1] = 1, -1
			m.send(edge, m.room[edge])
		}
	}
	m.tally()
	for _, v := range m.all {
		m.setPrice(v, 0)
	}
}

// clear rids a part of an imbalance, or gives up and reports false.
func (m *ascent) clear(ctx context.Context, part []int32, b imbalance) bool {
	for !m.exhausted() && ctx.Err() == nil {
		m.admit(part)
		stuck := part[:m.spread(part, b)]
		if len(stuck) == 0 {
			return true
		}
		for _, v := range stuck {
			m.setPrice(v, m.prices[v]-b.sign())
		}
	}
	return false
}

// admit puts in use the arcs of a part that break even, and no others.
func (m *ascent) admit(part []int32) {
	for _, v := range part {
		m.reopen(v)
		m.work += len(m.arcsOf(v))
		m.restrict(v, func(a arc) bool { return m.prices[a.to]+float64(m.gains[a.edge]) == m.prices[v] })
	}
}
