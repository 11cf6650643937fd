package adwords

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

const (
	// dust is the share of the most that a lane could carry under which its units are dropped.
	dust = 1e-10
	// whole is the relative distance from a whole number within which units are taken to be it.
	whole = 1e-12
)

// A program is a linear program over the lanes of an instance.
type program struct {
	simplex.LP
	in     *Instance
	rows   []siteRows // of the stage whose allocation is wanted
	routes []route    // likewise
}

// siteRows are the rows of one site's limits. The zero value is a site with no room.
type siteRows struct {
	money, units int32
}

// A route is the variable of a lane.
type route struct {
	v, lane int32
}

// programs keeps the memory of finished programs: a comparison solves thousands of them.
var programs = sync.Pool{New: func() any { return new(program) }}

// newProgram returns an empty program for the given number of stages. Call done when finished with it.
func (in *Instance) newProgram(stages int) *program {
	p, _ := programs.Get().(*program)
	p.Reset(stages * (len(in.lanes) + 2*len(in.demand) + 3*len(in.sites)))
	p.in, p.rows, p.routes = in, p.rows[:0], p.routes[:0]
	return p
}

func (p *program) done() {
	p.in = nil
	programs.Put(p)
}

// addLimits adds a row for each limit in room that can bind, and appends them to rows.
func (p *program) addLimits(rows []siteRows, room []Site) []siteRows {
	return p.addRows(rows, room, func(_ int, _ bool, limit float64) (lo, up float64) { return 0, limit })
}

// addRows is addLimits with the bounds of each row, for site j and its money or units, given by bounds.
func (p *program) addRows(rows []siteRows, room []Site, bounds func(j int, money bool, limit float64) (lo, up float64)) []siteRows {
	for j, limit := range room {
		var r siteRows
		if s := &p.in.sites[j]; !s.idle && limit.Capacity > 0 && limit.Budget > 0 {
			if limit = s.binding(limit); limited(limit.Budget) {
				lo, up := bounds(j, true, limit.Budget)
				r.money = p.AddRow(lo, up, limit.Budget)
			}
			if limited(limit.Capacity) {
				lo, up := bounds(j, false, limit.Capacity)
				r.units = p.AddRow(lo, up, limit.Capacity)
			}
		}
		rows = append(rows, r)
	}
	return rows
}

// addStage adds the lanes of demand, with a weight on their value. It calls added, if that is not nil, after each.
// The rest of the value is on the rows: see earn.
func (p *program) addStage(demand []float64, rows []siteRows, weight float64, added func(route)) {
	for i, quantity := range demand {
		if quantity == 0 {
			continue
		}
		begun := false
		for _, e := range p.in.lanesOf(i) {
			l := p.in.lanes[e]
			if rows[l.Site] == (siteRows{}) {
				continue
			}
			if !begun {
				p.AddSet(quantity)
				begun = true
			}
			if v := p.addLane(l, rows[l.Site], weight); added != nil {
				added(route{v, e})
			}
		}
	}
}

func (p *program) addLane(l Lane, r siteRows, weight float64) int32 {
	return p.AddLane(p.laneCost(l, r, earning{perMoney: weight}), r.money, l.Bid, r.units)
}

func (p *program) keep(r route) { p.routes = append(p.routes, r) }

// An earning is an objective at one site: so much for each unit of money spent there, and so much for each unit.
type earning struct {
	perMoney, perUnit float64
}

func value(int) earning { return earning{perMoney: 1} }

// earn sets the objective. As much of it as can be is put on the rows, not the lanes. Prices are then products
// of bids, not differences, and keep their digits however unequal the bids are.
func (p *program) earn(at func(site int) earning) {
	p.earnOnRows(p.rows, at)
	for _, r := range p.routes {
		l := p.in.lanes[r.lane]
		p.SetCost(r.v, p.laneCost(l, p.rows[l.Site], at(int(l.Site))))
	}
}

func (p *program) earnOnRows(rows []siteRows, at func(site int) earning) {
	for j, r := range rows {
		if e := at(j); r.money != simplex.NoRow {
			p.SetCost(r.money, e.perMoney)
		} else if r.units != simplex.NoRow {
			p.SetCost(r.units, e.perMoney*p.in.sites[j].low+e.perUnit)
		}
	}
}

// laneCost is the part of an earning that earnOnRows leaves to lane l.
func (p *program) laneCost(l Lane, r siteRows, e earning) float64 {
	if r.money != simplex.NoRow {
		return e.perUnit
	}
	return e.perMoney * (l.Bid - p.in.sites[l.Site].low)
}

func (p *program) solve(ctx context.Context) error { return unverified(ctx, p.Solve(ctx)) }

// unverified marks an error of the solver's own.
func unverified(ctx context.Context, err error) error {
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("%w: %w", ErrUnverified, err)
	}
	return err
}

// allocation reads the solution off the routes, cleans it, and checks it against demand and room in the instance's own terms.
func (p *program) allocation(demand []float64, room []Site) (Allocation, error) {
	x := make(Allocation, len(p.in.lanes))
	for _, r := range p.routes {
		if units := p.Value(r.v); units != 0 {
			x[r.lane] += units
		}
	}
	for e, units := range x {
		if units == 0 {
			continue
		}
		if units < dust*most(p.in.lanes[e], demand, room) {
			x[e] = 0
		} else if near := math.Round(units); math.Abs(near-units) <= whole*units {
			x[e] = near
		}
	}
	return p.in.verified(x, demand, room)
}

// most is the most that lane l could carry.
func most(l Lane, demand []float64, room []Site) float64 {
	return min(demand[l.Demand], room[l.Site].Capacity, room[l.Site].Budget/l.Bid)
}

// verified returns x, which a solve produced, if it is feasible.
func (in *Instance) verified(x Allocation, demand []float64, room []Site) (Allocation, error) {
	if _, err := in.feasible(x, demand, room); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnverified, err)
	}
	return x, nil
}
