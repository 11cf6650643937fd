package input

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

// tableFacts adds to facts what the side tables of the problems say.
func tableFacts(book *Book) []string {
	all := append(facts(book), "policy "+string(book.Settings.Policy))
	for _, p := range book.Problems {
		add := func(parts ...any) {
			all = append(all, strings.Join(strings.Fields(p.Product+" "+fmt.Sprintln(parts...)), " "))
		}
		for k := 0; p.OnHand != nil && k < len(p.OnHand.Holdings); k++ {
			h := p.OnHand.Holdings[k]
			add("held", h.Product, p.Sites[h.Site].Name, h.Units)
		}
		for _, product := range p.Products {
			add("sizes", product.Name, product.Volume, product.Pack)
		}
		for _, r := range p.Rules {
			add(map[bool]string{false: "units", true: "spend"}[r.Spend], r.Product+"/"+r.Demand+"/"+r.Site, r.Min, r.Max, r.Where)
		}
		if p.Costs != nil {
			add("costs", p.Costs.PerUnit, p.Costs.StandIn)
		}
		for _, line := range p.Orders {
			add("line", line.Number, p.Demands[line.Demand].Name, line.Quantity)
		}
		for _, pace := range p.Pacing {
			add("pace", p.Sites[pace.Site].Name, pace.Budget, pace.Spent, pace.Daily, pace.Commitment, pace.Delivered)
		}
		if p.Inbound == nil {
			continue
		}
		for _, purchase := range p.Inbound.Purchases {
			add("bought", purchase.Product, purchase.Quantity)
		}
		for _, a := range p.Inbound.Forecast {
			add("allotted", a.Product, p.Sites[a.Site].Name, a.Amount)
		}
	}
	return all
}

// A reading is a workbook with some of its facts, and all its warnings. A fact after "no " must start none.
type reading struct {
	sheets
	facts    string
	warnings []string
}

func checkReadings(t *testing.T, readings map[string]reading) {
	t.Helper()
	for name, c := range readings {
		t.Run(name, func(t *testing.T) {
			book := c.mustRead(t)
			got := tableFacts(book)
			for fact := range strings.SplitSeq(c.facts, "; ") {
				start, absent := strings.CutPrefix(fact, "no ")
				starts := func(s string) bool { return strings.HasPrefix(s, start) }
				if absent && slices.ContainsFunc(got, starts) || !absent && !slices.Contains(got, fact) {
					t.Errorf("want %q, got\n%s", fact, strings.Join(got, "\n"))
				}
			}
			wantNotes(t, book.Warnings, c.warnings...)
		})
	}
}

func checkRefusals(t *testing.T, cases map[string]sheets) {
	t.Helper()
	for want, workbook := range cases {
		t.Run(want, func(t *testing.T) {
			_, err := workbook.read(t)
			wantNotes(t, refusals(t, err).Notes, want)
		})
	}
}

// These are invented: one product, two that share the sites, two that do not, and two to place.
var (
	oneProduct  = sheets{"Sites": "Site|Capacity;A|10;B|20", "Demand": "Demand|Quantity;d|4;e|6"}
	twoProducts = oneProduct.with(sheets{"Demand": "SKU|Demand|Quantity;tea|d|4;jam|e|6"})
	twoApart    = twoProducts.with(sheets{"Sites": "SKU|Site|Capacity;tea|A|10;tea|B|10;jam|B|20"})
	twoInbound  = sheets{
		"Sites": "Site|Capacity;A|90;B", "Stock": "SKU|PO|Quantity;tea|p1|12;jam|p2|6;tea|p3|24", "Bids": "|A|B;d|2|1;e|1|2",
	}
)

const someFreight = "|A|B;d|1|2;e|3|-"

