package study

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

const (
	corruptionSteps = 10 // from 0 to maxCorruption
	maxCorruption   = 0.5
	// leastWeight keeps a weight positive, as a bid must be.
	leastWeight = 1e-6
)

// ErrNoLanes says that no trial had a rider within reach of a driver.
var ErrNoLanes = errors.New("no rider is within reach of a driver")

// A weightClass is a distribution of the drivers' weights.
type weightClass struct {
	name string
	draw func(*rand.Rand) float64
}

var (
	// weightClasses has the unweighted one first.
	weightClasses = []weightClass{
		{Unweighted, func(*rand.Rand) float64 { return 1 }},
		{"half-normal", func(r *rand.Rand) float64 { return max(leastWeight, math.Abs(r.NormFloat64())) }},
		{"1 to 2", func(r *rand.Rand) float64 { return 1 + r.Float64() }},
		{"1 to 4", func(r *rand.Rand) float64 { return 1 + 3*r.Float64() }},
	}
	ridePolicies = append([]Policy{Greedy, Robust, Advice, R0}, hedged...)
)

// RideOptions are the options of the rides study.
type RideOptions struct {
	Options
	Reach  float64 `json:"reach"`  // metres within which a driver can take a rider
	Jitter float64 `json:"jitter"` // metres within which each place is moved at random
}

// Rides is the result of the study on trip records. Its scores are errors: 1 less a policy's share of hindsight
// on an instance, as a mean over the instances.
type Rides struct {
	RideOptions
	DriversInReach float64 `json:"drivers_in_reach"` // of a rider, on average
	// EmptyTrials had no rider within reach of a driver, and are left out of every score.
	EmptyTrials int          `json:"empty_trials"`
	Findings    []Finding    `json:"findings"`
	Penalties   []PenaltyGap `json:"penalties"` // on predicted advice; the first is the mean over all
	// Corrupted and Predicted have each weight class, after all of them together.
	Corrupted []Corrupted `json:"corrupted"`
	Predicted []Predicted `json:"predicted"`
	Histogram Histogram   `json:"histogram"` // of the errors on predicted advice
}

// Corrupted scores the policies on the hindsight optimum, more and more corrupted.
type Corrupted struct {
	Weights string            `json:"weights"`
	Points  []CorruptionPoint `json:"points"`
}

// A CorruptionPoint has the scores when each match of the advice is changed with this probability.
type CorruptionPoint struct {
	Corruption float64 `json:"corruption"`
	Scores     []Score `json:"scores"`
}

// Predicted scores the policies on the advice that is best if the first stage comes again.
type Predicted struct {
	Weights string   `json:"weights"`
	Scores  []Spread `json:"scores"`
}

// A Spread is a score with the scatter of the errors behind it.
type Spread struct {
	Score
	SD    Estimate `json:"sd"`
	Worst float64  `json:"worst"`
}

// RunRides runs a trial on each of the rides. Progress may be nil.
func RunRides(ctx context.Context, o RideOptions, rides []Ride, progress func(done, total int)) (*Rides, error) {
	o.Trials = len(rides)
	trials, err := runTrials(ctx, o.Trials, progress, func(ctx context.Context, t int) (rideTrial, error) {
		return o.rideTrial(ctx, t, rides[t])
	})
	if err != nil {
		return nil, err
	}
	r := &Rides{RideOptions: o}
	r.DriversInReach = series(each(trials, func(t rideTrial) float64 { return float64(t.lanes) })).mean() / (2 * RidersEach)
	t := rideTrials(slices.DeleteFunc(trials, func(t rideTrial) bool { return t.lanes == 0 }))
	if len(t) == 0 {
		return nil, ErrNoLanes
	}
	r.EmptyTrials, r.Findings, r.Histogram = o.Trials-len(t), t.findings(), t.histogram()
	r.Penalties = penaltyGaps(func(p Policy) series {
		return average(t.pool(everyClass, predicted, func(out outcome) float64 {
			return out.closestLessPaper(p, o.Penalty) / out.hindsight
		}))
	})
	t.describe(r, All, everyClass)
	for k, c := range weightClasses {
		t.describe(r, c.name, []int{k})
	}
	return r, nil
}

// A rideTrial has, for each weight class, an outcome for each step of corruption and then one for predicted advice.
type rideTrial struct {
	outcomes [][]outcome
	lanes    int
}

