#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "relight/search/search.hpp"
#include "solvers/search/pseudo_costs.hpp"

namespace relight::search {

// Solutions at or above this could not improve on the incumbent by more than the gap.
inline double cutoff_for(double incumbent, const Options& options) {
  if (incumbent == conic::kInfinity) return incumbent;
  // A little short of the gap, so that rounding cannot leave the final figure above it.
  return incumbent - 0.999 * std::max(options.gap * std::abs(incumbent), options.absolute_gap);
}

// What a worker has learnt since the workers last met.
struct Ledger {
  std::optional<Incumbent> incumbent;
  double unresolved_bound = conic::kInfinity;  // The least of the leaves that could not be closed.
  std::optional<double> root_bound;
  bool unbounded = false;
  std::int64_t nodes = 0;
  std::vector<Observation> observations;
  std::vector<NodeRecord> records;
  std::string lost;
};

}  // namespace relight::search
