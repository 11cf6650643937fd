package batch

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"

	"golang.org/x/sync/semaphore"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/starter"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// folderOf makes a folder with a sound workbook under each name.
func folderOf(t *testing.T, names ...string) Options {
	t.Helper()
	const blank = false
	data, err := starter.Template("ads", blank)
	must(t, err)
	dir := t.TempDir()
	for _, name := range names {
		must(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	}
	return Options{Folder: dir, Output: filepath.Join(dir, "results"), Flags: job.Flags{Quick: true}}
}

func TestAFaultInOneFileStopsNoOther(t *testing.T) {
	r := &runner{Options: folderOf(t, "a.xlsx", "b.xlsx", "c.xlsx")}
	r.solve = func(ctx context.Context, book *input.Book, flags job.Flags, progress func(int, int)) (*job.Plan, error) {
		switch book.Name {
		case "a.xlsx":
			panic("injected")
		case "b.xlsx":
			return nil, adwords.ErrUnverified
		}
		return job.Solve(ctx, book, flags, progress)
	}
	out, err := r.run(t.Context())
	must(t, err)
	for k, want := range []int{job.ExitFault, job.ExitUnverified, job.ExitDone} {
		if out.Files[k].ExitCode != want {
			t.Errorf("got %+v, want exit code %d", out.Files[k], want)
		}
	}
	problems, err := os.ReadFile(filepath.Join(r.Output, "a.problems.txt"))
	if !strings.Contains(string(problems), "injected") || out.ExitCode() != job.ExitFault {
		t.Errorf("exit code %d, problems %q, %v", out.ExitCode(), problems, err)
	}
}

func TestAnInterruptIsNoFailureOfTheInput(t *testing.T) {
	options := folderOf(t, "a.xlsx")
	_, err := Run(t.Context(), options)
	must(t, err)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	options.Force = true
	r := &runner{Options: options, solve: func(context.Context, *input.Book, job.Flags, func(int, int)) (*job.Plan, error) {
		interrupt()
		return nil, ctx.Err()
	}}
	if _, err := r.run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if left, _ := filepath.Glob(filepath.Join(options.Output, "a.*")); len(left) != 1 || filepath.Base(left[0]) != "a.result.xlsx" {
		t.Errorf("left %q", left)
	}
}

func TestAResultNeverLeadsToAnInput(t *testing.T) {
	options := folderOf(t, "a.xlsx", "b.xlsx")
	must(t, os.Mkdir(options.Output, 0o777))
	if err := os.Symlink(filepath.Join("..", "b.xlsx"), filepath.Join(options.Output, "a.result.xlsx")); err != nil {
		t.Skip(err)
	}
	out, err := Run(t.Context(), options)
	must(t, err)
	if inputs, _ := Workbooks(options.Folder); out.Files[0].Status != Failed || len(inputs) != 2 || inputs[1] != "b.xlsx" {
		t.Errorf("got %+v, and the inputs are now %q", out.Files[0], inputs)
	}
}

func TestLargeFilesTakeTurns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := semaphore.NewWeighted(memoryBudget)
		claims, granted, finish := []claim{{pool: pool}, {pool: pool}}, make(chan int, 2), make(chan int)
		var tasks sync.WaitGroup
		for k := range claims {
			must(t, claims[k].resize(t.Context(), memoryBudget/2))
		}
		for k := range claims {
			tasks.Go(func() {
				defer claims[k].release()
				if claims[k].resize(t.Context(), 10*memoryBudget) == nil {
					granted <- k
					<-finish
				}
			})
		}
		synctest.Wait()
		if len(granted) != 1 {
			t.Errorf("%d files larger than the budget run at once", len(granted))
		}
		close(finish)
		tasks.Wait()
		if len(granted) != 2 {
			t.Error("the second never ran")
		}
	})
}

func TestStemsDiffer(t *testing.T) {
	got := stems([]string{"A.xlsx", "a.xls", "a.xlsm", "a.xlsm.xlsx", "a.xlsx", "b.xlsm"})
	want := map[string]string{
		"A.xlsx": "A", "a.xls": "a.xls", "a.xlsm": "a.xlsm.xlsm", "a.xlsm.xlsx": "a.xlsm", "a.xlsx": "a.xlsx", "b.xlsm": "b",
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestGuaranteeIsRoundedDown(t *testing.T) {
	if guarantee(new(0.5999)) != guarantee(new(0.599)) || guarantee(new(0.6-1e-9)) != guarantee(new(0.6)) {
		t.Error("want 59.9% for 0.5999, and 60.0% for 0.6 less the solver's error")
	}
}
