#include <algorithm>
#include <cmath>

#include "solvers/conic/reformulation.hpp"
#include "solvers/conic/tune.hpp"

namespace relight::conic {

namespace {

#define kMaxPasses TUNE(PASSES, 10)
// Passes end once every row's and column's largest entry is within this factor of 1.
#define kBalanced TUNE(BAL, 4)

// The rows of a cone must share their scale.
void share_within_cones(const ConeLayout& layout, Vector norms) {
  for (int pack = 0; pack < layout.packs; ++pack) {
    Lanes* rows = &lanes_at(&norms[layout.small_row(pack * kLanes, 0)]);
    rows[0] = rows[1] = rows[2] = rows[3] =
        larger(larger(rows[0], rows[1]), larger(rows[2], rows[3]));
  }
  for (const auto& cone : layout.large) {
    const Vector rows = norms.subspan(cone.first, cone.size);
    std::fill(rows.begin(), rows.end(), max_norm(rows));
  }
}

// Divides each scale by the root of its norm, and returns how far from 1 the norms were.
double rescale(Vector scales, Vector norms) {
  for_each_index(norms.size(), [=](std::size_t i) {
    const double factor = 1 / std::sqrt(norms[i] + static_cast<double>(norms[i] == 0));
    scales[i] *= factor;
    norms[i] = larger(factor * factor, norms[i]);
  });
  return max_norm(norms);
}

}  // namespace

// Ruiz's iteration on all rows but the bounds, which keep coefficients of ±1.
void Reformulation::equilibrate() {
  const ConeLayout& layout = form_.layout;
  std::vector<double>& row_scale = form_.row_scale;
  std::vector<double>& column_scale = form_.column_scale;
  row_scale.assign(layout.rows, 1);
  column_scale.assign(form_.variables(), 1);
  for (int pass = 0; pass < kMaxPasses; ++pass) {
    row_factor_.assign(layout.rows, 0);
    column_factor_.assign(form_.variables(), 0);
    const auto measure = [&](int first, int end) {
      for (int i = first; i < end; ++i) {
        double most = 0;
        for (const auto& [j, coefficient] : terms(rows_[i])) {
          const double size = std::abs(coefficient) * row_scale[i] * column_scale[j];
          most = larger(most, size);
          column_factor_[j] = larger(column_factor_[j], size);
        }
        row_factor_[i] = most;
      }
    };
    measure(0, form_.first_bound_row);
    measure(layout.first_pack_row(), layout.rows);
    share_within_cones(layout, row_factor_);
    const double spread = rescale(row_scale, row_factor_);
    if (std::max(spread, rescale(column_scale, column_factor_)) <= kBalanced) break;
  }
  for (int i = form_.first_bound_row; i < layout.first_pack_row(); ++i) {
    row_scale[i] = 1 / column_scale[terms_[rows_[i].first].variable];
  }

  form_.h.resize(layout.rows);
  for (int i = 0; i < layout.rows; ++i) {
    for (auto& [j, coefficient] : terms(rows_[i])) coefficient *= row_scale[i] * column_scale[j];
    form_.h[i] = rows_[i].rhs * row_scale[i];
  }
  form_.lower.resize(form_.variables());
  form_.upper.resize(form_.variables());
  for (int j = 0; j < form_.variables(); ++j) {
    form_.c[j] *= column_scale[j];
    form_.lower[j] = columns_[j].box.lower / column_scale[j];
    form_.upper[j] = columns_[j].box.upper / column_scale[j];
  }
  const double cost = max_norm(form_.c);
  form_.cost_scale = cost > 0 ? TUNE(COST, 1) / cost : 1;
  set_scaled(form_.c, form_.cost_scale, form_.c);
}

}  // namespace relight::conic
