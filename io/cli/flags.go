package cli

import (
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

// yesNoFlags are the settings whose flag means yes when it stands alone.
var yesNoFlags = []string{"whole-units", "serve-all"}

// settingFlags are text, which the parser of the Settings sheet reads.
func settingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "robustness", Aliases: []string{"r"}, DefaultText: "0.6",
			Usage: "the share `R` of the best in hindsight to guarantee: 0 to 0.75, 60% or auto"},
		&cli.StringFlag{Name: "policy", DefaultText: "hedged", Usage: "the `PLAN` to recommend: hedged, forecast, saa, greedy, robust or coin-flip"},
		&cli.StringFlag{Name: "penalty", DefaultText: "closest", Usage: "the `KIND` of penalty: closest or paper"},
		&cli.StringFlag{Name: "advice", DefaultText: "forecast, else saa", Usage: "the `SOURCE` to hedge on: forecast, saa or repeat"},
		&cli.StringFlag{Name: "whole-units", DefaultText: "no", Usage: "round the plan to whole units `[yes|no]`"},
		&cli.StringFlag{Name: "serve-all", DefaultText: "no", Usage: "never turn demand away to keep room `[yes|no]`"},
		&cli.StringFlag{Name: "seed", DefaultText: "1", Usage: "a whole number `N` that fixes rounding and simulated scenarios"},
		switchFlag("quick", "leave out the sweep over R and the comparison with SAA"),
	}
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func jsonFlag() cli.Flag {
	return switchFlag("json", "print one JSON document, and nothing else, on standard output")
}

func outputFlag(usage, defaultText string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage, DefaultText: defaultText}
}

// givenSettings collects and checks the settingFlags.
func givenSettings(c *cli.Context) (job.Flags, error) {
	flags := job.Flags{Values: map[string]string{}, Quick: c.Bool("quick")}
	for _, s := range job.Settings {
		if c.IsSet(s.Flag()) {
			flags.Values[s.Name] = c.String(s.Flag())
		}
	}
	return flags, flags.Check()
}

// outputPath gives the workbook to write: the outputFlag, which may name a folder, or else the usual path.
// It must be writable, and none of the files that the command reads.
func outputPath(c *cli.Context, usual string, inputs ...string) (string, error) {
	path := c.String("output")
	switch {
	case !c.IsSet("output"):
		path = usual
	case isFolder(path):
		path = filepath.Join(path, filepath.Base(usual))
	}
	for _, in := range inputs {
		if safefile.Overlaps(path, in) {
			return "", job.Usagef("writing %s would overwrite %s, which this command reads. Choose another name with -o", path, in)
		}
	}
	if err := checkWorkbookName(path); err != nil {
		return "", err
	}
	return path, safefile.Writable(path)
}

func checkWorkbookName(path string) error {
	if !strings.EqualFold(filepath.Ext(path), ".xlsx") {
		return job.Usagef("the name %q must end in .xlsx, or Excel will not open the workbook", path)
	}
	return nil
}
