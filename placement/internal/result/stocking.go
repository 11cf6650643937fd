package result

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// Stocking tells of a placement of stock in terms of sales.
//
// Its guarantees hold for sales alone, of each product, for any amounts from the problem's own demands: Robustness is
// the worst case of sales against hindsight, and Consistency the sales consistency against the advice.
// Figures over the scenarios are weighted means, and NaN without a comparison. In a Settlement they are of the Actuals.
type Stocking struct {
	Plan, Advice adwords.Guarantee // the lowest of any product
	Unrounded    adwords.Guarantee // of the plan before any rounding
	// OnSales says that the Certified of every Totals repeats these, as it does with units on hand or shared space.
	OnSales bool
	// OnEmptySpace is the plan's certificate in the paper's terms: of what the stock placed sells, plus the free space left empty.
	// It is nil where products share the space, and unless OnSales, when Certified is that.
	OnEmptySpace *adwords.Guarantee
	// RoundingCost is what rounding took off the mean sales, in sample. It is NaN without whole units, or if no scenario was scored.
	RoundingCost float64

	Service  StockService     // held out where the comparison is
	Products []StockedProduct // each that has stock to place or a lane to sell on, in the order of the purchases
	Sites    []StockedSite    // one for each of Problem.Sites

	adjusted bool // the forecast could not be followed as it was written
}

// MarkAdjusted records that the forecast could not be followed as it was written, for Summary.Adjusted.
func MarkAdjusted(s *Stocking) { s.adjusted = true }

// StockService counts the units asked for later, and those sold under the plan and under the advice.
type StockService struct {
	Asked, Sold, AdviceSold float64
}

// FillRate is the share of the units asked for that the plan sells; 1 if there are none.
func (s StockService) FillRate() float64 { return min(1, num.Share(s.Sold, s.Asked)) }

// AdviceFillRate is the same for the advice.
func (s StockService) AdviceFillRate() float64 { return min(1, num.Share(s.AdviceSold, s.Asked)) }

// A StockedProduct is one product under the plan.
type StockedProduct struct {
	Name               string // as the Demands have it
	Pack               float64
	Plan, Advice       adwords.Guarantee
	Service            StockService
	Sales, AdviceSales float64
	Total              Stocked
	// Sites has one for each of Problem.Sites. It is nil under Settings.CellsOnly, or past 25 million products times sites; Cells never is.
	Sites []Stocked
	Cells []StockedCell // in the order of Problem.Sites: at least those where it has a lane or any units
}

// A StockedCell is one product at one of Problem.Sites.
type StockedCell struct {
	Site int
	Stocked
}

// mostListed is the most products times sites for which StockedProduct.Sites is filled in. They then take 2 GB.
const mostListed = 25_000_000

// ListAllSites fills in the Sites of each product from its Cells, and from what stands for a site that has none.
func ListAllSites(s *Stocking, nothing Stocked) {
	for k := 0; k < len(s.Products) && len(s.Products)*len(s.Sites) <= mostListed; k++ {
		product := &s.Products[k]
		product.Sites = slices.Repeat([]Stocked{nothing}, len(s.Sites))
		for _, cell := range product.Cells {
			product.Sites[cell.Site] = cell.Stocked
		}
	}
}

// Stocked is the stock of a product at a site, or a sum of such.
type Stocked struct {
	OnHand, Sent, Advised float64 // units
	// Cases are the whole packs sent of products that come in packs of more than one. Loose is the rest of the units sent.
	Cases, Loose float64
	// Sold and Demand are in units, and in sample. Demand is what this is the best site for; equally good sites split it.
	Sold, Demand  float64
	SellOutChance float64 // NaN in a sum, or with nothing to sell
	LikelyOut     int     // how many of those added up have a chance of a half or more
}

// Cover is how many scenarios' worth of its demand the stock would last. It is NaN with no demand.
func (s Stocked) Cover() float64 {
	if !(s.Demand > 0) {
		return math.NaN()
	}
	return (s.OnHand + s.Sent) / s.Demand
}

// Left is the units that are not sold.
func (s Stocked) Left() float64 { return num.Left(s.OnHand+s.Sent, s.Sold) }

