#include "relight/conic/solver.hpp"

#include <gtest/gtest.h>

#include "tests/conic/random_problem.hpp"
#include "tests/conic/referee.hpp"

namespace relight::conic::testing {
namespace {

constexpr unsigned kSeeds = 200;

RandomProblem sample(unsigned seed) {
  return {seed, 2 + static_cast<int>(seed % 37), seed % 2 == 0};
}

void expect_optimal(const Problem& problem, const Solution& solution) {
  ASSERT_EQ(solution.status, Status::kOptimal);
  const Dual dual = dual_of(problem, solution);
  const double tolerance = 1e-6 * std::max(1.0, std::abs(solution.objective));
  EXPECT_LE(violation(problem, solution.x), 1e-6);
  EXPECT_LE(dual.violation, 1e-6);
  EXPECT_NEAR(cost_of(problem, solution.x) + problem.offset, solution.objective, 1e-12);
  EXPECT_NEAR(dual.objective, solution.objective, tolerance);
  EXPECT_NEAR(solution.bound, solution.objective, tolerance);
}

TEST(ConicSolver, MeetsTheOptimalityConditions) {
  Solver solver;
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem random = sample(seed);
    if (seed % 3 == 0) random.repeat_equalities();
    expect_optimal(random.problem, solver.solve(random.problem));
  }
}

TEST(ConicSolver, CertifiesInfeasibility) {
  Solver solver;
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem random = sample(seed);
    random.make_infeasible();
    const Solution& solution = solver.solve(random.problem);
    ASSERT_EQ(solution.status, Status::kInfeasible);
    const Dual farkas = dual_of(random.problem, solution, 0);
    EXPECT_GT(farkas.objective, 0);
    EXPECT_LE(farkas.violation, 1e-7 * farkas.objective);
    EXPECT_EQ(solution.bound, kInfinity);
  }
}

TEST(ConicSolver, CertifiesUnboundedness) {
  Solver solver;
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem random = sample(seed);
    random.make_unbounded();
    const Solution& solution = solver.solve(random.problem);
    ASSERT_EQ(solution.status, Status::kUnbounded);
    const double descent = -cost_of(random.problem, solution.x);
    EXPECT_GT(descent, 0);
    EXPECT_LE(violation(random.problem, solution.x, true), 1e-6 * descent);
  }
}

TEST(ConicSolver, BoundHoldsAtAnyIterationLimit) {
  Solver solver;
  for (unsigned seed = 0; seed < kSeeds; seed += 2) {
    SCOPED_TRACE(seed);
    const Problem problem = sample(seed).problem;
    const double optimum = solver.solve(problem).objective;
    for (const int limit : {0, 1, 3}) {
      const Solution& solution = solver.solve(problem, {.max_iterations = limit});
      const Dual dual = dual_of(problem, solution);
      EXPECT_LE(solution.iterations, limit);
      EXPECT_LE(solution.bound, optimum + 1e-6);
      EXPECT_LE(dual.violation, 1e-14);
      EXPECT_NEAR(solution.bound, dual.objective, 1e-9);
      for (std::size_t j = 0; j < problem.variables.size(); ++j) {
        EXPECT_NEAR(solution.reduced_costs[j], dual.reduced_costs[j], 1e-9);
      }
    }
  }
}

}  // namespace
}  // namespace relight::conic::testing
