package problem

// The tables of a Problem name a product as its Demands do, letter for letter: by "" if the problem has only one.

// A Product gives the sizes of one. Both are positive.
type Product struct {
	Name   string
	Volume float64 // the capacity that a unit takes
	Pack   float64 // the units in a case; only placing stock keeps to it
	Where  string
}

// OnHand is the units at the sites now. Over both stages, a site can send no more of a product than it holds.
type OnHand struct {
	Holdings []Holding // they add up
	Where    string
}

// A Holding is units of a product at a site.
type Holding struct {
	Product string
	Site    int
	Units   float64
	Where   string
}

// A Rule bounds what is allocated now, or placed, added over the lanes that match.
type Rule struct {
	Product, Demand, Site string  // names, letter for letter; "" matches all
	Spend                 bool    // it bounds what the lanes earn, and not their units
	Min, Max              float64 // 0 and math.Inf(1) are no bound
	Where                 string
}

// Costs is what was taken off the prices to make the bids.
type Costs struct {
	PerUnit []float64 // for each of Problem.Lanes
	// StandIn is the price that the bids were made from if the planner gave none, and else 0.
	// Every policy but FollowForecast then serves as many units as it can.
	StandIn float64
	Where   string
}

// An OrderLine is a part of the demand known now. The lines of a demand add up to no more than its Quantity.
type OrderLine struct {
	Number   string // of the order, which may have several lines
	Demand   int
	Quantity float64
	Where    string
}

// A Pace is where a site stands in a period that is planned a stage at a time, such as a campaign in its flight.
type Pace struct {
	Site int
	// Budget is for the whole period, or math.Inf(1). The Budget of the Site must be what Spent leaves of it, and 0 if overspent.
	Budget, Spent         float64
	Daily                 float64 // the most to spend now, or math.Inf(1)
	Commitment, Delivered float64 // the units owed over the whole period, or 0, and those sent so far

	DailyWhere, CommitmentWhere string
}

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
