package cli

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

// understood says what the reader made of the costs, the stock, the budgets and the rules, with the first few of each kind.
func understood(book *input.Book) []placement.Note {
	var list []placement.Note
	if costs := book.Problems[0].Costs; costs != nil && costs.StandIn > 0 {
		list = append(list, noteAt(costs.Where, "there is no Price, so all that can be served is, at the least cost; the stand-in price is %s",
			figure(costs.StandIn)))
	}
	for _, describe := range []func(*placement.Problem) []placement.Note{describeStock, describePacing, describeRules} {
		const most = 10
		var kind []placement.Note
		for _, p := range book.Problems {
			kind = append(kind, describe(p)...)
		}
		if len(kind) > most {
			kind[most-1].Message += fmt.Sprintf(" (and %d more like this)", len(kind)-most)
		}
		list = append(list, kind[:min(len(kind), most)]...)
	}
	return list
}

func noteAt(where, format string, args ...any) placement.Note {
	return placement.Note{Where: where, Message: fmt.Sprintf(format, args...)}
}

func figure(v float64) string {
	const decimals = 4
	return numeral.Amount(v, decimals)
}

// naming is a preposition with a name, or nothing if there is no name.
func naming(preposition, name string) string {
	if name == "" {
		return ""
	}
	return fmt.Sprintf(" %s %s", preposition, notes.Quoted(name))
}

func describeStock(p *placement.Problem) (list []placement.Note) {
	if p.OnHand != nil {
		var units float64
		for _, h := range p.OnHand.Holdings {
			units += h.Units
		}
		list = append(list, noteAt(p.OnHand.Where, "%s units%s are at the sites now", figure(units), naming("of", p.Product)))
	}
	if p.Inbound != nil {
		list = append(list, noteAt(p.Stock.Where, "%s units to place, from %s; the products share the space", figure(p.Stock.Quantity),
			count(len(p.Inbound.Purchases), "purchase order")))
	}
	return list
}

func describePacing(p *placement.Problem) (list []placement.Note) {
	for _, pace := range p.Pacing {
		site, state := p.Sites[pace.Site], "no budget"
		if !math.IsInf(site.Budget, 1) {
			state = fmt.Sprintf("%s left of %s", figure(site.Budget), figure(pace.Budget))
		}
		if !math.IsInf(pace.Daily, 1) {
			state += fmt.Sprintf("; at most %s now", figure(pace.Daily))
		}
		if pace.Commitment > 0 {
			state += fmt.Sprintf("; %s of %s units delivered", figure(pace.Delivered), figure(pace.Commitment))
		}
		list = append(list, noteAt(site.Where, "%s has %s", notes.Quoted(site.Name), state))
	}
	return list
}

func describeRules(p *placement.Problem) (list []placement.Note) {
	for _, rule := range p.Rules {
		bound := fmt.Sprintf("between %s and %s", figure(rule.Min), figure(rule.Max))
		switch {
		case rule.Min == rule.Max:
			bound = "exactly " + figure(rule.Min)
		case math.IsInf(rule.Max, 1):
			bound = "at least " + figure(rule.Min)
		case rule.Min == 0:
			bound = "at most " + figure(rule.Max)
		}
		what := "the units"
		if rule.Spend {
			what = "the spend"
		}
		scope := naming("of", cmp.Or(rule.Product, p.Product)) + naming("for", rule.Demand) + naming("at", rule.Site)
		list = append(list, noteAt(rule.Where, "%s%s must come to %s", what, cmp.Or(scope, " on all lanes"), bound))
	}
	return list
}
