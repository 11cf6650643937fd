package input

import (
	"bytes"
	"testing"

	"github.com/xuri/excelize/v2"
)

// A limit in a form that is not read must be named, with the way to enter it.
func TestLimitsThatAreNotKept(t *testing.T) {
	with := func(name, text string) sheets { return oneProduct.with(sheets{name: text}) }
	checkReadings(t, map[string]reading{
		"typed rule":  {with("Rules", "Site|Type|Value;A|Max|2"), "no units", []string{"Rules...may not keep to it"}},
		"typed rules": {with("Rules", "Site|Type|Value;A|Max|2;B|Min|3"), "no units", []string{"Rules...may not keep to it"}},
		"Max column":  {with("Bids", "Demand|A|B|Max;d|5|3|2;e|4|1|2"), "no units", []string{"Bids!D1...Rules sheet"}},
		"Max row":     {with("Bids", "Demand|A|B;d|5|3;e|4|1;Max|2|2"), "no units", []string{"Bids!A4...Rules sheet"}},
		"site stock":  {with("Sites", "Site|Capacity|On hand;A|9|3;B|9|2"), "no held", []string{"Sites!C1...sheet On hand"}},
		"money":       {with("Bids", "Demand|Site|Bid|Max ($);d|A|1|5;e|B|1|5"), "no units", []string{"Bids!D1...Max spend"}},
		"cancelled":   {with("Demand", "Demand|Qty|Status;d|1|Open;e|1|Cancelled"), "demand d 1; no demand e", nil},
		"assigned":    {with("Demand", "Demand|Qty|Warehouse;d|1|A;e|1"), "no units", []string{"Demand!C1...Rules sheet"}},
		"damaged":     {with("On hand", "Site|Qty|Condition;A|3|Good;A|2|Damaged"), "held A 3; no held A 2", nil},
		"two counts":  {with("On hand", "Date|Site|Qty;2024-01-01|A|3;2024-01-08|A|2"), "held A 2", []string{"On hand!A1...latest"}},
		"one count":   {with("On hand", "Date|Site|Qty;2024-01-01|A|3;2024-01-01|B|2"), "held A 3", nil},
		"two units": {with("On hand", "Site|Qty (pallets);A|3").with(sheets{"Demand": "Demand|Qty (cases);d|4"}), "held A 3",
			[]string{"On hand!B1...nothing is converted"}},
		"paused":      {with("Sites", "Site|Budget|Status;A|9|Enabled;B|9|Paused"), "site B 0 9", nil},
		"none paused": {with("Sites", "Site|Budget|Status;A|9|Enabled;B|9|Enabled"), "no held", nil},
		"lane off":    {with("Bids", "Demand|Site|Bid|Active;d|A|1|yes;e|B|1|no"), "no lane e", nil},
	})
	checkRefusals(t, map[string]sheets{
		"Rules!B1...Max spend":         with("Rules", "Site|Max ($);A|10"),
		"Rules!B1...a Min is in units": with("Rules", "Site|Min;A|£2"),
	})
}

func TestSettingsHaveNoTotal(t *testing.T) {
	book := datedLines("Date|Demand|Qty;2024-01-25|d|1;2024-01-26|d|1").
		with(sheets{"Settings": "Setting|Value;Policy|saa;Seed|1;Later from|45323@yyyy-mm-dd;Later until|45324@yyyy-mm-dd"}).mustRead(t)
	wantNotes(t, book.Warnings)
	if want := "1 period of 2 days on the weekdays of 2024-02-01 to 2024-02-02, from 2024-01-25 to 2024-01-26"; book.Periods != want {
		t.Errorf("got the periods %q, want %q", book.Periods, want)
	}
}

func TestOnHandWithNoRows(t *testing.T) {
	empty := sheets{"Stock on hand": "Site|Quantity"}
	checkReadings(t, map[string]reading{
		"orders":         {oneProduct.with(empty), "no held", []string{"Stock on hand...unlimited...delete the sheet"}},
		"all used up":    {oneProduct.with(sheets{"On hand": "Site|Quantity;A|0"}), "no units", []string{"Demand...none of this demand"}},
		"stock to place": {twoInbound.with(empty), "no held", nil},
	})
}

func TestTablesSideBySide(t *testing.T) {
	with := func(name, text string) sheets { return twoProducts.with(sheets{name: text}) }
	checkRefusals(t, map[string]sheets{
		"Rules!E1...side by side...Rules!B1": with("Rules", "Site|Max||Demand|Min;A|5||d|2"),
		"Rules!E1...one header":              with("Rules", "Site|Max||Warehouse|Min;A|5||B|2"),
		"Rules!D1...side by side":            with("Rules", "Max||Site|Min;5||B|2"),
		"On hand!F1...side by side":          with("On hand", "SKU|Site|Qty||Location|Stock;tea|A|5||B|2"),
		"Products!E1...side by side":         with("Products", "SKU|Price||Item|Volume;tea|5||jam|2"),
	})
	checkReadings(t, map[string]reading{
		"no gap":    {with("Rules", "Site|Max|Demand|Min;A|5|d|2"), "no held", []string{"Rules!D1...one rule"}},
		"no names":  {with("Rules", "Site|Max||Min;A|5||2"), "no held", []string{"Rules!D1...one rule"}},
		"one table": {with("Rules", "Site||Min|Note|Max;A||2|agreed|5"), "no held", nil},
	})
}

func TestCommentsAndTimesAreNamedAsLeft(t *testing.T) {
	for day, want := range map[string][]string{
		"2024-01-25":         {"Sites...comments"},
		"45316@yyyy-mm-dd":   {"Sites...comments"},
		"2024-01-25 09:30":   {"Scenarios!A1...time of day", "Sites...comments"},
		"45316.4@yyyy-mm-dd": {"Scenarios!A1...time of day", "Sites...comments"},
	} {
		input := datedLines("Date|Demand|Qty;" + day + "|d|1;2024-01-26|d|1")
		f, err := excelize.OpenReader(bytes.NewReader(input.workbook(t)))
		must(t, err)
		must(t, f.AddComment("Sites", excelize.Comment{Cell: "B2", Text: "Until March"}))
		data, err := f.WriteToBuffer()
		must(t, err)
		book, err := TranscribeWorkbook(t.Context(), "week.xlsx", data.Bytes())
		must(t, err)
		wantNotes(t, book.Transcript.Left, want...)
	}
}
