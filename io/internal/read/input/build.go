package input

import (
	"cmp"
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A split holds the entries of one sheet by product. With no Product column, each product has them all.
type split struct {
	entries []entry
	order   []int32 // indices into entries, by product
	starts  []int32 // of each product in order; nil if they are common
}

func (r *reader) split(entries []entry) split {
	s := split{entries: entries, order: indices(len(entries))}
	if !r.separate || len(entries) == 0 || entries[0].product == everyProduct {
		return s
	}
	s.order, s.starts = sortBy(entries, s.order, r.products.Len(), func(e *entry) int32 { return e.product })
	return s
}

// of returns the indices of a product's entries, in the order of the sheet.
func (s split) of(product int32) []int32 {
	if s.starts == nil {
		return s.order
	}
	return s.order[s.starts[product]:s.starts[product+1]]
}

// A builder makes the problems from the entries, one at a time.
type builder struct {
	*reader
	demand, prices, stock, lanes, forecast, orders, expected, actuals split
	onHand, laneLimits, shipped                                       split

	shared  bool      // there are products, and they share the sites
	copies  int       // of a row with no product: one for each product that shares the sites
	lanesBy split     // of a sheet with no Product column, by site; where products share the sites, by demand
	siteOf  []int32   // the problem's index of each site, or -1
	rows    []siteRow // of the problem's sites

	lanesMade, demandsMade int // in the problems so far

	problem  *placement.Problem
	product  int32 // of the problem, or everyProduct
	index    demandIndex
	unpriced *placement.Demand // the last that was warned of for having no price
}

// build makes the problems, as far as that can find more to refuse.
func (r *reader) build(ctx context.Context) {
	words := &r.book.Words
	words.Site, words.Demand, words.Product = cmp.Or(words.Site, "Site"), cmp.Or(words.Demand, "Demand"), cmp.Or(words.Product, "Product")
	if len(r.siteRows) == 0 || !r.sitesRead {
		return
	}
	b := &builder{
		reader: r, shared: !r.separate && r.products.Len() > 0, copies: 1, siteOf: slices.Repeat([]int32{-1}, r.sites.Len()),
		demand: r.split(r.demand), prices: r.split(r.prices), stock: r.split(r.stock), lanes: r.split(r.lanes),
		forecast: r.split(r.forecast), orders: r.split(r.orders), expected: r.split(r.expected), actuals: r.split(r.actuals),
		onHand: r.split(r.onHand), laneLimits: r.split(r.laneLimits), shipped: r.split(r.shipped),
	}
	r.chooseStandIn()
	groups := [][]siteRow{r.siteRows}
	if r.separate {
		groups = make([][]siteRow, r.products.Len())
		for _, row := range r.siteRows {
			groups[row.product] = append(groups[row.product], row)
		}
	} else if b.shared {
		b.copies = r.products.Len()
		b.questionCopies()
	}
	if !b.withinLimits(groups) {
		return
	}
	for _, sites := range groups {
		if ctx.Err() != nil || len(sites) > 0 && !b.add(sites) {
			return
		}
	}
	r.questionPricing()
	r.questionProducts()
	r.choosePolicy()
}

// questionCopies warns of quantities that count once for each product that shares the sites. That is the rule,
// but the planner may have meant them as totals.
func (b *builder) questionCopies() {
	for _, sheet := range []struct {
		role string
		split
	}{
		{"Demand", b.demand}, {"Stock", b.stock}, {"On hand", b.onHand}, {"Scenarios", b.orders}, {"Outlook", b.expected},
		{"Actuals", b.actuals},
	} {
		if b.copies > 1 && len(sheet.entries) > 0 && sheet.entries[0].product == everyProduct {
			b.log.Warn(b.origin[sheet.role], "this sheet has no Product column, so its quantities count for each of the %d products. "+
				"Add one if they are totals", b.copies)
		}
	}
}

// add makes one problem. It reports false at a limit.
func (b *builder) add(sites []siteRow) bool {
	p := &placement.Problem{Sites: make([]placement.Site, len(sites))}
	b.problem, b.product, b.rows = p, sites[0].product, sites
	p.Demands = make([]placement.Demand, 0, min(b.demands.Len(), len(b.demand.of(b.product))))
	if b.separate {
		p.Product = b.products.Name(b.product)
	}
	for j, row := range sites {
		p.Sites[j] = placement.Site{Name: b.sites.Name(row.other), Capacity: row.capacity, Budget: row.budget, Where: b.where(row.at)}
		b.siteOf[row.other] = int32(j)
	}
	b.index.reset(b.demands.Len(), b.shared)
	b.addDemand()
	b.addStock(sites[0].at)
	listed := b.listLanes(sites)
	b.addScenarios(sites[0].at)
	b.each(b.expected, func(k int32, e *entry, i int) {
		p.Outlook = append(p.Outlook, placement.Outlook{Demand: i, Expected: e.value, Spread: b.spread[k]})
	})
	b.addActuals()
	if !b.addLanes(listed) {
		return false
	}
	b.addOnHand(sites[0].at)
	b.addForecast(sites[0].at)
	b.addProducts()
	b.addRules()
	b.addPacing()
	for _, row := range sites {
		b.siteOf[row.other] = -1
	}
	b.book.Problems = append(b.book.Problems, p)
	return true
}

// each visits the problem's entries on a sheet with the index of their demand, which it adds if it is new.
// Where products share the sites, an entry with no product is visited once for each.
func (b *builder) each(s split, visit func(k int32, e *entry, demand int)) {
	for _, k := range s.of(b.product) {
		if len(b.index.keys) > maxDemands {
			return
		}
		e := &s.entries[k]
		for product, end := b.productsOf(e); product < end; product++ {
			i := b.demandFor(product, e)
			b.index.wanted[i] = b.index.wanted[i] || e.value > 0
			visit(k, e, i)
		}
	}
}

// productsOf gives the range of products that an entry stands for within the problem.
func (b *builder) productsOf(e *entry) (first, end int32) {
	switch {
	case !b.shared:
		return b.product, b.product + 1
	case e.product == everyProduct:
		return 0, int32(b.copies)
	}
	return e.product, e.product + 1
}

// productName is what the problem's tables call a product: nothing, unless the products share the sites.
func (b *builder) productName(product int32) string {
	if !b.shared || product == everyProduct {
		return ""
	}
	return b.products.Name(product)
}

func (b *builder) demandFor(product int32, e *entry) int {
	i, ok := b.index.find(product, e.demand)
	if !ok && len(b.index.keys) > maxDemands {
		return 0 // any will do, since lanesFit is about to refuse the problem
	}
	if !ok {
		i = b.index.add(product, e.demand)
		d := placement.Demand{Name: b.demands.Name(e.demand), Product: b.productName(product), Where: b.where(e.at)}
		b.problem.Demands = append(b.problem.Demands, d)
	}
	return i
}

// addScenarios gives the problem every scenario of the workbook, unless the sheet never mentions its product.
func (b *builder) addScenarios(site place) {
	rows := b.orders.of(b.product)
	if len(rows) == 0 {
		for _, role := range []string{"Scenarios", "Outlook"} {
			if b.has(role) && b.separate && len(b.expected.of(b.product)) == 0 && b.log.Refusals() == 0 {
				b.log.Warn(b.where(site), "the product %s is not on the %s sheet, so it has no scenarios",
					notes.Quoted(b.problem.Product), b.origin[role])
			}
		}
		return
	}
	counts, total := make([]int, len(b.weights)), 0
	b.each(b.orders, func(_ int32, e *entry, _ int) {
		if e.value > 0 && int(e.other) < len(counts) {
			counts[e.other]++
			total++
		}
	})
	if b.log.Refusals() > 0 || len(b.index.keys) > maxDemands {
		return
	}
	all, scenarios := make([]placement.Order, total), make([]placement.Scenario, len(counts))
	for k, n := range counts {
		scenarios[k], all = placement.Scenario{Name: b.scenarios.Name(int32(k)), Weight: b.weights[k], Orders: all[:0:n]}, all[n:]
	}
	b.each(b.orders, func(_ int32, e *entry, i int) {
		if s := &scenarios[e.other]; e.value > 0 {
			s.Orders = append(s.Orders, placement.Order{Demand: i, Quantity: e.value})
		}
	})
	for _, s := range scenarios { // as with the lanes, whatever the layout
		slices.SortStableFunc(s.Orders, func(a, b placement.Order) int { return cmp.Compare(a.Demand, b.Demand) })
	}
	b.problem.Scenarios = slices.DeleteFunc(scenarios, func(s placement.Scenario) bool { return s.Weight == 0 })
}

// guessDemand offers the nearest name among the problem's demands that pass a test.
func (b *builder) guessDemand(demand int32, among func(i int) bool) later {
	return func() string {
		guess := notes.Guess{Name: b.demands.Name(demand)}
		for i, d := range b.problem.Demands {
			if among(i) && d.Name != guess.Name {
				guess.Among = append(guess.Among, d.Name)
			}
		}
		return guess.String()
	}
}
