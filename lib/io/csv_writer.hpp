#pragma once

#include <string>
#include <vector>

#include "lib/io/json.hpp"

namespace relight {

// RFC 4180 text. A string that a spreadsheet would run as a formula gets an apostrophe before it.
class CsvWriter {
 public:
  explicit CsvWriter(const std::vector<Json>& headings) { add(headings); }

  // Each cell is a string, a number, a boolean, or null for an empty one.
  void add(const std::vector<Json>& cells);
  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

}  // namespace relight
