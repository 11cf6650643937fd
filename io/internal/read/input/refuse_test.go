package input

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
)

func TestRefusals(t *testing.T) {
	for name, c := range map[string]struct {
		book sheets
		want []string
	}{
		"bad numbers": {small.with(sheets{"Demand": "Demand|Quantity;a|-1;b|(2);c|'NaN;d|#DIV/0!;e;f|about 5;g|=B2*2;h|1e20;i|n/a;|3"}), []string{
			"Demand!B2...-1...negative", "Demand!B3...negative", "Demand!B4...not a number", "Demand!B5...#DIV/0!", "Demand!B6...blank",
			"Demand!B7...about 5", "Demand!B8...=B2*2...never been calculated", "Demand!B9...too large", "Demand!B10...n/a", "Demand!A11...blank"}},
		"all sheets at once": {clean.with(sheets{"Sites": "Site|Capacity;North|-1;South|8", "Bids": clean["Bids"] + ";York|Suoth|1", "Settings": "Setting|Value;Robustnes|0.5"}), []string{
			`Settings!A2...Did you mean "Robustness"?`, "Sites!B2...negative", `Bids!B6...Suoth...Did you mean "South"?`}},
		"error as a name":    {small.with(sheets{"Demand": "Demand|Quantity;#N/A|1"}), []string{"Demand!A2...#N/A"}},
		"formula as a limit": {small.with(sheets{"Sites": "Site|Capacity|Budget;A|1|=B2*2"}), []string{"Sites!C2...never been calculated"}},
		"formula in matrix":  {small.with(sheets{"Bids": "|A|B;d|=1+1|=2;e|1|#REF!"}), []string{"Bids!B2...calculated", "Bids!C2...calculated", "Bids!C3...#REF!"}},
		"forgotten number":   {small.with(sheets{"Demand": "Demand|Quantity;d|1;;e"}), []string{"Demand!B4...blank"}},
		"mixed styles":       {small.with(sheets{"Demand": "Demand|Quantity;d|1,5;e|'2.5"}), []string{"Demand!B2...Demand!B3"}},
		"mixed currencies":   {small.with(sheets{"Sites": "Site|Budget;A|$1;B|€2"}), []string{"Sites!B3...currency"}},
		"1.200":              {small.with(sheets{"Sites": "Site|Capacity;A|'1.200"}), []string{"Sites!B2...1.2 or 1200"}},
		"dash as a limit":    {small.with(sheets{"Sites": "Site|Capacity|Budget;A|-|5"}), []string{"Sites!B2...blank for no limit"}},
		"no limit":           {small.with(sheets{"Sites": "Site|Capacity;A|1;B"}), []string{"Sites!B3...no limit"}},
		"site twice":         {small.with(sheets{"Sites": "Site|Capacity;A|1;a |2"}), []string{"Sites!A3...Sites!A2"}},
		"lane twice":         {small.with(sheets{"Bids": "Demand|Site|Bid;d|A|1;e|A|1;D|A|2"}), []string{"Bids!C4...Bids!C2"}},
		"matrix row twice":   {small.with(sheets{"Bids": "|A|B;d|1;d|2"}), []string{"Bids!B3...Bids!B2"}},
		"matrix name twice":  {small.with(sheets{"Scenarios": "|W1|W1;d|1|2"}), []string{"Scenarios!C1...Scenarios!B1"}},
		"matrix name absent": {small.with(sheets{"Bids": "|A||B;d|1|2|3"}), []string{"Bids!C1...no name"}},
		"matrix site wrong":  {clean.with(sheets{"Bids": "|Nroth|South;Leeds|1|2;York|1|2"}), []string{`Bids!B1...Did you mean "North"?`}},
		"first row wrong":    {clean.with(sheets{"Bids": "|Leeds|York;Nroth|1|2;South|1|2"}), []string{`Bids!A2...Did you mean "North"?`}},
		"either way round":   {sheets{"Sites": small["Sites"], "Demand": "Demand|Quantity;A|1;B|1", "Bids": "|A|B;A|1|2;B|3|4"}, []string{"Bids!A1...either way round"}},
		"crosses for open":   {small.with(sheets{"Bids": "|A|B;d|x;e||x"}), []string{"Bids...every lane is closed"}},
		"closed lane":        {clean.with(sheets{"Forecast": "Demand|Site|Quantity;York|South|4;Bath|North|0;Yrok|North|1"}), []string{"Forecast!C2...closed", `Forecast!C4...Did you mean "York"?`}},
		"forecast twice":     {small.with(sheets{"Forecast": "Site|Quantity;A|1;A|2"}), []string{"Forecast!B3...Forecast!B2"}},
		"two measures":       {small.with(sheets{"Forecast": "Site|Quantity|Share;A|1|0.5"}), []string{"Forecast!C1...Forecast!B1"}},
		"spend by lane":      {small.with(sheets{"Forecast": "Demand|Site|Spend;d|A|0.5"}), []string{"Forecast!C1...units"}},
		"level over 1":       {small.with(sheets{"Forecast": "Site|Level;A|40"}), []string{"Forecast!B2...40%"}},
		"unknown measure":    {small.with(sheets{"Forecast": "Site|Aim;A|4;B|5"}), []string{"Forecast!B1...Quantity, Share, Spend or Level"}},
		"two columns":        {small.with(sheets{"Demand": "Region|Quantity|Units;d|1|2"}), []string{"Demand!C1...Demand!B1"}},
		"two sheets":         {small.with(sheets{"Orders": small["Demand"]}), []string{`Orders..."Demand"`}},
		"bids and costs":     {clean.with(sheets{"Costs": "|North;York|1"}), []string{`Costs..."Bids"`}},
		"misspelt column":    {small.with(sheets{"Demand": "Title;Region|Quantty;d|1"}), []string{"Demand!B2...no Quantity column...Quantty"}},
		"Order is no amount": {small.with(sheets{"Demand": "Order|Region|Size;1001|d|1"}), []string{"Demand!C1...no Quantity column"}},
		"list, not matrix":   {small.with(sheets{"Scenarios": "Region|Wk|Qty;d|1|5;d|2|6"}), []string{"Scenarios!A1...no Scenario column"}},
		"records, not edges": {small.with(sheets{"Bids": "Client|Site|Gain;z|A|1;y|B|2;e|A|3"}), []string{"Bids!A1...no Demand column"}},
		"all sites unknown":  {small.with(sheets{"Bids": "Demand|Site|Bid;d|Y|1;e|Z|2"}), []string{"Bids!B2...not on", "Bids!B3...not on"}},
		"first name blank":   {small.with(sheets{"Bids": "Demand|Site|Bid;|A|1;e|B|2;d|B|2"}), []string{"Bids!A2...blank"}},
		"no Sites":           {small.with(sheets{"Sites": ""}), []string{"week.xlsx...no Sites sheet"}},
		"empty Sites":        {small.with(sheets{"Sites": "Site|Capacity"}), []string{"Sites...no sites"}},
		"no first stage":     {small.with(sheets{"Demand": ""}), []string{"week.xlsx...no Demand sheet"}},
		"empty Stock":        {small.with(sheets{"Demand": "", "Stock": "Product|Quantity"}), []string{"Stock...no stock"}},
		"a row, wrong site":  {small.with(sheets{"Forecast": "A|B|C;1|2|3"}), []string{"Forecast!C1...not on"}},
		"only the cause":     {small.with(sheets{"Sites": "Site|Capacity|Value;A|1|tbc", "Forecast": "Demand|Site|Qty;d|A|1"}), []string{"Sites!C2...not a number"}},
		"demand and stock":   {small.with(sheets{"Stock": "Quantity;5"}), []string{"Demand!A2...Keep one"}},
		"unknown product":    {apart.with(sheets{"Actuals": "SKU|Demand|Quantity;tae|d|1;|d|1"}), []string{`Actuals!A2...Did you mean "tea"?`, "Actuals!A3...blank"}},
		"not its site":       {apart.with(sheets{"Forecast": "SKU|Site|Quantity;jam|B|1"}), []string{`Forecast!C2...not a site for "jam"`}},
		"one price missing":  {small.with(sheets{"Costs": "|A|B;d|1|2;e|1|2", "Demand": "Demand|Quantity|Price;d|1|5;e|1"}), []string{"Demand!A3...no Price"}},
		"weights":            {small.with(sheets{"Scenarios": "Week|Demand|Qty|Weight;1|d|1|2;1|e|1|3;2|d|1"}), []string{"Scenarios!D3...Scenarios!D2", "Scenarios!D4...no Weight"}},
		"settings":           {small.with(sheets{"Settings": "Setting|Value;Seed|1;Seed|2;Policy|hedge;R|1.9"}), []string{"Settings!B3...Settings!B2", `Settings!B4...Did you mean "hedged"?`, "Settings!B5...0.75"}},
		"a result":           {sheets{"Sites": small["Sites"], "Run": "Item|Value;Format version|1"}, []string{"week.xlsx...a result"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := c.book.read(t)
			wantNotes(t, refusals(t, err).Notes, c.want...)
		})
	}
}

func TestCSVRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"Site,Capacity\nA,1,200\n":                "Sites!C2...quotes",
		"Site,Capacity,Budget\nB,5,\nA,1,200,\n":  "Sites!C3...quotes",
		"Site,Capacity\n\"A,1\nB,2\n":             "Sites!A2...quotation mark",
		"Site,Capacity\n\"A,1\nB,2\n\"C\" x,3\n":  "Sites!A2...quotation mark",
		"Site;Capacity\n\n\"A\nB\";5\nC;1,200\n":  "Sites!B4...1.2 or 1200",
		"":                                        "Sites.csv...empty",
		"Site,Capacity\nA,1\x00\x00\x00\x00\x00":  "Sites!A1...damaged",
		"PK\x03\x04 a workbook with another name": "Sites!A1...workbook",
	} {
		_, err := Read(t.Context(), folder(t, map[string]string{"Sites.csv": text, "Demand.csv": "Demand,Quantity\nd,1"}))
		wantNotes(t, refusals(t, err).Notes, want)
	}
}

// lines is a header and n rows of a CSV file, each made from its number.
func lines(header, format string, n int) string {
	text := []byte(header)
	for i := range n {
		text = fmt.Appendf(append(text, '\n'), format, i)
	}
	return string(text)
}

func TestListsAreCapped(t *testing.T) {
	files := map[string]string{"Sites.csv": "Site,Capacity\nA,1", "Demand.csv": lines("Demand,Quantity", "d%d,-1", 500), "Bids.csv": "Demand,Site\nz,B"}
	book, err := Read(t.Context(), folder(t, files))
	refused := refusals(t, err)
	if last := refused.Notes[len(refused.Notes)-1]; len(refused.Notes) != 21 || refused.More != 480 || last.Where != "Bids!B2" || len(book.Tables) != 3 {
		t.Errorf("got %v\nand the tables %v", err, book.Tables)
	}
	files["Demand.csv"], files["Bids.csv"] = lines("Demand,Quantity", "d%d,1", 500), "Demand,Site\nz,A"
	book, err = Read(t.Context(), folder(t, files))
	must(t, err)
	if len(book.Warnings) != 11 || !strings.HasSuffix(book.Warnings[10].Message, "490 more like this, 500 in all)") {
		t.Errorf("got %v", book.Warnings)
	}
}

// A batch recovers a panic for each workbook, which it can only do on the goroutine that called the reader.
func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "fault" {
			t.Errorf("recovered %v", got)
		}
	}()
	src := &source{load: func(context.Context, int) (*grid.Sheet, error) { panic("fault") }}
	t.Error("returned", loadAll(t.Context(), src, []*sheet{{}, {}}))
}

func TestOtherErrors(t *testing.T) {
	var pathError *fs.PathError
	if _, err := Read(t.Context(), filepath.Join(t.TempDir(), "absent.xlsx")); !errors.As(err, &pathError) {
		t.Errorf("a missing file gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := readBytes(ctx, "week.xlsx", clean.workbook(t)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled read gives %v", err)
	}
	_, err := readBytes(t.Context(), "~$week.xlsx", []byte("\x05owner"))
	wantNotes(t, refusals(t, err).Notes, "~$week.xlsx...lock file")
	whole := clean.workbook(t)
	_, err = readBytes(t.Context(), "week.xlsx", whole[:len(whole)/2])
	wantNotes(t, refusals(t, err).Notes, "week.xlsx...half copied")
}
