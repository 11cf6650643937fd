package placement

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// An allocationSolver makes the first stages of an allocation, under its own limits or under rounded-down ones.
type allocationSolver struct {
	*adwords.Instance
	floored bool
	// servesAll restricts every policy to the first stages that serve the most units, and tailorsAll only the tailored one.
	servesAll, tailorsAll bool
	serving               memo[struct{}, *adwords.Instance]
}

// choosing is the instance to choose a first stage in.
func (s *allocationSolver) choosing(ctx context.Context, servesAll bool) (*adwords.Instance, error) {
	if !servesAll {
		return s.Instance, nil
	}
	return s.serving.get(struct{}{}, func() (*adwords.Instance, error) { return s.ServingAll(ctx) })
}

func (s *allocationSolver) Hedge(ctx context.Context, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error) {
	in, err := s.choosing(ctx, s.servesAll)
	if err != nil {
		return adwords.Plan{}, err
	}
	return in.Hedge(ctx, advice, o)
}

func (s *allocationSolver) Greedy(ctx context.Context) (adwords.Allocation, error) {
	in, err := s.choosing(ctx, s.servesAll)
	if err != nil {
		return nil, err
	}
	return in.Greedy(ctx)
}

func (s *allocationSolver) SAA(ctx context.Context, scenarios []adwords.Scenario) (adwords.Allocation, error) {
	in, err := s.choosing(ctx, s.servesAll)
	if err != nil {
		return nil, err
	}
	return in.SAA(ctx, scenarios)
}

// blendable returns the advice as a part of a blend, and what stands in for a share that is held back: the least that the rules allow.
// Where all is to be served nothing can be held back, and both are the nearest to the advice that serves all.
func (s *allocationSolver) blendable(ctx context.Context, advice adwords.Allocation) (followed, held adwords.Allocation, err error) {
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

func (s *allocationSolver) fromModel(ctx context.Context, x adwords.Allocation) (adwords.Allocation, error) {
	if !s.floored {
		return x, nil
	}
	return s.Conform(ctx, s.Fit(x))
}

func (s *allocationSolver) toModel(x adwords.Allocation) adwords.Allocation { return x }
