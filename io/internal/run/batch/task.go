package batch

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

const problemsSuffix = ".problems.txt"

// errOwnOutput marks a result that was renamed and saved again, so that only its sheets give it away.
var errOwnOutput = errors.New("not an input")

// A solver is job.Solve, or a test's stand-in with a fault.
type solver func(context.Context, *input.Book, job.Flags, func(done, total int)) (*job.Plan, error)

// A task is the work on one input.
type task struct {
	*runner
	name, stem string
	room       claim
}

func (t *task) inputPath() string    { return filepath.Join(t.Folder, t.name) }
func (t *task) resultPath() string   { return filepath.Join(t.Output, t.stem+period.ResultSuffix) }
func (t *task) problemsPath() string { return filepath.Join(t.Output, t.stem+problemsSuffix) }

func (t *task) place() period.Place {
	return period.Place{Input: t.inputPath(), Folder: t.Folder, Stem: t.stem, Output: t.Output}
}

// newFile has the lists that the JSON always has.
func (t *task) newFile(status Status) File {
	return File{Input: t.name, Status: status, Warnings: []placement.Note{}, Errors: []placement.Note{}, When: time.Now()}
}

// do never fails: a failure is part of the File. That is empty if the batch is interrupted.
func (t *task) do(ctx context.Context) File {
	defer t.room.release()
	var file File
	err := job.Guard(func() (err error) {
		if file, err = t.bringUpToDate(ctx); err == nil {
			t.addBooking(ctx, &file)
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

// bringUpToDate plans the input, unless its result stands or its period is not open.
func (t *task) bringUpToDate(ctx context.Context) (File, error) {
	sum, err := drive.Read(ctx, func() (string, error) { return hashFile(t.inputPath()) })
	if err != nil {
		return File{}, err
	}
	last := t.recall(ctx)
	if file, same := t.asRecorded(last, sum); same {
		return file, nil
	}
	s, err := t.look(ctx, last)
	if err != nil {
		return File{}, err
	}
	var file File
	switch {
	case s.closedBy != "" && !t.Force:
		file = t.closed(ctx, s, last)
	case s.waits(t.Force):
		file = t.newFile(Waiting)
		file.Attention = []string{"It is not filled in yet. Its first sheet says what to enter."}
		t.clearProblems(&file)
	case s.refusal != nil:
		return File{}, s.refusal
	case t.stands(ctx, last, sum):
		file = t.unchanged(ctx, last)
		t.addDepartures(ctx, s.book, &file)
	default:
		if file, err = t.plan(ctx, s, last); err != nil {
			return File{}, err
		}
		t.addDepartures(ctx, s.book, &file)
	}
	t.remember(ctx, last, sum, file)
	return file, ctx.Err()
}

func (t *task) plan(ctx context.Context, s *state, last *record) (File, error) {
	if err := t.checkNotInput(t.resultPath()); err != nil {
		return File{}, err
	}
	if err := t.room.resize(ctx, solvingCost(s.book.Problems)); err != nil {
		return File{}, err
	}
	plan, err := t.solve(ctx, s.book, t.Flags, nil)
	if err != nil {
		return File{}, err
	}
	saved, err := plan.Save(ctx, t.resultPath(), job.Keeping{Files: s.files, Folder: filepath.Join(t.Output, period.EarlierFolder)})
	if err != nil {
		return File{}, err
	}
	file := t.newFile(Planned)
	file.Result, file.Warnings, file.Notices = new(t.relative(saved)), append(file.Warnings, plan.Run.Warnings...), saved.Notices
	file.Figures, file.Outlook = figuresOf(plan)
	last.Key, last.Diverted = t.Flags.Key(s.book.SHA256), nil
	if saved.Diverted {
		last.Diverted = slices.Clone(file.Notices)
		t.explainDiversion(ctx, &file)
	} else {
		t.clearProblems(&file)
	}
	last.File, last.When, last.Outlook = file, file.When, file.Outlook
	return file, nil
}

// addDepartures tells of an open period whose result is not simply its plan: another could be, or it was edited.
func (t *task) addDepartures(ctx context.Context, book *input.Book, file *File) {
	files, err := t.place().Gather(ctx, func() period.Inputs { return job.InputsOf(book) })
	if err != nil {
		return
	}
	choice, err := files.Choose(ctx, "")
	if err != nil {
		file.attend("", err)
		file.Outlook = &Outlook{InDoubt: true}
		return
	}
	if result, err := period.Open(ctx, choice.Path); err != nil || !result.Edited {
		return
	}
	var edited *job.Plan
	if err = t.room.resize(ctx, solvingCost(book.Problems)); err == nil {
		edited, err = job.Review(ctx, book, choice, nil)
	}
	switch {
	case err != nil:
		file.attend("Its plan was edited, and cannot be carried out so. ", err)
	case edited.Outcome.Summary().Edit.Units > 0:
		_, file.Outlook = figuresOf(edited)
		file.Outlook.Edited = true
		if !files.IsReviewed(ctx) {
			file.Attention = append(file.Attention, "Its plan was edited, and its Handover sheet still has the old one. Run review for new pages.")
		}
	}
}

// attend adds the first of an error's notes to what needs attention.
func (f *File) attend(opening string, err error) {
	_, notes := job.Explain(err)
	f.Attention = append(f.Attention, opening+f.about(notes[0]))
}

// about gives a note as a sentence to follow the input's name.
func (f File) about(n placement.Note) string {
	if n.Where == f.Input || n.Where == "" {
		return sentence(n.Message)
	}
	return strings.TrimSuffix(n.String(), ".") + "."
}

// relative names a saved result from the output folder. It is elsewhere only if the usual name is a link.
func (t *task) relative(saved safefile.Saved) string {
	if !saved.Diverted {
		return t.stem + period.ResultSuffix
	}
	return t.fromOutput(saved.Path)
}

func (t *task) fromOutput(path string) string {
	from, _ := filepath.Abs(t.Output) // a failure of either shows in Rel
	to, _ := filepath.Abs(path)
	if path, err := filepath.Rel(from, to); err == nil {
		return filepath.ToSlash(path)
	}
	return to
}
