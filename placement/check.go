package placement

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// maxSpacePerUnit is how many times the stock a capacity may be. Beyond it, what is placed drowns in the rounding of what is left empty.
const maxSpacePerUnit = 1e8

// Check returns the warnings that need no solving, and an *InputError for whatever would stop Plan.
func Check(problems []*Problem, s Settings) ([]Note, error) {
	if err := refuse(problems, s); err != nil {
		return nil, err
	}
	var warnings []Note
	for _, p := range problems {
		m := outline(p)
		// Only these checks look at the lanes, and indexing a million of them takes a while.
		if s.WholeUnits || s.Policy == CoinFlip || p.Stock != nil || p.Forecast != nil && p.Forecast.Measure == ByLane {
			var err error
			if m, err = newModel(p, s.WholeUnits); err != nil {
				return nil, err
			}
		}
		n := &notes{product: p.Product}
		m.apply(s, n)
		m.reviewForecast(n)
		m.reviewSiteAmounts(n)
		warnings = append(warnings, n.list...)
	}
	return warnings, nil
}

// refuse returns everything that stops the problems from being planned under s.
func refuse(problems []*Problem, s Settings) error {
	if err := s.validate(); err != nil {
		return err
	}
	var all []Note
	for _, p := range problems {
		if err := p.validate(); err != nil {
			return err
		}
		n := &notes{product: p.Product}
		refuseMissingData(p, s, n)
		if p.Stock != nil {
			refuseStock(p, s, n)
		}
		all = append(all, n.list...)
	}
	return refusal(all)
}

func (s Settings) validate() error {
	switch {
	case !(s.Robustness >= 0 && s.Robustness <= adwords.MaxRobustness):
		return fmt.Errorf("placement: robustness %v is not from 0 to %v", s.Robustness, adwords.MaxRobustness)
	case !slices.Contains([]Policy{Hedged, FollowForecast, FollowSAA, Greedy, Robust, CoinFlip}, s.Policy):
		return fmt.Errorf("placement: unknown policy %q", s.Policy)
	case s.Penalty != adwords.Closest && s.Penalty != adwords.Paper:
		return fmt.Errorf("placement: unknown penalty %q", s.Penalty)
	case !slices.Contains([]Source{"", FromForecast, FromSAA, FromRepeat}, s.Advice):
		return fmt.Errorf("placement: unknown source of advice %q", s.Advice)
	}
	return nil
}

// validate catches what a program may get wrong in building a problem, where adwords.New would not.
func (p *Problem) validate() error {
	ok := true
	check := func(index, count int, amounts ...float64) {
		ok = ok && index >= 0 && index < count
		for _, amount := range amounts {
			ok = ok && amount >= 0 && !math.IsInf(amount, 1)
		}
	}
	orders := func(list []Order) {
		for _, o := range list {
			check(o.Demand, len(p.Demands), o.Quantity)
		}
	}
	for _, l := range p.Lanes {
		check(int(l.Demand), len(p.Demands))
		check(int(l.Site), len(p.Sites))
	}
	orders(p.Actuals)
	for _, s := range p.Scenarios {
		orders(s.Orders)
		ok = ok && s.Weight > 0 && !math.IsInf(s.Weight, 1)
	}
	for _, o := range p.Outlook {
		check(o.Demand, len(p.Demands), o.Expected, o.Spread)
	}
	if p.Stock != nil {
		check(0, 1, p.Stock.Quantity)
	}
	if f := p.Forecast; f != nil {
		count := len(p.Sites)
		if f.Measure == ByLane {
			count = len(p.Lanes)
		}
		for _, row := range f.Rows {
			check(row.Index, count, row.Amount)
		}
	}
	if !ok {
		return fmt.Errorf("placement: problem %q has an index out of range, or an amount that is negative or not finite", p.Product)
	}
	return nil
}

func refuseMissingData(p *Problem, s Settings, n *notes) {
	if p.Forecast == nil && (s.Policy == FollowForecast || s.Advice == FromForecast) {
		n.add("Forecast", "%s needs a forecast, and there is none. Add rows to a Forecast sheet, or change that setting.", s.asking(FollowForecast))
	}
	if s.Policy != FollowSAA && s.Advice != FromSAA {
		return
	}
	if p.scenarioCount() == 0 {
		n.add("Scenarios", "%s needs scenarios, and there are none. Add a Scenarios or an Outlook sheet, or change that setting.", s.asking(FollowSAA))
	} else if why := p.tooLarge(saaLimit); why != "" {
		n.add("Scenarios", "%s cannot be run: %s Keep fewer scenarios, or change that setting.", s.asking(FollowSAA), why)
	}
}

// asking names the setting that asks for a policy, or for the advice of the same name.
func (s Settings) asking(policy Policy) string {
	if s.Policy == policy {
		return fmt.Sprintf("Policy %q", policy)
	}
	return fmt.Sprintf("Advice %q", policy)
}

