package golden

// A testCase is planned, and taken through the other commands that it names.
type testCase struct {
	name     string
	input    input
	flags    string // of check and plan
	commands int
}

const (
	check = 1 << iota
	settle
	next

	planOnly = 0
	all      = check | settle | next
)

const (
	sites    = "North/South/West"
	regions  = "Leeds/York/Hull/Bath"
	products = "Tea/Rice"
	weeks    = "Week 01/Week 02/Week 03/Week 04/Week 05/Week 06"
	days     = "2024-01-01/2024-01-04/2024-01-06/2024-01-09/2024-01-12/2024-01-14/2024-01-18/2024-01-19/2024-01-21"
)

var (
	unweighted = invented{
		"Sites":     "Site,Capacity;" + sites + ",50..80",
		"Demand":    "Demand,Quantity;" + regions + ",15..35",
		"Bids":      "Demand,Site; Leeds/York,North; York/Hull/Bath,South; Bath/Leeds,West",
		"Forecast":  "Demand,Site,Share; Leeds/York,North,100%; Hull/Bath,South,100%",
		"Scenarios": "Scenario,Demand,Quantity;" + weeks + "," + regions + ",0..50",
		"Actuals":   "Demand,Quantity;" + regions + ",5..45",
	}
	vertexWeighted = unweighted.with(invented{
		"Sites":    "Site,Capacity,Value;" + sites + ",50..80,1.0..4.0",
		"Forecast": "Site,Level;" + sites + ",0.20..0.70",
	})
	adwords = unweighted.with(invented{
		"Sites": "Campaign,Budget ($);" + sites + ",120..220",
		"Bids":  "Demand,Campaign,Bid; Leeds/York,North,1.00..4.00; York/Hull/Bath,South,1.00..4.00; Bath/Leeds,West,1.00..4.00",
	})
	edgeWeighted = unweighted.with(invented{"Bids": "Demand,North,South,West;" + regions + ",1.00..6.00,1.00..6.00,1.00..6.00"})
	costs        = unweighted.with(invented{
		"Sites":  "Warehouse,Capacity,Handling cost;" + sites + ",50..80,0.10..0.60",
		"Demand": "Region,Qty (cases),Price;" + regions + ",15..35,9.0..14.0",
		"Bids":   "",
		"Costs":  "Region,Warehouse,Cost,Max;" + regions + ",North/West,1.00..6.00,; " + regions + ",South,1.00..6.00,12..20",
	})
	pacing = adwords.with(invented{
		"Sites": "Campaign,Budget,Spent,Daily budget,Commitment,Delivered; North,400,210,60,,; South,300,90,,70,15; West,350,200,90,400,20",
	})
	dated = invented{
		"Scenarios": "Date,Demand,Quantity;" + days + "," + regions + ",2..25",
		"Settings":  "Setting,Value; Later from,2024-01-25; Later until,2024-01-28",
	}
	byProduct = edgeWeighted.with(invented{
		"Demand":    "Product,Demand,Quantity;" + products + "," + regions + ",5..20",
		"Scenarios": "Product,Scenario,Demand,Quantity;" + products + "," + weeks + "," + regions + ",0..25",
		"Actuals":   "Product,Demand,Quantity;" + products + "," + regions + ",2..25",
	})
	separate = byProduct.with(invented{"Sites": "Product,Site,Capacity;" + products + "," + sites + ",25..45"})
	onHand   = byProduct.with(invented{
		"On hand":  "Product,Site,Quantity;" + products + "," + sites + ",15..45",
		"Products": "Product,Volume; Tea,0.5; Rice,1.5",
	})

	// toPlace turns orders into stock to place.
	toPlace   = invented{"Demand": "", "Stock": "Quantity; 100", "Forecast": "Site,Quantity; North,55; South,30; West,15"}
	stock     = vertexWeighted.with(toPlace)
	stockHeld = edgeWeighted.with(toPlace).with(invented{"On hand": "Site,Quantity;" + sites + ",0..20"})
	shared    = byProduct.with(invented{
		"Demand":   "",
		"Stock":    "Product,Quantity; Tea,48; Rice,30/12",
		"Forecast": "Product,Site,Quantity; Tea," + sites + ",16; Rice," + sites + ",14",
		"On hand":  "Product,Site,Quantity;" + products + "," + sites + ",0..8",
		"Products": "Product,Volume,Pack; Tea,0.5,6; Rice,1.5,4",
	})
)

