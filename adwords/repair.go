package adwords

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// mostCuts caps the rivals that one search for whole units takes in.
const mostCuts = 60

// Repair moves a few units of x, a first stage in whole units, so that it keeps the floors of t again. It breaks no rule that
// x keeps, and after ServingAll it serves no fewer units.
//
// The search may fail, so its last resort is the Forecast or the Advice of t, if that is in whole units. Every rule and every floor
// that one of these keeps is therefore kept, unless the floor would cost units after ServingAll. Check the certificate for the others.
func (in *Instance) Repair(ctx context.Context, x Allocation, t Tailoring) (Allocation, error) {
	check := func(x Allocation) error { _, err := in.load(x); return err }
	if err := errors.Join(check(x), t.check(check)); err != nil {
		return nil, err
	}
	if !isWhole(x) {
		return nil, errors.New("adwords: only whole units can be repaired")
	}
	r := &repair{in: in, x: x, rules: slices.Clone(in.m.First.Rules)}
	r.resorts = slices.DeleteFunc([]Allocation{t.Forecast, t.Advice}, func(x Allocation) bool {
		return x == nil || !isWhole(x) || len(in.BrokenRules(x)) > 0
	})
	for _, k := range in.m.BrokenRules(x, &in.m.First) {
		if r.rules[k].Min = in.m.RuleSum(k, x); len(r.resorts) > 0 {
			r.rules[k].Min = min(in.m.First.Rules[k].Min, in.m.RuleSum(k, r.resorts[0]))
		}
	}
	if in.plans.Face != nil {
		r.units = floats.Sum(x)
	}
	if t.Floors.Robustness > 0 {
		r.adversaries[0] = in.againstHindsight()
		defer r.adversaries[0].close()
	}
	R, C := t.Floors.Robustness, 0.0
	if t.Forecast != nil && t.Floors.Consistency > 0 {
		r.adversaries[1], C = in.againstAdvice(t.Forecast), t.Floors.Consistency
		defer r.adversaries[1].close()
	}
	goals := [][2]float64{{R, C}}
	if C > 0 && isWhole(t.Forecast) { // it keeps its own consistency, so the robustness gives way
		goals = append(goals, [2]float64{R - 0.01, C}, [2]float64{R - 0.05, C}, [2]float64{R - 0.2, C}, [2]float64{0, C})
	}
	for _, floors := range append(goals, [2]float64{R, 0}, [2]float64{}) {
		if found, err := r.reach(ctx, floors); found != nil || err != nil {
			return found, err
		}
	}
	r.units = 0 // the rules come before serving all
	if found, err := r.reach(ctx, [2]float64{}); found != nil || err != nil {
		return found, err
	}
	return slices.Clone(x), nil
}

func isWhole(x Allocation) bool {
	return !slices.ContainsFunc(x, func(units float64) bool { return units != math.Floor(units) })
}

// A repair is the state of Repair. Its floors, like its adversaries, are those of robustness and then of consistency.
type repair struct {
	in          *Instance
	x           Allocation
	resorts     []Allocation
	rules       []model.Bounds
	units       float64 // the fewest to serve
	adversaries [2]*adversary
}

// reach returns whole units that keep the rules and the floors, or nil.
//
// A floor is linear against any one rival. So the worst rival is added as a row, the search is run again, and so on (cutting planes).
func (r *repair) reach(ctx context.Context, floors [2]float64) (Allocation, error) {
	s := newUnitSearch(r.in.m, r.rules, r.x)
	if r.units > 0 {
		s.addRow(r.units, func(model.Lane) float64 { return 1 })
	}
	until := func(next func() bool) (Allocation, error) {
		for cuts := 0; cuts < mostCuts && next(); cuts++ {
			x := s.allocation()
			if kept, err := r.cut(ctx, s, x, floors); kept || err != nil {
				return x, err
			}
		}
		return nil, nil
	}
	s.load(r.x)
	found, err := until(s.Repair)
	for _, resort := range r.resorts {
		if found != nil || err != nil || floats.Sum(resort) < r.units {
			continue
		}
		var kept bool
		if kept, err = r.cut(ctx, s, resort, floors); !kept {
			continue
		}
		if found, err = until(func() bool { s.load(resort); s.Approach(); return true }); found == nil {
			found = slices.Clone(resort)
		}
	}
	return found, err
}

// cut reports whether x keeps the floors. For each that it does not, it adds the row of the worst rival.
func (r *repair) cut(ctx context.Context, s *unitSearch, x Allocation, floors [2]float64) (kept bool, err error) {
	m := r.in.m
	load, kept := m.Load(x), true
	for k, a := range r.adversaries {
		trial := floors[k] - keptTolerance
		if trial <= 0 {
			continue
		}
		shares := a.kept(load)
		rival, err := a.worst(ctx, trial, shares)
		if err != nil {
			return false, err
		}
		if rival.Ratio(m.Value(x), shares) >= trial {
			continue
		}
		prices, least := a.linearise(rival, load, trial+keptTolerance/2)
		kept = false
		s.addRow(least, func(l model.Lane) float64 {
			limits, takes := m.LimitsOf(l.Cell), m.Takes(l.Cell, l.Bid)
			return l.Bid - prices[limits[0]]*takes[0] - prices[limits[1]]*takes[1] - prices[limits[2]]*takes[2]
		})
	}
	return kept, nil
}
