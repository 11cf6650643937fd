package input

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// The inputs here are invented, with the structure of real exports.
var (
	shop = sheets{
		"Warehouses": "Warehouse|Capacity;Alder|100;Birch|100", "Freight": "Region|Alder|Birch;Coast|1|2;Hills|3|2",
		"Orders": "SKU|Region|Quantity;MUG|Coast|13",
	}
	ads = sheets{
		"Campaigns": "Campaign|Budget;Kites|100;Boats|500", "Pushes": "Segment|Pushes;Readers|10000",
		"Bids": "Segment|Campaign|CPM;Readers|Kites|20;Readers|Boats|10",
	}
	depot = sheets{"Warehouses": shop["Warehouses"], "Bids": "Region|Alder|Birch;Coast|2|1"}
)

func orders(text string) sheets    { return shop.with(sheets{"Orders": text}) }
func held(text string) sheets      { return shop.with(sheets{"On hand": text}) }
func history(text string) sheets   { return shop.with(sheets{"History": text}) }
func bought(text string) sheets    { return depot.with(sheets{"Stock": text}) }
func campaigns(text string) sheets { return ads.with(sheets{"Campaigns": text}) }
func adBids(text string) sheets    { return ads.with(sheets{"Bids": text}) }

// An export is a workbook, what it must come to once its questions are answered, and the warnings that it has until then.
type export struct {
	sheets
	facts    string
	warnings []string
}

const (
	three    = "demand MUG/Coast 3; no demand MUG/Hills 2"
	freeOnly = "held MUG Alder 2; held MUG Birch 15"
	onlyGood = "no held MUG Alder 10; held MUG Birch 15"
)

