package input

import (
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
)

const (
	twoLanes = "lane d>A 3;lane e>B 4"
	allOnes  = "lane d>A 1;lane d>B 1;lane e>A 1;lane e>B 1"
	priceTen = "Price|10"
)

// Each case changes the small workbook, and gives the facts that contain a word, what is not used, and the warnings.
func TestContent(t *testing.T) {
	for name, c := range map[string]struct {
		change             sheets
		word, want, unused string
		warnings           []string
	}{
		"costs by any name": {sheets{"Haulage": "Region|Depot|Cost;d|A|7;e|B|6", "Settings": priceTen}, "lane", twoLanes, "",
			[]string{"Haulage...as the Costs"}},
		"margins by any name": {sheets{"Net margin 2031": "Depot|d|e;A|3;B||4"}, "lane", twoLanes, "",
			[]string{"Net margin 2031...as the Bids"}},
		"a plan is no cost": {sheets{"Shipping plan": "|A|B;d|5;e||6", "Settings": "Price|1"}, "lane", allOnes, "Shipping plan",
			[]string{"Shipping plan...to Forecast"}},
		"old rates beside bids": {sheets{"Bids": "|A|B;d|3;e||4", "Old rates": "|A|B;d|5;e||6"}, "lane", twoLanes, "Old rates",
			[]string{"Old rates...edges"}},
		"history by any name": {sheets{"Export": "Week|Region|Qty;1|d|2;2|d|3"}, "order", "", "Export", []string{"Export...Scenarios"}},
		"a sheet of limits":   {sheets{"Docks": "Depot|Max trucks;A|2"}, "lane", allOnes, "Docks", []string{"Docks...limits"}},
		"unrelated sheets": {sheets{"Names": "First|Last;x|y", "Rules": "No smoking", "Read me": "Fill it in"}, "lane", allOnes,
			"Names;Rules", nil},

		"a charge on Lanes": {sheets{"Lanes": "Demand|Site|Line haul cost|Transit days;d|A|7|1;e|B|6|2", "Settings": priceTen}, "lane",
			twoLanes, "Transit days", []string{"Lanes!C1...as the Cost"}},
		"a caption of costs": {sheets{"Lanes": "Freight per case;|A|B;d|7;e||6", "Settings": priceTen}, "lane", twoLanes, "",
			[]string{"Lanes...caption"}},
		"the only cost": {sheets{"Costs": "Demand|Site|GBP;d|A|7;e|B|6", "Settings": priceTen}, "lane", twoLanes, "",
			[]string{"Costs!C1...as the Cost"}},
		"the only forecast": {sheets{"Forecast": "Demand|Site|To send;d|A|2"}, "forecast", "forecast d>A 2", "",
			[]string{"Forecast!C1...as the Quantity"}},
		"rate beats spend": {sheets{"Bids": "Keyword|Campaign|Cost|Cost / click;d|A|90|3;e|B|80|4"}, "lane", twoLanes, "Cost",
			[]string{"Bids!D1...as the Bid"}},
		"revenue less cost": {sheets{"Lanes": "Demand|Site|Revenue|Cost;d|A|5|2;e|B|4|0;e|A|4|4;d|B|9|x"}, "lane", twoLanes, "",
			[]string{"Lanes!D4...Revenue of 4...closed"}},
		"a bid beats both": {sheets{"Bids": "Demand|Site|Revenue|Unit cost|Cost|Margin;d|A|9|1|1|3;e|B|9|1|1|4"}, "lane", twoLanes,
			"Revenue;Unit cost;Cost", []string{"Bids!E1...could change"}},
		"names overrule": {sheets{"Bids": "From|To|Bid;d|A|3;e|B|4"}, "lane", twoLanes, "", []string{"Bids!B1...as the Site",
			"Bids!A1...as the Demand"}},
		"handling": {sheets{"Sites": "Site|Capacity|Handling cost;A|1|2;B|1", "Bids": "|A|B;d|5;e|1.5|4"}, "lane", twoLanes, "",
			[]string{"Bids!B3...Handling cost of 2"}},
		"handling of nothing": {sheets{"Sites": "Site|Capacity|Handling cost;A|1|2;B|1|1"}, "lane", allOnes, "Handling cost",
			[]string{"Sites!C1...no bid"}},
		"price as the bid": {sheets{"Demand": "Demand|Qty|Price;d|1|6;d|3|2;e|1", "Lanes": "Demand|Site;d|A;e|B", "Settings": "Price|4"},
			"lane", twoLanes, "", nil},
		"a price left out": {sheets{"Demand": "Demand|Qty|Price;d|1|6;e|1"}, ">A", "lane d>A 6;lane e>A 1", "",
			[]string{"Demand!A3...no Price"}},
		"known, of no effect": {sheets{"Sites": "Site|Capacity|Value;A|1|2;B|1|2", "Demand": "Demand|Qty|Price;d|1|8;e|1|tbc",
			"Bids": "|A|B;d|3;e||4", "Settings": priceTen}, "lane", twoLanes, "Price;Value;Price", nil},
		"a blank Value": {sheets{"Sites": "Site|Capacity|Value;A|1|40;B|1"}, "d>", "lane d>A 40;lane d>B 1", "",
			[]string{"Sites!C3...blank"}},

		"limits": {sheets{"Sites": "Site|Capacity|Spend ceiling|Spent so far|Opened|Manager;A|1|5|2|45000@d-mmm|x;B|1",
			"Demand": "Demand|Qty|Units per case;d|5|6"}, "site A", "site A 1 +Inf", "Units per case;Spend ceiling;Spent so far;Opened",
			[]string{"Sites!D1...no Budget", "Sites!C1...limit...head it Budget", "Demand!C1...limit"}},
		"far down, unheaded": {sheets{"Demand": "Demand|Qty" + strings.Repeat(";d|1", 80) + ";d|1|7"}, "demand", "demand d 81",
			"no heading", nil},
		"products by content": {sheets{"Sites": "Kind|Site|Capacity;tea|A|1", "Demand": "SKU|Demand|Qty;tea|d|1"}, "site",
			"site A 1 +Inf", "", []string{"Sites!A1...head it Product"}},
		"money is no quantity": {sheets{"Demand": "Customer|Volume|Cases sold;d|250@$0.00|5"}, "demand", "demand d 5", "Volume",
			[]string{"Demand!B1...Cases sold"}},
		"a weak name is questioned": {sheets{"Demand": "Customer|Volume|Qty due;d|250|5"}, "demand", "demand d 250", "Qty due",
			[]string{"Demand!C1...Volume"}},
		"weights by content": {sheets{"Scenarios": "Week|Demand|Qty|Odds;1|d|1|30;1|e|1|30;2|d|1|70"}, "scenario",
			"scenario 0 1 1;scenario 1 2 1", "Odds", []string{"Scenarios!D1...Weight"}},
		"order lines": {sheets{"Scenarios": "Date|Demand|Qty;30/01/2024|d|1;31/01/2024|d|1"}, "scenario 1", "scenario 1 31/01/2024 1", "",
			[]string{"Scenarios!A1...one day"}},
		"days, as meant": {sheets{"Scenarios": "Day|Demand|Qty;30/01/2024|d|1;31/01/2024|d|1"}, "scenario 1", "scenario 1 31/01/2024 1",
			"", nil},

		"own words": {sheets{
			"Sites": "", "Demand": "", "Lager": "Ort|Menge;A|7", "Bedarf": "Kunde|Bedarf|Region|Quantity;d|5|x|99", "Alt": "|A;d|1",
			"Settings": "Preis|3",
			"Names":    "Yours|Means;Lager|Sites;Ort|Site;Menge|Quantity;Bedarf|Demand;Bedarf|Quantity;Kunde|Demand;Alt|ignore;Preis|Price;Mnege|ignore",
		}, "", "demand d 5;lane d>A 3;site A 7 +Inf", "Alt;Quantity", []string{"Bedarf!C1...Region | ignore", `Names!A10...Did you mean "Menge"?`}},
		"ignored in a matrix": {sheets{"Bids": "|A|B|Score;d|3||8;e||4|9", "Names": "Yours|Means;Score|ignore"}, "lane", twoLanes,
			"Score", nil},
		"an ignored limit": {sheets{"Sites": "Site|Capacity|Budget (k);A|1|2", "Names": "Yours|Means;budget|ignore"}, "site",
			"site A 1 +Inf", "Budget (k)", nil},
	} {
		t.Run(name, func(t *testing.T) {
			book := small.with(c.change).mustRead(t)
			got := slices.DeleteFunc(facts(book), func(fact string) bool { return !strings.Contains(fact, c.word) })
			var unused []string
			for _, u := range book.Unused {
				unused = append(unused, u.Name)
			}
			if strings.Join(got, ";") != c.want || strings.Join(unused, ";") != c.unused {
				t.Errorf("got %q, with %q not used", got, unused)
			}
			wantNotes(t, book.Warnings, c.warnings...)
		})
	}
}

