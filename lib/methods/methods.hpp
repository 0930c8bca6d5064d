#pragma once

#include <optional>
#include <vector>

#include "lib/methods/feedback.hpp"
#include "lib/methods/local/trial.hpp"

namespace relight {

// What a method made of one region.
struct Outcome {
  std::optional<Found> plan;
  // On the exact problem; −∞ proves that the region has no valid state.
  double bound = kNoLimit;
  std::vector<Stage> stages;
  std::vector<ConeSlack> cone_slacks;
};

// Each stage's budget, in seconds of one core. They grow with the region, more slowly than a
// search would need.
struct Budgets {
  explicit Budgets(const Region& region);
  double start;
  double polish;
  double stage1;
  double stage2;
  double single_search;
};

// Stage I, then Stage II if that found a topology. `start` is a plan to try first.
std::vector<ConvexStage> two_stages(const Region& region, ModelSpec spec,
                                    const std::vector<Setting>& starts, double effort, Run& run);

// Adds a proof to an outcome, and any better plan that it meets.
void certify(const Region& region, Outcome& outcome, Run& run);

// The method of the run's options, from a first plan to a polished one.
Outcome plan_region(const Region& region, Run& run);

}  // namespace relight
