package input

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

func TestCleanWorkbook(t *testing.T) {
	book := clean.mustRead(t)
	want := strings.Split("demand Bath 25.5;demand Leeds 1500;demand York 40;forecast Leeds>North 1000;forecast Leeds>South 500;forecast York>North 40;"+
		"lane Bath>South 5;lane Leeds>North 4;lane Leeds>South 2.5;lane York>North 3;order W1 York 7;order W2 Bath 3;order W2 Leeds 20;order W3 York 9;"+
		"scenario 0 W1 1;scenario 1 W2 1;scenario 2 W3 1;site North 1200 +Inf;site South 800 +Inf", ";")
	if diff := cmp.Diff(want, facts(book)); diff != "" {
		t.Error(diff)
	}
	wantNotes(t, book.Warnings)
	p := book.Problems[0]
	places := []string{p.Sites[1].Where, p.Demands[2].Where, p.Forecast.Rows[2].Where}
	if !slices.Equal(places, []string{"Sites!A3", "Demand!A4", "Forecast!C4"}) || len(book.SHA256) != 64 {
		t.Errorf("places %q, checksum %q", places, book.SHA256)
	}
}

// Each form must give the problem of the clean workbook, with just the warnings listed.
func TestOrdinaryForms(t *testing.T) {
	for name, c := range map[string]struct {
		change   sheets
		warnings []string
	}{
		"own words":           {change: sheets{"Sites": "", "WARE HOUSES": " warehouse |Capacity (units);North|1200;South|800"}},
		"Demand is the units": {change: sheets{"Demand": "", "Orders": "Region|Demand;Leeds|1500;York|40;Bath|25.5"}},
		"Orders is the units": {change: sheets{"Demand": "Orders|Demand;1500|Leeds;40|York;25.5|Bath"}},
		"order lines":         {change: sheets{"Demand": "Order|Region|Qty|Remarks;1|Leeds|1000;2|York|40|rush;3|leeds|500;4|Bath|25.5"}},
		"id and name":         {change: sheets{"Sites": "Site name|site_id|Max capacity;Big shed|North|1200;Small shed|South|800"}},
		"extra sheets":        {change: sheets{"Instructions": "Fill in the sheets;#REF!|=1/0", "Costs": "Demand|Site|Cost", "Stock": "Quantity"}},
		"titles and gaps":     {change: sheets{"Sites": ";|Warehouses;|Exported|45000;;|Site|Capacity;;|North|1200;;;|South|800;|||see also"}},
		"two-row header":      {change: sheets{"Sites": "Site|Limits;|Capacity|Budget;North|1200;South|800;merge A1:A2;merge B1:C1"}},
		"repeated header":     {change: sheets{"Demand": "Demand|Quantity;Leeds|1500;Demand|Quantity;York|40;Bath|25.5"}},
		"empty Product":       {change: sheets{"Sites": "Product|Site|Capacity|Budget|Value;|North|1200;|South|800"}},
		"merged names":        {change: sheets{"Bids": "Demand|Site|Bid;Leeds|North|4;|South|2.5;York|North|3;Bath|South|5;merge A2:A3"}},
		"spellings":           {change: sheets{"Bids": "Demand|Site|Bid;LEEDS|north |4; Leeds|Ｓｏｕｔｈ|2.5;York\u200b|North|3;Bath\u00a0|South|5"}},
		"formats":             {change: sheets{"Demand": "Demand|Quantity;Leeds|1500@#,##0,;York|40@0.00;Bath|25.5@0"}},
		"numbers as text":     {change: sheets{"Demand": "Demand|Quantity;Leeds|'1,500;York|40 units;Bath|'25.5"}},
		"decimal commas":      {change: sheets{"Demand": "Demand|Quantity;Leeds|'1.500;York|40;Bath|25,5"}},
		"currency":            {change: sheets{"Bids": "Demand|Site|Margin ($);Leeds|North|$4.00;Leeds|South|$ 2.50;York|North|3;Bath|South|$5"}},
		"closed in a list":    {change: sheets{"Bids": clean["Bids"] + ";York|South|0;Bath|North|n/a"}},
		"site values":         {change: sheets{"Sites": "Site|Capacity|Value;North|1200|4;South|800|5", "Bids": "Demand|Site|Bid;Leeds|North;Leeds|South|2.5;York|North|3;Bath|South"}},
		"pasted plan":         {change: sheets{"Forecast": "Region|Warehouse|Quantity|Value|Forecast|Change;Leeds|North|1000|1|2|-3;Leeds|South|500|1|2|3;York|North|40|1|2|3;York|South|0|0|1|-1"}},

		"sites across":       {change: sheets{"Bids": "|North|South;Leeds|4|2.5;York|3|*;Bath|0|5"}},
		"sites down":         {change: sheets{"Bids": "Margins, week 7;;|Leeds|York|Bath|Remarks;North|4|3|x|new;South|2.5|-|5"}},
		"corner":             {change: sheets{"Bids": `Region \ Warehouse|North|South;Leeds|4|2.5;York|3;Bath||5`}},
		"misleading corner":  {change: sheets{"Bids": "Warehouse|North|South;Leeds|4|2.5;York|3;Bath||5"}},
		"captions":           {change: sheets{"Bids": "From|To;|Leeds|York|Bath;North|4|3;South|2.5||5;merge B1:D1"}},
		"captions, across":   {change: sheets{"Bids": "Region|Warehouse;|North|South;Leeds|4|2.5;York|3;Bath||5;merge B1:C1;merge A1:A2"}},
		"labels last":        {change: sheets{"Bids": "South|North|Region;2.5|4|Leeds;|3|York;5||Bath", "Scenarios": "Leeds|Week|York|Bath;|W1|7;20|W2||3;|W3|9"}},
		"numbered rows":      {change: sheets{"Bids": "#||North|South;1|Leeds|4|2.5;2|York|3;3|Bath||5"}},
		"forecast matrix":    {change: sheets{"Forecast": "Site|Leeds|York;North|1000|40;South|500|-"}},
		"scenarios across":   {change: sheets{"Scenarios": "Region|W1|W2|W3;Leeds||20;York|7|-|9;Bath||3"}},
		"scenarios down":     {change: sheets{"Scenarios": "Exported|45000;|Leeds|York|Bath;W1||7;W2|20||3;W3||9"}},
		"costs":              {change: sheets{"Bids": "", "Costs": "|North|South;Leeds|1.1|2.6;York|2.1|999;Bath|1e30|0.1", "Settings": "Setting|Value;Price|5.1"}},
		"costs, own prices":  {change: sheets{"Bids": "", "Costs": "Site|Region|Cost;North|Leeds|0;South|Leeds|1.5;North|York|7;South|Bath|1;North|Bath|x", "Demand": "Demand|Quantity|Price;Leeds|1500|4;York|40|10;Bath|25.5", "Settings": "Price|6"}},
		"a wide title":       {change: sheets{"Bids": "Prepared by|Ops||Week|12;||North|South;|Leeds|4|2.5;|York|3;|Bath||5"}},
		"captions beside":    {change: sheets{"Bids": "||Destination;||Leeds|York|Bath;Source|North|4|3;|South|2.5||5;merge C1:E1;merge A3:A4"}},
		"filled down":        {change: sheets{"Demand": clean["Demand"] + ";|0;|0", "Bids": "|North|South;Leeds|4|2.5;York|3;Bath||5;|0|0"}},
		"a tall row":         {change: sheets{"Demand": "Region|Qty|Remarks;Leeds|1500|a;||b;York|40;Bath|25.5;merge A2:A3;merge B2:B3"}},
		"uncalculated total": {sheets{"Demand": clean["Demand"] + ";Total|=SUM(B2:B4)"}, []string{"Demand!A5...totals"}},
		"all regions":        {sheets{"Demand": clean["Demand"] + ";All regions|1565.5", "Sites": clean["Sites"] + ";Σ|2000"}, []string{"Sites!A4...totals", "Demand!A5...totals"}},
		"totals over groups": {sheets{"Demand": "Region|Qty;Total|1500;Leeds|1500;Total|65.5;York|40;Bath|25.5"}, []string{"Demand!A2...totals", "Demand!A4...totals"}},
		"monthly total":      {sheets{"Scenarios": "Region|W1|W2|Jan total|W3;Leeds||20|20;York|7||7|9;Bath||3|3"}, []string{"Scenarios!D1...totals column"}},
		"accounting zero":    {sheets{"Demand": clean["Demand"] + ";York| - "}, []string{"Demand!B5...read as 0"}},
		"a second table":     {sheets{"Demand": "Demand|Quantity;Leeds|1500;;Demand|Quantity;York|40;Bath|25.5"}, []string{"Demand!A4...same table"}},
		"a solver's tableau": {sheets{"Bids": "|North|South;Leeds|4|2.5;York|3;Bath||5;;Used|1040|500;Total shipped|1|1"}, []string{"Bids!A6...skipped", "Bids!A7...totals"}},
		"numbered regions":   {sheets{"Scenarios": "Region|Region ID|W1|W2|W3;Leeds|11||20;York|12|7||9;Bath|13||3"}, []string{"Scenarios!B1...skipped"}},
		"pivot with totals":  {sheets{"Scenarios": "Sum of Qty|Column Labels;Row Labels|W1|W2|W3|Grand Total;Leeds||20||20;York|7||9|16;Bath||3||3;Grand Total|7|23|9|39"}, []string{"Scenarios!E2...skipped the column", "Scenarios!A6...totals"}},
		"transport tableau":  {sheets{"Bids": "|Leeds|York|Bath|Supply;North|4|3|*|1200;South|2.5|*|5|800;Demand|1500|40|25.5"}, []string{"Bids!E1...Supply", "Bids!A4...Demand"}},
		"tableau, turned":    {sheets{"Bids": "|North|South|Demand;Leeds|4|2.5|1500;York|3|*|40;Bath|*|5|25.5;Capacity|1200|800"}, []string{"Bids!D1...Demand", "Bids!A5...Capacity"}},
		"999 closes a bid":   {sheets{"Bids": "|North|South;Leeds|4|2.5;York|3|999;Bath|1e30|5"}, []string{"Bids!B4...closed", "Bids!C3...999...closed"}},
		"totals row":         {sheets{"Sites": clean["Sites"] + ";TOTAL:|2000"}, []string{"Sites!A4...totals"}},
		"stale totals row":   {sheets{"Sites": clean["Sites"] + ";Total capacity|1900"}, []string{"Sites!A4...totals"}},
		"totals on top":      {sheets{"Sites": "Site|Capacity;Total|2000;North|1200;South|800"}, []string{"Sites!A2...totals"}},
		"unnamed totals row": {sheets{"Demand": clean["Demand"] + ";|1565.5"}, []string{"Demand!B5...totals"}},
		"subtotals":          {sheets{"Demand": "Demand|Quantity;Leeds|1000;Leeds|500;Leeds Total|1500;York|40;York Total|40;Bath|25.5"}, []string{"Demand!A4...2 rows of totals"}},
		"units row":          {sheets{"Sites": "Site|Capacity;|pallets;North|1200;South|800"}, []string{"Sites!B2...skipped"}},
		"units row in Bids":  {sheets{"Bids": "Demand|Site|Bid;||-;Leeds|North|4;Leeds|South|2.5;York|North|3;Bath|South|5"}, []string{"Bids!C2...skipped"}},
		"footnote":           {sheets{"Sites": clean["Sites"] + ";;Source: the stock system"}, []string{"Sites!A5...remark"}},
		"hidden rows":        {sheets{"Demand": clean["Demand"] + ";hide 3;hide 4"}, []string{"Demand!A3...2 hidden"}},
		"only thousands":     {sheets{"Sites": "Site|Capacity;North|1,200;South|'800"}, []string{"Sites!B2...read as 1200"}},
		"near sheet name":    {sheets{"Actauls": "Demand|Quantity;York|1", "Bids 2": "Demand|Site;York|South"}, []string{"Bids 2...not used", "Actauls...Actuals"}},
		"near column name":   {sheets{"Sites": "Site|Capacity|Budgte;North|1200|5;South|800|5"}, []string{"Sites!C1...Budget"}},
		"loose sheet name":   {sheets{"Regions": "Region|Manager;Leeds|A", "Inventory": "Quantity;5"}, []string{"Inventory...not used", "Regions...not used"}},
		"scaled heading":     {sheets{"Sites": "Site|Capacity ('000);North|1200;South|800"}, []string{"Sites!B1...not scaled"}},
		"lanes with costs":   {sheets{"Bids": "", "Lanes": "From|To|Cost;North|Leeds|1;South|Leeds|2.5;North|York|2;South|Bath|0", "Settings": "Setting|Value;Price|$5"}, []string{"Lanes...Costs"}},
		"outlook as well":    {sheets{"Outlook": "Demand|Expected|Spread;York|5|1"}, []string{"Outlook...not used"}},
		"weight 0":           {sheets{"Scenarios": "Scenario|Demand|Quantity|Weight;W0|York|1|0;W1|York|7|1;W2|Leeds|20|1;W2|Bath|3;W3|York|9|1"}, []string{"Scenarios!D2...left out"}},
	} {
		t.Run(name, func(t *testing.T) {
			book := clean.with(c.change).mustRead(t)
			if diff := cmp.Diff(facts(clean.mustRead(t)), facts(book)); diff != "" {
				t.Error(diff)
			}
			said := slices.Clone(book.Warnings)
			for _, s := range book.Skipped {
				if s.Reason == table.TotalReason && !slices.ContainsFunc(said, func(n placement.Note) bool { return n.Where == s.Where }) {
					said = append(said, placement.Note{Where: s.Where, Message: notes.Count(s.Rows, "row") + " of totals"})
				}
			}
			wantNotes(t, said, c.warnings...)
		})
	}
}

