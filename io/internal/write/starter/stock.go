package starter

// An arrival is a product of the stock template, with what is to be placed of it.
type arrival struct {
	volume, pack float64
	orders       []float64 // in cases
	onHand       []float64 // in units, by depot
	forecast     []float64 // in cases, by depot
}

// arrivals are of the first few goods.
func arrivals() []arrival {
	return []arrival{
		{2, 6, []float64{60, 24}, []float64{38, 4, 74, 55}, []float64{25, 7, 27, 25}},
		{3, 4, []float64{90}, []float64{21, 6, 52, 48}, []float64{27, 7, 29, 27}},
		{4, 4, []float64{36, 12}, []float64{9, 0, 33, 22}, []float64{14, 4, 16, 14}},
		{1.5, 8, []float64{54}, []float64{34, 6, 50, 51}, []float64{16, 4, 18, 16}},
		{1, 12, []float64{14}, []float64{15, 5, 14, 9}, []float64{4, 1, 5, 4}},
		{0.5, 12, []float64{25}, []float64{27, 8, 46, 30}, []float64{8, 2, 8, 7}},
	}
}

func stockTemplate() workbook {
	sites := table{"Sites", "Warehouses", "The space that each warehouse has for these products, in the same measure as their Volume. " +
		"Leave it empty for no limit.", columns("Site=Warehouse", "Capacity"), nil}
	for j, capacity := range []float64{2400, 850, 2400, 2100} {
		sites.rows = append(sites.rows, []any{depots()[j].name, capacity})
	}
	products := table{"Products", "Products", "What each product sells for, the space that one unit takes, and the units in a case.",
		columns("Product=SKU", "Price", "Volume", "Pack"), nil}
	stock := table{"Stock", "Stock", "The purchase orders to place, a row for each. Those of a product add up, and exactly that much is placed.",
		columns("Product=SKU", "Quantity"), nil}
	onHand := table{"On hand", "On hand", "Optional: the units in each warehouse already. They take space, and are sold too.",
		columns("Product=SKU", "Site=Warehouse", "Quantity"), nil}
	forecast := table{"Forecast", "Forecast", "Optional: the units that you would send to each warehouse. One that you leave out counts as 0. " +
		"With no forecast, clear Consistency on Settings.",
		columns("Product=SKU", "Site=Warehouse", "Quantity"), nil}
	history := table{"Scenarios", "Past weeks", "The orders of each past week. The plan is fitted to them; without any, it follows the forecast.",
		columns("Product=SKU", "Scenario=Week", "Demand=Region", "Quantity"), nil}
	actuals := table{"Actuals", "Actuals", "Afterwards: the orders that came this week, with the warehouse that shipped each if you know it.",
		columns("Product=SKU", "Demand=Region", "Quantity", "Site=Warehouse"), nil}
	for k, a := range arrivals() {
		g := goods()[k]
		products.addFor(g.name, [][]any{{g.price, a.volume, a.pack}})
		for _, cases := range a.orders {
			stock.addFor(g.name, [][]any{{cases * a.pack}})
		}
		for j, d := range depots() {
			onHand.addFor(g.name, [][]any{{d.name, a.onHand[j]}})
			forecast.addFor(g.name, [][]any{{d.name, a.forecast[j] * a.pack}})
		}
		past, _ := marketFor(g).laterRows(templateWeeks, uint64(10+k))
		history.addFor(g.name, past)
	}
	rules := table{"Rules", "Rules", "Optional: bounds on the units sent, added up over all that a row matches. A blank name matches all.",
		columns("Product=SKU", "Site=Warehouse", "Min", "Max", "Fixed"), [][]any{{nil, "Bristol", 480}}}
	return workbook{
		title: "Stock placement", site: "warehouse", demand: "region",
		purpose: "Decides how many cases of each product to send to each warehouse, before any order is known.",
		example: "Their forecast splits every product in about the same shares, whatever is on hand, and leaves Scotland short. " +
			"The plan sends more to the one warehouse that reaches it, as far as its space allows.",
		settings: map[string]string{"Whole units": "yes", "Consistency": "0.75"},
		tables:   []table{sites, products, stock, onHand, freightTable(), rules, forecast, history, actuals},
	}
}
