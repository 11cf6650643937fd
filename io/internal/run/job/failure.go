package job

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The exit codes. Scripts depend on them.
const (
	ExitDone        = 0   // also with warnings
	ExitInput       = 1   // the input is wrong or damaged
	ExitUsage       = 2   // the command line is wrong
	ExitFile        = 3   // a file could not be read or written
	ExitUnverified  = 4   // no verified solution
	ExitFault       = 5   // a fault in hedgeplan itself
	ExitInterrupted = 130 // stopped by Ctrl-C or a signal to end
)

// ErrNoMatch is the cause, in an *fs.PathError, when a pattern such as *.xlsx stands for no workbook.
var ErrNoMatch = errors.New("no workbook matches")

// A UsageError says what is wrong with the command line.
type UsageError struct{ message string }

// Usagef formats a *UsageError.
func Usagef(format string, args ...any) error { return &UsageError{fmt.Sprintf(format, args...)} }

func (e *UsageError) Error() string { return e.message }

// Refuse makes the error for one problem in an input.
func Refuse(where, format string, args ...any) error {
	return &placement.InputError{Notes: []placement.Note{{Where: where, Message: fmt.Sprintf(format, args...)}}}
}

// A faultError is a recovered panic.
type faultError struct {
	value any
	place string
}

func (e *faultError) Error() string {
	return fmt.Sprintf("hedgeplan stopped on a fault of its own (%v, in %s; version %s). Your input is unchanged. "+
		"Please send this message and the input to whoever maintains hedgeplan", e.value, e.place, Version())
}

// Guard runs f, and turns a panic into an error.
func Guard(f func() error) (err error) {
	defer func() {
		value := recover()
		if value != nil {
			place := panicPlace(value)
			err = &faultError{strings.TrimSuffix(fmt.Sprint(value), ", in "+place), place} // a relayed one says its place too
		}
	}()
	return f()
}

// panicPlace names the function that panicked. It is called from the deferred function that recovers.
// A panic that was relayed from another goroutine brings its own stack.
func panicPlace(value any) string {
	const ownFrames = 3 // runtime.Callers, panicPlace and its caller
	var stack [16]uintptr
	callers := stack[:runtime.Callers(ownFrames, stack[:])]
	if relayed, ok := value.(interface{ Callers() []uintptr }); ok {
		callers = relayed.Callers()
	}
	frames := runtime.CallersFrames(callers)
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s line %d", frame.Function[strings.LastIndex(frame.Function, "/")+1:], frame.Line)
		}
	}
}

// Explain gives the exit code for an error, and what to tell the user.
func Explain(err error) (code int, notes []placement.Note) {
	if err == nil {
		return ExitDone, nil
	}
	if e, ok := errors.AsType[*placement.InputError](err); ok {
		notes = append(notes, e.Notes...)
		if e.More > 0 {
			notes = append(notes, placement.Note{Message: fmt.Sprintf("... and %d more (%d in all)", e.More, e.More+len(e.Notes))})
		}
		return ExitInput, notes
	}
	code, note := ExitFile, placement.Note{Message: err.Error()}
	var (
		usage *UsageError
		fault *faultError
		file  *fs.PathError
	)
	switch {
	case errors.Is(err, context.Canceled):
		code, note.Message = ExitInterrupted, "stopped; no file was left half written"
	case errors.As(err, &usage):
		code = ExitUsage
	case errors.As(err, &fault), errors.As(err, new(*damageError)):
		code = ExitFault
	case errors.Is(err, adwords.ErrUnverified):
		code = ExitUnverified
		note.Message += ". A plan that cannot be checked is not given. If no limit, quantity or bid is wildly out of scale, " +
			"please send the input to whoever maintains hedgeplan"
	case errors.As(err, &file):
		note = fileNote(file)
	}
	return code, []placement.Note{note}
}

// isWildcard reports whether a pattern was taken for a name. On Windows no file can have such a name.
func isWildcard(e *fs.PathError) bool {
	return strings.ContainsAny(filepath.Base(e.Path), "*?") && (runtime.GOOS == "windows" || errors.Is(e, fs.ErrNotExist))
}

func fileNote(e *fs.PathError) placement.Note {
	verb := "read"
	if e.Op == "write" || e.Op == "mkdir" {
		verb = "written"
	}
	message := fmt.Sprintf("could not be %s: %v", verb, e.Err)
	switch {
	case errors.Is(e, fs.ErrExist):
		message = "already exists, and is left as it is. Choose another name"
	case drive.InUse(e):
		message = "could not be " + verb + ": another program is using it. Close it there, or try again later"
	case errors.Is(e, ErrNoMatch):
		message = "no workbook to plan has such a name. Results and hidden files do not count"
	case verb == "read" && isWildcard(e):
		message = "there is no such file or folder. Give its whole name here, without * or ?"
	case errors.Is(e, fs.ErrNotExist):
		message = "there is no such file or folder. Check the spelling, and put quotes around a name with spaces"
		if _, err := os.Stat(e.Path + ".xlsx"); err == nil { // Windows hides the ending
			message = fmt.Sprintf("there is no such file or folder. Did you mean %s.xlsx?", e.Path)
		}
	case errors.Is(e, fs.ErrPermission):
		message += ". Check that you have access to it and to its folder"
	case verb == "written":
		message += ". Check the folder and its free space, or choose another place"
	}
	return placement.Note{Where: e.Path, Message: message}
}