// Where a plan would rest on a default, a table or column that could replace it is refused.
func TestUnsureIsRefused(t *testing.T) {
	const matrix = "|A|B;d|1|2;e|3|4"
	for want, change := range map[string]sheets{
		"Tab 1...Bids...Costs...ignore":       {"Tab 1": matrix},
		"Tarife...every lane would be open":   {"Tarife": "Kunde|Lager|Kosten;d|A|1;e|B|2", "Settings": priceTen},
		"Shipping miles...Rename":             {"Shipping miles": matrix, "Settings": priceTen},
		"Coverage...to Lanes":                 {"Coverage": "Region|Depot;d|A;e|B"},
		"Fees...worth the same...remove":      {"Lanes": "Demand|Site;d|A", "Fees": matrix},
		"Lanes!C1...earns or what it costs":   {"Lanes": "Demand|Site|EUR;d|A|1"},
		"Bids!C1...not money for one unit":    {"Bids": "Demand|Site|Margin in percent;d|A|1"},
		`Names!B2...Did you mean "Quantity"?`: {"Names": "Yours|Means;Menge|Quantty"},
		"Sites!B3...holds the products":       {"Sites": "EAN|Site|Capacity;x|A|1;y|A|2"},
		"Sites!C2...negative":                 {"Sites": "Site|A|B;Capacity|1|-2"},
	} {
		_, err := small.with(change).read(t)
		wantNotes(t, refusals(t, err).Notes, want)
	}
}

