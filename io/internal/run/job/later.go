package job

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Read reads an input under the flags.
func (f Flags) Read(ctx context.Context, path string) (*input.Book, error) {
	overrides, err := f.overrides()
	if err != nil {
		return nil, err
	}
	return input.Read(ctx, path, overrides...)
}

func (f Flags) overrides() ([]input.Override, error) {
	var overrides []input.Override
	for _, name := range input.DaySettings {
		value, ok := f.Values[name]
		if !ok {
			continue
		}
		flag := "--" + Setting{Name: name}.Flag()
		o, err := input.ParseOverride(name, value, "flag "+flag)
		if err != nil {
			return nil, Usagef("%s: %v", flag, err)
		}
		overrides = append(overrides, o)
	}
	return overrides, nil
}

// readAsRecord is the row of a Run sheet that names the release whose way of reading was used, if that was not today's.
const readAsRecord = "Read as by"

// ReadPlanned reads an input as it was read for a plan: with the same days, so that it has the same scenarios and stock.
func ReadPlanned(ctx context.Context, path, planPath string) (*input.Book, error) {
	run, _ := input.ReadRun(ctx, planPath) // what is wrong with the file is said when its plan is read
	return readPlanned(ctx, input.Way{}, path, planPath, run)
}

// readPlanned reads the input of an earlier release's plan as that release did, wherever that comes nearer to what the plan records.
func readPlanned(ctx context.Context, way input.Way, path, planPath string, run map[string]string) (*input.Book, error) {
	planName := filepath.Base(planPath)
	for _, name := range input.DaySettings {
		if o, err := input.ParseOverride(name, run[name], "Run sheet of "+planName); err == nil {
			way.Overrides = append(way.Overrides, o)
		}
	}
	way.As = input.Release(run[readAsRecord])
	book, err := way.Read(ctx, path)
	if run == nil || run[report.RowsRecord] != "" || book == nil {
		return book, err
	}
	var differences []placement.Note
	if err == nil {
		differences = changes(book, run, planName)
		if slices.ContainsFunc(book.Problems, input.HasFlights) { // which no earlier release read
			differences = append(differences, placement.Note{})
		}
	}
	for _, way.As = range []input.Release{input.SecondRelease, input.FirstRelease} {
		if err == nil && len(differences) == 0 {
			break
		}
		other, otherErr := way.Read(ctx, path)
		if otherErr != nil {
			continue
		}
		if fewer := changes(other, run, planName); len(fewer) < len(differences) || err != nil && len(fewer) == 0 {
			book, err, differences = other, nil, fewer
			book.Warnings, book.Alerts = slices.Insert(book.Warnings, 0, placement.Note{Where: planName, Message: fmt.Sprintf(
				"an earlier release made this plan, so the input is read as it was then: %s. A new plan would read it differently",
				readThen[way.As])}), book.Alerts+1
		}
	}
	return book, err
}

var readThen = map[input.Release]string{
	input.SecondRelease: "every row counts as it stands, whatever its status, unit or flight",
	input.FirstRelease:  "with no On hand, Products or Rules sheet, and no column that came with them",
}

// laterEntries lists the settings that the reader applied, for a Run sheet, if they are set.
func laterEntries(book *input.Book) (entries []report.Entry) {
	values := map[string]string{
		input.LaterFrom: book.Later.From.Format(time.DateOnly), input.LaterUntil: book.Later.Until.Format(time.DateOnly),
		input.Today: book.Today.Format(time.DateOnly), input.TimeZone: cmp.Or(book.Zone, time.UTC).String(),
	}
	for _, name := range input.DaySettings {
		if source := book.Origins[name]; source != "" {
			entries = append(entries, report.Entry{Name: name, Value: values[name], Source: source})
		}
	}
	if book.ReadAs != "" {
		entries = append(entries, report.Entry{Name: readAsRecord, Value: string(book.ReadAs), Source: "for settle"})
	}
	return entries
}
