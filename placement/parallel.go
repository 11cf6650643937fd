package placement

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// cores hands out the right to compute, so that nested loops together keep every core busy and no more.
// The goroutine that made it holds the first core.
type cores chan struct{}

func newCores() cores {
	c := make(cores, runtime.GOMAXPROCS(0))
	c <- struct{}{}
	return c
}

// each runs job for 0 to n-1, on as many cores as come free. It returns the error of the lowest job that fails.
func (c cores) each(ctx context.Context, n int, job func(k int) error) error {
	var (
		lock    sync.Mutex
		next    int
		failed  = n
		failure error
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
			if err := guarded(ctx, job, k); err != nil {
				lock.Lock()
				if k < failed {
					failed, failure = k, err
				}
				lock.Unlock()
			}
		}
	}
	work()
	<-c
	helpers.Wait()
	c <- struct{}{}
	return failure
}

// share starts work on another core, if one is free.
func (c cores) share(helpers *sync.WaitGroup, work func()) {
	select {
	case c <- struct{}{}:
		helpers.Go(func() {
			work()
			<-c
		})
	default:
	}
}

// all is each for a list of different jobs.
func (c cores) all(ctx context.Context, jobs ...func() error) error {
	return c.each(ctx, len(jobs), func(k int) error { return jobs[k]() })
}

// guarded turns a fault in a job into an error, since no caller could recover it from another goroutine.
func guarded(ctx context.Context, job func(int) error, k int) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%w: internal fault: %v", adwords.ErrUnverified, fault)
		}
	}()
	if err := ctx.Err(); err != nil {
		return err
	}
	return job(k)
}

// A memo computes the value for each key once. Whoever asks meanwhile waits for it.
type memo[K comparable, V any] struct {
	lock    sync.Mutex
	entries map[K]func() (V, error)
}

func (m *memo[K, V]) get(key K, compute func() (V, error)) (V, error) {
	m.lock.Lock()
	entry := m.entries[key]
	if entry == nil {
		if m.entries == nil {
			m.entries = map[K]func() (V, error){}
		}
		entry = sync.OnceValues(compute)
		m.entries[key] = entry
	}
	m.lock.Unlock()
	return entry()
}

// A meter adds up the progress of all problems, each of which counts for the same.
type meter struct {
	lock        sync.Mutex
	report      func(done, total int)
	done, total int
}

// unitsPerProblem is the resolution of one problem's progress.
const unitsPerProblem = 1000

// advance moves a problem that stands at *at on by units, but not past its end.
func (m *meter) advance(at *int, units int) {
	if m.report == nil {
		return
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	units = min(units, unitsPerProblem-*at)
	*at, m.done = *at+units, m.done+units
	m.report(m.done, m.total)
}
