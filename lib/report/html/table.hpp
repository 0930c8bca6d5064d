#pragma once

#include <string>
#include <vector>

#include "lib/io/json.hpp"

namespace relight::html {

inline constexpr int kScientific = -1;

struct Column {
  std::string heading;
  int decimals = 1;  // Or kScientific. CSV keeps every digit.
};

// Each cell is a string, a number, a boolean, or null for none.
struct Table {
  std::string name;  // Of its file, without the ending.
  std::string caption;
  std::vector<Column> columns;
  std::vector<std::vector<Json>> rows;
};

std::string to_html(const Table& table);
std::string to_csv(const Table& table);
std::string to_markdown(const Table& table);
// Under its caption. Rows past `max_rows` are only counted.
std::string to_terminal(const Table& table, std::size_t max_rows);

std::string escape_markdown(std::string_view text);

}  // namespace relight::html
