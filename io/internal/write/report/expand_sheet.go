package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// expandSheet is left out if no limit has a price, no rule binds and no stock may run out.
func (v *view) expandSheet(book *workbook.Book) {
	expansions, limits, rules, stock := v.expansionTable(), v.limitTable(), v.ruleTable(), v.holdingTable()
	if v.Asked == 0 || expansions.Len()+limits.Len()+rules.Len()+stock.Len() == 0 {
		return
	}
	s := book.Sheet("What to expand")
	s.Title("What to expand")
	s.Space()
	s.Lead(v.bestToExpand())
	if v.count(func(r *placement.Result) bool { return r.Prices != nil }) == 0 {
		s.Note("Prices are left out with the comparison: the SAA comparison sheet says why.")
	} else {
		s.Note(v.pricesInWords())
	}
	section := func(heading string, t *workbook.Table, note string) {
		if t.Len() > 0 {
			s.Heading(heading)
			s.Place(t)
			s.Note(note)
		}
	}
	section("The most valuable changes", expansions,
		"Each was solved again on its own"+pick(v.stock, ", with a tenth more capacity.",
			". Over that much change the price holds to within a tenth; further on it may fall.")+" Gains do not add up.")
	section("The price of each limit", limits, "A limit that is not listed has a price of 0: more of it would add nothing.")
	section("Rules that bind", rules, "The other rules cost nothing.")
	section("Stock most likely to run out", stock, fmt.Sprintf(
		"Running out at one %s loses no sale while another can take over. Expected unserved is what none can.", v.site.one()))
}

func (v *view) pricesInWords() string {
	return fmt.Sprintf("A price is what one more %s would %s, with the best plan for %s. It holds only for small changes.",
		singular(v.unit)+pick(v.volumes, " of volume"+pick(v.stock, "", " or of stock"), "")+pick(v.budgets, ", or "+v.cash(1)+" more,", ""),
		pick(v.unpriced(), "save, counting "+v.cash(v.standIn)+" for each "+singular(v.unit)+" left unserved", "add"),
		pick(v.count(hasScenarios) > 0, "your scenarios, on average over them", "the demand known now, as there are no scenarios"))
}

// priceCell keeps a price that is only the solver's noise from showing.
func (t terms) priceCell(price float64) workbook.Cell { return t.cashCell(above(price, dust)) }

func (v *view) expansionTable() *workbook.Table {
	t := workbook.NewTable(v.byProduct(v.many, workbook.Column{Header: "Change"},
		workbook.Column{Header: "Price", Hint: "What the first step of 1 is worth."},
		pick(v.stock, workbook.Column{Header: "Extra space"},
			workbook.Column{Header: "Holds for", Hint: "The change over which that price can be trusted."}),
		workbook.Column{Header: "Gain", Hint: "What all of that change is worth."})...)
	for _, e := range v.expansions() {
		name, money := v.lever(e)
		t.Add(row(v.many, e.problem.Product, workbook.Text(pick(e.Lever == placement.LooserRule, "Loosen ", "Raise ")+name),
			v.priceCell(e.Price), pick(money, v.cashCell(e.Extra), workbook.Number(e.Extra)), v.cashCell(e.Gain).Bold())...)
	}
	return t
}

func (v *view) limitTable() *workbook.Table {
	type limit struct {
		price float64
		cells []workbook.Cell
	}
	var limits []limit
	for _, r := range v.results {
		if r.Prices == nil {
			continue
		}
		for j, site := range r.Problem.Sites {
			add := func(kind string, size workbook.Cell, price float64) {
				if price > dust {
					limits = append(limits, limit{price, row(v.many, r.Problem.Product, workbook.Text(kind+" of "+v.site.named(site.Name)),
						v.priceCell(price), size, workbook.Percent(r.Sites[j].RunOutChance, 0))})
				}
			}
			add("Capacity", workbook.Number(site.Capacity), r.Prices.Capacity[j])
			add(pick(v.paced, "Budget left", "Budget"), v.cashCell(site.Budget), r.Prices.Budget[j])
		}
	}
	slices.SortStableFunc(limits, func(a, b limit) int { return cmp.Compare(b.price, a.price) })
	t := workbook.NewTable(v.byProduct(v.many, workbook.Columns("Limit", "Price", "Size", "Chance of running out")[:4-offset(v.stock)]...)...)
	for _, l := range limits {
		t.Add(l.cells...)
	}
	return t
}

func (v *view) ruleTable() *workbook.Table {
	t := workbook.NewTable(v.byProduct(v.many, workbook.Column{Header: "Rule"},
		workbook.Column{Header: "Price", Hint: "What the rule costs: the gain from loosening it by 1."},
		workbook.Column{Header: "Planned"}, workbook.Column{Header: "Min"}, workbook.Column{Header: "Max"},
		workbook.Column{Header: "Note", Optional: true})...)
	for _, r := range v.results {
		for k, result := range r.Rules {
			if !result.Binding && !result.Broken && cmp.Less(result.Price, dust) {
				continue
			}
			rule := r.Problem.Rules[k]
			cell := pick(rule.Spend, v.cashCell, workbook.Number)
			t.Add(row(v.many, r.Problem.Product, workbook.Text(capital(v.ruleInWords(rule))), v.priceCell(result.Price),
				cell(result.Plan), cell(pick(rule.Min > 0, rule.Min, math.NaN())), cell(rule.Max),
				workbook.Text(pick(result.Broken, "Whole "+v.unit+" cannot meet it", "")))...)
		}
	}
	return t
}

func (v *view) holdingTable() *workbook.Table {
	t := workbook.NewTable(v.byProduct(v.many, workbook.Column{Header: "Stock"},
		workbook.Column{Header: "Price", Hint: "What one more on hand there is worth."},
		workbook.Column{Header: "On hand"},
		workbook.Column{Header: "Chance of running out", Hint: "The share of the scenarios in which none is left there."},
		workbook.Column{Header: "Sent now"},
		workbook.Column{Header: "Expected unserved", Optional: true, Hint: "Of the " + v.product.one() + ", everywhere, now and later."})...)
	t.Filter = true
	for _, h := range v.holdings() {
		name := pick(h.Product == "", "At ", h.Product+" at ") + h.problem.Sites[h.Site].Name
		t.Add(row(v.many, h.problem.Product, workbook.Text(name), v.priceCell(h.Price), workbook.Number(h.OnHand),
			workbook.Percent(h.RunOutChance, 0), workbook.Number(h.Plan), workbook.Fixed(h.Short, 1))...)
	}
	return t
}