var exports = map[string]export{
	"fulfilled":     {orders("SKU|Region|Quantity|Fulfillment status;MUG|Coast|10|fulfilled;MUG|Hills|2|fulfilled;MUG|Coast|3|pending"), three, nil},
	"WooCommerce":   {orders("SKU|Region|Qty|Order Status;MUG|Coast|10|wc-completed;MUG|Hills|2|wc-on-hold;MUG|Coast|3|wc-processing"), three, nil},
	"NetSuite":      {orders("Item|Region|Qty|Status;MUG|Coast|10|Pending Billing;MUG|Hills|2|Closed;MUG|Coast|3|Pending Fulfillment"), three, nil},
	"Odoo":          {orders("Product|Region|Qty|State;MUG|Coast|10|Quotation;MUG|Hills|2|Cancelled;MUG|Coast|3|Sales Order"), three, nil},
	"SAP":           {orders("Material|Region|Qty|Overall status|Reason for rejection;MUG|Coast|10|Completed;MUG|Hills|2|Open|Too dear;MUG|Coast|3|Open"), three, nil},
	"paid in full":  {orders("SKU|Region|Qty|Payment status;MUG|Coast|3|Completed;MUG|Hills|2|Refunded"), three, nil},
	"dates":         {orders("SKU|Region|Qty|Cancelled at|Shipped on|Ship date;MUG|Coast|10||2024-03-01;MUG|Hills|2|2024-03-01;MUG|Coast|3|||2024-03-09"), three, nil},
	"flags":         {orders("SKU|Region|Qty|Is cancelled|Shipped?;MUG|Coast|10|no|yes;MUG|Hills|2|TRUE|no;MUG|Coast|3|no|no"), three, nil},
	"flag or count": {orders("SKU|Region|Qty|Shipped;MUG|Coast|10|1;MUG|Coast|3|0"), three, []string{"Orders!D1...only 0 and 1"}},
	"a guessed one": {orders("SKU|Region|Qty|Progress;MUG|Coast|10|shipped;MUG|Coast|3|open"), three, []string{"Orders!D1...read as a Status"}},
	"no status":     {orders("SKU|Region|Qty|Delivery method;MUG|Coast|2|Shipped;MUG|Coast|1|Picked up"), three, []string{"Orders!D1...could change"}},
	"new words": {orders("SKU|Region|Qty|Status;MUG|Coast|10|Gone;MUG|Coast|3|Awaiting pick"), three,
		[]string{`Orders!D1..."Gone", "Awaiting pick"...Gone | open or ignore`}},
	"status codes":   {orders("SKU|Region|Qty|Status;MUG|Coast|10|9;MUG|Coast|3|1"), three, []string{"Orders!D1...Status: 9 | open or ignore"}},
	"a note":         {orders("SKU|Region|Qty|Notes|Email|Created at;MUG|Coast|3|ring twice|a@example.com|2024-03-01"), three, nil},
	"a telling note": {orders("SKU|Region|Qty|Notes;MUG|Coast|3|cancelled"), three, []string{"Orders!D1...cancelled"}},
	"history":        {history("Week|Region|Qty|Status;w1|Coast|5|fulfilled;w1|Coast|7|cancelled;w2|Coast|6|open"), "order w1 MUG/Coast 5; order w2 MUG/Coast 6", nil},

	"to ship":         {orders("SKU|Region|Qty|Qty shipped|Qty to ship;MUG|Coast|9|6|3;MUG|Hills|2|2|0"), three, nil},
	"shipped":         {orders("SKU|Region|Qty|Qty shipped|Qty delivered|Qty cancelled;MUG|Coast|10|6|4|1"), three, nil},
	"a part has gone": {orders("SKU|Region|Qty|Delivered|Status|Shipped on;MUG|Coast|9|6|Partially Fulfilled|2024-03-01"), three, nil},
	"open alone":      {orders("Material|Region|Open quantity|Delivered quantity;MUG|Coast|3|6"), three, []string{"refused"}},
	"a return":        {orders("Order number|SKU|Region|Qty;A|MUG|Coast|5;A|MUG|Coast|-2;B|MUG|Coast|-1"), three, nil},
	"past returns":    {history("Invoice|Week|Region|Qty;1|w1|Coast|5;C2|w1|Coast|-3"), "order w1 MUG/Coast 5", nil},
	"further lines":   {orders("Order number|SKU|Quantity|Region;T-1|MUG|4|Coast;T-1|JUG|2;T-2|MUG|3|Hills"), "demand JUG/Coast 2; line T-1 Coast 2", nil},
	"unnumbered ones": {orders("Order Reference|Region|Status|Product|Qty;S1|Hills|Cancelled|MUG|2;|||JUG|2;S2|Coast|Sales Order|JUG|3;|||MUG|3"),
		three + "; demand JUG/Coast 3; no demand JUG/Hills 2; line S2 Coast 3", nil},
	"no SKU":      {orders("Order number|SKU|Quantity|Region;T-1|MUG|3|Coast;T-1||1|Coast"), three, nil},
	"line prices": {orders("SKU|Region|Quantity|Price;MUG|Coast|3|10;MUG|Coast|1|6"), "lane MUG/Coast>Alder 8", nil},
	"line twice":  {orders("Order number|Line number|SKU|Region|Qty;A|1|MUG|Coast|2;A|2|MUG|Coast|1;A|1|MUG|Coast|2"), three, nil},
	"row twice":   {orders("Order number|SKU|Region|Qty;A|MUG|Coast|3;A|MUG|Coast|3"), three, []string{"Orders!A3...same in every cell as row 2"}},
	"cases": {orders("SKU|Region|Qty|UOM|Price;MUG|Coast|3|Case|120;MUG|Hills|5|Each|10").with(sheets{"Products": "SKU|Units per case;MUG|12"}),
		"demand MUG/Coast 36; demand MUG/Hills 5; lane MUG/Coast>Alder 9", nil},
	"dozens":     {orders("SKU|Region|Qty|Unit;MUG|Coast|1|DZ;MUG|Coast|2|Box of 6;MUG|Coast|1|EA"), "demand MUG/Coast 25", nil},
	"their pack": {orders("SKU|Region|Qty|UOM|Pack size;MUG|Coast|1|Box|3"), three, nil},
	"price per":  {shop.with(sheets{"Products": "Material|Price|Price unit;MUG|500|100"}), "lane MUG/Coast>Alder 4", nil},
	"by state": {orders("Order ID|SKU|Qty|bill-state|ship-state;T-71|MUG|3|Hills|Coast"), three + "; line T-71 Coast 3",
		[]string{"Orders!E1...read as the Demand"}},
	"a customer": {orders("Customer|SKU|Qty|Ship to state;Ann|MUG|3|Coast"), three, []string{"Orders!D1...read as the Demand"}},

	"available":     {held("Product|Location|Quantity|Available Quantity;MUG|Alder|10|2;MUG|Birch|15|15"), freeOnly, nil},
	"both are weak": {held("SKU|Location|On hand|Committed|Available;MUG|Alder|10|8|2;MUG|Birch|15|0|15"), freeOnly, nil},
	"reserved":      {held("SKU|Warehouse|On hand|Reserved Quantity|Damaged;MUG|Alder|10|5|3;MUG|Birch|15|0|0"), freeOnly, nil},
	"unrestricted":  {held("Material|Plant|Unrestricted|Blocked|In Quality Insp.;MUG|Alder|2|5|3;MUG|Birch|15|0|0"), freeOnly, []string{"refused"}},
	"disposition":   {held("SKU|FC|Quantity|Disposition;MUG|Alder|10|CUSTOMER_DAMAGED;MUG|Birch|15|SELLABLE"), onlyGood, nil},
	"source off":    {held("source_code|sku|status|quantity;Alder|MUG|0|10;Birch|MUG|1|15"), onlyGood, nil},
	"expired":       {held("SKU|Site|Qty|Best before;MUG|Alder|10|2024-02-29;MUG|Birch|15|2024-03-01").with(sheets{"Settings": "Today|2024-03-01"}), onlyGood, nil},
	"oversold":      {held("SKU|Site|Bin|Qty;MUG|Alder|a|-4;MUG|Alder|b|6;MUG|Birch|a|15;JUG|Birch|a|-1"), freeOnly + "; held JUG Birch 0", nil},
	"not stocked":   {held("SKU|Alder|Birch;MUG|not stocked|15;JUG|-2|none"), "held MUG Alder 0; held MUG Birch 15; held JUG Alder 0", nil},
	"empty SKU":     {held("Handle|SKU|Location|Available;mug||Alder|2;jug||Alder|40"), "held MUG Alder 2", []string{"On hand!A1...read as the Product"}},

	"subtotals":     {bought("Material|Size|Batch|Quantity;MUG|S|b1|4;MUG|S|b2|7;MUG|S||11;MUG|L|b3|9;MUG|L|b4|10;MUG|L||19;MUG|||30"), "stock 30", nil},
	"of one row":    {bought("Material|Batch|Quantity;MUG|b1|4;MUG|b2|7;MUG||11;JUG|b3|9;JUG||9;||20"), "stock 20", nil},
	"over theirs":   {bought("Material|Batch|Quantity;MUG||11;MUG|b1|4;MUG|b2|7;JUG||19;JUG|b3|9;JUG|b4|10"), "stock 30", nil},
	"at the end":    {bought("Material|Batch|Quantity;MUG|b1|4;JUG|b3|9;MUG|b2|7;JUG|b4|10;MUG||11;JUG||19"), "stock 30", nil},
	"with stars":    {bought("|Material|Batch|Quantity;|MUG|b1|4;|MUG|b2|7;*|MUG||11;|JUG|b3|9;*|JUG||9;**|||20"), "stock 20", nil},
	"in a remark":   {bought("Material|Batch|Quantity;MUG|b1|4;MUG|b2|7;MUG|Result|11;JUG|b3|9;JUG|Result|9"), "stock 20", nil},
	"by any name":   {held("SKU|Site|Qty;MUG|Alder|2;MUG|Birch|15;Yhteensä||17"), freeOnly, nil},
	"sum by chance": {bought("Material|Batch|Quantity;MUG|b1|5;MUG|b2|5;MUG||10;JUG|b3|9;JUG||4"), "stock 33", nil},
	"twins":         {bought("Material|Batch|Quantity;MUG|b1|5;MUG||5"), "stock 10", nil},
	"total on top":  {campaigns("Campaign name|Amount spent (USD)|Budget;|100|0;Kites|40|100;Boats|60|500"), "site Kites +Inf 60; site Boats +Inf 440", nil},
	"a tableau": {shop.with(sheets{"Freight": "|Alder|Birch||Demand;Coast|1|2||10;Hills|3|2||5;||||15;Room|10|5|15"}), "no demand MUG/Room; costs [1 2 3 2] 6",
		[]string{"Freight!E1...skipped", "Freight!A5...skipped", "stays"}},

	"budget type": {campaigns("Campaign|Budget|Budget type|Amount spent;Kites|100|Daily|60;Boats|500|Lifetime|60"), "site Kites +Inf 100; site Boats +Inf 440", nil},
	"not set": {campaigns("Campaign|Daily budget|Lifetime budget;Kites|50|0;Boats|0|80"), "site Kites +Inf 50; site Boats +Inf 80",
		[]string{"Campaigns!C2...no such budget"}},
	"0 closes": {campaigns("Campaign|Daily budget|Lifetime budget;Kites|50|0;Boats|9|80"), "site Kites +Inf 0", []string{"Campaigns!C2...take nothing", "stays"}},
	"shared": {campaigns("Campaign|Budget|Budget name|Spent;Kites|50|Pool|10;Boats|50|Pool|0"), "site Kites +Inf 20; site Boats +Inf 20",
		[]string{"Campaigns!C2...divided evenly"}},
	"paused":    {campaigns("Campaign|Budget|Delivery;Kites|--|inactive;Boats|500|active"), "site Kites 0 0; site Boats +Inf 500", nil},
	"rate type": {adBids("Segment|Campaign|Bid|Cost type|CTR;Readers|Kites|4|CPM;Readers|Boats|2|CPC|1%"), "lane Readers>Kites 0.004; lane Readers>Boats 0.02", nil},
	"excluded":  {adBids("Segment|Campaign|CPM|Criterion type;Readers|Kites|4|Exact;Readers|Boats||Campaign negative"), "no lane Readers>Boats", nil},
	"lane options": {shop.with(sheets{"Freight": "Region|Site|Carrier|Cost;Coast|Alder|Air|9;Coast|Alder|Road|2;Coast|Birch|Road|3"}), "costs [2 3] 6",
		[]string{"Freight!C1...best rate"}},
	"a huge cost": {shop.with(sheets{"Freight": "Region|Alder|Birch;Coast|10000|2"}), "no lane MUG/Coast>Alder", []string{"Freight!B2...closed", "stays"}},

	"a name like a header": {sheets{"Locations": "Name|Description;Alder|shop;Factory|works;Birch|shop", "Stock": "Qty;30"},
		"site Alder +Inf +Inf; site Factory +Inf +Inf; site Birch +Inf +Inf", []string{"Locations!A1...read as the Site"}},
	"a name like ours": {sheets{"Locations": "Name;Alder;Warehouse;Birch", "Stock": "Qty;30"}, "site Alder +Inf +Inf; site Warehouse +Inf +Inf",
		[]string{"Locations!A1...read as the Site"}},
	"a list, no matrix": {sheets{"Sites": "Site|Capacity;A|9", "Orders": "Store|Qty;101|10;102|5", "History": "Week|Branch|Sales;W1|101|20;W1|102|10;W2|101|30"},
		"order W1 101 20; order W2 101 30", []string{"History!B1...read as the Demand"}},
	"names that clash": {shop.with(sheets{
		"Names": "Yours|Means;Ref|Order number;Ship to|Demand", "Orders": "Ref|Ship to|Quantity;T-9|Coast|3", "History": "Ref|Week|Ship to|Quantity;T-1|w1|Coast|5",
	}), "order w1 Coast 5", nil},
	"stock alone": {sheets{"Sites": shop["Warehouses"], "Stock": "Product|Quantity;MUG|10;JUG|20"}, "lane JUG/Any demand>Birch 1", nil},

	"rows by their value": {orders("SKU|Region|Qty|Channel|UOM;MUG|Coast|1|web|Box of 3;MUG|Hills|2|shop|EA;MUG|Coast|1|web|Pallet").
		with(sheets{"Names": "Yours|Means;shop|ignore;UOM: Pallet|ignore;Gone|ignore;Packing|open"}), three, nil},
	"small order numbers": {orders("Order|SKU|Qty|State;1|MUG|2|Coast;2|MUG|1|Coast"), three + "; line 2 Coast 1", []string{"Orders!D1...read as the Demand"}},
	"tracked":             {orders("SKU|Region|Qty|Tracking number;MUG|Coast|10|1Z999;MUG|Coast|3"), three, []string{"Orders!D1...Tracking number | Status or ignore"}},
	"called All":          {orders("SKU|Region|Qty;MUG|Coast|3;MUG|Hills|4;MUG|All|7;JUG|Coast|2;JUG|Hills|3;JUG|All|5"), "demand MUG/Coast 3; no demand MUG/All; no demand JUG/All", nil},
	"no such site":        {held("SKU|Site|Qty;MUG|Alder|2;MUG|Birch|15;MUG|West|17"), freeOnly, []string{"On hand!B4...as a total", "stays"}},
	"an account":          {campaigns("Campaign|Budget|Spent;Results from 2 campaigns||30;Kites|50|20;Boats|80|10"), "site Kites +Inf 30; no site Results", nil},
	"blank stock":         {held("SKU|Site|Bin|Qty;MUG|Alder|a;MUG|Birch|b|15"), "held MUG Alder 0", nil},
	"per 100":             {shop.with(sheets{"Products": "SKU|Price per 100;MUG|500"}), "lane MUG/Coast>Alder 4", nil},
	"a rate":              {adBids("Segment|Campaign|Rate|Rate type;Readers|Kites|4|CPM;Readers|Boats|2|CPM"), "lane Readers>Boats 0.002", nil},
	"bid and excluded":    {adBids("Segment|Campaign|CPM|Match type;Readers|Kites|4|Exact;Readers|Kites||Negative exact;Readers|Boats|1"), "no lane Readers>Kites", nil},
	"an empty Region":     {orders("SKU|Region|Qty|Ship state;MUG||2|Coast;MUG||1|Coast"), three, []string{"Orders!D1...read as the Demand"}},
	"Total Wine":          {orders("Customer|Region|Qty;Acme|Coast|1;Bell|Coast|2;Total Wine|Hills|3"), "demand Hills 3", nil},
	"a blank note":        {orders("Region|Qty|Note;Coast|1|rush;Coast|2|call first;Coast|3"), "demand Coast 6", nil},
	"Colgate Total":       {orders("SKU|Region|Qty;Colgate|Coast|1;Colgate Total|Coast|2"), "demand Colgate Total/Coast 2", []string{"Orders!A3...not the sum", "stays"}},
	"a pivot":             {orders("Region|SKU|Qty;Coast|JUG|1;|MUG|3;Coast Total||4;Hills|JUG|2;|MUG|5;Hills Total||7;Grand Total||11"), "demand MUG/Coast 3; demand MUG/Hills 5", nil},
	"not yet shipped":     {orders("SKU|Region|Qty|Shipped on;MUG|Coast|3|TBD;MUG|Hills|2|2024-03-01;MUG|Hills|1|2024-03-01"), three, []string{"Orders!D1...TBD"}},
	"a status once":       {orders("Order ID|Status|Region|SKU|Qty;1|fulfilled|Hills|JUG|2;1||Hills|MUG|2;2|unfulfilled|Coast|MUG|3"), three, nil},
	"all in cases":        {orders("SKU|Region|Qty|UOM;MUG|Coast|3|Case").with(sheets{"Warehouses": "Site|Capacity (cases);Alder|9;Birch|9"}), three, nil},
	"a lane that ended": {shop.with(sheets{"Freight": "Region|Site|Cost|Valid to;Coast|Alder|1|2024-01-01;Coast|Birch|2|2025-01-01", "Settings": "Today|2024-03-01"}),
		"no lane MUG/Coast>Alder", []string{"Freight!D1...Expiry date or ignore"}},
	"an old column": {shop.with(sheets{"Warehouses": "Site|Capacity|Handling;Alder|9|manual;Birch|9|auto"}), "costs [1 2 3 2] 6", []string{"Warehouses!C1...left alone"}},
	"an old sheet":  {shop.with(sheets{"Stock levels": "Site|Quantity;Alder|5"}), "held MUG Alder 5", []string{"Stock levels...read as the On hand"}},
	"another one": {shop.with(sheets{"Constraints": "Site|Max;Alder|5;Dock 4|2"}), "no units",
		[]string{"Constraints!A3...left alone...Dock 4", "stays"}},
	"a forecast on a paused lane": {adBids("Segment|Campaign|CPM|Status;Readers|Kites|4|Paused;Readers|Boats|2|Enabled").
		with(sheets{"Forecast": "Segment|Campaign|Qty;Readers|Kites|5"}), "no lane Readers>Kites", []string{"Forecast!C2...left out", "stays"}},
	"a rule on what has gone": {orders("SKU|Region|Qty|Status;MUG|Coast|3|open;JUG|Coast|1|shipped").with(sheets{"Rules": "SKU|Max;JUG|1"}),
		three + "; no units", []string{"Rules!A2...no effect", "stays"}},
	"planned by a release": {sheets{"Sites": "Site|Capacity;A|9", "Orders": "Store|Qty;101|10;102|5", "History": "Wk|Branch|Sold;W1|101|20;W1|102|10;W2|101|30"},
		"order W1 101 20", []string{"History!A1...earlier releases...Sold | Quantity", "History!B1...Demand", "History!C1...Quantity"}},
}

