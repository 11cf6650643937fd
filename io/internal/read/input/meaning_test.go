package input

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

var (
	small = sheets{"Sites": "Site|Capacity;A|10;B|20", "Demand": "Demand|Quantity;d|5;e|6"}
	apart = sheets{
		"Sites":  "SKU|Site|Capacity;tea|A|10;tea|B|20;jam|A|5",
		"Demand": "SKU|Demand|Quantity;tea|d|5;jam|e|6",
		"Bids":   "Demand|Site|Bid;d|A|1;d|B|2;e|A|3",
	}
	together = apart.with(sheets{"Sites": small["Sites"]})
	stocked  = sheets{"Sites": apart["Sites"], "Stock": "SKU|Quantity;tea|12;jam|4", "Bids": apart["Bids"]}
)

// Each case gives all the facts that contain a word.
func TestMeaning(t *testing.T) {
	for name, c := range map[string]struct {
		book       sheets
		word, want string
		warnings   []string
	}{
		"every lane open":    {book: small.with(sheets{"Sites": "Site|Capacity|Value;A|10|2;B|0", "Demand": "Demand|Quantity;d|5", "Actuals": "Demand|Quantity;z|1"}), word: "lane", want: "lane d>A 2;lane d>B 1;lane z>A 2;lane z>B 1"},
		"both limits":        {book: small.with(sheets{"Sites": "Site|Capacity|Budget;A||7;B|20|8"}), word: "site", want: "site A +Inf 7;site B 20 8"},
		"codes":              {book: sheets{"Sites": "Site|Capacity;501@00000|1;'7|1;'007|2", "Demand": "Demand|Quantity;1|1", "Bids": "Demand|Site|Bid;'1|'00501|2;1|7@000|3;2|501|4"}, word: "lane", want: "lane 1>00501 2;lane 1>007 3;lane 2>00501 4"},
		"accents":            {book: small.with(sheets{"Demand": "Demand|Quantity;Cafe\u0301  Noir|1;CAFÉ NOIR|2;Bay 1 12|1;Bay 11 2|1"}), word: "demand", want: "demand Bay 1 12 1;demand Bay 11 2 1;demand Café Noir 3"},
		"dates":              {book: small.with(sheets{"Scenarios": "Week|Demand|Qty;45299@d mmm|d|1;45292@dd/mm/yyyy|d|1;2024-01-08|e|2"}), word: "scenario", want: "scenario 0 2024-01-08 1;scenario 1 2024-01-01 1"},
		"dates across":       {book: sheets{"Sites": small["Sites"], "Stock": "Stock;Stock;5", "Scenarios": "|45292@d-mmm|45299@d-mmm;d|1|2;e|3|0"}, word: "order", want: "order 2024-01-01 d 1;order 2024-01-01 e 3;order 2024-01-08 d 2"},
		"weights across":     {book: small.with(sheets{"Scenarios": "Probability|25%|75%;|low|high;d|1|2"}), word: "scenario", want: "scenario 0 low 0.25;scenario 1 high 0.75"},
		"weights below":      {book: small.with(sheets{"Scenarios": "Region|low|high;d|1|2;Weight|1|3"}), word: "scenario", want: "scenario 0 low 1;scenario 1 high 3"},
		"weights down":       {book: small.with(sheets{"Scenarios": "Week|d|e|Weight;low|1|2|1;high|3|4|3"}), word: "scenario", want: "scenario 0 low 1;scenario 1 high 3"},
		"outlook":            {book: small.with(sheets{"Outlook": "Region|Mean|Std. dev.;d|8|2"}), word: "outlook", want: "outlook d 8 2"},
		"actuals add up":     {book: small.with(sheets{"Actuals": "Demand|Quantity;d|1;d|2"}), word: "actual", want: "actual d 3"},
		"shares":             {book: small.with(sheets{"Forecast": "Site|Share;A|0.4@0%;B|60 %"}), word: "forecast", want: "forecast share A 0.4;forecast share B 0.6"},
		"levels in percent":  {book: small.with(sheets{"Forecast": "Demand|Site|Level (%)|Quantity;|A|40;|B|1"}), word: "forecast", want: "forecast level A 0.4;forecast level B 0.01"},
		"numeric matrix":     {book: sheets{"Sites": "Site|Capacity;1|5;2|5", "Demand": "Demand|Quantity;1|1;2|1", "Bids": "Site|1|2;1|1|2;2||1"}, word: "lane", want: "lane 1>1 1;lane 2>1 2;lane 2>2 1"},
		"merged bids":        {book: small.with(sheets{"Bids": "|A|B;d|2;e||3;merge B2:C2"}), word: "lane", want: "lane d>A 2;lane d>B 2;lane e>B 3"},
		"a name like total":  {book: small.with(sheets{"Demand": "Demand|Quantity;d|5;total recall|7;e|6"}), word: "demand", want: "demand d 5;demand e 6;demand total recall 7"},
		"products apart":     {book: apart, word: "lane", want: "jam lane d>A 1;jam lane e>A 3;tea lane d>A 1;tea lane d>B 2;tea lane e>A 3"},
		"products together":  {book: together.with(sheets{"Bids": apart["Bids"] + ";f|B|9"}), word: "lane", want: "lane jam/e>A 3;lane tea/d>A 1;lane tea/d>B 2;lane tea/f>B 9"},
		"demand of each":     {book: together.with(sheets{"Demand": "Demand|Quantity;d|5", "Bids": "SKU|Region|A|B;tea|d|1;jam|d||2"}), word: "/", want: "demand jam/d 5;demand tea/d 5;lane jam/d>B 2;lane tea/d>A 1", warnings: []string{"Demand...each of the 2 products"}},
		"prices by product":  {book: together.with(sheets{"Demand": "SKU|Demand|Quantity|Price;tea|d|5|9;jam|d|6|2", "Bids": "", "Costs": "|A|B;d|1|2;f|1|1"}), word: "lane", want: "lane jam/d>A 1;lane tea/d>A 8;lane tea/d>B 7", warnings: []string{"Costs!C2...closed"}},
		"a scenario missing": {book: apart.with(sheets{"Scenarios": "SKU|Week|Demand|Qty;tea|1|d|1;jam|2|e|1"}), word: "scenario", want: "jam scenario 0 1 1;jam scenario 1 2 1;tea scenario 0 1 1;tea scenario 1 2 1"},
		"stock with prices":  {book: sheets{"Sites": small["Sites"], "Stock": "Units;9", "Demand": "Region|Price;d|5", "Costs": "|A|B;d|1|2"}, word: "", want: "demand d 0;lane d>A 4;lane d>B 3;site A 10 +Inf;site B 20 +Inf;stock 9"},
		"products down":      {book: stocked.with(sheets{"Forecast": "SKU|A|B;tea|5|7;jam|4"}), word: "forecast", want: "jam forecast units A 4;tea forecast units A 5;tea forecast units B 7"},
		"products across":    {book: stocked.with(sheets{"Forecast": "Site|tea|jam;A|5|4;B|7"}), word: "forecast", want: "jam forecast units A 4;tea forecast units A 5;tea forecast units B 7"},

		"sites in a row":       {book: small.with(sheets{"Forecast": "Week 7;A|B|Total;3|4|7"}), word: "forecast", want: "forecast units A 3;forecast units B 4"},
		"shares in a row":      {book: small.with(sheets{"Forecast": "Site|A|B;Share|25%|75%"}), word: "forecast", want: "forecast share A 0.25;forecast share B 0.75"},
		"stock in one line":    {book: sheets{"Sites": small["Sites"], "Stock": "Stock to place|12"}, word: "stock", want: "stock 12"},
		"a laned name":         {book: small.with(sheets{"Demand": "Demand|Quantity;d|5;e|6;Total Wine|11", "Bids": "Demand|Site;d|A;e|A;Total Wine|B"}), word: "demand T", want: "demand Total Wine 11"},
		"a place called Sum":   {small.with(sheets{"Demand": small["Demand"] + ";Sum|2"}), "demand S", "demand Sum 2", []string{"Demand!A4...read as a demand"}},
		"999 in a sparse list": {small.with(sheets{"Bids": "Demand|Site|Bid;d|A|999;d|B|4;e|B|3"}), "d>A", "lane d>A 999", []string{"Bids!C2...real"}},
		"999 on all its lanes": {small.with(sheets{"Bids": "|A|B;d|999;e|3|4"}), "d>A", "lane d>A 999", []string{"Bids!B2...real"}},
		"a dear product":       {apart.with(sheets{"Bids": "", "Costs": "SKU|Region|A;tea|d|999;jam|e|2", "Settings": "Price|1200"}), "d>A", "tea lane d>A 201", []string{"Costs!C2...real"}},
		"a merged quantity":    {small.with(sheets{"Demand": "Demand|Quantity;d|5;e;merge B2:B3"}), "demand", "demand d 5;demand e 5", []string{"Demand!B3...in full"}},
		"long order numbers":   {small.with(sheets{"Demand": "Order|Qty;'1.23457E+15|5;1234567890123450|1;'12345678901234567891|1;'12345678901234567892|2"}), "demand 123456789012345678", "demand 12345678901234567891 1;demand 12345678901234567892 2", []string{"Demand!A2...cut short", "Demand!A3...cut short"}},
		"weeks of two years":   {small.with(sheets{"Scenarios": "Year|Week|Demand|Qty;2023|1|d|1;2024|1|d|2"}), "order", "order 1 d 3", []string{"Scenarios!B3...Scenarios!A2...added up"}},
		"a quarter":            {small.with(sheets{"Scenarios": "|W1|W2|Q1;d|1|2|3;e|2|2|4"}), "order Q1 d", "order Q1 d 3", []string{"Scenarios!D1...sum or average"}},
		"a growth rate":        {small.with(sheets{"Scenarios": "|W1|W2|Growth %;d|1|2|100;e|2|3|50"}), "Growth % d", "order Growth % d 100", []string{"Scenarios!D1...not named like"}},
		"an average":           {small.with(sheets{"Scenarios": "|W1|W2|2-week avg;d|1|3|2;e|2|6|4"}), "avg d", "order 2-week avg d 2", []string{"Scenarios!D1...sum or average"}},
		"a later Sum":          {small.with(sheets{"Bids": "Demand|Site|Bid;d|A|1;e|A|1;Sum|B|2"}), "Sum>", "lane Sum>B 2", []string{"Bids!A4...has lanes"}},
		"figures below":        {small.with(sheets{"Bids": "|A|B;d|1|2;e|1|2;;Load|7|8"}), "Load>A", "lane Load>A 7", []string{"Bids!A5...stands apart"}},
		"figures beside":       {small.with(sheets{"Scenarios": "|W1|Total|Trend;d|1|1|9;e|2|2|9"}), "Trend d", "order Trend d 9", []string{"Scenarios!C1...skipped", "Scenarios!D1...stands apart"}},
		"no demand at all":     {small.with(sheets{"Demand": "Demand|Quantity"}), "", "site A 10 +Inf;site B 20 +Inf", []string{"Demand...no demand"}},
		"shares of 100":        {small.with(sheets{"Forecast": "Site|Share;A|40;B|60"}), "forecast", "forecast share A 0.4;forecast share B 0.6", []string{"Forecast!B1...percentages"}},
		"allocation in %":      {small.with(sheets{"Forecast": "Site|Allocation %;A|40;B|60"}), "forecast", "forecast share A 0.4;forecast share B 0.6", []string{"Forecast!B1...Share"}},
		"unlimited":            {small.with(sheets{"Sites": "Site|Capacity|Budget;A|1e30|7;B|999|unlimited"}), "site", "site A +Inf 7;site B 999 +Inf", []string{"Sites!B2...no limit", "Sites!C3...no limit"}},
		"a real 999":           {small.with(sheets{"Bids": "|A|B;d|999;e||450"}), "lane", "lane d>A 999;lane e>B 450", []string{"Bids!B2...real"}},
		"999 under the price":  {small.with(sheets{"Costs": "|A|B;d|999|5;e|7", "Settings": "Setting|Value;Price|2000"}), "lane", "lane d>B 1995;lane e>A 1993", []string{"Costs!B2...closed"}},
		"a site called Total":  {small.with(sheets{"Sites": "Site|Budget;A|1;Total|5;B|2", "Bids": "Demand|Site;d|Total;e|A"}), "lane", "lane d>Total 1;lane e>A 1", []string{"Sites!A3...read as a site"}},
		"bids of unknown name": {small.with(sheets{"Bids": "Demand|Site|Gain;d|A|2;e|A|3"}), "lane", "lane d>A 2;lane e>A 3", []string{"Bids!C1...Gain...Bid"}},
		"blank bid":            {small.with(sheets{"Bids": "Demand|Site|Bid;d|A|2;e|A"}), "lane", "lane d>A 2;lane e>A 1", []string{"Bids!C3...read as 1"}},
		"an unknown total":     {small.with(sheets{"Sites": "Site|Budget;A|1;B|2;C|4;Estate|7"}), "site E", "site Estate +Inf 7", []string{"Sites!A5...sum of those above"}},
		"no lane":              {small.with(sheets{"Demand": "Demand|Quantity;Leds|5", "Bids": "Demand|Site;Leeds|A"}), "lane", "lane Leeds>A 1", []string{"Demand...none of this", `Demand!A2...no open lane...Did you mean "Leeds"?`}},
		"a product left out": {apart.with(sheets{"Scenarios": "SKU|Week|Demand|Qty;tea|1|d|1", "Forecast": "SKU|Site|Qty;tea|A|1"}), "scenario", "tea scenario 0 1 1",
			[]string{"Sites!B4...jam...no scenarios", "Sites!B4...jam...no forecast"}},
	} {
		t.Run(name, func(t *testing.T) {
			book := c.book.mustRead(t)
			got := slices.DeleteFunc(facts(book), func(fact string) bool { return !strings.Contains(fact, c.word) })
			if strings.Join(got, ";") != c.want {
				t.Errorf("got  %s\nwant %s", strings.Join(got, ";"), c.want)
			}
			wantNotes(t, book.Warnings, c.warnings...)
		})
	}
}

