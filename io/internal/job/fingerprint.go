package job

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/names"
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

// fingerprints sum up each part of the input that a plan rests on.
type fingerprints struct {
	sites, demand, forecast, scenarios fingerprint

	// Entering the Actuals can bring new demands, and with them new lanes; changing the demand changes which
	// lanes are in use. The bids have changed only if both of these have.
	bids, bidsInUse fingerprint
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
	for j, s := range p.Sites {
		sites[j] = seen.hash(s.Name)
		f.sites.add(product, sites[j], hashNumber(s.Capacity), hashNumber(s.Budget))
	}
	demands, inUse := make([]uint64, len(p.Demands)), make([]bool, len(p.Demands))
	for i, d := range p.Demands {
		var id fingerprint
		id.add(product, seen.hash(d.Product), seen.hash(d.Name))
		demands[i] = uint64(id)
		if d.Quantity > 0 && p.Stock == nil {
			inUse[i] = true
			f.demand.add(demands[i], hashNumber(d.Quantity))
		}
	}
	if p.Stock != nil {
		f.demand.add(product, hashNumber(p.Stock.Quantity))
	}
	f.addScenarios(p, seen, demands, inUse)

	noneInUse := !slices.Contains(inUse, true)
	for _, l := range p.Lanes {
		f.bids.add(demands[l.Demand], sites[l.Site], hashNumber(l.Bid))
		if noneInUse || inUse[l.Demand] {
			f.bidsInUse.add(demands[l.Demand], sites[l.Site], hashNumber(l.Bid))
		}
	}
	if p.Forecast == nil {
		return
	}
	f.forecast.add(product, uint64(p.Forecast.Measure))
	for _, r := range p.Forecast.Rows {
		switch {
		case r.Amount == 0:
		case p.Forecast.Measure == placement.ByLane:
			f.forecast.add(demands[p.Lanes[r.Index].Demand], sites[p.Lanes[r.Index].Site], hashNumber(r.Amount))
		default:
			f.forecast.add(product, sites[r.Index], hashNumber(r.Amount))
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
