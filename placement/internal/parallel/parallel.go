// Package parallel shares nested jobs among the cores, and brings their errors and panics back to the caller.
package parallel

import (
	"context"
	"fmt"
	"path"
	"runtime"
	"strings"
	"sync"
)

// Cores hands out the right to compute, so that nested loops together keep every core busy and no more.
// The goroutine that made it holds the first core.
type Cores chan struct{}

// NewCores returns one for each processor.
func NewCores() Cores {
	c := make(Cores, runtime.GOMAXPROCS(0))
	c <- struct{}{}
	return c
}

// Each runs job for 0 to n-1, on as many cores as come free. It returns the error of the lowest job that fails.
// If one panics, so does each, once the jobs that have started are over.
func (c Cores) Each(ctx context.Context, n int, job func(k int) error) error {
	var (
		lock    sync.Mutex
		next    int
		failed  = n
		failure error
		fault   any
		helpers sync.WaitGroup
		work    func()
	)
	work = func() {
		for {
			lock.Lock()
			k, more := next, next+1 < failed
			next++
			stop := k >= failed
			lock.Unlock()
			if stop {
				return
			}
			if more {
				c.share(&helpers, work)
			}
			var err error
			caught := catch(func() {
				if err = ctx.Err(); err == nil {
					err = job(k)
				}
			})
			lock.Lock()
			if caught != nil {
				failed, fault = 0, caught
			} else if err != nil && k < failed {
				failed, failure = k, err
			}
			lock.Unlock()
		}
	}
	work()
	<-c
	helpers.Wait()
	c <- struct{}{}
	if fault != nil {
		panic(fault)
	}
	return failure
}

// share starts work on another core, if one is free.
func (c Cores) share(helpers *sync.WaitGroup, work func()) {
	select {
	case c <- struct{}{}:
		helpers.Go(func() {
			work()
			<-c
		})
	default:
	}
}

// All is each for a list of different jobs.
func (c Cores) All(ctx context.Context, jobs ...func() error) error {
	return c.Each(ctx, len(jobs), func(k int) error { return jobs[k]() })
}

// A panicError takes a panic to another goroutine, with the stack on which it began.
type panicError struct {
	value   any
	callers []uintptr
}

// Error gives the value and the place.
func (r *panicError) Error() string {
	for frames := runtime.CallersFrames(r.callers); ; {
		if frame, more := frames.Next(); !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%v, in %s line %d", r.value, path.Base(frame.Function), frame.Line)
		}
	}
}

// Callers is that stack, for runtime.CallersFrames.
func (r *panicError) Callers() []uintptr { return r.callers }

// catch runs f, and returns its panic, if any. One that was relayed before, here or in adwords, stays as it is.
func catch(f func()) (caught any) {
	defer func() {
		caught = recover()
		if _, relayed := caught.(interface{ Callers() []uintptr }); caught != nil && !relayed {
			const ownFrames = 2 // runtime.Callers and this function
			stack := make([]uintptr, 32)
			caught = &panicError{caught, stack[:runtime.Callers(ownFrames, stack)]}
		}
	}()
	f()
	return nil
}

// A Memo computes the value for each key once. Whoever asks meanwhile waits for it.
type Memo[K comparable, V any] struct {
	lock    sync.Mutex
	entries map[K]func() (V, error)
}

// Get returns the value of a key. If compute panics, so does everyone who asks for it.
func (m *Memo[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	m.lock.Lock()
	entry := m.entries[key]
	if entry == nil {
		if m.entries == nil {
			m.entries = map[K]func() (V, error){}
		}
		entry = sync.OnceValues(func() (value V, err error) {
			if caught := catch(func() { value, err = compute() }); caught != nil {
				panic(caught)
			}
			return value, err
		})
		m.entries[key] = entry
	}
	m.lock.Unlock()
	return entry()
}
