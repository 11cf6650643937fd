// Package study runs the experiments of Jin and Ma's paper through package adwords. It knows no file.
//
// Both studies are fractional vertex-weighted matching: each site has a capacity of 1 and a weight, and each demand is one
// unit. A trial draws its own instance, on which every policy is scored. Trials are independent, so every standard
// error is taken over trials, and every difference is paired within them.
//
// A trial's random numbers depend on the seed and its number alone: not on the cores, the penalty or the number of trials.
package study

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/hedgeplan/hedgeplan/adwords"
)

const (
	// MaxTrials bounds the memory of a study, which keeps every trial's scores.
	MaxTrials = 10_000
	// All stands for the name of a class in a figure that is the mean over all classes.
	All = "all"
	// Unweighted names the class in which every weight is 1.
	Unweighted = "equal"
)

// Options are what both studies take.
type Options struct {
	Trials  int             `json:"trials"` // from 1 to MaxTrials
	Seed    uint64          `json:"seed"`
	Penalty adwords.Penalty `json:"penalty"` // Paper or Closest
}

// A Policy is a way to choose the first stage.
type Policy int

// The policies. The hedged ones are named for their robustness, in hundredths.
const (
	Greedy Policy = iota
	Robust
	Advice // followed exactly
	R0     // the advice, topped up
	R15
	R30
	R45
	R60
	R75
	policies
)

// Robustness is the R of a hedged policy.
func (p Policy) Robustness() float64 { return float64(p-R0) * 15 / 100 }

// String names the policy for people.
func (p Policy) String() string {
	if p >= R0 {
		return fmt.Sprintf("R = %v", p.Robustness())
	}
	return [...]string{"Greedy", "Robust", "Advice"}[p]
}

// MarshalText names the policy for programs. All the hedged ones have one name.
func (p Policy) MarshalText() ([]byte, error) {
	return []byte([...]string{"greedy", "robust", "advice", "hedged"}[min(p, R0)]), nil
}

// A purpose keeps apart the random numbers that one trial draws for different things.
type purpose uint64

const (
	forSites purpose = iota
	forFreshScenarios
	forSamples
	forTrips
	forJitter
	forCorruption
)

// random starts a trial's stream for one purpose. Each call starts it again from the beginning.
func (o Options) random(trial int, p purpose) *rand.Rand {
	var key [32]byte
	for k, word := range []uint64{o.Seed, uint64(trial), uint64(p)} {
		binary.LittleEndian.PutUint64(key[8*k:], word)
	}
	return rand.New(rand.NewChaCha8(key))
}

// runTrials runs each trial, on all cores, and returns their results in order.
// Progress may be nil, and is called by one goroutine at a time. A panic in a trial is raised in the caller.
func runTrials[T any](ctx context.Context, n int, progress func(done, total int), run func(context.Context, int) (T, error)) ([]T, error) {
	if n < 1 || n > MaxTrials {
		return nil, fmt.Errorf("study: %d trials is not from 1 to %d", n, MaxTrials)
	}
	var (
		results = make([]T, n)
		lock    sync.Mutex
		done    int
		fault   any
	)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for t := range n {
		group.Go(func() (err error) {
			defer func() {
				lock.Lock()
				defer lock.Unlock()
				value := recover()
				if value != nil {
					fault = fmt.Sprintf("trial %d: %v", t+1, value)
					err = context.Canceled // stops the others
					return
				}
				done++
				if progress != nil && err == nil {
					progress(done, n)
				}
			}()
			if err := ctx.Err(); err != nil {
				return err
			}
			results[t], err = run(ctx, t)
			if err != nil {
				return fmt.Errorf("trial %d: %w", t+1, err)
			}
			return nil
		})
	}
	err := group.Wait()
	if fault != nil {
		panic(fault)
	}
	return results, err
}
