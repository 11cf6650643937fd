package input

import (
	"fmt"
	"maps"
	"runtime"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/dated"
	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
)

// filesWith writes a folder of one site and one demand, with some files replaced, or removed if they are empty.
func filesWith(t *testing.T, changes sheets) string {
	files := map[string]string{}
	for name, text := range (sheets{"Sites": "Site,Capacity\nA,1", "Demand": "Demand,Quantity\nd,1"}).with(changes) {
		files[name+".csv"] = text
	}
	return folder(t, files)
}

// allocated is the MiB that a call asks for in all. The tests of this package do not run in parallel.
func allocated(call func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	call()
	runtime.ReadMemStats(&after)
	return (after.TotalAlloc - before.TotalAlloc) >> 20
}

func titled(rows int, text string) string { return strings.Repeat("A remark\n", rows) + text }

// Each refusal names the limit and its cell, and comes before the memory is taken. Where it is cheap, its remedy is followed too.
func TestLimits(t *testing.T) {
	separate, ordered := lines("Product,Site,Capacity", "p%d,A,1", 3000), lines("Product,Demand,Quantity", "p%d,d0,1", 3000)
	sites, demands := lines("Site,Capacity", "s%d,1", 3000), lines("Demand,Quantity", "d%d,1", 3000)
	for want, c := range map[string]struct{ files, mended sheets }{
		"Sites!B2...Capacity...too large...less than 1e+15": {sheets{"Sites": "Site,Capacity\nA,1e15"}, sheets{"Sites": "Site,Capacity\nA,9e14"}},
		"Sites!C2...Budget...too large...1e+15":             {files: sheets{"Sites": "Site,Capacity,Budget\nA,,2e20"}},
		"Sites!B2...Capacity of...1e+15":                    {files: sheets{"Sites": "Site,Capacity\nA,1e15", "On hand": "Site,Quantity"}},
		"Demand!B2...too large...1e+15":                     {files: sheets{"Demand": "Demand,Quantity\nd,1e15"}},
		"Costs...every lane is closed...1e+15":              {files: sheets{"Costs": ",A\nd,1e15"}},
		"Products!B2...Volume...1e-12":                      {files: sheets{"Products": "Product,Volume\ntea,1e-13"}},
		"Settings!B2...0 to 18446744073709551615":           {files: sheets{"Settings": "Setting,Value\nSeed,18446744073709551616"}},
		"Sites!A101...under 100 rows...limit is 99": {
			sheets{"Sites": titled(100, "Site,Capacity\nA,1")}, sheets{"Sites": titled(99, "Site,Capacity\nA,1")}},
		"Demand!A102...under 101 rows...limit is 99": {files: sheets{"Demand": titled(101, "Demand,Quantity\nd,1")}},
		"Bids!B151...under 150 rows":                 {sheets{"Bids": titled(150, ",A\nd,2")}, sheets{"Bids": titled(99, ",A\nd,2")}},
		"Settings!A101...under 100 rows":             {sheets{"Settings": titled(100, "Seed,2")}, sheets{"Settings": titled(99, "Seed,2")}},
		"Demand!A1...within the first 100 rows":      {files: sheets{"Demand": titled(2500, "Demand,Quantity\nd,1")}},
		"Sites!A101...laid out across...100 rows": {
			sheets{"Sites": titled(99, "Site,A,B\nCapacity,1,2")}, sheets{"Sites": titled(98, "Site,A,B\nCapacity,1,2")}},
		"Demand!B1...limit of 200 bytes":     {files: sheets{"Demand": "Demand,Quantity (" + strings.Repeat("so ", 70) + ")\nd,1"}},
		"Demand!XFD2...16384 columns":        {files: sheets{"Demand": "Demand,Quantity\nd" + strings.Repeat(",1", 16384)}},
		"Sites!A50002...50000 sites":         {files: sheets{"Sites": lines("Site,Capacity", "s%d,1", maxSites+5)}},
		`Sites!B50002...sites for "tea"`:     {files: sheets{"Sites": lines("Product,Site,Capacity", "tea,s%d,1", maxSites+1)}},
		"Demand!A100002...100000...products": {files: sheets{"Demand": lines("Product,Demand,Quantity", "p%d,d,1", 100_001)}},
		"Scenarios!A1002...1000 scenarios":   {files: sheets{"Scenarios": lines("Scenario,Demand,Quantity", "w%d,d,1", dated.MaxScenarios+5)}},
		"Demand!A1668...every lane is open...9000000...5000000": {
			sheets{"Sites": sites, "Demand": demands}, sheets{"Bids": lines("Demand,Site", "d%[1]d,s%[1]d", 3000)}},
		"Bids!B3001...every product...9000000...5000000": {
			sheets{"Sites": separate, "Demand": ordered, "Bids": lines("Demand,Site", "d%d,A", 3000)},
			sheets{"Bids": lines("Product,Demand,Site", "p%d,d0,A", 3000)}},
		"Bids!B3001...lanes down to here...9000000": {files: sheets{
			"Sites": sites, "Demand": ordered, "Bids": lines("Demand,Site", "d%[1]d,s%[1]d", 3000), "On hand": "Product,Site,Quantity\np0,s0,1"}},
		"Bids!B668...3000000 demands...2000000": {files: sheets{
			"Sites": sites, "Demand": ordered, "Bids": lines("Demand,Site", "d%[1]d,s%[1]d", 1000), "On hand": "Product,Site,Quantity\np0,s0,1"}},
		"Demand!A1668...9000000 rows...5000000":    {sheets{"Sites": separate, "Demand": demands}, sheets{"Demand": ordered}},
		"Actuals!A668...3000000 demands...2000000": {files: sheets{"Demand": ordered, "Actuals": lines("Demand,Quantity", "d%d,1", 1000)}},
		"Scenarios!B1001...12000000...10000000":    {files: sheets{"Sites": separate, "Scenarios": lines("Scenario,Demand,Quantity", "w%d,d,1", 1000)}},
		"Rules!B1668...5000000 rules":              {files: sheets{"Sites": separate, "Rules": lines("Site,Max", "A,%d", 2000)}},
	} {
		t.Run(want, func(t *testing.T) {
			var err error
			path := filesWith(t, c.files)
			if mib := allocated(func() { _, err = Read(t.Context(), path) }); mib > 150 {
				t.Errorf("the refusal took %d MiB", mib)
			}
			wantNotes(t, refusals(t, err).Notes, want)
			if c.mended != nil {
				_, err = Read(t.Context(), filesWith(t, c.files.with(c.mended)))
				must(t, err)
			}
		})
	}
}

