#include <fmt/core.h>

#include <cmath>
#include <string_view>

#include "relight/conic/problem.hpp"
#include "relight/error.hpp"

namespace relight::conic {
namespace {

void require(bool holds, std::string_view kind, std::size_t index, std::string_view fault) {
  if (!holds) throw InputError(fmt::format("{} {} {}", kind, index, fault));
}

void check_ends(std::string_view kind, std::size_t index, double lower, double upper) {
  require(lower < kInfinity, kind, index, "has a lower bound that is +∞ or not a number");
  require(upper > -kInfinity, kind, index, "has an upper bound that is −∞ or not a number");
}

void check_terms(std::string_view kind, const Rows& rows, const Problem& problem) {
  for (int row = 0; row < rows.size(); ++row) {
    for (const auto [variable, coefficient] : rows[row]) {
      require(variable >= 0 && variable < std::ssize(problem.variables), kind, row,
              "uses a variable that does not exist");
      require(std::isfinite(coefficient), kind, row, "has a coefficient that is not finite");
    }
  }
}

void check_count(std::string_view things, std::int64_t count, std::string_view kind, int rows) {
  if (count != rows)
    throw InputError(fmt::format("there are {} {} for {} {}s", count, things, rows, kind));
}

}  // namespace

void validate(const Problem& problem) {
  if (!std::isfinite(problem.offset)) throw InputError("the offset is not finite");
  for (std::size_t v = 0; v < problem.variables.size(); ++v) {
    const Variable& variable = problem.variables[v];
    require(std::isfinite(variable.cost), "variable", v, "has a cost that is not finite");
    check_ends("variable", v, variable.lower, variable.upper);
  }
  check_count("ranges", std::ssize(problem.ranges), "row", problem.rows.size());
  check_terms("row", problem.rows, problem);
  for (std::size_t row = 0; row < problem.ranges.size(); ++row)
    check_ends("row", row, problem.ranges[row].lower, problem.ranges[row].upper);

  std::int64_t entries = 0;
  for (std::size_t c = 0; c < problem.cones.size(); ++c) {
    const Cone& cone = problem.cones[c];
    require(cone.size >= (cone.kind == ConeKind::kRotated ? 2 : 1), "cone", c,
            "has too few entries");
    require(cone.first == entries, "cone", c, "does not start where the one before it ends");
    entries += cone.size;
  }
  const int cone_rows = problem.cone_rows.size();
  check_count("entries in the cones", entries, "cone row", cone_rows);
  check_count("constants", std::ssize(problem.cone_constants), "cone row", cone_rows);
  check_terms("cone row", problem.cone_rows, problem);
  for (int row = 0; row < cone_rows; ++row)
    require(std::isfinite(problem.cone_constants[row]), "cone row", row,
            "has a constant that is not finite");
}

}  // namespace relight::conic
