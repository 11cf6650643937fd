// Package cli is the hedgeplan command line. Each command has a file of its own, and a line in commands.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
)

// stopGrace is how long interrupted work may take to wind up before the program ends without it.
const stopGrace = 600 * time.Millisecond

func commands(con *console) []*cli.Command {
	return []*cli.Command{
		initCommand(con),
		checkCommand(con),
		planCommand(con),
		reviewCommand(con),
		batchCommand(con),
		settleCommand(con),
		nextCommand(con),
		studyCommand(con),
	}
}

// Main runs hedgeplan with the arguments that follow the program's name, and returns its exit code:
//
//	0    done, perhaps with warnings
//	1    the input is wrong or damaged
//	2    the command line is wrong
//	3    a file could not be read or written
//	4    no verified solution
//	5    a fault in hedgeplan itself
//	130  interrupted
//
// The caller should exit at once: after an interrupt, work may still be running.
func Main(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	con := newConsole(os.Stdout, os.Stderr)
	line := parseLine(commands(con), asTyped(args))
	con.json = line.wantsJSON()

	code := job.ExitDone
	for _, one := range line.split() {
		code = max(code, con.finish(await(ctx, func() error { return execute(ctx, con, one) })))
		if ctx.Err() != nil {
			return code
		}
	}
	if line.command == nil && len(line.flags) == 0 && ownsWindow() {
		stop()
		fmt.Fprint(os.Stderr, "\nPress Enter to close this window.")
		_, _ = fmt.Scanln() // whatever is typed will do
	}
	return code
}

// await runs work, but waits no longer than stopGrace for it once ctx is done.
func await(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- job.Guard(work) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(stopGrace):
		return ctx.Err()
	}
}

func execute(ctx context.Context, con *console, line commandLine) error {
	app := &cli.App{
		Name:     "hedgeplan",
		HelpName: "hedgeplan",
		Usage:    "allocate today's demand on a forecast, with a proven limit on what a wrong forecast can cost",
		UsageText: "hedgeplan COMMAND [options] ...\nhedgeplan FILE      the same as plan\n" +
			"hedgeplan FOLDER    the same as batch, or as plan for a folder of CSV files",
		Description: `To start, make a workbook with example rows and plan it:

   hedgeplan init fulfilment week.xlsx
   hedgeplan plan week.xlsx

Then open week.result.xlsx. Each command has its own --help.

Exit codes: 0 done, 1 the input is wrong, 2 the command line is wrong, 3 a file could not
be read or written, 4 no verified solution, 5 a fault in hedgeplan, 130 interrupted.`,
		Version:        job.Version(),
		Commands:       commands(con),
		Writer:         &con.out,
		ErrWriter:      con.err,
		OnUsageError:   usageError,
		ExitErrHandler: func(*cli.Context, error) {}, // Main is the one exit point
	}
	prepare(app.Commands)
	args, err := line.arguments(app.Commands)
	if err != nil {
		return err
	}
	err = app.RunContext(ctx, append([]string{app.Name}, args...))
	if _, ok := errors.AsType[cli.ExitCoder](err); ok { // such as help on an unknown topic
		return job.Usagef("%v. See hedgeplan --help", err)
	}
	return err
}

// prepare gives every command the same handling of mistakes.
func prepare(list []*cli.Command) {
	for _, c := range list {
		c.OnUsageError = usageError
		c.HideHelpCommand = true // or a file named "h" could not be given
		prepare(c.Subcommands)
	}
}

// A reportedError is the exit code of a command that has already told the user all, also in its JSON.
type reportedError struct{ code int }

func (e reportedError) Error() string { return fmt.Sprint("exit code ", e.code) }

// finish reports the end of a command, and gives its exit code.
func (con *console) finish(err error) int {
	con.endProgress()
	if e, ok := errors.AsType[reportedError](err); ok {
		return e.code
	}
	code, notes := job.Explain(err)
	if err == nil {
		return code
	}
	con.printErrors(notes)
	if con.json {
		w, unused := con.out.seize()
		if unused {
			_ = report.ErrorJSON(w, notes) // the errors are on standard error too
		}
	}
	return code
}
