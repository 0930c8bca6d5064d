#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "relight/conic/solver.hpp"
#include "relight/conic/warm_start.hpp"
#include "tests/conic/random_problem.hpp"

namespace {
std::size_t allocations = 0;
}

// AddressSanitizer has an operator new of its own.
#ifndef __SANITIZE_ADDRESS__
void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size + 1)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
#endif

namespace relight::conic::testing {
namespace {

std::vector<Problem> mixed_problems() {
  std::vector<Problem> problems;
  for (unsigned seed = 0; seed < 20; ++seed) {
    RandomProblem random(seed, 10 + static_cast<int>(seed), seed % 2 == 0);
    if (seed % 3 == 0) random.make_infeasible();
    problems.push_back(random.problem);
  }
  return problems;
}

TEST(SolverReuse, AllocatesNothingOnceWarm) {
  const std::vector<Problem> problems = mixed_problems();
  const Options options{.back_end = BackEnd::kFlat};
  Solver solver;
  for (const Problem& problem : problems) solver.solve(problem, options);
  const std::size_t warm = allocations;
  if (warm == 0) GTEST_SKIP() << "allocations are not counted under AddressSanitizer";
  for (const Problem& problem : problems) solver.solve(problem, options);
  EXPECT_EQ(allocations, warm);
}

TEST(WarmStart, ReachesTheSameAnswerSooner) {
  Solver solver;
  int cold_iterations = 0;
  int warm_iterations = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    RandomProblem random(seed, 60, seed % 2 == 0);
    Problem& problem = random.problem;
    const WarmStart start(problem, solver.solve(problem));
    problem.variables[seed].lower = problem.variables[seed].upper = random.point[seed];
    if (seed % 5 == 0) random.make_infeasible();
    const Solution cold = solver.solve(problem);
    const Solution& warm = solver.solve(problem, {.warm_start = &start});
    ASSERT_EQ(warm.status, cold.status) << seed;
    if (cold.status != Status::kOptimal) continue;
    EXPECT_NEAR(warm.bound, cold.bound, 1e-5) << seed;
    cold_iterations += cold.iterations;
    warm_iterations += warm.iterations;
  }
  EXPECT_LT(warm_iterations, 0.85 * cold_iterations);
}

TEST(WarmStart, FromAnUnrelatedProblemDoesNoHarm) {
  Solver solver;
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Problem other = RandomProblem(seed + 100, 20 + seed % 3, true).rescaled(2);
    const WarmStart start(other, solver.solve(other));
    const Problem problem = RandomProblem(seed, 20, seed % 2 == 0).problem;
    const double optimum = solver.solve(problem).objective;
    EXPECT_NEAR(solver.solve(problem, {.warm_start = &start}).objective, optimum, 1e-5) << seed;
  }
}

TEST(SolverReuse, ResultDoesNotDependOnEarlierSolves) {
  for (const BackEnd back_end : {BackEnd::kFlat, BackEnd::kSupernodal, BackEnd::kCholmod}) {
    Solver used;
    for (const Problem& problem : mixed_problems()) {
      const Solution fresh = Solver().solve(problem, {.back_end = back_end});
      const Solution& again = used.solve(problem, {.back_end = back_end});
      EXPECT_EQ(again.x, fresh.x);
      EXPECT_EQ(again.row_duals, fresh.row_duals);
      EXPECT_EQ(again.work, fresh.work);
    }
  }
}

}  // namespace
}  // namespace relight::conic::testing
