#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lib/report/html/svg.hpp"

namespace relight::html {

struct LegendEntry {
  std::string text;
  std::function<void(Svg&, Point)> draw;  // A sample up to 24 pixels wide, about this point.
};

// Sets the entries in lines no wider than `width`, and returns the height taken.
double draw_legend(Svg& svg, const std::vector<LegendEntry>& entries, Point corner, double width);

}  // namespace relight::html
