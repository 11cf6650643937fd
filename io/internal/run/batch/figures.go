package batch

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Figures are those of the result as it was made, summed over the products. The guarantees are the lowest of any product.
type Figures struct {
	Products         int      `json:"products"`
	Stock            bool     `json:"stock"`
	Value            *float64 `json:"value"`
	Units            *float64 `json:"units"`
	Robustness       *float64 `json:"robustness"`
	Consistency      *float64 `json:"consistency"`
	AdviceRobustness *float64 `json:"advice_robustness"`
	OnSales          bool     `json:"on_sales"`
}

// An Outlook is what a manager is shown of an open period, with its plan as it was edited. Nil is "does not apply".
type Outlook struct {
	Currency                report.Currency
	Value, Freight, Sales   *float64 // Value is nil if it rests on a stand-in price
	Gain                    *float64
	Unserved                *float64
	Robustness, Consistency *float64
	Caveats                 []string
	Edited                  bool
	InDoubt                 bool // there is no telling which plan counts, so it has no figures
}

// Earnings are what a closed period came to. Nil is "does not apply".
type Earnings struct {
	Currency             report.Currency `json:"-"`
	Total                *float64        `json:"total"` // nil if it rests on a stand-in price
	Freight              *float64        `json:"freight"`
	Gain                 *float64        `json:"gain"`
	Unserved             *float64        `json:"unserved"`
	Estimated            bool            `json:"estimated"` // some of the Actuals name no site, or one with no lane
	Settled              bool            `json:"settled"`   // else there are no Actuals, and these are of the plan alone
	ValueNow, FreightNow *float64        `json:"-"`
	Stock                bool            `json:"-"`
}

// An earningsRecord is Earnings, with every field in its JSON.
type earningsRecord struct {
	Currency                       report.Currency
	Total, Freight, Gain, Unserved *float64
	Estimated, Settled             bool
	ValueNow, FreightNow           *float64
	Stock                          bool
}

func number(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}

func orNaN(v *float64) float64 {
	if v == nil {
		return math.NaN()
	}
	return *v
}

func figuresOf(plan *job.Plan) (*Figures, *Outlook) {
	h := report.Headline(plan.Run, plan.Outcome)
	o := &Outlook{
		Currency: plan.Run.Words.Currency, Freight: number(h.Freight), Gain: number(h.Gain), Unserved: number(h.Unserved),
		Robustness: number(h.Guarantees.Robustness), Consistency: number(h.Guarantees.Consistency), Caveats: h.Caveats,
	}
	if !h.Unpriced {
		o.Value, o.Sales = number(h.Value), number(h.Sales)
	}
	return &Figures{
		Products: h.Products, Stock: h.Stock, Value: number(h.Value), Units: number(h.Units), OnSales: h.OnSales,
		Robustness: number(h.Robustness), Consistency: number(h.Consistency), AdviceRobustness: number(h.AdviceRobustness),
	}, o
}

func earningsOf(s *job.Settlement, hasActuals bool) *Earnings {
	sum, first := placement.SumSettlements(s.Products), s.Products[0].Problem
	e := &Earnings{Currency: s.Run.Words.Currency, Settled: hasActuals, Stock: first.Stock != nil}
	if first.Costs == nil || first.Costs.StandIn == 0 {
		e.Total, e.ValueNow = number(sum.Total), number(sum.Committed.Value)
	}
	if f := sum.Freight; f != nil {
		e.Freight, e.FreightNow = number(f.Committed+f.Later), number(f.Committed)
	}
	if !hasActuals {
		e.Unserved = number(sum.Service.BacklogServed + sum.Service.BacklogLeft)
		return e
	}
	best, shipped := sum.Total, 0.0
	if sum.Best != nil {
		best = sum.Best.Total
	}
	for _, product := range s.Products {
		e.Estimated = e.Estimated || slices.ContainsFunc(product.Lines, func(l placement.Line) bool { return l.Bid == 0 })
		for _, row := range product.Problem.Shipped {
			shipped += row.Quantity
		}
	}
	const noise = 1e-7 // of the solver
	if e.Gain = number(best - sum.UsualTotal); math.Abs(best-sum.UsualTotal) <= noise*sum.Hindsight {
		e.Gain = number(0)
	}
	e.Unserved, e.Estimated = number(sum.Service.Left()), e.Estimated || sum.Service.LaterServed > shipped*(1+noise)
	return e
}

// asBooked puts the figures of a Track record in place of those that the files give now, and reports whether any differs.
func (e *Earnings) asBooked(booked map[string]float64) (differs bool) {
	const noise = 1e-6
	for column, figure := range map[string]**float64{track.Earned: &e.Total, track.Freight: &e.Freight, track.OverUsual: &e.Gain, track.Unserved: &e.Unserved} {
		v, known := booked[column]
		if !known {
			continue
		}
		differs = differs || column != track.OverUsual && math.Abs(v-orNaN(*figure)) > noise*max(1, math.Abs(v))
		*figure = &v
	}
	e.Settled = true
	return differs
}