func TestOnHand(t *testing.T) {
	const held = "held tea A 5; held jam B 7; policy tailored"
	checkReadings(t, map[string]reading{
		"list": {twoProducts.with(sheets{"On hand": "SKU|Warehouse|On hand;tea|A|5;jam|B|7;jam|B|1"}),
			held + "; held jam B 1", nil},
		"sites across":   {twoProducts.with(sheets{"Stock on hand": "SKU|A|B;tea|5|-;jam||7;oil|1"}), held + "; held oil A 1", nil},
		"sites down":     {twoProducts.with(sheets{"On hand": "Site|tea|jam;A|5;B||7"}), held, nil},
		"no corner":      {twoProducts.with(sheets{"Current stock": "|tea|jam;A|5;B||7"}), held, []string{"Current stock...read as the On hand"}},
		"one row":        {oneProduct.with(sheets{"On hand": "A|B;5|7"}), "held A 5; held B 7", nil},
		"no other limit": {oneProduct.with(sheets{"Sites": "Site;A;B", "On hand": "Site|Qty;A|5"}), "site B +Inf +Inf; held A 5", nil},
		"apart": {twoApart.with(sheets{"On hand": "SKU|A|B;tea|5;jam|2|7"}), "tea held A 5; jam held B 7",
			[]string{"On hand!B3...left out"}},
		"own policy": {oneProduct.with(sheets{"On hand": "A|B;5|7", "Settings": "Policy|saa"}), "policy saa", nil},
		"unrelated":  {oneProduct.with(sheets{"Stock levels": "Level|Colour;1|red"}), "no held; policy hedged", nil},
		"slip": {twoProducts.with(sheets{"On hand": "SKU|A|B;tae|5;jam||7"}), "held tae A 5",
			[]string{`Demand!B2..."tea" is not on...Did you mean "tae"?`}},
		"other name": {twoProducts.with(sheets{"WMS inventory": "SKU|Site|Qty;tea|A|5"}), "no held", []string{"WMS inventory...to On hand"}},
		"reserved":   {oneProduct.with(sheets{"On hand": "Site|Qty|Reserved;A|5|2"}), "held A 3", nil},
		"every lane": {twoProducts.with(sheets{"On hand": "SKU|A|B;tea|5;jam||7", "Bids": "|A|B;d|1|2;e|3|4"}), "lane tea/e>B 4", nil},
	})
	checkRefusals(t, map[string]sheets{
		"On hand!A2...not on the Sites sheet": oneProduct.with(sheets{"On hand": "Site|Qty;C|5"}),
		"On hand!B1...no Quantity column":     oneProduct.with(sheets{"On hand": "Site|Menge;A|5;B|6"}),
		"Sites!B3...no limit":                 oneProduct.with(sheets{"Sites": "Site|Capacity;A|1;B", "On hand": "Site|Quantity"}),
	})
}

func TestProductsAndCosts(t *testing.T) {
	costed := twoProducts.with(sheets{"Costs": someFreight})
	checkReadings(t, map[string]reading{
		"prices": {costed.with(sheets{
			"Demand": "SKU|Demand|Quantity|Price;tea|d|4|20;jam|e|6;oil|d|1", "Settings": "Price|5",
			"Products": "SKU|Price|Volume;tea|10|2;jam|8;oil;gone|#N/A|0",
		}), "lane tea/d>A 19; lane tea/e>A 7; lane jam/e>A 5; lane oil/d>B 3; sizes tea 2 1; no demand gone", nil},
		"sole product": {oneProduct.with(sheets{"Costs": someFreight, "Products": "Product|Price|Volume;tea|9|0.5"}),
			"lane d>A 8; sizes 0.5 1; costs [1 2 3] 0; policy hedged", nil},
		"which product": {oneProduct.with(sheets{"Products": "Product|Price;tea|9;jam|8"}), "lane d>A 1",
			[]string{"Products...which is meant"}},
		"unrelated":   {twoProducts.with(sheets{"Products": "SKU|Colour;tea|green"}), "no sizes", nil},
		"odd heading": {twoProducts.with(sheets{"Products": "Code|Volume;tea|2"}), "no sizes", []string{"Products...lacks a column"}},
		"pack":        {twoProducts.with(sheets{"Products": "SKU|Case pack;tea|6"}), "no sizes", []string{"Products!B1...only stock"}},
		"unlisted":    {twoProducts.with(sheets{"Products": "SKU|Volume;tea|6"}), "sizes tea 6 1", []string{`Products..."jam" is not on`}},
		"no capacity": {twoProducts.with(sheets{"Sites": "Site|Budget;A|9", "Products": "SKU|Volume;tea|6;jam|1"}), "sizes tea 6 1",
			[]string{"Products!B1...no site has a Capacity"}},
		"stand-in": {oneProduct.with(sheets{"Costs": someFreight}), "costs [1 2 3] 6; lane e>A 3", nil},
		"handling": {oneProduct.with(sheets{"Costs": someFreight, "Sites": "Site|Capacity|Handling;A|9;B|9|2"}), "costs [1 4 3] 8", []string{"Sites!C1...read as the Handling cost"}},
		"nines":    {oneProduct.with(sheets{"Costs": "|A|B;d|1|2;e|3|999"}), "costs [1 2 3] 6", []string{"Costs!C3...closed"}},
		"all free": {oneProduct.with(sheets{"Costs": "|A|B;d|0|0;e|0"}), "costs [0 0 0] 1", nil},
	})
	checkRefusals(t, map[string]sheets{
		"Products!B2...is 0":        twoProducts.with(sheets{"Products": "SKU|Volume;tea|0"}),
		"Stock!C3...no Price":       twoInbound.with(sheets{"Bids": "", "Costs": someFreight, "Products": "SKU|Price;tea|9"}),
		"Products!B2...whole":       twoInbound.with(sheets{"Products": "SKU|Pack;tea|2.5"}),
		"Products!A3...twice":       twoProducts.with(sheets{"Products": "SKU|Volume;tea|2;tea|3"}),
		`Demand!B3..."jam"...Price`: costed.with(sheets{"Products": "SKU|Price;tea|9"}),
	})
}

