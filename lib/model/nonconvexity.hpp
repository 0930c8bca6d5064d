#pragma once

#include "lib/model/restoration_model.hpp"
#include "relight/search/node.hpp"

// How far an outer model's solution is from the exact equations, and what to do about it.
namespace relight {

// Each equation's error, priced by the solution's duals, is blamed on the variable whose range
// causes it. The sum estimates how much of the bound is owed to the relaxation.
struct Nonconvexity {
  Nonconvexity(const RestorationModel& model, const search::NodeView& node);
  std::vector<double> blame;  // By variable.
  double total = 0;
  double of_cones = 0;  // The rest is of the tangents.
};

// A split of a continuous variable, if that promises more than one of an integer.
std::optional<search::Split> split_nonconvexity(const RestorationModel& model,
                                                const search::NodeView& node);

}  // namespace relight
