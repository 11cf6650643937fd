package stock

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

const (
	// gainTolerance is the share of a product's mean sales that a swap must add, to be more than the solver's rounding.
	gainTolerance = 1e-7
	// shortlist is the most sites that a product's swaps take from, and the most that they give to. Only more sites than this miss any.
	shortlist = 16
	// keptCuts is the most cuts for one product in one scenario. The oldest make way.
	keptCuts = 32
)

// A Market is the scenarios on which packs are swapped.
type Market struct {
	Scenarios []model.Scenario
	// Prices solves one product's second stage, and returns the dual of its supply in each of its cells.
	Prices func(ctx context.Context, product int, supply, demand []float64) ([]float64, error)
}

// A cut bounds one product's sales in one scenario, for any supply, by base + prices · supply. It is exact where it was made.
type cut struct {
	base   float64
	prices []float64
}

func (c cut) at(supply []float64) float64 {
	sales := c.base
	for j, price := range c.prices {
		sales += price * supply[j]
	}
	return sales
}

// An offer is a move that keeps the floors, with a bound on what it adds to the mean sales.
type offer struct {
	move
	gain float64
}

// A swapper raises the mean sales of a packing. A move changes one product's second stages only, and each one that
// is solved leaves a cut (as in Benders' method), so that most moves are ruled out with no solve at all.
type swapper struct {
	*packing
	market *Market
	cuts   [][][]cut // by product and scenario
	sales  []float64 // each product's mean, as it is packed now
	offers [][]offer // by product, the best first
}

func newSwapper(k *packing, market *Market) *swapper {
	n := len(k.Products)
	return &swapper{packing: k, market: market, cuts: make([][][]cut, n), sales: make([]float64, n), offers: make([][]offer, n)}
}

func (s *swapper) run(ctx context.Context) (err error) {
	for p := range s.Products {
		s.cuts[p] = make([][]cut, len(s.market.Scenarios))
		s.sales[p], err = s.meanAbove(ctx, p, s.Supply(p, s.x), math.Inf(-1))
		if err != nil {
			return err
		}
		s.listOffers(p)
	}
	for swapped := true; swapped; {
		swapped = false
		for p := range s.Products {
			for again := true; again; {
				again, err = s.swap(ctx, p)
				if err != nil {
					return err
				}
				swapped = swapped || again
			}
		}
	}
	return nil
}

// bound is the most that a product can sell in a scenario, by the cuts so far.
func (s *swapper) bound(product, scenario int, supply []float64) float64 {
	least := math.Inf(1)
	for _, c := range s.cuts[product][scenario] {
		least = min(least, c.at(supply))
	}
	return least
}

func (s *swapper) meanBound(product int, supply []float64) (mean float64) {
	for k, scenario := range s.market.Scenarios {
		mean += scenario.Weight * s.bound(product, k, supply)
	}
	return mean
}

// meanAbove is a product's mean sales from a supply, if they are above least. Otherwise it is a bound on them that is not.
func (s *swapper) meanAbove(ctx context.Context, product int, supply []float64, least float64) (float64, error) {
	mean := s.meanBound(product, supply)
	for k := 0; k < len(s.market.Scenarios) && mean > least; k++ {
		demand := s.market.Scenarios[k].Demand
		prices, err := s.market.Prices(ctx, product, supply, demand)
		if err != nil {
			return 0, err
		}
		if !slices.ContainsFunc(s.cuts[product][k], func(c cut) bool { return slices.Equal(c.prices, prices) }) {
			s.cuts[product][k] = append(s.cuts[product][k][max(0, len(s.cuts[product][k])+1-keptCuts):], s.newCut(product, prices, demand))
			mean = s.meanBound(product, supply)
		}
	}
	return mean, nil
}

func (s *swapper) newCut(product int, prices, demand []float64) cut {
	c := cut{prices: prices}
	for _, d := range s.Products[product].Demands {
		surplus := 0.0
		for _, l := range d.Lanes {
			surplus = max(surplus, l.Bid-prices[l.Cell-s.Products[product].First])
		}
		c.base += surplus * demand[d.Index]
	}
	return c
}

func (s *swapper) supplyAfter(m move) []float64 {
	supply := s.Supply(m.product, s.x)
	from, to := m.from-s.Products[m.product].First, m.to-s.Products[m.product].First
	supply[from], supply[to] = max(0, supply[from]-m.units), supply[to]+m.units
	return supply
}

