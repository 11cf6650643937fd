package placement

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A certificate is the robustness of a first stage, and the instance's sites where later demand would hurt it most.
type certificate struct {
	robustness float64
	worst      []int
}

// footprint identifies what x takes from the sites. That decides its certificate and its second stages,
// and policies often agree on it.
func (m *model) footprint(x adwords.Allocation) string {
	data := make([]byte, 0, 16*len(m.sites))
	for _, u := range m.Use(x) {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(u.Units))
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(u.Spend))
	}
	hash := sha256.Sum256(data)
	return string(hash[:])
}

func (p *planner) robustness(ctx context.Context, x adwords.Allocation) (certificate, error) {
	return p.certificates.get(p.footprint(x), func() (c certificate, err error) {
		defer p.tick()
		c.robustness, c.worst, err = p.Robustness(ctx, x)
		return c, err
	})
}

// totals describes the first stage x, with its consistency to advice.
func (p *planner) totals(ctx context.Context, x, advice adwords.Allocation) (Totals, error) {
	c, err := p.robustness(ctx, x)
	if err != nil {
		return Totals{}, err
	}
	t := Totals{Value: p.earned(x), Units: sum(x), WorstSales: math.NaN()}
	if p.stock != nil {
		t.Units, t.WorstSales = p.stock.units, p.worstSales(p.placed(x))
	}
	t.Certified.Robustness = c.robustness
	t.Certified.Consistency, err = p.Consistency(x, advice)
	return t, err
}

// judge is totals for a recipe, against its own advice or, if it takes none, that of the settings.
func (p *planner) judge(ctx context.Context, r recipe) (Totals, error) {
	plan, err := p.plan(ctx, r)
	if err != nil {
		return Totals{}, err
	}
	source := r.normal().advice
	if source == "" {
		source = p.settings.Advice
	}
	advice, err := p.plan(ctx, following(source, everything))
	if err != nil {
		return Totals{}, err
	}
	return p.totals(ctx, plan.Allocation, advice.Allocation)
}

// grid is the values of R that the sweep, the comparison and the automatic choice go through.
var grid = [...]float64{0, 0.15, 0.3, 0.45, 0.6, 0.75}

// sweepPoint is the hedged plan at one R, under the other settings as they are.
func (p *planner) sweepPoint(ctx context.Context, robustness float64) (SweepPoint, error) {
	r := p.recommended()
	r.policy, r.robustness = Hedged, robustness
	t, err := p.judge(ctx, r)
	point := SweepPoint{R: robustness, Certified: t.Certified, Value: t.Value, Curve: paperCurve(robustness), CoinFlip: p.coinFlipLine(robustness)}
	point.Promised, _ = p.promise(r, t.Certified)
	return point, err
}
