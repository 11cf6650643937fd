package starter

import (
	"fmt"
	"math"
	"slices"
)

// A depot is a warehouse of the fulfilment template.
type depot struct {
	name     string
	capacity float64
	cover    float64 // its stock, in weeks of the demand that is routed to it, with some to spare for other regions
}

// A region has a usual number of orders, now and later, for a product of size 1.
type region struct {
	name       string
	now, later float64
	freight    []float64 // from each depot; 0 where it does not deliver
}

// home is the depot that is cheapest for the region.
func (r region) home() int {
	open := slices.DeleteFunc(slices.Clone(r.freight), func(cost float64) bool { return cost == 0 })
	return slices.Index(r.freight, slices.Min(open))
}

// A good is an invented product.
type good struct {
	name        string
	price, size float64
	stocked     float64 // its stock, against the usual
}

func depots() []depot {
	return []depot{{"Daventry", 1650, 0.75}, {"Warrington", 850, 0.8}, {"Bristol", 2900, 6}, {"Doncaster", 2600, 3.6}}
}

func regions() []region {
	return []region{
		{"London", 52, 62, []float64{3.1, 0, 3.6, 0}},
		{"South East", 36, 44, []float64{3.3, 0, 3.7, 0}},
		{"East Anglia", 6, 30, []float64{3.4, 0, 0, 0}},
		{"Midlands", 34, 42, []float64{2.6, 3.2, 3.3, 3}},
		{"South West", 20, 26, []float64{4.2, 0, 2.9, 0}},
		{"North West", 42, 48, []float64{0, 2.5, 0, 3.1}},
		{"Yorkshire", 28, 34, []float64{3.9, 3.2, 0, 2.5}},
		{"Scotland", 8, 36, []float64{0, 4.6, 0, 0}},
	}
}

func goods() []good {
	return []good{
		{"KETTLE-17", 24, 1.6, 1}, {"TOASTER-04", 29, 1.2, 0.65}, {"BLENDER-22", 45, 0.6, 1}, {"PAN-28", 19, 1.4, 1},
		{"KNIFE-SET-5", 39, 0.5, 1}, {"SCALES-03", 14, 1, 1}, {"MUG-SET-4", 12, 1.8, 1}, {"TEAPOT-12", 17, 0.7, 1},
		{"GRINDER-08", 34, 0.4, 1}, {"FLASK-50", 15, 1.1, 0.7}, {"TRAY-35", 11, 0.9, 1}, {"MIXER-30", 59, 0.3, 1},
	}
}

// marketFor is the network of one product, from which its later orders are drawn.
func marketFor(g good) network {
	var n network
	for _, d := range depots() {
		n.sites = append(n.sites, site{name: d.name})
	}
	for _, r := range regions() {
		n.markets = append(n.markets, market{name: r.name, now: math.Round(r.now * g.size), later: r.later * g.size, sites: n.sites[r.home()].name})
	}
	return n
}

// onHandRows stocks each depot in cases.
func onHandRows(g good) (rows [][]any) {
	const caseSize = 6
	for j, d := range depots() {
		week := 0.0
		for _, r := range regions() {
			if r.home() == j {
				week += r.now + r.later
			}
		}
		rows = append(rows, []any{d.name, caseSize * math.Ceil(week*g.size*g.stocked*d.cover/caseSize)})
	}
	return rows
}

func freightTable() table {
	t := table{"Costs", "Freight", "What it costs to send one unit to each region from each warehouse. " +
		"Leave a cell empty where it does not deliver.",
		columns("Demand=Region"), nil}
	for _, d := range depots() {
		t.columns = append(t.columns, column{"Cost", d.name})
	}
	for _, r := range regions() {
		row := []any{r.name}
		for _, cost := range r.freight {
			var cell any
			if cost > 0 {
				cell = cost
			}
			row = append(row, cell)
		}
		t.rows = append(t.rows, row)
	}
	return t
}

func fulfilmentTemplate() workbook {
	sites := table{"Sites", "Warehouses", "The units each warehouse can ship in the whole week, of all products together.",
		columns("Site=Warehouse", "Capacity"), nil}
	for _, d := range depots() {
		sites.rows = append(sites.rows, []any{d.name, d.capacity})
	}
	guide := table{"Forecast", "Forecast", "Optional: the share of each region's orders that you would ship from each warehouse. " +
		"It needs no redoing each week.", columns("Demand=Region", "Site=Warehouse", "Share"), nil}
	for _, r := range regions() {
		guide.rows = append(guide.rows, []any{r.name, depots()[r.home()].name, 1})
	}
	products := table{"Products", "Products", "What each product sells for. " +
		"With no prices at all, the plan serves all it can at the least freight.",
		columns("Product=SKU", "Price"), nil}
	onHand := table{"On hand", "On hand", "The units of each product in each warehouse now. A warehouse ships only what it has.",
		columns("Product=SKU", "Site=Warehouse", "Quantity"), nil}
	orders := table{"Demand", "Orders", "The orders you have now, by product and region.",
		columns("Product=SKU", "Demand=Region", "Quantity"), nil}
	history := table{"Scenarios", "Past weeks", "Optional: the orders that came in the rest of each past week. The plan is fitted to them.",
		columns("Product=SKU", "Scenario=Week", "Demand=Region", "Quantity"), nil}
	actuals := table{"Actuals", "Actuals", "Afterwards: the orders that came in the rest of this week, with the warehouse that shipped each " +
		"if you know it.", columns("Product=SKU", "Demand=Region", "Quantity", "Site=Warehouse"), nil}
	for k, g := range goods() {
		n := marketFor(g)
		products.addFor(g.name, [][]any{{g.price}})
		onHand.addFor(g.name, onHandRows(g))
		orders.addFor(g.name, n.demandRows())
		past, now := n.laterRows(templateWeeks, uint64(30+k))
		history.addFor(g.name, past)
		actuals.addFor(g.name, now)
	}
	rules := table{"Rules", "Rules", "Optional: bounds on what is shipped now, added up over all that a row matches. A blank name matches all.",
		columns("Product=SKU", "Demand=Region", "Site=Warehouse", "Min", "Max", "Fixed"),
		[][]any{{nil, "London", "Bristol", nil, 200}, {nil, "Midlands", "Warrington", nil, 100}}}
	return workbook{
		title: "Fulfilment plan", site: "warehouse", demand: "region",
		purpose: "Decides which warehouse ships the orders you have now, and keeps stock and room for the orders still to come.",
		example: fmt.Sprintf("Their forecast ships each region's %d products from its cheapest warehouse. That uses up the only two that reach "+
			"East Anglia and Scotland, so the plan moves some of today's orders to keep room there.", len(goods())),
		tips: [][2]string{{"One product", "Delete the other products' rows from Products, On hand, Orders, Past weeks and Actuals. " +
			"If stock is no limit, delete the On hand sheet, and set Policy to tailored."}},
		settings: map[string]string{"Whole units": "yes", "Serve all": "yes"},
		tables:   []table{sites, products, onHand, orders, freightTable(), rules, guide, history, actuals},
	}
}