// chosen are the meanings that the planner keeps, where a row offers two.
var chosen = map[string]string{
	"Gone": "ignore", "Awaiting pick": "open", "Status: 9": "ignore", "Status: 1": "open", "Shipped": "Status", "Repeated lines": "ignore",
	"Stock levels": "On hand", "Tracking number": "Status", "TBD": "open", "Valid to": "Expiry date",
}

func pasted(t *testing.T, answers []Answer) (rows []string) {
	t.Helper()
	for _, a := range answers {
		if isChoice(a.Means) {
			if !slices.Contains(strings.Split(a.Means, " or "), chosen[a.Yours]) {
				t.Fatalf("%v was offered", a)
			}
			a.Means = chosen[a.Yours]
		}
		rows = append(rows, a.Yours+"|"+a.Means)
	}
	return rows
}

func wantFacts(t *testing.T, book *Book, want string) {
	t.Helper()
	got := tableFacts(book)
	for fact := range strings.SplitSeq(want, "; ") {
		start, absent := strings.CutPrefix(fact, "no ")
		if absent && slices.ContainsFunc(got, func(s string) bool { return strings.HasPrefix(s, start) }) || !absent && !slices.Contains(got, fact) {
			t.Errorf("want %q, got\n%s", fact, strings.Join(got, "\n"))
		}
	}
}

