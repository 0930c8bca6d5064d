#pragma once

#include <string_view>
#include <vector>

namespace relight::matpower {

// A MATLAB value, with the few operations that case files use. Each throws an InputError where
// MATLAB would fail or would do something else.
struct Matrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<double> values;  // Row after row.
  bool is_text = false;        // A string or a cell array, which can only be stored.

  static Matrix scalar(double value) { return {1, 1, {value}}; }
  static Matrix range(double first, double last);

  double at(std::size_t row, std::size_t column) const { return values[row * columns + column]; }
  const Matrix& numeric() const;
  double only_value() const;
};

// Zero-based rows and columns.
struct Selection {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> columns;
};

std::vector<std::size_t> positions(const Matrix& subscripts, std::size_t extent);
Matrix select(const Matrix& source, const Selection& selection);
void assign(Matrix& target, const Selection& selection, const Matrix& source);

// + - * / ^ .* ./ .^
Matrix combine(const Matrix& left, std::string_view operation, const Matrix& right);

using ElementFunction = double (*)(double);
ElementFunction function_named(std::string_view name);  // Null if there is none.

}  // namespace relight::matpower
