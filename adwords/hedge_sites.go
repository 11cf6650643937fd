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
	if len(robustness) != len(in.m.Sites) {
		return Plan{}, fmt.Errorf("adwords: %d values of robustness for %d sites", len(robustness), len(in.m.Sites))
	}
	for j, r := range robustness {
		if !isRobustness(r) {
			return Plan{}, fmt.Errorf("adwords: the robustness %v of site %d is not from 0 to %v", r, j, MaxRobustness)
		}
	}
	return in.hedge(ctx, advice, hedging{o, robustness})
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
