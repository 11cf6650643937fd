package combined_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// features are added in this order. One that cannot go with those before it does nothing.
var features = []feature{
	{"scale", 1, func(d *draw) { d.scale = oneOf(d, 1, 1, 10, 100, 1e4, 1e6) }},
	{"wild quantities", 0.25, func(d *draw) { d.wild = true }},
	{"fractions", 0.4, func(d *draw) { d.fractions = true }},
	{"whole units", 0.45, func(d *draw) { d.settings.WholeUnits = true }},
	{"products", 0.45, (*draw).nameProducts},
	{"a separate product", 0.3, (*draw).nameTheProduct},
	{"network", 1, (*draw).addNetwork},
	{"volumes", 0.35, func(d *draw) { d.addProducts(func(p *placement.Product) { p.Volume = oneOf(d, 0.013, 0.5, 1, 2, 3) }) }},
	{"packs", 0.5, func(d *draw) { d.addProducts(func(p *placement.Product) { p.Pack = oneOf(d, 1., 2, 4, 6, 12) }) }},
	{"stock", 0.35, (*draw).addStock},
	{"witness", 1, (*draw).addWitness},
	{"on hand", 0.45, (*draw).addOnHand},
	{"costs", 0.3, (*draw).addCosts},
	{"limits", 1, (*draw).addLimits},
	{"vast limits", 0.2, (*draw).enlargeALimit},
	{"small limits", 0.25, (*draw).shrinkALimit},
	{"zero limits", 0.2, (*draw).closeASite},
	{"rules", 0.55, (*draw).addRules},
	{"max of 0", 0.25, (*draw).addMaxOfNothing},
	{"any rule", 0.1, (*draw).addAnyRule},
	{"daily budgets", 0.3, (*draw).addDailyBudgets},
	{"commitments", 0.3, (*draw).addCommitments},
	{"order lines", 0.2, (*draw).addOrderLines},
	{"forecast", 0.75, (*draw).addForecast},
	{"scenarios", 0.7, (*draw).addScenarios},
	{"outlook", 0.02, (*draw).addOutlook},
	{"actuals", 1, func(d *draw) { d.Actuals = d.orders() }},
	{"a flood", 0.5, (*draw).flood},
	{"policy", 1, (*draw).choosePolicy},
	{"advice", 0.2, (*draw).chooseAdvice},
	{"robustness", 0.6, (*draw).chooseRobustness},
	{"robustness by site", 0.25, (*draw).addOwnRobustness},
	{"consistency", 0.4, func(d *draw) { d.settings.Consistency = new(oneOf(d, 0, 0.5, 0.75, 0.9, 0.99, 1)) }},
	{"sales floor", 0.3, func(d *draw) { d.settings.SalesFloor = oneOf(d, 0.1, 0.3, 0.6, 1) }},
	{"paper's penalty", 0.2, func(d *draw) { d.settings.Penalty = adwords.Paper }},
	{"serve all", 0.25, func(d *draw) { d.settings.ServeAll = true }},
	{"quick", 0.3, func(d *draw) { d.settings.Quick = true }},
	{"later days", 0.25, (*draw).addDays},
	{"flights", 0.7, (*draw).addFlights},
	{"pace", 0.4, (*draw).choosePace},
}

func (d *draw) nameProducts() {
	d.products = make([]string, (2+d.IntN(2))**size)
	for k := range d.products {
		d.products[k] = fmt.Sprint("P", k)
	}
}

func (d *draw) nameTheProduct() {
	if len(d.products) == 1 {
		d.Product = "One"
	}
}

func (d *draw) addNetwork() {
	sites, regions, unit := 1+d.IntN(5)+*size/2, (1+d.IntN(4))*(1+*size/2), oneOf(d, 0.001, 0.01153, 1, 1, 100, 16100)
	value := func() float64 { return unit * oneOf(d, 1, 1, 2, 8, math.Round(100+900*d.Float64())/100) }
	var bySite []float64
	for j := range sites {
		name := fmt.Sprint("S", j)
		d.Sites, bySite = append(d.Sites, placement.Site{Name: name, Capacity: inf, Budget: inf, Where: name}), append(bySite, value())
	}
	bid := oneOf(d, func(int) float64 { return unit }, func(j int) float64 { return bySite[j] }, func(int) float64 { return value() },
		func(int) float64 { return value() })
	for _, product := range d.products {
		for i := range regions {
			for j, sure := 0, d.IntN(sites); j < sites; j++ {
				if d.chance(0.55) || i == 0 && j == sure {
					d.Lanes = append(d.Lanes, lane(len(d.Demands), j, bid(j)))
				}
			}
			d.Demands = append(d.Demands, placement.Demand{Name: fmt.Sprint("D", i), Product: product, Quantity: d.quantity()})
		}
	}
}

