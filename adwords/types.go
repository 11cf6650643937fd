package adwords

import "github.com/hedgeplan/hedgeplan/adwords/internal/formulate"

// ErrUnverified is wrapped by the error of a solve that could not prove its own answer.
var ErrUnverified = formulate.ErrUnverified

// MaxRobustness is the most that any algorithm can promise.
const MaxRobustness = 0.75

// A Site has a capacity in units, a budget in money, or both.
// math.Inf(1) is no limit, and a limit of 0 closes the site.
type Site struct {
	Capacity, Budget float64
}

// A Lane lets a demand go to a site. Bid is the value of one unit sent that way,
// which also comes out of the site's budget. It must be positive.
type Lane struct {
	Demand, Site int32
	Bid          float64
}

// A Setting is a class of instances. It decides what can be promised.
type Setting string

// The settings, from the narrowest.
const (
	Unweighted     Setting = "unweighted"      // all bids are equal
	VertexWeighted Setting = "vertex-weighted" // bids differ only between sites
	Adwords        Setting = "adwords"         // where bids differ within a site, only its budget can bind
	EdgeWeighted   Setting = "edge-weighted"   // anything else; the hedged plan promises nothing
)

// A Penalty is a family of penalty functions.
type Penalty string

// The penalties.
const (
	Closest Penalty = "closest" // the lowest allowed below the advice level, the highest above it
	Paper   Penalty = "paper"   // as printed in Algorithm 2
	Linear  Penalty = "linear"  // f(s) = s, which ignores the advice
)

// A Guarantee holds whatever the second stage brings.
type Guarantee struct {
	Robustness  float64 // two-stage value over the best in hindsight, at least
	Consistency float64 // two-stage value over that of following the advice, at least
}
