package starter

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