func TestCSVFolders(t *testing.T) {
	accented := sheets{}
	for name, text := range clean {
		accented[name] = strings.ReplaceAll(text, "York", "Besançon, Est")
	}
	for name, c := range map[string]struct {
		separator, point, lineEnd, extension string
		encoding                             encoding.Encoding
	}{
		"plain":        {",", ".", "\n", ".csv", unicode.UTF8},
		"Excel UTF-8":  {",", ".", "\r\n", ".CSV", unicode.UTF8BOM},
		"German Excel": {";", ",", "\r\n", ".csv", charmap.Windows1252},
		"Unicode text": {"\t", ".", "\r\n", ".txt", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		"no mark":      {"\t", ",", "\r", ".tsv", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		t.Run(name, func(t *testing.T) {
			files := map[string]string{"notes.csv": `"`}
			for sheet, text := range accented {
				text = strings.NewReplacer(";", c.lineEnd, "|", c.separator, ".", c.point, "Besançon, Est", `"Besançon, Est"`).Replace(text)
				var err error
				files[sheet+c.extension], err = c.encoding.NewEncoder().String(text)
				must(t, err)
			}
			dir := folder(t, files)
			book, err := Read(t.Context(), dir)
			must(t, err)
			if diff := cmp.Diff(facts(accented.mustRead(t)), facts(book)); diff != "" || !IsCSVFolder(dir) {
				t.Error("not read as the workbook is:", diff)
			}
			wantNotes(t, book.Warnings)
		})
	}
	if IsCSVFolder(folder(t, map[string]string{"week.xlsx": "", "export.csv": ""})) {
		t.Error("a folder of workbooks is taken for a CSV input")
	}
}

func TestTablesAndWords(t *testing.T) {
	book := sheets{
		"Campaigns": "Spring;|CAMPAIGNS|Budget (€)|Owner;|A|10|x;|B|20",
		"Orders":    "Audience segment ID|Qty;young|5",
		"Bids":      "|A|B;young|1|2",
		"Notes":     "hello",
	}.mustRead(t)
	want := []Table{
		{"Bids", "Bids", "matrix, sites across", "A1:C2", 1, []Column{{"B1", "A", "Site"}, {"C1", "B", "Site"}}, nil},
		{"Campaigns", "Sites", "list", "B2:D4", 2, []Column{{"B2", "CAMPAIGNS", "Site"}, {"C2", "Budget (€)", "Budget"}, {"D2", "Owner", ""}}, nil},
		{Sheet: "Notes"},
		{"Orders", "Demand", "list", "A1:B2", 1, []Column{{"A1", "Audience segment ID", "Demand"}, {"B1", "Qty", "Quantity"}}, new(5.0)},
	}
	if diff := cmp.Diff(want, book.Tables); diff != "" {
		t.Error(diff)
	}
	if book.Words != (Words{Site: "Campaign", Demand: "Audience segment", Product: "Product", Currency: grid.Currency{Symbol: "€"}}) {
		t.Errorf("words %+v", book.Words)
	}
}

func TestContinuation(t *testing.T) {
	book, err := Read(t.Context(), folder(t, map[string]string{
		"Sites.csv":  "Site,Capacity\nA,1\nB,1",
		"Demand.csv": "Demand,Quantity\nd,1",
		"Bids.csv":   "Demand,Site,Bid" + strings.Repeat("\n", fullSheet) + "d,A,2",
		"Bids 2.csv": "Demand,Site,Bid\nd,B,3",
	}))
	must(t, err)
	if got := facts(book); !slices.Contains(got, "lane d>A 2") || !slices.Contains(got, "lane d>B 3") {
		t.Errorf("got %q", got)
	}
	wantNotes(t, book.Warnings, "Bids 2...continuation")
}
