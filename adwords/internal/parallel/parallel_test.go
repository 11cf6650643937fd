package parallel_test

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/parallel"
)

func faultyJob(k int) error {
	_ = make([]int, 3)[k]
	return nil
}

func TestAPanicReachesTheCallerWithItsValueAndPlace(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		var got any
		func() {
			defer func() { got = recover() }()
			t.Errorf("%d cores: it returned %v", cores, parallel.Each(t.Context(), []int{0, 1, 7, 2}, faultyJob))
		}()
		if !regexp.MustCompile(`index out of range \[7\].*, in parallel_test.faultyJob line \d+$`).MatchString(fmt.Sprint(got)) {
			t.Errorf("%d cores: the panic is %v", cores, got)
		}
	}
}

func TestEveryItemIsDoneOnceUnlessAJobFails(t *testing.T) {
	var sum atomic.Int64
	err := parallel.Each(t.Context(), []int64{1, 10, 100, 1000}, func(k int64) error { sum.Add(k); return nil })
	if err != nil || sum.Load() != 1111 {
		t.Errorf("got %d, %v", sum.Load(), err)
	}
	failure := errors.New("failure")
	if err := parallel.Each(t.Context(), []error{nil, failure, nil}, func(e error) error { return e }); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
