package input

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// Committed is a plan as it was carried out.
type Committed struct {
	Rows     [][]placement.Committed // for each problem of the Book; rows of 0 are left out
	Run      map[string]string       // the Run sheet, from its first column to its second; empty if it is gone
	Warnings []placement.Note
	SHA256   string // of the result workbook
}

// ReadPlan reads the Plan sheet of a result, as the planner may have edited it, in the names of a Book.
func ReadPlan(ctx context.Context, path string, book *Book) (_ *Committed, err error) {
	defer func() { err = refusal(filepath.Base(path), err) }()
	src, err := openResult(ctx, path)
	if err != nil {
		return nil, err
	}
	var pages []*sheet
	for name := "Plan"; src.find(name) >= 0; name = fmt.Sprint("Plan ", len(pages)+1) {
		pages = append(pages, &sheet{index: src.find(name)})
	}
	if len(pages) == 0 {
		return nil, refuse(src.name, "there is no Plan sheet. Give the result workbook that hedgeplan plan wrote")
	}
	if err := loadAll(ctx, src, pages); err != nil {
		return nil, err
	}
	p := newPlanReader(book)
	if p.plan.Run, err = readRun(ctx, src); err != nil {
		return nil, err
	}
	for _, page := range pages {
		p.read(ctx, page.Sheet)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	p.plan.Warnings, p.plan.SHA256 = p.log.Warnings(), src.sha256()
	return &p.plan, p.log.Err()
}

// ReadRun returns the Run sheet of a result, from its first column to its second, or nil if it has none.
func ReadRun(ctx context.Context, path string) (map[string]string, error) {
	src, err := openResult(ctx, path)
	if err != nil {
		return nil, err
	}
	return readRun(ctx, src)
}

func openResult(ctx context.Context, path string) (*source, error) {
	data, err := readFile(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	return openWorkbook(ctx, filepath.Base(path), data)
}

func (s *source) find(name string) int {
	return slices.IndexFunc(s.sheets, func(other string) bool { return names.Key(other) == names.Key(name) })
}

// readRun returns the Run sheet of a result, or nil if the source is not one.
func readRun(ctx context.Context, src *source) (map[string]string, error) {
	index := src.find("Run")
	if index < 0 {
		return nil, nil
	}
	s, err := src.load(ctx, index)
	if err != nil {
		return nil, err
	}
	run := map[string]string{}
	for i := 1; i < s.Len(); i++ {
		item := s.Row(i)[0]
		value := grid.At(s.Row(i), item.Col+1)
		text := strings.Clone(s.Text(value))
		if value.Kind() == grid.Number {
			text = strconv.FormatFloat(value.Number(), 'f', -1, 64)
		}
		run[strings.Clone(s.Text(item))] = text
	}
	if _, ok := run["Format version"]; !ok {
		return nil, nil
	}
	return run, nil
}

// A planKey finds a site or a demand: by its product, or -1, and its name.
type planKey struct{ product, name int32 }

type planReader struct {
	plan             Committed
	log              *notes.Log
	spec             templates.Sheet
	keys             record.Keys
	siteOf, demandOf map[planKey]int
	stockOf          map[int32]int // by product, the Demand that places it, where the products share the space
	separate, stock  bool
	seen             map[[3]int]string // the place of each problem, demand and site
}

func newPlanReader(book *Book) *planReader {
	p := &planReader{log: new(notes.Log), siteOf: map[planKey]int{}, demandOf: map[planKey]int{}, seen: map[[3]int]string{}}
	p.plan.Rows = make([][]placement.Committed, len(book.Problems))
	product := func(name string) int32 {
		if name == "" {
			return record.Every
		}
		return p.keys.Products.Add(name)
	}
	for _, problem := range book.Problems {
		own := product(problem.Product) // separate products are numbered as their problems are
		p.separate, p.stock = own != record.Every, problem.Stock != nil
		for j, site := range problem.Sites {
			p.siteOf[planKey{own, p.keys.Sites.Add(site.Name)}] = j
		}
		for i, d := range problem.Demands {
			p.demandOf[planKey{max(own, product(d.Product)), p.keys.Demands.Add(d.Name)}] = i
		}
		if problem.Inbound != nil {
			p.stockOf = map[int32]int{}
			for k, purchase := range slices.Backward(problem.Inbound.Purchases) {
				p.stockOf[product(purchase.Product)] = placement.StockOf(k)
			}
		}
	}
	p.spec = templates.Sheet{Names: templates.Names{Name: "Plan"}}
	required := map[string]bool{"Product": p.keys.Products.Len() > 1, "Demand": !p.stock, "Site": true, "Quantity": true}
	for _, name := range []string{"Product", "Demand", "Site", "Quantity"} {
		column, _ := templates.Describe("Forecast", name)
		if column.Required = required[name]; name == "Quantity" {
			column.Loose = nil // the Forecast column beside it is never the plan
		}
		p.spec.Columns = append(p.spec.Columns, column)
	}
	return p
}

func (p *planReader) read(ctx context.Context, s *grid.Sheet) {
	before := p.log.Refusals()
	t := table.Find(s, p.spec, table.Known{Names: p.keys.ByColumn()}, p.log)
	if t == nil {
		if p.log.Refusals() == before {
			p.log.Refuse(s.Name, "the sheet has no table. Give the result workbook with its Plan as it was carried out")
		}
		return
	}
	product, demand, site, quantity := t.Field("Product"), t.Field("Demand"), t.Field("Site"), t.Field("Quantity")
	if p.stock && demand != nil {
		p.log.Refuse(s.Where(demand.Header), "this plan allocates demand, but the input places stock. "+
			"Give the result that was made from this input")
		return
	}
	for range t.Records(ctx) {
		amount, ok := quantity.Number()
		if !ok || amount == 0 {
			continue
		}
		own := int32(min(p.keys.Products.Len(), 1) - 1) // the only product, or none
		if product != nil {
			if own, ok = p.find(s, product, &p.keys.Products); !ok {
				continue
			}
		}
		problem, siteProduct := 0, int32(record.Every)
		if p.separate {
			problem, siteProduct = int(own), own
		}
		row := placement.Committed{Demand: -1, Quantity: amount, Where: quantity.Where()}
		row.Site, ok = p.index(s, site, &p.keys.Sites, p.siteOf, siteProduct)
		known := true
		if !p.stock {
			row.Demand, known = p.index(s, demand, &p.keys.Demands, p.demandOf, own)
		} else if p.stockOf != nil {
			row.Demand, known = p.purchaseOf(own, quantity)
		}
		key := [3]int{problem, row.Demand, row.Site}
		if first := p.seen[key]; ok && known && first != "" {
			p.log.Refuse(row.Where, "the plan has this row twice, here and in %s. Add them up in one row", first)
		} else if ok && known {
			p.seen[key], p.plan.Rows[problem] = row.Where, append(p.plan.Rows[problem], row)
		}
	}
}

func (p *planReader) purchaseOf(product int32, quantity *table.Field) (int, bool) {
	demand, ok := p.stockOf[product]
	if !ok {
		quantity.Refuse("the input has no stock of %s to place. Correct the row, or add the stock to the input",
			notes.Quoted(p.keys.Products.Name(product)))
	}
	return demand, ok
}

func (p *planReader) find(s *grid.Sheet, f *table.Field, set *names.Set) (int32, bool) {
	if !f.Sound() {
		return 0, false
	}
	id, ok := set.FindCell(s, f.Cell)
	if !ok {
		f.Refuse("the %s %s is not in the input.%s Correct the name, or give the input that this plan was made from",
			strings.ToLower(f.Name), f.Quoted(), notes.Guess{Name: f.Text(), Among: set.Names()})
	}
	return id, ok
}

// index returns the place in its problem of the site or demand in a field.
func (p *planReader) index(s *grid.Sheet, f *table.Field, set *names.Set, indices map[planKey]int, product int32) (int, bool) {
	id, ok := p.find(s, f, set)
	if !ok {
		return 0, false
	}
	i, ok := indices[planKey{product, id}]
	if !ok {
		f.Refuse("the input has no %s %s for this product. Correct the row, or add it to the input", strings.ToLower(f.Name), f.Quoted())
	}
	return i, ok
}
