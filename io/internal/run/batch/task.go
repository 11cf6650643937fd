package batch

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	problemsSuffix = ".problems.txt"
	timeLayout     = "2006-01-02 15:04"
)

// errOwnOutput marks a result that was renamed and saved again, so that only its sheets give it away.
var errOwnOutput = errors.New("not an input")

// An unreadError is the system's failure to read an input. It is no sign that the input is wrong, or has changed.
type unreadError struct{ error }

func (e unreadError) Unwrap() error { return e.error }

// A solver is job.Solve, or a test's stand-in with a fault.
type solver func(context.Context, *input.Book, job.Flags, func(done, total int)) (*job.Plan, error)

// A task is the work on one input.
type task struct {
	*runner
	name, stem string
}

func (t task) inputPath() string    { return filepath.Join(t.Folder, t.name) }
func (t task) resultPath() string   { return filepath.Join(t.Output, t.stem+job.ResultSuffix) }
func (t task) problemsPath() string { return filepath.Join(t.Output, t.stem+problemsSuffix) }

// do never fails: a failure is part of the File. That is empty if the batch is interrupted.
func (t task) do(ctx context.Context) File {
	var file File
	err := job.Guard(func() error {
		last, err := t.unchanged(ctx)
		switch {
		case last != nil:
			file = *last
		case err == nil:
			file, err = t.plan(ctx)
		}
		return err
	})
	switch {
	case err == nil:
		return file
	case ctx.Err() != nil:
		return File{}
	case errors.Is(err, errOwnOutput):
		return File{Input: t.name, Status: notAnInput}
	}
	return t.fail(ctx, err)
}

func (t task) plan(ctx context.Context) (File, error) {
	if err := t.checkNotInput(t.resultPath()); err != nil {
		return File{}, err
	}
	room := claim{pool: t.memory}
	defer room.release()
	if err := room.resize(ctx, readingCost(t.inputPath())); err != nil {
		return File{}, err
	}
	book, err := t.Flags.Read(ctx, t.inputPath())
	if drive.IsFileError(err) {
		return File{}, unreadError{err}
	}
	if err != nil && book == nil && job.IsOutput(ctx, t.inputPath()) { // with a book, it is an input that has a copy of the sheet
		return File{}, errOwnOutput
	}
	if err != nil {
		return File{}, err
	}
	if err := room.resize(ctx, solvingCost(book.Problems)); err != nil {
		return File{}, err
	}
	plan, err := t.solve(ctx, book, t.Flags, nil)
	if err != nil {
		return File{}, err
	}
	saved, err := plan.Save(ctx, t.resultPath())
	if err != nil {
		return File{}, err
	}
	file := File{
		Input: t.name, Status: Planned, Result: new(t.relative(saved)), Figures: figuresOf(plan.Run, plan.Outcome), When: time.Now(),
		Warnings: append([]placement.Note{}, plan.Run.Warnings...), Errors: []placement.Note{}, Notices: saved.Notices,
	}
	if saved.Diverted {
		t.explainDiversion(ctx, &file)
	} else {
		t.clearProblems(&file)
	}
	t.remember(ctx, t.Flags.Key(book.SHA256), file, saved)
	return file, nil
}

// relative names a saved result from the output folder. It is elsewhere only if the usual name is a link.
func (t task) relative(saved safefile.Saved) string {
	if !saved.Diverted {
		return t.stem + job.ResultSuffix
	}
	if path, err := filepath.Rel(t.Output, saved.Path); err == nil {
		return path
	}
	return filepath.Base(saved.Path)
}

func figuresOf(run report.Run, out *placement.Outcome) *Figures {
	number := func(v float64) *float64 {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil
		}
		return &v
	}
	h := report.Headline(run, out)
	f := &Figures{
		Products: h.Products, Value: number(h.Value), Units: number(h.Units),
		Robustness: number(h.Robustness), Consistency: number(h.Consistency), AdviceRobustness: number(h.AdviceRobustness),
	}
	if len(out.Results) > 0 && out.Results[0].Setting == placement.StockSetting {
		f.Stock, f.Value = true, nil // stock earns nothing until it sells
	}
	return f
}
