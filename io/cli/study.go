package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/study"
	"github.com/hedgeplan/hedgeplan/io/internal/study/studyreport"
	"github.com/hedgeplan/hedgeplan/io/internal/study/trips"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	defaultTrials = 100
	defaultMetres = 1000    // of reach, and of jitter
	maxMetres     = 100_000 // more than any city
)

func studyCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:        "study",
		Usage:       "run the experiments of the paper behind hedgeplan",
		UsageText:   "hedgeplan study synthetic [options]\nhedgeplan study rides --trips FILE.csv [options]",
		Description: "Each study writes a workbook with charts, and sets the paper's findings beside its own.\nEach has its own --help.",
		Subcommands: []*cli.Command{syntheticCommand(con), ridesCommand(con)},
		Action: func(c *cli.Context) error {
			name := c.Args().First()
			if name != "" {
				return misuse(c, "there is no study %q.%s The studies are synthetic and rides.", name,
					suggest(name, "", []string{"synthetic", "rides"}))
			}
			return misuse(c, "name a study: synthetic or rides.")
		},
	}
}

func syntheticCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "synthetic",
		Usage:     "compare the policies on random graphs, with advice from 1 to 50 samples",
		UsageText: "hedgeplan study synthetic [-o OUT.xlsx] [options]",
		Description: `12 sites and 6 + 6 demands, for three ranges of weights and two of probabilities, with and
without distribution shift. Each policy is scored on fresh scenarios, as a share of hindsight.

Examples:
   hedgeplan study synthetic
   hedgeplan study synthetic --trials 10 -o first-look.xlsx`,
		Flags:  studyFlags("synthetic"),
		Action: func(c *cli.Context) error { return runSynthetic(c, con) },
	}
}

func ridesCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "rides",
		Usage:     "compare the policies on riders and drivers drawn from trip records",
		UsageText: "hedgeplan study rides --trips FILE.csv [-o OUT.xlsx] [options]",
		Description: `Each trial matches 50 + 50 riders, from two quarters of an hour, to 100 drivers. The file needs the
time, latitude and longitude of both ends of each trip, headed as the City of Chicago heads them
(Trip Start Timestamp, Pickup Centroid Latitude...) or as New York does (pickup_datetime,
pickup_latitude...). It may have millions of rows, and is never changed.

Examples:
   hedgeplan study rides --trips taxi.csv
   hedgeplan study rides --trips chicago-2022.csv --area paper --hours paper --dates paper
   hedgeplan study rides --trips taxi.csv --reach 250    the reach in the authors' notebook`,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "trips", Usage: "the CSV `FILE` of trip records"},
			&cli.StringFlag{Name: "area", DefaultText: study.All,
				Usage: "use only the `AREA` SOUTH,NORTH,WEST,EAST; paper is " + trips.PaperArea},
			&cli.StringFlag{Name: "hours", DefaultText: study.All, Usage: "use only these `HOURS` of the day; paper is " + trips.PaperHours},
			&cli.StringFlag{Name: "dates", DefaultText: study.All, Usage: "use only these `DAYS`; paper is " + trips.PaperDates},
			&cli.StringFlag{Name: "reach", DefaultText: strconv.Itoa(defaultMetres),
				Usage: "a driver can take a rider within these `METRES`"},
			&cli.StringFlag{Name: "jitter", DefaultText: strconv.Itoa(defaultMetres),
				Usage: "move each place at random by up to these `METRES`"},
		}, studyFlags("rides")),
		Action: func(c *cli.Context) error { return runRides(c, con) },
	}
}

func studyPath(name string) string { return "study-" + name + ".xlsx" }

func studyFlags(name string) []cli.Flag {
	return []cli.Flag{
		outputFlag("write the workbook to `FILE`", studyPath(name)),
		&cli.StringFlag{Name: "trials", DefaultText: strconv.Itoa(defaultTrials),
			Usage: fmt.Sprintf("the number `N` of trials, up to %d", study.MaxTrials)},
		&cli.StringFlag{Name: "seed", DefaultText: "1", Usage: "a whole number `N` that fixes all that is random"},
		&cli.StringFlag{Name: "penalty", DefaultText: string(adwords.Paper), Usage: "the `KIND` of penalty in the charts: paper or closest"},
		jsonFlag(),
	}
}

// studySettings reads a study's flags, and lists each setting for the Run sheet. It keeps the first mistake.
type studySettings struct {
	c       *cli.Context
	entries []report.Entry
	err     error
}

