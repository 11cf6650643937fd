// Package placement is the planner's problem, with names and units: products, forecasts, policies, stock,
// the comparison on scenarios, and settling the week. The mathematics is in package adwords.
//
// [Check] finds what is wrong without planning, [Plan] recommends a first stage for each [Problem], and [Settle]
// allocates the second stage after a committed one. Results do not depend on the number of cores, nor on the
// order of the sites, demands and lanes, since each problem is solved in an order that follows from its content.
//
// The types are aliases. Their fields and methods are public, and are documented where they are declared:
//
//	go doc -all ./placement/internal/problem   Problem, its tables and Settings
//	go doc -all ./placement/internal/result    Outcome, Result, Comparison, Settlement and their parts
//	go doc -all ./placement/internal/note      Note, InputError and Phrase
package placement
