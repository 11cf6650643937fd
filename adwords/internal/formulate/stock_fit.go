package formulate

import (
	"cmp"
	"context"
	"errors"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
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
	defer p.Close()
	conflict, err = p.conflictAmong(ctx, p.rules)
	switch {
	case conflict == nil:
		return nil, nil, cmp.Or(err, ErrUnverified)
	case len(conflict.Rules) > 0:
		return conflict, nil, nil
	}
	for product, row := range p.totals {
		if good := &p.stock.Products[product]; row != lp.NoRow {
			p.BoundRow(row, 0, good.Units)
			p.SetCost(p.Rows[row].Activity, good.Volume)
		}
	}
	if err := p.solve(ctx); err != nil {
		return nil, nil, err
	}
	return nil, p.sent(), nil
}
