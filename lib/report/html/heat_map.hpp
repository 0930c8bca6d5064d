#pragma once

#include <optional>
#include <string>
#include <vector>

namespace relight::html {

// A grid of cells, each with its value written in it, so that nothing rests on colour alone.
struct HeatMap {
  struct Cell {
    std::optional<double> shade;  // From 0, pale, to 1, dark. None: grey.
    std::string text;
    std::string hint;
  };

  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<std::string> columns;
  std::vector<std::string> rows;  // From the bottom up.
  std::vector<Cell> cells;        // Row by row.
};

std::string to_svg(const HeatMap& map);

}  // namespace relight::html
