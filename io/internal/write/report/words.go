package report

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A noun is a column header in the singular, such as "Warehouse" or "SKU".
type noun string

// one is the noun within a sentence. An abbreviation keeps its capitals.
func (n noun) one() string {
	const longestAbbreviation = 3
	words := strings.Fields(string(n))
	for i, w := range words {
		if w != strings.ToUpper(w) || utf8.RuneCountInString(w) > longestAbbreviation {
			words[i] = strings.ToLower(w)
		}
	}
	return strings.Join(words, " ")
}

func (n noun) many() string {
	s := n.one()
	switch {
	case strings.HasSuffix(s, "y") && len(s) > 1 && !strings.ContainsRune("aeiou", rune(s[len(s)-2])):
		return s[:len(s)-1] + "ies"
	case strings.HasSuffix(s, "ss"), strings.HasSuffix(s, "x"), strings.HasSuffix(s, "ch"), strings.HasSuffix(s, "sh"):
		return s + "es"
	case strings.HasSuffix(s, "s"):
		return s
	}
	return s + "s"
}

// count gives "1 site" or "1,200 sites".
func (n noun) count(k int) string { return n.amount(float64(k)) }

func (n noun) amount(v float64) string { return amount(v) + " " + n.after(v) }

// after is the form that follows a number.
func (n noun) after(v float64) string { return pick(amount(v) == "1", n.one(), n.many()) }

// some gives "3 of the 8 sites", "all 8 sites" and the like.
func (n noun) some(k, of int) string {
	switch {
	case k == 0 && of > 1:
		return "none of the " + n.count(of)
	case k == 0:
		return "no " + n.one()
	case of == 1:
		return "the one " + n.one()
	case k == of && of == 2:
		return "both " + n.many()
	case k == of:
		return "all " + n.count(of)
	}
	return amount(float64(k)) + " of the " + n.count(of)
}

// named gives a name within a sentence, cut short if it is long. One that could pass for a figure gets the noun before it.
func (n noun) named(name string) string {
	name = cutShort(name)
	if first, _ := utf8.DecodeRuneInString(name); !unicode.IsLetter(first) {
		return n.one() + " " + name
	}
	return name
}

// cutShort makes a name fit for a sentence.
func cutShort(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name)
	const longestName = 60
	if letters := []rune(name); len(letters) > longestName {
		name = string(letters[:longestName]) + "…"
	}
	return name
}

func (n noun) column() workbook.Column { return workbook.Column{Header: string(n)} }

func capital(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	if size == 0 {
		return s
	}
	return string(unicode.ToUpper(first)) + s[size:]
}

// pick chooses between two wordings.
func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// An adviceWords names one source of advice.
type adviceWords struct {
	header string // of its columns
	name   string // within a sentence
	gloss  string // after its first mention
}

// mixedAdvice stands for products that do not all take their advice from one source.
const mixedAdvice placement.Source = ""

var adviceNames = map[placement.Source]adviceWords{
	placement.FromForecast: {"Forecast", "the forecast", ""},
	placement.FromSAA:      {"Advised", "the SAA plan", " (the best on average over your scenarios)"},
	placement.FromRepeat:   {"Advised", "the repeat plan", " (the best if the same demand comes again)"},
	placement.FromRobust:   {"Advised", "the robust plan", " (which spreads the load and needs no forecast)"},
	mixedAdvice:            {"Advised", "the advice", " (the forecast where there is one, and otherwise SAA or the robust plan)"},
}

var policyGloss = map[placement.Policy]string{
	placement.Hedged:         "Follows the advice as far as the chosen robustness allows.",
	placement.FollowForecast: "Follows the forecast, within the limits.",
	placement.FollowSAA:      "Sample average approximation: the best on average over the scenarios.",
	placement.Greedy:         "Earns the most now, with no thought for later.",
	placement.Robust:         "Spreads the load, and ignores forecast and scenarios.",
	placement.CoinFlip:       "A fixed blend of the advice and a cautious plan.",
	placement.Edited:         "The recommendation, as you changed it.",
	placement.Tailored:       "The best on your scenarios of all the plans that keep the floors.",
}

// terms are the words and the shape of one input.
type terms struct {
	measures
	site, demand, product noun
	source                placement.Source
	advice                adviceWords

	many    bool // there are several separate problems
	split   bool // sites belong to products
	shared  bool // the products share the sites, so only demands belong to them
	stock   bool
	packed  bool // some stock to place comes in cases
	holds   bool // some is on hand already
	budgets bool // some site has a budget
	money   bool // every site has one, so spend is the better measure of a change
	costs   bool // the lanes have costs
	volumes bool // some product takes more or less of a capacity than 1 for each unit
	paced   bool // some site has spent, or owes, something already
}

func termsOf(run Run, problems []*placement.Problem, source placement.Source) terms {
	t := terms{
		measures: newMeasures(run.Words),
		source:   source,
		site:     noun(cmp.Or(run.Words.Site, "Site")),
		demand:   noun(cmp.Or(run.Words.Demand, "Demand")),
		product:  noun(cmp.Or(run.Words.Product, "Product")),
		many:     len(problems) > 1,
		money:    true,
	}
	for _, p := range problems {
		t.split = t.split || t.many || p.Product != ""
		t.stock, t.holds, t.shared = t.stock || p.Stock != nil, t.holds || p.OnHand != nil, t.shared || p.Inbound != nil
		t.packed = t.packed || slices.ContainsFunc(p.Products, func(product placement.Product) bool { return product.Pack != 1 })
		t.costs, t.paced, t.standIn = t.costs || p.Costs != nil, t.paced || len(p.Pacing) > 0, max(t.standIn, standInOf(p))
		t.volumes = t.volumes || slices.ContainsFunc(p.Products, func(product placement.Product) bool { return product.Volume != 1 })
		for _, d := range p.Demands {
			t.shared = t.shared || d.Product != ""
		}
		for _, s := range p.Sites {
			limited := !math.IsInf(s.Budget, 1)
			t.budgets, t.money = t.budgets || limited, t.money && limited
		}
	}
	t.advice = adviceNames[t.source]
	return t
}

// byProduct puts the product's column before the others, if rows belong to products.
func (t terms) byProduct(present bool, columns ...workbook.Column) []workbook.Column {
	if present {
		return append([]workbook.Column{t.product.column()}, columns...)
	}
	return columns
}

// row makes a row to go under byProduct's columns.
func row(present bool, product string, cells ...workbook.Cell) []workbook.Cell {
	all := make([]workbook.Cell, 0, len(cells)+1)
	if present {
		all = append(all, workbook.Text(product))
	}
	return append(all, cells...)
}

// demandRow starts a row with a demand, after its product if there are any.
func (t terms) demandRow(p *placement.Problem, demand int, cells ...workbook.Cell) []workbook.Cell {
	d := p.Demands[demand]
	all := make([]workbook.Cell, 0, len(cells)+2)
	if t.split || t.shared {
		all = append(all, workbook.Text(cmp.Or(d.Product, p.Product)))
	}
	return append(append(all, workbook.Text(d.Name)), cells...)
}

// offset is the number of columns that byProduct adds.
func offset(present bool) int { return pick(present, 1, 0) }

func yesNo(b bool) workbook.Cell { return workbook.Text(pick(b, "yes", "no")) }
