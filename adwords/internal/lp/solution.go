package lp

// A Status says what a solve found.
type Status int

// The statuses.
const (
	Optimal    Status = iota
	Feasible          // a search for a better point was cut short
	Infeasible        // the duals prove that no point meets the rows, the sets and the bounds
)

// A Solution is an answer to a Problem.
type Solution struct {
	Status Status
	Values []float64 // by variable
	// Duals are what one more unit of each row's activity is worth to the other variables, in the units of the costs.
	Duals []float64
	// Keys name a lane of each set. Its cost less its charge under the duals is the dual of the set.
	Keys []int32

	Pivots       int // of this solve, in both phases
	Phase1Pivots int
	Restarts     int // times that this solve began afresh with a safer pivot rule
}
