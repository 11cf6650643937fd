package templates

import (
	"slices"
	"strings"
)

// declare is the one place where a sheet or a column is declared. New ones go after those that are there.
func declare() []sheet {
	const (
		units   = "Qty, Units"
		ordered = "Demand, Orders, Volume, Amount, Count, Impressions, Clicks, Queries, Pushes, Order quantity, Order qty, Reach"
	)
	product := column{names("Product", "SKU, Item, Article, Material", "Part"), Label, optional,
		"Leave this column out, or empty, if the sheet applies to every product."}
	site := column{names("Site", "Warehouse, Campaign, Advertiser, Depot, Plant, DC, Distribution centre, Distribution center, "+
		"Fulfilment centre, Fulfillment center, FC, Facility", "Location, Source, Origin, From, Supplier, Factory, Hub"), Label, required,
		"The name of a warehouse or campaign, the same on every sheet."}
	demand := column{names("Demand", "Region, Segment, Audience, Audience segment, Keyword",
		"Order, Customer, Market, Zone, Destination, To, Store, Query, Area, Postcode, Zip"), Label, required,
		"The name of a region, order or audience, the same on every sheet."}
	cost := column{names("Cost", "Unit cost, Cost per unit, Shipping cost, Freight cost, Transport cost", "Freight, Shipping, Rate"),
		Rate, required | money,
		"What one unit on this lane costs. 0 is free; a cost at or above the price closes the lane."}
	laneMax := column{names("Max", "Maximum, Max units, Max quantity, Max qty, Lane max, Lane capacity, Lane limit",
		"Capacity, Cap, Limit"), Amount, limit | inRules,
		"The most units to send this way now. Blank is no limit."}
	price := func(loose, hint string) column {
		return column{names("Price", "Unit price, Selling price, Price per unit", loose), Rate, money | inBids, hint}
	}
	quantity := func(loose, hint string) column {
		return column{names("Quantity", units, loose), Amount, required, hint}
	}
	ifAny := func(c column) column { return column{c.Names, c.kind, c.traits &^ required, c.hint} }

	listed := column{product.Names, Label, required, "The name of a product, the same on every sheet."}
	servedBy := column{site.Names, Label, tentative, "Who really served this row. It is booked so. Where this is blank, settle finds the best site."}
	servedBy.Others = slices.Concat(site.Others, list("Shipped from, Ship from, Fulfilled by, Served by"))
	matching := func(c column) column {
		return column{c.Names, Label, optional, "The rule is for this one. Blank is all of them together."}
	}

	return []sheet{{
		part: "Sites", names: names("Sites", "Warehouses, Campaigns, Advertisers, Depots, Plants, DCs, Facilities",
			"Capacities, Budgets, Locations, Supply"),
		hint:  "Where demand can go, and how much each site can take over both stages.",
		oneOf: []string{"Capacity", "Budget"},
		columns: []column{product, site,
			{names("Capacity", "Cap, Max units, Max capacity, Weekly capacity, Daily capacity",
				"Supply, Available, On hand, Inventory, Stock, Units, Quantity, Qty, Monthly capacity, Available capacity, "+
					"Remaining capacity, Space, Storage space, Storage capacity"), Amount, limit,
				"The most this site can take: units now and later together, or for stock its space. Blank is no limit; 0 closes the site."},
			{names("Budget", "Max spend, Spend limit, Weekly budget, Daily budget, Total budget, Remaining budget",
				"Monthly budget, Budget left, Budget remaining, Lifetime budget, Flight budget, Campaign budget"), Amount, money | limit,
				"The most money this site can spend, now and later together. Blank is no limit; 0 closes the site."},
			{names("Value", "Margin, Bid, Unit value, Unit margin, Value per unit, Margin per unit", "Profit"), Rate, money | inBids,
				"What one unit is worth here, on lanes that have no bid of their own. Blank is 1."},
			{names("Handling cost", "Handling cost per unit, Unit handling cost", "Handling, Handling fee, Handling charge, Pick cost"),
				Rate, money | inBids,
				"What it costs this site to handle one unit. It comes off each of the site's bids. Blank is 0."},
			{names("Spent", "Spent to date, Spend to date, Spent so far, Spend so far, Amount spent, Already spent, Cost to date",
				"Total spent, Budget spent, Budget used"), Amount, money | inPacing,
				"Money spent so far. It comes off the Budget. Blank is 0."},
			{names("Daily budget", "Budget per day, Daily spend cap, Daily spend limit, Max daily spend", ""), Amount, money | limit | inPacing,
				"Beside a Budget: the most money to spend now, and on each later day if those are known. Blank is no limit."},
			{names("Commitment", "Units owed, Committed impressions, Committed pushes, Guaranteed impressions, Guaranteed pushes",
				"Guaranteed, Contracted impressions, Contracted pushes, Delivery goal, Impression goal"), Amount, inPacing,
				"Units owed to this site over the whole period. Blank is none."},
			{names("Delivered", "Delivered to date, Delivered so far, Impressions delivered, Pushes delivered",
				"Delivered impressions, Delivered pushes"), Amount, inPacing,
				"Units of the Commitment that were sent so far. Blank is 0."},
			{names("Robustness", "Site robustness", ""), Fraction, tentative | inRobustness,
				"This site's own Robustness, from 0 to 0.75: the lower, the closer the plan stays to the advice here. Blank is the setting."},
			{names("Trust", "Forecast trust, Trust in forecast", ""), Label, tentative | detail | inRobustness,
				"Instead of a Robustness: how far you trust the forecast here. High is 0.3, medium or blank the setting, and low 0.75."},
			{names("Start", "Start date, Starts, Flight start, Flight start date, Campaign start, Campaign start date, First day", ""),
				Label, tentative | date | detail | hashed, "The first day of this site's flight. Blank is open."},
			{names("End", "End date, Ends, Flight end, Flight end date, Campaign end, Campaign end date, Last day", ""),
				Label, tentative | date | detail | hashed, "The last day of its flight. Blank is Later until."}},
	}, {
		part: "Demand", names: names("Demand", "Orders, Open orders, Demand now, Current demand",
			"Regions, Segments, Audiences, Keywords, Customers, Pushes"),
		hint: "The demand that is known now and has to be allocated.",
		columns: []column{product, demand,
			quantity(ordered, "Units to allocate now. Rows with the same name add up."),
			price("", "What one unit sells for. A bid is this less the Cost; with no bids or costs, it is the bid."),
			{names("Order number", "Order ID, Order no, Order ref, Order reference, Sales order", "Order"), Label, detail,
				"Keeps the order lines apart in the result."}},
	}, {
		part: "Demand", names: names("Stock", "Stock to place", "Inventory"),
		hint: "Instead of Demand: units to place over the sites before any order is known.",
		columns: []column{product, quantity("Stock, Units to place, Stock to place, Inventory, On hand, Amount",
			"Units to place over the sites. Rows of one product are purchase orders, and add up.")},
	}, {
		part: "Bids", names: names("Bids", "Lanes, Margins", "Values, Profits, Routes, Bid matrix, Margin matrix"),
		hint:   "Which site can serve which demand, and what one unit is worth. With neither Bids nor Costs, every lane is open.",
		matrix: true,
		columns: []column{product, demand, site,
			{names("Bid", "Margin, Value, Profit, Unit margin, Unit value, Margin per unit, Value per unit, Profit per unit",
				"Contribution, Max bid, Bid price, Gross margin, Net margin, Margin per order"), Rate, money,
				"What one unit on this lane is worth; it also comes out of the site's budget. Blank takes the site's Value; " +
					"0 closes the lane."},
			{names("Revenue", "Unit revenue, Revenue per unit", ""), Rate, money,
				"Instead of a Bid: what one unit brings in. The bid is this less the Cost."},
			ifAny(cost), laneMax,
			{names("CPM", "eCPM, Avg CPM, Average CPM, Cost per thousand, Cost per mille", "Max CPM, CPM bid, Target CPM"), Rate, money,
				"Instead of a Bid: the price of a thousand units."},
			{names("CPC", "eCPC, Avg CPC, Average CPC, Cost per click", "Max CPC, CPC bid, Max CPC bid"), Rate, money,
				"Instead of a Bid: the price of a click. The bid is this times the Click rate."},
			{names("Click rate", "CTR, Click-through rate", "Expected CTR, Predicted CTR, Avg CTR"), Fraction, optional,
				"The share of the units on this lane that get a click, from 0% to 100%."}},
	}, {
		part: "Bids", names: names("Costs", "Shipping costs, Freight costs, Transport costs, Lane costs", "Freight, Shipping, Rates, Cost matrix"),
		hint:    "Instead of Bids: what one unit costs on each lane. Its bid is the Price less the Cost.",
		matrix:  true,
		columns: []column{product, demand, site, cost, laneMax},
	}, {
		part: "Forecast", names: names("Forecast", "Advice, Forecast allocation, Planned allocation", "Allocation, Routing guide"),
		hint:   "Your own allocation of the demand known now, or of the stock: by lane, by site, or as a routing guide.",
		oneOf:  []string{"Quantity", "Share", "Spend", "Level"},
		matrix: true,
		columns: []column{product, ifAny(demand), site,
			ifAny(quantity("Forecast, Allocation, Planned, Volume, Amount, Orders, Impressions, Clicks, Pushes",
				"Units you would send this way.")),
			{names("Share", "Split", "Percent"), Fraction, optional,
				"This site's share of the row's demand, or with no Demand column of all the demand or stock, from 0% to 100%."},
			{names("Spend", "Planned spend", ""), Amount, money, "Money you would spend at this site now."},
			{names("Level", "Advice level, Fill", "Utilisation, Utilization, Pacing"), Fraction, optional,
				"The share of this site's limit that you would use now, from 0% to 100%."}},
	}, {
		part: "Scenarios", names: names("Scenarios", "History, Past weeks, Demand history, Order history", "Weeks"),
		hint:   "What may come later, such as the same days of past weeks.",
		matrix: true,
		columns: []column{product,
			{names("Scenario", "Week", "Date, Day, Period, Month, Sample, Case, Week starting, Week ending"), Label, required,
				"A name or a date. Keep past weeks in their order. With Later from and Later until, head it Date and list order lines."},
			demand,
			quantity(ordered+", Sales", "Units that come later in this scenario. A missing row is 0."),
			{names("Weight", "Probability, Likelihood", "Prob, Chance"), Rate, optional,
				"How likely the scenario is against the others. Leave the column empty if all are equally likely."}},
	}, {
		part: "Scenarios", names: names("Outlook", "Demand outlook", ""),
		hint: "Instead of Scenarios: the later demand you expect, from which scenarios are simulated.",
		columns: []column{product, demand,
			{names("Expected", "Mean, Average", "Forecast, Quantity, Qty, Units, Expected demand"), Amount, required,
				"The mean of the later demand, in units."},
			{names("Spread", "Standard deviation, Std dev, SD, Sigma", ""), Amount, required, "Its standard deviation, in units."}},
	}, {
		names: names("Actuals", "Actual demand, Actual orders", ""),
		hint:  "The later demand as it came. Fill it in afterwards, to settle the week.",
		columns: []column{product, demand, quantity(ordered+", Sales, Actual",
			"Units that came after the plan. Rows with the same name add up."), servedBy},
	}, {
		names: names("Settings", "Options, Parameters", ""),
		hint:  "Your choices. A flag on the command line beats this sheet.",
		columns: []column{
			{names("Setting", "Option, Parameter", "Name, Item, Key"), Label, required, "The name of a setting."},
			{names("Value", "Choice", ""), Choice, required, "Blank keeps the default."}},
	}, {
		names: names("Names", "", ""),
		hint:  "What your own sheet names and headers mean, in any language. It beats every guess.",
		columns: []column{
			{names("Yours", "Your name, Your word", ""), Label, required, "The name of a sheet, a header or a setting, as you have it."},
			{names("Means", "Meaning", ""), Label, required, "Our name for it, such as Quantity, or ignore."}},
	}, {
		part: "On hand", names: names("On hand", "Stock on hand, Inventory on hand, On hand stock, On hand inventory",
			"Current stock, Current inventory, Stock levels, Opening stock, SOH"),
		hint:   "The units that are at each site now.",
		matrix: true,
		columns: []column{product, site,
			quantity("On hand, Qty on hand, Quantity on hand, Units on hand, Stock on hand, On hand qty, Stock, Inventory, Available, SOH",
				"Units at this site now. Rows with the same names add up.")},
	}, {
		part: "Products", names: names("Products", "SKUs, Product master, Item master, SKU master",
			"Items, Articles, Catalogue, Catalog, Price list"),
		hint:  "What each product sells for, and its sizes.",
		oneOf: []string{"Price", "Volume", "Pack"},
		columns: []column{listed,
			price("List price, Retail price, Sales price", "What one unit sells for, where the Demand sheet gives no Price."),
			{names("Volume", "Unit volume, Volume per unit, Space per unit", "Cube, Unit cube, Space"), Rate, optional,
				"The Capacity that one unit takes. Blank is 1."},
			{names("Pack", "Pack size, Case pack, Case size, Units per case", "Case quantity, Case qty, Units per carton, Order multiple"),
				Amount, optional, "The units in a case, for placing stock. Blank is 1."}},
	}, {
		part: "Rules", names: names("Rules", "Allocation rules, Business rules", "Constraints, Restrictions"),
		hint:  "Bounds on what is allocated now, or placed, added over the lanes that match.",
		oneOf: []string{"Min", "Max", "Fixed", "Min spend", "Max spend"},
		columns: []column{matching(product), matching(demand), matching(site),
			{names("Min", "Minimum, At least, Min units, Min quantity, Min qty", "Floor, Lower bound"), Amount, optional,
				"The fewest units. Blank is no bound."},
			{names("Max", "Maximum, At most, Max units, Max quantity, Max qty", "Cap, Limit, Ceiling, Upper bound"), Amount, limit,
				"The most units. Blank is no bound; 0 allows none."},
			{names("Fixed", "Exactly, Fixed units, Fixed quantity, Fixed qty", "Locked, Pinned"), Amount, optional,
				"Just this many units."},
			{names("Min spend", "Minimum spend, Spend floor", ""), Amount, money, "The least money. Blank is no bound."},
			{names("Max spend", "Maximum spend, Spend cap, Spend limit", ""), Amount, money | limit, "The most money. Blank is no bound."}},
	}, {
		names: names("Delivery", "Delivery report", ""),
		hint:  "The platform's report of what today's plan really delivered. The command next books it in place of the plan.",
		columns: []column{site, ifAny(demand),
			{names("Quantity", "Delivered, Pushes delivered, Impressions delivered", "Qty, Units, Impressions, Pushes, Sent, Sends, Pushes sent, Impr"),
				Amount, required, "Units that were really sent. Rows with the same names add up."},
			{names("Spend", "Spent, Amount spent, Cost", "Revenue"), Amount, money, "What they cost. Blank is at the bids."}},
	}}
}

// datedLine stands for the Scenario where Scenarios is a list of order lines.
var datedLine = column{names("Date", "Order date, Timestamp, Date ordered, Order timestamp",
	"Day, Date time, Order time, Ordered at, Created, Created at, Created on, Invoice date, Sale date"), Label, required | date,
	"The day of the order."}

func names(name, others, loose string) Names {
	return Names{Name: name, Others: list(others), Loose: list(loose)}
}

func list(words string) []string {
	if words == "" {
		return nil
	}
	return strings.Split(words, ", ")
}
