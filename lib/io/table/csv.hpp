#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace relight {

// Splits text into rows of trimmed cells, with the quoting of RFC 4180.
class CsvRows {
 public:
  CsvRows(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  // False at the end of the text.
  bool next(std::vector<std::string>& cells);
  int line() const { return row_line_; }  // On which the last row began.

 private:
  std::string next_cell();

  std::string_view rest_;
  char delimiter_;
  int line_ = 1;
  int row_line_ = 0;
};

// Reads the numbers of one table, whose decimal mark is a point or a comma throughout.
class DecimalReader {
 public:
  explicit DecimalReader(char delimiter) : delimiter_(delimiter) {}

  // Call this on every number first: "0,25" or "1.5" shows the mark, though "1,200" does not.
  void learn_from(std::string_view cell);

  // Only where `may_be_grouped` is "1,200" taken for 1200, and only if the table's mark is a point.
  double read(std::string_view cell, bool may_be_grouped) const;

 private:
  char delimiter_;
  char mark_ = 0;
  std::string evidence_;
};

}  // namespace relight
