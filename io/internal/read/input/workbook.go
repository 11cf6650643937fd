package input

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/sift"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A workbook knows which sheet of a source is which, and hands out the table of each of ours once.
type workbook struct {
	book     *Book
	log      *notes.Log
	keys     *record.Keys
	source   *source
	glossary *names.Glossary // nil until the Names sheet has been read

	sheets  map[string][]*sheet // by canonical name, until they are read
	others  []*sheet            // the first rows of the sheets that are not named as ours
	failure error               // of loading a sheet that was only found to be needed on the way

	origin       origins
	records      map[string]int  // how many each of our sheets has
	accounted    []bool          // by sheet: it was read, or holds nothing
	open         []*record.Table // the tables that may still be read from
	idleSettings []Unused

	way        Way
	sieve      *sift.Sieve
	sift       func(t *table.Table) // unless the input is read as released
	weak       map[string]bool      // the sheets that are read by a name which an unrelated one may have
	catalogues []*sheet             // those that may be the Products sheet
}

// origins are the planner's names for those of our sheets that have records.
type origins map[string]string

func (o origins) has(role string) bool { return o[role] != "" }

// laneSheet is empty if every lane is open.
func (o origins) laneSheet() string { return cmp.Or(o["Bids"], o["Costs"]) }

func newWorkbook(ctx context.Context, src *source, way Way, log *notes.Log) *workbook {
	w := &workbook{
		way: way, weak: map[string]bool{},
		book: &Book{Name: src.name, ReadAs: way.As, Settings: placement.DefaultSettings(), Origins: map[string]string{}, Columns: fingerprint.Sums{}},
		log:  log, keys: &record.Keys{Sheets: src.sheets}, source: src, accounted: make([]bool, len(src.sheets)),
		sheets: map[string][]*sheet{}, origin: origins{}, records: map[string]int{},
	}
	packs := sync.OnceValue(func() map[string]float64 { return w.packs(ctx) })
	w.sieve = &sift.Sieve{Log: log, Keys: w.keys, Today: w.today, Pack: func(product string) float64 { return packs()[product] }}
	w.sieve.InBulk = func() string {
		if slices.Contains(bulkNouns, w.book.Words.Unit) {
			return w.book.Words.Unit
		}
		return ""
	}
	w.sift = func(t *table.Table) {
		if way.As == "" {
			w.sieve.Sift(ctx, t, w.glossary.On(t.Sheet.Name))
		}
	}
	return w
}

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

// identify says what a sheet is: what the Names sheet says, or else what its own name suggests.
func (w *workbook) identify(name string) identity {
	for _, e := range w.glossary.Lookup(name) {
		id := identify(e.Means)
		// "Cost" and "Quantity" may be meant for a header that has the sheet's name too. A weak name for a sheet is not taken that way.
		if id.role != "" && (id.fit == names.Sure || identify(name).role == "") {
			e.OfSheet, id.fit = true, names.Stated
			return id
		}
	}
	return identify(name)
}

// load reads, in parallel, the sheets that are named as one of ours, and the first rows of the others.
func (w *workbook) load(ctx context.Context) error {
	src := w.source
	if len(src.sheets) > math.MaxUint16 {
		return refuse(src.sheets[math.MaxUint16],
			fmt.Sprintf("this sheet passes the limit of %d sheets. Remove those that are not needed", math.MaxUint16))
	}
	if run, err := readRun(ctx, src); err != nil {
		return err
	} else if run != nil && !slices.ContainsFunc(src.sheets, func(name string) bool { return isFirstStage(identify(name)) }) {
		return refuse(src.name, "this is a result that hedgeplan wrote, not an input. Give the workbook that it was made from")
	}
	for _, name := range src.sheets {
		w.book.Tables = append(w.book.Tables, Table{Sheet: name})
	}
	if err := w.readGlossary(ctx); err != nil {
		return err
	}
	var wanted, others []*sheet
	for i, name := range src.sheets {
		switch s := (&sheet{identity: w.identify(name), index: i}); {
		case w.accounted[i] || w.glossary.Ignores(name) || w.way.leftAlone[name] || w.way.As == FirstRelease && s.isAdded():
		case s.role == "" || s.role == "Names":
			others = append(others, &sheet{identity: identity{called: name}, index: i})
		case s.mustProve():
			others = append(others, s)
		default:
			wanted = append(wanted, s)
		}
	}
	if len(wanted) > maxSheets {
		return refuse(src.sheets[wanted[maxSheets].index], fmt.Sprintf("this sheet passes the limit of %d that are named as input. "+
			"Remove or rename those that are not needed", maxSheets))
	}
	if err := loadAll(ctx, src, wanted); err != nil {
		return err
	}
	for _, s := range wanted {
		w.sheets[s.role] = append(w.sheets[s.role], s)
	}
	w.loadOthers(ctx, others)
	w.catalogues = slices.DeleteFunc(slices.Concat(wanted, w.others), func(s *sheet) bool { return s.role != "Products" })
	return nil
}

// mustProve reports a name that may well be that of an unrelated sheet. It counts only if it has our columns; see claim.
func (id identity) mustProve() bool {
	return id.role == "Delivery" || (id.role == "Products" || id.role == "Rules") && id.fit != names.Stated || id.role == "On hand" && id.fit == names.Loose
}

// original are the sheets that the first release had. A workbook made for it may use any other's name for something else.
var original = []string{"", "Sites", "Demand", "Stock", "Bids", "Costs", "Forecast", "Scenarios", "Outlook", "Actuals", "Settings"}

func (id identity) isAdded() bool { return !slices.Contains(original, id.role) }

