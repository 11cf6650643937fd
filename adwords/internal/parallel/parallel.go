// Package parallel shares jobs that do not depend on each other among the cores.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"runtime"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each does a job for every item, and stops at an error. If a job panics, so does Each, in the caller's goroutine and once
// the other jobs have ended. Its value then prints as the job's own and the place, and has the job's stack as Callers.
func Each[T any](ctx context.Context, items []T, job func(T) error) error {
	var next atomic.Int64
	var first atomic.Value // an error that the group keeps must not hide a later panic
	group, ctx := errgroup.WithContext(ctx)
	for range min(runtime.GOMAXPROCS(0), len(items)) {
		group.Go(func() (err error) {
			defer func() {
				if value := recover(); value != nil {
					stack := make([]uintptr, 32)
					err = &panicError{value, stack[:runtime.Callers(2, stack)]}
					first.CompareAndSwap(nil, err)
				}
			}()
			for k := next.Add(1); k <= int64(len(items)) && err == nil && ctx.Err() == nil; k = next.Add(1) {
				err = job(items[k-1])
			}
			return cmp.Or(err, ctx.Err())
		})
	}
	err := group.Wait()
	if value := first.Load(); value != nil {
		panic(value)
	}
	return err
}

// A panicError is what a job panicked with.
type panicError struct {
	value any
	stack []uintptr
}

func (e *panicError) Callers() []uintptr { return e.stack }

func (e *panicError) Error() string {
	for frames := runtime.CallersFrames(e.stack); ; {
		if frame, more := frames.Next(); !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%v, in %s line %d", e.value, path.Base(frame.Function), frame.Line)
		}
	}
}
