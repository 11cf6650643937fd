package adwords

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/stock"
)

// ErrNoPacking is the error of a Placer that found no way to fit whole packs. In a very tight space there may yet be one.
var ErrNoPacking = stock.ErrNoPacking

// A Supply is the units of one product to place, and the units in one of its packs.
type Supply struct {
	Units, Pack float64
}

// A Placer splits stock over sites before any demand is known, and judges that by sales alone.
// It never changes, and its methods may be called from many goroutines at once.
//
// A placement is an Allocation over the cells and not the lanes: the units of product p sent to site j are at p*len(Sites) + j.
// After NewSparsePlacer it is over the Cells instead.
type Placer struct {
	m       *stock.Model
	demands int
	sparse  bool
	sizes   []float64 // the capacities
}

// A SpaceError says that the stock of some products needs more than all the free space at the sites where they can be sold.
type SpaceError struct {
	Products, Sites []int
	Need, Free      float64 // in volume
}

func (e *SpaceError) Error() string {
	return fmt.Sprintf("adwords: products %v need a volume of %g, and sites %v have %g free", e.Products, e.Need, e.Sites, e.Free)
}

// NewPlacer checks and indexes a network for placing the supply of each of its products.
//
// A site's capacity is its space, which what it has on hand takes first. It may be math.Inf(1), and 0 closes the site.
// A product can be sent wherever it has a lane. A rule bounds the units sent to the cells of its lanes. Budgets must be math.Inf(1), and
// the demands' quantities play no part. If no placement is feasible, the error is a *SpaceError or a *ConflictError.
// A rule that can be met only to a millionth of its bound gives way by as little as it can.
func NewPlacer(ctx context.Context, n Network, supplies []Supply) (*Placer, error) {
	p, err := NewSparsePlacer(ctx, n, supplies)
	if p != nil {
		p.sparse = false
	}
	return p, err
}

// NewSparsePlacer is NewPlacer with placements that are over the Cells alone, so that their memory follows the input,
// and not the products times the sites.
func NewSparsePlacer(ctx context.Context, n Network, supplies []Supply) (*Placer, error) {
	n.OnHand = append([]Holding{}, n.OnHand...) // so that a site needs no limit
	if err := n.check(); err != nil {
		return nil, err
	}
	if err := n.checkSupplies(supplies); err != nil {
		return nil, err
	}
	p := &Placer{m: n.stockModel(supplies), demands: len(n.Demand), sparse: true}
	for _, s := range n.Sites {
		p.sizes = append(p.sizes, s.Capacity)
	}
	conflict, most, err := formulate.SettleStock(ctx, p.m)
	switch {
	case err != nil:
		return nil, err
	case conflict == nil && most == nil:
		return p, nil
	case conflict != nil:
		return nil, &ConflictError{Rules: conflict.Rules, Nearest: conflict.Nearest}
	}
	e := &SpaceError{}
	e.Products, e.Sites = p.m.Crowded(most)
	for _, product := range e.Products {
		e.Need += p.m.Products[product].Units * p.m.Products[product].Volume
	}
	for _, j := range e.Sites {
		e.Free += p.m.Free(j)
	}
	return nil, e
}

func (n *Network) checkSupplies(supplies []Supply) error {
	unknown := func(product int32) bool { return int(product) >= len(supplies) }
	switch {
	case len(supplies) == 0 || n.Volume != nil && len(n.Volume) != len(supplies) || slices.ContainsFunc(n.Product, unknown),
		slices.ContainsFunc(n.OnHand, func(h Holding) bool { return unknown(h.Product) }):
		return fmt.Errorf("adwords: %d supplies are not one for each product", len(supplies))
	case slices.ContainsFunc(n.Sites, func(s Site) bool { return model.Limited(s.Budget) }),
		slices.ContainsFunc(n.Rules, func(r Rule) bool { return r.Spend }):
		return errors.New("adwords: placing stock takes no budget, and no rule on spend")
	}
	for product, s := range supplies {
		if !(s.Units >= 0 && s.Pack > 0 && model.Limited(s.Units+s.Pack)) {
			return fmt.Errorf("adwords: product %d needs finite units of 0 or more, and a positive pack: %+v", product, s)
		}
	}
	return nil
}

// Free is the volume that each site can take.
func (p *Placer) Free() []float64 {
	free := make([]float64, len(p.sizes))
	for j := range free {
		free[j] = p.m.Free(j)
	}
	return free
}