// Each is read, given the rows that it was offered, and read again. It must then be right and, unless its warnings stay, quiet.
func TestExportsAndTheirRemedies(t *testing.T) {
	for name, c := range exports {
		t.Run(name, func(t *testing.T) {
			book, err := c.read(t)
			want := slices.DeleteFunc(slices.Clone(c.warnings), func(w string) bool { return w == "stays" || w == "refused" })
			if (err != nil) != slices.Contains(c.warnings, "refused") {
				t.Fatal(err)
			}
			wantNotes(t, book.Warnings, want...)
			if len(book.Names) > 0 {
				book = c.with(sheets{"Names": "Yours|Means;" + strings.Join(pasted(t, book.Names), ";")}).mustRead(t)
			}
			if wantFacts(t, book, c.facts); !slices.Contains(c.warnings, "stays") {
				wantNotes(t, book.Warnings)
			}
		})
	}
}

func TestVendorExportsPlanOnceTheirRowsArePasted(t *testing.T) {
	const goods = "demand MUG/%s 4; demand JUG/%[1]s 2; demand MUG/%s 3; held MUG %s 2; held MUG %s 15; held JUG %[4]s 6; no held JUG %[3]s 9; no held MUG %[3]s 8"
	for vendor, want := range map[string]string{
		"shopify": fmt.Sprintf(goods, "OR", "TX", "Alder", "Birch") + "; line #1002 OR 2; lane MUG/TX>Birch 8",
		"amazon":  fmt.Sprintf(goods, "OR", "TX", "PDX9", "DFW7"),
		"magento": fmt.Sprintf(goods, "Oregon", "Texas", "alder", "birch") + "; line 000000104 Texas 3",
		"google":  "site Kites +Inf 25; site Boats +Inf 25; site Tents +Inf 20; site Skis 0 30; lane kite>Kites 2; no lane kite>Boats; no lane gift>Skis",
		"meta":    "site Kites +Inf 100; site Boats +Inf 440; site Skis 0 40; lane Readers>Kites 0.02",
	} {
		t.Run(vendor, func(t *testing.T) {
			dir := t.TempDir()
			must(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "exports", vendor))))
			book, _ := Read(t.Context(), dir)
			rows := strings.ReplaceAll(strings.Join(pasted(t, book.Names), "\n"), "|", "\t")
			must(t, os.WriteFile(filepath.Join(dir, "Names.tsv"), []byte("Yours\tMeans\n"+rows), 0o600))
			book, err := Read(t.Context(), dir)
			must(t, err)
			if wantFacts(t, book, want); vendor != "meta" {
				wantNotes(t, book.Warnings)
				return
			}
			wantNotes(t, book.Warnings, "Campaigns!P1...no Start or End is used")
			must(t, os.WriteFile(filepath.Join(dir, "Settings.csv"), []byte("Setting,Value\nToday,2024-04-28"), 0o600))
			book, err = Read(t.Context(), dir)
			must(t, err)
			wantFacts(t, book, "site Kites +Inf 300; site Boats +Inf 440") // a daily budget is for each day of a flight
		})
	}
}

