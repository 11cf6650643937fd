package input

import "testing"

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
		"cancelled":   {with("Demand", "Demand|Qty|Status;d|1|Open;e|1|Cancelled"), "no held", []string{"Demand!C1...as C3 does"}},
		"assigned":    {with("Demand", "Demand|Qty|Warehouse;d|1|A;e|1"), "no units", []string{"Demand!C1...Rules sheet"}},
		"damaged":     {with("On hand", "Site|Qty|Condition;A|3|Good;A|2|Damaged"), "held A 2", []string{"On hand!C1...Damaged"}},
		"two counts":  {with("On hand", "Date|Site|Qty;2024-01-01|A|3;2024-01-08|A|2"), "held A 2", []string{"On hand!A1...latest"}},
		"one count":   {with("On hand", "Date|Site|Qty;2024-01-01|A|3;2024-01-01|B|2"), "held A 3", nil},
		"two units": {with("On hand", "Site|Qty (pallets);A|3").with(sheets{"Demand": "Demand|Qty (cases);d|4"}), "held A 3",
			[]string{"On hand!B1...nothing is converted"}},
		"paused":      {with("Sites", "Site|Budget|Status;A|9|Enabled;B|9|Paused"), "no held", []string{"Sites!C1...Budget of 0"}},
		"none paused": {with("Sites", "Site|Budget|Status;A|9|Enabled;B|9|Enabled"), "no held", nil},
		"lane off":    {with("Bids", "Demand|Site|Bid|Active;d|A|1|yes;e|B|1|no"), "no held", []string{"Bids!D1...delete the row"}},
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
