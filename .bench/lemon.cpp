// Solves a transportation problem by LEMON's network simplex method, and prints the optimum and the processor seconds
// of the quickest pivot rule. Reading the problem and building its graph are not timed. See transport.py for the input.

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <iostream>
#include <limits>

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

namespace {

using Graph = lemon::SmartDigraph;
using Simplex = lemon::NetworkSimplex<Graph, int, std::int64_t>;

constexpr int repeats = 5;
// A rule is not repeated if it takes this many times as long as the best.
constexpr double hopeless = 2;
// A unit costs this, which is above any bid, less its bid.
constexpr std::int64_t ceiling = 1'000'000;

// A Network supplies each demand from its sites, or from one more node that stands for leaving it unserved.
// This form, with no bounds on arcs, is solved about twice as fast as that with one sink and the capacities on its arcs.
struct Network {
  Graph graph;
  Graph::NodeMap<int> supply{graph};
  Graph::ArcMap<std::int64_t> cost{graph};
  int quantity = 0;

  explicit Network(std::istream &in) {
    int sites = 0, demands = 0, lanes = 0;
    in >> sites >> demands >> lanes;
    for (int k = 0; k < sites + demands; k++) {
      int amount = 0;
      in >> amount;
      supply[graph.addNode()] = k < sites ? amount : -amount;
      quantity += k < sites ? 0 : amount;
    }
    for (int e = 0; e < lanes; e++) {
      int demand = 0, site = 0, bid = 0;
      in >> demand >> site >> bid;
      cost[graph.addArc(Graph::nodeFromId(site), Graph::nodeFromId(sites + demand))] = ceiling - bid;
    }
    const Graph::Node unserved = graph.addNode();
    supply[unserved] = quantity;
    for (int i = 0; i < demands; i++) {
      cost[graph.addArc(unserved, Graph::nodeFromId(sites + i))] = ceiling;
    }
  }
};

} // namespace

int main() {
  const Network network(std::cin);
  double best = std::numeric_limits<double>::infinity();
  std::int64_t optimum = 0;
  // The fifth rule, best eligible, prices every arc for each pivot.
  for (const auto rule : {Simplex::BLOCK_SEARCH, Simplex::CANDIDATE_LIST, Simplex::ALTERING_LIST, Simplex::FIRST_ELIGIBLE}) {
    double seconds = 0;
    for (int k = 0; k < repeats && seconds < hopeless * best; k++) {
      const std::clock_t start = std::clock();
      Simplex simplex(network.graph);
      if (simplex.costMap(network.cost).supplyMap(network.supply).supplyType(Simplex::LEQ).run(rule) != Simplex::OPTIMAL) {
        std::cerr << "LEMON found no optimum\n";
        return 1;
      }
      seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
      best = std::min(best, seconds);
      optimum = ceiling * network.quantity - simplex.totalCost();
    }
  }
  std::cout << optimum << ' ' << best << '\n';
}
