package input

import (
	"cmp"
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
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/relay"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// fullSheet is the row that a table must reach for a sheet such as "Bids 2" to be its continuation.
const fullSheet = 1_000_000

// An identity is what the name of a sheet says that it is.
type identity struct {
	role string // the canonical name, or empty
	fit  names.Fit
	page int // 2 for "Bids 2"; else 1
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
			return identity{role, fit, page}
		}
	}
	return identity{}
}

// load reads, in parallel, the sheets that are named as one of ours.
func (r *reader) load(ctx context.Context, src *source) error {
	if len(src.sheets) > math.MaxUint16 {
		return refuse(src.name, fmt.Sprintf("the input has more than the limit of %d sheets. Remove those that are not needed", math.MaxUint16))
	}
	r.named = src.sheets
	if run, err := readRun(ctx, src); err != nil {
		return err
	} else if run != nil && !slices.ContainsFunc(src.sheets, func(name string) bool { return isFirstStage(identify(name)) }) {
		return refuse(src.name, "this is a result that hedgeplan wrote, not an input. Give the workbook that it was made from")
	}
	var wanted []*sheet
	for i, name := range src.sheets {
		r.book.Tables = append(r.book.Tables, Table{Sheet: name})
		if id := identify(name); id.role != "" {
			wanted = append(wanted, &sheet{identity: id, index: i})
		}
	}
	if len(wanted) > maxSheets {
		return refuse(src.name, fmt.Sprintf("more than the limit of %d sheets are named as input. Remove those that are not needed", maxSheets))
	}
	if err := loadAll(ctx, src, wanted); err != nil {
		return err
	}
	for _, s := range wanted {
		if s.role == "Bids" && holdsCosts(s.Sheet) {
			r.log.Warn(s.Name, "the sheet has a Cost column and no Bid, so it is read as the Costs sheet")
			s.role = "Costs"
		}
		r.sheets[s.role] = append(r.sheets[s.role], s)
	}
	r.questionNames()
	return nil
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

// holdsCosts is for a sheet such as "Lanes", which may list either bids or costs.
func holdsCosts(s *grid.Sheet) bool {
	bids := describe("Bids")
	bids.OneOf = []string{"Bid"}
	return table.HasList(s, describe("Costs")) && !table.HasList(s, bids)
}

// questionNames warns of a sheet that is not used, but whose name is nearly one of ours.
func (r *reader) questionNames() {
	for _, name := range r.named {
		if identify(name).role != "" {
			continue
		}
		for _, spec := range templates.Sheets() {
			if sheetTerms()[spec.Name].Resembles(name) {
				r.log.Warn(name, "this sheet is not used, though its name is like %s. If it is that sheet, rename it to %s", spec.Name, spec.Name)
				break
			}
		}
	}
}

// tables returns the table of one of our sheets with its continuations, or nothing if it has no records.
// Of two sheets for one role, an empty one or one with a loose name gives way.
func (r *reader) tables(spec templates.Sheet) []*records {
	sheets := r.sheets[spec.Name]
	delete(r.sheets, spec.Name) // so that their cells are freed once they are read
	slices.SortStableFunc(sheets, func(a, b *sheet) int { return cmp.Or(cmp.Compare(a.page, b.page), cmp.Compare(b.fit, a.fit)) })
	var found []*records
	var last *sheet
	for _, s := range sheets {
		switch continues := last != nil && s.page == last.page+1 && last.Row(last.Len() - 1)[0].Row >= fullSheet; {
		case continues:
			r.log.Warn(s.Name, "read as the continuation of the %s sheet, which is full", last.Name)
		case s.page > 1:
			r.log.Warn(s.Name, "this sheet is not used. If it is the %s sheet, rename it; if it has further rows, move them there", spec.Name)
			continue
		case last != nil && s.fit < last.fit:
			r.log.Warn(s.Name, "this sheet is not used: %s is read as the %s sheet", notes.Quoted(last.Name), spec.Name)
			continue
		}
		t := r.table(s, spec)
		if t == nil {
			continue
		}
		if last != nil && s.page == last.page {
			r.log.Refuse(s.Name, "this sheet and %s could both be the %s sheet. Rename or remove the one that is not", notes.Quoted(last.Name), spec.Name)
			continue
		}
		if len(found) > 0 && (t.product == nil) != (found[0].product == nil) {
			r.log.Refuse(s.Name, "this sheet continues %s, but only one of them has products. Give both the same columns", notes.Quoted(last.Name))
			continue
		}
		found, last = append(found, t), s
		r.origin[spec.Name] = found[0].Sheet.Name
	}
	return found
}

// table understands one sheet, and says how in the Book. It is nil if there are no records.
func (r *reader) table(s *sheet, spec templates.Sheet) *records {
	t := table.Find(s.Sheet, spec, r.known(s), r.log)
	if t == nil {
		return nil
	}
	info := &r.book.Tables[s.index]
	*info = Table{Sheet: s.Name, Role: spec.Name, Layout: t.Layout, Range: t.Range().String(), Rows: t.Rows()}
	for _, h := range t.Headings {
		info.Columns = append(info.Columns, Column{h.Cell.Address(), strings.Join(strings.Fields(strings.Clone(s.Text(h.Cell))), " "), h.Role})
	}
	rec := &records{t, r, uint16(s.index), t.Field("Product"), t.Field("Demand"), t.Field("Site")}
	words := &r.book.Words
	for word, f := range map[*string]*table.Field{&words.Product: rec.product, &words.Demand: rec.demand, &words.Site: rec.site} {
		if f != nil && *word == "" {
			*word = f.Word
		}
	}
	if t.Rows() == 0 {
		return nil
	}
	limit := maxRows
	if spec.Name == "Scenarios" {
		limit = maxOrders
	}
	if r.records[spec.Name] += t.Len(); r.records[spec.Name] > limit {
		r.stop(s.Name, "the sheet has %d rows or matrix cells, over the limit of %d. Leave out zeros and closed lanes, or split the input", r.records[spec.Name], limit)
		return nil
	}
	if s.Garbled {
		r.log.Warn(s.Name, "the file is read as Windows-1252, but seems to be in another encoding, so names may be garbled. Save it as CSV UTF-8")
	}
	if s.Hidden {
		r.log.Warn(s.Name, "this sheet is hidden, and is read all the same. Delete or rename it if it should not count")
	}
	if s.Formulas > 0 && s.ZeroFormulas == s.Formulas {
		r.log.Warn(s.Name, "every formula on this sheet gives 0. If it was never calculated, recalculate the workbook (Ctrl+Alt+F9) and save it")
	}
	return rec
}

// firstSheet is the name of the first sheet for a role that is still to be read, with or without rows, or empty.
func (r *reader) firstSheet(role string) string {
	for _, s := range r.sheets[role] {
		if s.page == 1 {
			return s.Name
		}
	}
	return ""
}

// sheetList names the sheets for a message.
func (r *reader) sheetList() string {
	const most = 12
	var list []string
	for _, name := range r.named[:min(len(r.named), most)] {
		list = append(list, notes.Quoted(name).String())
	}
	if len(r.named) > most {
		list = append(list, "...")
	}
	return strings.Join(list, ", ")
}
