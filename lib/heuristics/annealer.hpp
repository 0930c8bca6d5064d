#pragma once

#include <functional>
#include <optional>

#include "lib/heuristics/branch_exchange.hpp"
#include "lib/heuristics/sensitivity_model.hpp"

namespace relight {

// Simulated annealing over switches, loads and set points. It maximises
//   merit = objective − penalty·violation,
// and adapts the penalty so that the walk stays near the boundary of the valid plans, where the
// good ones are. A cycle is some branch exchanges, some of the free rule's moves and one change of
// a load, each judged by the exact flow, then a walk on the sensitivity model.
class Annealer {
 public:
  struct Schedule {
    int cycles = 0;
    // As shares of the mean weighted load.
    double first_temperature = 0;
    double last_temperature = 0;
    bool switching = true;
  };

  Annealer(const Subnetwork& subnetwork, const PerUnitPlan& start);

  void run(const Schedule& schedule, const std::function<bool()>& should_stop);
  const std::optional<FeasiblePlan>& best() const { return best_; }
  // The mean over the later half of the last run.
  double recent_merit() const { return recent_merit_; }
  void reseed(std::uint64_t seed) { random_ = Random(seed); }

  // The time of a cycle, in the search's units of work.
  static double work_per_cycle(const Subnetwork& subnetwork);

 private:
  double merit(const Score& score) const;
  Score evaluate();
  // Accepts the evaluator's changed plan if its merit reaches the threshold. Otherwise it restores
  // the operating point, and the caller restores the plan.
  bool decide(const Score& score, double threshold);
  // The Metropolis rule, as the least merit that the next move must have.
  double sample_threshold() { return merit(score_) - random_.allowance(temperature_); }
  bool try_switched(int added_operations, double recoverable_shortfall);
  void exchange();
  void free_move();
  void flip_load();
  void flip_curtailment();
  void walk_loads();

  const Subnetwork* subnetwork_;
  Random random_{0};
  PlanEvaluator evaluator_;
  SensitivityModel sensitivities_;
  ExchangeSampler exchanges_;
  std::vector<int> loads_;
  std::vector<int> curtailable_;
  double mean_weighted_load_;
  double upper_bound_;
  double least_penalty_;
  double penalty_;
  double temperature_ = 0;

  Score score_;
  double recent_merit_ = 0;
  int operations_;
  std::optional<FeasiblePlan> best_;
  OperatingPoint kept_point_;
  RootedForest kept_forest_;
  PerUnitPlan kept_plan_;
  PerUnitPlan plan_before_free_move_;
};

}  // namespace relight