func isFirstStage(id identity) bool {
	return id.fit == names.Sure && (id.role == "Demand" || id.role == "Stock")
}

// instructions is the sheet of a starter workbook that says how to use it.
const instructions = "readme"

// loadOthers reads their first rows. One that cannot be read is no reason to refuse the input, and is just not used.
func (w *workbook) loadOthers(ctx context.Context, sheets []*sheet) {
	for k, s := range sheets {
		if k >= maxSheets && s.role == "" {
			w.log.Warn(s.called, "this sheet is not looked at, since it passes the limit of %d that are not named as ours. "+
				"If it should count, give it one of our names; if not, list it as ignore on a Names sheet", maxSheets)
			continue
		}
		head, err := w.source.head(ctx, s.index)
		if err != nil {
			continue
		}
		s.Sheet = head
		if head.Len() == 0 || names.Word(head.Name) == instructions && !anyCell(head, isStoredNumber) {
			w.accounted[s.index] = true
			continue
		}
		w.others = append(w.others, s)
	}
}

func isStoredNumber(c grid.Cell) bool { return c.Kind() == grid.Number }

func anyCell(s *grid.Sheet, test func(grid.Cell) bool) bool {
	for i := range s.Len() {
		if slices.ContainsFunc(s.Row(i), test) {
			return true
		}
	}
	return false
}

// claim loads the other sheets that are named for a role and pass a test, so that tables finds them.
func (w *workbook) claim(ctx context.Context, role string, test func(*sheet) bool) {
	var found []*sheet
	w.others = slices.DeleteFunc(w.others, func(s *sheet) bool {
		ours := s.role == role && test(s)
		if ours {
			found = append(found, s)
		}
		return ours
	})
	if w.failure = loadAll(ctx, w.source, found); w.failure == nil {
		w.sheets[role] = append(w.sheets[role], found...)
	}
}

func describe(role string) templates.Sheet {
	spec, _ := templates.Find(role)
	return spec
}

// readGlossary reads the Names sheet. One that lacks our columns is about something else, and is left alone.
func (w *workbook) readGlossary(ctx context.Context) error {
	spec := describe("Names")
	var found []*sheet
	for i, name := range w.keys.Sheets {
		if id := identify(name); id.role == spec.Name {
			head, err := w.source.head(ctx, i)
			if err == nil && table.HasList(head, spec, nil) {
				found = append(found, &sheet{identity: id, index: i})
			}
		}
	}
	if err := loadAll(ctx, w.source, found); err != nil {
		return err
	}
	w.sheets[spec.Name] = found
	glossary := new(names.Glossary)
	for _, t := range w.tables(spec) {
		yours, means := t.Field("Yours"), t.Field("Means")
		for range t.Records(ctx) {
			if !means.Blank() && yours.Sound() && means.Sound() && isMeaning(means) {
				glossary.Add(names.Entry{Yours: yours.Text(), Means: means.Text(), Where: yours.Where()})
			}
		}
	}
	for _, o := range w.way.answers {
		glossary.Add(names.Entry{Yours: names.OnSheet(o.Sheet, o.Yours), Means: o.Means, Found: true})
	}
	w.glossary = glossary
	return nil
}

// isMeaning reports whether a cell has one of our words, and refuses it if not.
func isMeaning(means *table.Field) bool {
	ours := []templates.Names{{Name: names.Ignore}, {Name: names.Open}}
	for _, role := range meaning.Roles {
		ours = append(ours, templates.Names{Name: string(role)})
	}
	for _, s := range append(templates.Sheets(), datedSpec()) {
		ours = append(ours, s.Names)
		for _, c := range s.Columns {
			ours = append(ours, c.Names)
		}
	}
	for _, s := range templates.Settings() {
		ours = append(ours, s.Names)
	}
	var all []string
	word := names.Word(means.Text())
	for _, n := range ours {
		if fit, _ := names.NewTerm(n).Match(word); fit != names.None {
			return true
		}
		all = append(all, n.Name)
	}
	if first, second, ok := strings.Cut(means.Text(), " or "); ok {
		means.Refuse("this row still has two meanings. Keep one: %s or %s. A status that is open counts, and one that is ignored is left out",
			notes.Quoted(first), notes.Quoted(second))
		return false
	}
	means.Refuse("%s is not the name of a sheet, column or setting.%s Use one such as Sites, Demand, Quantity or Cost, or ignore",
		means.Quoted(), notes.Guess{Name: means.Text(), Among: all})
	return false
}

// questionGlossary warns of a row that applied to nothing, which is most often a slip.
func (w *workbook) questionGlossary() {
	var seen []string
	for _, t := range w.book.Tables {
		seen = append(seen, t.Sheet)
		for _, c := range t.Columns {
			seen = append(seen, c.Header)
		}
	}
	for _, e := range slices.DeleteFunc(slices.Clone(w.glossary.Entries), func(e *names.Entry) bool { return e.Found }) {
		// A status, or a column that is of no use, may be missing from this week's export.
		const short = 4 // letters of a word that is near many others
		near := names.Near(e.Yours, seen)
		if names.Word(e.Means) == names.Open || e.Ignored() && (near == "" || len(e.Yours) <= short || w.glossary.Ignores(near)) {
			continue
		}
		w.log.Warn(e.Where, "no sheet, header or setting that is read is called %s.%s Correct the row, or delete it",
			notes.Quoted(e.Yours), notes.Guess{Name: e.Yours, Among: seen})
	}
}

// fit says how well a heading names a column, by what the Names sheet says that it means.
func (w *workbook) fit(heading string, column templates.Column) names.Fit {
	fit, _ := names.NewTerm(column.Names).Match(names.Word(w.glossary.Meaning(heading)))
	return fit
}