func (d *draw) addProducts(change func(*placement.Product)) {
	var list []placement.Product
	for _, name := range d.products {
		p := d.product(name)
		change(&p)
		list = append(list, p)
	}
	d.Products = list
}

func (d *draw) addStock() {
	d.Stock = &placement.Stock{Where: "stock"}
	if len(d.products) > 1 {
		d.Inbound = &placement.Inbound{}
	}
	for k, product := range d.products {
		total, pack := 0.0, d.product(product).Pack
		for j := range d.Sites {
			if units := d.quantity(); d.sells(product, j) {
				if d.settings.WholeUnits {
					units = pack * math.Round(units/pack)
				}
				if d.settings.WholeUnits && total == 0 && units > 0 && d.chance(0.2) {
					units += math.Floor(pack * d.Float64())
				}
				d.witness, total = append(d.witness, placement.Committed{Demand: placement.StockOf(k), Site: j, Quantity: units}), total+units
			}
		}
		if d.Stock.Quantity += total; d.Inbound != nil {
			d.Inbound.Purchases = append(d.Inbound.Purchases, placement.Purchase{Product: product, Quantity: total})
		}
	}
}

func (d *draw) addWitness() {
	sent := make([]float64, len(d.Demands))
	for _, l := range d.Lanes {
		if units := d.below(d.Demands[l.Demand].Quantity - sent[l.Demand]); !d.places() && d.chance(0.7) {
			if d.settings.WholeUnits {
				units = math.Floor(units)
			}
			d.witness = append(d.witness, placement.Committed{Demand: int(l.Demand), Site: int(l.Site), Quantity: max(0, units)})
			sent[l.Demand] += units
		}
	}
}

func (d *draw) addOnHand() {
	d.OnHand = &placement.OnHand{}
	for _, product := range d.products {
		for j, site := range d.Sites {
			units := d.quantity()
			if sent, _, _ := d.sum(d.witness, product, "", site.Name); !d.places() {
				units = d.above(sent)
			}
			d.OnHand.Holdings = append(d.OnHand.Holdings, placement.Holding{Product: product, Site: j, Units: units})
		}
	}
}

// addCosts has no price half of the time, so that all is to be served.
func (d *draw) addCosts() {
	price := 0.0
	for _, l := range d.Lanes {
		price = max(price, 2*l.Bid)
	}
	d.Costs = &placement.Costs{StandIn: oneOf(d, 0, price)}
	for _, l := range d.Lanes {
		d.Costs.PerUnit = append(d.Costs.PerUnit, price-l.Bid)
	}
}

// spends reports whether the problem can have budgets, and rules on spend.
func (d *draw) spends() bool { return !d.places() && (d.Costs == nil || d.Costs.StandIn == 0) }

func (d *draw) addLimits() {
	budgets := oneOf(d, 0, 0.5, 1)
	for j := range d.Sites {
		site := &d.Sites[j]
		_, volume, spend := d.sum(d.witness, "", "", site.Name)
		if _, held := d.held("", j); d.places() {
			volume += held
		}
		if d.spends() && d.chance(budgets) {
			site.Budget = d.above(spend)
		}
		if needed := site.Budget == inf && d.OnHand == nil && !d.places(); needed || d.chance(0.85-0.6*budgets) {
			site.Capacity = d.above(volume)
		}
	}
}

func (d *draw) enlargeALimit() {
	site := &d.Sites[d.IntN(len(d.Sites))]
	*oneOf(d, &site.Capacity, &site.Budget) *= math.Pow(10, 6*d.Float64())
}

// shrinkALimit takes the witness off a site, and gives that any limit at all.
func (d *draw) shrinkALimit() {
	j := d.IntN(len(d.Sites))
	if site := &d.Sites[j]; !d.places() {
		d.witness = slices.DeleteFunc(d.witness, func(row placement.Committed) bool { return row.Site == j })
		if site.Capacity = min(site.Capacity, d.quantity()*d.Float64()); d.spends() {
			site.Budget = oneOf(d, site.Budget, d.quantity())
		}
	}
}

