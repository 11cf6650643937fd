package model

// A Horizon is the days of the second stage, in spans. A later demand then has a quantity for each span and demand, span by span.
type Horizon struct {
	Spans [][]Allowance // for each span, by site
	Owed  []float64     // the units that each site is to get over both stages, before anything is earned; nil for none
}

// An Allowance is what one site may take in one span.
type Allowance struct {
	Share        float64 // of each demand; at 0 the site is closed
	Units, Spend float64 // never exceeded
	Pace         float64 // a spend that is exceeded only for units that are owed
	Least        float64 // a spend that comes after what is owed, and before value
}

// Ends reports whether a site takes nothing after the first stage, so that no room is worth keeping there.
func (m *Model) Ends(site int32) bool { return m.ends != nil && m.ends[site] }

// SetHorizon is the last step of building a model.
func (m *Model) SetHorizon(h *Horizon) {
	m.Horizon, m.ends = h, make([]bool, len(m.Sites))
	for j := range m.ends {
		m.ends[j] = true
		for _, span := range h.Spans {
			m.ends[j] = m.ends[j] && span[j].Share == 0
		}
	}
}

// LaterSize is the number of quantities in a later demand.
func (m *Model) LaterSize() int {
	if m.Horizon == nil {
		return len(m.First.Demand)
	}
	return len(m.First.Demand) * len(m.Horizon.Spans)
}

// Totals adds up a later demand over the spans.
func (m *Model) Totals(later []float64) []float64 {
	totals := make([]float64, len(m.First.Demand))
	for k, quantity := range later {
		totals[k%len(totals)] += quantity
	}
	return totals
}
