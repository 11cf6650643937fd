package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/csv"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/templates"
)

// findIn reads a sheet whose rows end at a semicolon and whose cells end at a bar. Lanes know the sites A and B, and the demands d and e.
func findIn(t *testing.T, role, text string) (*Table, *notes.Log) {
	t.Helper()
	sheet, err := csv.Read(t.Context(), "S", []byte("sep=\t\n"+strings.NewReplacer(";", "\n", "|", "\t").Replace(text)),
		grid.NewBudget(1<<20))
	if err != nil {
		t.Fatal(err)
	}
	spec, _ := templates.Find(role)
	sites, demands, log := new(names.Set), new(names.Set), new(notes.Log)
	if spec.Matrix {
		sites.Add("A")
		sites.Add("B")
		demands.Add("d")
		demands.Add("e")
	}
	return Find(sheet, spec, Known{Names: map[string]*names.Set{"Site": sites, "Demand": demands}}, log), log
}

// dump gives each record's values in the order of the description.
func dump(t *testing.T, table *Table) string {
	var records []string
	for range table.Records(t.Context()) {
		var values []string
		for _, c := range table.Spec().Columns {
			if f := table.Field(c.Name); f != nil && c.Kind == templates.Label {
				values = append(values, f.Text())
			} else if f != nil {
				v, _ := f.Number()
				values = append(values, fmt.Sprint(v))
			}
		}
		records = append(records, strings.Join(values, " "))
	}
	return strings.Join(records, ";")
}

func TestLayouts(t *testing.T) {
	const demand, lanes = "x 1;y 2", "d A 1;e B 2"
	for name, c := range map[string]struct{ role, text, layout, want string }{
		"under titles":           {"Demand", "Orders;;|Qty|Region;|1|x;;|2|y", "list", demand},
		"across":                 {"Demand", "Week 9;Region|x|y|Total;Qty|1|2|3", "list, laid out across", demand},
		"across, no corner":      {"Sites", "|x|y;Budget|1|2", "list, laid out across", demand},
		"Demand as the units":    {"Demand", "Town|Demand;x|1;y|2", "list", demand},
		"numbered demands":       {"Demand", "Demand|Note|Qty;7|x|1", "list", "7 1"},
		"a report's footer":      {"Demand", "Keyword|Clicks;x|1;y|2;Total: Search|40;Total: Account|90", "list", demand},
		"a footer with dashes":   {"Demand", "Keyword|Clicks;x|1;y|2;Total - Search|40;Total - Video|90", "list", demand},
		"a footer's label aside": {"Sites", "Status|Campaign|Budget;On|x|1;On|y|2;Total: Account| --|9;Total||7", "list", demand},
		"a sum named by dashes":  {"Demand", "Keyword|Clicks;x|1;y|2;--|3", "list", demand},
		"shops called Total":     {"Demand", "Store|Qty;x|1;Total Tools|5;Total Wine|9", "list", "x 1;Total Tools 5;Total Wine 9"},
		"Amount gives way":       {"Demand", "Region|Amount|Order qty;x|50|1;y|70|2", "list", demand},
		"sites across":           {"Bids", "|A|B;d|1;e||2", "matrix, sites across", lanes},
		"demands across":         {"Costs", "Rates;Depot|d|e|Total;A|1||1;B||2|2", "matrix, demands across", lanes},
		"no heading known":       {"Costs", "Lager|Kunde|Kosten;A|d|1;B|e|2", "list", lanes},
		"accounting zeros":       {"Costs", "|A|B;d| -   | - € ", "matrix, sites across", "d A 0;d B 0"},
		"decimal commas":         {"Demand", "Region|Qty;x|1.500;y|2,5", "list", "x 1500;y 2.5"},
		"one row of sites":       {"Forecast", "A|B;1|2", "one row, sites across", "A 1;B 2"},
	} {
		t.Run(name, func(t *testing.T) {
			table, log := findIn(t, c.role, c.text)
			if table == nil {
				t.Fatal(log.Err())
			}
			if got := dump(t, table); got != c.want || table.Layout != c.layout || log.Err() != nil {
				t.Errorf("got %q as a %s, and %v", got, table.Layout, log.Err())
			}
		})
	}
}

func TestRefusalsPointAtTheRemedy(t *testing.T) {
	wide := "Region" + strings.Repeat("|Note", 20) + "|Open quantity;x" + strings.Repeat("|n", 20) + "|1"
	for _, c := range []struct{ role, text, want string }{
		{"Sites", "Plants;Site|Fee|Yearly capacity;A|1|2",
			`S!C2: there is no Capacity or Budget column among "Site", "Fee", "Yearly capacity". If it is "Yearly`},
		{"Sites", "Site|Capacity in millions;A|1", "in single units"},
		{"Demand", wide, `"Note", "Open quantity" and 14 more. If it is "Open quantity"`},
		{"Demand", "x|1;y|2", `S!A1: the table starts with "x"`},
		{"Demand", strings.Repeat("x;", 150), "S!A1: the table starts"},
		{"Demand", "x|y;1|2", "S!A1: these look like names across"},
		{"Demand", "Region|Qty|Units;x|1|2", `S!C1: "Units" here and "Qty" in S!B1 could both be`},
		{"Costs", "Demand|Site|Margin;d|A|1", "S!C1: there is no Cost column"},
	} {
		if table, log := findIn(t, c.role, c.text); table != nil || !strings.Contains(fmt.Sprint(log.Err()), c.want) {
			t.Errorf("%.40q gives %v, want %s", c.text, log.Err(), c.want)
		}
	}
}

func TestWhereARecordIs(t *testing.T) {
	list, _ := findIn(t, "Demand", "Region|Qty;x|1;;y|2;z|3")
	matrix, _ := findIn(t, "Bids", "|A|B;d|1;e|3|2")
	if got := list.WhereIs(1) + " " + matrix.WhereIs(2); got != "S!A4 S!C3" {
		t.Errorf("got %s", got)
	}
}

func TestColumnsKnowWhetherTheyWereRead(t *testing.T) {
	table, _ := findIn(t, "Demand", "Region|Qty|Price|Due|Note|Kg;y|1|2|8 Jan 2024|rush|3|4")
	for range table.Records(t.Context()) {
		table.Field("Demand").Sound()
		table.Field("Quantity").Number()
	}
	var got []string
	for _, c := range table.Columns() {
		got = append(got, fmt.Sprint(c.Heading, ":", [...]string{Texts: "texts", Numbers: "numbers", Dates: "dates"}[c.Holds], ":",
			c.Field.Used()))
	}
	want := "Region:texts:true Qty:numbers:true Price:numbers:false Due:dates:false Note:texts:false Kg:numbers:false :numbers:false"
	if strings.Join(got, " ") != want || len(table.Spare()) != 2 {
		t.Errorf("got %q, of which %d are spare", got, len(table.Spare()))
	}
}
