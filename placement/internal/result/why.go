package result

// A Why accounts for the plan at one site: how far it follows the advice, what takes it away, and what stops it.
type Why struct {
	// Course is 1 if the plan goes past the advice here, -1 if it stops short and 0 if it follows.
	// It goes by the fill, and for stock by the units sent.
	Course int
	Mixed  bool // it follows in total, but with other demands or products

	Cause Cause // of the course, with the advice in the place of the usual way
	// Demand is the one that moves most in that direction, and Other the site that it most goes to or comes from.
	// Other is -1 if that is to be unserved. Both are -1 if the plan follows. For stock, Demand is as in a Line.
	Demand, Other int
	Units         float64 // of that move
	Gain          float64 // what a unit of it earns more where the plan has it; 0 without an Other, and for stock

	Stop Stop   // what keeps the plan from going further
	Rule string // for AtMaximum and AtMinimum, the Where of the rule

	// Sole lists the demands that no other site can serve and that may come later, the largest first.
	// SoleUnits is their mean over the scenarios, or NaN with none.
	Sole      []int
	SoleUnits float64
	// RoomWorth is the penalty at the plan's fill, as adwords.Instance.RoomWorth gives it; NaN unless the policy has one.
	// For stock, the room that is kept is the stock that is sent.
	RoomWorth float64

	_ struct{} // so that fields can be added
}

// A Stop is what binds at a site. Later releases may add more.
type Stop int

// The stops.
const (
	NoStop        Stop = iota // only the worth of the room
	AtLimit                   // the site is full
	AtDailyBudget             // that is spent
	AtMaximum                 // of a rule
	AtMinimum                 // of a rule
	AtCommitment              // the site gets just what is due
	AtAllDemand               // it has all the demand known now that it can serve
	AtConsistency             // SAA's plan, in Comparison.SAA, differs here and breaks that floor
	AtRobustness              // likewise
	AtPace                    // it spends all that the pace allows today
	OutOfFlight               // today is not among its days
)
