// Package batch plans every workbook of a folder, for a scheduled job that nobody watches.
//
// For an input NAME.xlsx, the output folder gets NAME.result.xlsx, or else NAME.problems.txt with any older
// result renamed as outdated, unless a file could only not be read or written. A summary workbook lists them all.
// An input whose period has ended is left alone, as package period tells from the files themselves.
// Under .hedgeplan is a record of each input's last run, by which an unchanged input is not planned again.
// It also remembers a booking whose next workbook has left the folder; otherwise losing one costs only time.
package batch

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

// maxWorkers is the most files in hand at once. Each plan uses several cores by itself.
const maxWorkers = 4

// Options say what to plan, and how.
type Options struct {
	Folder, Output string
	Pattern        string // if not empty, only the workbooks that it Matches are planned
	Flags          job.Flags
	Force          bool                  // plan unchanged and closed inputs too
	Next           bool                  // first settle and book those whose Actuals are in
	Progress       func(done, total int) // in files; called by one goroutine at a time, and may be nil
}

// A Status says what became of one input.
type Status string

// The statuses.
const (
	Planned   Status = "planned"
	Unchanged Status = "unchanged" // its result is from an earlier run with the same input and settings
	Failed    Status = "failed"
	Closed    Status = "closed"  // its plan was settled or booked, or its Actuals have come in
	Waiting   Status = "waiting" // it is a next workbook that is not filled in yet

	notAnInput Status = "skipped" // it turned out to be an output, and is listed among the skips
)

// A File is one input and what became of it. Its names are relative to their folders.
type File struct {
	Input    string           `json:"input"`
	Status   Status           `json:"status"`
	ExitCode int              `json:"exit_code"`
	Result   *string          `json:"result"`
	Problems *string          `json:"problems_file"`
	Figures  *Figures         `json:"figures"`
	Warnings []placement.Note `json:"warnings"`
	Errors   []placement.Note `json:"errors"`

	Attention  []string  `json:"attention,omitempty"`
	Settlement *string   `json:"settlement,omitempty"`
	Next       *string   `json:"next,omitempty"`   // the workbook that it is booked in, in the input folder
	Booked     bool      `json:"booked,omitempty"` // by this run
	Earnings   *Earnings `json:"earned,omitempty"`
	Outlook    *Outlook  `json:"-"`

	Notices []string  `json:"-"` // about the names of files
	Unread  bool      `json:"-"` // it failed only because the system could not read or write a file
	When    time.Time `json:"-"` // it was planned, or failed

	Unbooked bool `json:"-"` // it failed only in being booked
	booking  period.Booking
	before   string // the input of the period before, if any
}

// An Outcome is a finished batch.
type Outcome struct {
	Files   []File
	Skipped []Skip
	Summary safefile.Saved
}

// ExitCode is the highest of any file.
func (o *Outcome) ExitCode() int {
	code := job.ExitDone
	for _, f := range o.Files {
		code = max(code, f.ExitCode)
	}
	return code
}

// A runner is one batch at work.
type runner struct {
	Options
	inputs []string // also those that the Pattern leaves out
	memory *semaphore.Weighted
	solve  solver

	stems    map[string]string
	bookings [][]period.Booking // of each input
	booked   map[string]booked
}

// Run plans the folder. The failure of a file is in the Outcome. An error is of the batch as a whole; if only
// the summary could not be written, the Outcome comes with it.
func Run(ctx context.Context, options Options) (*Outcome, error) {
	return (&runner{Options: options, solve: job.Solve}).run(ctx)
}