func refuseStock(p *Problem, s Settings, n *notes) {
	units, space, idle := stockUnits(p, s.WholeUnits), 0.0, idleSites(p)
	for j, site := range p.Sites {
		switch {
		case !math.IsInf(site.Budget, 1) || math.IsInf(site.Capacity, 1):
			n.add(site.Where, "To place stock, %q needs a Capacity and no Budget. Give it a Capacity, and clear its Budget.", site.Name)
			space = math.Inf(1)
		case idle[j]:
		case units > 0 && site.Capacity > maxSpacePerUnit*units:
			n.add(site.Where, "The Capacity of %q, %s, is too far above the stock of %s to place it accurately. Enter the most that it could sell.",
				site.Name, figure(site.Capacity), figure(units))
			space = math.Inf(1)
		case s.WholeUnits:
			space += floor(site.Capacity)
		default:
			space += site.Capacity
		}
	}
	if units > 0 && len(p.Lanes) == 0 {
		n.add(p.Stock.Where, "Nothing says where the stock of %s can be sold. Add a Bids sheet with the regions that each site serves, or a Scenarios sheet.", figure(units))
	} else if units > space*(1+1e-13) {
		n.add(p.Stock.Where, "The stock of %s is more than the %s that fits, counting only open sites that have a lane. Lower the stock, or raise a Capacity.",
			figure(units), figure(space))
	}
	if slices.ContainsFunc(p.Demands, func(d Demand) bool { return d.Product != "" }) {
		n.add(p.Stock.Where, "Stock cannot be placed for products that share capacity. Add a Product column to Sites, with a Capacity for each product.")
	}
	if f := p.Forecast; f != nil && (f.Measure == BySpend || f.Measure == ByLevel) {
		n.add(f.Where, "A forecast in Spend or Level does not say where stock goes. Give a Quantity or a Share for each site.")
	}
	if s.Advice == FromRepeat {
		n.add(p.Stock.Where, `Advice "repeat" needs demand known now, which placing stock does not have. Choose "forecast" or "saa".`)
	}
	if s.Policy == Greedy {
		n.add(p.Stock.Where, `Policy "greedy" has nothing to go by in placing stock, since nothing is sold until later. Choose another policy.`)
	}
}

// apply returns the settings as they hold for this problem, and says where they are not what was asked.
func (m *model) apply(s Settings, n *notes) Settings {
	p := m.problem
	if s.Advice == "" {
		s.Advice = p.defaultAdvice(s.Policy, n)
	}
	if s.Advice == FromRobust && s.Policy == Hedged {
		s.Policy = Robust
	}
	if s.AutoRobustness {
		fallback := DefaultSettings().Robustness
		switch why := p.tooLarge(comparisonLimit); {
		case s.Policy != Hedged && s.Policy != CoinFlip:
			s.AutoRobustness, s.Robustness = false, fallback
		case p.scenarioCount() < 2:
			n.add("", `Robustness "auto" needs at least two scenarios to choose by, so %s is used. Add past weeks to a Scenarios sheet.`, percent(fallback))
			s.AutoRobustness, s.Robustness = false, fallback
		case why != "":
			n.add("", `Robustness "auto" is too large to score, so %s is used: %s Keep fewer scenarios.`, percent(fallback), why)
			s.AutoRobustness, s.Robustness = false, fallback
		}
	}
	if s.Policy == CoinFlip && !s.AutoRobustness && s.Robustness > m.mostRobust(CoinFlip) {
		n.add("", "With bids that differ within a site's capacity, coin-flip can promise a robustness of at most 50%%, so that is used in place of %s.", percent(s.Robustness))
		s.Robustness = m.mostRobust(CoinFlip)
	}
	if s.WholeUnits && (m.whole != m.Instance || m.stock != nil && m.stock.units != p.Stock.Quantity) {
		n.add("", "Whole units is on, so capacities and quantities that are not whole were rounded down for the plan.")
	}
	return s
}

func (p *Problem) defaultAdvice(policy Policy, n *notes) Source {
	why := p.tooLarge(saaLimit)
	switch {
	case p.Forecast != nil:
		return FromForecast
	case p.scenarioCount() > 0 && why == "":
		return FromSAA
	case p.scenarioCount() > 0:
		n.add("", "There is no forecast, and the scenarios are too large to make one from: %s The robust plan stands in for it. Add a Forecast sheet, or keep fewer scenarios.", why)
	case policy == Hedged || policy == CoinFlip:
		n.add("", "There is no forecast and there are no scenarios, so the recommendation is the robust plan, which keeps room at every site. Add a Forecast or a Scenarios sheet to steer it.")
	}
	return FromRobust
}
