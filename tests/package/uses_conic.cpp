#include <cmath>

#include "relight/conic/solver.hpp"

// The least x with x ≥ ‖(3, 4)‖.
int main() {
  relight::conic::Problem problem;
  problem.begin_cone(relight::conic::ConeKind::kQuadratic);
  problem.add_to_cone({{problem.add_variable({.cost = 1}), 1}});
  problem.add_to_cone({}, 3);
  problem.add_to_cone({}, 4);
  return std::abs(relight::conic::Solver().solve(problem).objective - 5) < 1e-6 ? 0 : 1;
}
