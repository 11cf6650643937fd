package formulate

import (
	"cmp"
	"context"
	"errors"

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

// SettleStock is SettleRules for placing stock, where a maximum may give way too. If the stock does not fit even without the rules,
// it returns a placement of as much volume as does.
func SettleStock(ctx context.Context, m *stock.Model) (conflict *Conflict, most []float64, err error) {
	if met, err := meetStockRules(ctx, m); met || err != nil {
		return nil, nil, err
	}
	p := newPlacing(m, nil, stock.Floors{}, nil)
	defer p.Close()
	conflict, err = p.conflictAmong(ctx, p.rules)
	switch {
	case conflict == nil:
		return nil, nil, cmp.Or(err, ErrInfeasible)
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

// meetStockRules is meetRules for placing stock.
func meetStockRules(ctx context.Context, m *stock.Model) (bool, error) {
	p := newPlacing(m, nil, stock.Floors{}, nil)
	defer p.Close()
	if met, err := p.giveWay(ctx, p.rules, model.RuleTolerance, model.RuleTolerance); !met {
		return false, err
	}
	x := p.sent()
	for k := range m.Rules {
		r := &m.Rules[k]
		if sum := r.Sum(x); sum < r.Min*(1-model.RemainderTolerance) || sum > r.Max*(1+model.RemainderTolerance) {
			r.Min, r.Max = min(r.Min, sum), max(r.Max, sum)
		}
	}
	return true, nil
}
