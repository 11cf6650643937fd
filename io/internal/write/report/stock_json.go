package report

import "github.com/hedgeplan/hedgeplan/placement"

// stockJSON is what a product that places stock adds to the JSON of a plan or a settlement.
type stockJSON struct {
	SalesConsistency nullable        `json:"sales_consistency"`
	Stock            *stockFactsJSON `json:"stock,omitempty"`
}

type stockFactsJSON struct {
	FillRate       nullable      `json:"fill_rate"`
	AdviceFillRate nullable      `json:"advice_fill_rate"`
	RoundingCost   nullable      `json:"rounding_cost"`
	Space          []spaceJSON   `json:"space"`
	Rows           []stockedJSON `json:"rows"`
}

type spaceJSON struct {
	Site string   `json:"site"`
	Used nullable `json:"used"`
	Left nullable `json:"left"`
}

type stockedJSON struct {
	Product       string   `json:"product,omitempty"`
	Site          string   `json:"site"`
	OnHand        nullable `json:"on_hand"`
	Sent          nullable `json:"sent"`
	Cases         nullable `json:"cases"`
	Sold          nullable `json:"sold"`
	Cover         nullable `json:"weeks_of_cover"`
	SellOutChance nullable `json:"sell_out_chance"`
}

func newStockJSON(p *placement.Problem, s *placement.Stocking) stockJSON {
	if s == nil {
		return stockJSON{}
	}
	facts := &stockFactsJSON{
		FillRate: number(s.Service.FillRate()), AdviceFillRate: number(s.Service.AdviceFillRate()), RoundingCost: number(s.RoundingCost),
		Rows: []stockedJSON{},
	}
	for _, site := range s.Sites {
		facts.Space = append(facts.Space, spaceJSON{site.Name, number(site.SpaceUsed), number(site.SpaceLeft)})
	}
	eachStocked(p, s, func(product string, j int, s placement.Stocked) {
		facts.Rows = append(facts.Rows, stockedJSON{
			Product: pick(p.Product == "", product, ""), Site: p.Sites[j].Name, OnHand: number(s.OnHand), Sent: number(s.Sent),
			Cases: number(s.Cases), Sold: number(s.Sold), Cover: number(s.Cover()), SellOutChance: number(s.SellOutChance),
		})
	})
	return stockJSON{number(s.Plan.Consistency), facts}
}
