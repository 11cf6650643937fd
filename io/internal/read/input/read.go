package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/io/internal/read/xlsx"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The limits, all well above real use. The manual lists them.
const (
	maxFileBytes = 400 << 20  // of a workbook, or of the CSV files together
	maxCellBytes = 640 << 20  // for the file and its cells, so that a refusal stays within 1 GiB
	maxLanes     = 5_000_000  // over all products
	maxDemands   = 2_000_000  // over all products
	maxRows      = 5_000_000  // records of any sheet but Scenarios
	maxSheets    = 200        // that are read
	maxOrders    = 10_000_000 // records of Scenarios
	maxSites     = 50_000     // in one problem
	maxSiteRows  = 1_000_000  // over all products
	maxProducts  = 100_000
	maxScenarios = 1_000
)

// Read reads a workbook, or a folder of CSV files. The error is a *placement.InputError if the input is wrong,
// and the Book then has its Tables and Warnings as far as they go.
func Read(ctx context.Context, path string, overrides ...Override) (*Book, error) {
	src, err := open(ctx, path)
	return read(ctx, filepath.Base(path), src, err, overrides...)
}

func read(ctx context.Context, name string, src *source, err error, overrides ...Override) (*Book, error) {
	return readWith(ctx, name, src, err, options{overrides: overrides})
}

// options are what a caller asks of one reading.
type options struct {
	overrides []Override
	scribe    *scribe // nil unless a transcript is wanted
}

func readWith(ctx context.Context, name string, src *source, err error, o options) (*Book, error) {
	if err != nil {
		return nil, refusal(name, err)
	}
	steps, cancel := context.WithCancel(ctx)
	defer cancel()
	r := newReader(src.name, cancel)
	r.options = o
	if err := r.load(ctx, src); err != nil {
		return nil, refusal(name, err)
	}
	for _, step := range []func(context.Context){
		r.readPast,
		r.readSettings, r.readSites, r.readFirstStage, r.openProducts, r.readLanes, r.readScenarios, r.readOutlook, r.readActuals,
		r.readOnHand, r.readForecast, r.readProducts, r.readRules, r.questionStrays, r.build,
	} {
		step(steps)
		if err := cmp.Or(ctx.Err(), r.failure); err != nil {
			return nil, refusal(name, err)
		}
		r.closeTables()
		if steps.Err() != nil {
			break
		}
	}
	r.book.SHA256 = src.sha256()
	r.account()
	r.finishTranscript(ctx)
	r.book.Warnings = r.log.Warnings()
	if err := r.log.Err(); err != nil {
		r.book.Problems = nil
		return r.book, err
	}
	return r.book, nil
}

// refusal turns what is wrong with a file's content into an InputError, and leaves other errors alone.
func refusal(name string, err error) error {
	var message xlsx.FileError
	switch {
	case errors.Is(err, grid.ErrTooLarge):
		return refuse(name, fmt.Sprintf("the sheets are too large: their cells take more than the limit of %d MiB (about 5 million "+
			"rows of four columns). "+
			"Remove columns that are not needed, or split the input", maxCellBytes>>20))
	case errors.As(err, &message):
		return refuse(name, string(message))
	}
	return err
}

func refuse(where, message string) error {
	return &placement.InputError{Notes: []placement.Note{{Where: where, Message: message}}}
}

// everyProduct stands for the product of a row on a sheet with no Product column.
const everyProduct = -1

// An entry is one record of a sheet. Its names are numbers in the reader's sets.
type entry struct {
	product, demand int32
	other           int32 // the site or the scenario
	at              place
	value           float64
}

// A place is a cell of one of the reader's sheets.
type place struct {
	row        int32
	col, sheet uint16
}

// A reader turns sheets into entries, and those into problems.
type reader struct {
	book     *Book
	log      *notes.Log
	sheets   map[string][]*sheet // by canonical name, until they are read
	records  map[string]int      // how many each has
	cancel   func()              // ends the reading at a limit
	named    []string            // the names of all the sheets
	source   *source
	failure  error           // of loading a sheet that was only found to be needed on the way
	glossary *names.Glossary // nil if there is no Names sheet
	strays   []*sheet        // the first rows of the sheets that are not named as ours
	window   *window         // of the later demand; nil unless both its dates are set and sound
	usage
	options

	sites, demands, products, scenarios names.Set
	separate                            bool // Sites has a Product column
	sitesRead                           bool // so a name that is not there is really unknown
	limitsWaived                        bool // Sites was read as if there were stock to place or on hand
	lanesUnsure                         bool // some lanes were refused, so nothing is said of those that seem closed
	pricing
	catalogue

	siteRows                               []siteRow
	demand, prices, stock, lanes, forecast []entry
	orders, expected, actuals, onHand      []entry
	shipped                                []entry  // those of the actuals that name a site
	orderNumbers                           []string // beside demand; nil if there are none
	rules                                  []ruleRow
	laneLimits                             []entry
	spread                                 []float64 // beside expected
	weights                                []float64 // by scenario
	measure                                placement.Measure
	origin                                 map[string]string // the planner's name for each sheet that has records
}

func newReader(name string, cancel func()) *reader {
	return &reader{
		book: &Book{Name: name, Settings: placement.DefaultSettings(), Origins: map[string]string{}},
		log:  new(notes.Log), sheets: map[string][]*sheet{}, origin: map[string]string{}, records: map[string]int{}, cancel: cancel,
	}
}

// stop refuses an input that passes a limit. Nothing more is read.
func (r *reader) stop(where, format string, args ...any) {
	r.log.RefuseLast(where, format, args...)
	r.cancel()
}

// known is what the other sheets say while one is read.
func (r *reader) known(current *sheet) table.Known {
	return table.Known{
		Names:    map[string]*names.Set{"Site": &r.sites, "Demand": &r.demands, "Product": &r.products},
		Glossary: r.glossary,
		Laned: sync.OnceValue(func() *names.Set {
			laned := new(names.Set)
			for _, s := range slices.Concat(r.sheets["Bids"], r.sheets["Costs"], []*sheet{current}) {
				if s.role == "Bids" || s.role == "Costs" {
					table.AddTotalLike(laned, s.Sheet, describe(s.role), r.glossary)
				}
			}
			return laned
		}),
	}
}

func (r *reader) where(p place) string {
	return r.named[p.sheet] + "!" + grid.Cell{Row: p.row, Col: p.col}.Address()
}

// has reports whether a sheet is there and has records.
func (r *reader) has(role string) bool { return r.origin[role] != "" }