// What is used and what is skipped add up to what the sheet has.
func TestEveryRowIsAccountedFor(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(exports)) {
		text := exports[name].sheets["Orders"]
		book, err := exports[name].read(t)
		k := slices.IndexFunc(book.Tables, func(info Table) bool { return info.Sheet == "Orders" })
		if err != nil || k < 0 || slices.ContainsFunc(book.Skipped, func(s Skipped) bool { return s.Reason == table.TotalReason }) {
			continue
		}
		rows, units, lines := book.Tables[k].Rows, *book.Tables[k].Quantity, rowsOf(text)
		for _, s := range book.Skipped {
			if s.Sheet == "Orders" {
				rows, units = rows+map[bool]int{true: s.Rows}[s.LeftOut], units+s.Quantity
			}
		}
		column := slices.IndexFunc(book.Tables[k].Columns, func(c Column) bool { return c.Role == "Quantity" })
		for _, line := range lines[1:] {
			var v float64
			_, err := fmt.Sscan(strings.Split(line, "|")[column], &v)
			must(t, err)
			units -= v
		}
		if rows != len(lines)-1 || math.Abs(units) > 1e-9 {
			t.Errorf("%s: %d of %d rows, and %v units too many", name, rows, len(lines)-1, units)
		}
	}
}

func TestWhatCannotBeSettledIsSaidAtTheTop(t *testing.T) {
	for want, workbook := range map[string]sheets{
		"Orders!E3...SEK...no exchange rate":    orders("SKU|Region|Qty|Price|Currency;MUG|Coast|1|40|EUR;MUG|Hills|1|300|SEK"),
		"Orders!D3...shown in £":                orders("SKU|Region|Qty|Price;MUG|Coast|1|40@€0;MUG|Hills|1|300@£0"),
		"Products!C2...SEK...€":                 shop.with(sheets{"Products": "SKU|Price|Currency;MUG|500|SEK", "Freight": "Region|Alder|Birch;Coast|1@€0|2@€0"}),
		"Stock!A5...sum of all the others":      bought("Material|Quantity;MUG|4;JUG|7;CUP|9;Kaikki|20"),
		"Orders!B5...this total is 15":          orders("Region|Qty;West|15;Coast|10;Hills|5;Grand Total|15"),
		"Orders!A4...Average":                   orders("Region|Qty;Coast|10;Hills|20;Average|15"),
		"Orders!B4...Demand is blank":           orders("Order ID|Region|Qty;1|Coast|10;2|Hills|20;3||30"),
		"On hand!D1...Set Today":                held("SKU|Site|Qty|Expiry date;MUG|Alder|10|2001-05-01"),
		"Orders!D2...how many units":            orders("SKU|Region|Qty|UOM;MUG|Coast|3|Pallet"),
		"Orders!D3...nothing is converted":      orders("SKU|Region|Qty|UOM;MUG|Coast|3|kg;MUG|Coast|3|lb"),
		"Orders!D2...counts in full":            orders("SKU|Region|Qty|Status;MUG|Coast|3|partial"),
		"Orders...every row is left out":        orders("SKU|Region|Qty|Status;MUG|Coast|3|shipped"),
		"Orders...no name on this sheet":        orders("SKU|Customer|Qty;MUG|Ann|3"),
		"History...no name on this sheet":       history("Week|Region|Qty;w1|Nord|3"),
		"Orders...has none of its product":      held("SKU|Site|Qty;0042|Alder|10"),
		"On hand!B1...wholly blank":             held("Handle|SKU|Site|Qty;cup|| Alder|10;pot||Alder|4"),
		"Bids!D2...charged for every unit":      adBids("Segment|Campaign|Bid|Cost type;Readers|Kites|4|CPA;Readers|Boats|2|CPM"),
		"Freight!B2...read as real":             shop.with(sheets{"Freight": "Region|Alder|Birch;Coast|7777|2"}),
		"Orders!A4...sum of the rows above":     orders("Region|Qty;Coast|10;Hills|5;West|15;Coast|7;Hills|4;East|11"),
		"Rules...left alone":                    shop.with(sheets{"Rules": "Site|Max;Alder|two trucks"}),
		"Campaigns!C1...neither daily nor life": campaigns("Campaign|Budget|Budget type;Kites|100|Weekly;Boats|5|Daily"),
	} {
		t.Run(want, func(t *testing.T) {
			book := workbook.mustRead(t)
			wantNotes(t, book.Warnings[:min(1, book.Alerts)], want)
		})
	}
}