func TestOtherFileIsReadWhole(t *testing.T) {
	files := map[string]string{
		"Sites.csv": "Site,Capacity\nA,1", "Demand.csv": lines("Demand,Quantity", "d%d,1", 20000), "Settings.csv": "Price,9",
		"Freight tariff.csv": lines("Demand,Site,Cost", "d%d,A, $-   ", 20000),
	}
	book, err := Read(t.Context(), folder(t, files))
	must(t, err)
	if lanes := book.Problems[0].Lanes; len(lanes) != 20000 || lanes[19999].Bid != 9 {
		t.Errorf("got %d lanes", len(lanes))
	}
	files["Freight tariff.csv"] += "\nlate,A,1"
	changed, err := Read(t.Context(), folder(t, files))
	must(t, err)
	if changed.SHA256 == book.SHA256 {
		t.Error("the checksum leaves out a file that was read")
	}
}

func TestUnitAndCurrency(t *testing.T) {
	for _, c := range []struct {
		change   sheets
		unit     string
		currency grid.Currency
	}{
		{nil, "", grid.Currency{}},
		{sheets{"Demand": "Segment|Pushes;d|1", "Sites": "Site|Budget;A|5@[$£-809]#,##0"}, "pushes", grid.Currency{Symbol: "£"}},
		{sheets{"Demand": "Region|Qty (cases);d|1", "Bids": "|A|B;d|2,50 €"}, "cases", grid.Currency{Symbol: "€", After: true}},
		{sheets{"Sites": "Site|Capacity (pallets)|Margin (chf);A|5|2"}, "pallets", grid.Currency{Symbol: "CHF", After: true}},
		{sheets{"Settings": "Price|$4"}, "", grid.Currency{Symbol: "$"}},
	} {
		if got := small.with(c.change).mustRead(t).Words; got.Unit != c.unit || got.Currency != c.currency {
			t.Errorf("%q gives %+v", c.change, got)
		}
	}
}
