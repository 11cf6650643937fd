package combined_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// shuffled returns a changed copy of each item, in another order.
func shuffled[T any](d *draw, list []T, change func(*T)) []T {
	list = slices.Clone(list)
	d.Shuffle(len(list), func(a, b int) { list[a], list[b] = list[b], list[a] })
	for k := range list {
		change(&list[k])
	}
	return list
}

// renamed is the same problem with other names for its sites and products, and its sites and tables in another order.
func (d *draw) renamed() *placement.Problem {
	p, at, name := *d.Problem, d.Perm(len(d.Sites)), map[string]string{}
	for k, other := range d.Perm(len(d.products)) {
		name[d.products[k]] = d.products[other]
	}
	p.Sites = slices.Clone(p.Sites)
	for j, other := range d.Perm(len(d.Sites)) {
		name[d.Sites[j].Name] = fmt.Sprint("Depot ", other)
		p.Sites[at[j]] = d.Sites[j]
		p.Sites[at[j]].Name = name[d.Sites[j].Name]
	}
	if p.Product != "" {
		p.Product = "Another"
	}
	p.Demands, p.Lanes = slices.Clone(p.Demands), slices.Clone(p.Lanes)
	for i := range p.Demands {
		p.Demands[i].Product = name[p.Demands[i].Product]
	}
	for e := range p.Lanes {
		p.Lanes[e].Site = int32(at[p.Lanes[e].Site])
	}
	p.Products = shuffled(d, p.Products, func(x *placement.Product) { x.Name = name[x.Name] })
	p.Rules = shuffled(d, p.Rules, func(x *placement.Rule) { x.Product, x.Site = name[x.Product], name[x.Site] })
	p.Robustness = shuffled(d, p.Robustness, func(x *placement.SiteRobustness) { x.Site = at[x.Site] })
	p.Pacing = shuffled(d, p.Pacing, func(x *placement.Pace) { x.Site = at[x.Site] })
	if p.Calendar != nil {
		p.Calendar = new(*p.Calendar)
		p.Calendar.Flights = shuffled(d, p.Calendar.Flights, func(x *placement.Flight) { x.Site = at[x.Site] })
	}
	if p.OnHand != nil {
		p.OnHand = &placement.OnHand{Holdings: shuffled(d, p.OnHand.Holdings, func(x *placement.Holding) { x.Product, x.Site = name[x.Product], at[x.Site] })}
	}
	if f := p.Forecast; f != nil {
		p.Forecast = &placement.Forecast{Measure: f.Measure, Rows: shuffled(d, f.Rows, func(x *placement.ForecastRow) {
			if f.Measure != placement.ByLane && f.Measure != placement.ByRoute {
				x.Index = at[x.Index]
			}
		})}
	}
	if in := p.Inbound; in != nil {
		p.Inbound = &placement.Inbound{
			Purchases: shuffled(d, in.Purchases, func(x *placement.Purchase) { x.Product = name[x.Product] }),
			Forecast:  shuffled(d, in.Forecast, func(x *placement.Allotment) { x.Product, x.Site = name[x.Product], at[x.Site] }),
		}
	}
	return &p
}

// totals are the figures of a result that no name may change.
func totals(r *placement.Result) map[string]float64 {
	all := map[string]float64{"R": r.Settings.Robustness}
	add := func(of string, g adwords.Guarantee) {
		all[of+"robustness"], all[of+"consistency"] = g.Robustness, g.Consistency
	}
	for of, t := range map[string]placement.Totals{"plan's ": r.Plan, "advice's ": r.Advice} {
		all[of+"value"], all[of+"units"] = t.Value, t.Units
		add(of, t.Certified)
	}
	if r.Stocking != nil {
		add("sales ", r.Stocking.Plan)
	}
	if r.Comparison != nil {
		for k, score := range r.Comparison.Scores {
			all[fmt.Sprint("mean ", k)], all[fmt.Sprint("held-out mean ", k)] = score.InSample, score.HeldOut
		}
	}
	return all
}

func changedTotals(a, b *placement.Result) (f faults) {
	others := totals(b)
	for name, total := range totals(a) {
		f.unless(!(math.Abs(total-others[name]) > 1e-9*max(1, total)), "renaming changes the %s from %v to %v", name, total, others[name])
	}
	slices.Sort(f)
	return f[:min(len(f), 1)]
}
