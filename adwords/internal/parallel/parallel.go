// Package parallel shares jobs that do not depend on each other among the cores.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each does a job for every item, and stops at an error. A fault in a job is an error too, since no caller could recover it.
func Each[T any](ctx context.Context, items []T, job func(T) error) error {
	var next atomic.Int64
	work := func(ctx context.Context) (err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("internal fault: %v", fault)
			}
		}()
		for k := next.Add(1); k <= int64(len(items)) && err == nil && ctx.Err() == nil; k = next.Add(1) {
			err = job(items[k-1])
		}
		return cmp.Or(err, ctx.Err())
	}
	workers := min(runtime.GOMAXPROCS(0), len(items))
	if workers <= 1 {
		return work(ctx)
	}
	group, ctx := errgroup.WithContext(ctx)
	for range workers {
		group.Go(func() error { return work(ctx) })
	}
	return group.Wait()
}
