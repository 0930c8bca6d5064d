#include "solvers/conic/kkt.hpp"

#include <algorithm>
#include <utility>

#include "solvers/conic/tune.hpp"

namespace relight::conic {

namespace {

#define kPrimalRegularisation TUNE(RX, 1e-9)
#define kDualRegularisation TUNE(RY, 1e-9)
#define kMaxRefinements TUNE(REF, 6)
constexpr int kUnitWeight = 0;

}  // namespace

void Kkt::add(int row, int column, double coefficient, int weight) {
  pattern_.entries.push_back({row, column});
  products_.push_back({coefficient, weight});
}

// weight·row rowᵀ
void Kkt::add_square(std::span<const Term> row, int weight) {
  for (std::size_t a = 0; a < row.size(); ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      add(row[a].variable, row[b].variable, row[a].coefficient * row[b].coefficient, weight);
    }
  }
}

void Kkt::add_small_cone(int cone) {
  const auto row = [&](int entry) { return form_->rows[form_->layout.small_row(cone, entry)]; };
  for (int a = 0; a < kSmallCone; ++a) {
    add_square(row(a), cones_->small_weight(cone, a, a));
    for (int b = 0; b < a; ++b) {
      const int weight = cones_->small_weight(cone, a, b);
      for (const auto& [i, left] : row(a)) {
        for (const auto& [j, right] : row(b)) add(i, j, (i == j ? 2 : 1) * left * right, weight);
      }
    }
  }
}

void Kkt::add_large_cone(int cone) {
  const auto [first, size] = form_->layout.large[cone];
  const int weights = cones_->large_weights(cone);
  const int plus = first_equality_ + form_->layout.equalities + cone;
  const int minus = form_->variables() + cone;
  add(plus, plus, -1, kUnitWeight);
  add(minus, minus, 1, kUnitWeight);
  for (int k = 0; k < size; ++k) {
    add_square(form_->rows[first + k], weights);
    for (const auto& [j, coefficient] : form_->rows[first + k]) {
      add(plus, j, coefficient, weights + 1 + k);
      add(minus, j, coefficient, weights + 1 + size + k);
    }
  }
}

void Kkt::analyse(const StandardForm& form, const Cones& cones) {
  form_ = &form;
  cones_ = &cones;
  const ConeLayout& layout = form.layout;
  const int large = static_cast<int>(layout.large.size());
  pattern_.positive = first_equality_ = form.variables() + large;
  pattern_.size = first_equality_ + layout.equalities + large;
  pattern_.entries.clear();
  products_.clear();
  for (int j = 0; j < form.variables(); ++j) add(j, j, kPrimalRegularisation, kUnitWeight);
  for (int i = 0; i < layout.equalities; ++i) {
    const int row = first_equality_ + i;
    add(row, row, -kDualRegularisation, kUnitWeight);
    for (const auto& [j, coefficient] : form.rows[i]) add(row, j, coefficient, kUnitWeight);
  }
  for (int i = layout.equalities; i < layout.first_pack_row(); ++i) {
    add_square(form.rows[i], cones.inequality_weight(i));
  }
  for (int cone = 0; cone < layout.packs * kLanes; ++cone) add_small_cone(cone);
  for (int cone = 0; cone < large; ++cone) add_large_cone(cone);

  slots_.resize(products_.size());
  choose_back_end();
  condensed_.resize(pattern_.size);
  rows_.resize(layout.rows);
  equality_error_.resize(layout.equalities);
  work_ = 4 * std::ssize(products_) + ordering_.work() + back_end_->effort().analyse;
}

void Kkt::choose_back_end() {
  ordering_.compute(pattern_, 2'000'000'000);
  flat_.analyse(pattern_, ordering_, slots_);
  back_end_ = &flat_;
}

bool Kkt::factor() {
  const Vector values = back_end_->values();
  const ConstVector weights = cones_->weights();
  for (std::size_t k = 0; k < products_.size(); ++k) {
    values[slots_[k]] += products_[k].coefficient * weights[products_[k].weight];
  }
  work_ += std::ssize(products_) + back_end_->effort().factor;
  return back_end_->factor();
}

// Takes the variables' right-hand side from condensed_. Sets x, M x and the equalities' z.
void Kkt::solve_condensed(ConstVector equalities, Result& out) {
  const auto variables_end = condensed_.begin() + form_->variables();
  const auto multipliers = condensed_.begin() + first_equality_;
  std::fill(variables_end, multipliers, 0);
  std::fill(std::copy(equalities.begin(), equalities.end(), multipliers), condensed_.end(), 0);
  back_end_->solve(condensed_);
  out.x.assign(condensed_.begin(), variables_end);
  out.z.resize(rows_.size());
  out.mx.resize(rows_.size());
  std::copy_n(multipliers, equalities.size(), out.z.begin());
  form_->matrix.multiply(out.x, out.mx);
  work_ += back_end_->effort().solve + 2LL * form_->nonzeros + 2LL * form_->layout.rows;
}

// Leaves the errors as the next right-hand side, and returns their size against the accuracy.
double Kkt::measure_error(ConstVector p, ConstVector q, const Accuracy& accuracy,
                          const Result& out) {
  const Vector dual(condensed_.data(), p.size());
  const Vector primal(equality_error_);
  form_->transpose.multiply(out.z, dual);
  for_each_index(dual.size(), [=](std::size_t j) { dual[j] = p[j] - dual[j]; });
  for_each_index(primal.size(),
                 [=, mx = out.mx.data()](std::size_t i) { primal[i] = q[i] - mx[i]; });
  work_ += form_->nonzeros;
  return std::max(max_norm(dual) / accuracy.dual, max_norm(primal) / accuracy.primal);
}

int Kkt::solve(ConstVector p, ConstVector q, const Accuracy& accuracy, Result& out) {
  const int equalities = form_->layout.equalities;
  const Vector rows(rows_);
  const Vector top(condensed_.data(), p.size());
  std::fill_n(rows.begin(), equalities, 0);
  cones_->weigh(q, rows);
  form_->transpose.multiply(rows, top);
  add_scaled(top, 1, p);
  solve_condensed(q.first(equalities), out);
  for_each_index(rows.size(), [=, mx = out.mx.data()](std::size_t i) { rows[i] = mx[i] - q[i]; });
  cones_->weigh(rows, out.z);
  if (accuracy.dual == kInfinity) return 0;

  const auto apply_correction = [&](double sign) {
    add_scaled(out.x, sign, correction_.x);
    add_scaled(out.z, sign, correction_.z);
    add_scaled(out.mx, sign, correction_.mx);
  };
  double error = measure_error(p, q, accuracy, out);
  int rounds = 0;
  while (error > 1 && rounds < kMaxRefinements) {
    ++rounds;
    solve_condensed(equality_error_, correction_);
    cones_->weigh(correction_.mx, correction_.z);
    apply_correction(1);
    const double before = std::exchange(error, measure_error(p, q, accuracy, out));
    if (!(error < before)) apply_correction(-1);
    if (!(error < before / 2)) break;
  }
  return rounds;
}

}  // namespace relight::conic
