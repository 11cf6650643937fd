package report

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
)

var salesColumns = []workbook.Column{
	{Header: "Worst case of sales", Hint: "The share of the best sales in hindsight that is proven for any demand, rounded down."},
	{Header: "Sales consistency", Hint: "The share of the sales under the advice that is proven for any demand, rounded down."},
}

func salesCells(g adwords.Guarantee) []workbook.Cell {
	return []workbook.Cell{guaranteeCell(g.Robustness), guaranteeCell(g.Consistency)}
}

// stockGuaranteesSheet gives the figures on sales, and then the paper's where there are any.
func (v *view) stockGuaranteesSheet(book *workbook.Book) {
	s, several := book.Sheet("Guarantees"), len(v.Stock.Products) > 1
	s.Title("What is guaranteed")
	s.Heading("On sales" + pick(several, ": the lowest of any "+v.product.one(), ""))
	s.Paragraph(fmt.Sprintf("Sales consistency is a floor on sales as a share of those under %s%s. It is the least share that any %s "+
		"has of the stock that it would have there, on hand and sent together.", v.advice.name, v.advice.gloss, v.site.one()))
	s.Paragraph(fmt.Sprintf("The worst case of sales is a floor on them as a share of the best placement in hindsight. It supposes that all "+
		"demand could come from one %s, and that hindsight sends all the stock there, so it is low wherever lanes are few.", v.demand.one()))
	s.Warning(v.salesFloorsMissed())
	t := s.Table(append(workbook.Columns("Plan"), salesColumns...)...)
	add := func(name workbook.Cell, g adwords.Guarantee) {
		t.Add(append([]workbook.Cell{name}, salesCells(g)...)...)
	}
	add(workbook.Text("Recommended").Bold(), v.Stock.Plan)
	if v.Floors != nil {
		add(workbook.Text("Its floors"), *v.Floors)
	}
	if v.Unrounded != nil {
		add(workbook.Text("Before rounding"), v.Stock.Unrounded)
	}
	if !v.ownAdvice {
		add(workbook.Text(v.advice.header), v.Stock.Advice)
	}
	s.Note(fmt.Sprintf("Both hold for any amounts of demand from the input's own %s, on its lanes. They assume that the plan is carried out "+
		"as written, that stock is not moved afterwards, and that demand is served in the best way, as settle does, with parts of a unit "+
		"allowed. They are proven floors, not predictions. %s", v.demand.many(), v.howToRaiseFloors()))
	if !v.Stock.OnSales {
		s.Heading("In the paper's terms")
		v.paperGuarantees(s)
		return
	}
	if g := v.Stock.OnEmptySpace; g != nil {
		s.Heading("In the paper's terms")
		s.Paragraph(v.emptySpace() + " What is on hand is taken to be sold first, and is left out.")
		s.Table(workbook.Columns("Plan", "Certified robustness", "Certified consistency")...).
			Add(append([]workbook.Cell{workbook.Text("Recommended").Bold()}, salesCells(*g)...)...)
	}
	if several {
		s.Heading("Each " + v.product.one())
		t := s.Table(append(append([]workbook.Column{v.product.column()}, salesColumns...),
			workbook.Column{Header: "Worst case under " + v.advice.name})...)
		t.Filter = true
		for _, p := range v.Stock.Products {
			t.Add(append(append([]workbook.Cell{workbook.Text(p.Name)}, salesCells(p.Plan)...), v.against(guaranteeCell(p.Advice.Robustness)))...)
		}
	}
}

func (v *view) howToRaiseFloors() string {
	if v.Floors == nil {
		return "To choose them yourself, set Policy to tailored, with a Consistency and a Sales floor."
	}
	return "To ask for more, raise the setting Sales floor" + pick(math.IsNaN(v.Floors.Consistency), ".", " or Consistency.")
}

func (v *view) emptySpace() string {
	return "Jin and Ma's robustness and consistency count the space left empty as if it were sold at the best price, beside the sales " +
		"of the stock placed. So where there is much more space than stock, every placement meets them and they say little about sales."
}
