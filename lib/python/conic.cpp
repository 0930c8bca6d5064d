#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <array>

#include "lib/python/binding.hpp"

namespace relight::python {
namespace {

// relight/conic.py has checked that the lengths agree.
template <typename T>
using Array = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Bounds = std::pair<Array<double>, Array<double>>;
using Csr = std::tuple<Array<std::int64_t>, Array<int>,
                       Array<double>>;  // As SciPy's indptr, indices, data.

conic::Rows rows_of(const Csr& matrix) {
  const auto& [starts, columns, values] = matrix;
  conic::Rows rows;
  std::vector<conic::Term> terms;
  for (std::size_t row = 0; row + 1 < starts.size(); ++row) {
    terms.clear();
    for (std::int64_t k = starts(row); k < starts(row + 1); ++k)
      terms.push_back({columns(k), values(k)});
    rows.add(terms);
  }
  return rows;
}

const char* name_of(conic::Status status) {
  return std::array{"optimal", "nearly_optimal",  "infeasible",  "unbounded",
                    "cut_off", "iteration_limit", "interrupted", "numerical_failure"}
      .at(static_cast<int>(status));
}

nb::tuple solve_conic(const Array<double>& cost, const Bounds& bounds, const Csr& rows,
                      const Bounds& ranges, const Csr& cone_rows, const Array<double>& constants,
                      const std::vector<std::pair<bool, int>>& cones, double tolerance,
                      int max_iterations) {
  conic::Problem problem{.rows = rows_of(rows), .cone_rows = rows_of(cone_rows)};
  for (std::size_t v = 0; v < cost.size(); ++v)
    problem.add_variable({bounds.first(v), bounds.second(v), cost(v)});
  for (std::size_t row = 0; row < ranges.first.size(); ++row)
    problem.ranges.push_back({ranges.first(row), ranges.second(row)});
  problem.cone_constants.assign(constants.data(), constants.data() + constants.size());
  std::int64_t first = 0;
  for (const auto& [is_rotated, size] : cones) {
    const auto kind = is_rotated ? conic::ConeKind::kRotated : conic::ConeKind::kQuadratic;
    problem.cones.push_back({kind, static_cast<int>(std::exchange(first, first + size)), size});
  }
  const conic::Solution solution = interruptibly([&](const ShouldStop& should_stop) {
    validate(problem);
    return conic::Solution(conic::Solver().solve(
        problem,
        {.tolerance = tolerance, .max_iterations = max_iterations, .should_stop = should_stop}));
  });
  return nb::make_tuple(name_of(solution.status), solution.objective, solution.bound,
                        to_numpy(solution.x), to_numpy(solution.row_duals),
                        to_numpy(solution.cone_duals), to_numpy(solution.reduced_costs),
                        solution.iterations);
}

}  // namespace

void bind_conic(nb::module_& module) { module.def("solve_conic", solve_conic); }

}  // namespace relight::python
