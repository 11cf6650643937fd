package starter

const templateWeeks = 8

func stockTemplate() workbook {
	n := network{
		sites: []site{{"Daventry", 600, 1}, {"Warrington", 450, 1}, {"Bristol", 450, 1}, {"Livingston", 400, 1}},
		markets: []market{
			{name: "London", later: 250, sites: "Daventry"},
			{name: "South East", later: 160, sites: "Daventry, Bristol"},
			{name: "Midlands", later: 130, sites: "Daventry, Warrington"},
			{name: "North West", later: 140, sites: "Warrington"},
			{name: "North East", later: 80, sites: "Warrington, Livingston"},
			{name: "South West", later: 100, sites: "Bristol"},
			{name: "Wales", later: 60, sites: "Bristol, Warrington"},
			{name: "Scotland", later: 110, sites: "Livingston"},
		},
	}
	sites := table{"Sites", "Warehouses", "For each product, the most units a warehouse could sell (not the size of its shelves), and the " +
		"margin on one.",
		columns("Product=SKU", "Site=Warehouse", "Capacity", "Value=Margin"), nil}
	stock := table{"Stock", "Stock", "The units of each product to place. Exactly this many are placed.",
		columns("Product=SKU", "Quantity"), nil}
	forecast := table{"Forecast", "Forecast", "Optional: where you would put the stock. A warehouse that you leave out counts as 0. " +
		"The plan stays close to it.",
		columns("Product=SKU", "Site=Warehouse", "Quantity"), nil}
	history := table{"Scenarios", "Past weeks", "Optional: the orders of each past week. Placements are compared on them.",
		columns("Product=SKU", "Scenario=Week", "Demand=Region", "Quantity"), nil}
	actuals := table{"Actuals", "Actuals", "Afterwards: the orders that came this week. Only settle reads them.",
		columns("Product=SKU", "Demand=Region", "Quantity"), nil}
	for k, p := range []struct {
		name         string
		size, margin float64
		forecast     []float64 // by site
	}{
		{"KETTLE-17", 1, 11.5, []float64{580, 400, 20, 0}},
		{"TOASTER-04", 0.6, 14, []float64{360, 220, 0, 0}},
		{"BLENDER-22", 0.3, 23, []float64{170, 110, 20, 10}},
	} {
		product, total := n.scaled(p.size, p.margin), 0.0
		sites.addFor(p.name, product.siteRows())
		for j, units := range p.forecast {
			forecast.addFor(p.name, [][]any{{n.sites[j].name, units}})
			total += units
		}
		stock.addFor(p.name, [][]any{{total}})
		past, now := product.laterRows(templateWeeks, uint64(10+k))
		history.addFor(p.name, past)
		actuals.addFor(p.name, now)
	}
	lanes := table{"Bids", "Lanes", "Which warehouse can deliver to which region, for all products.",
		columns("Demand=Region", "Site=Warehouse"), n.laneRows()}
	return workbook{
		title: "Stock placement", site: "warehouse", demand: "region",
		purpose: "Decides how many units of each product to put in each warehouse, before any order is known.",
		example: "Their forecast puts nearly all the stock in two warehouses, which cannot deliver to Scotland or the South West. " +
			"The plan moves some of it to the other two.",
		settings: map[string]string{"Whole units": "yes", "Robustness": "0.7"},
		tables:   []table{sites, stock, lanes, forecast, history, actuals},
	}
}