func TestNothingToAllocateNeedsNoForecast(t *testing.T) {
	for _, book := range []sheets{apart.with(sheets{"Demand": "SKU|Demand|Qty;tea|d|5;jam|e|0"}), stocked.with(sheets{"Stock": "SKU|Qty;tea|1;jam|0"})} {
		got := book.with(sheets{"Forecast": "SKU|Site|Qty;tea|A|1"}).mustRead(t)
		wantNotes(t, got.Warnings)
		got.Settings.Policy = placement.FollowForecast
		_, err := placement.Plan(t.Context(), got.Problems, got.Settings, nil)
		must(t, err)
	}
}

func TestSettings(t *testing.T) {
	book := small.with(sheets{"Settings": "My choices;Setting|Value|Meaning;robustness|0.55555@0%|x;POLICY|Coin flip;Penalty|paper;Advice|SAA;" +
		"whole_units|TRUE;Serve all|;Seed|'010"}).mustRead(t)
	want := placement.Settings{Robustness: 0.55555, Policy: placement.CoinFlip, Penalty: adwords.Paper, Advice: placement.FromSAA, WholeUnits: true, Seed: 10}
	if book.Settings != want || book.Origins["Whole units"] != "Settings!B7" || len(book.Origins) != 6 {
		t.Errorf("got %+v from %v", book.Settings, book.Origins)
	}
	for text, want := range map[string]float64{"60%": 0.6, "0,45": 0.45, ".75": 0.75, "0": 0, "0.150": 0.15} {
		s := placement.Settings{AutoRobustness: true}
		if err := ApplySetting(&s, "Robustness", text); err != nil || s != (placement.Settings{Robustness: want}) {
			t.Errorf("%q gives %+v, %v", text, s, err)
		}
	}
	for _, bad := range []string{"Robustness=60", "Robustness=1.01", "Robustness=-0.1", "Robustness=NaN", "Robustness=", "Seed=-1", "Seed=1.5", "Seed=1.000",
		"Policy=hindsight", "Penalty=linear", "Advice=robust", "Serve all=maybe", "Price=3", "Colour=red"} {
		name, value, _ := strings.Cut(bad, "=")
		s := placement.DefaultSettings()
		if err := ApplySetting(&s, name, value); err == nil || s != placement.DefaultSettings() {
			t.Errorf("%s gives %+v, %v", bad, s, err)
		}
	}
}

func TestKnownWorkbooks(t *testing.T) {
	dir := filepath.Join("..", "..", "..", "..", "..", "shared", "cases")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("no shared folder beside the repository")
	}
	for name, want := range map[string][4]int{"keywords": {1, 100, 663, 10}, "plants": {1, 19, 1061, 0}, "retail": {20, 4, 27, 12}, "stock": {1, 4, 27, 12}} {
		book, err := Read(t.Context(), filepath.Join(dir, name+".xlsx"))
		must(t, err)
		p := book.Problems[0]
		if got := [4]int{len(book.Problems), len(p.Sites), len(p.Lanes), len(p.Scenarios)}; got != want {
			t.Errorf("%s has %v products, sites, lanes and scenarios, want %v", name, got, want)
		}
		wantNotes(t, book.Warnings)
	}
}
