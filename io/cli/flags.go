package cli

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

// yesNoFlags are the settings whose flag means yes when it stands alone.
var yesNoFlags = []string{"whole-units", "serve-all", "backlog"}

// settingFlags are text, which the parser of the Settings sheet reads.
func settingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "robustness", Aliases: []string{"r"}, DefaultText: "0.6",
			Usage: "the share `R` of the best in hindsight to guarantee: 0 to 0.75 (tailored: to 1), 60% or auto"},
		&cli.StringFlag{Name: "policy", DefaultText: "hedged; tailored with flights, On hand or shared space",
			Usage: "the `PLAN` to recommend: hedged, forecast, saa, greedy, robust, coin-flip, tailored or usual"},
		&cli.StringFlag{Name: "penalty", DefaultText: "closest", Usage: "the `KIND` of penalty: closest or paper"},
		&cli.StringFlag{Name: "advice", DefaultText: "forecast, else saa", Usage: "the `SOURCE` to hedge on: forecast, saa or repeat"},
		&cli.StringFlag{Name: "whole-units", DefaultText: "no", Usage: "round the plan to whole units `[yes|no]`"},
		&cli.StringFlag{Name: "serve-all", DefaultText: "no", Usage: "never turn demand away to keep room `[yes|no]`"},
		&cli.StringFlag{Name: "seed", DefaultText: "1", Usage: "a whole number `N` that fixes rounding and simulated scenarios"},
		&cli.StringFlag{Name: "consistency", DefaultText: "follows from R",
			Usage: "for tailored: the share `C` of the forecast's result to guarantee, 0 to 1"},
		&cli.StringFlag{Name: "sales-floor", DefaultText: "0",
			Usage: "for tailored stock: the `SHARE` of the best sales in hindsight to guarantee"},
		&cli.StringFlag{Name: "later-from", Usage: "with dated order lines: the first `DATE` of later demand, such as 2024-01-31"},
		&cli.StringFlag{Name: "later-until", Usage: "the last `DATE` of later demand"},
		&cli.StringFlag{Name: "today", DefaultText: "the day before --later-from", Usage: "the `DATE` of the plan"},
		&cli.StringFlag{Name: "time-zone", Usage: "the `ZONE` that time stamps are converted to, such as America/Chicago or -06:00"},
		&cli.StringFlag{Name: "pace", DefaultText: "125% with flights", Usage: "the most to spend in a day, as a `SHARE` of an even pace, or none"},
		&cli.StringFlag{Name: "least-pace", DefaultText: "0", Usage: "the least `SHARE` of an even pace, as far as the reach allows"},
		switchFlag("quick", "leave out the sweep over R, the comparison with SAA and the prices"),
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
			if err := checkPercentSign(s, flags.Values[s.Name]); err != nil {
				return flags, err
			}
		}
	}
	return flags, flags.Check()
}

// checkPercentSign explains a share such as 70, whose user may well have typed the sign. It is not taken for 70%,
// since a .bat file also drops all that stands between two signs, and that may have been another option.
func checkPercentSign(s job.Setting, value string) error {
	check := func(text string) error { return job.Flags{Values: map[string]string{s.Name: text}}.Check() }
	percent, err := strconv.ParseFloat(value, 64)
	looksStripped := err == nil && percent > 1 && percent <= 100
	isShare := check("1%") == nil
	if !looksStripped || !isShare {
		return nil
	}
	if err := check(value + "%"); err != nil {
		return job.Usagef("%v. A .bat file drops a single %% sign, so write a decimal there", err)
	}
	return job.Usagef("--%s: %s is not a share. For %s%%, write %.10g, or %s%%%% in a .bat file, which drops a single %% sign",
		s.Flag(), value, value, percent/100, value)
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
