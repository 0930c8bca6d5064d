#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "relight/conic/solver.hpp"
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
