package report

import (
	"encoding/json"
	"io"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A nullable is a number, or null where it does not apply.
type nullable = *float64

func number(v float64) nullable {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	if v == 0 {
		v = 0 // not -0
	}
	return &v
}

type document[P any] struct {
	Format   int              `json:"format"`
	Warnings []placement.Note `json:"warnings"`
	Products []P              `json:"products"`
	Unused   []Unused         `json:"unused"`
}

type planJSON struct {
	Product          string           `json:"product"`
	Setting          adwords.Setting  `json:"setting"`
	Policy           placement.Policy `json:"policy"`
	Penalty          adwords.Penalty  `json:"penalty"`
	Robustness       nullable         `json:"robustness"`
	WholeUnits       bool             `json:"whole_units"`
	ServeAll         bool             `json:"serve_all"`
	AdviceSource     placement.Source `json:"advice_source"`
	Value            nullable         `json:"value"`
	Objective        nullable         `json:"objective"`
	Promised         *guaranteeJSON   `json:"promised"`
	Certified        *guaranteeJSON   `json:"certified"`
	AdviceRobustness nullable         `json:"advice_robustness"`
	Placed           nullable         `json:"placed"`
	WorstSales       nullable         `json:"worst_case_sales"`
	AdviceWorstSales nullable         `json:"advice_worst_case_sales"`
	Sites            []siteJSON       `json:"sites"`
	Plan             []rowJSON        `json:"plan"`
	Advice           []rowJSON        `json:"advice"`
	Comparison       []scoreJSON      `json:"comparison"`

	Consistency nullable       `json:"consistency"`
	Floors      *guaranteeJSON `json:"floors"`
	Cost        nullable       `json:"cost"`
	AdviceCost  nullable       `json:"advice_cost"`
	Scenarios   int            `json:"scenarios"`
	networkJSON
	stockJSON

	Edit *editJSON `json:"edit,omitempty"`
}

type guaranteeJSON struct {
	Robustness  nullable `json:"robustness"`
	Consistency nullable `json:"consistency"`
}

type siteJSON struct {
	Site        string   `json:"site"`
	AdviceLevel nullable `json:"advice_level"`
	Fill        nullable `json:"fill"`
	Units       nullable `json:"units"`
	Spend       nullable `json:"spend"`

	CapacityPrice nullable `json:"capacity_price"`
	BudgetPrice   nullable `json:"budget_price"`
}

type rowJSON struct {
	Product  string   `json:"product,omitempty"`
	Demand   *string  `json:"demand,omitempty"`
	Site     string   `json:"site"`
	Quantity nullable `json:"quantity"`
}

type scoreJSON struct {
	Policy     placement.Policy  `json:"policy"`
	Advice     *placement.Source `json:"advice"`
	Robustness nullable          `json:"robustness"`
	InSample   nullable          `json:"in_sample"`
	HeldOut    nullable          `json:"held_out"`

	WorstSales       nullable `json:"worst_case_sales,omitempty"`
	SalesConsistency nullable `json:"sales_consistency,omitempty"`
}

// PlanJSON writes the document of plan --json: unrounded numbers, and the same bytes for the same input.
func PlanJSON(w io.Writer, run Run, out *placement.Outcome) error {
	doc := document[planJSON]{Format, orEmpty(run.Warnings), make([]planJSON, len(out.Results)), orEmpty(run.Unused)}
	for k, r := range out.Results {
		doc.Products[k] = newPlanJSON(r)
	}
	return encode(w, doc)
}

func newPlanJSON(r *placement.Result) planJSON {
	s := r.Settings
	p := planJSON{
		Product: r.Problem.Product, Setting: r.Setting, Policy: s.Policy, Penalty: s.Penalty,
		Robustness: number(s.Robustness), WholeUnits: s.WholeUnits, ServeAll: s.ServeAll, AdviceSource: s.Advice,
		Value: number(r.Plan.Value), Objective: number(r.Objective),
		Promised: newGuaranteeJSON(r.Promised), Certified: newGuaranteeJSON(&r.Plan.Certified),
		AdviceRobustness: number(r.Advice.Certified.Robustness),
		Sites:            make([]siteJSON, len(r.Sites)),
		Plan:             rowsJSON(r.Problem, r.Lines, planned),
		Advice:           rowsJSON(r.Problem, r.Lines, advised),
		Consistency:      s.Consistency, Scenarios: len(r.Problem.Scenarios), networkJSON: newNetworkJSON(r),
		stockJSON: newStockJSON(r.Problem, r.Stocking), Edit: newEditJSON(r),
	}
	if r.Tailoring != nil {
		p.Floors = newGuaranteeJSON(&r.Tailoring.Floors)
	}
	if r.Freight != nil {
		p.Cost, p.AdviceCost = number(r.Freight.Plan), number(r.Freight.Advice)
	}
	if r.Problem.Stock != nil {
		p.Placed, p.WorstSales, p.AdviceWorstSales = number(r.Plan.Units), number(r.Plan.WorstSales), number(r.Advice.WorstSales)
	}
	for j, site := range r.Sites {
		p.Sites[j] = siteJSON{
			Site: r.Problem.Sites[j].Name, AdviceLevel: number(site.Advice.Fill),
			Fill: number(site.Plan.Fill), Units: number(site.Plan.Units), Spend: number(site.Plan.Spend),
		}
		if r.Prices != nil {
			p.Sites[j].CapacityPrice, p.Sites[j].BudgetPrice = number(r.Prices.Capacity[j]), number(r.Prices.Budget[j])
		}
	}
	if r.Comparison != nil {
		p.Scenarios = len(r.Comparison.Scenarios)
		for _, score := range r.Comparison.Scores {
			row := scoreJSON{score.Policy, nil, number(score.Robustness), number(score.InSample), number(score.HeldOut), nil, nil}
			if r.Stocking != nil {
				row.WorstSales, row.SalesConsistency = number(score.OnSales.Robustness), number(score.OnSales.Consistency)
			}
			if score.Advice != "" {
				row.Advice = &score.Advice
			}
			p.Comparison = append(p.Comparison, row)
		}
	}
	return p
}

// ErrorJSON writes the document that stands for a refused input.
func ErrorJSON(w io.Writer, notes []placement.Note) error {
	return encode(w, struct {
		Format int              `json:"format"`
		Errors []placement.Note `json:"errors"`
	}{Format, orEmpty(notes)})
}

func newGuaranteeJSON(g *adwords.Guarantee) *guaranteeJSON {
	if g == nil {
		return nil
	}
	return &guaranteeJSON{number(g.Robustness), number(g.Consistency)}
}

func planned(l placement.Line) float64 { return l.Quantity }
func advised(l placement.Line) float64 { return l.Advice }

// rowsJSON lists the lines on which the quantity is not 0.
func rowsJSON(p *placement.Problem, lines []placement.Line, quantity func(placement.Line) float64) []rowJSON {
	rows := make([]rowJSON, 0, len(lines))
	for _, l := range lines {
		if quantity(l) == 0 {
			continue
		}
		row := rowJSON{Product: p.ProductOf(l.Demand), Site: p.Sites[l.Site].Name, Quantity: number(quantity(l))}
		if l.Demand >= 0 {
			row.Demand = &p.Demands[l.Demand].Name
		}
		rows = append(rows, row)
	}
	return rows
}

func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

func encode(w io.Writer, doc any) error {
	e := json.NewEncoder(w)
	e.SetEscapeHTML(false)
	return e.Encode(doc)
}