func cases() []testCase {
	list := []testCase{
		{"sample-fulfilment", shipped("samples/fulfilment.xlsx"), "", all},
		{"sample-network", shipped("samples/network.xlsx"), "", all},
		{"sample-products", shipped("samples/products"), "", all},
		{"template-ads", shipped("templates/ads.xlsx"), "", check},
		{"template-fulfilment", shipped("templates/fulfilment.xlsx"), "", check},
		{"template-stock", shipped("templates/stock.xlsx"), "", check},

		{"unweighted", unweighted, "", all},
		{"vertex-weighted", vertexWeighted, "--penalty paper", all},
		{"adwords", adwords, "", all},
		{"edge-weighted", edgeWeighted, "", all},
		{"both-limits", adwords.with(invented{"Sites": "Site,Capacity,Budget;" + sites + ",50..80,120..220"}), "", settle},
		{"separate-products", separate, "", all},
		{"on-hand", onHand, "", all},
		{"on-hand-whole", onHand, "--whole-units --policy hedged", settle},
		{"shipped", costs.with(invented{"Actuals": "Region,Warehouse,Quantity; Leeds/York,North,5..30; Hull,West,5..30; Bath,,5..30"}),
			"--quick", settle | next},
		{"costs", costs, "", all},
		{"costs-no-price", costs.with(invented{"Demand": unweighted["Demand"]}), "", settle},
		{"order-lines", costs.with(invented{"Demand": "Order number,Region,Quantity,Price; A1/A2/A3," + regions + ",10..30,12"}),
			"--whole-units", all},
		{"rules", edgeWeighted.with(invented{
			"Rules": "Demand,Site,Min,Max,Fixed,Max spend; ,West,30,,,; Leeds,North,,5,,; York,South,,,7,; ,South,,,,90"}), "", all},
		{"rules-conflict", edgeWeighted.with(invented{"Rules": "Demand,Site,Min,Max; Leeds,West,12,; ,West,,10"}), "", check},
		{"pacing", pacing, "", all},
		{"pacing-daily", pacing.with(dated).with(invented{"Actuals": ""}), "", next},
		{"flights", adwords.with(dated).with(invented{
			"Sites": "Campaign,Start,End,Budget,Spent,Daily budget,Commitment,Delivered; North,2024-01-20,2024-01-26,400,210,60,,;" +
				"South,2024-01-22,2024-01-28,300,90,,70,15; West,2024-01-26,2024-01-28,350,0,30,100,0",
			"Forecast": "", "Settings": "Setting,Value; Today,2024-01-24",
		}), "", all},
		{"flights-shipped", adwords.with(dated).with(invented{
			"Sites": "Campaign,Start,End,Budget,Daily budget; North,2024-01-20,2024-01-28,400,60; South,2024-01-22,2024-01-25,300,;" +
				"West,2024-01-24,2024-01-28,350,",
			"Actuals":  "Date,Demand,Quantity,Site; 2024-01-25,Leeds,35,North; 2024-01-26,Bath,5,South",
			"Forecast": "", "Settings": "Setting,Value; Today,2024-01-24",
		}), "", settle},
		{"dated-history", edgeWeighted.with(dated), "", all},
		{"outlook", adwords.with(invented{"Scenarios": "", "Outlook": "Demand,Expected,Spread;" + regions + ",15..30,3..9"}), "", all},
		{"weighted-scenarios", adwords.with(invented{"Scenarios": "Scenario,Weight,Leeds,York,Hull,Bath;" +
			weeks + ",1..5,0..50,0..50,0..50,0..50"}), "", next},
		{"no-forecast", adwords.with(invented{"Forecast": ""}), "", settle},
		{"no-scenarios", adwords.with(invented{"Scenarios": ""}), "", settle},
		{"no-advice", adwords.with(invented{"Forecast": "", "Scenarios": ""}), "", settle},
		{"advice-repeat", adwords, "--advice repeat", planOnly},
		{"whole-units", adwords, "--whole-units --seed 7", settle},
		{"serve-all", edgeWeighted, "--serve-all", planOnly},
		{"auto", adwords, "-r auto", planOnly},
		{"auto-tailored", onHand, "-r auto", planOnly},
		{"robustness-by-site", adwords.with(invented{"Sites": "Campaign,Budget ($),Trust; North,150,high; South,200,; West,180,low"}), "-r auto", all},
		{"quick", adwords, "--quick", planOnly},

		{"stock", stock, "", all},
		{"stock-edge-weighted", edgeWeighted.with(toPlace), "", settle},
		{"stock-ample-space", stock.with(invented{"Sites": "Site,Capacity; North,; South,500; West,40"}), "", planOnly},
		{"stock-no-forecast", stock.with(invented{"Forecast": ""}), "", settle},
		{"stock-no-scenarios", stock.with(invented{"Scenarios": ""}), "", planOnly},
		{"stock-whole", stock, "--whole-units", settle},
		{"stock-whole-saa", stock, "--whole-units --policy saa --quick", planOnly},
		{"stock-auto", stock, "-r auto", planOnly},
		{"stock-by-site", stock.with(invented{"Sites": "Site,Capacity,Robustness; North,60,0.1; South,70,; West,50,0.75"}), "", planOnly},
		{"stock-quick", stock, "--quick", planOnly},
		{"stock-separate", shared.with(invented{"Sites": separate["Sites"], "On hand": "", "Products": ""}), "", settle},
		{"stock-rules", stock.with(invented{"Rules": "Site,Min,Max; West,25,; North,,45"}), "", planOnly},
		{"stock-on-hand", stockHeld, "", all},
		{"stock-on-hand-hedged", stockHeld, "--policy hedged", planOnly},
		{"stock-shared", shared, "--consistency 0.7 --sales-floor 0.2", all},
		{"stock-packs", shared, "--whole-units", settle},
		{"stock-too-much", stock.with(invented{"Stock": "Quantity; 1000"}), "", check},
	}
	for _, policy := range []string{"forecast", "saa", "greedy", "robust", "coin-flip", "tailored", "usual"} {
		list = append(list,
			testCase{"policy-" + policy, adwords, "--policy " + policy, planOnly},
			testCase{"stock-policy-" + policy, stock, "--policy " + policy, planOnly})
	}
	return list
}
