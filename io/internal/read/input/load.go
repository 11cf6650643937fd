package input

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/relay"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// An identity is what the name of a sheet says that it is.
type identity struct {
	role   string // the canonical name, or empty
	fit    names.Fit
	page   int    // 2 for "Bids 2"; else 1
	called string // the name that it goes by
}

type sheet struct {
	*grid.Sheet
	identity
	index int
}

var sheetTerms = sync.OnceValue(func() map[string]names.Term {
	terms := map[string]names.Term{}
	for _, s := range templates.Sheets() {
		terms[s.Name] = names.NewTerm(s.Names)
	}
	return terms
})

func identify(name string) identity {
	word := names.Word(name)
	stem := strings.TrimRight(word, "0123456789")
	page, err := strconv.Atoi(word[len(stem):])
	const maxPages = 99 // beyond that it is a year
	if err != nil || page < 2 || page > maxPages {
		page = 1
	} else {
		word = names.Singular(stem)
	}
	for role, term := range sheetTerms() {
		if fit, _ := term.Match(word); fit != names.None {
			return identity{role, fit, page, name}
		}
	}
	return identity{called: name}
}

// load reads, in parallel, the sheets that are named as one of ours, and the first rows of the others.
func (r *reader) load(ctx context.Context, src *source) error {
	if len(src.sheets) > math.MaxUint16 {
		return refuse(src.name, fmt.Sprintf("the input has more than the limit of %d sheets. Remove those that are not needed",
			math.MaxUint16))
	}
	r.source, r.named, r.accounted = src, src.sheets, make([]bool, len(src.sheets))
	if run, err := readRun(ctx, src); err != nil {
		return err
	} else if run != nil && !slices.ContainsFunc(src.sheets, func(name string) bool { return isFirstStage(identify(name)) }) {
		return refuse(src.name, "this is a result that hedgeplan wrote, not an input. Give the workbook that it was made from")
	}
	for _, name := range src.sheets {
		r.book.Tables = append(r.book.Tables, Table{Sheet: name})
	}
	if err := r.readGlossary(ctx); err != nil {
		return err
	}
	var wanted, others []*sheet
	for i, name := range src.sheets {
		switch s := (&sheet{identity: r.identify(name), index: i}); {
		case r.accounted[i] || r.glossary.Ignores(name):
		case s.role == "" || s.role == "Names":
			others = append(others, &sheet{identity: identity{called: name}, index: i})
		case s.mustProve():
			others = append(others, s)
		default:
			wanted = append(wanted, s)
		}
	}
	if len(wanted) > maxSheets {
		return refuse(src.name, fmt.Sprintf("more than the limit of %d sheets are named as input. Remove those that are not needed",
			maxSheets))
	}
	if err := loadAll(ctx, src, wanted); err != nil {
		return err
	}
	for _, s := range wanted {
		r.sheets[s.role] = append(r.sheets[s.role], s)
	}
	r.loadStrays(ctx, others[:min(len(others), maxSheets)])
	return nil
}

// mustProve reports a name that may well be that of an unrelated sheet. It counts only if it has our columns; see claim.
func (id identity) mustProve() bool {
	return (id.role == "Products" || id.role == "Rules") && id.fit != names.Stated || id.role == "On hand" && id.fit == names.Loose
}

// claim loads the strays that are named for a role and pass a test, so that tables finds them.
func (r *reader) claim(ctx context.Context, role string, test func(*sheet) bool) {
	var found []*sheet
	r.strays = slices.DeleteFunc(r.strays, func(s *sheet) bool {
		ours := s.role == role && test(s)
		if ours {
			found = append(found, s)
		}
		return ours
	})
	if len(found) == 0 {
		return
	}
	r.failure = loadAll(ctx, r.source, found)
	if r.failure == nil {
		r.sheets[role] = append(r.sheets[role], found...)
	}
}

func isFirstStage(id identity) bool {
	return id.fit == names.Sure && (id.role == "Demand" || id.role == "Stock")
}

// loadAll fills in the sheets. Its error does not depend on which finishes first, and has every refusal.
func loadAll(ctx context.Context, src *source, sheets []*sheet) error {
	errs, faults := make([]error, len(sheets)), make([]relay.Panic, len(sheets))
	var group errgroup.Group
	group.SetLimit(min(runtime.GOMAXPROCS(0), len(sheetTerms())))
	for i, s := range sheets {
		group.Go(func() error {
			defer faults[i].Catch()
			s.Sheet, errs[i] = src.load(ctx, s.index)
			return nil
		})
	}
	_ = group.Wait() // each error is in errs
	for _, fault := range faults {
		fault.Resume()
	}
	all := new(placement.InputError)
	for _, err := range errs {
		if refused := (*placement.InputError)(nil); errors.As(err, &refused) {
			all.Notes = append(all.Notes, refused.Notes...)
		} else if err != nil {
			return err
		}
	}
	if len(all.Notes) > 0 {
		return all
	}
	return nil
}

func describe(role string) templates.Sheet {
	spec, _ := templates.Find(role)
	return spec
}
