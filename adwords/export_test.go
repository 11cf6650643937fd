package adwords

import "context"

// Optimum is the plan of Hedge before it serves what an EdgeWeighted optimum turns away.
func (in *Instance) Optimum(ctx context.Context, advice Allocation, o Options) (Allocation, error) {
	penalties, err := uniformly(in.m, o).penalties(in.m, in.m.Load(advice))
	if err != nil {
		return nil, err
	}
	return in.optimum(ctx, advice, penalties)
}
