package ship

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// A habit is the planner's own way: the forecast, or else the best lanes first.
type habit struct{ *shipModel }

// Usual serves all that can be served where there is no price, as every policy does: no gain may rest on the stand-in alone.
func (m habit) Usual(ctx context.Context, forecast adwords.Allocation, _ []adwords.Scenario) (adwords.Allocation, error) {
	x, err := m.byRule(ctx, forecast)
	if err != nil || !problem.ServesAll(m.Problem) || num.Left(num.Sum(m.Demand), num.Sum(x)) == 0 {
		return x, err
	}
	x, _, err = m.exact.Blendable(ctx, x)
	return x, err
}

// byRule passes on the units that a limit or a rule cut, since no planner abandons an order that another site can fill.
func (m habit) byRule(ctx context.Context, forecast adwords.Allocation) (adwords.Allocation, error) {
	if forecast != nil {
		wanted, most := m.meant(forecast)
		return m.bestFirst(ctx, forecast, wanted, most)
	}
	x, err := m.bestFirst(ctx, make(adwords.Allocation, len(m.Lanes)), m.Demand, nil)
	if err != nil || len(m.in.BrokenRules(x)) == 0 {
		return x, err
	}
	if x, err = m.in.Conform(ctx, x); err != nil {
		return nil, err
	}
	return m.bestFirst(ctx, x, m.Demand, nil)
}

// meant is what the forecast would allocate of each demand if nothing cut it. A forecast by site does not say which demand that is,
// so it gets a bound on all that may be added, which is nil otherwise.
func (m habit) meant(forecast adwords.Allocation) (wanted []float64, most *network.Bound) {
	f := m.Problem.Forecast
	if problem.ServesAll(m.Problem) { // with no price, nothing is gained by holding back
		return m.Demand, nil
	}
	if problem.IsByLane(f) {
		wanted = m.in.Served(forecaster(m).laneForecast())
		for i := range wanted {
			wanted[i] = min(wanted[i], m.Demand[i])
		}
		return wanted, nil
	}
	most = &network.Bound{Rule: problem.Rule{Spend: f.Measure == problem.BySpend}, Lanes: make([]int32, len(m.Lanes))}
	for e := range most.Lanes {
		most.Lanes[e] = int32(e)
	}
	room, uses := m.RoomAfter(forecast), m.in.Use(forecast)
	for j, asked := range forecaster(m).siteForecast() {
		isFull := room.Sites[j].Capacity == 0 || room.Sites[j].Budget == 0
		switch u := uses[j]; {
		case !isFull && m.Held == nil && len(m.Bounds) == 0: // only the demand fell short
		case f.Measure == problem.BySpend:
			most.Max += asked - u.Spend
		case f.Measure != problem.ByLevel:
			most.Max += asked - u.Units
		case u.Fill > 0 && !isFull: // a level is within the limits, so only rules can cut it
			most.Max += u.Units * (asked/u.Fill - 1) * min(1, float64(len(m.Bounds)))
		}
	}
	most.Max = m.SumOf(*most, forecast) + max(0, most.Max)
	return m.Demand, most
}

// A filler adds units to a first stage, within what is left of each demand, limit and upper bound.
type filler struct {
	*shipModel
	x       adwords.Allocation
	wanted  []float64
	room    network.Room
	bounds  []network.Bound
	free    []float64       // of each bound
	boundBy map[int32][]int // by lane
}

// bestFirst adds to x what it lacks of the wanted units, on the lanes from the highest bid down. Those of one bid take together the most that they can.
func (m habit) bestFirst(ctx context.Context, x adwords.Allocation, wanted []float64, most *network.Bound) (adwords.Allocation, error) {
	f := &filler{shipModel: m.shipModel, x: slices.Clone(x), wanted: m.in.Served(x), room: m.RoomAfter(x), boundBy: map[int32][]int{}}
	for i, served := range f.wanted {
		f.wanted[i] = num.Left(wanted[i], served)
	}
	bounds := m.Bounds
	if most != nil {
		if num.Left(most.Max, m.SumOf(*most, x)) == 0 {
			return x, nil
		}
		bounds = append(slices.Clip(bounds), *most)
	}
	for _, b := range bounds {
		if math.IsInf(b.Max, 1) {
			continue
		}
		for _, e := range b.Lanes {
			f.boundBy[e] = append(f.boundBy[e], len(f.bounds))
		}
		f.bounds, f.free = append(f.bounds, b), append(f.free, num.Left(b.Max, m.SumOf(b, x)))
	}
	type entry struct {
		bid  float64
		lane int32
	}
	var order []entry
	for e, l := range m.Lanes {
		if f.fits(int32(e)) > 0 {
			order = append(order, entry{l.Bid, int32(e)})
		}
	}
	slices.SortFunc(order, func(a, b entry) int { return cmp.Or(cmp.Compare(b.bid, a.bid), cmp.Compare(a.lane, b.lane)) })
	var tied []int32
	for k, at := range order {
		if f.fits(at.lane) > 0 {
			tied = append(tied, at.lane)
		}
		if k+1 == len(order) || order[k+1].bid != at.bid {
			if err := f.fill(ctx, tied); err != nil {
				return nil, err
			}
			tied = tied[:0]
		}
	}
	return m.in.Fit(num.NearestWhole(f.x)), ctx.Err()
}

