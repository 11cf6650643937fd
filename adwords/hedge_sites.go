package adwords

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// HedgeBySite is Hedge with a robustness for each site, in place of o.Robustness. A site with a low one stays close to
// its advice level, and one with MaxRobustness hedges most.
//
// The paper's proof goes site by site, so the promise is the least robustness of any open site that has a lane, and the
// Consistency of the greatest. In an EdgeWeighted instance those are the floors. Linear takes no robustness, and ignores them.
func (in *Instance) HedgeBySite(ctx context.Context, advice Allocation, o Options, robustness []float64) (Plan, error) {
	if err := checkBySite(in.m, robustness); err != nil {
		return Plan{}, err
	}
	return in.hedge(ctx, advice, hedging{o, robustness})
}

func checkBySite(m *model.Model, robustness []float64) error {
	if len(robustness) != len(m.Sites) {
		return fmt.Errorf("adwords: %d values of robustness for %d sites", len(robustness), len(m.Sites))
	}
	for j, r := range robustness {
		if !isRobustness(r) {
			return fmt.Errorf("adwords: the robustness %v of site %d is not from 0 to %v", r, j, MaxRobustness)
		}
	}
	return nil
}

func isRobustness(r float64) bool { return r >= 0 && r <= MaxRobustness }

// A hedging is Options with the robustness of each site.
type hedging struct {
	Options
	bySite []float64
}

func uniformly(m *model.Model, o Options) hedging {
	return hedging{o, slices.Repeat([]float64{o.Robustness}, len(m.Sites))}
}

// promise is what the theorems give where they hold.
func (h hedging) promise(m *model.Model) Guarantee {
	least, most := MaxRobustness, 0.0
	for _, v := range m.Vertices {
		least, most = min(least, h.bySite[v.Site]), max(most, h.bySite[v.Site])
	}
	return Guarantee{Robustness: least, Consistency: Consistency(most)}
}

// RoomWorth gives the penalty that HedgeBySite charges on the next unit at each site after x: the share of what its room
// could earn at most that the plan holds against using it. At a jump it is the value above.
//
// Where only units on hand can bind, it is the mean over the products, by what is left of each. It is 0 at a closed or idle site.
func (in *Instance) RoomWorth(x, advice Allocation, o Options, robustness []float64) ([]float64, error) {
	const step = 1e-6 // past a fill, so as to be above an advice level that it meets but for rounding
	if err := checkBySite(in.m, robustness); err != nil {
		return nil, err
	}
	load, err := in.load(x)
	if err != nil {
		return nil, err
	}
	levels, err := in.load(advice)
	if err != nil {
		return nil, err
	}
	penalties, err := hedging{o, robustness}.penalties(in.m, levels)
	if err != nil {
		return nil, err
	}
	worth, left := make([]float64, len(in.m.Sites)), make([]float64, len(in.m.Sites))
	for k, f := range penalties {
		v := &in.m.Vertices[k]
		fill := in.m.Fill(v, load)
		weight := v.Worth * max(1-fill, step)
		left[v.Site] += weight
		worth[v.Site] += (f.At(min(1, fill*(1+step))) - worth[v.Site]) * (weight / left[v.Site])
	}
	return worth, nil
}
