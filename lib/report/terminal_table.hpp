#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace relight {

// Columns of text, each as wide as its widest cell.
class TerminalTable {
 public:
  // A heading that starts with '>' has its column aligned right. Empty headings print no line.
  explicit TerminalTable(std::vector<std::string> headings);

  void add(std::vector<std::string> cells);

  // A blank line, the title and the indented rows; nothing if there are no rows. Rows past
  // `max_rows` are only counted.
  std::string section(std::string_view title, std::size_t max_rows = std::string::npos) const;

 private:
  std::vector<bool> align_right_;
  std::vector<std::vector<std::string>> rows_;  // The headings first.
};

// "-" if absent, and never "-0.0".
std::string fixed(std::optional<double> value, int decimals);
std::string percent(std::optional<double> share, int decimals = 1);

}  // namespace relight
