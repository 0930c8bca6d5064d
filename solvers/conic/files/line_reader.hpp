#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace relight::conic {

// Gives the text that a file's bytes stand for: unzipped, and without a byte-order mark.
std::string decode(std::string_view bytes, std::string_view source);

// Reads words and numbers line by line. Every complaint is an InputError that names the line.
class LineReader {
 public:
  LineReader(std::string_view text, std::string_view source) : rest_(text), source_(source) {}

  // Moves to the next line that is not blank; false at the end. The last must have been used up.
  bool next_line();
  // The same, but skips comments, and complains at the end.
  void expect_line(std::string_view what);
  bool at_comment() const { return line_.starts_with('#'); }
  // Passes over the prefix if the line begins with it.
  bool take(std::string_view prefix);
  void skip_rest() { line_ = {}; }

  std::string_view word(std::string_view what);
  std::int64_t integer(std::string_view what);
  int index(std::string_view what, int count);
  double number(std::string_view what);
  double finite_number(std::string_view what);

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  template <class Number>
  Number parse(std::string_view what);

  std::string_view rest_, line_, source_;
  int line_number_ = 0;
};

// A word of the file, made short and printable for a message.
std::string quoted(std::string_view word);

}  // namespace relight::conic
