#pragma once

#include <cstdint>
#include <vector>

#include "relight/conic/solver.hpp"

namespace relight::conic {

// A solution in compact form, to start the solve of a similar problem over the same variables.
// Rows and cones are recognised by their variables and signs, so they may move, change or go.
class WarmStart {
 public:
  WarmStart(const Problem& problem, const Solution& solution);

 private:
  friend class Solver;
  // Sets x and the duals for this problem. False if its number of variables differs.
  bool apply(const Problem& problem, Solution& guess, std::vector<std::uint32_t>& scratch) const;

  struct Dual {
    std::uint32_t key = 0;
    float value = 0;
  };
  std::size_t place_of(std::uint32_t key) const;

  std::vector<float> x_;
  std::vector<Dual> duals_;  // A hash table, with 0 as the key of an empty place.
};

}  // namespace relight::conic
