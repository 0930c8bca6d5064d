#include "relight/search/mixed_integer.hpp"

#include <gtest/gtest.h>

#include "tests/conic/random_problem.hpp"
#include "tests/conic/referee.hpp"

namespace relight::search {
namespace {

constexpr int kSwitchedVariables = 4;

// Each new integer lets a variable rise, through a big-M row, an alias or a cone, and at a price.
conic::Problem with_switches(unsigned seed) {
  conic::testing::RandomProblem random(seed, 8, seed % 2 == 0);
  conic::Problem& problem = random.problem;
  for (int j = 0; j < kSwitchedVariables; ++j) {
    const int on = problem.add_variable({0, 2, 0.03 * (seed % 7), true});
    const double level = random.point[j] - 0.2 * (seed % 3);
    if (j == 0) problem.add_row(-conic::kInfinity, {{j, 1}, {on, -50}}, level);
    if (j == 1) problem.add_row(-level - 60, {{j, -1}, {on, -30}}, conic::kInfinity);
    if (j < 2) continue;
    const int alias = problem.add_variable({.cost = 0.1});
    problem.add_row(1, {{alias, 2}, {on, -1}}, 1);
    problem.begin_cone(j == 2 ? conic::ConeKind::kRotated : conic::ConeKind::kQuadratic);
    problem.add_to_cone({{alias, 1}}, -0.5);
    problem.add_to_cone({}, 0.3);
    problem.add_to_cone({{j, 1}}, -level);
  }
  return problem;
}

double best_by_enumeration(conic::Problem problem) {
  conic::Solver solver;
  double best = conic::kInfinity;
  for (int choice = 0; choice < 81; ++choice) {
    int digits = choice;
    for (conic::Variable& variable : problem.variables) {
      if (!variable.integer) continue;
      variable.lower = variable.upper = digits % 3;
      digits /= 3;
    }
    best = std::min(best, solver.solve(problem).objective);
  }
  return best;
}

TEST(MixedInteger, EqualsEnumeration) {
  int feasible = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const conic::Problem problem = with_switches(seed);
    const double best = best_by_enumeration(problem);
    const Summary summary = minimise_mixed_integer(problem);
    ASSERT_EQ(summary.ending, best < conic::kInfinity ? Ending::kSolved : Ending::kInfeasible);
    if (!summary.incumbent) continue;
    ++feasible;
    EXPECT_NEAR(summary.incumbent->objective, best, 2e-4 * (1 + std::abs(best)));
    EXPECT_LE(summary.bound, best + 1e-6);
    EXPECT_LE(conic::testing::violation(problem, summary.incumbent->x), 1e-6);
    EXPECT_NEAR(conic::testing::cost_of(problem, summary.incumbent->x),
                summary.incumbent->objective, 1e-9);
  }
  EXPECT_GE(feasible, 20);
}

}  // namespace
}  // namespace relight::search
