package report

import "github.com/hedgeplan/hedgeplan/placement"

// networkJSON is the fields of a plan that are there only if its input or its policy calls for them.
type networkJSON struct {
	StandInPrice float64        `json:"stand_in_price,omitempty"`
	Frontier     []frontierJSON `json:"frontier,omitempty"`
	Rules        []ruleJSON     `json:"rules,omitempty"`
	Pacing       []paceJSON     `json:"pacing,omitempty"`
}

type frontierJSON struct {
	Robustness nullable `json:"robustness"`
	Mean       nullable `json:"mean"`
}

type ruleJSON struct {
	Where   string   `json:"where"`
	Amount  nullable `json:"amount"`
	Binding bool     `json:"binding"`
	Broken  bool     `json:"broken"`
	Price   nullable `json:"price"`
}

type paceJSON struct {
	Site         string   `json:"site"`
	Spent        nullable `json:"spent"`
	Planned      nullable `json:"planned"`
	Left         nullable `json:"left"`
	Pace         nullable `json:"pace"`
	RunOutChance nullable `json:"run_out_chance"`
	Owed         nullable `json:"owed"`
	Due          nullable `json:"due"`
	MissChance   nullable `json:"miss_chance"`
	AtRisk       bool     `json:"at_risk"`
}

func newNetworkJSON(r *placement.Result) networkJSON {
	p := r.Problem
	n := networkJSON{StandInPrice: standInOf(p)}
	if r.Tailoring != nil {
		for _, point := range r.Tailoring.Frontier {
			n.Frontier = append(n.Frontier, frontierJSON{number(point.Robustness), number(point.Mean)})
		}
	}
	for k, rule := range r.Rules {
		n.Rules = append(n.Rules, ruleJSON{p.Rules[k].Where, number(rule.Plan), rule.Binding, rule.Broken, number(rule.Price)})
	}
	for k, pace := range r.Pacing {
		given := p.Pacing[k]
		n.Pacing = append(n.Pacing, paceJSON{
			Site: p.Sites[given.Site].Name, Spent: number(given.Spent), Planned: number(pace.Planned), Left: number(pace.Left),
			Pace: number(pace.Pace), RunOutChance: number(r.Sites[given.Site].RunOutChance),
			Owed: number(pace.Owed), Due: number(pace.Due), MissChance: number(pace.MissChance), AtRisk: pace.AtRisk,
		})
	}
	return n
}

// standInOf is the price that a problem's bids were made from for want of one, or else 0.
func standInOf(p *placement.Problem) float64 {
	if p.Costs == nil {
		return 0
	}
	return p.Costs.StandIn
}

type settledPaceJSON struct {
	Site      string   `json:"site"`
	Spent     nullable `json:"spent"`
	Delivered nullable `json:"delivered"`
	Short     nullable `json:"short"`
}

func settledPacingJSON(s *placement.Settlement) []settledPaceJSON {
	var rows []settledPaceJSON
	for k, pace := range s.Pacing {
		site := s.Problem.Sites[s.Problem.Pacing[k].Site]
		rows = append(rows, settledPaceJSON{site.Name, number(pace.Spent), number(pace.Delivered), number(pace.Short)})
	}
	return rows
}
