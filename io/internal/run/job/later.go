package job

import (
	"context"
	"path/filepath"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
)

// laterSettings are applied as the input is read, since they decide its scenarios.
var laterSettings = []string{input.LaterFrom, input.LaterUntil}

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
	for _, name := range laterSettings {
		value, ok := f.Values[name]
		if !ok {
			continue
		}
		flag := "--" + Setting{Name: name}.Flag()
		day, err := input.ParseDay(value)
		if err != nil {
			return nil, Usagef("%s: %v", flag, err)
		}
		overrides = append(overrides, input.Override{Name: name, Day: day, Where: "flag " + flag})
	}
	return overrides, nil
}

// ReadPlanned reads an input with the Later dates that a plan was made with, so that it has the same scenarios.
func ReadPlanned(ctx context.Context, path, planPath string) (*input.Book, error) {
	run, _ := input.ReadRun(ctx, planPath) // what is wrong with the file is said when its plan is read
	return input.Read(ctx, path, plannedDates(run, planPath)...)
}

func plannedDates(run map[string]string, planPath string) []input.Override {
	var overrides []input.Override
	for _, name := range laterSettings {
		if day, err := input.ParseDay(run[name]); err == nil {
			overrides = append(overrides, input.Override{Name: name, Day: day, Where: "Run sheet of " + filepath.Base(planPath)})
		}
	}
	return overrides
}

// laterEntries lists the dates for a Run sheet, if they are set.
func laterEntries(book *input.Book) []report.Entry {
	if book.Later.From.IsZero() {
		return nil
	}
	return []report.Entry{
		{Name: input.LaterFrom, Value: book.Later.From.Format(time.DateOnly), Source: book.Origins[input.LaterFrom]},
		{Name: input.LaterUntil, Value: book.Later.Until.Format(time.DateOnly), Source: book.Origins[input.LaterUntil]},
	}
}
