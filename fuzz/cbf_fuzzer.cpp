// Any bytes are refused with an InputError, or give a model that both writers take and that the
// solver ends on, however it ends.
#include <cstdint>

#include "relight/conic/files.hpp"
#include "relight/conic/solver.hpp"
#include "relight/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace relight::conic;
  Model model;
  try {
    model = parse_cbf({reinterpret_cast<const char*>(data), size}, "input");
  } catch (const relight::InputError&) {
    return 0;
  }
  if (model.problem.variables.size() + model.problem.ranges.size() > 100) return 0;
  to_cbf(model);
  to_lp(model);
  Solver().solve(model.problem, {.max_iterations = 10});
  return 0;
}
