#pragma once

#include <string_view>

namespace relight::matpower {

struct Token {
  enum Kind { kEnd, kNumber, kName, kText, kSymbol };  // The end of a line is the symbol "\n".

  Kind kind = kEnd;
  std::string_view text;  // A name includes its fields: "mpc.bus".
  double number = 0;
  int line = 1;
  // In brackets `a -b` is two values, while `a - b` and `a-b` are one.
  bool space_before = false;
  bool space_after = false;

  bool is(std::string_view symbol) const { return kind == kSymbol && text == symbol; }
};

// MATLAB's tokens, without comments and continuations.
class Lexer {
 public:
  explicit Lexer(std::string_view source) : rest_(source) {}

  const Token& peek() const { return token_; }
  Token take();  // Call it once to reach the first token.
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  [[noreturn]] void refuse_token() const;

  int line() const { return token_.line; }

 private:
  bool skip_blanks();
  void skip_comment();
  std::string_view rest_of_line() const;
  std::size_t number_length();
  std::size_t text_length() const;

  std::string_view rest_;
  Token token_{.kind = Token::kSymbol, .text = "\n"};
  int line_ = 1;
};

}  // namespace relight::matpower
