// Package parallel shares jobs that do not depend on each other among the cores.
package parallel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each does a job for every item, and stops at an error. If a job panics, so does Each, in the caller's goroutine and once
// the other jobs have ended. Its value is then a text with the job's own, and the place.
func Each[T any](ctx context.Context, items []T, job func(T) error) error {
	var next atomic.Int64
	var fault atomic.Value
	group, ctx := errgroup.WithContext(ctx)
	for range min(runtime.GOMAXPROCS(0), len(items)) {
		group.Go(func() (err error) {
			defer func() {
				if value := recover(); value != nil {
					fault.CompareAndSwap(nil, fmt.Sprintf("%v, in %s", value, panicPlace()))
					err = errors.New("a job panicked")
				}
			}()
			for k := next.Add(1); k <= int64(len(items)) && err == nil && ctx.Err() == nil; k = next.Add(1) {
				err = job(items[k-1])
			}
			return cmp.Or(err, ctx.Err())
		})
	}
	err := group.Wait()
	if value := fault.Load(); value != nil {
		panic(value)
	}
	return err
}

// panicPlace names the function that panicked. It is called from the deferred function that recovers.
func panicPlace() string {
	const ownFrames = 3 // runtime.Callers, panicPlace and its caller
	var stack [16]uintptr
	for frames := runtime.CallersFrames(stack[:runtime.Callers(ownFrames, stack[:])]); ; {
		if frame, more := frames.Next(); !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s line %d", path.Base(frame.Function), frame.Line)
		}
	}
}
