package maxflow

import "context"

// ascend is the primal-dual method. It sets out with every rewarded lane full and all prices 0. Units flow only along the edges
// that break even, and the price moves by 1 wherever an imbalance is stuck.
func ascend(ctx context.Context, f *preflow) bool {
	for _, v := range f.all {
		f.setPrice(v, 0)
		for _, a := range f.arcsOf(v) {
			if f.reward(a.edge) > 0 {
				f.send(a.edge, f.room[a.edge])
			}
		}
	}
	f.tally()
	for _, part := range f.components(f.all) {
		for _, b := range imbalances {
			for {
				f.admit(part)
				stuck := part[:f.spread(part, b)]
				if len(stuck) == 0 {
					break
				}
				if f.exhausted() || ctx.Err() != nil {
					return false
				}
				for _, v := range stuck {
					f.setPrice(v, f.nodes[v].price-b.sign())
				}
			}
		}
	}
	return true
}

// admit puts in use the arcs of a part that break even, and no others.
func (f *preflow) admit(part []int32) {
	for _, v := range part {
		f.reopen(v)
		f.work += len(f.arcsOf(v))
		f.restrict(v, func(a arc) bool { return f.nodes[a.to].price+f.reward(a.edge) == f.nodes[v].price })
	}
}

func (n *network) reward(edge int32) float64 {
	return n.problem.Columns[edge/2].Cost * float64(1-2*(edge&1))
}
