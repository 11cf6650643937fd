package column

import (
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Keyed row embeds a [view.Key].
type Keyed interface{ About() view.Key }

// Product names the product of a row.
func Product[R Keyed](t *view.Terms) Of[R] {
	return Text(string(t.Product), func(r R) string { return r.About().Product })
}

// Demand names its demand.
func Demand[R Keyed](t *view.Terms) Of[R] {
	return Text(string(t.Demand), func(r R) string { return r.About().Demand })
}

// Site names its site.
func Site[R Keyed](t *view.Terms) Of[R] {
	return Text(string(t.Site), func(r R) string { return r.About().Site })
}

// Cases is present if stock that comes in cases is placed.
func Cases[R Keyed](t *view.Terms) Of[R] {
	return Number("Cases", func(r R) float64 { return r.About().Stock.Cases }).If(t.Stock && t.Packed).
		Hint("Whole cases, of the Pack that the Products sheet gives.")
}

// Loose follows Cases, if anything is loose.
func Loose[R Keyed](t *view.Terms) Of[R] {
	return Number("Loose", func(r R) float64 { return r.About().Stock.Loose }).If(t.Loose).
		Hint("The rest of what is sent: what makes no whole case, or has no Pack.")
}

// OnHand is present if stock is placed beside some that is there already.
func OnHand[R Keyed](t *view.Terms) Of[R] {
	return Number("On hand", func(r R) float64 { return r.About().Stock.OnHand }).If(t.Stock && t.Holds).
		Hint("The " + t.Unit + " that are there already.")
}

// Cover is present if stock is placed.
func Cover[R Keyed](t *view.Terms) Of[R] {
	return Fixed("Weeks of cover", 1, func(r R) float64 { return r.About().Stock.Cover() }).If(t.Stock).Optional().
		Hint("What is on hand and sent, over the mean demand that is best served from here. Each scenario counts as a week.")
}

// Space is what stock takes of a site and what it leaves, if stock is placed.
func Space[R any](t *view.Terms, site func(R) *placement.StockedSite) (used, left Of[R]) {
	in := "In " + words.Pick(t.Volumes, "volume", t.Unit)
	used = Number("Space used", func(r R) float64 { return site(r).SpaceUsed }).Hint(in + ": what is on hand, and what is sent.")
	left = Number("Space left", func(r R) float64 { return figure.Room(site(r).SpaceLeft, site(r).SpaceUsed+site(r).SpaceLeft) })
	return used.If(t.Stock), left.If(t.Stock).Optional().Hint(in + ". Blank is no limit.")
}

// Limits are the capacity and the budget of a site. A limit that no site has is hidden.
func Limits[R any](t *view.Terms, site func(R) placement.Site) (capacity, budget Of[R]) {
	capacity = Number("Capacity", func(r R) float64 { return site(r).Capacity }).Optional().
		Hint(words.Pick(t.Volumes, "In the products' Volume.", "In units.") + " Blank is no limit.")
	budget = Number("Budget", func(r R) float64 { return site(r).Budget }).In(t.Money).If(!t.Stock).Optional().
		Hint(words.Pick(t.Paced, "What was left of it before this plan.", "In money.") + " Blank is no limit.")
	return capacity, budget
}

// Volume is present for a capacity that is not in units, and tells of a part of it.
func Volume[R any](t *view.Terms, header string, get func(R) float64) Of[R] {
	return Number(header, get).If(t.Volumes && !t.Stock).Optional().Hint("Of the Capacity: each unit takes its product's Volume.")
}

// Freight is present if the lanes have costs.
func Freight[R any](t *view.Terms, get func(R) float64) Of[R] {
	return Number("Freight", get).In(t.Money).If(t.Costs).Hint("Quantity times the cost of one unit sent this way.")
}
