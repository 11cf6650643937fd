package job

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/placement"
)

// printPrefix names the recipe below, which results that users have kept depend on: a new recipe needs a new
// prefix. It also stops a spreadsheet from taking a fingerprint for a number.
const printPrefix = "f1-"

// noiseBits are the last bits of a number, which a fingerprint ignores. They change when a workbook is saved
// again, or order lines are added up in another order. About eight digits remain.
const noiseBits = 24

// A fingerprint is the sum of the hashes of some rows, so that their order does not count.
type fingerprint uint64

func (f fingerprint) String() string { return fmt.Sprintf("%s%016x", printPrefix, uint64(f)) }

// add takes in a row of hashed names and numbers.
func (f *fingerprint) add(row ...uint64) {
	var h uint64
	for _, v := range row { // each round is the mixing step of SplitMix64
		h = (h ^ v) + 0x9e3779b97f4a7c15
		h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>27) * 0x94d049bb133111eb
		h ^= h >> 31
	}
	*f += fingerprint(h)
}

func hashNumber(x float64) uint64 {
	return (math.Float64bits(math.Abs(x)) + 1<<(noiseBits-1)) >> noiseBits
}

// A nameHasher takes names as the reader does, and remembers those that it has seen.
type nameHasher map[string]uint64

func (seen nameHasher) hash(name string) uint64 {
	h, ok := seen[name]
	if !ok {
		sum := sha256.Sum256([]byte(names.Key(name)))
		h = binary.BigEndian.Uint64(sum[:])
		seen[name] = h
	}
	return h
}

// demand hashes a demand of a problem. Its own product is empty unless the products share the sites.
func (seen nameHasher) demand(problem, product, name string) uint64 {
	var id fingerprint
	id.add(seen.hash(problem), seen.hash(product), seen.hash(name))
	return uint64(id)
}

// fingerprints sum up each part of the input that a plan rests on.
type fingerprints struct {
	sites, bids, demand, forecast, scenarios fingerprint
	tables
}

func fingerprintsOf(problems []*placement.Problem) fingerprints {
	var f fingerprints
	seen := nameHasher{}
	for _, p := range problems {
		f.addProblem(p, seen)
	}
	return f
}

func (f *fingerprints) addProblem(p *placement.Problem, seen nameHasher) {
	product := seen.hash(p.Product)
	sites := make([]uint64, len(p.Sites))
	for j, budget := range wholeBudgets(p) {
		sites[j] = seen.hash(p.Sites[j].Name)
		f.sites.add(product, sites[j], hashNumber(p.Sites[j].Capacity), hashNumber(budget))
	}
	demands, inUse := make([]uint64, len(p.Demands)), make([]bool, len(p.Demands))
	for i, d := range p.Demands {
		demands[i] = seen.demand(p.Product, d.Product, d.Name)
		if d.Quantity > 0 && p.Stock == nil {
			inUse[i] = true
			f.demand.add(demands[i], hashNumber(d.Quantity))
		}
	}
	if p.Stock != nil {
		f.demand.add(product, hashNumber(p.Stock.Quantity))
	}
	if p.Inbound != nil {
		f.addInbound(p.Inbound, seen, sites)
	}
	f.addScenarios(p, seen, demands, inUse)
	if p.Stock != nil || slices.Contains(inUse, true) { // else nothing was planned, and the Actuals may bring the first lanes
		f.addLanes(p, seen, sites, inUse)
	}
	f.addTables(p, seen, sites, demands, inUse)
	if p.Forecast == nil {
		return
	}
	f.forecast.add(product, uint64(p.Forecast.Measure))
	for _, r := range p.Forecast.Rows {
		switch {
		case r.Amount == 0:
		case p.Forecast.Measure == placement.ByRoute && p.Demands[p.Lanes[r.Index].Demand].Quantity == 0: // the Actuals can bring such rows
		case p.Forecast.Measure == placement.ByLane, p.Forecast.Measure == placement.ByRoute:
			f.forecast.add(demands[p.Lanes[r.Index].Demand], sites[p.Lanes[r.Index].Site], hashNumber(r.Amount))
		default:
			f.forecast.add(product, sites[r.Index], hashNumber(r.Amount))
		}
	}
}

// addInbound takes in each product's stock, however it is split into purchase orders, and the forecast for it.
func (f *fingerprints) addInbound(in *placement.Inbound, seen nameHasher, sites []uint64) {
	stock := map[uint64]float64{}
	for _, order := range in.Purchases {
		stock[seen.hash(order.Product)] += order.Quantity
	}
	for product, units := range stock {
		f.demand.add(product, hashNumber(units))
	}
	for _, a := range in.Forecast {
		if a.Amount > 0 {
			f.forecast.add(seen.hash(a.Product), sites[a.Site], hashNumber(a.Amount))
		}
	}
}

// addLanes takes in the lanes as the planner gave them. Entering the Actuals can bring new demands, which get copies
// of lanes that were there already: all of them if every lane is open, or those of the same name for another product.
// So lanes that all the demands have alike count once, and so do those that all the products of a name have alike.
func (f *fingerprints) addLanes(p *placement.Problem, seen nameHasher, sites []uint64, inUse []bool) {
	lanes := make([]fingerprint, len(p.Demands))
	for _, l := range p.Lanes {
		lanes[l.Demand].add(sites[l.Site], hashNumber(l.Bid))
	}
	type group struct {
		first  int // of its demands
		varied bool
	}
	join := func(g *group, i int) *group {
		if g == nil {
			return &group{first: i}
		}
		g.varied = g.varied || lanes[i] != lanes[g.first]
		return g
	}
	var all *group
	byName := map[string]*group{}
	for i, d := range p.Demands {
		if lanes[i] != 0 || inUse[i] {
			all, byName[d.Name] = join(all, i), join(byName[d.Name], i)
		}
	}
	ids := make([]uint64, len(p.Demands)) // 0 for a copy
	for i, d := range p.Demands {
		switch named := byName[d.Name]; {
		case lanes[i] == 0:
		case !all.varied && i == all.first:
			ids[i] = seen.demand(p.Product, "", "")
		case named.varied:
			ids[i] = seen.demand(p.Product, d.Product, d.Name)
		case all.varied && i == named.first:
			ids[i] = seen.demand(p.Product, "", d.Name)
		}
	}
	for _, l := range p.Lanes {
		if id := ids[l.Demand]; id != 0 {
			f.bids.add(id, sites[l.Site], hashNumber(l.Bid))
		}
	}
}

// addScenarios also marks the demands that the scenarios or the outlook use.
func (f *fingerprints) addScenarios(p *placement.Problem, seen nameHasher, demands []uint64, inUse []bool) {
	totals := make([]float64, len(p.Demands))
	for _, s := range p.Scenarios {
		for _, o := range s.Orders {
			totals[o.Demand] += o.Quantity
		}
		name := seen.hash(s.Name)
		f.scenarios.add(name, hashNumber(s.Weight))
		for _, o := range s.Orders {
			if totals[o.Demand] > 0 {
				f.scenarios.add(name, demands[o.Demand], hashNumber(totals[o.Demand]))
				totals[o.Demand], inUse[o.Demand] = 0, true
			}
		}
	}
	for _, o := range p.Outlook {
		f.scenarios.add(demands[o.Demand], hashNumber(o.Expected), hashNumber(o.Spread))
		inUse[o.Demand] = true
	}
}
