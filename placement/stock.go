package placement

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A stock problem lets the first stage choose the space left empty: one further demand, the last,
// with a lane to every site at the highest bid. What is placed is the rest of each capacity.
type stock struct {
	units     float64 // to place
	bid       float64
	firstLane int // the lane to site j of the instance is firstLane + j
	// seer is the instance in which the empty space outbids every sale, so that all of it is always left.
	seer func() (*adwords.Instance, error)
}

func (m *model) addStock(wholeUnits bool) {
	s := &stock{units: stockUnits(m.problem, wholeUnits), bid: math.SmallestNonzeroFloat64, firstLane: len(m.lanes)}
	for _, l := range m.lanes {
		s.bid = max(s.bid, l.Bid)
	}
	for j, site := range m.problem.Sites {
		if m.sites[m.siteAt[j]].Budget = math.Inf(1); m.idle[j] || site.closed() {
			m.sites[m.siteAt[j]].Capacity = 0
		}
	}
	for j := range m.sites {
		m.lanes = append(m.lanes, adwords.Lane{Demand: int32(len(m.demand)), Site: int32(j), Bid: s.bid})
	}
	clear(m.demand)
	m.demand, m.stock = append(m.demand, max(0, totalCapacity(m.sites)-s.units)), s
	s.seer = sync.OnceValues(func() (*adwords.Instance, error) {
		lanes := slices.Clone(m.lanes)
		for j := range m.sites {
			lanes[s.firstLane+j].Bid *= 2
		}
		return adwords.New(m.sites, m.demand, lanes)
	})
}

// bestSales is what the best placement for a known demand sells. The sales are added up by themselves,
// since taking the empty space off a total would lose their digits where the capacity is vast.
func (m *model) bestSales(ctx context.Context, later []float64) (float64, error) {
	in, err := m.stock.seer()
	if err != nil {
		return 0, err
	}
	both := slices.Clone(later)
	both[len(both)-1] = m.demand[len(both)-1]
	x, err := in.SecondStage(ctx, make(adwords.Allocation, len(m.lanes)), both)
	if err != nil {
		return 0, err
	}
	return in.Value(x[:m.stock.firstLane]), nil
}

func stockUnits(p *Problem, wholeUnits bool) float64 {
	if wholeUnits {
		return floor(p.Stock.Quantity)
	}
	return p.Stock.Quantity
}

func totalCapacity(sites []adwords.Site) float64 {
	total := 0.0
	for _, s := range sites {
		total += s.Capacity
	}
	return total
}

// emptyValue is what the empty space counts for in the guarantees; 0 without stock.
func (m *model) emptyValue() float64 {
	if m.stock == nil {
		return 0
	}
	return m.stock.bid * m.demand[len(m.demand)-1]
}

// leaveEmpty is the first stage that places the given units, by the instance's sites.
func (m *model) leaveEmpty(placed []float64) adwords.Allocation {
	x := make(adwords.Allocation, len(m.lanes))
	for j, units := range placed {
		x[m.stock.firstLane+j] = max(0, m.sites[j].Capacity-units)
	}
	return m.Fit(x)
}

// placed is the inverse of leaveEmpty. It drops the digits that the subtraction from the capacity has made up,
// and what that changes of the total goes to the site that can best take it.
func (m *model) placed(x adwords.Allocation) []float64 {
	placed, rest := make([]float64, len(m.sites)), m.stock.units
	for j, s := range m.sites {
		if units := s.Capacity - x[m.stock.firstLane+j]; units > rounding*min(s.Capacity, m.stock.units) {
			scale := math.Pow10(13 - int(math.Ceil(math.Log10(s.Capacity))))
			placed[j] = min(math.Round(units*scale)/scale, s.Capacity)
		}
		rest -= placed[j]
	}
	if math.Abs(rest) > 1e-14*m.stock.units {
		play := func(j int) float64 { return min(placed[j], m.sites[j].Capacity-placed[j]) }
		best := 0
		for j := range placed {
			if play(j) > play(best) {
				best = j
			}
		}
		placed[best] = max(0, min(placed[best]+rest, m.sites[best].Capacity))
	}
	return placed
}

// worstSales is the least share of hindsight that the placed units sell: when all demand comes to the site worst stocked for it.
func (m *model) worstSales(placed []float64) float64 {
	worst := 1.0
	for j, s := range m.sites {
		if most := min(s.Capacity, m.stock.units); most > 0 {
			worst = min(worst, placed[j]/most)
		}
	}
	return worst
}

// stockForecast is the forecast in units at each of the instance's sites, as it was given.
func (m *model) stockForecast() []float64 {
	f, asked := m.problem.Forecast, make([]float64, len(m.sites))
	for _, row := range f.Rows {
		switch f.Measure {
		case ByLane:
			asked[m.siteAt[m.problem.Lanes[row.Index].Site]] += row.Amount
		case ByShare:
			asked[m.siteAt[row.Index]] += row.Amount * m.stock.units
		default:
			asked[m.siteAt[row.Index]] += row.Amount
		}
	}
	return asked
}

// spread scales the asked units to the stock, within the capacities. Only what the sites
// that were asked for cannot hold goes to the others, in proportion to their capacity.
func (m *model) spread(asked []float64) []float64 {
	placed, rest := make([]float64, len(asked)), m.stock.units
	var order []int // the sites asked for, in the order in which scaling up fills them
	total, spare := 0.0, 0.0
	for j, units := range asked {
		if units > 0 && m.sites[j].Capacity > 0 {
			order, total = append(order, j), total+units
		} else {
			spare += m.sites[j].Capacity
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(m.sites[a].Capacity/asked[a], m.sites[b].Capacity/asked[b])
	})
	for _, j := range order {
		placed[j] = min(m.sites[j].Capacity, asked[j]*(rest/max(total, asked[j])))
		rest, total = max(0, rest-placed[j]), total-asked[j]
	}
	if rest > rounding*m.stock.units {
		for j, s := range m.sites {
			if asked[j] == 0 && spare > 0 {
				placed[j] = min(s.Capacity, rest*s.Capacity/spare)
			}
		}
	}
	return placed
}