func TestRules(t *testing.T) {
	rules := func(text string) sheets { return twoProducts.with(sheets{"Rules": text}) }
	checkReadings(t, map[string]reading{
		"bounds": {rules("SKU|Region|Depot|At least|Max|Fixed|Max spend;tea|d|A|||2;all||b|1|5||9;||||7"),
			"units tea/d/A 2 2 Rules!F2; units //B 1 5 Rules!D3; spend //B 0 9 Rules!G3; units // 0 7 Rules!E4", nil},
		"no total":   {rules("Site|Max;A|2;B|3;|5"), "units // 0 5 Rules!B4", nil},
		"only bound": {rules("Max;5"), "units // 0 5 Rules!A2", nil},
		"by content": {rules("Lager|Max;A|2"), "units //A 0 2 Rules!B2", []string{"Rules!A1...read as the Site"}},
		"no bound":   {rules("Site|Max;A|2;B"), "no units //B", []string{"Rules!A3...no bound"}},
		"unrelated":  {rules("Rule|Owner;No gifts|HR"), "no units", nil},
		"other kind": {rules("Topic|Min|Max;Lead time|1|3"), "no units", []string{"Rules...not used"}},
		"odd name":   {rules("Category|Site|Max|Note;frozen|A|2|agreed"), "units //A 0 2 Rules!C2", []string{"Rules!A1...every rule holds"}},
		"odd bound":  {rules("Site|Max|Quota;A|2|1"), "units //A 0 2 Rules!B2", []string{"Rules!C1...not used"}},
		"other name": {twoProducts.with(sheets{"Deals": "Site|Min;A|2"}), "no units", []string{"Deals...rename it to Rules"}},
		"apart": {twoApart.with(sheets{"Rules": "SKU|Site|Max;tea|B|2;|A|0"}),
			"tea units //B 0 2 Rules!C2; tea units //A 0 0 Rules!C3; no jam units", nil},
		"for each": {twoApart.with(sheets{"Rules": "Site|Max;B|2"}), "jam units //B 0 2 Rules!B2", []string{"Rules...not for their total"}},
		"on a lane": {oneProduct.with(sheets{"Bids": "Demand|Site|Bid|Capacity;d|A|1|3;d|B|0|3;e|B|2"}),
			"units /d/A 0 3 Bids!D2; no units /d/B; no units /e", []string{"Bids!D1...read as the Max"}},
		"on stock": {twoInbound.with(sheets{"Bids": "Demand|Site|Bid|Max;d|A|1|3"}), "no units", []string{"Bids!D1...not used"}},
	})
	checkRefusals(t, map[string]sheets{
		`Rules!A2...Did you mean "tea"?`: rules("SKU|Max;tae|2"),
		"Rules!B2...more than the Max":   rules("Site|Min|Max;A|3|2"),
		"Rules!C2...Fixed":               rules("Site|Min|Fixed;A|1|2"),
		"Rules!B2...percentage":          rules("Site|Max;A|0.4@0%"),
		"Rules!B2...not a number":        rules("Site|Max;A|some;B|2"),
		"Rules!A3...cannot add up":       twoApart.with(sheets{"Rules": "SKU|Site|Max;tea|B|2;|B|3"}),
	})
}

