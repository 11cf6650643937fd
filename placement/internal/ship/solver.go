package ship

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/parallel"
)

// An solver makes the first stages of an allocation, under its own limits or under rounded-down ones.
type solver struct {
	*adwords.Instance
	network *network.Network
	floored bool
	// servesAll restricts every policy to the first stages that serve the most units, and tailorsAll only the tailored one.
	servesAll, tailorsAll bool
	serving               parallel.Memo[struct{}, *adwords.Instance]
}

// choosing is the instance to choose a first stage in.
func (s *solver) choosing(ctx context.Context, servesAll bool) (*adwords.Instance, error) {
	if !servesAll {
		return s.Instance, nil
	}
	return s.serving.Get(struct{}{}, func() (*adwords.Instance, error) { return s.ServingAll(ctx) })
}

func (s *solver) Hedge(ctx context.Context, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error) {
	in, err := s.choosing(ctx, s.servesAll)
	if err != nil {
		return adwords.Plan{}, err
	}
	return s.network.HedgeIn(ctx, in, advice, o)
}

func (s *solver) RoomWorth(x, advice adwords.Allocation, o adwords.Options) ([]float64, error) {
	return s.network.RoomWorthIn(s.Instance, x, advice, o)
}

func (s *solver) Greedy(ctx context.Context) (adwords.Allocation, error) {
	in, err := s.choosing(ctx, s.servesAll)
	if err != nil {
		return nil, err
	}
	return in.Greedy(ctx)
}

func (s *solver) SAA(ctx context.Context, scenarios []adwords.Scenario) (adwords.Allocation, error) {
	in, err := s.choosing(ctx, s.servesAll)
	if err != nil {
		return nil, err
	}
	return in.SAA(ctx, scenarios)
}

// Blendable returns the advice as a part of a blend, and what stands in for a share that is held back: the least that the rules allow.
// Where all is to be served nothing can be held back, and both are the nearest to the advice that serves all.
func (s *solver) Blendable(ctx context.Context, advice adwords.Allocation) (followed, held adwords.Allocation, err error) {
	in, err := s.choosing(ctx, s.servesAll)
	if err != nil {
		return nil, nil, err
	}
	if s.servesAll {
		followed, err = in.Conform(ctx, advice)
		return followed, followed, err
	}
	held, err = in.Conform(ctx, make(adwords.Allocation, len(advice)))
	return advice, held, err
}

func (s *solver) CutToFit(ctx context.Context, x adwords.Allocation) (adwords.Allocation, error) {
	if !s.floored {
		return x, nil
	}
	return s.Conform(ctx, s.Fit(x))
}

// Tailor chooses among the plans that serve all, if that is asked.
func (s *solver) Tailor(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) (adwords.Tailored, error) {
	in, t, err := s.tailoring(ctx, t)
	if err != nil {
		return adwords.Tailored{}, err
	}
	return in.Tailor(ctx, scenarios, t)
}

func (s *solver) Frontier(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) ([]adwords.FrontierPoint, error) {
	in, t, err := s.tailoring(ctx, t)
	if err != nil {
		return nil, err
	}
	return in.Frontier(ctx, scenarios, t)
}

// tailoring returns the instance to tailor in, and t without SAA's plan if that was not chosen there.
func (s *solver) tailoring(ctx context.Context, t adwords.Tailoring) (*adwords.Instance, adwords.Tailoring, error) {
	if s.tailorsAll && !s.servesAll {
		t.SAA = nil
	}
	in, err := s.choosing(ctx, s.tailorsAll)
	return in, t, err
}
