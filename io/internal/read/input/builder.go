package input

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A builder holds the problem that is being made, and numbers its sites and demands.
type builder struct {
	log     *notes.Log
	keys    *record.Keys
	origin  origins
	pricing *bid.Pricing

	shared bool // there are products, and they share the sites
	copies int  // of a row with no product: one for each product that shares the sites

	problem *placement.Problem
	product int32     // of the problem, or record.Every
	rows    []siteRow // of its sites
	siteOf  []int32   // its index of each site, or -1
	index   demandIndex
}

func newBuilder(w *workbook, pricing *bid.Pricing) *builder {
	b := &builder{log: w.log, keys: w.keys, origin: w.origin, pricing: pricing, copies: 1}
	b.siteOf = slices.Repeat([]int32{-1}, w.keys.Sites.Len())
	if !w.keys.Separate && w.keys.Products.Len() > 0 {
		b.shared, b.copies = true, w.keys.Products.Len()
	}
	return b
}

// start begins the problem of some sites.
func (b *builder) start(sites []siteRow) {
	for _, row := range b.rows {
		b.siteOf[row.Other] = -1
	}
	for j, row := range sites {
		b.siteOf[row.Other] = int32(j)
	}
	b.problem, b.product, b.rows = new(placement.Problem), sites[0].Product, sites
	if b.keys.Separate {
		b.problem.Product = b.keys.Products.Name(b.product)
	}
	b.index.reset(b.keys.Demands.Len(), b.shared)
}

func (b *builder) warn(at record.Place, format string, args ...any) {
	b.log.Warn(b.keys.Where(at), format, args...)
}

func (b *builder) refuse(at record.Place, format string, args ...any) {
	b.log.Refuse(b.keys.Where(at), format, args...)
}

// of returns the indices of the problem's entries in a list.
func (b *builder) of(l *record.List) []int32 { return l.Of(b.keys, b.product) }

// sharesSpace reports stock of several products that are placed in one problem.
func (b *builder) sharesSpace() bool { return b.copies > 1 && b.origin.has("Stock") }

// each visits the problem's entries on a sheet with the index of their demand, which it adds if it is new.
// Where products share the sites, an entry with no product is visited once for each.
func (b *builder) each(l *record.List, visit func(k int32, e *record.Entry, demand int)) {
	for _, k := range b.of(l) {
		if len(b.index.keys) > maxDemands {
			return
		}
		e := &l.Entries[k]
		for product, end := b.productsOf(e); product < end; product++ {
			i := b.demandFor(product, e)
			b.index.wanted[i] = b.index.wanted[i] || e.Value > 0
			visit(k, e, i)
		}
	}
}

// productsOf gives the range of products that an entry stands for within the problem.
func (b *builder) productsOf(e *record.Entry) (first, end int32) {
	switch {
	case !b.shared:
		return b.product, b.product + 1
	case e.Product == record.Every:
		return 0, int32(b.copies)
	}
	return e.Product, e.Product + 1
}

// productName is what the problem's tables call a product: nothing, unless the products share the sites.
func (b *builder) productName(product int32) string {
	if !b.shared || product == record.Every {
		return ""
	}
	return b.keys.Products.Name(product)
}

func (b *builder) demandFor(product int32, e *record.Entry) int {
	i, ok := b.index.find(product, e.Demand)
	if !ok && len(b.index.keys) > maxDemands {
		return 0 // any will do, since lanes.fit is about to refuse the problem
	}
	if !ok {
		i = b.index.add(product, e.Demand)
		d := placement.Demand{Name: b.keys.Demands.Name(e.Demand), Product: b.productName(product), Where: b.keys.Where(e.At)}
		b.problem.Demands = append(b.problem.Demands, d)
	}
	return i
}

// served says which demands of the problem have a lane.
func (b *builder) served() []bool {
	served := make([]bool, len(b.problem.Demands))
	for _, lane := range b.problem.Lanes {
		served[lane.Demand] = true
	}
	return served
}

// guessDemand offers the nearest name among the problem's demands that pass a test.
func (b *builder) guessDemand(demand int32, among func(i int) bool) notes.Lazy {
	return func() string {
		guess := notes.Guess{Name: b.keys.Demands.Name(demand)}
		for i, d := range b.problem.Demands {
			if among(i) && d.Name != guess.Name {
				guess.Among = append(guess.Among, d.Name)
			}
		}
		return guess.String()
	}
}

// guessProduct offers the nearest name among the products that are marked.
func (b *builder) guessProduct(product int32, among []bool) notes.Lazy {
	return func() string {
		guess := notes.Guess{Name: b.keys.Products.Name(product)}
		for other, name := range b.keys.Products.Names() {
			if among[other] && name != guess.Name {
				guess.Among = append(guess.Among, name)
			}
		}
		return guess.String()
	}
}

// A demandIndex numbers the demands of one problem.
type demandIndex struct {
	keys   []record.Key
	wanted []bool               // some stage or scenario orders it
	single []int32              // by demand, its index plus 1, where the problem has one product
	pairs  map[record.Key]int32 // likewise where it has many
}

func (x *demandIndex) reset(demands int, shared bool) {
	if shared {
		x.pairs = map[record.Key]int32{}
	} else if x.single == nil {
		x.single = make([]int32, demands)
	}
	for _, key := range x.keys {
		x.single[key.Demand] = 0
	}
	x.keys, x.wanted = x.keys[:0], x.wanted[:0]
}

func (x *demandIndex) find(product, demand int32) (int, bool) {
	var n int32
	if x.pairs != nil {
		n = x.pairs[record.Key{Product: product, Demand: demand}]
	} else {
		n = x.single[demand]
	}
	return int(n) - 1, n > 0
}

func (x *demandIndex) add(product, demand int32) int {
	x.keys, x.wanted = append(x.keys, record.Key{Product: product, Demand: demand}), append(x.wanted, false)
	if x.pairs != nil {
		x.pairs[record.Key{Product: product, Demand: demand}] = int32(len(x.keys))
	} else {
		x.single[demand] = int32(len(x.keys))
	}
	return len(x.keys) - 1
}
