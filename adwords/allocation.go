package adwords

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// An Allocation gives the units on each lane of an Instance, in the order of the lanes.
// Methods that return no error expect the right length.
type Allocation []float64

// A Use is what an allocation takes from one site.
type Use struct {
	Units, Spend float64
	// Fill is from 0 to 1, and 0 at a closed site. Where only units on hand can bind, it is the share of their value that is used.
	Fill float64
}

// Value is what x earns.
func (in *Instance) Value(x Allocation) float64 { return in.m.Value(x) }

// Use returns what x takes from each site.
func (in *Instance) Use(x Allocation) []Use {
	m := in.m
	load, uses := m.Load(x), make([]Use, len(m.Sites))
	for j := range uses {
		uses[j].Spend = load[m.Limit(model.Budget, int32(j))]
	}
	for c, cell := range m.Cells {
		uses[cell.Site].Units += load[m.Limit(model.OnHand, int32(c))]
	}
	worth := make([]float64, len(uses))
	for k := range m.Vertices {
		v := &m.Vertices[k]
		worth[v.Site] += v.Worth
		uses[v.Site].Fill += (m.Fill(v, load) - uses[v.Site].Fill) * (v.Worth / worth[v.Site])
	}
	return uses
}

// Served returns the units that x allocates of each demand.
func (in *Instance) Served(x Allocation) []float64 { return in.m.Served(x) }

// Fit brings x, whose units must not be negative, within the quantities and the limits. It scales down the lanes of each demand
// that is exceeded, then those of each product at a site that still is, and then those of each site.
// The rest are returned as they are. It does not look at the rules; see Conform.
func (in *Instance) Fit(x Allocation) Allocation { return in.m.Fit(x) }

// BrokenRules lists the rules that x does not keep. A minimum that it misses by under a millionth counts as kept.
func (in *Instance) BrokenRules(x Allocation) []int {
	return slices.DeleteFunc(in.m.BrokenRules(x, &in.m.First), func(k int) bool {
		sum := in.m.RuleSum(k, x)
		return sum >= in.m.Rules[k].Least && sum < in.m.First.Rules[k].Min
	})
}

// keepsRules has no such allowance, so that a plan uses it only where it must.
func (in *Instance) keepsRules(x Allocation) bool { return len(in.m.BrokenRules(x, &in.m.First)) == 0 }

// Conform returns x, which must be within the quantities and the limits, if it keeps the rules. Otherwise it returns
// the first stage that does, and has the most units in common with x, and then the fewest besides.
func (in *Instance) Conform(ctx context.Context, x Allocation) (Allocation, error) {
	if _, err := in.load(x); err != nil {
		return nil, err
	}
	if in.plans.Face == nil && in.keepsRules(x) {
		return slices.Clone(x), nil
	}
	return formulate.Conform(ctx, in.m, in.plans, x)
}

// A LimitKind is a kind of limit.
type LimitKind int

// The kinds of limit.
const (
	BudgetLimit LimitKind = iota
	CapacityLimit
	OnHandLimit
)

// A Limit holds over both stages.
type Limit struct {
	Kind    LimitKind
	Site    int
	Product int // for OnHandLimit
	Size    float64
}

// Limits lists the limits that can bind, and those of size 0.
func (in *Instance) Limits() (limits []Limit) {
	for _, r := range in.listed() {
		limits = append(limits, in.limit(r))
	}
	return limits
}

// Load returns what x takes of each of the Limits.
func (in *Instance) Load(x Allocation) []float64 { return in.ofLimits(in.m.Load(x)) }

func (in *Instance) ofLimits(amounts model.Amounts) (some []float64) {
	for _, r := range in.listed() {
		some = append(some, amounts[r])
	}
	return some
}

// listed gives the model's number for each of the Limits.
func (in *Instance) listed() (limits []int32) {
	for r, size := range in.m.First.Room {
		if model.Limited(size) {
			limits = append(limits, int32(r))
		}
	}
	return limits
}

func (in *Instance) limit(r int32) Limit {
	kind, owner := in.m.Owner(r)
	l := Limit{Kind: LimitKind(kind), Site: int(owner), Size: in.m.First.Room[r]}
	if kind == model.OnHand {
		l.Site, l.Product = int(in.m.Cells[owner].Site), int(in.m.Cells[owner].Product)
	}
	return l
}
