package starter

const templateWeeks = 8

// britain has two warehouses that earn the most, and some regions that no other can reach.
func britain() network {
	return network{
		sites: []site{{"Daventry", 1150, 9.4}, {"Warrington", 800, 9.2}, {"Bristol", 1700, 8.8}, {"Doncaster", 1900, 8.7}},
		markets: []market{
			{name: "London", now: 420, later: 520, sites: "Daventry, Bristol"},
			{name: "South East", now: 300, later: 360, sites: "Daventry, Bristol"},
			{name: "South West", now: 130, later: 190, sites: "Daventry, Bristol"},
			{name: "West Midlands", now: 170, later: 210, sites: "Daventry, Bristol, Doncaster"},
			{name: "East Midlands", now: 140, later: 180, sites: "Daventry, Doncaster"},
			{name: "East Anglia", now: 25, later: 150, sites: "Daventry"},
			{name: "North West", now: 290, later: 340, sites: "Warrington, Doncaster"},
			{name: "Yorkshire", now: 230, later: 280, sites: "Warrington, Doncaster"},
			{name: "North East", now: 110, later: 140, sites: "Warrington, Doncaster"},
			{name: "Wales", now: 120, later: 130, sites: "Warrington, Bristol"},
			{name: "Scotland", now: 45, later: 130, sites: "Warrington"},
			{name: "Northern Ireland", now: 15, later: 40, sites: "Warrington"},
		},
	}
}

func fulfilmentTemplate() workbook {
	n := britain()
	history, actuals := n.laterRows(templateWeeks, 1)
	return workbook{
		title: "Fulfilment plan", site: "warehouse", demand: "region",
		purpose: "Decides which warehouse ships the orders you have now, and keeps room for the orders still to come.",
		example: "Their forecast fills the two warehouses with the best margins, so later orders from East Anglia, Scotland and " +
			"Northern Ireland would have nowhere to ship from. The plan moves some of today's orders to keep room there.",
		settings: map[string]string{"Whole units": "yes", "Serve all": "yes"},
		tables: []table{
			{"Sites", "Warehouses", "The units each warehouse can ship in the whole week, and the margin on one unit shipped from it.",
				columns("Site=Warehouse", "Capacity", "Value=Margin"), n.siteRows()},
			{"Demand", "Orders", "The orders you have now, by region.", columns("Demand=Region", "Quantity"), n.demandRows()},
			{"Bids", "Lanes", "Which warehouse can deliver to which region. " +
				"Fill in a Margin only where it differs from the warehouse's; the guarantee may then fall short of the Robustness you ask for.",
				columns("Demand=Region", "Site=Warehouse", "Bid=Margin"), n.laneRows()},
			{"Forecast", "Forecast", "Optional: how you would ship the orders you have now. The plan stays close to it.",
				columns("Demand=Region", "Site=Warehouse", "Quantity"), n.forecastRows()},
			{"Scenarios", "Past weeks", "Optional: the orders that came in the rest of each past week. Plans are compared on them.",
				columns("Scenario=Week", "Demand=Region", "Quantity"), history},
			{"Actuals", "Actuals", "Afterwards: the orders that came in the rest of this week. Only settle reads them.",
				columns("Demand=Region", "Quantity"), actuals},
		},
	}
}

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

func adsTemplate() workbook {
	n := network{
		budgets: true,
		sites: []site{
			{name: "Spring sale", limit: 3600}, {name: "Premium upgrade", limit: 2400},
			{name: "Free delivery", limit: 5200}, {name: "Loyalty points", limit: 4400}, {name: "Refer a friend", limit: 3000},
		},
		markets: []market{
			{"Frequent buyers", 18000, 21000, "Premium upgrade, Loyalty points, Refer a friend", []float64{0.08, 0.076, 0.07}},
			{"Big baskets", 10000, 12000, "Premium upgrade, Loyalty points", []float64{0.09, 0.085}},
			{"Trial ending", 1000, 6500, "Premium upgrade", []float64{0.11}},
			{"Cart abandoners", 22000, 26000, "Spring sale, Free delivery", []float64{0.07, 0.068}},
			{"Browsers", 28000, 33000, "Spring sale, Free delivery, Refer a friend", []float64{0.04, 0.038, 0.035}},
			{"New installs", 12000, 15000, "Spring sale, Free delivery, Refer a friend", []float64{0.05, 0.048, 0.046}},
			{"Lapsed customers", 8000, 10000, "Spring sale, Loyalty points", []float64{0.045, 0.042}},
			{"Bargain hunters", 2000, 11000, "Spring sale", []float64{0.075}},
		},
	}
	history, actuals := n.laterRows(templateWeeks, 3)
	return workbook{
		title: "Campaign pacing", site: "campaign", demand: "audience segment",
		purpose: "Decides which campaign gets the pushes you can send now, and keeps budget for the audiences still to come.",
		example: "Their forecast gives every push to the highest bid and uses up two budgets at once, so nothing would be left for " +
			"Trial ending and Bargain hunters, which no other campaign wants. The plan paces those two campaigns.",
		tables: []table{
			{"Sites", "Campaigns", "What each campaign can spend in the whole week.", columns("Site=Campaign", "Budget"), n.siteRows()},
			{"Demand", "Pushes", "The pushes you can send now, by audience segment.",
				columns("Demand=Segment", "Quantity=Pushes"), n.demandRows()},
			{"Bids", "Bids", "What a campaign pays for one push to a segment. Leave out the segments it does not target.",
				columns("Demand=Segment", "Site=Campaign", "Bid"), n.laneRows()},
			{"Forecast", "Forecast", "Optional: how you would share out the pushes you can send now. The plan stays close to it.",
				columns("Demand=Segment", "Site=Campaign", "Quantity=Pushes"), n.forecastRows()},
			{"Scenarios", "Past weeks", "Optional: the pushes that could be sent in the rest of each past week. Plans are compared on them.",
				columns("Scenario=Week", "Demand=Segment", "Quantity=Pushes"), history},
			{"Actuals", "Actuals", "Afterwards: the pushes that could be sent in the rest of this week. Only settle reads them.",
				columns("Demand=Segment", "Quantity=Pushes"), actuals},
		},
	}
}
