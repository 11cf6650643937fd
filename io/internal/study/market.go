package study

import (
	"context"
	"encoding/binary"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A graph is one stage: for each demand, the sites that it may go to.
type graph [][]int32

// A market is sites with their weights, and the first stage.
type market struct {
	weights []float64
	first   graph
}

// with builds the instance that has the later stages too, and a scenario for each. An instance has one set of lanes for both
// stages, so each later stage gets demands of its own, which are 0 at all other times. The first stage's lanes
// come first, so a plan carries over between the instances of a market.
func (m market) with(later ...graph) (in *adwords.Instance, scenarios []adwords.Scenario, lanes int, err error) {
	sites := make([]adwords.Site, len(m.weights))
	for j := range sites {
		sites[j] = adwords.Site{Capacity: 1, Budget: math.Inf(1)}
	}
	stages, demands := append([]graph{m.first}, later...), 0
	for _, g := range stages {
		demands += len(g)
	}
	var list []adwords.Lane
	var i int32
	for _, g := range stages {
		quantities := make([]float64, demands)
		for _, reach := range g {
			for _, j := range reach {
				list = append(list, adwords.Lane{Demand: i, Site: j, Bid: m.weights[j]})
			}
			quantities[i] = 1
			i++
		}
		scenarios = append(scenarios, adwords.Scenario{Demand: quantities, Weight: 1})
	}
	in, err = adwords.New(sites, scenarios[0].Demand, list)
	return in, scenarios[1:], len(list), err
}

func (g graph) lanes() int {
	n := 0
	for _, reach := range g {
		n += len(reach)
	}
	return n
}

// bestFor is the first stage with the best mean value over equally likely second stages.
func (m market) bestFor(ctx context.Context, later ...graph) (adwords.Allocation, error) {
	in, scenarios, _, err := m.with(later...)
	if err != nil {
		return nil, err
	}
	x, err := in.SAA(ctx, scenarios)
	if err != nil {
		return nil, err
	}
	return x[:m.first.lanes()], nil
}

// An outcome is the two-stage value of each policy under one advice, as a mean over the judge's second stages.
type outcome struct {
	value     [policies]float64
	other     [policies]float64 // of the hedged policies under the penalty that was not asked for
	hindsight float64
}

// A judge makes first stages on an instance that has no later demand in it, and scores them on the true second stages.
type judge struct {
	now     *adwords.Instance
	futures []future
	blind   outcome            // what does not depend on advice
	known   map[string]float64 // scores, by the units at each site: policies often agree
}

type future struct {
	in     *adwords.Instance
	demand []float64
	plan   adwords.Allocation // room for a first stage on in's lanes
}

func (m market) newJudge(ctx context.Context, later ...graph) (*judge, error) {
	now, _, _, err := m.with()
	if err != nil {
		return nil, err
	}
	j := &judge{now: now, known: map[string]float64{}}
	for _, g := range later {
		in, scenarios, lanes, err := m.with(g)
		if err != nil {
			return nil, err
		}
		best, err := in.Hindsight(ctx, scenarios[0].Demand)
		if err != nil {
			return nil, err
		}
		j.blind.hindsight += best / float64(len(later))
		j.futures = append(j.futures, future{in, scenarios[0].Demand, make(adwords.Allocation, lanes)})
	}
	greedy, err := now.Greedy(ctx)
	if err != nil {
		return nil, err
	}
	j.blind.value[Greedy], err = j.score(ctx, greedy)
	if err != nil {
		return nil, err
	}
	j.blind.value[Robust], err = j.hedge(ctx, nil, adwords.Options{Penalty: adwords.Linear})
	return j, err
}

func (j *judge) score(ctx context.Context, plan adwords.Allocation) (float64, error) {
	var key []byte
	for _, use := range j.now.Use(plan) {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(use.Units))
	}
	if value, ok := j.known[string(key)]; ok {
		return value, nil
	}
	value := j.now.Value(plan)
	for _, f := range j.futures {
		copy(f.plan, plan)
		second, err := f.in.SecondStage(ctx, f.plan, f.demand)
		if err != nil {
			return 0, err
		}
		value += f.in.Value(second) / float64(len(j.futures))
	}
	j.known[string(key)] = value
	return value, nil
}

func (j *judge) hedge(ctx context.Context, advice adwords.Allocation, o adwords.Options) (float64, error) {
	plan, err := j.now.Hedge(ctx, advice, o)
	if err != nil {
		return 0, err
	}
	return j.score(ctx, plan.Allocation)
}

// A penaltyScope says whether a trial also scores the penalty that was not asked for.
type penaltyScope int

const (
	askedPenalty penaltyScope = iota
	bothPenalties
)

// try scores the listed policies on the advice. With bothPenalties, it scores the hedged ones under the other penalty too.
func (j *judge) try(
	ctx context.Context, advice adwords.Allocation, list []Policy, penalty adwords.Penalty, scope penaltyScope,
) (outcome, error) {
	out := j.blind
	var err error
	out.value[Advice], err = j.score(ctx, advice)
	if err != nil {
		return out, err
	}
	other := adwords.Closest
	if penalty == adwords.Closest {
		other = adwords.Paper
	}
	for _, p := range list {
		if p < R0 {
			continue
		}
		out.value[p], err = j.hedge(ctx, advice, adwords.Options{Robustness: p.Robustness(), Penalty: penalty})
		if err == nil && scope == bothPenalties {
			out.other[p], err = j.hedge(ctx, advice, adwords.Options{Robustness: p.Robustness(), Penalty: other})
		}
		if err != nil {
			break
		}
	}
	return out, err
}

// closestLessPaper is what a hedged policy gains from the closest penalty, given the one that was asked for.
func (o outcome) closestLessPaper(p Policy, asked adwords.Penalty) float64 {
	if asked == adwords.Closest {
		return o.value[p] - o.other[p]
	}
	return o.other[p] - o.value[p]
}
