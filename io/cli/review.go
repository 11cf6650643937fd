package cli

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

func reviewCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "review",
		Usage:     "certify a plan as you edited it, say what the edit costs, and write the sheets to hand over",
		UsageText: "hedgeplan review INPUT [--plan RESULT.xlsx] [-o OUT.xlsx] [--json]",
		Description: `Change the Quantity column of a result's Plan sheet, or add rows there, and save it.
review writes a whole result for that plan, under the settings that it was made with.
An edit that breaks a limit or a rule is refused. The edited result is not touched.

Example:
   hedgeplan review week.xlsx`,
		Flags:  []cli.Flag{planFlag(), outputFlag("write the new result to `FILE`", "NAME.reviewed.xlsx, beside the edited one"), jsonFlag()},
		Action: func(c *cli.Context) error { return runReview(c, con) },
	}
}

func runReview(c *cli.Context, con *console) error {
	in, err := operand(c, "workbook whose plan was edited")
	if err != nil {
		return err
	}
	con.progress("Reading")
	files, err := gather(c, in)
	if err != nil {
		return err
	}
	files.ForgetStaleReview()
	choice, err := choose(c, files)
	if err != nil {
		return err
	}
	book, err := job.ReadPlanned(c.Context, in, choice.Path)
	if err != nil {
		return err
	}
	out, err := outputPath(c, reviewedPath(files.Stem, choice.Path), in, choice.Path)
	if err != nil {
		return err
	}
	plan, err := job.Review(c.Context, book, choice, con.progress("Reviewing"))
	if err != nil {
		return err
	}
	con.progress("Writing")(1, 1)
	saved, err := plan.Save(c.Context, out, job.Keeping{Files: files})
	if err != nil {
		return err
	}
	saved.Notices = slices.Concat(choice.Notices, saved.Notices)
	return printPlan(con, plan, saved)
}

// reviewedPath is beside the edited result, and is never that itself.
func reviewedPath(stem, edited string) string {
	dir, _ := filepath.Split(edited)
	path := dir + stem + period.ReviewedSuffix
	if safefile.Overlaps(path, edited) {
		return fmt.Sprintf("%s%s.reviewed (2).xlsx", dir, stem)
	}
	return path
}
