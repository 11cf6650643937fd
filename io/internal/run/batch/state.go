package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A state is where an input stands in its period.
type state struct {
	book    *input.Book // nil if it is refused
	refusal error
	files   *period.Files
	inputs  period.Inputs

	unfilled    bool           // it is as next wrote it
	booking     period.Booking // In is empty if it is not booked
	alsoIn      []period.Booking
	currency    report.Currency
	settlement  *period.Result
	lateActuals bool   // they were entered or changed after the result was made
	closedBy    string // why it is closed, as a sentence; empty if it is open
}

// look reads the input and the files around it.
func (t *task) look(ctx context.Context, last *record) (*state, error) {
	if err := t.room.resize(ctx, readingCost(t.inputPath())); err != nil {
		return nil, err
	}
	s := &state{unfilled: safefile.Unfilled(t.inputPath())}
	book, err := t.Flags.Read(ctx, t.inputPath())
	_, refused := errors.AsType[*placement.InputError](err)
	switch {
	case err != nil && !refused:
		return nil, err
	case refused && book == nil && period.IsOutput(ctx, t.inputPath()): // with a book, it is an input that has a copy of the sheet
		return nil, errOwnOutput
	case refused:
		s.refusal = err
	default:
		s.book, s.inputs, s.currency = book, job.InputsOf(book), report.Currency(book.Words.Currency)
	}
	if s.files, err = t.place().Gather(ctx, func() period.Inputs { return s.inputs }); err != nil {
		return nil, err
	}
	if found := s.files.BookedIn(t.bookings); found != nil {
		s.booking, s.alsoIn = found[0], found[1:]
	}
	if s.booking.In == "" && s.files.Has(last.Booked.Fingerprint) { // the next workbook has left the folder
		s.booking = last.Booked
	}
	s.settlement, s.lateActuals = s.files.Settled(s.inputs), s.files.ActualsCameLater(s.inputs)
	switch {
	case s.book != nil && s.files.MovedOn(s.inputs):
	case s.booking.In != "":
		s.closedBy = "Its plan is booked in " + s.booking.In + "."
	case s.settlement != nil:
		s.closedBy = "Its plan is settled in " + s.files.Short(s.settlement.Path) + "."
	case s.lateActuals:
		s.closedBy = "Its Actuals were entered after it was planned."
	}
	return s, nil
}

// waits reports whether it is a next workbook with nothing new to plan. Force plans one that has a backlog.
func (s *state) waits(force bool) bool {
	if s.unfilled && (!force || s.book == nil) {
		return true
	}
	asks := func(p *placement.Problem) bool {
		return p.Stock != nil && p.Stock.Quantity > 0 || slices.ContainsFunc(p.Demands, func(d placement.Demand) bool { return d.Quantity > 0 })
	}
	return s.book != nil && len(s.book.Booked) > 0 && !s.book.HasActuals && s.files.Latest() == nil && !slices.ContainsFunc(s.book.Problems, asks)
}

// carriedOut is the plan that was booked or settled, if it is still there, and else the only one that could be.
func (s *state) carriedOut(ctx context.Context) (period.Choice, error) {
	path := ""
	if s.booking.In != "" {
		path = s.files.Named(s.booking.Plan, s.booking.Fingerprint)
	} else if s.settlement != nil {
		path = s.files.Named(s.settlement.Run[period.CommittedRecord], "")
	}
	if path != "" {
		return period.Choice{Path: path}, nil
	}
	choice, err := s.files.Choose(ctx, "")
	if err != nil {
		choice.Path = ""
	}
	return choice, err
}

// closed describes a period that is left alone, with what it really came to.
func (t *task) closed(ctx context.Context, s *state, last *record) File {
	file := t.newFile(Closed)
	file.Notices = []string{s.closedBy}
	t.restore(ctx, s, &file)
	if s.booking.In != "" {
		file.Next, file.booking = &s.booking.In, s.booking
	}
	if s.settlement != nil {
		file.Settlement = new(t.fromOutput(s.settlement.Path))
	}
	choice, err := s.carriedOut(ctx)
	if latest := s.files.Latest(); latest != nil {
		path := cmp.Or(choice.Path, latest.Path)
		file.Result, file.When = new(t.fromOutput(path)), latest.Modified
		if last.File.Result != nil && path == latest.Path && latest.Run[period.KeyRecord] == last.Key {
			file.Figures, file.When = last.File.Figures, last.When
		}
	}
	if err == nil {
		err = t.addEarnings(ctx, choice, &file)
	}
	s.account(&file, cmp.Or(s.refusal, err))
	t.clearProblems(&file)
	return file
}

// account says what is left to do about a closed period, and lets what was booked beat what its files give now.
// Failure is why those give nothing, if they do not.
func (s *state) account(file *File, failure error) {
	attend := func(format string, args ...any) {
		file.Attention = append(file.Attention, fmt.Sprintf(format, args...))
	}
	booked, in := s.booking.Figures, s.booking.In
	if booked != nil && file.Earnings == nil {
		file.Earnings = &Earnings{Currency: s.currency, Estimated: true}
	} else if failure != nil && (file.Result != nil || s.refusal != nil) {
		file.attend("What it earned is not known. ", failure)
	}
	switch {
	case in == "" && s.lateActuals:
		attend("Its Actuals are in. Run batch --next to book them, or batch --force to plan it again.")
	case in == "":
		attend("It is settled, and not yet booked. Run next on it.")
	case booked == nil && s.book != nil && s.book.HasActuals: // a Delivery sheet is booked with no row in the track record
		attend("It has Actuals, and %s was made without them. Run next on it again, or correct the stock and spend there.", in)
	case booked != nil && file.Earnings.asBooked(booked), s.changedSinceSettled():
		attend("It or its plan has changed since it was booked, and %s does not follow that. The figures here are as booked. "+
			"Run next on it again, or correct the stock and spend there.", in)
	}
	if len(s.alsoIn) > 0 {
		attend("It is booked in %s too. Go on with only one of them, and move the rest away.", s.alsoIn[0].In)
	}
}

func (s *state) changedSinceSettled() bool {
	return s.book != nil && s.settlement != nil && cmp.Or(s.settlement.Run[period.ActualsRecord], s.inputs.Actuals) != s.inputs.Actuals
}

func (t *task) addEarnings(ctx context.Context, choice period.Choice, file *File) error {
	book, err := job.ReadPlanned(ctx, t.inputPath(), choice.Path)
	if err == nil {
		err = t.room.resize(ctx, solvingCost(book.Problems))
	}
	if err != nil {
		return err
	}
	settlement, err := job.Account(ctx, book, choice)
	if err == nil {
		file.Earnings, file.Warnings = earningsOf(settlement, book.HasActuals), append(file.Warnings, settlement.Run.Warnings...)
	}
	return err
}

// restore gives back its name to a result that lost it while the input had a slip, such as one in the Actuals.
func (t *task) restore(ctx context.Context, s *state, file *File) {
	latest := s.files.Latest()
	if _, err := os.Lstat(t.resultPath()); err == nil || latest == nil || latest.Label != period.Outdated {
		return
	}
	if safefile.Restore(ctx, latest.Path, t.resultPath()) == nil {
		file.Notices = append(file.Notices, filepath.Base(latest.Path)+" has its name back.")
		latest.Path, latest.Label = t.resultPath(), ""
	}
}
