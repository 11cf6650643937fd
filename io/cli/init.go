package cli

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/io/internal/write/starter"
)

func initCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "init",
		Usage:     "make a workbook to fill in, with example rows",
		UsageText: "hedgeplan init fulfilment|stock|ads FILE.xlsx [--blank]",
		Description: `fulfilment   which warehouse ships the orders you have now, from the stock on hand
stock        how many units to put in each warehouse, before any order
ads          which campaign gets the pushes you can send today, over flights that overlap

The example rows are invented, and can be planned as they are. An existing file is never overwritten.
Each job has a short page: docs/fulfilment.md, docs/stock.md and docs/pacing.md.

Examples:
   hedgeplan init fulfilment week.xlsx
   hedgeplan init ads pacing.xlsx --blank`,
		Flags:  []cli.Flag{switchFlag("blank", "leave out the example rows")},
		Action: func(c *cli.Context) error { return runInit(c, con) },
	}
}

func runInit(c *cli.Context, con *console) error {
	if c.NArg() != 2 {
		return misuse(c, "name a template and a file, as in: hedgeplan init fulfilment week.xlsx.")
	}
	kind, path := strings.Replace(strings.ToLower(c.Args().Get(0)), "fulfillment", "fulfilment", 1), c.Args().Get(1)
	if !slices.Contains(starter.Kinds, kind) {
		return misuse(c, "there is no template %q.%s The templates are %s.",
			kind, suggest(kind, "", starter.Kinds), strings.Join(starter.Kinds, ", "))
	}
	if err := checkWorkbookName(path); err != nil {
		return err
	}
	data, err := starter.Template(kind, c.Bool("blank"))
	if err := job.Reopen(c.Context, path, data, err); err != nil {
		return err
	}
	if err := safefile.Create(c.Context, path, data); err != nil {
		return err
	}
	for _, notice := range safefile.LengthNotices(path) {
		con.say("%s", notice)
	}
	con.say("Wrote %s", path)
	if c.Bool("blank") {
		con.say("Fill it in as its first sheet says, then run: hedgeplan plan %s", shellWord(path))
	} else {
		con.say("Its rows are invented. To see them planned, run: hedgeplan plan %s", shellWord(path))
	}
	return nil
}

// shellWord quotes a path with spaces, in the way that all common shells accept.
func shellWord(path string) string {
	if strings.ContainsAny(path, " &()") {
		return `"` + path + `"`
	}
	return path
}
