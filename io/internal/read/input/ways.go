package input

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Release is an earlier one whose way of reading can still be had, so that its workbooks plan and its plans settle.
type Release string

// The releases, as a Run sheet names them. The zero value is today's reading.
const (
	SecondRelease Release = "the second release" // every row counts as it stands
	FirstRelease  Release = "the first release"  // likewise, and without the sheets and columns that came after it
)

// A Way says how an input is to be read.
type Way struct {
	Overrides   []Override
	As          Release
	Transcribed bool // the Book gets its Transcript

	answers   []notes.Offer   // taken as if they were on the Names sheet
	leftAlone map[string]bool // sheets, by name
}

// Read reads a workbook, or a folder of CSV files. The error is a *placement.InputError if the input is wrong,
// and the Book then has its Tables and Warnings as far as they go.
func Read(ctx context.Context, path string, overrides ...Override) (*Book, error) {
	return Way{Overrides: overrides}.Read(ctx, path)
}

// Transcribe is Read, and gives the Book its Transcript too.
func Transcribe(ctx context.Context, path string, overrides ...Override) (*Book, error) {
	return Way{Overrides: overrides, Transcribed: true}.Read(ctx, path)
}

// TranscribeWorkbook is Transcribe for a workbook that is not yet a file.
func TranscribeWorkbook(ctx context.Context, name string, data []byte) (*Book, error) {
	return Way{Transcribed: true}.ReadWorkbook(ctx, name, data)
}

// ReadWorkbook is Read for a workbook that is not yet a file.
func (way Way) ReadWorkbook(ctx context.Context, name string, data []byte) (*Book, error) {
	return way.read(ctx, name, func() (*source, error) { return openWorkbook(ctx, name, data) })
}

// Read is the function of that name, in this way.
func (way Way) Read(ctx context.Context, path string) (*Book, error) {
	return way.read(ctx, filepath.Base(path), func() (*source, error) { return open(ctx, path) })
}

// An attempt is one reading of an input. Its cells are let go.
type attempt struct {
	book   *Book
	err    error
	offers []notes.Offer
	sifted bool            // some rows were left out or changed
	weak   map[string]bool // the sheets that were read by a name which an unrelated one may have
	rows   int
	isNew  bool // it has words that no release knew
}

// read reads once more wherever a refusal may come of knowing more than a release did, and to try out the rows that it offers.
func (way Way) read(ctx context.Context, name string, open func() (*source, error)) (*Book, error) {
	try := func(way Way) attempt {
		src, err := open()
		if err != nil {
			return attempt{err: refusal(name, err)}
		}
		r := &reader{way: way}
		book, err := r.read(ctx, name, src)
		a := attempt{book: book, err: err, offers: r.in.log.Offers, sifted: r.in.sieve.Changed || r.pricing.ClosedHuge, weak: r.in.weak, isNew: r.in.isNew()}
		for n := range maps.Values(r.in.records) {
			a.rows += n
		}
		return a
	}
	a := try(way)
	if refused, ok := errors.AsType[*placement.InputError](a.err); ok && a.book != nil {
		a = way.asBefore(a, refused.Notes, try)
	}
	if a.book != nil {
		way.offerNames(a, try)
	}
	return a.book, a.err
}

// asBefore plans a refused workbook as a release would have, if one did. The refusals are then its first warnings.
func (way Way) asBefore(a attempt, refusals []placement.Note, try func(Way) attempt) attempt {
	way.leftAlone = map[string]bool{}
	for _, n := range refusals {
		if sheet := sheetOf(n.Where); a.weak[sheet] {
			way.leftAlone[sheet] = true
		}
	}
	effect := "this sheet is left alone, so the plan may not keep to it: "
	if len(way.leftAlone) == 0 {
		const small = 100_000 // rows; a table that is misread is seldom long
		if !a.sifted && a.rows > small || a.isNew || way.As != "" {
			return a
		}
		way.As, effect = SecondRelease, "the input is read as earlier releases did, which may be wrong, since otherwise "
		if a.sifted {
			effect = "every row counts as it stands, whatever its status or unit, since otherwise "
		}
	}
	other := try(way)
	if other.err != nil {
		return a
	}
	const most = 3
	var top []placement.Note
	for _, n := range refusals[:min(len(refusals), most)] {
		top = append(top, placement.Note{Where: n.Where, Message: effect + n.Message})
	}
	other.book.Warnings, other.book.Alerts = slices.Concat(top, other.book.Warnings), other.book.Alerts+len(top)
	other.offers = slices.Concat(a.offers, other.offers)
	return other
}

// isNew reports a setting, or a row of Names, that no release would have taken.
func (w *workbook) isNew() bool {
	return w.book.Origins[Today]+w.book.Origins[TimeZone] != "" || w.glossary != nil && slices.ContainsFunc(w.glossary.Entries, func(e *names.Entry) bool {
		return e.Where != "" && (names.Word(e.Means) == names.Open || meaning.Named(e.Means) != "" || strings.Contains(e.Yours, "!"))
	})
}

// sheetOf gives the sheet of a place such as Sites!B7.
func sheetOf(where string) string {
	if i := strings.LastIndexByte(where, '!'); i >= 0 {
		return where[:i]
	}
	return where
}
