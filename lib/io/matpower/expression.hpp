#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "lib/io/matpower/lexer.hpp"
#include "lib/io/matpower/matrix.hpp"

namespace relight::matpower {

using Variables = std::map<std::string, Matrix, std::less<>>;

// Evaluates expressions as it parses them, by recursive descent.
class Evaluator {
 public:
  Evaluator(Lexer& lexer, const Variables& variables) : lexer_(lexer), variables_(variables) {}

  Matrix expression();
  Selection subscripts(const Matrix& indexed);  // "(rows, columns)"

 private:
  struct Context {
    bool in_brackets = false;
    std::optional<std::size_t> end;  // The value of `end`, inside a subscript.
  };

  Matrix nested(Context context);
  Matrix sum();
  Matrix product();
  Matrix signed_power();
  Matrix primary();
  Matrix named(std::string_view name);
  Matrix literal();
  Matrix cell_array();
  double sign();
  bool starts_next_element() const;
  void spend(std::size_t entries);
  Matrix counted(Matrix value);

  Lexer& lexer_;
  const Variables& variables_;
  Context context_;
  std::size_t depth_ = 0;
  std::size_t work_ = 0;
};

}  // namespace relight::matpower
