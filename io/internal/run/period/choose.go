package period

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/placement"
)

// TimeLayout is how a message gives a time.
const TimeLayout = "2006-01-02 15:04"

// stands reports whether it has not been put aside.
func (r *Result) stands() bool {
	return r.Label == "" && filepath.Base(filepath.Dir(r.Path)) != EarlierFolder
}

// stood is how long the plan was the newest, by the label of a copy or else by the next result.
func (f *Files) stood(r *Result) time.Duration {
	until := time.Now()
	if (r.Label == Replaced || r.Label == Draft) && !r.labelTime.IsZero() {
		until = r.labelTime
	}
	for _, later := range f.Results {
		if later.Since().After(r.Modified) && later.Since().Before(until) {
			until = later.Since()
		}
	}
	return until.Sub(r.Since())
}

// couldBeIt reports whether a result is more than a draft that was soon replaced. Its label says so even if a copying has lost its time.
func (f *Files) couldBeIt(r *Result) bool {
	isNewest := r == f.Results[len(f.Results)-1]
	return r.stands() || r.Edited || r.Label == Replaced || r.Label == diverted && isNewest || f.stood(r) > DraftAge
}

// describe names a result from the input's folder, and says why it is in question.
func (f *Files) describe(r *Result) string {
	why := "made " + r.Since().Local().Format(TimeLayout)
	switch {
	case r.Edited:
		why = "edited " + r.Modified.Format(TimeLayout)
	case !r.stands() && f.stood(r) > DraftAge:
		why += fmt.Sprintf(", and current for %.0f hours", f.stood(r).Hours())
	}
	return fmt.Sprintf(`"%s" (%s)`, f.Short(r.Path), why)
}

// Short names a file from the input's folder, in the same way on every system.
func (p Place) Short(path string) string {
	if short, err := filepath.Rel(filepath.Clean(p.Folder), path); err == nil {
		path = short
	}
	return filepath.ToSlash(path)
}

func (f *Files) list(results []*Result) string {
	texts := make([]string, len(results))
	for k, r := range results {
		texts[k] = f.describe(r)
	}
	return strings.Join(texts, ", ")
}

// others sorts the results with another plan than the chosen one into those that could be the one carried out, and drafts.
func (f *Files) others(ctx context.Context, chosen *Result) (rivals, drafts []*Result) {
	for _, r := range f.Results {
		switch {
		case r.among(chosen.Path) || r.agrees(ctx, chosen):
		case f.couldBeIt(r):
			rivals = append(rivals, r)
		default:
			drafts = append(drafts, r)
		}
	}
	return rivals, drafts
}

func (f *Files) note(format string, args ...any) placement.Note {
	return placement.Note{Where: f.name(), Message: fmt.Sprintf(format, args...)}
}

// A Choice is the result to take as carried out, with what the user should know of the others.
type Choice struct {
	Path     string
	Given    bool             // by the user
	Warnings []placement.Note // another could be the one
	Notices  []string
}

// Choose takes the given result or, if that is empty, finds the one. The error is a *placement.InputError if there is none,
// or if two with different plans could be the one that was carried out.
func (f *Files) Choose(ctx context.Context, given string) (Choice, error) {
	chosen, choice := f.likeliest(), Choice{Path: given, Given: given != ""}
	switch {
	case given != "":
		if chosen, _ = Open(ctx, given); chosen == nil || chosen.Plan(ctx) == nil {
			return choice, nil // what is wrong with it is said when its plan is read
		}
	case chosen == nil:
		return choice, &placement.InputError{Notes: []placement.Note{f.note(
			"it has no result of this period beside it, or in the folder %s. Plan it first, or name the result with --plan", ResultsFolder)}}
	default:
		choice.Path, choice.Notices = chosen.Path, []string{"The plan is that of " + f.describe(chosen) + "."}
	}
	rivals, drafts := f.others(ctx, chosen)
	if given == "" && !f.couldBeIt(chosen) { // it is no likelier than the other drafts
		rivals, drafts = drafts, nil
	}
	if rivals != nil && given == "" {
		same := slices.DeleteFunc(slices.Clone(f.Results), func(r *Result) bool { return !r.agrees(ctx, chosen) || r != chosen && !f.couldBeIt(r) })
		return choice, &placement.InputError{Notes: []placement.Note{f.note(
			"results with different plans could each be the one that was carried out: %s. Name that one with --plan of settle, next or review, "+
				"or move the others away, to a folder of your own", f.list(slices.Concat(rivals, same)))}}
	}
	if rivals != nil {
		choice.Warnings = []placement.Note{f.note("%s is taken as carried out, but another plan could be the one: %s. "+
			"If so, give that with --plan; if not, move it away, to a folder of your own", filepath.Base(given), f.list(rivals))}
	}
	if drafts != nil {
		choice.Notices = append(choice.Notices, "Another plan was soon replaced, and is taken for a draft: "+f.list(drafts)+".")
	}
	return choice, nil
}

// likeliest prefers the latest result, and then any that is no draft.
func (f *Files) likeliest() *Result {
	latest := f.Latest()
	for _, r := range slices.Backward(f.Results) {
		if !f.couldBeIt(latest) && f.couldBeIt(r) {
			return r
		}
	}
	return latest
}

// ForgetStaleReview leaves out a review that the result has been edited since, and that a new one will replace as a draft.
func (f *Files) ForgetStaleReview() {
	latest := f.Latest()
	f.Results = slices.DeleteFunc(f.Results, func(r *Result) bool {
		return r != latest && r.isReview() && !r.Edited && latest.Edited && latest.Modified.After(r.Modified) && time.Since(r.Since()) <= DraftAge
	})
}

// Named is the path of the latest result with this file name and, unless that is empty, this Print. It is empty if there is none.
func (f *Files) Named(name, fingerprint string) string {
	for _, r := range slices.Backward(f.Results) {
		if strings.EqualFold(r.name(), name) && (fingerprint == "" || r.Print() == fingerprint) {
			return r.Path
		}
	}
	return ""
}

// Has reports whether one of the results has this Print.
func (f *Files) Has(fingerprint string) bool {
	return slices.ContainsFunc(f.Results, func(r *Result) bool { return r.Print() == fingerprint })
}

// IsReviewed reports whether there is a review, as it was written, with the plan of the latest result.
func (f *Files) IsReviewed(ctx context.Context) bool {
	return slices.ContainsFunc(f.Results, func(r *Result) bool { return r.isReview() && !r.Edited && r.agrees(ctx, f.Latest()) })
}