// predicted is the place of predicted advice among the outcomes of a class.
const predicted = corruptionSteps + 1

func corruption(step int) float64 { return maxCorruption * float64(step) / corruptionSteps }

func (o RideOptions) rideTrial(ctx context.Context, trial int, ride Ride) (rideTrial, error) {
	first, second := ride.graphs(o.random(trial, forJitter), o.Jitter, o.Reach)
	result := rideTrial{lanes: first.lanes() + second.lanes()}
	random := o.random(trial, forSites)
	for _, c := range weightClasses {
		m := market{each(ride.Drivers, func(Place) float64 { return c.draw(random) }), first}
		outcomes, err := o.tryAdvice(ctx, trial, m, second)
		if err != nil {
			return result, err
		}
		result.outcomes = append(result.outcomes, outcomes)
	}
	return result, nil
}

func (o RideOptions) tryAdvice(ctx context.Context, trial int, m market, second graph) ([]outcome, error) {
	j, err := m.newJudge(ctx, second)
	if err != nil {
		return nil, err
	}
	best, err := m.bestFor(ctx, second)
	if err != nil {
		return nil, err
	}
	outcomes := make([]outcome, predicted+1)
	for step := range predicted {
		advice := m.corrupt(o.random(trial, forCorruption), best, corruption(step))
		outcomes[step], err = j.try(ctx, advice, ridePolicies, o.Penalty, askedPenalty)
		if err != nil {
			return nil, err
		}
	}
	advice, err := m.bestFor(ctx, m.first)
	if err != nil {
		return nil, err
	}
	outcomes[predicted], err = j.try(ctx, advice, ridePolicies, o.Penalty, bothPenalties)
	return outcomes, err
}

// corrupt takes each match in turn and, with probability p, moves its demand to a random site in reach that is free
// by then, or leaves the demand out if there is none. The same random numbers change more matches as p grows.
// The matching must be in whole units, as a vertex of a matching program is.
func (m market) corrupt(random *rand.Rand, matching adwords.Allocation, p float64) adwords.Allocation {
	x, taken := slices.Clone(matching), make([]bool, len(m.weights))
	for e, j := range slices.Concat(m.first...) {
		taken[j] = taken[j] || x[e] > 0
	}
	rest := x
	for _, reach := range m.first {
		own := rest[:len(reach)]
		rest = rest[len(reach):]
		chance, choice := random.Float64(), random.Float64()
		old := slices.IndexFunc(own, func(units float64) bool { return units > 0 })
		if old < 0 || chance >= p {
			continue
		}
		var free []int
		for k, j := range reach {
			if !taken[j] {
				free = append(free, k)
			}
		}
		own[old], taken[reach[old]] = 0, false
		if len(free) > 0 {
			k := free[int(choice*float64(len(free)))]
			own[k], taken[reach[k]] = 1, true
		}
	}
	return x
}

type rideTrials []rideTrial

// Sets of weight classes.
var (
	everyClass = []int{0, 1, 2, 3}
	unweighted = everyClass[:1]
	weighted   = everyClass[1:]
)

// pool gathers a figure of the outcomes under one advice: a step of corruption, or predicted.
func (t rideTrials) pool(classes []int, advice int, figure func(outcome) float64) pool {
	return each(classes, func(k int) series {
		return each(t, func(trial rideTrial) float64 { return figure(trial.outcomes[k][advice]) })
	})
}

func (t rideTrials) errors(p Policy, classes []int, advice int) pool {
	return t.pool(classes, advice, func(o outcome) float64 { return settled(1 - o.value[p]/o.hindsight) })
}

func (t rideTrials) meanError(p Policy, classes []int, advice int) series {
	return average(t.errors(p, classes, advice))
}

// describe adds the scores of some classes, taken together, to the result.
func (t rideTrials) describe(r *Rides, name string, classes []int) {
	at := func(advice int) []Score {
		return scores(ridePolicies, func(p Policy) series { return t.meanError(p, classes, advice) })
	}
	c := Corrupted{Weights: name}
	for step := range predicted {
		c.Points = append(c.Points, CorruptionPoint{corruption(step), at(step)})
	}
	r.Corrupted = append(r.Corrupted, c)
	r.Predicted = append(r.Predicted, Predicted{name, each(at(predicted), func(s Score) Spread {
		all := t.errors(s.Policy, classes, predicted)
		return Spread{s, all.deviation().estimate(), slices.Max(all.sorted())}
	})})
}