func (d *draw) closeASite() {
	j := d.IntN(len(d.Sites))
	if units, _, _ := d.sum(d.witness, "", "", d.Sites[j].Name); d.places() && units > 0 {
		return
	}
	d.witness = slices.DeleteFunc(d.witness, func(row placement.Committed) bool { return row.Site == j })
	if d.spends() && d.chance(0.5) {
		d.Sites[j].Budget = 0
	} else {
		d.Sites[j].Capacity = 0
	}
}

// newRule covers a lane, and what shares some of its names.
func (d *draw) newRule() placement.Rule {
	l := oneOf(d, d.Lanes...)
	r := placement.Rule{
		Product: oneOf(d, "", d.Demands[l.Demand].Product), Site: oneOf(d, "", d.Sites[l.Site].Name, d.Sites[l.Site].Name),
		Spend: d.spends() && d.chance(0.35), Max: inf, Where: fmt.Sprint("rule ", len(d.Rules)),
	}
	if !d.places() && d.chance(0.4) {
		r.Demand = d.Demands[l.Demand].Name
	}
	return r
}

func (d *draw) addRules() {
	for range 1 + d.IntN(3) {
		r := d.newRule()
		sum := d.ruleSum(d.witness, r)
		bounds := oneOf(d, [2]float64{d.below(sum), inf}, [2]float64{0, d.above(sum)}, [2]float64{d.below(sum), d.above(sum)}, [2]float64{sum, sum})
		if r.Min, r.Max = bounds[0], bounds[1]; r.Max == inf && !d.settings.WholeUnits && d.chance(0.3) {
			r.Min = sum * (1 + 9e-7*d.Float64()) // it may be missed by a rounding error
		}
		d.Rules = append(d.Rules, r)
	}
}

func (d *draw) addMaxOfNothing() {
	for range 5 {
		if r := d.newRule(); d.ruleSum(d.witness, r) == 0 {
			r.Max = 0
			d.Rules = append(d.Rules, r)
			return
		}
	}
}

func (d *draw) addAnyRule() {
	r, amount := d.newRule(), d.quantity()
	*oneOf(d, &r.Min, &r.Max) = amount
	sum := d.ruleSum(d.witness, r)
	d.Rules, d.feasible = append(d.Rules, r), sum >= r.Min && sum <= r.Max
}

// pace returns that of a site, which it adds if there is none.
func (d *draw) pace(site int) *placement.Pace {
	k := slices.IndexFunc(d.Pacing, func(p placement.Pace) bool { return p.Site == site })
	if k < 0 {
		name, spent := d.Sites[site].Name, oneOf(d, 0, math.Round(d.quantity()))
		k, d.Pacing = len(d.Pacing), append(d.Pacing, placement.Pace{
			Site: site, Budget: d.Sites[site].Budget + spent, Spent: spent, Daily: inf, DailyWhere: "rule daily " + name, CommitmentWhere: "owed " + name,
		})
	}
	return &d.Pacing[k]
}

func (d *draw) addDailyBudgets() {
	for j, site := range d.Sites {
		if _, _, spend := d.sum(d.witness, "", "", site.Name); d.spends() && d.chance(0.6) {
			d.pace(j).Daily = d.above(spend)
			if d.chance(0.4) {
				d.pace(j).Daily = d.quantity() * d.Float64()
				d.feasible = d.feasible && (d.pace(j).Daily >= spend || !slices.ContainsFunc(d.Rules, func(r placement.Rule) bool { return r.Min > 0 }))
			}
		}
	}
}

func (d *draw) addCommitments() {
	for j := range d.Sites {
		if !d.places() && d.chance(0.6) {
			p := d.pace(j)
			p.Commitment, p.Delivered = d.quantity()*oneOf(d, 1., 3), oneOf(d, 0, d.quantity())
		}
	}
}

func (d *draw) addOrderLines() {
	for i, demand := range d.Demands {
		for rest := demand.Quantity; rest > 0 && !d.places() && d.chance(0.8); {
			units := d.below(rest)
			d.Orders, rest = append(d.Orders, placement.OrderLine{Number: fmt.Sprint(d.IntN(4)), Demand: i, Quantity: units}), rest-units
		}
	}
}

