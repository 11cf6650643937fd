// Package simplex solves the programs of package lp with a primal simplex method made for their structure.
//
// One lane of each set, its key, takes up whatever the others leave. The sets then need no rows (generalised upper
// bounds; Dantzig and Van Slyke, 1967), and the basis is only as large as the rows, however many demands there are.
//
// A point is optimal when there are duals under which each lane in use is the best of its set, and the dual
// of each curved variable is its penalty. A penalty is stood in for by a piecewise-linear cost, whose segments shrink until
// that holds to 1e-11. Every answer is proven by package verify before it is returned.
//
// The parts, each in a file of its name: the point (values and working bounds), the basis (FTRAN, BTRAN and the duals), pricing,
// the ratio test, perturbation, the piecewise costs with their long-step ratio test, pools of tied sites, and phase 1.
//
// Departures from the textbook method:
//   - A nonbasic variable may lie anywhere within its bounds, so any point is a start, and a feasible one needs no phase 1.
//   - Values are updated, not solved for afresh: chains of unequal bids would magnify the rounding.
//   - The data is not scaled. Each tolerance is relative to the terms of its sum or the size of its variable.
//   - Ties go to the earlier variable, the safer pivot or a fixed series of random numbers, so that the same problem
//     always gives the same answer.
package simplex
