package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/carry"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/io/internal/write/starter"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Carried is the next period's input, ready to be saved.
type Carried struct {
	carry.Next
	Workbook   []byte
	Settlement *Settlement
	Settled    bool             // the input had Actuals
	Warnings   []placement.Note // on the input and the plan
}

// Next books the chosen plan, and any Actuals, on the input at path. Name is that of the next input.
// Backlog, unless it is empty, beats that setting.
func Next(ctx context.Context, path string, choice period.Choice, name, backlog string) (*Carried, error) {
	planPath, planName := choice.Path, filepath.Base(choice.Path)
	run, _ := input.ReadRun(ctx, planPath) // what is wrong with the file is said when its plan is read
	book, err := readPlanned(ctx, input.Way{Transcribed: true}, path, planPath, run)
	if err != nil {
		return nil, err
	}
	if backlog != "" {
		if err := book.SetBacklog(backlog); err != nil {
			return nil, Usagef("--backlog: %v", err)
		}
	}
	if err := refuseBooked(book, planName, period.Origin(run)); err != nil { // before it is refused for not fitting
		return nil, err
	}
	if book.Unbookable != nil {
		return nil, &placement.InputError{Notes: book.Unbookable}
	}
	settlement, err := Account(ctx, book, choice)
	if err != nil {
		return nil, err
	}
	sum := cmp.Or(period.Origin(run), settlement.plan.SHA256) // one that has lost its Run sheet is told by its own bytes
	if err := refuseBooked(book, planName, sum); err != nil {
		return nil, err
	}
	c := &Carried{Settlement: settlement, Settled: book.HasActuals, Warnings: settlement.Run.Warnings, Next: carry.Over(carry.Period{
		Book: book, PlanName: planName, Fingerprint: period.Print(sum), Plan: settlement.plan.Rows, Settlements: settlement.Products,
		Promised: settlement.Run.Promise,
	})}
	c.Warnings = append(slices.Clip(c.Warnings), c.Doubts...)
	c.NotCarried = append(c.NotCarried, flagsLeft(book, run, planName)...)
	if strings.EqualFold(filepath.Ext(path), ".xlsm") {
		c.Warnings = append(slices.Clip(c.Warnings), placement.Note{Where: book.Name, Message: "its macros are not carried into " + name +
			". Copy them there if you need them; this workbook keeps them"})
	}
	c.Workbook, err = starter.Carried(ctx, c.Book, starter.Cover{
		Title: "The period after " + book.Name, Booked: strings.Join(c.Booked, " "), Site: book.Words.Site, Demand: book.Words.Demand,
		FillIn: lines(c.FillIn), NotCarried: lines(c.NotCarried),
	})
	if err := Reopen(ctx, name, c.Workbook, err); err != nil { // or damage would pass for something to mend
		return nil, err
	}
	return c, c.readBack(ctx, name, book.ReadAs)
}

// Create writes the next input, marked so that batch knows it until it is filled in.
func (c *Carried) Create(ctx context.Context, path string) error {
	return safefile.CreateUnfilled(ctx, path, c.Workbook)
}

func refuseBooked(book *input.Book, planName, sha256 string) error {
	where := book.Booked[period.Print(sha256)]
	if sha256 == "" || where == "" {
		return nil
	}
	return Refuse(where, "%s, or another plan for the same input, is booked in %s already, and would count twice. "+
		"Plan %[2]s and give that result. To book the earlier period anew, give the input that it was planned from", planName, book.Name)
}

// flagsLeft names the settings that the plan had from the command line.
func flagsLeft(book *input.Book, run map[string]string, planName string) (left []placement.Note) {
	_, entries, _ := Flags{}.Apply(book) // a wrong setting is found when the next input is planned
	for _, e := range entries {
		isSetting := slices.ContainsFunc(Settings, func(s Setting) bool { return s.Name == e.Name && s.show != nil })
		if isSetting && run[e.Name] != "" && run[e.Name] != e.Value {
			left = append(left, placement.Note{Where: planName, Message: fmt.Sprintf(
				"its %s of %s, which is not that of the input. Enter it on Settings if it is to stay", e.Name, run[e.Name])})
		}
	}
	return left
}

func lines(notes []placement.Note) []string {
	list := make([]string, len(notes))
	for k, n := range notes {
		list[k] = n.String() + "."
	}
	return list
}

// readBack makes sure that the reader finds each table as it was meant. What it refuses is left for the planner to mend.
func (c *Carried) readBack(ctx context.Context, name string, as input.Release) error {
	book, err := input.Way{As: as, Transcribed: true}.ReadWorkbook(ctx, name, c.Workbook)
	if refusal, ok := errors.AsType[*placement.InputError](err); ok {
		for _, n := range refusal.Notes {
			c.FillIn = append(c.FillIn, placement.Note{Where: n.Where, Message: "a correction, since " + n.Message})
		}
		return nil
	}
	if err != nil {
		return err
	}
	for _, meant := range c.Sheets {
		if meant.Role != track.BookedSheet && len(meant.Rows) > 0 && !readsAs(meant, book.Transcript.Sheet(meant.Role)) {
			return Refuse(meant.Name, "this sheet would be read differently in the next input, so that was not written. "+
				"Lay it out as a list with the headers of hedgeplan init, and rename any row that looks like a total")
		}
	}
	return nil
}

func readsAs(meant, found *transcript.Sheet) bool {
	differs := func(c transcript.Column) bool { return c.Role != "" && meant.Filled(c.Role) != found.Filled(c.Role) }
	return found != nil && len(found.Rows) == len(meant.Rows) && !slices.ContainsFunc(slices.Concat(meant.Columns, found.Columns), differs)
}
