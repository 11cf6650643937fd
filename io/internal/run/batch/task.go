package batch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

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

// do never fails: a failure is part of the File. That has no Status if the input turns out to be an output,
// or the batch is interrupted.
func (t task) do(ctx context.Context) File {
	var file File
	err := job.Guard(func() (err error) {
		var unchanged bool
		if file, unchanged = t.unchanged(ctx); !unchanged {
			file, err = t.plan(ctx)
		}
		return err
	})
	switch {
	case err == nil:
		return file
	case ctx.Err() != nil, errors.Is(err, errOwnOutput):
		return File{}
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
	book, err := input.Read(ctx, t.inputPath())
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
		Input: t.name, Status: Planned, Result: new(t.relative(saved)), Figures: figuresOf(plan.Outcome), When: time.Now(),
		Warnings: append([]placement.Note{}, plan.Run.Warnings...), Errors: []placement.Note{}, Notices: saved.Notices,
	}
	if saved.Diverted {
		t.writeProblems(ctx, &file, fmt.Sprintf("%s was planned, but %s is NOT its current result.", t.name, filepath.Base(t.resultPath())))
	} else if err := os.Remove(t.problemsPath()); err != nil && !errors.Is(err, os.ErrNotExist) {
		file.Notices = append(file.Notices, fmt.Sprintf("%s%s is from an earlier run, and could not be removed: %v.", t.stem, problemsSuffix, safefile.Cause(err)))
	}
	t.remember(ctx, t.Flags.Key(book.SHA256), file, saved.Diverted)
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

func figuresOf(out *placement.Outcome) *Figures {
	number := func(v float64) *float64 {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil
		}
		return &v
	}
	h := report.Headline(out)
	f := &Figures{
		Products: h.Products, Value: number(h.Value), Units: number(h.Units),
		Robustness: number(h.Robustness), Consistency: number(h.Consistency), AdviceRobustness: number(h.AdviceRobustness),
	}
	if len(out.Results) > 0 && out.Results[0].Setting == placement.StockSetting {
		f.Stock, f.Value = true, nil // stock earns nothing until it sells
	}
	return f
}

// fail leaves the problems where the result would be, and takes any older result out of the way.
func (t task) fail(ctx context.Context, cause error) File {
	file := File{Input: t.name, Status: Failed, Warnings: []placement.Note{}, When: time.Now()}
	file.ExitCode, file.Errors = job.Explain(cause)
	t.forget()
	if notice := t.retire(ctx); notice != "" {
		file.Notices = append(file.Notices, notice)
	}
	t.writeProblems(ctx, &file, t.name+" could not be planned.")
	return file
}

// retire renames the older result, if there is one, and says what became of it.
func (t task) retire(ctx context.Context) string {
	path := t.resultPath()
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return ""
	}
	aside, err := safefile.SetAside(ctx, path, "outdated")
	if err != nil {
		return fmt.Sprintf("Do not use %s: it is from an earlier run. It could not be renamed (%v), and may be open in Excel.",
			filepath.Base(path), safefile.Cause(err))
	}
	return fmt.Sprintf("The result of an earlier run is now named %s.", filepath.Base(aside))
}

func (t task) writeProblems(ctx context.Context, file *File, headline string) {
	lines := []string{headline, ""}
	for _, n := range file.Errors {
		lines = append(lines, n.String())
	}
	if len(file.Errors) > 0 && len(file.Notices) > 0 {
		lines = append(lines, "")
	}
	lines = append(lines, file.Notices...)
	lines = append(lines, "", fmt.Sprintf("Written by hedgeplan batch at %s. This file goes away once a run writes %s.",
		file.When.Format(timeLayout), filepath.Base(t.resultPath())), "")
	if err := safefile.Replace(ctx, t.problemsPath(), []byte(strings.Join(lines, "\r\n"))); err != nil { // for any Notepad
		code, notes := job.Explain(err)
		file.ExitCode, file.Errors = max(file.ExitCode, code), append(file.Errors, notes...)
		return
	}
	file.Problems = new(t.stem + problemsSuffix)
}