// fits is the most that one more lane can take.
func (f *filler) fits(e int32) float64 {
	l := f.Lanes[e]
	site := f.room.Sites[l.Site]
	units := min(f.wanted[l.Demand], f.StockOn(int(e), f.room), site.Capacity/f.VolumeOn(l), site.Budget/l.Bid)
	for _, k := range f.boundBy[e] {
		units = min(units, f.free[k]/f.Takes(f.bounds[k], e))
	}
	return units
}

func (f *filler) add(e int32, units float64) {
	l := f.Lanes[e]
	site := &f.room.Sites[l.Site]
	f.x[e] += units
	f.wanted[l.Demand] = num.Left(f.wanted[l.Demand], units)
	site.Capacity, site.Budget = num.Left(site.Capacity, units*f.VolumeOn(l)), num.Left(site.Budget, units*l.Bid)
	if f.Held != nil {
		held := &f.room.Held[f.HoldingOf[e]]
		held.Units = num.Left(held.Units, units)
	}
	for _, k := range f.boundBy[e] {
		f.free[k] = num.Left(f.free[k], units*f.Takes(f.bounds[k], e))
	}
}

// fill takes lanes of one bid, in their order. It needs a program only if a demand has a choice among them, or a bound may cut across.
func (f *filler) fill(ctx context.Context, lanes []int32) error {
	tangled := false
	for k, e := range lanes {
		tangled = tangled || k > 0 && f.Lanes[e].Demand == f.Lanes[lanes[k-1]].Demand || len(f.boundBy[e]) > 1
	}
	if tangled && len(lanes) > 1 {
		return f.fillTogether(ctx, lanes)
	}
	if len(lanes) > 1 { // the smallest units fit most, and of like ones a planner sends first those that would lose most elsewhere
		next := make(map[int32]float64, len(lanes))
		for _, e := range lanes {
			next[e] = f.nextBid(e)
		}
		slices.SortStableFunc(lanes, func(a, b int32) int {
			return cmp.Or(cmp.Compare(f.VolumeOn(f.Lanes[a]), f.VolumeOn(f.Lanes[b])), cmp.Compare(next[a], next[b]))
		})
	}
	for _, e := range lanes {
		f.add(e, f.fits(e))
	}
	return nil
}

// nextBid is the best that the demand of a lane could still get on another, or 0.
func (f *filler) nextBid(e int32) (bid float64) {
	for _, step := range [...]int32{-1, 1} {
		for at := e + step; at >= 0 && int(at) < len(f.Lanes) && f.Lanes[at].Demand == f.Lanes[e].Demand; at += step {
			if f.Lanes[at].Bid > bid && f.fits(at) > 0 {
				bid = f.Lanes[at].Bid
			}
		}
	}
	return bid
}

// fillTogether solves the network of just these lanes for the most units, with fills as even as they can be.
func (f *filler) fillTogether(ctx context.Context, lanes []int32) error {
	var n adwords.Network
	siteAt, demandAt, productAt, held, ruleAt := map[int32]int32{}, map[int32]int32{}, map[int32]int32{}, map[int32]bool{}, map[int]int{}
	number := func(at map[int32]int32, key int32, add func()) int32 {
		if _, known := at[key]; !known {
			at[key] = int32(len(at))
			add()
		}
		return at[key]
	}
	for k, e := range lanes {
		l, product := f.Lanes[e], int32(0)
		if f.ProductOf != nil {
			product = number(productAt, f.ProductOf[l.Demand], func() { n.Volume = append(n.Volume, f.VolumeOn(l)) })
		}
		site := number(siteAt, l.Site, func() { n.Sites = append(n.Sites, f.room.Sites[l.Site]) })
		demand := number(demandAt, l.Demand, func() { n.Demand, n.Product = append(n.Demand, f.wanted[l.Demand]), append(n.Product, product) })
		n.Lanes = append(n.Lanes, adwords.Lane{Demand: demand, Site: site, Bid: l.Bid})
		if f.Held != nil && !held[f.HoldingOf[e]] {
			held[f.HoldingOf[e]], n.OnHand = true, append(n.OnHand, adwords.Holding{Product: product, Site: site, Units: f.StockOn(int(e), f.room)})
		}
		for _, b := range f.boundBy[e] {
			if _, known := ruleAt[b]; !known {
				ruleAt[b], n.Rules = len(n.Rules), append(n.Rules, adwords.Rule{Spend: f.bounds[b].Spend, Max: f.free[b]})
			}
			n.Rules[ruleAt[b]].Lanes = append(n.Rules[ruleAt[b]].Lanes, int32(k))
		}
	}
	if f.ProductOf == nil {
		n.Product = nil
	}
	in, err := adwords.NewNetwork(ctx, n)
	if err != nil {
		return err
	}
	const unitsFirst = true
	x, err := in.Within(ctx, slices.Repeat([]adwords.Site{{Capacity: math.Inf(1), Budget: math.Inf(1)}}, len(n.Sites)), unitsFirst)
	for k, units := range num.NearestWhole(x) {
		f.add(lanes[k], min(units, f.fits(lanes[k])))
	}
	return err
}
