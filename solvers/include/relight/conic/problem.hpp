#pragma once

#include <initializer_list>
#include <limits>
#include <span>
#include <vector>

namespace relight::conic {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Term {
  int variable = 0;
  double coefficient = 0;
};

struct Variable {
  double lower = -kInfinity;
  double upper = kInfinity;
  double cost = 0;
  // The continuous solver ignores this; the search enforces it.
  bool integer = false;
  // The other constraints already imply these bounds, so the solver need not enforce them. They
  // still make its dual bounds rigorous, and lower == upper still fixes the variable.
  bool implied_bounds = false;
};

// Sparse rows, one after another. A variable may repeat in a row: its coefficients add up.
class Rows {
 public:
  int size() const { return static_cast<int>(starts_.size()) - 1; }
  int nonzeros() const { return static_cast<int>(terms_.size()); }
  std::span<const Term> operator[](int row) const {
    return {terms_.data() + starts_[row], terms_.data() + starts_[row + 1]};
  }
  void add(std::span<const Term> terms) {
    terms_.insert(terms_.end(), terms.begin(), terms.end());
    starts_.push_back(nonzeros());
  }
  void clear() {
    starts_.resize(1);
    terms_.clear();
  }

 private:
  std::vector<int> starts_{0};
  std::vector<Term> terms_;
};

struct Range {
  double lower = -kInfinity;
  double upper = kInfinity;
};

enum class ConeKind {
  kQuadratic,  // s₀ ≥ ‖(s₁, s₂, …)‖
  kRotated,    // 2 s₀ s₁ ≥ ‖(s₂, s₃, …)‖², s₀ ≥ 0, s₁ ≥ 0
};

struct Cone {
  ConeKind kind = ConeKind::kQuadratic;
  int first = 0;  // Its first row in Problem::cone_rows.
  int size = 0;
};

// minimise    Σ cost·x + offset
// subject to  lower ≤ x ≤ upper,  ranges.lower ≤ rows·x ≤ ranges.upper,
//             cone_rows·x + cone_constants ∈ cones
struct Problem {
  std::vector<Variable> variables;
  double offset = 0;
  Rows rows;
  std::vector<Range> ranges;
  std::vector<Cone> cones;
  Rows cone_rows;
  std::vector<double> cone_constants;

  int add_variable(const Variable& variable) {
    variables.push_back(variable);
    return static_cast<int>(variables.size()) - 1;
  }
  int add_row(double lower, std::span<const Term> terms, double upper) {
    rows.add(terms);
    ranges.push_back({lower, upper});
    return rows.size() - 1;
  }
  int add_row(double lower, std::initializer_list<Term> terms, double upper) {
    return add_row(lower, std::span(terms.begin(), terms.size()), upper);
  }
  // Starts a cone; each add_to_cone then gives it one more entry.
  void begin_cone(ConeKind kind) { cones.push_back({kind, cone_rows.size(), 0}); }
  void add_to_cone(std::span<const Term> terms, double constant = 0) {
    cone_rows.add(terms);
    cone_constants.push_back(constant);
    ++cones.back().size;
  }
  void add_to_cone(std::initializer_list<Term> terms, double constant = 0) {
    add_to_cone(std::span(terms.begin(), terms.size()), constant);
  }
  // Keeps the variables, and the memory for the next constraints.
  void clear_constraints() {
    rows.clear();
    ranges.clear();
    cones.clear();
    cone_rows.clear();
    cone_constants.clear();
  }
};

// Throws an InputError for an index or a cone that does not fit, or a number that cannot be used.
// The solver does not check, since a search solves thousands of problems a second.
void validate(const Problem& problem);

}  // namespace relight::conic
