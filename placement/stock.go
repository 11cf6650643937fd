package placement

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A stock is the model whose first stage chooses the space left empty: one further demand, the last,
// with a lane to every site at the highest bid. What is placed is the rest of each capacity.
type stock struct {
	*network
	units     float64 // to place
	bid       float64
	firstLane int // the lane to site j of the instance is firstLane + j
	seer      func() (*adwords.Instance, error)
	sales     *inbound // the same problem, judged by its sales
}

func newStock(p *Problem, s Settings) (model, error) {
	sales, err := newInbound(p, s)
	if err != nil {
		return nil, err
	}
	m := &stock{network: newNetwork(p, s), units: stockUnits(p, s), bid: math.SmallestNonzeroFloat64, sales: sales}
	m.addLanes()
	m.firstLane = len(m.lanes)
	for _, l := range m.lanes {
		m.bid = max(m.bid, l.Bid)
	}
	for j, site := range p.Sites {
		m.sites[m.siteAt[j]].Budget = math.Inf(1)
		if m.idle[j] || site.closed() {
			m.sites[m.siteAt[j]].Capacity = 0
		}
	}
	for j := range m.sites {
		m.lanes = append(m.lanes, adwords.Lane{Demand: int32(len(m.demand)), Site: int32(j), Bid: m.bid})
	}
	m.demand = m.emptySpace(m.sites)
	m.seer = sync.OnceValues(func() (*adwords.Instance, error) { return m.newSeer(m.sites) })
	wholeSites, _ := roundedDown(m.sites, nil)
	return m, m.addInstances(wholeSites, m.emptySpace(wholeSites))
}

func buildStock(_ context.Context, p *Problem, s Settings) (model, error) { return newStock(p, s) }

func outlineStock(p *Problem, s Settings) (reviewer, error) { return newStock(p, s) }

func stockUnits(p *Problem, s Settings) float64 {
	if s.WholeUnits {
		return floor(p.Stock.Quantity)
	}
	return p.Stock.Quantity
}

// emptySpace is the demand of the first stage: nothing but the space that the stock leaves in the sites.
func (m *stock) emptySpace(sites []adwords.Site) []float64 {
	space := 0.0
	for _, s := range sites {
		space += s.Capacity
	}
	return append(make([]float64, len(m.problem.Demands)), max(0, space-m.units))
}

func (m *stock) setting() adwords.Setting { return StockSetting }

func (m *stock) roundsDown() bool { return m.whole != m.in || m.units != m.problem.Stock.Quantity }

func (m *stock) hasDemandNow() bool { return false }

func (m *stock) unsoldValue() float64 { return m.bid * m.demand[len(m.demand)-1] }

// newSeer makes the instance in which the empty space outbids every sale, so that all of it is always left.
func (m *stock) newSeer(sites []adwords.Site) (*adwords.Instance, error) {
	lanes := slices.Clone(m.lanes)
	for j := range sites {
		lanes[m.firstLane+j].Bid *= 2
	}
	return adwords.New(sites, m.emptySpace(sites), lanes)
}

// bestSales is what the best placement in a seer's sites sells of a known demand. The sales are added up by themselves,
// since taking the empty space off a total would lose their digits where the capacity is vast.
func (m *stock) bestSales(ctx context.Context, seer *adwords.Instance, sites []adwords.Site, later []float64) (float64, error) {
	both := m.emptySpace(sites)
	copy(both, later[:len(later)-1])
	x, err := seer.SecondStage(ctx, make(adwords.Allocation, len(m.lanes)), both)
	if err != nil {
		return 0, err
	}
	return seer.Value(x[:m.firstLane]), nil
}

func (m *stock) hindsight(ctx context.Context, later []float64) (float64, error) {
	seer, err := m.seer()
	if err != nil {
		return 0, err
	}
	return m.bestSales(ctx, seer, m.sites, later)
}

func (m *stock) wholeHindsight(ctx context.Context, later []float64) (float64, error) {
	sites, later := roundedDown(m.sites, later)
	seer, err := m.newSeer(sites)
	if err != nil {
		return 0, err
	}
	return m.bestSales(ctx, seer, sites, later)
}

