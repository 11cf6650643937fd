// Package input turns a workbook or a folder of CSV files into problems to plan.
//
// A workbook hands out the table of each of our sheets. Each sheet has a type of its own, which reads that table into entries
// and then adds them to each problem that a builder makes. The reader only puts those steps in order.
package input

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Book is an input that was read and found sound.
type Book struct {
	Name   string // of the file or folder, without its path
	SHA256 string // of the bytes that were read, in hex

	Problems []*placement.Problem
	Settings placement.Settings // the defaults, overridden by the Settings sheet
	// Origins gives the cell of each setting that the Settings sheet holds, by its row name ("Whole units").
	Origins map[string]string

	Columns fingerprint.Sums // of the columns that have a fingerprint of their own

	Later   Later
	Today   time.Time      // as set, or as the other dates imply; zero if there are none
	Zone    *time.Location // nil unless Time zone is set
	ReadAs  Release        // empty for today's reading
	Periods string         // which periods of dated order lines are the scenarios, in words; empty if none are

	Backlog *bool // whether next carries unserved demand over; nil unless it is set

	Track      []track.Period
	Booked     map[string]string // the cell of each fingerprint on the Booked plans sheet
	Transcript *transcript.Book  // nil unless it was asked for

	Words      Words
	HasActuals bool
	Delivery   []Delivered      // what became of today's plan, if the input says
	Unbookable []placement.Note // why the report of that cannot be booked; it stops only next
	Warnings   []placement.Note // probable slips, and what was skipped or assumed
	Alerts     int              // how many of the first of those must not be missed
	Names      []Answer         // the rows for the Names sheet that would settle them
	Skipped    []Skipped        // in the order of reading
	Tables     []Table          // how each sheet was understood
	Unused     []Unused         // in the order of the sheets; empty after a refusal
}

// Unused is a sheet, a column of numbers or dates, or a setting, that played no part.
type Unused struct {
	Where string // the cell of a header or setting; for a sheet, its name
	Name  string
}

// Skipped is the rows of a sheet that were left out, or changed, for one reason.
type Skipped struct {
	Sheet, Where, Reason string
	Rows                 int
	Quantity             float64 // by which the sheet's is less for it
	LeftOut              bool
}

// Words are the planner's own column headers, such as "Warehouse", "Region" and "SKU", in the singular and
// without units. Each is one that the reader accepts for that column; the default is the canonical name.
type Words struct {
	Site, Demand, Product string
	Unit                  string // what the quantities count, in the plural; empty if the input does not say
	Currency              grid.Currency
}

// A Table says how one sheet was understood.
type Table struct {
	Sheet    string   `json:"sheet"`  // as the planner named it
	Role     string   `json:"role"`   // the canonical sheet name; empty if the sheet is not used
	Layout   string   `json:"layout"` // such as "list" or "matrix, sites across"
	Range    string   `json:"range"`
	Rows     int      `json:"rows"`
	Columns  []Column `json:"columns"`
	Quantity *float64 `json:"quantity,omitempty"` // of the rows that were used; nil if the sheet has none
}

// A Column says how one column was understood.
type Column struct {
	Cell   string `json:"cell"` // of its header
	Header string `json:"header"`
	Role   string `json:"role"` // the canonical column name; empty if the column is not used
}

// A reader reads the sheets, each after those that it depends on, and makes the problems of them.
type reader struct {
	way         Way
	transcriber *transcriber // nil unless a transcript is wanted

	in      *workbook
	pricing *bid.Pricing
	usage   usage

	settings  settings
	calendar  calendar
	sites     sites
	stock     stock
	demand    demand
	catalogue catalogue
	lanes     lanes
	scenarios scenarios
	outlook   outlook
	actuals   actuals
	onHand    onHand
	forecast  forecast
	rules     rules
}

func (r *reader) read(ctx context.Context, name string, src *source) (*Book, error) {
	steps, cancel := context.WithCancel(ctx)
	defer cancel()
	w := newWorkbook(steps, src, r.way, &notes.Log{Cancel: cancel})
	r.in, r.pricing = w, &bid.Pricing{Keys: w.keys, Log: w.log, AsReleased: r.way.As != ""}
	w.sieve.InClicks = func() bool { return r.pricing.InClicks }
	r.usage = usage{in: w, pricing: r.pricing}
	if r.way.Transcribed {
		r.transcriber = &transcriber{in: w, pricing: r.pricing, sets: w.keys.ByColumn()}
		r.transcriber.sets["Scenario"] = &w.keys.Scenarios
	}
	if err := w.load(ctx); err != nil {
		return nil, refusal(name, err)
	}
	for _, step := range r.steps(steps) {
		step()
		if err := cmp.Or(ctx.Err(), w.failure); err != nil {
			return nil, refusal(name, err)
		}
		r.closeTables(ctx, func(t *record.Table) bool { return !t.Held })
		if steps.Err() != nil {
			break
		}
	}
	r.closeTables(ctx, func(*record.Table) bool { return true })
	r.usage.account()
	r.transcriber.finish(ctx)
	w.book.SHA256, w.book.Warnings, w.book.Alerts = src.sha256(), w.log.Warnings(), w.log.Alerts()
	if err := w.log.Err(); err != nil {
		w.book.Problems = nil
		return w.book, err
	}
	return w.book, nil
}

