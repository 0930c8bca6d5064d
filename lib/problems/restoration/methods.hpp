#pragma once

#include <optional>
#include <vector>

#include "lib/powerflow/plan_evaluator.hpp"
#include "lib/problems/restoration/feedback.hpp"

namespace relight {

// What a method made of one subnetwork.
struct Outcome {
  std::optional<FeasiblePlan> best;
  // On the exact problem; −∞ proves that the subnetwork has no valid state.
  double bound = kNoLimit;
  std::vector<Stage> stages;
  std::vector<ConeSlack> cone_slacks;
};

// Each stage's budget, in seconds of one core. They grow with the subnetwork, more slowly than a
// search would need.
struct Budgets {
  explicit Budgets(const Subnetwork& subnetwork);
  double start;
  double transfer;
  double polish;
  double stage1;
  double stage2;
  double single_search;
};

// Stage I, then Stage II if that found a topology. Each start is tried first.
std::vector<ConvexStage> two_stages(const Subnetwork& subnetwork, ModelSpec spec,
                                    const std::vector<PerUnitPlan>& starts, double effort,
                                    Run& run);

// Adds a proof to an outcome, as far as this much work goes, and any better plan that it meets.
void certify(const Subnetwork& subnetwork, Outcome& outcome, std::int64_t work, Run& run);

// The method of the run's options, from a first plan to a polished one.
Outcome plan_subnetwork(const Subnetwork& subnetwork, Run& run);

}  // namespace relight
