package cli

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/batch"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/placement"
)

func batchCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "batch",
		Usage:     "plan every workbook in a folder",
		UsageText: "hedgeplan batch FOLDER [-o FOLDER] [--next] [--force] [options]",
		Description: `Each NAME.xlsx gets NAME.result.xlsx or, if it cannot be planned, NAME.problems.txt.
A bad file never stops the others. batch-summary.xlsx has a row for each. A workbook keeps its result
if neither it nor the options have changed. One that is settled or booked, or whose Actuals have come in,
is closed, and left alone. A result whose plan changes is first kept in the folder earlier.
The exit code is the highest of any file.

Examples:
   hedgeplan batch plans
   hedgeplan batch plans --next
   hedgeplan batch plans -r auto -o auto-results
   hedgeplan batch "plans/week-12*.xlsx"`,
		Flags: slices.Concat([]cli.Flag{
			outputFlag("write the results to `FOLDER`", "results, inside the input folder"),
			switchFlag("next", "first settle and book each workbook whose Actuals are in, and make its next workbook"),
			switchFlag("force", "plan unchanged and closed workbooks too"),
		}, settingFlags(), []cli.Flag{jsonFlag()}),
		Action: func(c *cli.Context) error { return runBatch(c, con) },
	}
}

// A batchDocument is what batch --json prints. It has errors only if the summary could not be written.
type batchDocument struct {
	Format  int              `json:"format"`
	Errors  []placement.Note `json:"errors,omitempty"`
	Files   []batch.File     `json:"files"`
	Skipped []batch.Skip     `json:"skipped"`
}

func runBatch(c *cli.Context, con *console) error {
	folder, err := operand(c, "folder of workbooks")
	if err != nil {
		return err
	}
	pattern := ""
	if isPattern(folder) {
		folder, pattern = filepath.Dir(folder), filepath.Base(folder)
	}
	if exists(folder) && !isFolder(folder) {
		return misuse(c, "%s is a file, not a folder. Use plan for one workbook.", folder)
	}
	flags, err := givenSettings(c)
	if err != nil {
		return err
	}
	out, err := batch.Run(c.Context, batch.Options{
		Folder: folder, Pattern: pattern, Output: cmp.Or(c.String("output"), filepath.Join(folder, period.ResultsFolder)),
		Flags: flags, Force: c.Bool("force"), Next: c.Bool("next"), Progress: con.progress("Planning"),
	})
	if out == nil {
		return err
	}
	for _, file := range out.Files {
		printFile(con, file)
	}
	for _, skip := range out.Skipped {
		con.say("%-10s %s (%s)", "skipped", skip.Name, skip.Reason)
	}
	code, notes := job.Explain(err)
	if err == nil {
		con.printSaved([]string{"", batch.Tally(out.Files)}, nil, out.Summary)
	}
	con.printErrors(notes)
	if con.json {
		document := batchDocument{report.Format, notes, append([]batch.File{}, out.Files...), append([]batch.Skip{}, out.Skipped...)}
		if err := con.printJSON(document); err != nil {
			return err
		}
	}
	return reportedError{max(code, out.ExitCode())}
}

func printFile(con *console, file batch.File) {
	const indent = ""
	warnings := ""
	if len(file.Warnings) > 0 {
		warnings = " (" + count(len(file.Warnings), "warning") + ")"
	}
	con.say("%-10s %s%s", file.Status, file.Input, warnings)
	for k, n := range file.Errors {
		if k > 0 && file.Problems != nil {
			con.say("%-10s ... and more, in %s", indent, *file.Problems)
			break
		}
		con.say("%-10s %s", indent, n)
	}
	for _, notice := range slices.Concat(file.Notices, file.Attention) {
		con.say("%-10s %s", indent, notice)
	}
}