func (r *reader) steps(ctx context.Context) []func() {
	w, pricing := r.in, r.pricing
	return []func(){
		func() { readPast(ctx, w, r.transcriber) },
		func() { r.settings.read(ctx, w, pricing, r.way.Overrides) },
		func() { r.sites.read(ctx, w, pricing, &r.calendar) },
		func() { r.calendar.checkDays(w) },
		func() { r.demand.read(ctx, w, pricing, &r.stock) },
		func() { r.catalogue.open(ctx, w, pricing) },
		func() { r.lanes.read(ctx, w, pricing, r.sites.bySite(w.keys)) },
		func() { r.scenarios.read(ctx, w, &r.calendar) },
		func() { r.calendar.finish(w) },
		func() { r.outlook.read(ctx, w) },
		func() { r.actuals.read(ctx, w, &r.calendar) },
		func() { r.onHand.read(ctx, w, &r.sites, &r.stock) },
		func() { r.forecast.read(ctx, w) },
		func() { r.catalogue.read(ctx, w, pricing) },
		func() { r.rules.read(ctx, w) },
		func() { readDelivery(ctx, w, r.sites.rows) },
		func() { otherSheets{w, pricing}.question(ctx) },
		func() { r.build(ctx) },
	}
}

// closeTables keeps what is needed of the tables that are done with, and lets go of their cells.
func (r *reader) closeTables(ctx context.Context, done func(*record.Table) bool) {
	r.in.open = slices.DeleteFunc(r.in.open, func(t *record.Table) bool {
		if done(t) {
			r.transcriber.add(ctx, t.Table, int(t.Index))
			r.usage.add(t)
			r.in.book.Columns.AddColumns(ctx, t.Table)
		}
		return done(t)
	})
}

// build makes the problems, as far as that can find more to refuse.
func (r *reader) build(ctx context.Context) {
	book := r.in.book
	words := &book.Words
	words.Site, words.Demand, words.Product = cmp.Or(words.Site, "Site"), cmp.Or(words.Demand, "Demand"), cmp.Or(words.Product, "Product")
	if len(r.sites.rows) == 0 || r.in.keys.SitesSheet == "" {
		return
	}
	b, groups := newBuilder(r.in, r.pricing), r.sites.byProblem(r.in.keys)
	r.pricing.ChooseStandIn(r.lanes.Entries, r.sites.bySite(r.in.keys))
	if !r.withinLimits(b, len(groups)) {
		return
	}
	for _, sites := range groups {
		if ctx.Err() != nil || len(sites) > 0 && !r.addProblem(b, sites) {
			return
		}
	}
	questionMisread(r.in)
	r.pricing.QuestionClosed()
	r.sites.question(&r.usage)
	r.catalogue.question(&r.usage, r.sites.rows)
	if at := r.pricing.PriceAt; at != "" && !r.pricing.NeedsPrices() {
		r.in.idleSettings = append(r.in.idleSettings, Unused{at, "Price"})
	}
	if book.Origins["Policy"] == "" {
		book.Settings.Policy = defaultPolicy(book.Problems, book.Settings)
	}
}

// addProblem reports false at a limit. The order of the steps decides that of the demands, which the Actuals must not change.
func (r *reader) addProblem(b *builder, sites []siteRow) bool {
	b.start(sites)
	r.sites.addTo(b)
	r.demand.addTo(b)
	r.stock.addTo(b)
	listed := r.lanes.list(b)
	r.scenarios.addTo(b, &r.outlook)
	r.outlook.addTo(b)
	r.stock.addMarket(b)
	r.actuals.addTo(b)
	if !r.lanes.addTo(b, listed, &r.catalogue, &r.stock) {
		return false
	}
	r.calendar.addTo(b, r.in.book)
	r.onHand.addTo(b)
	r.forecast.addTo(b, &r.stock)
	r.catalogue.addTo(b)
	r.rules.addTo(b, &r.lanes.limits)
	r.in.book.Problems = append(r.in.book.Problems, b.problem)
	return true
}
