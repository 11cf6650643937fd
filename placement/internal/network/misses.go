package network

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

func (b Bound) name() string {
	return [...]string{"rule", "daily budget", "commitment", "flight", "pace", "least pace"}[b.Origin]
}

// scope says which lanes a rule covers, to follow an amount.
func (b Bound) scope() string {
	text := ""
	for _, part := range [...][2]string{{"of", b.Product}, {"for", b.Demand}, {"at", b.Site}} {
		if part[1] != "" {
			text += fmt.Sprintf(" %s %q", part[0], note.Short(part[1]))
		}
	}
	if text == "" {
		return " in all"
	}
	return text
}

func (b Bound) amount(sum float64) string {
	if b.Spend {
		return note.Spend(sum)
	}
	return note.Units(sum)
}

// asks gives the bound that a sum is outside, with the rule's scope.
func (b Bound) asks(sum float64) string {
	switch {
	case b.Min == b.Max:
		return "exactly " + b.amount(b.Min) + b.scope()
	case sum < b.Min:
		return "at least " + b.amount(b.Min) + b.scope()
	}
	return "at most " + b.amount(b.Max) + b.scope()
}

// RefuseCrossed notes a rule whose Min is over its Max, and reports whether it is one.
func RefuseCrossed(r problem.Rule, n *note.List) bool {
	if b := (Bound{Rule: r}); r.Min > r.Max {
		n.Add(r.Where, "This rule asks for at least %s and at most %s%s, so it misses by %s. Correct one of the two.",
			b.amount(r.Min), note.Figure(r.Max), b.scope(), note.Figure(r.Min-r.Max))
	}
	return r.Min > r.Max
}

// ReviewUnmatched warns of the rules that have no effect. Those that cannot be met for that have been refused.
func (m *Network) ReviewUnmatched(n *note.List) {
	idle := n.Series()
	for _, b := range m.Bounds {
		if b.Origin == FromRule && len(b.Lanes) == 0 {
			idle.Add(0, b.Where, "No open lane matches this rule%s, so it has no effect. Check its names, or remove it.", b.scope())
		}
	}
	idle.EndCount("", "No open lane matches %d more rules.")
}

// A Miss is a bound that a first stage does not keep, with its sum.
type Miss struct {
	Bound Bound
	Sum   float64
}

// ReviewBroken warns of what a plan misses, commitments aside. The format takes the sum, the kind of rule, and what it asks.
func ReviewBroken(misses []Miss, n *note.List, format, more string) {
	broken := n.Series()
	for _, m := range misses {
		if b := m.Bound; b.Origin != FromCommitment && b.Origin != FromLeastPace {
			broken.Add(0, b.Where, format, b.amount(m.Sum), b.name(), b.asks(m.Sum))
		}
	}
	broken.EndCount("", more)
}

// ReviewSettled is reviewBroken for a committed plan.
func ReviewSettled(misses []Miss, n *note.List) {
	ReviewBroken(misses, n, "The plan comes to %s, and this %s asks for %s. It was settled as it stands.", "The plan breaks %d more rules.")
}

// ReviewMoved warns of what a forecast misses, and is changed to meet. Each note ends with the remedy.
func ReviewMoved(misses []Miss, remedy string, n *note.List) {
	moved := n.Series()
	for _, m := range misses {
		moved.Add(0, m.Bound.Where, "%s%s", m.Bound.movedForecast(m.Sum), remedy)
	}
	moved.EndCount("", "The forecast was adjusted to meet %d more rules.")
}

// movedForecast says how a forecast with this sum misses the bound, and what is done about it.
func (b Bound) movedForecast(sum float64) string {
	verb, amount := "sends", note.Units
	if b.Spend {
		verb, amount = "spends", func(v float64) string { return note.Money(v, b.missedBy(sum)) }
	}
	limit, change := "allows only "+amount(b.Max), "cut"
	if sum < b.Min {
		limit, change = "needs "+amount(b.Min), "raised"
	}
	if b.Origin != FromRule {
		limit += " now"
	}
	return fmt.Sprintf("The forecast %s %s%s, but this %s %s. The forecast was %s to match.",
		verb, amount(sum), b.scope(), b.name(), limit, change)
}

// RefuseBrokenRules notes each rule, daily budget, flight and pace that the lines miss by more than those before the edit do.
// The note is at the last row that it covers.
func (m *Network) RefuseBrokenRules(rows []problem.Committed, lines, before []result.Line, n *note.List) {
	p := m.Problem
	var bounds []Bound
	for _, r := range p.Rules {
		bounds = append(bounds, Bound{Rule: r, Origin: FromRule})
	}
	for _, pace := range p.Pacing {
		bounds = append(bounds, DailyBudget(p, pace))
	}
	for _, b := range m.Bounds {
		if b.Origin == FromFlight || b.Origin == FromPace {
			bounds = append(bounds, b)
		}
	}
	covers := func(b Bound, demand, site int) bool {
		name := ""
		if demand >= 0 {
			name = p.Demands[demand].Name
		}
		return b.matches(p, p.ProductOf(demand), name, p.Sites[site].Name)
	}
	total := func(b Bound, lines []result.Line) (amount float64) {
		for _, l := range lines {
			if covers(b, l.Demand, l.Site) && b.Spend {
				amount += l.Quantity * l.Bid
			} else if covers(b, l.Demand, l.Site) {
				amount += l.Quantity
			}
		}
		return amount
	}
	for _, b := range bounds {
		after := total(b, lines)
		if b.missedBy(after) == 0 || b.missedBy(after) <= b.missedBy(total(b, before))+num.Noticeable*max(after, b.Min) {
			continue
		}
		where := b.Where
		for _, row := range rows {
			if covers(b, row.Demand, row.Site) {
				where = row.Where
			}
		}
		n.Add(where, "The plan comes to %s, and the %s in %s asks for %s. Change its rows in the plan, or correct the %[2]s.",
			b.amount(after), b.name(), b.Where, b.asks(after))
	}
}

