package period

import (
	"cmp"
	"context"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Plan is the units of each row of a Plan sheet, by the names in that row. It needs no input to be read, so that
// plans can be compared whatever has become of theirs.
type Plan map[string]float64

func (p Plan) add(units float64, rowNames ...string) {
	var key strings.Builder
	for _, name := range rowNames {
		if name != "" {
			key.WriteString(names.Key(name) + "\x00")
		}
	}
	if units != 0 {
		p[key.String()] += units
	}
}

// PlanOf is the Plan sheet that an outcome gets.
func PlanOf(out *placement.Outcome) Plan {
	plan := Plan{}
	for _, r := range out.Results {
		p := r.Problem
		for _, l := range r.Lines {
			demand := ""
			if l.Demand >= 0 {
				demand = p.Demands[l.Demand].Name
			}
			plan.add(l.Quantity, cmp.Or(p.ProductOf(l.Demand), p.Product), demand, p.Sites[l.Site].Name)
		}
	}
	return plan
}

// UnitsFrom counts the units that go another way than in the other plan, or that only one of the two has.
func (p Plan) UnitsFrom(other Plan) float64 {
	const savedDigits = 1e-8 // of a number, which a spreadsheet or another release may change
	excess := func(a, b Plan) (sum float64) {
		var parts []float64
		for key, units := range a {
			if units-b[key] > savedDigits*math.Abs(units) {
				parts = append(parts, units-b[key])
			}
		}
		slices.Sort(parts) // so that the sum does not depend on the order of the map
		for _, part := range parts {
			sum += part
		}
		return sum
	}
	return max(excess(p, other), excess(other, p))
}

var planSheet = regexp.MustCompile(`(?i)^plan( \d+)?$`)

// Plan reads its Plan sheet, once. A row's names are in the headed columns before the Quantity.
// It is nil if there is no such sheet, or that cannot be read.
func (r *Result) Plan(ctx context.Context) Plan {
	if r.plan != nil {
		return r.plan
	}
	var (
		plan    Plan
		sheet   *grid.Sheet // whose header has been found
		headers []grid.Cell // up to and with the Quantity
	)
	err := eachRow(ctx, r.Path, planSheet.MatchString, func(s *grid.Sheet, i int) {
		row := s.Row(i)
		if s != sheet {
			if k := slices.IndexFunc(row, func(c grid.Cell) bool { return strings.EqualFold(s.Text(c), "Quantity") }); k >= 0 {
				sheet, headers = s, row[:k+1]
				plan = orEmpty(plan)
			}
			return
		}
		rowNames := make([]string, len(headers)-1)
		for k := range rowNames {
			rowNames[k] = s.Text(grid.At(row, headers[k].Col))
		}
		if slices.ContainsFunc(rowNames, func(name string) bool { return name != "" }) { // else it is a sum that was added
			plan.add(quantity(s, grid.At(row, headers[len(rowNames)].Col)), rowNames...)
		}
	})
	if err == nil {
		r.plan = plan
	}
	return r.plan
}

func orEmpty(p Plan) Plan {
	if p == nil {
		return Plan{}
	}
	return p
}

func quantity(s *grid.Sheet, c grid.Cell) float64 {
	if c.Kind() == grid.Number {
		return c.Number()
	}
	units, _ := strconv.ParseFloat(s.Text(c), 64) // anything else is refused when the plan is used
	return units
}

// agrees reports whether both have the same plan. One that cannot be read agrees with no other.
func (r *Result) agrees(ctx context.Context, other *Result) bool {
	return r == other || r.Plan(ctx) != nil && other.Plan(ctx) != nil && r.plan.UnitsFrom(other.plan) == 0
}
