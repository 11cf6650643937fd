package network

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// HedgeIn is Algorithm 2 in an instance that has the network's sites, each with its own R if it has one.
func (m *Network) HedgeIn(ctx context.Context, in *adwords.Instance, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error) {
	bySite := make([]float64, len(m.Sites))
	for j, robustness := range problem.RobustnessAt(m.Problem, o.Robustness) {
		bySite[m.SiteAt[j]] = robustness
	}
	return in.HedgeBySite(ctx, advice, o, bySite)
}
