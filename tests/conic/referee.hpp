#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "relight/conic/solver.hpp"

// The optimality conditions from their definitions, sharing no code with the solver.
namespace relight::conic::testing {

inline std::vector<double> times(const Rows& rows, const std::vector<double>& x) {
  std::vector<double> product(rows.size());
  for (int i = 0; i < rows.size(); ++i) {
    for (const Term& term : rows[i]) product[i] += term.coefficient * x[term.variable];
  }
  return product;
}

inline double cost_of(const Problem& problem, const std::vector<double>& x) {
  double cost = 0;
  for (std::size_t j = 0; j < x.size(); ++j) cost += problem.variables[j].cost * x[j];
  return cost;
}

inline double cone_violation(const Problem& problem, std::vector<double> v) {
  double worst = 0;
  for (const Cone& cone : problem.cones) {
    double* s = &v[cone.first];
    if (cone.kind == ConeKind::kRotated) {
      const double sum = (s[0] + s[1]) / std::sqrt(2);
      s[1] = (s[0] - s[1]) / std::sqrt(2);
      s[0] = sum;
    }
    double norm = 0;
    for (int k = 1; k < cone.size; ++k) norm = std::hypot(norm, s[k]);
    worst = std::max(worst, (norm - s[0]) / std::max(1.0, norm));
  }
  return worst;
}

// For a ray, the constants and finite bounds count as zero.
inline double violation(const Problem& problem, const std::vector<double>& x, bool ray = false) {
  std::vector<double> entries = times(problem.cone_rows, x);
  for (std::size_t i = 0; i < entries.size() && !ray; ++i) entries[i] += problem.cone_constants[i];
  double worst = cone_violation(problem, entries);
  const auto check = [&](const auto& range, double value) {
    const auto end = [&](double bound) { return ray && std::isfinite(bound) ? 0 : bound; };
    worst = std::max({worst, end(range.lower) - value, value - end(range.upper)});
  };
  const std::vector<double> rows = times(problem.rows, x);
  for (std::size_t i = 0; i < rows.size(); ++i) check(problem.ranges[i], rows[i]);
  for (std::size_t j = 0; j < x.size(); ++j) check(problem.variables[j], x[j]);
  return worst;
}

struct Dual {
  double objective = 0;
  double violation = 0;
  std::vector<double> reduced_costs;
};

// With a cost weight of 0, a positive objective proves infeasibility.
inline Dual dual_of(const Problem& problem, const Solution& solution, double cost_weight = 1) {
  Dual dual{cost_weight * problem.offset, cone_violation(problem, solution.cone_duals)};
  const auto charge = [&](const auto& range, double multiplier) {
    const double end = multiplier > 0 ? range.lower : range.upper;
    if (std::isfinite(end)) dual.objective += multiplier * end;
    if (std::isinf(end)) dual.violation = std::max(dual.violation, std::abs(multiplier));
  };
  std::vector<double>& reduced = dual.reduced_costs;
  for (const Variable& variable : problem.variables) reduced.push_back(cost_weight * variable.cost);
  for (int i = 0; i < problem.rows.size(); ++i) {
    charge(problem.ranges[i], solution.row_duals[i]);
    for (const auto& [j, a] : problem.rows[i]) reduced[j] -= a * solution.row_duals[i];
  }
  for (int i = 0; i < problem.cone_rows.size(); ++i) {
    dual.objective -= solution.cone_duals[i] * problem.cone_constants[i];
    for (const auto& [j, a] : problem.cone_rows[i]) reduced[j] -= a * solution.cone_duals[i];
  }
  for (std::size_t j = 0; j < reduced.size(); ++j) charge(problem.variables[j], reduced[j]);
  return dual;
}

}  // namespace relight::conic::testing
