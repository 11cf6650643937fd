package placement

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// Faults are the errors that a model is made to return. A nil one is no fault.
type Faults struct {
	Hedge                       map[float64]error // by robustness
	SAA, SecondStage, Hindsight error
}

// PlanWithFaults is Plan for one problem, on a model that fails.
func PlanWithFaults(ctx context.Context, problem *Problem, s Settings, f Faults) (*Result, []Note, error) {
	m, err := kindOf(problem).build(ctx, problem, s)
	if err != nil {
		return nil, nil, err
	}
	n := &notes{}
	p, err := newPlanner(problem, faultyModel{m, f}, s, newCores(), n)
	if err != nil {
		return nil, nil, err
	}
	r, err := p.result(ctx, n)
	return r, n.list, err
}

type faultyModel struct {
	model
	faults Faults
}

func (m faultyModel) exact() solver { return faultySolver{m.model.exact(), m.faults} }

func (m faultyModel) secondStage(ctx context.Context, x adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if m.faults.SecondStage != nil {
		return nil, m.faults.SecondStage
	}
	return m.model.secondStage(ctx, x, later)
}

func (m faultyModel) hindsight(ctx context.Context, later []float64) (float64, error) {
	if m.faults.Hindsight != nil {
		return 0, m.faults.Hindsight
	}
	return m.model.hindsight(ctx, later)
}

type faultySolver struct {
	solver
	faults Faults
}

func (s faultySolver) Hedge(ctx context.Context, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error) {
	if err := s.faults.Hedge[o.Robustness]; err != nil {
		return adwords.Plan{}, err
	}
	return s.solver.Hedge(ctx, advice, o)
}

func (s faultySolver) SAA(ctx context.Context, scenarios []adwords.Scenario) (adwords.Allocation, error) {
	if s.faults.SAA != nil {
		return nil, s.faults.SAA
	}
	return s.solver.SAA(ctx, scenarios)
}
