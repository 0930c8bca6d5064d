#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solvers/conic/simd.hpp"

namespace relight::conic {

// Where a symmetric quasi-definite matrix has entries. Either triangle will do, and entries may
// repeat.
struct Pattern {
  struct Entry {
    int row;
    int column;
  };
  int size = 0;
  int positive = 0;  // The first so many pivots are positive, and the rest negative.
  std::vector<Entry> entries;
};

// A pivot that rounding has made tiny, or of the wrong sign, is replaced.
inline double repaired_pivot(double pivot, double sign) {
  return pivot * sign > 1e-13 ? pivot : sign * larger(1e-7, -sign * pivot);
}

// A back end: LDLᵀ without pivoting. Each has its own analyse(), which takes a pattern and tells
// the slot of values() that each entry adds to.
class Factorization {
 public:
  virtual ~Factorization() = default;

  // Zeroed room for the next matrix.
  virtual Vector values() = 0;
  virtual bool factor() = 0;
  virtual void solve(Vector x) = 0;

  // In the units of Solution::work.
  struct Effort {
    std::int64_t analyse = 0;
    std::int64_t factor = 0;
    std::int64_t solve = 0;
  };
  const Effort& effort() const { return effort_; }

 protected:
  Effort effort_;
};

}  // namespace relight::conic