// readStudyFlag passes the flag of this name, if it was given, to set. Value points to what that changes.
func readStudyFlag[T any](s *studySettings, name string, value *T, set func(string) error) {
	flag, source := strings.ToLower(name), "default"
	if s.c.IsSet(flag) {
		source = "flag --" + flag
		err := set(s.c.String(flag))
		if err != nil && s.err == nil {
			s.err = job.Usagef("--%s: %v", flag, err)
		}
	}
	s.entries = append(s.entries, report.Entry{Name: name, Value: fmt.Sprint(*value), Source: source})
}

func (s *studySettings) options() study.Options {
	trials, plan := defaultTrials, placement.DefaultSettings()
	plan.Penalty = adwords.Paper
	readStudyFlag(s, "Trials", &trials, func(text string) (err error) {
		trials, err = strconv.Atoi(strings.TrimSpace(text))
		if err != nil || trials < 1 || trials > study.MaxTrials {
			return fmt.Errorf("%q is not a number of trials. Use a whole number from 1 to %d", text, study.MaxTrials)
		}
		return nil
	})
	readStudyFlag(s, "Seed", &plan.Seed, func(text string) error { return input.ApplySetting(&plan, "Seed", text) })
	readStudyFlag(s, "Penalty", &plan.Penalty, func(text string) error { return input.ApplySetting(&plan, "Penalty", text) })
	return study.Options{Trials: trials, Seed: plan.Seed, Penalty: plan.Penalty}
}

// metres reads a distance. It is whole, so that 1.000 is never taken for one metre.
func (s *studySettings) metres(name string, least int) float64 {
	metres := defaultMetres
	readStudyFlag(s, name, &metres, func(text string) (err error) {
		metres, err = strconv.Atoi(strings.TrimSpace(strings.TrimSuffix(text, "m")))
		if err != nil || metres < least || metres > maxMetres {
			return fmt.Errorf("%q is not a distance. Use whole metres from %d to %d, in plain digits", text, least, maxMetres)
		}
		return nil
	})
	return float64(metres)
}

func runSynthetic(c *cli.Context, con *console) error {
	if c.NArg() > 0 {
		return misuse(c, "this study reads no file, so %q is not understood. Name the workbook to write with -o.", c.Args().First())
	}
	settings := studySettings{c: c}
	options := settings.options()
	if settings.err != nil {
		return settings.err
	}
	out, err := outputPath(c, studyPath("synthetic"))
	if err != nil {
		return err
	}
	result, err := study.RunSynthetic(c.Context, options, con.progress("Running trials"))
	if err != nil {
		return err
	}
	return saveStudy(c, con, out, studyreport.Synthetic(job.Version(), settings.entries, result))
}

func runRides(c *cli.Context, con *console) error {
	in := c.String("trips")
	switch {
	case in == "":
		return misuse(c, "name the file of trips, as in: hedgeplan study rides --trips FILE.csv.")
	case c.NArg() > 0:
		return misuse(c, "%q is not understood. Put quotes around a name with spaces.", c.Args().First())
	}
	settings := studySettings{c: c}
	options := study.RideOptions{Options: settings.options(), Reach: settings.metres("Reach", 1), Jitter: settings.metres("Jitter", 0)}
	var filter trips.Filter
	readStudyFlag(&settings, "Area", &filter.Area, filter.Area.Set)
	readStudyFlag(&settings, "Hours", &filter.Hours, filter.Hours.Set)
	readStudyFlag(&settings, "Dates", &filter.Dates, filter.Dates.Set)
	if settings.err != nil {
		return settings.err
	}
	if isFolder(in) {
		return misuse(c, "--trips needs a CSV file, and %s is a folder.", in)
	}
	out, err := outputPath(c, studyPath("rides"), in)
	if err != nil {
		return err
	}
	sample, err := trips.Read(c.Context, in, filter, options.Options, con.progress("Reading trips"))
	if err != nil {
		return err
	}
	result, err := study.RunRides(c.Context, options, sample.Rides, con.progress("Running trials"))
	if errors.Is(err, study.ErrNoLanes) {
		return job.Refuse(sample.Name, "in every trial, no rider is within %v m of a driver. Give a larger --reach", options.Reach)
	} else if err != nil {
		return err
	}
	return saveStudy(c, con, out, studyreport.Rides(job.Version(), settings.entries, sample, result))
}

func saveStudy(c *cli.Context, con *console, path string, r *studyreport.Report) error {
	con.progress("Writing")(1, 1)
	saved, err := job.SaveWorkbook(c.Context, path, func(w io.Writer) error { return r.Write(c.Context, w) })
	if err != nil {
		return err
	}
	con.printSaved(r.Verdict, r.Warnings, saved)
	if con.json {
		return con.printJSON(r.Document)
	}
	return nil
}
