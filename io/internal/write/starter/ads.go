package starter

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
		title: "Campaign pacing", site: "campaign", demand: "audience segment", currency: "$",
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
