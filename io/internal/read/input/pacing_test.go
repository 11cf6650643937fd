package input

import "testing"

func TestPacing(t *testing.T) {
	sites := func(text string) sheets { return oneProduct.with(sheets{"Sites": text}) }
	checkReadings(t, map[string]reading{
		"flight": {sites("Campaign|Total budget|Spent to date|Daily budget|Commitment|Delivered;A|100|30.1|20|500|120;B|50"),
			"site A +Inf 69.9; pace A 100 30.1 20 500 120; pace B 50 0 +Inf 0 0", nil},
		"daily alone":  {sites("Campaign|Daily budget;A|20"), "site A +Inf 20; no pace", nil},
		"empty budget": {sites("Campaign|Budget|Daily budget;A||20"), "site A +Inf 20; no pace", nil},
		"only daily":   {sites("Campaign|Budget|Daily budget;A||20;B|90|10"), "site A +Inf 20", []string{"Sites!C2...is its Budget"}},
		"overspent": {sites("Campaign|Budget|Spent;A|10|12;B|5|0"), "site A +Inf 0; pace A 10 12 +Inf 0 0",
			[]string{"Sites!C2...overspent"}},
		"net already": {sites("Campaign|Remaining budget|Spent;A|10|4"), "site A +Inf 10; pace A 14 4 +Inf 0 0",
			[]string{"Sites!B1...does not come off it again"}},
		"off the daily": {sites("Campaign|Daily budget|Spent;A|10|4"), "site A +Inf 6", []string{"Sites!C1...comes off the Daily"}},
		"nothing owed":  {sites("Campaign|Budget|Delivered;A|10|4"), "no pace", []string{"Sites!C1...no Commitment"}},
	})
	checkRefusals(t, map[string]sheets{
		"Sites!C2...how much":   sites("Campaign|Budget|Spent;A|10|n/a"),
		"Sites!C1...in money":   sites("Campaign|Budget|Commitment ($);A|10|4"),
		"Sites!C2...percentage": sites("Campaign|Budget|Budget used;A|10|0.4@0%"),
	})
}

func TestAdRates(t *testing.T) {
	bids := func(text string) sheets { return oneProduct.with(sheets{"Demand": "Audience|Reach;d|4", "Bids": text}) }
	clicks := sheets{"Demand": "Keyword|Clicks;d|4"}
	checkReadings(t, map[string]reading{
		"mixed":     {bids("Audience|Campaign|CPM|Max CPC|CTR;d|A|4.1;d|B||0.7|3%"), "demand d 4; lane d>A 0.0041; lane d>B 0.021", nil},
		"bid first": {bids("Audience|Campaign|Bid|CPM;d|A|2|9;d|B||9"), "lane d>A 2; lane d>B 0.009", nil},
		"percent":   {bids("Audience|Campaign|CPC|CTR (%);d|A|2|0.5;d|B|2|4"), "lane d>A 0.01; lane d>B 0.08", nil},
		"CPC alone": {bids("Audience|Campaign|Max CPC;d|A|2;d|B|3"), "lane d>A 2", []string{"Bids!C1...price of a click...Click rate"}},
		"clicks":    {bids("Audience|Campaign|CPC;d|A|2").with(clicks), "lane d>A 2", nil},
		"no rate for clicks": {bids("Audience|Campaign|CPC|CTR|CPM;d|A|2|1%|20").with(clicks), "lane d>A 2",
			[]string{"Bids!D1...in clicks already"}},
		"disagree":      {bids("Audience|Campaign|CPM|CPC|CTR;d|A|4|2|1%"), "lane d>A 0.004", []string{"Bids!C2...0.02"}},
		"cost per mile": {bids("Region|Depot|Freight cost|CPM;d|A|4|2"), "costs [4] 8", []string{"Bids...Costs sheet"}},
	})
	checkRefusals(t, map[string]sheets{
		"Bids!D3...blank":          bids("Audience|Campaign|CPC|CTR;d|A|2|1%;d|B|2"),
		"Bids!D2...more than 100%": bids("Audience|Campaign|CPC|CTR;d|A|2|2.5"),
	})
}
