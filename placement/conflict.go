package placement

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// namedInANote is how many places or limits one sentence lists.
const namedInANote = 4

// refuseConflict turns rules that cannot all be met into an *InputError with a note on each. It passes other errors on.
func (m *network) refuseConflict(err error) error {
	conflict, is := errors.AsType[*adwords.ConflictError](err)
	if !is || len(conflict.Rules) == 0 {
		return err
	}
	n := &notes{product: m.problem.Product}
	asWritten := slices.SortedFunc(slices.Values(conflict.Rules), func(a, b int) int {
		return cmp.Or(cmp.Compare(m.bounds[a].origin, m.bounds[b].origin), cmp.Compare(m.bounds[a].index, m.bounds[b].index))
	})
	for _, k := range asWritten {
		at := slices.Index(conflict.Rules, k)
		b, nearest := m.bounds[k], conflict.Nearest[at]
		var others []string
		for _, other := range asWritten {
			if other != k && len(others) < namedInANote {
				others = append(others, cmp.Or(m.bounds[other].Where, "the "+m.bounds[other].name()+m.bounds[other].scope()))
			}
		}
		cause := ""
		if limits := m.blamed(conflict); at == 0 && limits != "" {
			cause = ", given " + limits
		}
		switch {
		case len(b.lanes) == 0:
			n.add(b.Where, "This rule asks for %s, and no open lane matches it. Check its names, add the lane, or remove the rule.", b.asks(0))
		case m.problem.Stock != nil && m.problem.Stock.Quantity == 0:
			n.add(b.Where, "This %s asks for %s, and there is no stock to place. Enter the stock, or remove the rule.", b.name(), b.asks(0))
		case others == nil && nearest > b.Max:
			n.add(b.Where, "This %s asks for %s. The least that can be had is %s%s, so it misses by %s. Raise it, or make room elsewhere.",
				b.name(), b.asks(nearest), figure(nearest), cause, figure(b.missedBy(nearest)))
		case others == nil:
			n.add(b.Where, "This %s asks for %s. The most that can be had is %s%s, so it misses by %s. Lower it, or make room for it.",
				b.name(), b.asks(nearest), figure(nearest), cause, figure(b.missedBy(nearest)))
		default:
			n.add(b.Where, "This %s asks for %s, which cannot be met together with %s. The nearest is then %s%s, so it misses by %s. "+
				"Change or remove one of them.",
				b.name(), b.asks(nearest), listed(others, len(conflict.Rules)-1), figure(nearest), cause, figure(b.missedBy(nearest)))
		}
	}
	return refusal(n.list)
}

// blamed lists the limits and the demands behind a conflict.
func (m *network) blamed(conflict *adwords.ConflictError) string {
	p, sites, demands := m.problem, inverse(m.siteAt), inverse(m.demandAt)
	var causes []string
	for _, l := range conflict.Limits[:min(len(conflict.Limits), namedInANote)] {
		site := short(p.Sites[sites[l.Site]].Name)
		switch l.Kind {
		case adwords.BudgetLimit:
			causes = append(causes, fmt.Sprintf("the budget of %s at %q", figure(l.Size), site))
		case adwords.CapacityLimit:
			causes = append(causes, fmt.Sprintf("the capacity of %s at %q", figure(l.Size), site))
		case adwords.OnHandLimit:
			causes = append(causes, fmt.Sprintf("the %s%s on hand at %q", figure(l.Size), m.ofProduct(int32(l.Product)), site))
		}
	}
	for _, i := range conflict.Demands[:min(len(conflict.Demands), namedInANote-len(causes))] {
		causes = append(causes, fmt.Sprintf("the demand of %s for %s", figure(m.demand[i]), p.Demands[demands[i]].label()))
	}
	return listed(causes, len(conflict.Limits)+len(conflict.Demands))
}

// ofProduct follows an amount, and is empty if there is only one product.
func (g *goods) ofProduct(product int32) string {
	if g.products[product] == "" {
		return ""
	}
	return fmt.Sprintf(" of %q", short(g.products[product]))
}

// listed joins the first few of so many things.
func listed(first []string, count int) string {
	if count > len(first) {
		first = append(slices.Clone(first), fmt.Sprintf("%d more", count-len(first)))
	}
	if len(first) < 2 {
		return strings.Join(first, "")
	}
	return strings.Join(first[:len(first)-1], ", ") + " and " + first[len(first)-1]
}
