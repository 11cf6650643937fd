package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	maxWarningsShown = 10 // where the workbook has them all
	barSteps         = 1000
	barWidth         = 30
	barRedraw        = 80 * time.Millisecond
)

// A console is where a command speaks. Results go to standard output; warnings, errors and progress to
// standard error. Under --json, standard output is for the document alone.
type console struct {
	out      gate
	err      io.Writer
	json     bool
	terminal bool // standard error is one

	mu  sync.Mutex // guards bar
	bar *progressbar.ProgressBar
}

func newConsole(stdout, stderr *os.File) *console {
	return &console{out: gate{w: stdout}, err: stderr, terminal: term.IsTerminal(int(stderr.Fd()))}
}

// A gate is a writer that can be taken from interrupted work, so that no second document follows the first.
type gate struct {
	mu           sync.Mutex
	w            io.Writer
	used, seized bool
}

func (g *gate) Write(p []byte) (int, error) {
	g.mu.Lock()
	seized := g.seized
	g.used = true
	g.mu.Unlock()
	if seized {
		return 0, os.ErrClosed
	}
	return g.w.Write(p)
}

// seize closes the gate, and gives the writer behind it.
func (g *gate) seize() (w io.Writer, unused bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.seized = true
	return g.w, !g.used
}

// progress starts a bar on a terminal, and returns the function that moves it. In a log there is none.
func (con *console) progress(label string) func(done, total int) {
	con.endProgress()
	if !con.terminal {
		return func(int, int) {}
	}
	bar := progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(con.err), progressbar.OptionSetDescription(label),
		progressbar.OptionSetWidth(barWidth), progressbar.OptionThrottle(barRedraw), progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false), progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true))
	con.mu.Lock()
	defer con.mu.Unlock()
	con.bar = bar
	return func(done, total int) {
		con.mu.Lock()
		defer con.mu.Unlock()
		if con.bar == bar && total > 0 {
			_ = bar.Set(min(done*barSteps/total, barSteps-1)) // only endProgress finishes it
		}
	}
}

// endProgress wipes the bar, if there is one.
func (con *console) endProgress() {
	con.mu.Lock()
	defer con.mu.Unlock()
	if con.bar != nil {
		_ = con.bar.Finish() // a bar that cannot be drawn is no loss
		con.bar = nil
	}
}

// text is where to print what is meant for people.
func (con *console) text() io.Writer {
	con.endProgress()
	if con.json {
		return con.err
	}
	return &con.out
}

func (con *console) say(format string, args ...any) {
	fmt.Fprintln(con.text(), printable(fmt.Sprintf(format, args...)))
}

// printable keeps the line breaks and control characters of a cell from garbling the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

func (con *console) printNotes(kind string, notes []placement.Note) {
	con.endProgress()
	for _, n := range notes {
		fmt.Fprintf(con.err, "%s: %s\n", kind, printable(n.String()))
	}
}

func (con *console) printErrors(notes []placement.Note) { con.printNotes("error", notes) }

// printSaved ends a command that wrote a workbook: the first warnings, the verdict and the path.
func (con *console) printSaved(verdict []string, warnings []placement.Note, saved safefile.Saved) {
	if len(warnings) > maxWarningsShown {
		more := placement.Note{Message: fmt.Sprintf("... and %d more, in the workbook", len(warnings)-maxWarningsShown)}
		warnings = append(warnings[:maxWarningsShown:maxWarningsShown], more)
	}
	con.printNotes("warning", warnings)
	if !con.json {
		for _, sentence := range verdict {
			con.say("%s", sentence)
		}
		con.say("")
	}
	for _, notice := range saved.Notices {
		con.say("%s", notice)
	}
	con.say("Wrote %s", saved.Path)
}

// printJSON prints a command's document.
func (con *console) printJSON(document any) error {
	con.endProgress()
	encoder := json.NewEncoder(&con.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}
