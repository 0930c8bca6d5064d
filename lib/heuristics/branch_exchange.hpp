#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "lib/heuristics/random.hpp"
#include "lib/powerflow/plan_evaluator.hpp"

namespace relight {

// Closes an open branch, and opens another on the loop that it makes, or on the path that it makes
// between two roots.
struct BranchExchange {
  int closing = 0;
  int opening = 0;
  int added_operations = 0;

  // Makes the exchange, or takes it back.
  void toggle(PerUnitPlan& plan) const { std::swap(plan.closed[closing], plan.closed[opening]); }
};

// Draws exchanges at random, for a walk whose plan is an evaluator's.
class ExchangeSampler {
 public:
  // Needed again after any change of switches but an accepted exchange.
  void list_open_branches(const PlanEvaluator& evaluator);
  // Nothing if the loop that it drew has no switch, or the exchange would pass the limit on
  // operations, of which the plan has these.
  std::optional<BranchExchange> draw(const PlanEvaluator& evaluator, int operations,
                                     Random& random);
  void accept(const BranchExchange& exchange);

 private:
  std::vector<int> open_branches_;  // Between live buses.
  std::vector<int> loop_;
};

}  // namespace relight
