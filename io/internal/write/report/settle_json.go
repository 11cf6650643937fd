package report

import (
	"io"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

type settlementJSON struct {
	Product      string           `json:"product"`
	Setting      adwords.Setting  `json:"setting"`
	AdviceSource placement.Source `json:"advice_source"`
	Committed    nullable         `json:"committed"`
	Total        nullable         `json:"total"`
	Hindsight    nullable         `json:"hindsight"`
	AdviceTotal  nullable         `json:"advice_total"`
	Certified    *guaranteeJSON   `json:"certified"`
	Achieved     *guaranteeJSON   `json:"achieved"`
	WorstSales   nullable         `json:"worst_case_sales"`
	Plan         []rowJSON        `json:"plan"`

	BacklogServed nullable  `json:"backlog_served"`
	BacklogLeft   nullable  `json:"backlog_left"`
	Backlog       []rowJSON `json:"backlog"`
	FillRate      nullable  `json:"fill_rate"`
	stockJSON

	Cost       nullable          `json:"cost,omitempty"`
	AdviceCost nullable          `json:"advice_cost,omitempty"`
	Pacing     []settledPaceJSON `json:"pacing,omitempty"`
	Best       *bestJSON         `json:"best,omitempty"`
}

// A bestJSON is the period with the best allocation of Actuals that say who served them.
type bestJSON struct {
	Total nullable  `json:"total"`
	Cost  nullable  `json:"cost,omitempty"`
	Plan  []rowJSON `json:"plan"`
}

// SettlementJSON writes the document of settle --json.
func SettlementJSON(w io.Writer, run Run, settlements []*placement.Settlement) error {
	doc := document[settlementJSON]{Format, orEmpty(run.Warnings), make([]settlementJSON, len(settlements)), orEmpty(run.Unused)}
	for k, s := range settlements {
		doc.Products[k] = settlementJSON{
			Product: s.Problem.Product, Setting: s.Setting, AdviceSource: s.Advice, Committed: number(s.Committed.Value),
			Total: number(s.Total), Hindsight: number(s.Hindsight), AdviceTotal: number(s.AdviceTotal),
			Certified: newGuaranteeJSON(&s.Committed.Certified), Achieved: newGuaranteeJSON(&s.Achieved),
			WorstSales: number(s.Committed.WorstSales), Plan: rowsJSON(s.Problem, s.Lines, planned),
			BacklogServed: number(s.Service.BacklogServed), BacklogLeft: number(s.Service.BacklogLeft),
			Backlog: rowsJSON(s.Problem, s.Backlog, planned), FillRate: number(s.Service.FillRate()),
			stockJSON: newStockJSON(s.Problem, s.Stocking),
			Pacing:    settledPacingJSON(s),
		}
		if f := s.Freight; f != nil {
			doc.Products[k].Cost, doc.Products[k].AdviceCost = number(f.Committed+f.Later), number(f.Advice)
		}
		if best := s.Best; best != nil {
			doc.Products[k].Best = &bestJSON{Total: number(best.Total), Plan: rowsJSON(s.Problem, best.Lines, planned)}
			if f := best.Freight; f != nil {
				doc.Products[k].Best.Cost = number(f.Committed + f.Later)
			}
		}
	}
	return encode(w, doc)
}