// leaveEmpty is the first stage that places the given units, by the instance's sites.
func (m *stock) leaveEmpty(placed []float64) adwords.Allocation {
	x := make(adwords.Allocation, len(m.lanes))
	for j, units := range placed {
		x[m.firstLane+j] = max(0, m.sites[j].Capacity-units)
	}
	return m.in.Fit(x)
}

// placed is the inverse of leaveEmpty. It drops the digits that the subtraction from the capacity has made up,
// and what that changes of the total goes to the site that can best take it.
func (m *stock) placed(x adwords.Allocation) []float64 {
	placed, rest := make([]float64, len(m.sites)), m.units
	for j, s := range m.sites {
		if units := s.Capacity - x[m.firstLane+j]; units > rounding*min(s.Capacity, m.units) {
			scale := math.Pow10(13 - int(math.Ceil(math.Log10(s.Capacity))))
			placed[j] = min(math.Round(units*scale)/scale, s.Capacity)
		}
		rest -= placed[j]
	}
	if math.Abs(rest) > 1e-14*m.units {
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

func (m *stock) measure(x adwords.Allocation) Totals {
	return Totals{Units: m.units, WorstSales: m.sales.measure(m.placed(x)).WorstSales}
}

// salesNow is nothing, since the empty space earns nothing for the planner.
func (m *stock) salesNow(adwords.Allocation) sales { return sales{uses: make([]SiteUse, len(m.sites))} }

func (m *stock) siteUses(x adwords.Allocation) []SiteUse {
	uses := m.in.Use(x)
	for j, units := range m.placed(x) {
		uses[j].Units, uses[j].Spend = units, 0
	}
	return m.inProblemOrder(uses)
}

func (m *stock) siteResults(x, advice adwords.Allocation) []SiteResult {
	sites := m.sitesUnder(m.siteUses(x), m.siteUses(advice))
	for j := range sites {
		sites[j].RoomUnits = sites[j].Plan.Units
	}
	return sites
}

func (m *stock) lines(x, advice adwords.Allocation) []Line {
	var lines []Line
	advised := m.siteUses(advice)
	for j, u := range m.siteUses(x) {
		if u.Units > 0 || advised[j].Units > 0 {
			lines = append(lines, Line{Demand: -1, Site: j, Quantity: u.Units, Advice: advised[j].Units})
		}
	}
	return lines
}

func (m *stock) unserved(_, _ adwords.Allocation, _ Reason) []Unserved { return nil }

func (m *stock) backlog(_ context.Context, _, _ adwords.Allocation) ([]Line, []Unserved, error) {
	return nil, nil, nil
}

func (m *stock) floored() solver {
	if m.whole == m.in {
		return m.exact()
	}
	return flooredStock{m.whole, m}
}

// A flooredStock lacks the parts of a unit in each capacity, which in the model are always left empty.
type flooredStock struct {
	*adwords.Instance
	model *stock
}

func (f flooredStock) fromModel(ctx context.Context, x adwords.Allocation) (adwords.Allocation, error) {
	return f.TopUp(ctx, f.Fit(f.model.shiftEmpty(x, -1)))
}

func (f flooredStock) toModel(x adwords.Allocation) adwords.Allocation {
	return f.model.shiftEmpty(x, 1)
}

func (m *stock) round(x adwords.Allocation) (adwords.Allocation, error) {
	x, err := m.whole.Round(m.whole.Fit(m.shiftEmpty(x, -1)), m.seed)
	if err != nil {
		return nil, err
	}
	return m.shiftEmpty(x, 1), nil
}

// shiftEmpty adds to the empty space (sign 1) the parts of a unit in each capacity, or takes them away (-1).
func (m *stock) shiftEmpty(x adwords.Allocation, sign float64) adwords.Allocation {
	x = slices.Clone(x)
	for j, s := range m.sites {
		empty := &x[m.firstLane+j]
		*empty = max(0, *empty+sign*(s.Capacity-floor(s.Capacity)))
	}
	return x
}
