#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "relight/conic/problem.hpp"

namespace relight::conic::testing {

// Seeded problems built around a known feasible point, with all that presolve looks for: fixed
// variables, repeated terms, and rows that are short, long, tight, forcing or dependent.
class RandomProblem {
 public:
  RandomProblem(unsigned seed, int variables, bool boxed) : random_(seed) {
    for (int j = 0; j < variables; ++j) add_variable(boxed);
    for (int i = pick(variables); i > 0; --i) add_row();
    for (int i = pick(variables / 2 + 1); i > 0; --i) add_cone();
    if (!boxed) add_ball();
  }

  // Asks for a sum of two rows to be more than the two allow.
  void make_infeasible() {
    std::vector<Term> sum;
    double most = 0;
    for (int k = 0; k < 2; ++k) {
      const std::vector<Term> terms = random_terms(3);
      problem.add_row(-kInfinity, terms, at_point(terms));
      sum.insert(sum.end(), terms.begin(), terms.end());
      most += at_point(terms);
    }
    problem.add_row(most + uniform(0.01, 1), sum, kInfinity);
  }

  // Adds a ray: minimise −t subject to |t + some terms| ≤ u.
  void make_unbounded() {
    std::vector<Term> terms = random_terms(2);
    terms.push_back({problem.add_variable({.cost = -1}), 1});
    const int u = problem.add_variable({.lower = 0, .cost = 0.5});
    problem.begin_cone(ConeKind::kQuadratic);
    problem.add_to_cone({{u, 1}});
    problem.add_to_cone(terms);
  }

  void repeat_equalities() {
    for (int i = 0, rows = problem.rows.size(); i < rows; ++i) {
      const Range range = problem.ranges[i];
      if (range.lower != range.upper) continue;
      std::vector<Term> terms(problem.rows[i].begin(), problem.rows[i].end());
      for (Term& term : terms) term.coefficient *= 3;
      problem.add_row(3 * range.lower, terms, 3 * range.upper);
    }
  }

  // The same problem with each variable, row and cone in units up to 10^decades larger or smaller.
  Problem rescaled(double decades) {
    const auto unit = [&] { return std::pow(10, uniform(-decades, decades)); };
    Problem out;
    std::vector<double> units;
    for (const Variable& variable : problem.variables) {
      const double u = units.emplace_back(unit());
      out.add_variable({variable.lower / u, variable.upper / u, variable.cost * u});
    }
    const auto scale = [&](std::span<const Term> row, double factor) {
      std::vector<Term> terms(row.begin(), row.end());
      for (Term& term : terms) term.coefficient *= factor * units[term.variable];
      return terms;
    };
    for (int i = 0; i < problem.rows.size(); ++i) {
      const double u = unit();
      out.add_row(u * problem.ranges[i].lower, scale(problem.rows[i], u),
                  u * problem.ranges[i].upper);
    }
    for (const Cone& cone : problem.cones) {
      const double u = unit();
      out.begin_cone(cone.kind);
      for (int i = cone.first; i < cone.first + cone.size; ++i) {
        out.add_to_cone(scale(problem.cone_rows[i], u), u * problem.cone_constants[i]);
      }
    }
    return out;
  }

  Problem problem;
  std::vector<double> point;

 private:
  int pick(int count) { return static_cast<int>(random_() % count); }
  double uniform(double low, double high) { return low + (high - low) * (random_() / 0x1p32); }
  double room() { return pick(4) == 0 ? 0 : uniform(0.1, 2); }

  std::vector<Term> random_terms(int count) {
    std::vector<Term> terms(count);
    for (Term& term : terms) {
      term = {pick(static_cast<int>(point.size())), uniform(0.2, 2) * (2 * pick(2) - 1)};
    }
    return terms;
  }
  double at_point(const std::vector<Term>& terms) const {
    double sum = 0;
    for (const Term& term : terms) sum += term.coefficient * point[term.variable];
    return sum;
  }

  void add_variable(bool boxed) {
    const double x = point.emplace_back(uniform(-1, 1));
    Variable variable{x - room(), x + room(), uniform(-1, 1)};
    if (!boxed && pick(2) == 0) variable.lower = -kInfinity;
    if (!boxed && pick(2) == 0) variable.upper = kInfinity;
    problem.add_variable(variable);
  }
  void add_row() {
    const std::vector<Term> terms = random_terms(pick(10) == 0 ? 14 : 1 + pick(4));
    const double value = at_point(terms);
    const int kind = pick(4);
    const double lower = kind == 0 ? value : kind == 1 ? -kInfinity : value - room();
    const double upper = kind == 0 ? value : kind == 2 ? kInfinity : value + room();
    problem.add_row(lower, terms, upper);
  }
  void add_cone() {
    const bool rotated = pick(2) == 0;
    std::vector<double> entries(2 + (pick(5) == 0 ? pick(10) : pick(3)));
    double squares = 0;
    for (std::size_t k = rotated ? 2 : 1; k < entries.size(); ++k) {
      entries[k] = uniform(-1, 1);
      squares += entries[k] * entries[k];
    }
    if (rotated) entries[1] = uniform(0.2, 2);
    entries[0] = (rotated ? squares / (2 * entries[1]) : std::sqrt(squares)) + uniform(0.01, 1);
    problem.begin_cone(rotated ? ConeKind::kRotated : ConeKind::kQuadratic);
    for (const double entry : entries) {
      const std::vector<Term> terms = random_terms(pick(20) == 0 ? 14 : pick(3));
      problem.add_to_cone(terms, entry - at_point(terms));
    }
  }
  void add_ball() {
    problem.begin_cone(ConeKind::kQuadratic);
    problem.add_to_cone({}, 5);
    for (int j = 0; j < std::ssize(point); ++j) problem.add_to_cone({{j, 1}}, -point[j]);
  }

  std::mt19937 random_;
};

}  // namespace relight::conic::testing
