package formulate

import (
	"context"
	"errors"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/stock"
)

// CanPlace reports whether any placement keeps the floors.
func CanPlace(ctx context.Context, m *stock.Model, floors stock.Floors) (bool, error) {
	_, err := NearestPlacement(ctx, m, floors, floors.Forecast)
	if errors.Is(err, ErrInfeasible) {
		return false, nil
	}
	return err == nil, err
}

// StockConflict explains why nothing can be placed. It returns a least set of rules that conflict or, if the stock
// does not fit even without them, a placement of as much volume as does.
func StockConflict(ctx context.Context, m *stock.Model) (conflict *Conflict, most []float64, err error) {
	p := newPlacing(m, nil, stock.Floors{}, nil)
	defer p.done()
	if err := p.solve(ctx); !errors.Is(err, ErrInfeasible) {
		return nil, nil, errors.Join(ErrUnverified, err)
	}
	rows, err := p.solver.LeastConflict(ctx, slices.Clone(p.rules))
	if err != nil {
		return nil, nil, p.keep(nil, err)
	}
	if len(rows) == 0 {
		most, err = p.mostVolume(ctx)
		return nil, most, err
	}
	conflict = &Conflict{}
	for _, row := range rows {
		k := slices.Index(p.rules, row)
		nearest, err := p.nearestSum(ctx, row, model.Bounds{Min: m.Rules[k].Min, Max: m.Rules[k].Max})
		if err != nil {
			return nil, nil, err
		}
		conflict.Rules, conflict.Nearest = append(conflict.Rules, k), append(conflict.Nearest, nearest)
	}
	return conflict, nil, nil
}

func (p *placing) mostVolume(ctx context.Context) ([]float64, error) {
	for product, row := range p.totals {
		if good := &p.stock.Goods[product]; row != lp.NoRow {
			p.BoundRow(row, 0, good.Units)
			p.SetCost(p.Rows[row].Activity, good.Volume)
		}
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return p.sent(), nil
}
