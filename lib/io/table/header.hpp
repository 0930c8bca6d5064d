#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/io/table/csv.hpp"

namespace relight {

struct TableHeader {
  enum Column { kFrom, kTo, kR, kX, kP, kQ, kBranch, kOpen, kIMax, kColumns };
  static constexpr int kRequired = kQ + 1;
  static constexpr std::array<std::string_view, kColumns> kNames = {
      "from_bus", "to_bus", "r_ohm",         "x_ohm",  "p_kw",
      "q_kvar",   "branch", "normally_open", "i_max_a"};

  char delimiter = ',';
  std::vector<std::string> headings;
  std::array<std::optional<std::size_t>, kColumns> positions;
  CsvRows rows;  // Those below the header.
};

// Finds the row that names a branch table's columns, under any title rows. Throws an InputError if
// that row lacks a column, or repeats one.
std::optional<TableHeader> find_table_header(std::string_view text);

}  // namespace relight
