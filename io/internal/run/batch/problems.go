package batch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

// fail leaves the problems where the result would be, and takes any older result out of the way.
// If a file could not be read or written, as on a full disk, that result may be as good as ever, and stays.
func (t *task) fail(ctx context.Context, cause error) File {
	file := t.newFile(Failed)
	file.ExitCode, file.Errors = job.Explain(cause)
	file.Unread = drive.IsFileError(cause)
	info, err := os.Stat(t.resultPath())
	switch {
	case err != nil || info.IsDir():
	case file.Unread:
		file.Notices = append(file.Notices, fmt.Sprintf(
			"%s is from an earlier run, and is left as it is. It is out of date if %s has changed.",
			filepath.Base(t.resultPath()), t.name))
	default:
		file.Notices = append(file.Notices, t.retire(ctx))
	}
	t.writeProblems(ctx, &file, t.name+" could not be planned.")
	return file
}

// retire renames the older result and says what became of it.
func (t *task) retire(ctx context.Context) string {
	path := t.resultPath()
	aside, err := safefile.SetAside(ctx, path, period.Outdated)
	if err != nil {
		return fmt.Sprintf("Do not use %s: it is from an earlier run. It could not be renamed (%v), and may be open in Excel.",
			filepath.Base(path), safefile.Cause(err))
	}
	return fmt.Sprintf("The result of an earlier run is now named %s.", filepath.Base(aside))
}

func (t *task) writeProblems(ctx context.Context, file *File, headline string) {
	lines := []string{headline, ""}
	for _, n := range file.Errors {
		lines = append(lines, n.String())
	}
	if len(file.Errors) > 0 && len(file.Notices) > 0 {
		lines = append(lines, "")
	}
	lines = append(lines, file.Notices...)
	lines = append(lines, "", fmt.Sprintf("Written by hedgeplan batch at %s. This file goes away once a run finds %s current, or writes it.",
		file.When.Format(period.TimeLayout), filepath.Base(t.resultPath())), "")
	if err := safefile.Replace(ctx, t.problemsPath(), []byte(strings.Join(lines, "\r\n"))); err != nil { // for any Notepad
		code, notes := job.Explain(err)
		file.ExitCode, file.Errors = max(file.ExitCode, code), append(file.Errors, notes...)
		return
	}
	file.Problems = new(t.stem + problemsSuffix)
}

// explainDiversion says, where the result would be, that it had to take another name.
func (t *task) explainDiversion(ctx context.Context, file *File) {
	t.writeProblems(ctx, file, fmt.Sprintf("%s was planned, but %s is NOT its current result.", t.name, filepath.Base(t.resultPath())))
}

func (t *task) clearProblems(file *File) {
	err := os.Remove(t.problemsPath())
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		file.Notices = append(file.Notices, fmt.Sprintf("%s is from an earlier run, and could not be removed: %v.",
			filepath.Base(t.problemsPath()), safefile.Cause(err)))
	}
}
