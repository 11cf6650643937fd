package starter

import "math"

// A campaign is part of the way through its flight.
type campaign struct {
	name                  string
	budget, spent, daily  float64
	commitment, delivered float64
}

func (c campaign) row() []any {
	row := []any{c.name, c.budget, c.spent, c.daily}
	if c.commitment > 0 {
		row = append(row, c.commitment, c.delivered)
	}
	return row
}

// guideRows send each market to its favourite site.
func (n network) guideRows() (rows [][]any) {
	for _, m := range n.markets {
		rows = append(rows, []any{m.name, m.siteNames()[0], 1})
	}
	return rows
}

// cpmRows are the lanes, with the bid for a thousand.
func (n network) cpmRows() [][]any {
	rows := n.laneRows()
	for _, row := range rows {
		if bid, ok := row[2].(float64); ok {
			row[2] = math.Round(bid * 1000)
		}
	}
	return rows
}

func adsTemplate() workbook {
	campaigns := table{"Sites", "Campaigns", "Each campaign's Budget for the whole flight, what it has Spent, and its limit for today. " +
		"If it is owed a number of pushes, enter that as its Commitment, and those sent so far as Delivered.",
		columns("Site=Campaign", "Budget", "Spent", "Daily budget", "Commitment", "Delivered"), nil}
	n := network{
		markets: []market{
			{"Frequent buyers", 9000, 27000, "Premium upgrade, Loyalty points, Refer a friend", []float64{0.08, 0.079, 0.078}},
			{"Big baskets", 5000, 15000, "Premium upgrade, Loyalty points", []float64{0.09, 0.089}},
			{"Trial ending", 1000, 6500, "Premium upgrade", []float64{0.11}},
			{"Cart abandoners", 11000, 33000, "Spring sale, Free delivery", []float64{0.07, 0.069}},
			{"Browsers", 14000, 42000, "Spring sale, Free delivery, Refer a friend", []float64{0.04, 0.04, 0.039}},
			{"New installs", 6000, 18000, "Refer a friend, Spring sale, Free delivery", []float64{0.05, 0.049, 0.049}},
			{"Lapsed customers", 4000, 12000, "Loyalty points, Spring sale", []float64{0.045, 0.044}},
			{"Bargain hunters", 2000, 11000, "Spring sale", []float64{0.075}},
		},
	}
	for _, c := range []campaign{
		{name: "Spring sale", budget: 6000, spent: 3900, daily: 1500},
		{name: "Premium upgrade", budget: 5000, spent: 3300, daily: 1300},
		{name: "Free delivery", budget: 7000, spent: 1850, daily: 1500},
		{name: "Loyalty points", budget: 7000, spent: 1700, daily: 1300},
		{name: "Refer a friend", budget: 4000, spent: 1150, daily: 900, commitment: 36000, delivered: 23000},
	} {
		n.sites, campaigns.rows = append(n.sites, site{name: c.name}), append(campaigns.rows, c.row())
	}
	history, _ := n.laterRows(templateWeeks, 3)
	return workbook{
		title: "Campaign pacing", site: "campaign", demand: "audience segment", currency: "$",
		purpose: "Decides which campaign gets the pushes you can send today, and keeps budget for the rest of the flight.",
		example: "It is the fourth day of a seven-day flight. Their forecast gives every push to the highest bid, which would leave " +
			"two campaigns little for the weekend's Trial ending and Bargain hunters, which no other wants. " +
			"The plan moves spend from them to those that are behind.",
		tips: [][2]string{{"Days left", "Past weeks must cover the days that are left. To have it follow by itself, head its first column Date, " +
			"paste in the pushes of each past day, and set Later from and Later until to tomorrow and the flight's last day."}},
		settings: map[string]string{"Whole units": "yes", "Robustness": "auto"},
		tables: []table{
			campaigns,
			{"Demand", "Pushes", "The pushes you can send today, by audience segment.",
				columns("Demand=Segment", "Quantity=Pushes"), n.demandRows()},
			{"Bids", "Bids", "What a campaign pays for a thousand pushes to a segment. Leave out the segments it does not target.",
				columns("Demand=Segment", "Site=Campaign", "CPM"), n.cpmRows()},
			{"Forecast", "Forecast", "Optional: the share of each segment's pushes that you would give each campaign. " +
				"The plan stays close to it.",
				columns("Demand=Segment", "Site=Campaign", "Share"), n.guideRows()},
			{"Scenarios", "Past weeks", "Optional: the pushes that could be sent in the rest of each past flight. Plans are compared on them.",
				columns("Scenario=Week", "Demand=Segment", "Quantity=Pushes"), history},
			{"Actuals", "Actuals", "Afterwards: the pushes of the rest of this flight, with the campaign that got them if you know it.",
				columns("Demand=Segment", "Quantity=Pushes", "Site=Campaign"), nil},
		},
	}
}
