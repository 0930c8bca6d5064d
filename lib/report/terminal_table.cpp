#include "lib/report/terminal_table.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include <fmt/core.h>

namespace relight {
namespace {

std::size_t characters(std::string_view utf8) {
  return std::ranges::count_if(utf8, [](char c) { return (c & 0xC0) != 0x80; });
}

}  // namespace

TerminalTable::TerminalTable(std::vector<std::string> headings) {
  for (std::string& heading : headings) {
    align_right_.push_back(heading.starts_with('>'));
    if (align_right_.back()) heading.erase(0, 1);
  }
  rows_.push_back(std::move(headings));
}

void TerminalTable::add(std::vector<std::string> cells) {
  cells.resize(align_right_.size());
  rows_.push_back(std::move(cells));
}

std::string TerminalTable::section(std::string_view title, std::size_t max_rows) const {
  if (rows_.size() == 1) return "";
  const std::span shown(rows_.data(), 1 + std::min(max_rows, rows_.size() - 1));
  std::vector<std::size_t> widths(align_right_.size());
  for (const auto& row : shown) {
    for (std::size_t c = 0; c < row.size(); ++c)
      widths[c] = std::max(widths[c], characters(row[c]));
  }
  std::string text = fmt::format("\n{}\n", title);
  for (const auto& row : shown) {
    std::string line;
    for (std::size_t c = 0; c < row.size(); ++c) {
      const std::string padding(widths[c] - characters(row[c]), ' ');
      line += "  " + (align_right_[c] ? padding + row[c] : row[c] + padding);
    }
    line.erase(line.find_last_not_of(' ') + 1);
    if (!line.empty()) text += line + '\n';
  }
  if (shown.size() < rows_.size()) {
    text += fmt::format("  and {} more, which --json lists\n", rows_.size() - shown.size());
  }
  return text;
}

std::string fixed(std::optional<double> value, int decimals) {
  if (!value) return "-";
  const bool rounds_to_zero = std::abs(*value) < 0.5 * std::pow(10.0, -decimals);
  return fmt::format("{:.{}f}", rounds_to_zero ? 0.0 : *value, decimals);
}

std::string percent(std::optional<double> share, int decimals) {
  return share ? fixed(100 * *share, decimals) + '%' : "-";
}

}  // namespace relight
