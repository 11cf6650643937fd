package input

import (
	"bytes"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"
)

// The later days are a Thursday and a Friday.
const laterDays = "Later from|2024-02-01;Later until|45324@yyyy-mm-dd"

func datedLines(text string) sheets {
	return oneProduct.with(sheets{"Scenarios": text, "Settings": laterDays})
}

func TestDatedLines(t *testing.T) {
	const two = "scenario 0 2024-01-18 1; order 2024-01-18 d 5; order 2024-01-25 e 4; no scenario 2; no order 2024-01-25 d"
	found := []string{"Scenarios...part of 2024-01-11 to 2024-01-12...2 periods of 2 days"}
	checkReadings(t, map[string]reading{
		"real": {datedLines("Week|Order date|Region|Qty;2|45303@d/m/yy|d|9;3|45309.99@d/m/yy h:mm|d|2;3|45310|d|3;3|45311@d/m/yy|d|9;" +
			"4|45317@d/m/yy|e|4"), two, found},
		"day first":   {datedLines("Date|Demand|Qty;26/01/2024 23:59|e|4;12/01/2024|d|9;18/01/2024|d|2;19/1/24|d|3"), two, found},
		"month first": {datedLines("Date|Demand|Qty;1/12/2024|d|9;1/18/2024 9:00 AM|d|5;Jan 26, 2024|e|4"), two, found},
		"matrix":      {datedLines("Region|2024-01-12|2024-01-18|2024-01-19|2024-01-26;d|9|2|3;e||||4"), two, found},
		"gap": {datedLines("Date|Demand|Qty;2024-01-11|d|1;2024-01-26|d|1;2024-02-01|d|1"), "scenario 1 2024-01-18 1; no scenario 3",
			[]string{"Scenarios...no order line in 1 period", "Scenarios!B4...not before Later from"}},
		"other days": {twoApart.with(datedLines("SKU|Date|Demand|Qty;tea|2024-01-25|d|1;jam|2024-01-28|e|1")).with(twoApart),
			"jam scenario 0 2024-01-25 1; no jam order", nil},
		"no day left": {datedLines("Date|Demand|Qty;2024-01-25|d|1").with(sheets{"Settings": "Later from|2024-02-03;Later until|2024-02-02"}),
			"scenario 0 2024-02-03 1; no order", []string{"Settings!B1...no day is left"}},
		"no lines": {datedLines(""), "no scenario", []string{"Settings!B1...not used"}},
	})
	lines := datedLines("Date|Demand|Qty;2024-01-25|d|1;2024-01-26|d|1")
	checkRefusals(t, map[string]sheets{
		"Scenarios!A2...could be 2024-01-04 or 2024-04-01": datedLines("Date|Demand|Qty;4/1/2024|d|1;5/1/2024|d|1"),
		"Scenarios!A3...month first...Scenarios!A2":        datedLines("Date|Demand|Qty;18/1/2024|d|1;1/19/2024|d|1"),
		"Scenarios!A3...swapped":                           datedLines("Date|Demand|Qty;45383@m/d/yy|d|1;18/1/2024|d|1"),
		"Scenarios!A2...not a date":                        datedLines("Date|Demand|Qty;soon|d|1"),
		"Scenarios!A1...no Date column":                    datedLines("Week|Demand|Qty;W1|d|1"),
		"Scenarios...no whole earlier period":              datedLines("Date|Demand|Qty;2024-01-26|d|1"),
		"Scenarios...no order line is on":                  datedLines("Date|Demand|Qty;2024-01-15|d|1;2024-01-22|d|1"),
		"Scenarios!B2...over the limit":                    datedLines("Date|Demand|Qty;1970-01-01|d|1;2024-01-22|d|1"),
		"Scenarios...Set Later from":                       datedLines("Timestamp|Demand|Qty;2024-01-26|d|1").with(sheets{"Settings": ""}),
		"Settings!B1...no Later until":                     lines.with(sheets{"Settings": "Later from|2024-02-01"}),
		"Settings!B2...before":                             lines.with(sheets{"Settings": "Later from|2024-02-05;Later until|2024-02-01"}),
		"Settings!B1...could be":                           lines.with(sheets{"Settings": "Later from|1/2/2024;Later until|2024-02-02"}),
	})
}

func TestDatesFrom1904(t *testing.T) {
	in1904 := oneProduct.with(sheets{
		"Scenarios": "Date|Demand|Qty;43854@d/m/yy|d|2;43855|d|3", "Settings": "Later from|43861@d/m/yy;Later until|2024-02-02",
	})
	f, err := excelize.OpenReader(bytes.NewReader(in1904.workbook(t)))
	must(t, err)
	yes := true
	must(t, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &yes}))
	data, err := f.WriteToBuffer()
	must(t, err)
	book, err := readBytes(t.Context(), "week.xlsx", data.Bytes())
	must(t, err)
	if got := facts(book); !slices.Contains(got, "order 2024-01-25 d 5") {
		t.Errorf("got %q", got)
	}
}
