package network

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// HedgeIn is Algorithm 2 in an instance that has the network's sites, each with its own R if it has one.
func (m *Network) HedgeIn(ctx context.Context, in *adwords.Instance, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error) {
	return in.HedgeBySite(ctx, advice, o, m.robustness(o))
}

// RoomWorthIn is the penalty that it charges after x at each of the problem's sites.
func (m *Network) RoomWorthIn(in *adwords.Instance, x, advice adwords.Allocation, o adwords.Options) ([]float64, error) {
	found, err := in.RoomWorth(x, advice, o, m.robustness(o))
	if err != nil {
		return nil, err
	}
	worth := make([]float64, len(found))
	for j, at := range m.SiteAt {
		worth[j] = found[at]
	}
	return worth, nil
}

// robustness is that of each of the instance's sites.
func (m *Network) robustness(o adwords.Options) []float64 {
	bySite := make([]float64, len(m.Sites))
	for j, robustness := range problem.RobustnessAt(m.Problem, o.Robustness) {
		bySite[m.SiteAt[j]] = robustness
	}
	return bySite
}