// gainAbove is meanAbove for what a move adds.
func (s *swapper) gainAbove(ctx context.Context, m move, least float64) (float64, error) {
	mean, err := s.meanAbove(ctx, m.product, s.supplyAfter(m), s.sales[m.product]+least)
	return mean - s.sales[m.product], err
}

func (s *swapper) listOffers(product int) {
	var offers []offer
	list := func(m move) bool {
		gain := s.meanBound(product, s.supplyAfter(m)) - s.sales[product]
		s.try(m, faults{}, func(change faults) {
			if change[short] <= progressTolerance {
				offers = append(offers, offer{m, gain})
			}
		})
		return true
	}
	givers, takers := s.shortlists(product)
	for _, from := range givers {
		for _, to := range takers {
			s.eachSize(from, to, list)
		}
	}
	slices.SortStableFunc(offers, bestFirst)
	s.offers[product] = offers
}

// shortlists returns the cells where a unit of a product is worth least and can be spared, and those where it is worth most.
func (s *swapper) shortlists(product int) (givers, takers []int) {
	first, supply := s.Products[product].First, s.Supply(product, s.x)
	worth := make([]float64, len(supply))
	for k, scenario := range s.market.Scenarios {
		tightest := slices.MinFunc(s.cuts[product][k], func(a, b cut) int { return cmp.Compare(a.at(supply), b.at(supply)) })
		for j, price := range tightest.prices {
			worth[j] += scenario.Weight * price
		}
	}
	for j, units := range s.Of(product, s.x) {
		c := first + j
		if units > 0 && (len(supply) <= shortlist || units-min(units, s.Products[product].Pack) >= s.Least(c, s.floors)) {
			givers = append(givers, c)
		}
		if s.Most(c) > 0 {
			takers = append(takers, c)
		}
	}
	slices.SortStableFunc(givers, func(a, b int) int { return cmp.Compare(worth[a-first], worth[b-first]) })
	slices.SortStableFunc(takers, func(a, b int) int { return cmp.Compare(worth[b-first], worth[a-first]) })
	return givers[:min(len(givers), shortlist)], takers[:min(len(takers), shortlist)]
}

func bestFirst(a, b offer) int { return cmp.Compare(b.gain, a.gain) }

// take makes a move whose gain is exact.
func (s *swapper) take(o offer) {
	s.shift(o.move, &faults{})
	s.sales[o.product] += o.gain
	s.listOffers(o.product)
}

// swap makes one move of a product that gains, alone or with another product's that makes room. It reports whether there was one.
func (s *swapper) swap(ctx context.Context, product int) (swapped bool, err error) {
	for n := range s.offers[product] {
		o := &s.offers[product][n]
		least := gainTolerance * (s.sales[product] + o.gain)
		if o.gain <= least {
			continue
		}
		fits, answers := s.answers(*o)
		if !fits && answers == nil {
			continue
		}
		o.gain, err = s.gainAbove(ctx, o.move, least)
		switch {
		case err != nil:
			return false, err
		case o.gain <= 2*least:
			continue
		case fits:
			s.take(*o)
			return true, nil
		}
		for _, answer := range answers {
			need := least + gainTolerance*s.sales[answer.product] - o.gain
			answer.gain, err = s.gainAbove(ctx, answer.move, need)
			if err != nil {
				return false, err
			}
			if answer.gain > need+least {
				s.take(*o)
				s.take(answer)
				return true, nil
			}
		}
	}
	return false, ctx.Err()
}

// answers reports whether a move keeps the space and the rules. If not, it lists the moves of other products
// that would put that right and may cost less than it gains, the best first.
func (s *swapper) answers(first offer) (fits bool, answers []offer) {
	s.try(first.move, faults{}, func(change faults) {
		if fits = !change.worsens(short); fits {
			return
		}
		change[short] = 0
		for _, from := range s.cellsAt[s.Cells[first.to].Site] {
			p := s.Cells[from].Product
			for _, o := range s.offers[p] {
				if o.from != from || p == first.product {
					continue
				}
				m, ok := s.answering(first.move, o.move)
				o = offer{m, o.gain * m.units / o.units} // sales are concave along the move
				if !ok || first.gain+o.gain <= 0 {
					continue
				}
				s.try(m, change, func(change faults) {
					if !change.worsens(distance) {
						answers = append(answers, o)
					}
				})
			}
		}
	})
	slices.SortStableFunc(answers, bestFirst)
	return fits, answers
}