func (r *runner) run(ctx context.Context) (*Outcome, error) {
	inputs, skipped, err := list(r.Folder, os.Stat)
	if err != nil {
		return nil, err
	}
	r.inputs = inputs
	out := &Outcome{Skipped: skipped}
	chosen := r.choose(out)
	summary := filepath.Join(r.Output, summaryStem+".xlsx")
	_, err = os.Stat(summary)
	if len(chosen) == 0 && (err != nil || r.Pattern != "") {
		return nil, r.noWorkbooks(out.Skipped)
	}
	if err := os.MkdirAll(filepath.Join(r.Output, recordFolder), 0o777); err != nil {
		return nil, err
	}
	r.memory, r.stems = semaphore.NewWeighted(memoryBudget), stems(r.inputs)
	if taken := r.readBookings(ctx); r.Next {
		made := r.bookAll(ctx, chosen, taken)
		chosen, r.inputs = slices.Sorted(slices.Values(slices.Concat(chosen, made))), slices.Concat(r.inputs, made)
		r.stems = stems(r.inputs)
		for _, name := range made {
			r.bookings = append(r.bookings, period.Bookings(ctx, filepath.Join(r.Folder, name)))
		}
	}
	for _, file := range r.planAll(ctx, chosen) {
		file.before = r.before(file.Input)
		if file.Status == notAnInput {
			out.Skipped = append(out.Skipped, Skip{file.Input, ownOutput})
		} else {
			out.Files = append(out.Files, file)
		}
	}
	slices.SortFunc(out.Skipped, func(a, b Skip) int { return strings.Compare(a.Name, b.Name) })
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := r.checkNotInput(summary); err != nil {
		return out, err
	}
	out.Summary, err = job.SaveWorkbook(ctx, summary, func(w io.Writer) error { return writeSummary(ctx, w, r.Options, out, time.Now()) })
	if err == nil && len(out.Files) == 0 { // the older summary had to go all the same
		return nil, r.noWorkbooks(out.Skipped)
	}
	return out, err
}

// choose gives the inputs that fit the Pattern, and adds the others to the skips.
func (r *runner) choose(out *Outcome) (chosen []string) {
	for _, name := range r.inputs {
		if r.Pattern == "" || Matches(r.Pattern, name) {
			chosen = append(chosen, name)
		} else {
			out.Skipped = append(out.Skipped, Skip{name, "does not match " + r.Pattern})
		}
	}
	return chosen
}

func (r *runner) noWorkbooks(skipped []Skip) error {
	if len(skipped) == 0 {
		return job.Refuse(r.Folder, "there are no workbooks to plan in this folder. For a folder of CSV files, use plan")
	}
	var names []string
	for _, s := range skipped {
		names = append(names, fmt.Sprintf("%s (%s)", s.Name, s.Reason))
	}
	return job.Refuse(r.Folder, "there are no workbooks to plan in this folder. Skipped: %s", strings.Join(names, ", "))
}

func (r *runner) task(name string) *task {
	return &task{runner: r, name: name, stem: r.stems[name], room: claim{pool: r.memory}}
}

func (r *runner) planAll(ctx context.Context, names []string) []File {
	files := make([]File, len(names))
	var (
		workers errgroup.Group
		mu      sync.Mutex
		done    int
	)
	workers.SetLimit(min(runtime.GOMAXPROCS(0), maxWorkers))
	for k, name := range names {
		workers.Go(func() error {
			if ctx.Err() != nil {
				return nil // run reports it, once
			}
			files[k] = r.task(name).do(ctx)
			mu.Lock()
			defer mu.Unlock()
			done++
			if r.Progress != nil {
				r.Progress(done, len(files))
			}
			return nil
		})
	}
	_ = workers.Wait() // they return no errors
	return files
}

// checkNotInput refuses an output that leads to an input. No input has an output's name, so only a link can.
func (r *runner) checkNotInput(output string) error {
	info, err := os.Lstat(output)
	if err == nil && info.Mode()&os.ModeSymlink != 0 {
		for _, name := range r.inputs {
			if safefile.Overlaps(output, filepath.Join(r.Folder, name)) {
				return job.Refuse(filepath.Base(output), "this is a link to the input %s, which is never overwritten. Remove the link", name)
			}
		}
	}
	return nil
}
