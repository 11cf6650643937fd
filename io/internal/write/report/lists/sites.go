package lists

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/why"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const onAverage = "On average over the scenarios."

// A site is a row of the Sites sheet.
type site struct {
	view.Key
	*placement.SiteResult
	why        string
	limits     placement.Site
	robustness float64                // NaN unless the plan is hedged
	space      *placement.StockedSite // nil unless stock is placed
}

// Sites reads as pacing where there are budgets: spent now, kept for later, expected in the end.
func Sites(book *workbook.Book, o *view.Outcome) {
	table := column.List(book.Sheet("Sites"), siteColumns(o)...)
	for _, r := range o.Results {
		for j := range r.Sites {
			row := site{Key: view.KeyOf(r.Problem, -1, j), SiteResult: &r.Sites[j], limits: r.Problem.Sites[j], robustness: view.RobustnessAt(r, j)}
			row.why = why.Sentence(o.Terms, r, j)
			if r.Stocking != nil {
				row.space, row.Stock = &r.Stocking.Sites[j], &r.Stocking.Sites[j].Stocked
			}
			table.Add(row)
		}
	}
}

func siteColumns(o *view.Outcome) []column.Of[site] {
	const mean = "After later demand too, on average over the scenarios."
	t := o.Terms
	stock, onSales, value := t.Stock, t.Stock && o.Stock.OnSales, words.Pick(t.Budgets, "spend", "value")
	// paper is for the columns of the paper's reduction. Programs know them, so they stay where stock is not judged by it, hidden.
	paper := func(c column.Of[site]) column.Of[site] { return words.Pick(stock, c.Optional().HiddenIf(onSales), c) }
	capacity, budget := column.Limits(t, func(s site) placement.Site { return s.limits })
	spaceUsed, spaceLeft := column.Space(t, func(s site) *placement.StockedSite { return s.space })
	units := func(s site) float64 { return s.Plan.Units }
	room := func(s site) float64 { return figure.Room(s.RoomUnits, s.limits.Capacity) }
	advised := column.Number(t.Advice.Header+" units", func(s site) float64 { return s.Advice.Units })
	return []column.Of[site]{
		column.Product[site](t).If(t.Split), column.Site[site](t).Pinned(),
		capacity.Or(stock, "Capacity", "The space there, in "+words.Pick(t.Volumes, "volume", t.Unit)+". Blank is no limit."), budget,
		words.Pick(stock, column.Number("Units placed", units).Bold(), column.Number("Units now", units)),
		advised.If(stock),
		column.Change("Change", func(s site) float64 { return figure.Difference(s.Plan.Units, s.Advice.Units) }).If(stock),
		column.Number(words.Pick(t.Budgets, "Spent now", "Value now"), func(s site) float64 { return s.Plan.Spend }).
			In(t.Money).If(!stock).HiddenIf(t.Unpriced),
		column.Number("Units kept for later", room).If(!stock).BlankIf(t.Volumes).Optional().Hint("The capacity that the plan leaves free."),
		column.Number("Budget kept for later", func(s site) float64 { return figure.Room(s.RoomMoney, s.limits.Budget) }).
			In(t.Money).If(!stock).Optional().Hint("The budget that the plan leaves unspent."),
		column.Number("Expected final units", func(s site) float64 { return s.FinalUnits }).Optional().Rough().Hint(mean).
			Or(stock, "Expected units sold", onAverage),
		column.Number("Expected final "+value, func(s site) float64 { return s.FinalSpend }).In(t.Money).HiddenIf(t.Unpriced && !stock).
			Optional().Rough().Hint(mean).Or(stock, "Expected sales", "The value of the units sold. "+onAverage),
		column.Percent("Chance of running out", 0, func(s site) float64 { return s.RunOutChance }).HiddenIf(stock && t.Shared).Optional().
			Hint("The share of the scenarios in which a limit is used up.").
			Or(stock, "Chance of selling out", "The share of the scenarios in which all that is here is sold."),
		paper(column.Percent("Fill", 1, func(s site) float64 { return s.Plan.Fill })).
			Hint("The share of its limit that the plan uses now. With two limits, the larger share.").
			Or(stock, "Share left empty", "Of the free space. For stock, this is what the method calls the fill."),
		paper(column.Percent("Advice level", 1, func(s site) float64 { return s.Advice.Fill })).
			Hint("The share of its limit that "+t.Advice.Name+" would use now: compare Fill.").
			Or(stock, "Advice level", "The share left empty under "+t.Advice.Name+"."),
		advised.If(!stock),
		column.Number(t.Advice.Header+" "+value, func(s site) float64 { return s.Advice.Spend }).In(t.Money).If(!stock).HiddenIf(t.Unpriced),
		paper(column.Text("Worst case here", func(s site) string { return words.YesNo(s.WorstCase) })).BlankIf(onSales).
			Hint("Yes if later demand that only this " + t.Site.One() + " can serve is what would hurt the plan most."),
		column.Text("Note", site.note).Optional(),
		column.Text("In plain words", func(s site) string { return s.why }).Optional().
			Hint("How far the plan follows the advice here, and why."),
		column.Volume(t, "Volume now", func(s site) float64 { return figure.Room(s.limits.Capacity-s.RoomUnits, s.limits.Capacity) }),
		column.Volume(t, "Volume kept for later", room),
		column.Cases[site](t), column.Loose[site](t), column.OnHand[site](t), spaceUsed, spaceLeft, column.Cover[site](t),
		column.Fixed(words.Capital(t.Product.Many())+" likely to sell out", 0, func(s site) float64 { return float64(s.Stock.LikelyOut) }).
			If(hasCover(o)).Hint("In half of the scenarios or more. The Cover sheet has each."),
		column.Fixed("Robustness", 2, func(s site) float64 { return s.robustness }).If(o.Results.Any(view.HedgesBySite)).
			Hint("Its own, or else the setting. The lower it is, the closer the plan stays to the advice here."),
	}
}

func (s site) note() string {
	return words.Pick(s.Closed, "Closed: its limit is 0", words.If(s.Idle, "Idle: nothing can be sent this way"))
}

func hasCover(o *view.Outcome) bool { return o.Terms.Stock && o.Terms.Shared && o.Comparison != nil }

// Cover is each product at each site, where products share the space. Otherwise the Sites sheet is that.
func Cover(book *workbook.Book, o *view.Outcome) {
	t := o.Terms
	if !hasCover(o) {
		return
	}
	type row = view.Key
	table := column.List(book.Sheet("Cover"),
		column.Product[row](t), column.Site[row](t).Pinned(), column.OnHand[row](t),
		column.Number("Sent", func(r row) float64 { return r.Stock.Sent }).Bold(),
		column.Fixed("Weekly demand", 1, func(r row) float64 { return r.Stock.Demand }).
			Hint("The mean demand that is best served from here. Each scenario counts as a week."),
		column.Cover[row](t),
		column.Fixed("Expected units sold", 1, func(r row) float64 { return r.Stock.Sold }).
			Hint("It includes what is sold in place of another "+t.Site.One()+". "+onAverage),
		column.Percent("Chance of selling out", 0, func(r row) float64 { return r.Stock.SellOutChance }).
			Hint("The share of the scenarios in which none is left here. Another may take over."))
	for _, r := range o.Results {
		table.Add(slices.Collect(view.Stocked(r.Problem, r.Stocking))...)
	}
}
