package cli

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

func planCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "plan",
		Usage:     "plan one workbook, and write the result beside it",
		UsageText: "hedgeplan plan INPUT [-o RESULT.xlsx] [options]",
		Description: `INPUT is an .xlsx or .xlsm workbook, or a folder of CSV files named after the sheets.
It is never changed. An option beats the same row of the Settings sheet.

Examples:
   hedgeplan plan week.xlsx
   hedgeplan plan week.xlsx -r 70% -o careful.xlsx    a stronger guarantee
   hedgeplan plan week.xlsx -r auto                   let the scenarios choose R
   hedgeplan plan week.xlsx --policy forecast         audit your own plan`,
		Flags: slices.Concat([]cli.Flag{outputFlag("write the result to `FILE`", "NAME.result.xlsx")}, settingFlags(),
			[]cli.Flag{jsonFlag()}),
		Action: func(c *cli.Context) error { return runPlan(c, con) },
	}
}

func runPlan(c *cli.Context, con *console) error {
	in, err := operand(c, "workbook to plan")
	if err != nil {
		return err
	}
	flags, err := givenSettings(c)
	if err != nil {
		return err
	}
	con.progress("Reading")
	book, err := flags.Read(c.Context, in)
	if err != nil {
		return err
	}
	out, err := outputPath(c, period.PlaceOf(in).Beside(period.ResultSuffix), in)
	if err != nil {
		return err
	}
	plan, err := job.Solve(c.Context, book, flags, con.progress("Planning"))
	if err != nil {
		return err
	}
	con.progress("Writing")(1, 1)
	// Without these, a result of the period before is kept as any other is.
	files, _ := period.PlaceOf(in).Gather(c.Context, func() period.Inputs { return job.InputsOf(book) })
	saved, err := plan.Save(c.Context, out, job.Keeping{Files: files})
	if err != nil {
		return err
	}
	return printPlan(con, plan, saved)
}

func printPlan(con *console, plan *job.Plan, saved safefile.Saved) error {
	con.printSaved(report.Verdict(plan.Run, plan.Outcome), plan.Run.Warnings, saved)
	if con.json {
		return report.PlanJSON(&con.out, plan.Run, plan.Outcome)
	}
	return nil
}
