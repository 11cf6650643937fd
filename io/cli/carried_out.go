package cli

import (
	"os"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
)

func planFlag() cli.Flag {
	return &cli.StringFlag{Name: "plan", Usage: "the result `FILE` whose Plan sheet counts", DefaultText: "the one beside INPUT, or in results"}
}

// gather finds the outputs of an input. A copy that cannot be read stands in the way only if the plan is not named.
func gather(c *cli.Context, in string) (*period.Files, error) {
	if _, err := os.Stat(in); err != nil {
		return nil, err
	}
	place := period.PlaceOf(in)
	files, err := place.Gather(c.Context, func() period.Inputs {
		book, _ := input.Read(c.Context, in) // what is wrong with it is said when it is read for good
		return job.InputsOf(book)
	})
	if err != nil && c.String("plan") != "" {
		return &period.Files{Place: place}, c.Err()
	}
	return files, err
}

// choose gives the result of the planFlag, or else finds it. With none to find, the command line lacks it.
func choose(c *cli.Context, files *period.Files) (period.Choice, error) {
	if c.String("plan") == "" && files.Latest() == nil {
		return period.Choice{}, misuse(c, "%s has no result of this period beside it, or in the folder %s. Plan it first, "+
			"or name the result, as in --plan %s.", files.Input, period.ResultsFolder, shellWord(files.Beside(period.ResultSuffix)))
	}
	return files.Choose(c.Context, c.String("plan"))
}