// addForecast follows the witness half of the time.
func (d *draw) addForecast() {
	f := &placement.Forecast{Measure: oneOf(d, placement.ByQuantity, placement.ByShare), Where: "forecast"}
	follows := d.chance(0.5)
	switch {
	case follows && d.places():
		f.Measure = placement.ByQuantity
	case follows:
		f.Measure = placement.ByLane
	case !d.places():
		f.Measure = oneOf(d, f.Measure, f.Measure, placement.ByLane, placement.ByRoute, placement.ByLevel, placement.BySpend)
	}
	if f.Measure == placement.BySpend && !d.spends() {
		f.Measure = placement.ByLevel
	}
	amount := func(product, demand string, site int) float64 {
		switch units, _, _ := d.sum(d.witness, product, demand, d.Sites[site].Name); {
		case follows:
			return units
		case f.Measure == placement.ByShare || f.Measure == placement.ByLevel || f.Measure == placement.ByRoute:
			return oneOf(d, 0, 0.5, 1, d.Float64())
		}
		return d.quantity()
	}
	for e, l := range d.Lanes {
		if demand := d.Demands[l.Demand]; f.Measure == placement.ByLane || f.Measure == placement.ByRoute {
			f.Rows = append(f.Rows, placement.ForecastRow{Index: e, Amount: amount(demand.Product, demand.Name, int(l.Site))})
		}
	}
	for j := 0; j < len(d.Sites) && f.Measure != placement.ByLane && f.Measure != placement.ByRoute; j++ {
		if d.Inbound == nil {
			f.Rows = append(f.Rows, placement.ForecastRow{Index: j, Amount: amount("", "", j)})
			continue
		}
		for _, product := range d.products {
			d.Inbound.Forecast = append(d.Inbound.Forecast, placement.Allotment{Product: product, Site: j, Amount: amount(product, "", j)})
		}
	}
	d.Forecast = f
}

func (d *draw) addScenarios() {
	for k := range 1 + d.IntN(4) {
		d.Scenarios = append(d.Scenarios, placement.Scenario{Name: fmt.Sprint("W", k), Weight: oneOf(d, 1., 1, 3), Orders: d.orders()})
	}
}

func (d *draw) addOutlook() {
	for i := range d.Demands {
		expected := d.quantity()
		d.Outlook = append(d.Outlook, placement.Outlook{Demand: i, Expected: expected, Spread: expected * oneOf(d, 0, 0.3, 1)})
	}
}

// flood makes the Actuals what a certificate fears most: all that fits of a few demands, and nothing of the others.
func (d *draw) flood() {
	for k := range d.Actuals {
		d.Actuals[k].Quantity = oneOf(d, 0, 0, 1e7, 100*d.scale)
	}
}

func (d *draw) choosePolicy() {
	options := []placement.Policy{placement.DefaultPolicy, placement.Tailored, placement.Tailored, placement.Robust, placement.Usual}
	for policy, offered := range []bool{d.Inbound == nil, d.Inbound == nil, !d.places(), d.Forecast != nil, d.Scenarios != nil} {
		if offered {
			options = append(options, []placement.Policy{
				placement.Hedged, placement.CoinFlip, placement.Greedy, placement.FollowForecast, placement.FollowSAA,
			}[policy])
		}
	}
	d.settings.Policy = oneOf(d, options...)
}

func (d *draw) chooseAdvice() {
	if source := oneOf(d, placement.FromSAA, placement.FromRepeat); source == placement.FromSAA && d.Scenarios != nil ||
		source == placement.FromRepeat && !d.places() {
		d.settings.Advice = source
	}
}

func (d *draw) chooseRobustness() {
	d.settings.Robustness, d.settings.AutoRobustness = oneOf(d, 0, 0.3, 0.5, 0.7, 0.75), d.chance(0.1)
	if d.settings.Policy == placement.Tailored && d.chance(0.3) {
		d.settings.Robustness = oneOf(d, 0.8, 0.9, 1)
	}
}

func (d *draw) addOwnRobustness() {
	for j := range d.Sites {
		if d.chance(0.6) {
			d.Robustness = append(d.Robustness, placement.SiteRobustness{Site: j, Robustness: oneOf(d, 0, 0.3, 0.5, 0.75)})
		}
	}
}
