package cli

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

func nextCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "next",
		Usage:     "make the next period's input, with stock, spend, backlog and history carried over",
		UsageText: "hedgeplan next INPUT --plan RESULT.xlsx -o NEXT.xlsx [--json]",
		Description: `The Plan sheet of RESULT.xlsx is taken as carried out, and is checked as settle does.
With Actuals, the period is settled too: they join the history, and the Track record
gains a row. Without, only the plan is booked. No file is changed or overwritten.

Example:
   hedgeplan next week-12.xlsx --plan week-12.result.xlsx -o week-13.xlsx`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "plan", Usage: "the result `FILE` whose Plan sheet was carried out"},
			outputFlag("write the next input to `FILE`, which must be new", ""),
			jsonFlag(),
		},
		Action: func(c *cli.Context) error { return runNext(c, con) },
	}
}

type nextDocument struct {
	Format     int              `json:"format"`
	Settled    bool             `json:"settled"`
	Booked     []string         `json:"booked"`
	FillIn     []placement.Note `json:"fill_in"`
	NotCarried []placement.Note `json:"not_carried"`
	Warnings   []placement.Note `json:"warnings"`
}

func runNext(c *cli.Context, con *console) error {
	in, err := operand(c, "workbook to carry over")
	if err != nil {
		return err
	}
	planPath := c.String("plan")
	if planPath == "" {
		return misuse(c, "name the plan that was carried out, as in --plan %s.", shellWord(job.OutputPath(in, isFolder(in), job.ResultSuffix)))
	}
	out, err := newInputPath(c, in, planPath)
	if err != nil {
		return err
	}
	con.progress("Carrying over")
	next, err := job.Next(c.Context, in, planPath, filepath.Base(out))
	if err != nil {
		return err
	}
	if err := safefile.Create(c.Context, out, next.Workbook); err != nil {
		return err
	}
	printNext(con, next, out)
	if !con.json {
		return nil
	}
	none := []placement.Note{}
	return con.printJSON(nextDocument{
		Format: report.Format, Settled: next.Settled, Booked: next.Booked, FillIn: next.FillIn,
		NotCarried: append(none, next.NotCarried...), Warnings: append(none, next.Warnings...),
	})
}

// newInputPath objects to the output before any work is done.
func newInputPath(c *cli.Context, inputs ...string) (string, error) {
	if c.String("output") == "" || isFolder(c.String("output")) {
		return "", misuse(c, "name the next input, as in -o week-13.xlsx.")
	}
	out, err := outputPath(c, "", inputs...)
	if err != nil {
		return "", err
	}
	if _, err := os.Lstat(out); err == nil {
		return "", &fs.PathError{Op: "write", Path: out, Err: fs.ErrExist}
	}
	return out, nil
}

func printNext(con *console, next *job.Carried, path string) {
	con.printNotes("warning", next.Warnings)
	for _, sentence := range next.Booked {
		con.say("%s", sentence)
	}
	list := func(heading string, notes []placement.Note) {
		if len(notes) > 0 {
			con.say("")
			con.say("%s", heading)
		}
		for _, n := range notes {
			con.say("  %s", n)
		}
	}
	list("Still to fill in:", next.FillIn)
	list("Not carried:", next.NotCarried)
	con.say("")
	for _, notice := range safefile.LengthNotices(path) {
		con.say("%s", notice)
	}
	con.say("Wrote %s", path)
	con.say("Fill it in, then run: hedgeplan plan %s", shellWord(path))
}
