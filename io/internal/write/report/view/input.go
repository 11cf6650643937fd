// Package view arranges a result for showing: what it was made from, the terms to tell it in, and the names of its rows.
package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Format is the version of the result workbooks and the JSON.
const Format = 1

// namedUnused is the most sheets and columns that the "Not used" line names. The Run sheet and the JSON have them all.
const namedUnused = 8

// A Run describes what a result was made from.
type Run struct {
	Version   string
	InputName string
	SHA256    string
	Words     Words
	Settings  []Entry          // each setting, with where it came from
	Records   []Entry          // further rows of the Run sheet, which later commands read back
	Warnings  []placement.Note // all of them: from reading and from solving
	Unused    []Unused
	Alerts    int // how many of the first warnings must not be missed
	Rows      Accounts
	Names     []Answer                        // that would settle the warnings
	Periods   string                          // which periods of dated order lines are the scenarios; empty if there are none
	Track     *track.Record                   // nil if the input has none
	Later     struct{ From, Until time.Time } // the days of the later demand; zero if they are not known
	Promise   *float64                        // in a settlement, the gain that its plan promised: NaN if none, and nil if that is not known
}

// Words are the planner's own terms. Each has a default, for when it is empty.
type Words struct {
	Site, Demand, Product string // column headers in the singular, such as "Warehouse", "Region" and "SKU"
	Unit                  string // what the quantities count, in the plural, such as "pushes"; by default "units"
	Currency              Currency
}

// A Currency is how the input marks money. With no symbol, money is a bare number.
type Currency struct {
	Symbol string // such as "$", "€" or "CHF"
	After  bool   // it follows the number
}

// Format is the currency for a cell.
func (c Currency) Format() workbook.Currency { return words.NewMoney(c.Symbol, c.After).Currency }

// An Entry is one row of the Run sheet.
type Entry struct {
	Name, Value, Source string
}

// Unused is a sheet, or a column of numbers or dates, that played no part.
type Unused struct {
	Where string `json:"where"` // the cell of a column's header, such as "Sites!D1"; for a sheet, its name
	Name  string `json:"name"`  // the header, or the sheet's name
}

func (u Unused) String() string {
	if u.Where == "" || u.Where == u.Name {
		return fmt.Sprintf(`sheet "%s"`, u.Name)
	}
	return fmt.Sprintf(`"%s" (%s)`, u.Name, u.Where)
}

// NotUsed names in one line what played no part. It is empty if everything did.
func NotUsed(unused []Unused) string {
	var names []string
	for _, u := range unused[:min(len(unused), namedUnused)] {
		names = append(names, u.String())
	}
	if more := len(unused) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return words.If(names != nil, "Not used: "+strings.Join(names, ", ")+".")
}

// Terms are the words and the shape of one input.
type Terms struct {
	Site, Demand, Product words.Noun
	Unit, OneUnit         string // in the plural and the singular
	Money                 words.Money
	Advice                words.Advice
	StandIn               float64 // the price that stands in for one that the input lacks, or 0

	Many       bool // there are several separate problems
	Split      bool // sites belong to products
	Shared     bool // the products share the sites, so only demands belong to them
	Products   bool // either of those two
	Stock      bool // there is stock to place, and no demand to allocate now
	Packed     bool // some stock to place comes in cases
	Loose      bool // and some that the plan sends makes no whole case
	Holds      bool // some is on hand already
	Budgets    bool // some site has a budget
	AllBudgets bool // every site has one, so spend is the better measure of a change
	Costs      bool // the lanes have costs
	Unpriced   bool // values rest on StandIn: their differences are costs, and their totals mean nothing
	Volumes    bool // some product takes more or less of a capacity than 1 for each unit
	Paced      bool // some site has spent, or owes, something already
}

// NewTerms gives the terms of some problems, whose advice comes from a source.
func NewTerms(w Words, problems []*placement.Problem, source placement.Source) *Terms {
	t := &Terms{
		Site: words.Noun(cmp.Or(w.Site, "Site")), Demand: words.Noun(cmp.Or(w.Demand, "Demand")),
		Product: words.Noun(cmp.Or(w.Product, "Product")), Unit: cmp.Or(w.Unit, "units"),
		Money: words.NewMoney(w.Currency.Symbol, w.Currency.After), Advice: words.AdviceFrom[source],
		Many: len(problems) > 1, AllBudgets: true,
	}
	for _, p := range problems {
		t.Split = t.Split || t.Many || p.Product != ""
		t.Shared = t.Shared || p.Inbound != nil || slices.ContainsFunc(p.Demands, func(d placement.Demand) bool { return d.Product != "" })
		t.Stock, t.Holds, t.Paced = t.Stock || p.Stock != nil, t.Holds || p.OnHand != nil, t.Paced || len(p.Pacing) > 0
		if p.Costs != nil {
			t.Costs, t.StandIn = true, max(t.StandIn, p.Costs.StandIn)
		}
		for _, product := range p.Products {
			t.Packed, t.Volumes = t.Packed || product.Pack != 1, t.Volumes || product.Volume != 1
		}
		for _, s := range p.Sites {
			limited := !math.IsInf(s.Budget, 1)
			t.Budgets, t.AllBudgets = t.Budgets || limited, t.AllBudgets && limited
		}
	}
	t.OneUnit, t.Products, t.Unpriced = words.Singular(t.Unit), t.Split || t.Shared, t.StandIn > 0
	return t
}

// Units gives "1 push" or "1,200 pushes".
func (t *Terms) Units(v float64) string { return words.Quantity(v, t.OneUnit, t.Unit) }

// ValueChange gives a change in value and its share of the whole, unless that rests on a stand-in price.
func (t *Terms) ValueChange(part, whole float64) string {
	return t.Money.WithShare(part, words.Pick(t.Unpriced, 0, whole))
}

// SiteOf names a site within a sentence, with its product if there are several.
func (t *Terms) SiteOf(k Key) string {
	return t.Site.Named(k.Site) + words.If(t.Many, " for "+t.Product.Named(k.Product))
}

// Lowest follows a heading over guarantees, if they are of several products.
func (t *Terms) Lowest(several bool) string {
	return words.If(several, ": the lowest of any "+t.Product.One())
}

// StandInNote goes wherever values are shown that rest on a stand-in price.
func (t *Terms) StandInNote() string {
	return words.If(t.Unpriced, fmt.Sprintf("The input has no price, so a value here is a stand-in price of %s for each %s served, "+
		"less the freight. It is no margin: only the difference between two values is money saved.", t.Money.Of(t.StandIn), t.OneUnit))
}