// Usable reports whether a row of a plan has units to carry out, and notes it if it is wrong.
func (m *Network) Usable(row problem.Committed, n *note.List) bool {
	if row.Site < 0 || row.Site >= len(m.Sites) || !(row.Quantity >= 0) || math.IsInf(row.Quantity, 1) {
		n.Add(row.Where, BadRow)
		return false
	}
	return row.Quantity > 0
}

// BadRow refuses a row of a plan that no workbook could hold.
const BadRow = "This row of the plan needs a known demand and site, and a quantity of 0 or more."

// RefuseConflict turns rules that cannot all be met into an *InputError with a note on each. It passes other errors on.
func (m *Network) RefuseConflict(err error) error {
	conflict, is := errors.AsType[*adwords.ConflictError](err)
	if !is || len(conflict.Rules) == 0 {
		return err
	}
	n := &note.List{Product: m.Problem.Product}
	asWritten := slices.SortedFunc(slices.Values(conflict.Rules), func(a, b int) int {
		return cmp.Or(cmp.Compare(m.Bounds[a].Origin, m.Bounds[b].Origin), cmp.Compare(m.Bounds[a].Index, m.Bounds[b].Index))
	})
	for _, k := range asWritten {
		at := slices.Index(conflict.Rules, k)
		b, nearest := m.Bounds[k], conflict.Nearest[at]
		var others []string
		for _, other := range asWritten {
			if other != k && len(others) < note.NamedInANote {
				others = append(others, cmp.Or(m.Bounds[other].Where, "the "+m.Bounds[other].name()+m.Bounds[other].scope()))
			}
		}
		cause := ""
		if limits := m.blamed(conflict); at == 0 && limits != "" {
			cause = ", given " + limits
		}
		switch {
		case len(b.Lanes) == 0:
			n.Add(b.Where, "This rule asks for %s, and no open lane matches it. Check its names, add the lane, or remove the rule.", b.asks(0))
		case m.Problem.Stock != nil && m.Problem.Stock.Quantity == 0:
			n.Add(b.Where, "This %s asks for %s, and there is no stock to place. Enter the stock, or remove the rule.", b.name(), b.asks(0))
		case others == nil && nearest > b.Max:
			n.Add(b.Where, "This %s asks for %s. The least that can be had is %s%s, so it misses by %s. Raise it, or make room elsewhere.",
				b.name(), b.asks(nearest), note.Figure(nearest), cause, note.Figure(b.missedBy(nearest)))
		case others == nil:
			n.Add(b.Where, "This %s asks for %s. The most that can be had is %s%s, so it misses by %s. Lower it, or make room for it.",
				b.name(), b.asks(nearest), note.Figure(nearest), cause, note.Figure(b.missedBy(nearest)))
		default:
			n.Add(b.Where, "This %s asks for %s, which cannot be met together with %s. The nearest is then %s%s, so it misses by %s. "+
				"Change or remove one of them.",
				b.name(), b.asks(nearest), note.Listed(others, len(conflict.Rules)-1), note.Figure(nearest), cause, note.Figure(b.missedBy(nearest)))
		}
	}
	return note.Refusal(n.Notes)
}

// blamed lists the limits and the demands behind a conflict.
func (m *Network) blamed(conflict *adwords.ConflictError) string {
	p, sites, demands := m.Problem, Inverse(m.SiteAt), Inverse(m.DemandAt)
	var causes []string
	for _, l := range conflict.Limits[:min(len(conflict.Limits), note.NamedInANote)] {
		site := note.Short(p.Sites[sites[l.Site]].Name)
		switch l.Kind {
		case adwords.BudgetLimit:
			causes = append(causes, fmt.Sprintf("the budget of %s at %q", note.Figure(l.Size), site))
		case adwords.CapacityLimit:
			causes = append(causes, fmt.Sprintf("the capacity of %s at %q", note.Figure(l.Size), site))
		case adwords.OnHandLimit:
			causes = append(causes, fmt.Sprintf("the %s%s on hand at %q", note.Figure(l.Size), m.OfProduct(int32(l.Product)), site))
		}
	}
	for _, i := range conflict.Demands[:min(len(conflict.Demands), note.NamedInANote-len(causes))] {
		causes = append(causes, fmt.Sprintf("the demand of %s for %s", note.Figure(m.Demand[i]), problem.Label(p.Demands[demands[i]])))
	}
	return note.Listed(causes, len(conflict.Limits)+len(conflict.Demands))
}