// What was planned in spite of a limit still is, with a warning that names it.
func TestLimitsThatOnlyWarn(t *testing.T) {
	many := sheets{"Rules": "Site,Max\nA,1"}
	for k := range maxSheets + 1 {
		many[fmt.Sprintf("Note %03d", k)] = "text"
	}
	for want, files := range map[string]sheets{
		"Sites!B2...no limit...1e+15":             {"Sites": "Site,Capacity,Budget\nA,1e15,5"},
		"Bids!C3...closed lane...1e+15":           {"Bids": "Demand,Site,Bid\nd,A,1\ne,A,1e15"},
		"Rules!A102...not used...under 101 rows":  {"Rules": titled(101, "Site,Max\nA,1")},
		"Names!A102...not used...under 101 rows":  {"Names": titled(101, "Yours,Means\nx,ignore")},
		"Note 200...not looked at...limit of 200": many,
	} {
		book, err := Read(t.Context(), filesWith(t, files))
		must(t, err)
		wantNotes(t, book.Warnings, want)
		if maps.Equal(files, many) && len(book.Problems[0].Rules) != 1 {
			t.Error("the Rules are lost behind the other sheets")
		}
	}
}

func TestMemoryFollowsTheInput(t *testing.T) {
	const products, sites = 20_000, 4_000 // a byte for each pair would take 76 MiB, and a number 610
	perProduct := func(header, format string) string {
		var text strings.Builder
		for k := range products {
			fmt.Fprintf(&text, "\n"+format, k, k%sites)
		}
		return header + text.String()
	}
	path := filesWith(t, sheets{
		"Sites": lines("Site,Capacity", "s%d,9", sites), "Demand": "", "Stock": lines("Product,Quantity", "p%d,1", products),
		"Bids": perProduct("Product,Demand,Site,Bid", "p%d,d,s%d,2"), "On hand": perProduct("Product,Site,Quantity", "p%d,s%d,1"),
		"Forecast": perProduct("Product,Site,Quantity", "p%d,s%d,1"),
	})
	if mib := allocated(func() {
		book, err := Transcribe(t.Context(), path)
		must(t, err)
		if len(book.Problems[0].Lanes) != products || fingerprint.Of(book.Problems)["On hand"] == 0 {
			t.Errorf("got %d lanes", len(book.Problems[0].Lanes))
		}
	}); mib > 150 {
		t.Errorf("reading took %d MiB", mib)
	}
}
