package workbook_test

import (
	"bytes"
	"context"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
)

func Example() {
	book := workbook.New("Sales")
	summary := book.Sheet("Summary")
	sales := book.List("Sales", workbook.Columns("Site", "Units", "Share")...)
	sales.Add(workbook.Text("North"), workbook.Number(1234.5), workbook.Percent(0.75, 1))
	sales.Add(workbook.Text("=1+1"), workbook.Number(411.5), workbook.Percent(0.25, 1))

	summary.Title("Sales")
	summary.Lead("North sold the most.")
	summary.Chart(workbook.Chart{
		Kind: workbook.Bars, Title: "Units by site", X: workbook.Axis{Title: "Site"}, Y: workbook.Axis{Title: "Units"},
		Series: []workbook.Series{{Name: "Units", X: sales.Column(0), Y: sales.Column(1)}},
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