// AddStocked adds other to s.
func AddStocked(s *Stocked, other Stocked) {
	*s = Stocked{
		OnHand: s.OnHand + other.OnHand, Sent: s.Sent + other.Sent, Advised: s.Advised + other.Advised,
		Cases: s.Cases + other.Cases, Loose: s.Loose + other.Loose, Sold: s.Sold + other.Sold, Demand: s.Demand + other.Demand,
		SellOutChance: math.NaN(), LikelyOut: s.LikelyOut + other.LikelyOut,
	}
}

// A StockedSite is all the products at one site, or at the sites of one name.
type StockedSite struct {
	Name string
	Stocked
	// Space is in volume. What is used counts all that is on hand, and Left is +Inf with no limit.
	SpaceUsed, SpaceLeft float64
}

// A StockSummary is the Stocking of several problems: amounts add up, and each guarantee is the lowest of any product.
type StockSummary struct {
	Stocking // Sites has one for each name, in the order of first mention, and every product has its name
	Total    Stocked
	// WorstScenario is where the plan sold the lowest share, WorstShare, of what the advice did. It is -1 without a comparison.
	WorstScenario int
	WorstShare    float64
}

// sumStockings returns nil unless every problem places stock.
func sumStockings(problems []*problem.Problem, stockings []*Stocking) *StockSummary {
	if len(stockings) == 0 || !num.All(stockings, func(s *Stocking) bool { return s != nil }) {
		return nil
	}
	first, index := stockings[0], map[string]int{}
	t := &StockSummary{WorstScenario: -1, WorstShare: math.NaN()}
	t.Plan, t.Advice, t.Unrounded, t.OnEmptySpace = first.Plan, first.Advice, first.Unrounded, first.OnEmptySpace
	for k, s := range stockings {
		t.Plan, t.Advice, t.Unrounded = Lower(t.Plan, s.Plan), Lower(t.Advice, s.Advice), Lower(t.Unrounded, s.Unrounded)
		t.OnSales, t.OnEmptySpace = t.OnSales || s.OnSales, lowerPromise(t.OnEmptySpace, s.OnEmptySpace)
		t.RoundingCost += s.RoundingCost
		AddService(&t.Service, s.Service)
		for _, product := range s.Products {
			product.Name = cmp.Or(product.Name, problems[k].Product)
			t.Products = append(t.Products, product)
		}
		for _, site := range s.Sites {
			if _, known := index[site.Name]; !known {
				index[site.Name], t.Sites = len(t.Sites), append(t.Sites, StockedSite{Name: site.Name})
			}
			sum := &t.Sites[index[site.Name]]
			AddStocked(&sum.Stocked, site.Stocked)
			sum.SpaceUsed, sum.SpaceLeft = sum.SpaceUsed+site.SpaceUsed, sum.SpaceLeft+site.SpaceLeft
			AddStocked(&t.Total, site.Stocked)
		}
	}
	return t
}

// AddService adds other to s.
func AddService(s *StockService, other StockService) {
	*s = StockService{s.Asked + other.Asked, s.Sold + other.Sold, s.AdviceSold + other.AdviceSold}
}

// stockSummary sums up the results, whose comparison may be nil, on advice from a source.
func stockSummary(results []*Result, c *Comparison, source problem.Source) *StockSummary {
	problems, stockings := make([]*problem.Problem, len(results)), make([]*Stocking, len(results))
	for k, r := range results {
		problems[k], stockings[k] = r.Problem, r.Stocking
	}
	t := sumStockings(problems, stockings)
	if t == nil || c == nil {
		return t
	}
	if row := slices.IndexFunc(c.Scores, func(s Score) bool { return s.Policy == problem.Policy(source) }); row >= 0 {
		for k, advised := range c.Scores[row].Values {
			if got := num.Share(c.Scores[0].Values[k], advised); !(got >= t.WorstShare-num.Tie) {
				t.WorstScenario, t.WorstShare = k, got
			}
		}
	}
	return t
}

// SumStock is the Stocking of several settlements together, or nil unless they are of stock.
func SumStock(settlements []*Settlement) *StockSummary {
	problems, stockings := make([]*problem.Problem, len(settlements)), make([]*Stocking, len(settlements))
	for k, s := range settlements {
		problems[k], stockings[k] = s.Problem, s.Stocking
	}
	return sumStockings(problems, stockings)
}
