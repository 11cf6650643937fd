// Package adwords allocates demand to sites in two stages, with advice that may be wrong. It implements Algorithm 2 of
// Jin and Ma, "Online Bipartite Matching with Advice: Tight Robustness-Consistency Tradeoffs for the Two-Stage Model",
// and certifies any first stage, whatever made it.
//
// # Notation
//
// A site j has a capacity, a budget or both. A lane (i, j) lets demand i go to it and earns a bid b for each unit x.
// With top_j the highest bid at j, its worth is W_j = min(budget, capacity top_j), and its fill is
// s_j = max(spend/W_j, units/capacity). The first stage allocates the demand known now, for good. The second
// gets the best use of the room left. The advice is a feasible first stage, and its fills are the levels a_j.
//
// [Instance.Hedge] maximises
//
//	sum of b x  -  sum over j of W_j * integral from 0 to s_j of f_j
//
// where the penalty f_j rises from 0 to 1 and depends on a_j and on the robustness R that is asked for. At the optimum each
// demand uses only lanes with the highest b - price, the price of a unit being f_j(s_j) times the worth that it uses up.
// Whatever the second stage, the two stages then earn at least R of the best in hindsight, and at least
// [Consistency](R) of what following the advice earns.
//
// # Departures from the paper
//
//   - Demands have quantities, and sites may have both limits. Where that makes the instance [EdgeWeighted],
//     nothing is promised, and only [Instance.Robustness] and [Instance.Consistency] speak for a plan.
//   - A [Network] has products that share the sites, units on hand, and rules on the first stage. Rules keep the promise.
//   - [Instance.Tailor] gives up Algorithm 2's formula for a linear program: the best plan on scenarios that keeps floors on the certificate.
//   - The [Closest] penalty is a further choice within the envelopes of the paper's theorem.
//   - Among optimal plans, Hedge takes the most valuable, and then seeks the one that shares the most with the advice.
//
// # Hazards
//
// The guarantees take later bids at a site with a capacity to lie in the range of its lanes. Optimal fills can tie, and which
// optimum is returned may depend on the order of the sites and demands; it never depends on the number of cores.
// Every solve proves its answer by a duality gap, or fails with [ErrUnverified].
package adwords
