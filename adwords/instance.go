package adwords

import (
	"fmt"
	"math"
	"slices"
)

// sameBid is the relative difference within which two bids are one, such as a price less a cost worked out twice.
const sameBid = 1e-12

// An Instance is the sites, the lanes of both stages, and the demand of the first.
// It never changes, and its methods may be called from many goroutines at once.
type Instance struct {
	sites  []site
	limits []Site // without those that cannot bind
	demand []float64
	lanes  []Lane
	// The lanes of demand i are byDemand[first[i]:first[i+1]].
	first, byDemand []int32
	setting         Setting
}

type site struct {
	low, top float64 // the range of its bids; 1 if it has no lane
	worth    float64
	idle     bool
}

// New checks and indexes an instance. Demand holds the first-stage quantity of every demand that a lane names.
// The slices must not be changed afterwards.
func New(sites []Site, demand []float64, lanes []Lane) (*Instance, error) {
	in := &Instance{sites: make([]site, len(sites)), limits: make([]Site, len(sites)), demand: demand, lanes: lanes}
	if err := in.checkDemand(demand); err != nil {
		return nil, err
	}
	if err := in.index(); err != nil {
		return nil, err
	}
	for j, limit := range sites {
		if !(limit.Capacity >= 0 && limit.Budget >= 0) || math.IsInf(min(limit.Capacity, limit.Budget), 1) {
			return nil, fmt.Errorf("adwords: site %d needs a capacity or a budget, and neither may be negative: %+v", j, limit)
		}
		s := &in.sites[j]
		if s.idle = s.top == 0; s.idle {
			s.low, s.top = 1, 1
		}
		s.worth = min(limit.Budget, limit.Capacity*s.top)
		in.limits[j] = s.binding(limit)
	}
	in.setting = in.classify()
	return in, nil
}

// index groups the lanes by demand, and finds the range of bids at each site.
func (in *Instance) index() error {
	in.first, in.byDemand = make([]int32, len(in.demand)+1), make([]int32, len(in.lanes))
	for e, l := range in.lanes {
		if l.Demand < 0 || int(l.Demand) >= len(in.demand) || l.Site < 0 || int(l.Site) >= len(in.sites) || !(l.Bid > 0) || math.IsInf(l.Bid, 1) {
			return fmt.Errorf("adwords: lane %d needs a known demand and site, and a positive, finite bid: %+v", e, l)
		}
		in.first[l.Demand+1]++
		s := &in.sites[l.Site]
		if s.top == 0 || l.Bid < s.low {
			s.low = l.Bid
		}
		s.top = max(s.top, l.Bid)
	}
	for i := range in.demand {
		in.first[i+1] += in.first[i]
	}
	next := slices.Clone(in.first)
	for e, l := range in.lanes {
		in.byDemand[next[l.Demand]] = int32(e)
		next[l.Demand]++
	}
	seenBy := make([]int32, len(in.sites))
	for _, e := range in.byDemand {
		l := in.lanes[e]
		if seenBy[l.Site] == l.Demand+1 {
			return fmt.Errorf("adwords: demand %d has two lanes to site %d", l.Demand, l.Site)
		}
		seenBy[l.Site] = l.Demand + 1
	}
	return nil
}

func (in *Instance) lanesOf(demand int) []int32 {
	return in.byDemand[in.first[demand]:in.first[demand+1]]
}

// binding drops a limit that the other one implies.
func (s *site) binding(limit Site) Site {
	if limit.Capacity*s.low >= limit.Budget {
		limit.Capacity = math.Inf(1)
	} else if limit.Capacity*s.top <= limit.Budget {
		limit.Budget = math.Inf(1)
	}
	return limit
}

func (in *Instance) classify() Setting {
	setting, low, top := VertexWeighted, math.Inf(1), 0.0
	for j, s := range in.sites {
		if s.idle || s.worth == 0 {
			continue
		}
		low, top = min(low, s.low), max(top, s.top)
		if s.low < s.top*(1-sameBid) {
			if in.limits[j].Capacity*s.low < s.worth*(1-sameBid) {
				return EdgeWeighted
			}
			setting = Adwords
		}
	}
	if low >= top*(1-sameBid) {
		return Unweighted
	}
	return setting
}

// Setting is the narrowest class that the instance falls in. Closed and idle sites do not count.
func (in *Instance) Setting() Setting { return in.setting }

// Consistency is the consistency that goes with a robustness: 2 sqrt(1-R) - (1-R). No algorithm can promise more.
func Consistency(robustness float64) float64 {
	return 2*math.Sqrt(1-robustness) - (1 - robustness)
}

func (in *Instance) checkDemand(demand []float64) error {
	if len(demand) != len(in.demand) {
		return fmt.Errorf("adwords: %d quantities for %d demands", len(demand), len(in.demand))
	}
	for i, q := range demand {
		if !(q >= 0) || math.IsInf(q, 1) {
			return fmt.Errorf("adwords: demand %d has the quantity %v", i, q)
		}
	}
	return nil
}

func limited(limit float64) bool { return limit <= math.MaxFloat64 }
