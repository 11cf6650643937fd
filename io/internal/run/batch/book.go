package batch

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A booked is what --next did with one input.
type booked struct {
	next     string // the name of the workbook that it made
	notices  []string
	warnings []placement.Note
	err      error
}

// bookAll settles and books the inputs whose Actuals are in, one at a time, and returns the names of the next workbooks.
//
// The names that are taken are those that the folder had when the bookings were read. So a second batch that runs
// at the same time picks the same name, and one of the two fails, where it would otherwise book the period again.
func (r *runner) bookAll(ctx context.Context, names, taken []string) (made []string) {
	r.booked = map[string]booked{}
	for _, name := range names {
		var b booked
		t := r.task(name)
		b.err = job.Guard(func() error { return t.book(ctx, &b, slices.Concat(taken, made)) })
		t.room.release()
		if r.booked[name] = b; b.next != "" {
			made = append(made, b.next)
		}
	}
	return made
}

// book leaves whatever is wrong with an input that is not due to the planning of it.
func (t *task) book(ctx context.Context, b *booked, taken []string) error {
	last := t.recall(ctx)
	if sum, err := hashFile(t.inputPath()); err == nil && last.Stamp == t.stamp(sum) && last.Shown.File.Next != nil {
		return nil
	}
	s, err := t.look(ctx, last)
	switch {
	case err != nil || s.booking.In != "":
		return nil //nolint:nilerr // planning meets it again
	case s.book == nil && s.closedBy != "": // which planning leaves alone
		return s.refusal
	case !s.lateActuals && s.inputs.HasActuals && s.files.Latest() != nil:
		b.notices = []string{"It is not booked, since its Actuals were there before it was planned. If they are this period's, run next on it."}
	}
	if !s.lateActuals {
		return nil
	}
	var restored File
	t.restore(ctx, s, &restored)
	choice, err := s.files.Choose(ctx, "")
	if err != nil {
		return err
	}
	name := period.NextName(period.PlaceOf(t.inputPath()).Stem, taken)
	next, err := job.Next(ctx, t.inputPath(), choice, name, "")
	if err != nil {
		return err
	}
	settled := filepath.Join(t.Output, t.stem+period.SettledSuffix)
	if err := t.checkNotInput(settled); err != nil {
		return err
	}
	saved, err := next.Settlement.Save(ctx, settled)
	if err != nil {
		return err
	}
	if err := next.Create(ctx, filepath.Join(t.Folder, name)); err != nil { // last, since it is what makes the period booked
		return err
	}
	b.next, b.warnings = name, next.Warnings
	b.notices = slices.Concat(restored.Notices, choice.Notices, next.Booked, saved.Notices, safefile.LengthNotices(filepath.Join(t.Folder, name)))
	return nil
}

// addBooking tells in a File what booking it did. A failure leaves every result as it is.
func (t *task) addBooking(ctx context.Context, file *File) {
	b := t.booked[t.name]
	if b.next != "" {
		file.Booked, file.Warnings = true, append([]placement.Note{}, b.warnings...)
	}
	file.Notices = slices.Concat(file.Notices, b.notices)
	if b.err == nil || errors.Is(b.err, context.Canceled) || file.Status == Failed {
		return
	}
	file.Status, file.Unbooked, file.Attention, file.Earnings = Failed, true, nil, nil
	file.ExitCode, file.Errors = job.Explain(b.err)
	t.writeProblems(ctx, file, t.name+" could not be booked. Its results are left as they are.")
}

// readBookings notes what each workbook of the folder has booked, and returns the names that the folder has.
func (r *runner) readBookings(ctx context.Context) (taken []string) {
	entries, _ := os.ReadDir(r.Folder) // it has just been listed
	for _, e := range entries {
		taken = append(taken, e.Name())
	}
	for _, name := range r.inputs {
		r.bookings = append(r.bookings, period.Bookings(ctx, filepath.Join(r.Folder, name)))
	}
	return taken
}

// before names the input that was booked last in a workbook, or is empty.
func (r *runner) before(name string) string {
	for _, list := range r.bookings {
		if len(list) > 0 && strings.EqualFold(list[0].In, name) {
			return list[len(list)-1].Input
		}
	}
	return ""
}
