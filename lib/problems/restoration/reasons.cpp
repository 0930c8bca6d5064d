#include "lib/problems/restoration/reasons.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lib/heuristics/local_search.hpp"
#include "lib/powerflow/objective.hpp"
#include "lib/powerflow/violations.hpp"
#include "lib/tuning/powerflow.hpp"

namespace relight {
namespace {

std::string would_break(const Violation& violation) {
  if (violation.unit.empty()) return "the voltage would collapse";
  return fmt::format("{} would be {} its {} limit", violation.element,
                     violation.value > violation.limit ? "over" : "under", violation.quantity);
}

// What would happen if the plan served one more load.
class Counterfactual {
 public:
  Counterfactual(const Network& network, const Plan& plan, const State& state)
      : network_(network),
        grid_(network),
        plan_(grid_, plan),
        flow_(grid_),
        objective_(state.objective) {
    for (int bus = 0; bus < grid_.size(); ++bus)
      plan_.dark[bus] = state.buses[bus].island < 0 ? 1 : 0;
    forest_ = live_forest(grid_, plan_);
    point_ = flow_.flat_start(forest_);
    flow_.solve(forest_, plan_, tuning::powerflow::kExactStepTolerance, point_);
    find_ways_in();
  }

  std::string of_serving(int bus) {
    PerUnitPlan plan = plan_;
    plan.served[bus] = 1;
    return judge(bus, plan, forest_, point_)
        .value_or("the search left it out, though it would fit");
  }

  // By the way with the fewest branches, with no other load that can be shed.
  std::string of_energising(int bus) {
    PerUnitPlan plan = plan_;
    int start = bus;
    for (; plan_.dark[start] != 0 && ways_in_.places[start].parent >= 0;
         start = ways_in_.places[start].parent)
      plan.closed[ways_in_.places[start].branch] = 1;
    plan.dark[start] = 0;
    const RootedForest forest = live_forest(grid_, plan);
    for (const int live : forest.order) {
      if (plan_.dark[live] != 0)
        plan.served[live] = live == bus || !grid_.buses[live].sheddable ? 1 : 0;
    }
    return judge(bus, plan, forest, flow_.flat_start(forest)).value_or("the plan leaves it dark");
  }

 private:
  // From the live buses where they reach, and else from a dark source.
  void find_ways_in() {
    const Sections sections(network_);
    Flags usable;
    for (std::size_t l = 0; l < grid_.branches.size(); ++l) {
      const Branch& branch = network_.branches[l];
      const bool is_dark = plan_.dark[branch.from] != 0 || plan_.dark[branch.to] != 0;
      if (is_dark && branch.switchable) plan_.closed[l] = 0;
      usable.push_back(sections.can_carry_power(branch) ? 1 : 0);
    }
    std::vector<int> roots = source_buses(grid_);
    std::ranges::stable_sort(roots, {}, [&](int bus) { return plan_.dark[bus]; });
    ways_in_.grow(grid_, roots, usable);
  }

  // Nothing if the load would fit and pay.
  std::optional<std::string> judge(int bus, const PerUnitPlan& plan, const RootedForest& forest,
                                   OperatingPoint point) {
    if (!flow_.solve(forest, plan, tuning::powerflow::kExactStepTolerance, point))
      return "the voltage would collapse";
    const auto violations = limit_violations(network_, grid_, forest, point, flow_);
    if (!violations.empty()) return would_break(violations.front());
    if (grid_.buses[bus].weight * grid_.buses[bus].p <= 0)
      return "it adds nothing to the objective";
    if (objective_terms(grid_, forest, point, flow_).value(grid_) < objective_)
      return "it would cost more in voltage deviation than it is worth";
    return std::nullopt;
  }

  const Network& network_;
  Grid grid_;
  PerUnitPlan plan_;
  RadialFlow flow_;
  double objective_;
  RootedForest forest_;
  RootedForest ways_in_;
  OperatingPoint point_;
};

}  // namespace

std::vector<std::string> explain_unserved(const Network& network, const Plan& plan,
                                          const State& state, bool blackouts_proved) {
  std::vector<std::string> reasons(network.buses.size());
  Counterfactual counterfactual(network, plan, state);
  int bus_flows = 0;
  for (int bus = 0; bus < std::ssize(reasons); ++bus) {
    const Supply supply = state.buses[bus].supply;
    if (!network.buses[bus].has_load() || supply == Supply::kServed) continue;
    if (supply == Supply::kNoSource) {
      reasons[bus] = "no source can reach it";
    } else if (supply == Supply::kFaulted) {
      reasons[bus] = "no switch separates it from a fault";
    } else if (supply == Supply::kBlackedOut && network.topology == TopologyRule::kWhole) {
      reasons[bus] = blackouts_proved ? "its part of the network has no valid state"
                                      : "no valid state was found for its part of the network";
    } else if (bus_flows > tuning::powerflow::kMaxBusFlowsToExplain) {
      reasons[bus] = supply == Supply::kShed ? "shed" : "the plan leaves it dark";
    } else {
      bus_flows += static_cast<int>(reasons.size());
      reasons[bus] = supply == Supply::kShed ? counterfactual.of_serving(bus)
                                             : counterfactual.of_energising(bus);
    }
  }
  return reasons;
}

std::string explain_blackout(const Subnetwork& part) {
  const PerUnitPlan nearest = first_guess(part, [] { return false; });
  const State state = flow(part.network, nearest.to_plan(part.grid));
  return fmt::format(
      "the part around bus {} stays dark, since the whole topology energises all of it or none{}. "
      "The free topology (--topology free) may energise some of it",
      part.network.buses[part.roots.front()].id,
      state.violations.empty()
          ? ""
          : ", and in the nearest plan " + would_break(state.violations.front()));
}

}  // namespace relight
