package sheet_test

import (
	"bytes"
	"context"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/sheet"
)

func Example() {
	book := sheet.New("Sales")
	summary := book.Sheet("Summary")
	sales := book.List("Sales", sheet.Columns("Site", "Units", "Share")...)
	sales.Add(sheet.Text("North"), sheet.Number(1234.5), sheet.Percent(0.75, 1))
	sales.Add(sheet.Text("=1+1"), sheet.Number(411.5), sheet.Percent(0.25, 1))

	summary.Title("Sales")
	summary.Lead("North sold the most.")
	summary.Chart(sheet.Chart{
		Kind: sheet.Bars, Title: "Units by site", X: sheet.Axis{Title: "Site"}, Y: sheet.Axis{Title: "Units"},
		Series: []sheet.Series{{Name: "Units", X: sales.Column(0), Y: sales.Column(1)}},
	})

	var file bytes.Buffer
	if err := book.Write(context.Background(), &file); err != nil {
		fmt.Println(err)
		return
	}
	f, _ := excelize.OpenReader(&file)
	fmt.Println(f.GetRows("Sales"))
	// Output: [[Site Units Share] [North 1,234.50 75.0%] [=1+1 411.50 25.0%]] <nil>
}
