package placement

import "slices"

// Inbound is the stock of several products that share the sites' space. Problem.Stock then has their total.
type Inbound struct {
	Purchases []Purchase // those of one product add up
	// Forecast stands in for the rows of a Problem.Forecast whose measure is ByQuantity, or ByShare of each product's stock.
	Forecast []Allotment
}

// A Purchase is one purchase order.
type Purchase struct {
	Product  string
	Quantity float64
	Where    string
}

// An Allotment is the amount of a product that a forecast sends to a site. Those of one product and site add up.
type Allotment struct {
	Product string
	Site    int
	Amount  float64
	Where   string
}

// StockOf is the Demand of a Line or a Committed row that places the product of Inbound.Purchases[purchase].
// It is negative, and for the first purchase it is the -1 of a problem with only one product.
func StockOf(purchase int) int { return -1 - purchase }

// ProductOf names the product of a Line's or a Committed row's Demand. It is empty if the Demands name none.
func (p *Problem) ProductOf(demand int) string {
	switch {
	case demand >= 0:
		return p.Demands[demand].Product
	case p.Inbound != nil:
		return p.Inbound.Purchases[StockOf(demand)].Product
	case len(p.Demands) > 0:
		return p.Demands[0].Product
	}
	return ""
}

// namesSeveral reports whether the demands and the holdings are not all of the one product that Problem.Stock is taken to be.
func (p *Problem) namesSeveral() bool {
	own := p.ownName(p.ProductOf(StockOf(0)))
	return slices.ContainsFunc(p.Demands, func(d Demand) bool { return p.ownName(d.Product) != own }) ||
		slices.ContainsFunc(p.holdings(), func(h Holding) bool { return p.ownName(h.Product) != own })
}
