#include <cmath>

#include "solvers/search/plugins/builtin.hpp"

namespace relight::search {
namespace {

// Moving a variable off the bound that its reduced cost points to costs that much for each unit,
// so it can move only until the cutoff.
class ReducedCostFixing final : public Propagator {
 public:
  Next after_solve(const NodeView& node, Domain& domain) override {
    const conic::Solution& solution = node.solution();
    const double room = node.cutoff() - solution.bound;
    if (!std::isfinite(room)) return Next::kBranch;
    for (int v = 0; v < std::ssize(solution.reduced_costs); ++v) {
      const conic::Variable& solved = node.relaxation().variables[v];
      const double cost = solution.reduced_costs[v];
      if (!solved.integer || cost == 0) continue;
      const double reach = (cost > 0 ? solved.lower : solved.upper) + room / cost;
      if (!std::isfinite(reach)) continue;
      const Restriction within =
          cost > 0 ? Restriction{.variable = v, .upper = reach} : Restriction{v, reach};
      if (!domain.restrict(within)) return Next::kPrune;
    }
    return Next::kBranch;
  }
};

}  // namespace

void add_propagators(Catalog<Propagator>& propagators) {
  propagators.add<ReducedCostFixing>("reduced-cost-fixing",
                                     "fixes integers whose duals show that moving costs too much");
}

}  // namespace relight::search
