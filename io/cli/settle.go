package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
)

func settleCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "settle",
		Usage:     "allocate the Actuals in the room that a committed plan left",
		UsageText: "hedgeplan settle INPUT [--plan RESULT.xlsx] [-o OUT.xlsx] [--json]",
		Description: `When the later demand is known, put it on the Actuals sheet of INPUT. The Plan sheet of
RESULT.xlsx is taken as carried out, with any edits of yours: it is checked, not solved again.
The outcome is set beside the best in hindsight, the forecast and the guarantee.
Rows of the Actuals that name a Site are taken as they happened.

Example:
   hedgeplan settle week.xlsx`,
		Flags: []cli.Flag{
			planFlag(),
			outputFlag("write the settlement to `FILE`", "NAME.settled.xlsx"),
			jsonFlag(),
		},
		Action: func(c *cli.Context) error { return runSettle(c, con) },
	}
}

func runSettle(c *cli.Context, con *console) error {
	in, err := operand(c, "workbook to settle")
	if err != nil {
		return err
	}
	con.progress("Reading")
	files, err := gather(c, in)
	if err != nil {
		return err
	}
	choice, err := choose(c, files)
	if err != nil {
		return err
	}
	book, err := job.ReadPlanned(c.Context, in, choice.Path)
	if err != nil {
		return err
	}
	out, err := outputPath(c, files.Beside(period.SettledSuffix), in, choice.Path)
	if err != nil {
		return err
	}
	con.progress("Settling")
	settlement, err := job.Settle(c.Context, book, choice)
	if err != nil {
		return err
	}
	con.progress("Writing")(1, 1)
	saved, err := settlement.Save(c.Context, out)
	if err != nil {
		return err
	}
	saved.Notices = append(choice.Notices, saved.Notices...)
	con.printSaved(report.SettlementVerdict(settlement.Run, settlement.Products), settlement.Run.Warnings, saved)
	if con.json {
		return report.SettlementJSON(&con.out, settlement.Run, settlement.Products)
	}
	return nil
}