func TestOneCauseGivesOneError(t *testing.T) {
	checkRefusals(t, map[string]sheets{
		"Stock!A1...no Quantity":                 {"Sites": "Site|Capacity;Alder;Birch", "Bids": depot["Bids"], "Stock": "Material|Width|Kilos;MUG|3|10"},
		"Bids!C3...spaces and case":              adBids("Segment|Campaign|CPM;sail boat|Kites|1;sailboat|Kites|2"),
		"Bids!C3...given twice":                  adBids("Segment|Campaign|CPM|Valid from;Readers|Kites|1|2024-01-01;Readers|Kites|2|2024-02-01"),
		"Orders!B1...blank in all 2 rows":        orders("SKU|Region|Qty;MUG||3;JUG||2"),
		"On hand!B2...Cedar":                     held("SKU|Site|Qty;MUG|Cedar|3;JUG|Cedar|2;CUP|cedar|1"),
		"Orders!D1...every Quantity is negative": orders("Order ID|SKU|Region|Qty;1|MUG|Coast|-3;2|MUG|Coast|-2"),
		"Names!B2...two meanings":                shop.with(sheets{"Names": "Yours|Means;Gone|open or ignore"}),
		"Campaigns!B2...another level":           campaigns("Campaign|Budget;Kites|Using campaign budget;Boats|5"),
		"Orders!A3...Product is blank":           orders("SKU|Region|Qty;MUG|Coast|3;|Hills|2"),
		"Settings!B1...is not a time zone":       shop.with(sheets{"Settings": "Time zone|Mars/Olympus"}),
	})
	_, err := orders("SKU|Region|Qty|Price;MUG|Coast|1|2" + strings.Repeat(";MUG||3|2", 25)).read(t)
	if refused := refusals(t, err); len(refused.Notes)+refused.More != 25 {
		t.Errorf("got %v", err)
	}
}

