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
	}
	return encode(w, doc)
}