func TestRoutesAndOrders(t *testing.T) {
	guide := func(text string) sheets { return oneProduct.with(sheets{"Forecast": text}) }
	const routed = "route d>A 0.25; route d>B 0.75; route e>B 1"
	checkReadings(t, map[string]reading{
		"list":     {guide("Demand|Site|Share;d|A|25%;d|B|75%;e|B|1;not this week|A|1"), routed, nil},
		"percent":  {guide("|A|B;d|0.25@0%|0.75@0%;e||1@0%"), routed, nil},
		"caption":  {guide("Share|A|B;d|0.25|0.75;e||1"), routed, nil},
		"as units": {guide("|A|B;d|0.25|0.75;e||1"), "forecast e>B 1", []string{"Forecast...If these are shares"}},
		"orders": {oneProduct.with(sheets{"Demand": "Order #|Region|Qty;1001|d|1;1002|d|2;|d|4;1002|e|3"}),
			"demand d 7; line 1001 d 1; line 1002 d 2; line 1002 e 3", nil},
		"order is the demand": {oneProduct.with(sheets{"Demand": "Order number|Customer name|Qty;X1|Ash|1"}), "demand X1 1; no line", nil},
		"orders are units":    {oneProduct.with(sheets{"Demand": "Region|Orders;d|3"}), "demand d 3; no line", nil},
	})
}

func TestStockOfSeveralProducts(t *testing.T) {
	checkReadings(t, map[string]reading{
		"shared": {twoInbound.with(sheets{"Forecast": "SKU|A|B;tea|30|6;jam||6", "Products": "SKU|Pack;tea|12;jam|1"}),
			"stock 42; bought tea 24; allotted tea B 6; sizes tea 1 12; site B +Inf +Inf; lane jam/e>B 2; policy tailored", nil},
		"shares": {twoInbound.with(sheets{"Forecast": "Site|Share;A|0.75;B|0.25"}), "allotted jam A 0.75; allotted tea B 0.25", nil},
		"not bought": {twoInbound.with(sheets{"Forecast": "SKU|Site|Qty;tae|A|3"}), "no allotted",
			[]string{`Forecast!C2...Did you mean "tea"?`}},
		"one product": {twoInbound.with(sheets{"Stock": "SKU|Quantity;tea|5;tea|6"}), "stock 11; no bought; policy hedged", nil},
		"no space":    {twoInbound.with(sheets{"Sites": "Site|On hand;A|5;B|6"}), "site A 5 +Inf", []string{"Sites!B1...a sheet On hand"}},
		"at sites":    {twoInbound.with(sheets{"Stock": "Site|Quantity;A|5;B|6"}), "stock 11", []string{"Stock!A1...On hand"}},
	})
}

func TestPlanOfSeveralProducts(t *testing.T) {
	result := sheets{"Plan": "SKU|Site|Quantity|Forecast|Change|Cases;tea|A|36|30|6|3;jam|B|6|6|0|6"}
	path := folder(t, map[string]string{"plan.xlsx": string(result.workbook(t))}) + "/plan.xlsx"
	plan, err := ReadPlan(t.Context(), path, twoInbound.mustRead(t))
	must(t, err)
	want := []placement.Committed{
		{Demand: placement.StockOf(0), Site: 0, Quantity: 36, Where: "Plan!C2"},
		{Demand: placement.StockOf(1), Site: 1, Quantity: 6, Where: "Plan!C3"},
	}
	if !slices.Equal(plan.Rows[0], want) {
		t.Errorf("got %v, want %v", plan.Rows[0], want)
	}
}
