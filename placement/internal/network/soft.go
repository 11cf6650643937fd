package network

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
)

// MostMet is the most of some wanted amounts that one stage of n can meet, in all, by a linear program.
//
// Each amount becomes a further demand, with a lane to a site "met" and one to a site "short", both at a bid of 1.
// The caller's rule ties one of the two to the real lanes. The answer is the stage that has the most in common with all being met.
func MostMet(ctx context.Context, n adwords.Network, wanted []float64, tie func(k int, met, short int32) adwords.Rule) ([]float64, error) {
	total, amounts := num.Sum(wanted), make([]float64, len(wanted))
	if total == 0 {
		return amounts, nil
	}
	met, short, firstLane := int32(len(n.Sites)), int32(len(n.Sites)+1), len(n.Lanes)
	ample := adwords.Site{Capacity: math.Inf(1), Budget: 2 * total}
	n.Sites = append(slices.Clip(n.Sites), ample, ample)
	if n.OnHand != nil {
		n.OnHand = append(slices.Clip(n.OnHand), adwords.Holding{Site: met, Units: total}, adwords.Holding{Site: short, Units: total})
	}
	if n.Product != nil {
		n.Product = slices.Concat(n.Product, make([]int32, len(wanted)))
	}
	n.Lanes, n.Rules = slices.Clip(n.Lanes), slices.Clip(n.Rules)
	allMet := make(adwords.Allocation, firstLane+2*len(wanted))
	for k, amount := range wanted {
		i, e := int32(len(n.Demand)+k), int32(len(n.Lanes))
		n.Lanes = append(n.Lanes, adwords.Lane{Demand: i, Site: met, Bid: 1}, adwords.Lane{Demand: i, Site: short, Bid: 1})
		allMet[e] = amount
		if amount > 0 {
			n.Rules = append(n.Rules, tie(k, e, e+1))
		}
	}
	n.Demand = slices.Concat(n.Demand, wanted)
	in, err := Yielding(ctx, n)
	if err != nil {
		return nil, err
	}
	x, err := in.Conform(ctx, allMet)
	if err != nil {
		return nil, err
	}
	for k := range amounts {
		amounts[k] = x[firstLane+2*k]
		if num.Left(wanted[k], amounts[k]) == 0 {
			amounts[k] = wanted[k]
		}
	}
	return amounts, nil
}

// Yielding is the instance of a network whose minimums give way where they conflict, the later rules first.
func Yielding(ctx context.Context, n adwords.Network) (*adwords.Instance, error) {
	n.Rules = slices.Clone(n.Rules)
	lowered := make([]bool, len(n.Rules))
	for {
		in, err := adwords.NewNetwork(ctx, n)
		conflict, is := errors.AsType[*adwords.ConflictError](err)
		if !is {
			return in, err
		}
		k, nearest := -1, 0.0
		for at, rule := range conflict.Rules {
			if least := n.Rules[rule].Min; rule > k && least > 0 && conflict.Nearest[at] <= least {
				k, nearest = rule, conflict.Nearest[at]
			}
		}
		if k < 0 {
			return nil, fmt.Errorf("%w: no minimum explains why %w", adwords.ErrUnverified, err)
		}
		if lowered[k] { // by whole units from then on, so that the loop ends
			nearest = max(0, min(num.Floor(nearest), n.Rules[k].Min-1))
		}
		n.Rules[k].Min, lowered[k] = nearest, true
	}
}
