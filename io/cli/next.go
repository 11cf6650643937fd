package cli

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/batch"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

func nextCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "next",
		Usage:     "make the next period's input, with stock, spend, backlog and history carried over",
		UsageText: "hedgeplan next INPUT [--plan RESULT.xlsx] [-o NEXT.xlsx] [--json]",
		Description: `The Plan sheet of RESULT.xlsx is taken as carried out, and is checked as settle does.
With Actuals, the period is settled too: they join the history, and the Track record
gains a row. Without, only the plan is booked. No file is changed or overwritten.

Example:
   hedgeplan next week-12.xlsx    makes week-13.xlsx`,
		Flags: []cli.Flag{
			planFlag(),
			outputFlag("write the next input to `FILE`, which must be new", "a free name beside INPUT"),
			&cli.StringFlag{Name: "backlog", DefaultText: "no with pacing, else yes", Usage: "carry unserved demand over `[yes|no]`"},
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
	Workbook   string           `json:"workbook"`
}

func runNext(c *cli.Context, con *console) error {
	in, err := operand(c, "workbook to carry over")
	if err != nil {
		return err
	}
	con.progress("Carrying over")
	files, err := gather(c, in)
	if err != nil {
		return err
	}
	choice, err := choose(c, files)
	if err != nil {
		return err
	}
	out, err := newInputPath(c, files.Place, choice.Path)
	if err != nil {
		return err
	}
	next, err := job.Next(c.Context, in, choice, filepath.Base(out), c.String("backlog"))
	if err != nil {
		return err
	}
	for _, b := range files.BookedIn(bookingsBeside(c, files.Place)) {
		next.Warnings = append(next.Warnings, placement.Note{Where: b.In, Message: fmt.Sprintf(
			"this workbook has %s booked already. Go on with only one of it and %s", b.Input, filepath.Base(out))})
	}
	if err := next.Create(c.Context, out); err != nil {
		return err
	}
	printNext(con, next, choice, out)
	if !con.json {
		return nil
	}
	none := []placement.Note{}
	return con.printJSON(nextDocument{
		Format: report.Format, Settled: next.Settled, Booked: next.Booked, FillIn: next.FillIn,
		NotCarried: append(none, next.NotCarried...), Warnings: append(none, next.Warnings...), Workbook: filepath.Base(out),
	})
}

// newInputPath objects to the output before any work is done.
func newInputPath(c *cli.Context, place period.Place, plan string) (string, error) {
	var taken []string
	folder := filepath.Clean(place.Folder)
	if isFolder(c.String("output")) {
		folder = c.String("output")
	}
	entries, _ := os.ReadDir(folder) // a name that is taken all the same is refused below
	for _, e := range entries {
		taken = append(taken, e.Name())
	}
	out, err := outputPath(c, place.Folder+period.NextName(place.Stem, taken), place.Input, plan)
	if err != nil {
		return "", err
	}
	if _, err := os.Lstat(out); err == nil {
		return "", &fs.PathError{Op: "write", Path: out, Err: fs.ErrExist}
	}
	return out, nil
}

// bookingsBeside is only worth its time where the name of the next input is not given.
func bookingsBeside(c *cli.Context, place period.Place) (all [][]period.Booking) {
	if c.IsSet("output") {
		return nil
	}
	names, _ := batch.Workbooks(filepath.Clean(place.Folder)) // it only costs a warning
	for _, name := range names {
		all = append(all, period.Bookings(c.Context, place.Folder+name))
	}
	return all
}

func printNext(con *console, next *job.Carried, choice period.Choice, path string) {
	con.printNotes("warning", next.Warnings)
	for _, sentence := range slices.Concat(choice.Notices, next.Booked) {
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
