package input

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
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
func Read(ctx context.Context, path string) (*Book, error) {
	src, err := open(ctx, path)
	return read(ctx, filepath.Base(path), src, err)
}

func read(ctx context.Context, name string, src *source, err error) (*Book, error) {
	if err != nil {
		return nil, refusal(name, err)
	}
	steps, cancel := context.WithCancel(ctx)
	defer cancel()
	r := newReader(src.name, cancel)
	r.book.SHA256 = src.sha256
	if err := r.load(ctx, src); err != nil {
		return nil, refusal(name, err)
	}
	for _, step := range []func(context.Context){
		r.readSettings, r.readSites, r.readFirstStage, r.readLanes, r.readScenarios, r.readOutlook, r.readActuals, r.readForecast, r.build,
	} {
		if step(steps); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if steps.Err() != nil {
			break
		}
	}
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
		return refuse(name, fmt.Sprintf("the sheets are too large: their cells take more than the limit of %d MiB (about 5 million rows of four columns). "+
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
	book    *Book
	log     *notes.Log
	sheets  map[string][]*sheet // by canonical name, until they are read
	records map[string]int      // how many each has
	cancel  func()              // ends the reading at a limit
	named   []string            // the names of all the sheets

	sites, demands, products, scenarios names.Set
	separate                            bool // Sites has a Product column
	sitesRead                           bool // so a name that is not there is really unknown
	lanesUnsure                         bool // some lanes were refused, so nothing is said of those that seem closed
	price                               float64

	siteRows                               []siteRow
	demand, prices, stock, lanes, forecast []entry
	orders, expected, actuals              []entry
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
		Names: map[string]*names.Set{"Site": &r.sites, "Demand": &r.demands, "Product": &r.products},
		Laned: sync.OnceValue(func() *names.Set {
			laned := new(names.Set)
			for _, s := range slices.Concat(r.sheets["Bids"], r.sheets["Costs"], []*sheet{current}) {
				if s.role == "Bids" || s.role == "Costs" {
					table.AddTotalLike(laned, s.Sheet, describe(s.role))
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

// A records reads the names of a table's current record.
type records struct {
	*table.Table
	r                     *reader
	index                 uint16 // of the sheet
	product, demand, site *table.Field
}

func (t *records) at(f *table.Field) place { return place{f.Cell.Row, f.Cell.Col, t.index} }

// names returns the record's product, demand and site, as far as the table has them, placed at the last of them.
func (t *records) names() (entry, bool) {
	e, ok := entry{product: everyProduct}, true
	if t.product != nil {
		e.product, ok = t.name(t.product, &t.r.products, t.r.separate)
		e.at = t.at(t.product)
	}
	if t.demand != nil {
		id, sound := t.name(t.demand, &t.r.demands, false)
		e.demand, e.at, ok = id, t.at(t.demand), ok && sound
	}
	if t.site != nil {
		id, sound := t.name(t.site, &t.r.sites, t.r.sitesRead)
		e.other, e.at, ok = id, t.at(t.site), ok && sound
	}
	return e, ok
}

// name numbers the current cell of a field. If the set is closed, a new name is refused.
func (t *records) name(f *table.Field, set *names.Set, closed bool) (int32, bool) {
	if !f.Sound() {
		return 0, false
	}
	if !closed {
		if set.Len() > maxDemands {
			t.r.stop(f.Where(), "there are more than the limit of %d different names. Group them, or split the input", maxDemands)
		}
		before := set.Len()
		id := set.AddCell(t.Sheet, f.Cell)
		if set.Len() > before && isCutShort(f) {
			t.r.log.Warn(f.Where(), "the name %s is a long number that Excel may have cut short, so that different names count as one. "+
				"Format the column as text and enter the names again", f.Quoted())
		}
		return id, true
	}
	id, ok := set.FindCell(t.Sheet, f.Cell)
	if !ok {
		t.r.log.Refuse(f.Where(), "the %s %s is not on the %s sheet.%s Correct the name, or add it there",
			strings.ToLower(f.Name), f.Quoted(), t.r.origin["Sites"], notes.Guess{Name: f.Text(), Among: set.Names()})
	}
	return id, ok
}

// scientific matches a long number as Excel writes it to a CSV file.
var scientific = regexp.MustCompile(`^\d([.,]\d+)?E\+\d\d$`)

// isCutShort reports whether a name is a number with more digits than its cell has kept.
func isCutShort(f *table.Field) bool {
	if f.Cell.Kind() == grid.Number {
		return f.Cell.Number() >= table.Huge
	}
	return strings.Contains(f.Text(), "E+") && scientific.MatchString(f.Text())
}

// amounts reads each record's names with one number, placed at the demand if there is one.
func (t *records) amounts(ctx context.Context, list []entry, column string) []entry {
	amount := t.Field(column)
	for range t.Records(ctx) {
		e, named := t.names()
		if t.demand == nil {
			e.at = t.at(amount)
		}
		var ok bool
		if e.value, ok = amount.Number(); ok && named {
			list = append(list, e)
		}
	}
	return list
}