func TestStampsFallOnThePlannersDays(t *testing.T) {
	stamps := func(layout string, zone *time.Location, header, settings string) sheets {
		text := header + "|Region|Qty"
		for day := range 21 {
			at := time.Date(2024, 1, 1+day, 18, 0, 0, 0, time.FixedZone("", -8*60*60))
			text += fmt.Sprintf(";%s|Coast|%d", at.In(zone).Format(layout), 1+day)
		}
		return history(text).with(sheets{"Settings": "Later from|2024-01-25;Later until|2024-01-28" + settings})
	}
	const want = "order 2024-01-04 MUG/Coast 22; order 2024-01-18 MUG/Coast 78"
	for _, c := range []sheets{
		stamps(time.RFC3339, time.FixedZone("", -8*60*60), "Date", ""),
		stamps(time.RFC3339, time.UTC, "Date", ";Time zone|'-08:00"),
		stamps("Jan 2, 2006 3:04:05 PM MST", time.UTC, "Date", ";Time zone|-8"),
		stamps("2006-01-02 15:04:05 -0700", time.FixedZone("", 330*60), "Date", ";Time zone|america/los angeles"),
		stamps(time.DateTime, time.UTC, "Date (UTC)", ";Time zone|UTC-8"),
	} {
		book := c.mustRead(t)
		wantFacts(t, book, want)
		wantNotes(t, book.Warnings)
	}
	wantNotes(t, stamps(time.RFC3339, time.UTC, "Date", "").mustRead(t).Warnings, "History!A2...UTC...Time zone")
	wantNotes(t, stamps(time.RFC3339, time.UTC, "Date", ";Time zone|UTC").mustRead(t).Warnings)
}

func TestToday(t *testing.T) {
	days := "Date|Region|Qty"
	for day := range 14 {
		days += fmt.Sprintf(";2024-01-%02d|Coast|1", day+1)
	}
	for want, c := range map[string]sheets{
		"2024-01-14 2024-01-15 2024-01-21": history(days).with(sheets{"Settings": "Today|2024-01-14"}),
		"2024-01-17 2024-01-18 2024-01-19": history(days).with(sheets{"Settings": "Later from|2024-01-18;Later until|2024-01-19"}),
		"2024-01-15 0001-01-01 0001-01-01": history(days),
		"2024-03-01 0001-01-01 0001-01-01": history("Week|Region|Qty;w1|Coast|1").with(sheets{"Settings": "Today|2024-03-01"}),
		"0001-01-01 0001-01-01 0001-01-01": shop,
	} {
		book := c.mustRead(t)
		if got := book.Today.Format(time.DateOnly) + " " + book.Later.From.Format(time.DateOnly) + " " + book.Later.Until.Format(time.DateOnly); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
